package campaign

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"time"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
)

// ByGroups adjusts a network in stages, one for each group of observations.
// Groups that are all numbers, or all dates such as 2026-05-31, are taken in
// rising order, and others as they first appear. Of a long history only the
// latest stages have shifts and residuals, unless Options.Full is set.
func ByGroups(ctx context.Context, n *network.Network, options adjustment.Options) (*adjustment.Result, error) {
	if faults := n.Validate(); len(faults) > 0 {
		return nil, faults
	}
	groups, members := Groups(n)
	if len(groups) == 0 {
		return adjustment.Adjust(ctx, n, options)
	}
	g := grouping{net: n, stageOf: make([]int, len(n.Observations)), history: newHistory(options)}
	for k, group := range groups {
		g.stages = append(g.stages, adjustment.Stage{Number: k + 1, Name: cmp.Or(group, "no group"), Added: len(members[group])})
		for _, i := range members[group] {
			g.stageOf[i] = k
		}
	}
	first := 1
	if !options.Full {
		first = firstInDetail(g.stages, shortHistory)
	}
	found, err := g.skim(ctx, first-1)
	if err != nil {
		return nil, err
	}
	var result *adjustment.Result
	for k := first; k <= len(groups); k++ {
		if result, err = g.advance(ctx, g.state(k), &g.stages[k-1], k == len(groups)); err != nil {
			return result, err
		}
	}
	if len(groups) == 1 {
		found.Warnf("one-group", "the observations are all in one group, so there is one stage; a group column divides them")
	}
	if found != nil {
		result.Add(found...)
	}
	return withHistory(result, g.stages, first), nil
}

// A grouping is a network whose observations come in stages.
type grouping struct {
	*history
	net     *network.Network
	stageOf []int // by observation, from 0
	stages  []adjustment.Stage
}

// state returns the network with the observations after a stage switched off.
func (g *grouping) state(stage int) *network.Network {
	n := *g.net
	n.Observations = slices.Clone(n.Observations)
	for i, k := range g.stageOf {
		n.Observations[i].Unused = n.Observations[i].Unused || k >= stage
	}
	return &n
}

// Groups returns the groups of a network in the order in which [ByGroups] takes
// them, and the observations of each.
func Groups(n *network.Network) (groups []string, members map[string][]int) {
	members = map[string][]int{}
	for i := range n.Observations {
		group := n.Observations[i].Group
		if members[group] == nil {
			groups = append(groups, group)
		}
		members[group] = append(members[group], i)
	}
	rank := map[string]float64{}
	for _, group := range groups {
		if number, err := strconv.ParseFloat(group, 64); err == nil {
			rank[group] = number
		} else if day, err := time.Parse(time.DateOnly, group); err == nil {
			rank[group] = float64(day.Unix())
		}
	}
	if len(rank) == len(groups) {
		slices.SortStableFunc(groups, func(a, b string) int { return cmp.Compare(rank[a], rank[b]) })
	}
	return groups, members
}
