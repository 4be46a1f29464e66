package robust_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/internal/sparse"
	"github.com/netadjust/netadjust/robust"
)

// huberOptimum runs Huber and checks that the gradient vanishes, which for a
// convex criterion proves the minimum.
func huberOptimum(t *testing.T, a mat.Matrix, y []float64, o robust.HuberOptions) *robust.Fit {
	t.Helper()
	fit, err := robust.Huber(t.Context(), a, y, o)
	if err != nil {
		t.Fatal(err)
	}
	m, c, objective := sparse.From(a), o.Tuning, 0.0
	gradient, size := make([]float64, m.Cols), make([]float64, m.Cols)
	for i := range y {
		r := y[i] - m.Dot(i, fit.X)
		psi := max(-c, min(r, c))
		objective += (r*r - (r-psi)*(r-psi)) / 2
		m.DoRowNonZero(i, func(_, j int, v float64) { gradient[j], size[j] = gradient[j]-v*psi, size[j]+math.Abs(v)*c })
		if math.Abs(fit.Weights[i]*r-psi) > 1e-4*c {
			t.Fatalf("row %d has weight %g at residual %g", i, fit.Weights[i], r)
		}
	}
	for j, g := range gradient {
		if o.Ridge.Lambda > 0 {
			g += 2 * o.Ridge.Lambda * (fit.X[j] - o.Ridge.Center[j])
		}
		if !(math.Abs(g) <= 1e-4*size[j]) {
			t.Fatalf("gradient %d is %g against %g, after %d iterations", j, g, size[j], fit.Iterations)
		}
	}
	if math.Abs(fit.Objective-objective) > 1e-6*(objective+1e-9) {
		t.Fatalf("objective = %g, want %g", fit.Objective, objective)
	}
	return fit
}

func TestHuberOnRegressions(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for k := range 300 {
		cols := 1 + rng.IntN(8)
		a, y := gaussianSystem(rng, cols+rng.IntN(30), cols)
		for i := range y {
			y[i] /= rng.Float64()
		}
		o := robust.HuberOptions{Tuning: math.Pow(10, 1-4*rng.Float64())}
		_, random := gaussianSystem(rng, cols, 1)
		switch k % 3 {
		case 1:
			o.Start = random
		case 2:
			o.Ridge = robust.Ridge{Lambda: rng.Float64(), Center: random}
		}
		huberOptimum(t, a, y, o)
	}
}

// In networks the active rows are often short of full rank.
func TestHuberOnNetworks(t *testing.T) {
	for seed := range uint64(240) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 3))
			a, y := simulate.Grid{Leveling: seed%2 == 0, Points: 9 + rng.IntN(300), Blunders: 0.08, Seed: seed}.Survey().System()
			for i := range y {
				_, values := a.Row(i)
				switch seed / 2 % 4 {
				case 1: // blunders of kilometres
					if math.Abs(y[i]) > 8 {
						y[i] *= math.Pow(1e5, rng.Float64())
					}
				case 2: // weights that span 1e10
					floats.Scale(math.Pow(1e5, rng.Float64()), values)
				case 3: // ties
					y[i] = math.Round(y[i])
					for k, v := range values {
						values[k] = math.Copysign(1, v)
					}
				}
			}
			o := robust.HuberOptions{Tuning: []float64{1.345, 1, 0.1}[seed%3]}
			if seed%8 == 7 {
				o.Ridge = robust.Ridge{Lambda: 1e-3, Center: make([]float64, a.Cols)}
			}
			huberOptimum(t, a, y, o)
		})
	}
}

func TestHuberFromItsOptimumIsCheap(t *testing.T) {
	a, y := simulate.Grid{Points: 900, Blunders: 0.05, Seed: 1}.Survey().System()
	cold := huberOptimum(t, a, y, robust.HuberOptions{Tuning: 1.345})
	y = cold.Residuals
	for i := range y {
		y[i] += 1e-5 * math.Sin(float64(i))
	}
	warm := huberOptimum(t, a, y, robust.HuberOptions{Tuning: 1.345, Start: make([]float64, a.Cols)})
	if cold.Iterations > 20 || warm.Iterations > 2 {
		t.Errorf("%d iterations cold and %d warm", cold.Iterations, warm.Iterations)
	}
}

func TestHuberOnDegenerateSystems(t *testing.T) {
	fixed := sparse.New(0)
	fixed.AppendRow(nil, nil)
	if fit := huberOptimum(t, fixed, []float64{3}, robust.HuberOptions{Tuning: 1}); fit.Objective != 2.5 {
		t.Errorf("with no unknowns, objective = %g", fit.Objective)
	}
	flat := huberOptimum(t, mat.NewDense(2, 1, []float64{1, 1}), []float64{-9, 9}, robust.HuberOptions{Tuning: 1})
	if flat.Objective != 17 {
		t.Errorf("with no active row, objective = %g", flat.Objective)
	}
	a, y := simulate.Grid{Points: 100}.Survey().System()
	_, truth := gaussianSystem(rand.New(rand.NewPCG(4, 4)), a.Cols, 1)
	a.MulVec(y, truth)
	if fit := huberOptimum(t, a, y, robust.HuberOptions{Tuning: 1}); !floats.EqualApprox(fit.X, truth, 1e-12) {
		t.Error("error-free data are not fitted exactly")
	}
}

func TestHuberOptions(t *testing.T) {
	a, y := simulate.Grid{Points: 100, Blunders: 0.1}.Survey().System()
	fit, err := robust.Huber(t.Context(), a, y, robust.HuberOptions{MaxIterations: 1})
	if !errors.Is(err, robust.ErrNotConverged) || fit.Stop != robust.IterationLimit || fit.Iterations != 1 {
		t.Errorf("one iteration: %v, %v", fit.Stop, err)
	}
	fit, err = robust.Huber(t.Context(), a, y, robust.HuberOptions{})
	if err != nil || fit.Stop != robust.Converged || fit.Objective != huberOptimum(t, a, y, robust.HuberOptions{Tuning: 1.345}).Objective {
		t.Errorf("the default tuning is not 1.345: %v", err)
	}
	for _, o := range []robust.HuberOptions{{Tuning: -1}, {Tuning: math.NaN()}, {MaxIterations: -1}, {Start: []float64{0}}} {
		if _, err := robust.Huber(t.Context(), a, y, o); !errors.Is(err, robust.ErrArgument) {
			t.Errorf("%+v: %v", o, err)
		}
	}
}

func BenchmarkHuber(b *testing.B) {
	for _, points := range []int{10_000, 100_000} {
		for _, leveling := range []bool{true, false} {
			b.Run(fmt.Sprintf("points=%d/leveling=%v", points, leveling), func(b *testing.B) {
				a, y := usualGrid(leveling, points)
				for b.Loop() {
					fit, err := robust.Huber(b.Context(), a.Without(0, 0, a.Cols), y, robust.HuberOptions{})
					if err != nil {
						b.Fatal(err)
					}
					b.ReportMetric(float64(fit.Iterations), "steps")
				}
			})
		}
	}
}

// Five measurements of one length, in units of their sigma. The last is a blunder.
func ExampleHuber() {
	a, y := mat.NewDense(5, 1, []float64{1, 1, 1, 1, 1}), []float64{100.2, 99.6, 100.1, 100.1, 130}
	mean, _ := robust.LeastSquares(context.Background(), a, y, robust.LeastSquaresOptions{})
	fit, _ := robust.Huber(context.Background(), a, y, robust.HuberOptions{})
	fmt.Printf("least squares %.2f, Huber %.2f, weights %.2f\n", mean.X[0], fit.X[0], fit.Weights)
	// Output: least squares 106.00, Huber 100.34, weights [1.00 1.00 1.00 1.00 0.05]
}
