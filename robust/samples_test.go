package robust_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/internal/sparse"
	"github.com/netadjust/netadjust/robust"
)

// levelRuns returns the equations of runs of unit sigma between marks, of
// which mark 0 is fixed.
func levelRuns(marks int, runs ...[2]int) *sparse.Matrix {
	a := sparse.New(marks - 1)
	for _, run := range runs {
		var index []int32
		var value []float64
		for end, mark := range run {
			if mark > 0 {
				index, value = append(index, int32(mark-1)), append(value, float64(2*end-1))
			}
		}
		a.AppendRow(index, value)
	}
	return a
}

// tiedLeveling returns a network full of ties: lines of several sections,
// a spur, equal sigmas and whole-numbered readings.
func tiedLeveling(rng *rand.Rand, junctions int) (*sparse.Matrix, []float64) {
	var runs [][2]int
	marks := junctions
	line := func(from, to int) {
		for range rng.IntN(3) {
			runs, from, marks = append(runs, [2]int{from, marks}), marks, marks+1
		}
		runs = append(runs, [2]int{from, to})
	}
	for j := 1; j < junctions; j++ {
		line(rng.IntN(j), j)
		line(j, rng.IntN(j))
		line(j, (j+1+rng.IntN(junctions-1))%junctions)
	}
	runs = append(runs, [2]int{1, marks})
	y := make([]float64, len(runs))
	for i := range y {
		y[i] = float64(rng.IntN(3) - 1)
		if rng.IntN(8) == 0 {
			y[i] *= 12
		}
	}
	return levelRuns(marks+1, runs...), y
}

// grids returns a leveling and a trilateration grid.
func grids(points int, blunders float64, seed uint64) []simulate.Survey {
	return []simulate.Survey{
		simulate.Grid{Leveling: true, Points: points, Blunders: blunders, Seed: seed}.Survey(),
		simulate.Grid{Points: points, Blunders: blunders, Seed: seed}.Survey(),
	}
}

// usualGrid returns the system of a grid with 2 % of blunders.
func usualGrid(leveling bool, points int) (*sparse.Matrix, []float64) {
	return simulate.Grid{Leveling: leveling, Points: points, Blunders: 0.02, Seed: 1}.Survey().System()
}

// imbalance returns the largest entry of Aᵀ·force, relative to A's largest.
func imbalance(a mat.Matrix, force []float64) float64 {
	m := sparse.From(a)
	sum := make([]float64, m.Cols)
	m.MulTransVec(sum, force)
	return floats.Norm(sum, math.Inf(1)) / floats.Norm(m.Value, math.Inf(1))
}

// sure returns a result, and panics on an error, which fails the test.
func sure[T any](result T, err error) T {
	if err != nil {
		panic(err)
	}
	return result
}

func lossNamed(name string) robust.Loss { return sure(robust.LossByName(name)) }

func wantClose(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.10g, want %.10g within %g", what, got, want, tolerance)
	}
}

func wantAllClose(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if len(got) != len(want) || !(floats.Distance(got, want, math.Inf(1)) <= tolerance) || floats.HasNaN(got) {
		t.Errorf("%s = %.8g, want %.8g within %g", what, got, want, tolerance)
	}
}

func medianSize(v []float64) float64 {
	sizes := make([]float64, len(v))
	for i := range v {
		sizes[i] = math.Abs(v[i])
	}
	slices.Sort(sizes)
	return (sizes[len(v)/2] + sizes[(len(v)-1)/2]) / 2
}
