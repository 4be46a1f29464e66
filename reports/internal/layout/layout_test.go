package layout

import (
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/reports/internal/view"
)

// laidOut levels between the pairs of points. Some points have coordinates.
func laidOut(t *testing.T, points int, runs [][2]int, known map[int]observations.Vector) *Layout {
	t.Helper()
	r := &adjustment.Result{Network: &network.Network{Points: make([]network.Point, points)},
		Points: make([]adjustment.Point, points), Observations: make([]adjustment.Observation, len(runs))}
	for _, run := range runs {
		r.Network.Observations = append(r.Network.Observations, network.Observation{Type: observations.HeightDifference{}, From: run[0], To: run[1]})
	}
	for p, at := range known {
		r.Points[p] = adjustment.Point{Coordinates: at, Known: observations.Plane}
	}
	l, err := New(t.Context(), view.New(view.Heading{}, r, network.Units{}))
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestASchematicKeepsPointsApartAndRunsShort(t *testing.T) {
	// A pair, a star, a ring with a spur, and a point that nothing ties.
	runs := [][2]int{{0, 1}, {2, 3}, {2, 4}, {2, 5}, {2, 6}, {7, 8}, {8, 9}, {9, 10}, {10, 11}, {11, 7}, {11, 12}, {12, 11}}
	l := laidOut(t, 14, runs, map[int]observations.Vector{0: {5, 5}})
	if !l.Schematic || l.Places[13] != Absent || len(l.Lines) != len(runs)-1 {
		t.Fatalf("%+v", l)
	}
	apart := func(p, q int) float64 { return r2.Norm(r2.Sub(l.Positions[p], l.Positions[q])) }
	for p := range 13 {
		for q := range p {
			if !(apart(p, q) > 0.7) {
				t.Errorf("%d and %d are %v apart", p, q, apart(p, q))
			}
		}
	}
	for _, run := range runs {
		if apart(run[0], run[1]) > 2.2 {
			t.Errorf("run %v is %v long", run, apart(run[0], run[1]))
		}
	}
}

func TestALargeSchematicKeepsItsShape(t *testing.T) {
	// A ring of 600 runs, and a square of 24 by 24 marks.
	var ring, square [][2]int
	for p := range 600 {
		ring = append(ring, [2]int{p, (p + 1) % 600})
	}
	for p := range 24 * 23 {
		square = append(square, [2]int{p, p + 24}, [2]int{p%24*24 + p/24, p%24*24 + p/24 + 1})
	}
	for _, runs := range [][][2]int{ring, square} {
		l := laidOut(t, 600, runs, nil)
		for _, run := range runs {
			if length := r2.Norm(r2.Sub(l.Positions[run[0]], l.Positions[run[1]])); length < 0.5 || length > 2.2 {
				t.Fatalf("run %v is %v long", run, length)
			}
		}
		if size := l.Bounds().Size(); min(size.X, size.Y) < 20 {
			t.Errorf("it is folded into %v", size)
		}
	}
}

func TestATurningPointIsSketchedBetweenItsBenchmarks(t *testing.T) {
	l := laidOut(t, 4, [][2]int{{0, 1}, {1, 2}}, map[int]observations.Vector{0: {0, 0}, 2: {1000, 0}, 3: {1e6, 1e6}})
	if l.Schematic || l.Places[1] != Sketched || r2.Norm(r2.Sub(l.Positions[1], r2.Vec{X: 500})) > 150 {
		t.Errorf("%+v", l)
	}
	if l.Bounds().Max.X != 1000 {
		t.Errorf("a far point that nothing observes stretches the map to %v", l.Bounds())
	}
}
