package locate

import (
	"slices"

	"github.com/netadjust/netadjust/network/internal/plane"
	"github.com/netadjust/netadjust/observations"
)

// listProblems accounts for each coordinate that is still wanted.
func (l *locator) listProblems() {
	listed := make([]bool, len(l.points))
	list := func(kind plane.ProblemKind, axes observations.Axes, points []int, belongs func(p int) bool) {
		points = slices.DeleteFunc(slices.Clone(points), func(p int) bool { return listed[p] || !belongs(p) })
		for _, p := range points {
			listed[p] = true
		}
		if len(points) > 0 {
			l.Problems = append(l.Problems, Problem{plane.Problem{Kind: kind, Marks: points}, axes})
		}
	}
	var rest []int
	for p := range l.points {
		if l.wanted(p) != 0 {
			rest = append(rest, p)
		}
	}
	inPlane := func(p int) bool { return l.wanted(p)&observations.Plane != 0 }
	list(plane.Mirrored, observations.Space, rest, func(p int) bool { return l.twofold[p] && inPlane(p) })
	partial := l.partlyUsed()
	for _, problem := range l.open {
		if problem.Kind == plane.Movable && slices.ContainsFunc(problem.Marks, func(p int) bool { return partial[p] }) {
			problem.Kind = plane.Unreached
		}
		list(problem.Kind, problem.Axes, problem.Marks, inPlane)
	}
	list(plane.Unreached, observations.Plane, rest, inPlane)
	list(plane.Mirrored, observations.Vertical, rest, func(p int) bool { return l.twofold[p] })
	list(plane.Unreached, observations.Vertical, rest, func(int) bool { return true })
}

// partlyUsed marks the points with readings that the plane may not have seen, and
// that it therefore cannot call undetermined.
func (l *locator) partlyUsed() []bool {
	partial := make([]bool, len(l.points))
	for _, s := range slices.Concat(l.slopes, l.zeniths) {
		partial[s.from], partial[s.to] = true, true
	}
	for _, d := range slices.Concat(l.differences[east], l.differences[north]) {
		partial[d.from], partial[d.to] = true, true
	}
	for p := range partial {
		partial[p] = partial[p] || l.known(p)&observations.Plane != 0
	}
	return partial
}
