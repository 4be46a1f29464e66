package layout

import (
	"math"
	"slices"

	"github.com/netadjust/netadjust/reports/internal/view"
)

// A Line stands for all observations between two points. For an observed
// coordinate both ends are the same.
type Line struct {
	From, To int
	Class    view.Class // that of the worst observation
	Kinds    uint8      // a bit for each view.Kind that is measured along it
}

// Has reports whether a kind of observation runs along the line.
func (l Line) Has(kind view.Kind) bool { return l.Kinds&(1<<kind) != 0 }

// lines does not blame a line for a bad angle, which has an arc.
func lines(v *view.View, classes []view.Class) []Line {
	var all []Line
	places := make(map[[2]int32]int32, len(classes))
	add := func(from, to, observation int, class view.Class) {
		line, key := Line{from, to, class, 1 << view.KindOf(v.Net.Observations[observation].Type)}, [2]int32{int32(min(from, to)), int32(max(from, to))}
		if at, seen := places[key]; !seen {
			places[key] = int32(len(all))
			all = append(all, line)
		} else {
			all[at].Class, all[at].Kinds = max(all[at].Class, class), all[at].Kinds|line.Kinds
		}
	}
	for i := range v.Net.Observations {
		marks, count := v.Net.Observations[i].Marks()
		class := classes[i]
		switch count {
		case 1:
			add(marks[0], marks[0], i, class)
		case 3:
			class = min(class, view.Passing)
		}
		for _, to := range marks[1:count] {
			add(marks[0], to, i, class)
		}
	}
	return all
}

// Spacing returns the usual distance between neighbouring points.
func (l *Layout) Spacing() float64 {
	var lengths []float64
	for i := 0; i < len(l.Lines); i += 1 + len(l.Lines)/5000 {
		a, b := l.Positions[l.Lines[i].From], l.Positions[l.Lines[i].To]
		if l.Drawn(l.Lines[i]) && a != b {
			lengths = append(lengths, math.Hypot(a.X-b.X, a.Y-b.Y))
		}
	}
	size := l.Bounds().Size()
	even := max(size.X, size.Y, 1e-3) / math.Sqrt(float64(max(len(l.Positions), 1)))
	if len(lengths) == 0 {
		return even
	}
	slices.Sort(lengths)
	return min(lengths[len(lengths)/2], even)
}

// A graph lists each point's neighbours.
type graph struct{ starts, ends []int }

func newGraph(points int, lines []Line) graph {
	g := graph{starts: make([]int, points+2)}
	each := func(visit func(from, to int)) {
		for _, line := range lines {
			if line.From != line.To {
				visit(line.From, line.To)
				visit(line.To, line.From)
			}
		}
	}
	each(func(from, _ int) { g.starts[from+2]++ })
	for p := 2; p < len(g.starts); p++ {
		g.starts[p] += g.starts[p-1]
	}
	g.ends = make([]int, g.starts[points+1])
	each(func(from, to int) {
		g.ends[g.starts[from+1]] = to
		g.starts[from+1]++
	})
	return g
}

func (g graph) neighbours(p int) []int { return g.ends[g.starts[p]:g.starts[p+1]] }

// reach extends the queue to every point that it leads to, nearest first, and
// counts the steps to each. Points not yet reached must have steps below zero.
func (g graph) reach(queue, steps []int) []int { return g.reachSome(queue, steps, math.MaxInt) }

// reachSome is reach that takes no further step once it has enough points.
func (g graph) reachSome(queue, steps []int, enough int) []int {
	for i := 0; i < len(queue) && (len(queue) < enough || i > 0 && steps[queue[i]] == steps[queue[i-1]]); i++ {
		for _, next := range g.neighbours(queue[i]) {
			if steps[next] < 0 {
				steps[next] = steps[queue[i]] + 1
				queue = append(queue, next)
			}
		}
	}
	return queue
}
