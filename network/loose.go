package network

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/netadjust/netadjust/network/internal/graph"
	"github.com/netadjust/netadjust/observations"
)

// A peeler removes the points that have fewer observations than unknown
// coordinates, one after another, since each takes its observations with it.
type peeler struct {
	*Network
	plane   *dimension
	ties    []tie
	at      graph.Lists[int32]  // ties by point
	unknown []observations.Axes // by point
	gone    []bool              // by tie
	lost    []bool              // by point: one of its ties is gone
	peeled  []int               // by root of a part
	sets    map[directionSet][]int32
}

type directionSet struct{ station, set int }

func (n *Network) loosePoints(ties []tie, plane *dimension) Faults {
	if !slices.Contains(plane.observed, true) {
		return nil // one observation is enough for a height
	}
	k := n.newPeeler(ties, plane)
	var queue []int
	for p := range n.Points {
		if axes, _ := k.lacking(p); axes != 0 {
			queue = append(queue, p)
		}
	}
	var faults Faults
	for len(queue) > 0 {
		slices.SortFunc(queue, n.byName)
		var next []int
		for _, p := range slices.Compact(queue) {
			if axes, has := k.lacking(p); axes != 0 {
				faults = append(faults, k.fault(p, axes, has))
				next = k.peel(p, next)
			}
		}
		queue = next
	}
	return faults
}

func (n *Network) newPeeler(ties []tie, plane *dimension) *peeler {
	size := len(n.Points)
	k := &peeler{Network: n, plane: plane, ties: ties, unknown: make([]observations.Axes, size), gone: make([]bool, len(ties)),
		lost: make([]bool, size), peeled: make([]int, size), sets: map[directionSet][]int32{}}
	k.at = graph.NewLists(size, func(add func(int, int32)) {
		for i, t := range ties {
			for _, p := range t.marks[:t.count] {
				add(int(p), int32(i))
				k.unknown[p] |= t.axes
			}
		}
	})
	for p := range k.unknown {
		k.unknown[p] &^= n.Points[p].Control()
	}
	for i, t := range ties {
		if t.oriented {
			k.sets[k.set(t)] = append(k.sets[k.set(t)], int32(i))
		}
	}
	return k
}

func (k *peeler) set(t tie) directionSet {
	return directionSet{int(t.marks[0]), k.Observations[t.observation].Set}
}

// lacking returns the axes of p that its observations cannot determine, if any,
// and how many observations it has for them.
func (k *peeler) lacking(p int) (observations.Axes, int) {
	if !k.plane.observed[p] {
		return 0, 0
	}
	// Where control is short, the datum holds what the last few points lack.
	root := k.plane.parts.Root(p)
	left, control := k.plane.parts.Size(root)-k.peeled[root], k.plane.control[root]
	plane := k.unknown[p] & observations.Plane
	if has := k.count(p, observations.Plane, size(plane)); has < size(plane) && (left > 2 || control >= 2) {
		return observations.Plane, has
	}
	if plane == 0 || plane == k.unknown[p] || left <= 3 && control < 3 || k.count(p, observations.Vertical, 1) == 0 {
		return 0, 0
	}
	if has := k.count(p, observations.Space, size(k.unknown[p])); has < size(k.unknown[p]) {
		return observations.Space, has
	}
	return 0, 0
}

func size(axes observations.Axes) int { return bits.OnesCount8(uint8(axes)) }

// count returns how many different observations bear on the axes of p, up to
// enough. Repeats count once, and the orientation of the directions read at p
// uses up one of them.
func (k *peeler) count(p int, axes observations.Axes, enough int) int {
	seen, count, oriented := make([]tie, 0, 4), 0, false
	for _, i := range k.at.Of(p) {
		if count >= enough {
			break
		}
		t := k.ties[i]
		if k.gone[i] || t.axes&axes == 0 || t.oriented && k.alone(t) || slices.ContainsFunc(seen, func(u tie) bool { return k.repeats(t, u) }) {
			continue
		}
		seen = append(seen, t)
		if t.oriented && int(t.marks[0]) == p && !oriented {
			oriented = true
		} else {
			count++
		}
	}
	return count
}

// alone reports whether a direction's set has no other target left.
func (k *peeler) alone(t tie) bool {
	return !slices.ContainsFunc(k.sets[k.set(t)], func(i int32) bool { return !k.gone[i] && k.ties[i].marks[1] != t.marks[1] })
}

func (k *peeler) repeats(t, u tie) bool {
	same := slices.Equal(t.marks[:t.count], u.marks[:u.count])
	if !same && (t.count != 2 || t.marks[0] != u.marks[1] || t.marks[1] != u.marks[0]) {
		return false
	}
	a, b := &k.Observations[t.observation], &k.Observations[u.observation]
	if a.Type != b.Type {
		return false
	}
	if !same {
		return a.Type.Traits().Reversal != observations.Unrelated
	}
	return t.axes != observations.Space || a.TargetHeight-a.InstrumentHeight == b.TargetHeight-b.InstrumentHeight
}

// peel takes p out of the plane, and appends the points that lose by it.
func (k *peeler) peel(p int, losers []int) []int {
	k.plane.observed[p] = false
	k.peeled[k.plane.parts.Root(p)]++
	lose := func(t tie) {
		for _, q := range t.marks[:t.count] {
			k.lost[q], losers = true, append(losers, int(q))
		}
	}
	for _, i := range k.at.Of(p) {
		t := k.ties[i]
		if k.gone[i] || t.axes&observations.Plane == 0 {
			continue
		}
		k.gone[i] = true
		lose(t)
		if !t.oriented {
			continue
		}
		set := k.sets[k.set(t)]
		if j := slices.IndexFunc(set, func(j int32) bool { return !k.gone[j] }); j >= 0 && k.alone(k.ties[set[j]]) {
			lose(k.ties[set[j]])
		}
	}
	return losers
}

func (k *peeler) fault(p int, axes observations.Axes, has int) Fault {
	cause := fmt.Sprintf("point %s has too few observations: %d independent for %d unknown coordinates", k.Points[p].ID, has, size(k.unknown[p]&axes))
	if k.lost[p] {
		cause += ", not counting those to other undetermined points"
	}
	at := k.at.Of(p)
	first := at[slices.IndexFunc(at, func(i int32) bool { return k.ties[i].axes&observations.Plane != 0 })]
	return Fault{Kind: Undetermined, Source: k.Observations[k.ties[first].observation].Source, Cause: cause,
		Cure: "check its name, observe it from another point, or leave it out", Points: []int{p}, Axes: axes}
}
