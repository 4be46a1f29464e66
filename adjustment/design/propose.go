package design

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

const (
	sectors      = 8    // around a mark, in each of which its nearest neighbour is taken
	mostProposed = 2000 // marks
)

// propose adds candidates between nearby marks, if the network has none.
func (d *sketch) propose() error {
	if slices.ContainsFunc(d.net.Observations, func(o network.Observation) bool { return o.Planned != nil }) {
		return nil
	}
	refuse := func(cause, cure string) *network.Fault {
		return &network.Fault{Kind: network.BadInput, Cause: "there are no rows to plan, and " + cause, Cure: cure}
	}
	const listThem = "list the rows that could be measured, with their values empty"
	var marks []int
	for p := range d.at {
		if d.placed(p) {
			marks = append(marks, p)
		}
	}
	types := d.Types
	if types == nil {
		types = d.usualTypes()
	}
	switch {
	case d.Weigh == nil || len(marks) < 2:
		return *refuse("too few points have a position to propose any", "give rough positions, or "+listThem)
	case len(marks) > mostProposed:
		return *refuse(fmt.Sprintf("lines are proposed among at most %d marks, not %d", mostProposed, len(marks)), listThem)
	case types == nil:
		return *refuse("there is no control to show which type of observation to propose", listThem).Offer("or name what to measure", "type")
	case slices.ContainsFunc(types, func(t observations.Type) bool { return t.Traits().Marks != 2 }):
		return *refuse("only what is measured along a line can be proposed", listThem).Offer("or name another type", "type")
	}
	lines := d.neighbours(marks)
	proposed := d.rowsAlong(lines, types)
	if proposed == nil {
		return *refuse("every point with a position is fixed", "add the new points")
	}
	var names []string
	for _, t := range types {
		names = append(names, t.Traits().Name)
	}
	d.findings.Warnf("proposed", "there are no rows to plan, so lines between nearby marks are proposed (%s); check that they can be seen or walked", strings.Join(names, ", ")).
		Offer("to measure something else", "type")
	d.findings = append(d.findings, d.Weigh(proposed)...)
	d.net.Observations = append(d.net.Observations, proposed...)
	return nil
}

// usualTypes returns what has been measured along lines so far, or else what the control calls for.
func (d *sketch) usualTypes() (types []observations.Type) {
	used := map[observations.Type]bool{}
	for i := range d.net.Observations {
		switch o := &d.net.Observations[i]; {
		case o.Unused || o.Type.Traits().Marks == 1:
		case o.Type.Traits().Reference == observations.EarthCentre:
			for axis := range observations.Height + 1 {
				used[observations.CoordinateDifference{Axis: axis}] = true
			}
		case o.Type.Traits().Marks == 3:
			used[observations.Direction{}] = true
		case o.Type != observations.Azimuth{} && o.Type != observations.GridAzimuth{}:
			used[o.Type] = true
		}
	}
	if len(used) == 0 {
		var held observations.Axes
		for _, p := range d.net.Points {
			if held |= p.Control() | p.Datum; slices.Contains(d.Adjustment.Fix, p.ID) {
				held |= p.Given
			}
		}
		used[observations.HeightDifference{}] = held.Has(observations.Height)
		used[observations.Direction{}], used[observations.Distance{}] = held&observations.Plane != 0, held&observations.Plane != 0
	}
	for _, t := range observations.All() {
		if used[t] {
			types = append(types, t)
		}
	}
	return types
}

// neighbours joins each mark to the nearest in each sector around it. Unlike its
// few nearest marks, these lie on all sides, and join every cluster to the rest.
func (d *sketch) neighbours(marks []int) [][2]int {
	lines := map[[2]int]bool{}
	for _, a := range marks {
		var nearest [sectors]struct {
			mark     int
			distance float64
		}
		for _, b := range marks {
			east, north := d.at[b][0]-d.at[a][0], d.at[b][1]-d.at[a][1]
			// The sectors are centred on the axes, along which marks often stand.
			best := &nearest[int(math.Round(math.Atan2(east, north)/(2*math.Pi)*sectors)+sectors)%sectors]
			if distance := east*east + north*north; distance > 1e-6 && (best.distance == 0 || distance < best.distance) {
				best.mark, best.distance = b, distance
			}
		}
		for _, best := range nearest {
			if best.distance > 0 {
				lines[[2]int{min(a, best.mark), max(a, best.mark)}] = true
			}
		}
	}
	return slices.SortedFunc(maps.Keys(lines), func(a, b [2]int) int { return cmp.Or(a[0]-b[0], a[1]-b[1]) })
}

// rowsAlong makes of each line a leveling run, and a sight with all the other
// types. If that has angles in it, there is a sight from each end.
func (d *sketch) rowsAlong(lines [][2]int, types []observations.Type) (proposed []network.Observation) {
	set, row := 1, 0
	for i := range d.net.Observations {
		set = max(set, d.net.Observations[i].Set+1)
	}
	add := func(lines [][2]int, types []observations.Type) {
		for _, line := range lines {
			before := len(proposed)
			for _, t := range types {
				traits := t.Traits()
				if held := d.net.Points[line[0]].Fixed & d.net.Points[line[1]].Fixed; traits.Axes&^held == 0 && !traits.Oriented && !d.Adjustment.Free {
					continue
				}
				o := network.Observation{Type: t, From: line[0], To: line[1], Planned: &network.Planned{}, Source: network.Source{File: "proposed", Row: row + 1}}
				if traits.Oriented {
					o.Set = set
				}
				proposed = append(proposed, o)
			}
			row += min(1, len(proposed)-before)
		}
	}
	sights := slices.DeleteFunc(slices.Clone(types), func(t observations.Type) bool { return t == observations.HeightDifference{} })
	if len(sights) < len(types) {
		add(lines, []observations.Type{observations.HeightDifference{}})
	}
	if slices.ContainsFunc(sights, func(t observations.Type) bool { return t.Traits().Angular }) {
		for _, line := range slices.Clone(lines) {
			lines = append(lines, [2]int{line[1], line[0]})
		}
		slices.SortStableFunc(lines, func(a, b [2]int) int { return a[0] - b[0] })
	}
	add(lines, sights)
	return proposed
}
