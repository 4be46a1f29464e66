package sequential

import (
	"context"
	"errors"
	"fmt"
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

var l1Estimators = map[string]func() *L1{"simplex": NewSimplex, "dikin": NewDikin}

func ExampleNewSimplex() {
	e := NewSimplex()
	for _, g := range []Group{
		{mat.NewDense(3, 1, []float64{1, 1, 1}), []float64{10, 11, 90}},          // one height, three times
		{mat.NewDense(3, 2, []float64{-1, 1, -1, 1, 0, 1}), []float64{5, 5, 16}}, // and a new one
	} {
		fit, err := e.Add(context.Background(), g)
		if err != nil {
			panic(err)
		}
		fmt.Printf("%.1f\n", fit.X)
	}
	// Output:
	// [11.0]
	// [11.0 16.0]
}

// l1Group makes rows that reach the given unknowns, of which those from known on
// are new. With graph they are height differences of equal weight.
func l1Group(rng *rand.Rand, known, unknowns int, graph bool) Group {
	a := sparse.New(unknowns)
	var y []float64
	for k := range unknowns - known + rng.IntN(12) {
		to := known + k
		if to >= unknowns {
			to = rng.IntN(unknowns)
		}
		index, value := []int32{int32(to)}, []float64{1}
		if to > 0 {
			index, value = append(index, int32(rng.IntN(to))), append(value, -1)
		}
		if !graph {
			value[0] += rng.Float64()
		}
		a.AppendRow(index, value)
		y = append(y, math.Round(3*rng.NormFloat64()))
	}
	return Group{a, y}
}

func TestL1EqualsBatchAfterEveryGroup(t *testing.T) {
	for name, start := range l1Estimators {
		for seed := range uint64(30) {
			rng := rand.New(rand.NewPCG(seed, 1))
			e, all := start(), sparse.New(0)
			var y []float64
			for stage := range 12 {
				// A third of the systems stay graphs, and a third cease to be.
				g := l1Group(rng, all.Cols, max(1, all.Cols+rng.IntN(4)), stage < 6*int(seed%3))
				all, y = all.Stack(sparse.From(g.A)), append(y, g.Y...)
				want, err := robust.Simplex(t.Context(), all, y, robust.L1Options{})
				if err != nil {
					t.Fatal(err)
				}
				fit, err := e.Add(t.Context(), g)
				if err != nil {
					t.Fatalf("%s, seed %d, stage %d: %v", name, seed, stage, err)
				}
				r := make([]float64, len(y))
				all.Residuals(r, y, fit.X)
				if math.Abs(fit.Objective-want.Objective) > 1e-9 || !floats.EqualApprox(r, fit.Residuals, 1e-9) {
					t.Fatalf("%s, seed %d, stage %d: objective %v, want %v", name, seed, stage, fit.Objective, want.Objective)
				}
				clear(fit.X) // the fit is the caller's
				clear(fit.Residuals)
			}
		}
	}
}

func TestL1FailedAddChangesNothing(t *testing.T) {
	first := Group{mat.NewDense(3, 2, []float64{1, 0, 1, 1, 1, 2}), []float64{1, 3, 6}}
	second := Group{mat.NewDense(2, 2, []float64{1, 3, 1, 4}), []float64{7, 9}}
	canceled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, start := range l1Estimators {
		e := start()
		if _, err := e.Add(t.Context(), first); err != nil {
			t.Fatal(err)
		}
		for _, c := range []struct {
			ctx  context.Context
			g    Group
			want error
		}{
			{t.Context(), Group{mat.NewDense(2, 4, []float64{1, 0, 1, 2, 0, 1, 2, 4}), []float64{50, 60}}, robust.ErrRank},
			{t.Context(), Group{mat.NewDense(1, 1, []float64{1}), []float64{50}}, robust.ErrArgument},
			{canceled, second, context.Canceled},
		} {
			if _, err := e.Add(c.ctx, c.g); !errors.Is(err, c.want) {
				t.Errorf("%s: %v, want %v", name, err, c.want)
			}
		}
		fit, err := e.Add(t.Context(), second)
		if err != nil || !floats.EqualApprox(fit.Residuals, []float64{0, 0, 1, 0, 0}, 1e-12) {
			t.Errorf("%s: %+v, %v", name, fit, err)
		}
	}
}

// l1Campaign returns a grid whole, without its last 20 rows, and those rows.
func l1Campaign(leveling bool, points int, seed uint64) (all, most, rest Group) {
	a, y := simulate.Grid{Leveling: leveling, Points: points, Blunders: 0.02, Seed: seed}.Survey().System()
	part := func(from, to int) Group {
		rows := sparse.New(a.Cols)
		rows.Position = a.Position
		for i := from; i < to; i++ {
			rows.AppendRow(a.Row(i))
		}
		return Group{rows, slices.Clone(y[from:to])}
	}
	return Group{a, y}, part(0, a.Rows-20), part(a.Rows-20, a.Rows)
}

func TestL1SimplexGoesOnFromItsBasis(t *testing.T) {
	for _, leveling := range []bool{true, false} {
		all, most, rest := l1Campaign(leveling, 400, 1)
		cold, err := robust.Simplex(t.Context(), all.A, all.Y, robust.L1Options{})
		e := NewSimplex()
		_, errMost := e.Add(t.Context(), most)
		fit, errRest := e.Add(t.Context(), rest)
		if err := errors.Join(err, errMost, errRest); err != nil {
			t.Fatal(err)
		}
		if fit.Iterations > cold.Iterations/4 || math.Abs(fit.Objective-cold.Objective) > 1e-8 {
			t.Errorf("%v in %d pivots; afresh %v in %d", fit.Objective, fit.Iterations, cold.Objective, cold.Iterations)
		}
	}
}

// BenchmarkL1 adds 20 observations to 10,000 points, and solves the whole afresh.
func BenchmarkL1(b *testing.B) {
	for _, kind := range []string{"leveling", "trilateration"} {
		all, most, rest := l1Campaign(kind == "leveling", 10000, 1)
		run := func(name string, before func() *L1, g Group) {
			b.Run(kind+"/"+name, func(b *testing.B) {
				saved := before()
				for b.Loop() {
					e := *saved
					fit, err := e.Add(b.Context(), g)
					if err != nil {
						b.Fatal(err)
					}
					b.ReportMetric(float64(fit.Iterations), "iterations")
				}
			})
		}
		after := func(e *L1) func() *L1 {
			return func() *L1 {
				if _, err := e.Add(b.Context(), most); err != nil {
					b.Fatal(err)
				}
				return e
			}
		}
		run("add/simplex", after(NewSimplex()), rest)
		run("add/dikin", after(NewDikin()), rest)
		run("afresh/l1", NewSimplex, all)
		run("afresh/dikin", NewDikin, all)
		run("afresh/simplex", func() *L1 { return &L1{solve: robust.Simplex} }, all)
	}
}
