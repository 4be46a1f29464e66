package robust_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/robust"
)

// gaussianSystem returns a regression whose every entry is standard normal.
func gaussianSystem(rng *rand.Rand, rows, cols int) (*mat.Dense, []float64) {
	values := make([]float64, rows*(cols+1))
	for k := range values {
		values[k] = rng.NormFloat64()
	}
	return mat.NewDense(rows, cols, values[rows:]), values[:rows]
}

func solveByQR(t *testing.T, a mat.Matrix, y []float64) []float64 {
	t.Helper()
	var x mat.VecDense
	if err := x.SolveVec(a, mat.NewVecDense(len(y), y)); err != nil {
		t.Fatal(err)
	}
	return x.RawVector().Data
}

func TestLeastSquaresIsAsAccurateAsQR(t *testing.T) {
	const rows, cols = 40, 9 // the condition number is about 1e6
	a, y := mat.NewDense(rows, cols, nil), make([]float64, rows)
	for i := range rows {
		for j := range cols {
			a.Set(i, j, math.Pow(float64(i)/rows, float64(j)))
		}
		y[i] = math.Exp(float64(i) / rows)
	}
	fit, err := robust.LeastSquares(t.Context(), a, y, robust.LeastSquaresOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if want := solveByQR(t, a, y); !floats.EqualApprox(fit.X, want, 1e-8) {
		t.Errorf("x = %v, want %v", fit.X, want)
	}
}

func TestLeastSquaresRidgeIsExtraRows(t *testing.T) {
	a, y := gaussianSystem(rand.New(rand.NewPCG(1, 1)), 2, 3)
	ridge := robust.Ridge{Lambda: 4, Center: []float64{1, 2, 3}, Weights: []float64{1, 0, 9}}
	fit, err := robust.LeastSquares(t.Context(), a, y, robust.LeastSquaresOptions{Ridge: ridge})
	if err != nil {
		t.Fatal(err)
	}
	var stacked mat.Dense
	stacked.Stack(a, mat.NewDiagDense(3, []float64{2, 0, 6}))
	if want := solveByQR(t, &stacked, []float64{y[0], y[1], 2, 0, 18}); !floats.EqualApprox(fit.X, want, 1e-12) {
		t.Errorf("x = %v, want %v", fit.X, want)
	}
	if want := floats.Dot(fit.Residuals, fit.Residuals); math.Abs(fit.Objective-want) > 1e-12 {
		t.Errorf("objective = %g, want %g without the penalty", fit.Objective, want)
	}
}

func TestLeastSquaresAndHuberRefuse(t *testing.T) {
	line, y := mat.NewDense(3, 2, []float64{1, 0, 1, 1, 1, 2}), []float64{1, 2, 4}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, c := range map[string]struct {
		a     mat.Matrix
		y     []float64
		ridge robust.Ridge
		want  error
	}{
		"no matrix":       {nil, y, robust.Ridge{}, robust.ErrArgument},
		"short y":         {line, y[:2], robust.Ridge{}, robust.ErrArgument},
		"NaN":             {line, []float64{1, math.NaN(), 3}, robust.Ridge{}, robust.ErrArgument},
		"overflow":        {mat.NewDense(1, 1, []float64{1e200}), y[:1], robust.Ridge{}, robust.ErrArgument},
		"negative lambda": {line, y, robust.Ridge{Lambda: -1}, robust.ErrArgument},
		"short center":    {line, y, robust.Ridge{Lambda: 1, Center: []float64{0}}, robust.ErrArgument},
		"negative weight": {line, y, robust.Ridge{Lambda: 1, Weights: []float64{1, -1}}, robust.ErrArgument},
		"equal columns":   {mat.NewDense(3, 2, []float64{1, 1, 2, 2, 3, 3}), y, robust.Ridge{}, robust.ErrRank},
		"cancelled":       {line, y, robust.Ridge{}, context.Canceled},
	} {
		ctx := t.Context()
		if name == "cancelled" {
			ctx = cancelled
		}
		if fit, err := robust.LeastSquares(ctx, c.a, c.y, robust.LeastSquaresOptions{Ridge: c.ridge}); fit != nil || !errors.Is(err, c.want) {
			t.Errorf("least squares, %s: %v", name, err)
		}
		for _, start := range [][]float64{nil, {50, 50}} {
			if fit, err := robust.Huber(ctx, c.a, c.y, robust.HuberOptions{Ridge: c.ridge, Start: start}); fit != nil || !errors.Is(err, c.want) {
				t.Errorf("Huber from %v, %s: %v", start, name, err)
			}
		}
	}
}
