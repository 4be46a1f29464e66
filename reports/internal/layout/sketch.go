package layout

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/netadjust/netadjust/reports/internal/view"
)

// spiral returns the i-th of a series of unit vectors that never repeat.
func spiral(i int) r2.Vec {
	sin, cos := math.Sincos(float64(i) * math.Pi * (3 - math.Sqrt(5)))
	return r2.Vec{X: cos, Y: sin}
}

// sketchAmong draws each point that has no coordinates near the middle of its
// neighbours, a little aside so that spurs and parallel runs stay apart.
func (l *Layout) sketchAmong(g graph) {
	surveyed := view.Where(len(l.Places), func(p int) bool { return l.Places[p] == Surveyed })
	if len(surveyed) == len(l.Places) {
		return
	}
	steps := slices.Repeat([]int{-1}, len(l.Places))
	for _, p := range surveyed {
		steps[p] = 0
	}
	aside := l.Spacing() / 3
	others := g.reach(surveyed, steps)[len(surveyed):]
	for range 30 {
		for _, p := range others {
			var sum r2.Vec
			count := 0.0
			for _, q := range g.neighbours(p) {
				if l.Places[q] != Absent {
					sum, count = r2.Add(sum, l.Positions[q]), count+1
				}
			}
			l.Positions[p], l.Places[p] = r2.Add(r2.Scale(1/count, sum), r2.Scale(aside/count, spiral(p))), Sketched
		}
	}
}
