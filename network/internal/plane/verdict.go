package plane

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/netadjust/netadjust/internal/disjoint"
)

// conclude keeps the best trial of a part, except for the marks that another
// puts elsewhere with as good a fit.
func (s *solver) conclude(ctx context.Context, part []int, trials []trial) error {
	w := s.world
	best := slices.MinFunc(trials, func(a, b trial) int {
		return cmp.Or(len(b.marks)-len(a.marks), cmp.Compare(a.cost, b.cost))
	})
	handFree, flaps := s.handFree(), s.flaps(best)
	for k, p := range best.marks {
		w.plant(p, best.at[k])
	}
	w.refined = len(w.order)
	w.rewind(len(w.order))
	if lost := slices.DeleteFunc(slices.Clone(part), w.has); len(lost) > 0 {
		s.giveUp(Unreached, lost)
	}
	if len(best.marks) == 0 {
		return nil
	}
	var unsettled []int
	for _, t := range trials {
		gap := t.cost - best.cost
		if len(t.marks) == len(best.marks) && (gap < decisive && t.dissent == 0 || gap < 0.01 && len(t.forks) > 0) {
			unsettled = append(unsettled, w.differing(t, handFree)...)
		}
	}
	slidden := slices.ContainsFunc(trials, func(t trial) bool { return t.slidden > 0 })
	if len(trials) > 2 && best.dissent == 0 && !handFree && (slidden || len(best.forks) > exhaustive) {
		hidden, err := w.notUnique(ctx, best.marks)
		if err != nil {
			return err
		}
		unsettled = append(unsettled, hidden...)
	}
	slices.Sort(unsettled)
	unsettled = slices.Compact(unsettled)
	if best.movable {
		s.giveUp(Movable, unsettled)
	}
	unbarred := func(marks []int) []int {
		return slices.DeleteFunc(slices.Clone(marks), func(p int) bool { return s.barred[p] })
	}
	for _, flap := range flaps {
		s.giveUp(Mirrored, unbarred(flap))
	}
	s.giveUp(Mirrored, unbarred(unsettled))
	if best.dissent > 1 && len(best.forks)+3*best.slidden > exhaustive {
		s.giveUp(Unreached, unbarred(best.marks))
	}
	return nil
}

// differing lists the marks that a trial puts elsewhere. If the hand is free, the
// mirror image in the figure's first line is no other solution.
func (f *figure) differing(t trial, handFree bool) []int {
	var direct, mirrored []int
	a, b := f.at[f.order[0]], f.at[f.order[min(1, len(f.order)-1)]]
	for k, p := range t.marks {
		near := apart * f.reach(p, f.at[p])
		if !(abs(t.at[k]-f.at[p]) <= near) {
			direct = append(direct, p)
		}
		if !(abs(reflect(t.at[k], a, b)-f.at[p]) <= near) {
			mirrored = append(mirrored, p)
		}
	}
	if handFree && len(mirrored) < len(direct) {
		return mirrored
	}
	return direct
}

// reflect returns the mirror image of z in the line through a and b.
func reflect(z, a, b complex128) complex128 {
	along := unit(b - a)
	return pose{mirrored: true, from: a, to: a, turn: along * along}.apply(z)
}

// movable reports whether the readings leave some of the marks free to move.
func (f *figure) movable(ctx context.Context, marks []int) (bool, error) {
	a := f.newPatch(marks)
	defer a.close()
	a.linearize()
	factor := a.matrix.NewFactor()
	if err := factor.Factorize(ctx, nil, nil); err != nil {
		return false, ctx.Err()
	}
	return len(factor.Dependent()) > 0, nil
}

// flaps lists the largest groups of a trial's marks that hang on two others by
// distances alone, and so can be folded over. It takes the marks back in reverse
// order, joining them into groups, and keeps of each group the three earliest
// marks on which it hangs.
func (s *solver) flaps(t trial) [][]int {
	rank := make(map[int]int, len(t.marks))
	for k, p := range t.marks {
		rank[p] = k
	}
	rankOf := func(p int) int { // marks of the world come first
		if k, inTrial := rank[p]; inTrial {
			return k
		}
		return -1 - p
	}
	position := func(k int) complex128 {
		if k < 0 {
			return s.world.at[-1-k]
		}
		return t.at[k]
	}
	groups := disjoint.New(len(t.marks))
	hinges, rigid, foldable := make([][]int, len(t.marks)), make([]bool, len(t.marks)), make([]bool, len(t.marks))
	for k, p := range slices.Backward(t.marks) {
		var on []int
		tells := s.world.tellsSides(p)
		for _, q := range s.neighbours.Of(p) {
			if j := rankOf(q); j < k {
				on = append(on, j)
			} else if root := groups.Root(j); root != groups.Root(k) {
				on, tells = append(on, hinges[root]...), tells || rigid[root]
				groups.Join(k, j)
			}
		}
		slices.Sort(on)
		on = slices.DeleteFunc(slices.Compact(on), func(j int) bool { return j >= k })
		root := groups.Root(k)
		hinges[root], rigid[root] = on[:min(len(on), 3)], tells
		if len(on) == 2 && !tells && (k > 0 || !s.handFree()) {
			a, b := position(on[0]), position(on[1])
			foldable[k] = abs(reflect(t.at[k], a, b)-t.at[k]) > apart*math.Min(abs(t.at[k]-a), abs(t.at[k]-b))
		}
	}
	var flaps [][]int
	taken := make([]bool, len(t.marks))
	for k, p := range t.marks {
		if !foldable[k] || taken[k] {
			continue
		}
		flap := []int{p}
		for i := 0; i < len(flap); i++ {
			for _, q := range s.neighbours.Of(flap[i]) {
				if j := rankOf(q); j > k && !taken[j] {
					taken[j], flap = true, append(flap, q)
				}
			}
		}
		flaps = append(flaps, flap)
	}
	return flaps
}
