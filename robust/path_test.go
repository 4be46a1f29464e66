package robust_test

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
	"github.com/netadjust/netadjust/robust"
)

// The four problems of Wang and Tang. Their −1.38 in the second is a misprint,
// and the first has many L1 solutions.
func TestConditionsOfWangAndTang(t *testing.T) {
	for k, c := range []struct{ a, b, leastSquares, l1 []float64 }{
		{[]float64{0, 0, 1, 0, 0, 1, 0, 0, 0.5, 0.5, 0.5, 0.5}, []float64{1, 1, 2}, []float64{1, 1, 1, 1}, []float64{1, 1, 1, 1}},
		{[]float64{2, 0, 2, 1, 2, 2, 2, 2, 1, 2, 2, 4}, []float64{-2, 2, 7}, []float64{-1.348, 1.09, -0.57, 1.83}, []float64{-1.8, 1.2, 0, 1.6}},
		{[]float64{2, 0, -2, 1, 2, -2, 2, 2, 1, 2, 2, 4}, []float64{4, 6, 9}, []float64{1.294, 0.202, 0.165, 1.743}, []float64{1, 0, 0, 2}},
		{[]float64{1, 2, 3}, []float64{6}, []float64{3. / 7, 6. / 7, 9. / 7}, []float64{0, 0, 2}},
	} {
		a, name := mat.NewDense(len(c.b), len(c.l1), c.a), fmt.Sprint("problem ", k+1)
		wantAllClose(t, name, sure(robust.HuberConditions(t.Context(), a, c.b, robust.PathOptions{Tuning: 100})).X, c.leastSquares, 0.005)
		fit := sure(robust.HuberConditions(t.Context(), a, c.b, robust.PathOptions{}))
		wantClose(t, name, fit.Objective, floats.Norm(c.l1, 1), 1e-12)
		if k > 0 {
			wantAllClose(t, name, fit.X, c.l1, 1e-12)
		}
	}
}

func TestPathAgreesWithNewton(t *testing.T) {
	check := func(rng *rand.Rand, a mat.Matrix, y []float64) {
		t.Helper()
		tuning := 4 * math.Pow(0.005, rng.Float64())
		fit := sure(robust.HuberPath(t.Context(), a, y, robust.PathOptions{Tuning: tuning}))
		want := sure(robust.Huber(t.Context(), a, y, robust.HuberOptions{Tuning: tuning})).Objective
		wantClose(t, "Huber objective", fit.Objective, want, 1e-9*(want+1))
		wantClose(t, "imbalance", imbalance(a, floats.MulTo(make([]float64, len(y)), fit.Weights, fit.Residuals)), 0, 1e-8)
		want = sure(robust.L1(t.Context(), a, y, robust.L1Options{})).Objective
		wantClose(t, "L1 objective", sure(robust.HuberPath(t.Context(), a, y, robust.PathOptions{})).Objective, want, 1e-9*(want+1))
	}
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 11))
		a, y := tiedLeveling(rng, 2+rng.IntN(25))
		check(rng, a, y)
		if seed < 10 {
			for _, survey := range grids(49, 0.08, seed) {
				a, y := survey.System()
				y[0] += 5000
				check(rng, a, y)
			}
		}
	}
}

func TestPathWithWeightsFarApart(t *testing.T) {
	for seed := range uint64(10) {
		for _, survey := range grids(49, 0.05, seed) {
			a, y := survey.System()
			for i := 0; i < a.Rows; i += 9 {
				_, values := a.Row(i)
				floats.Scale(1e5, values)
			}
			want := sure(robust.L1(t.Context(), a, y, robust.L1Options{})).Objective
			wantClose(t, "L1 objective", sure(robust.HuberPath(t.Context(), a, y, robust.PathOptions{})).Objective, want, 1e-7*want)
		}
	}
}

func TestConditionsOnLoopsEqualTheParametricAnswer(t *testing.T) {
	// Two rows of three marks, 0 1 2 over 3 4 5, with a diagonal. The last loop
	// goes round the first three, and so follows from them.
	a := levelRuns(6, [2]int{0, 1}, [2]int{1, 2}, [2]int{3, 4}, [2]int{4, 5}, [2]int{0, 3}, [2]int{1, 4}, [2]int{2, 5}, [2]int{0, 4})
	loops := mat.NewDense(4, 8, []float64{
		1, 0, 0, 0, 0, 1, 0, -1,
		0, 0, -1, 0, -1, 0, 0, 1,
		0, 1, 0, -1, 0, -1, 1, 0,
		1, 1, -1, -1, -1, 0, 1, 0,
	})
	sigmas := []float64{1, 1.3, 0.8, 1.1, 0.9, 1.2, 0.7, 1.4}
	y := []float64{0.3, -1, 0.8, 0.2, -0.5, 14, 0.1, 1.7}
	for i, sigma := range sigmas {
		_, values := a.Row(i)
		floats.Scale(1/sigma, values)
	}
	loops.Apply(func(_, i int, v float64) float64 { return v * sigmas[i] }, loops)
	misclosures := mat.NewVecDense(4, nil)
	misclosures.MulVec(loops, mat.NewVecDense(8, y))
	b := misclosures.RawVector().Data
	for _, tuning := range []float64{50, 1.345, 0.3, 0} {
		got := sure(robust.HuberConditions(t.Context(), loops, b, robust.PathOptions{Tuning: tuning}))
		want := sure(robust.HuberPath(t.Context(), a, y, robust.PathOptions{Tuning: tuning}))
		wantAllClose(t, "corrections", got.X, want.Residuals, 1e-10)
		if !slices.Equal(got.Dropped, []int{3}) || !slices.Equal(got.Outliers, want.Outliers) {
			t.Errorf("dropped %v, outliers %v; want [3] and %v", got.Dropped, got.Outliers, want.Outliers)
		}
	}
	b[3]++
	if _, err := robust.HuberConditions(t.Context(), loops, b, robust.PathOptions{}); !errors.Is(err, robust.ErrInconsistent) {
		t.Errorf("contradicting loops: error = %v", err)
	}
}

func TestPathStopsAtACountOfOutliers(t *testing.T) {
	a, y := stackloss()
	for want, options := range map[int]robust.PathOptions{0: {Share: 0.01}, 3: {Outliers: 3}, 5: {Share: 0.25}, 2: {Outliers: 9, Tuning: 4.4}} {
		fit := sure(robust.HuberPath(t.Context(), a, y, options))
		newton := sure(robust.Huber(t.Context(), a, y, robust.HuberOptions{Tuning: fit.Tuning}))
		wantAllClose(t, "estimate", fit.X, newton.X, 1e-7)
		if beyond := floats.Count(func(r float64) bool { return math.Abs(r) > fit.Tuning+1e-7 }, newton.Residuals); beyond != want || len(fit.Outliers) != want {
			t.Errorf("%+v: %d beyond the bound, outliers %v", options, beyond, fit.Outliers)
		}
	}
}

// The scales are those of R's MASS::rlm.
func TestPathEstimatesTheScale(t *testing.T) {
	a, y := stackloss()
	for rule, want := range map[robust.ScaleRule]float64{robust.MADScale: 2.440489, robust.ChiScale: 2.855133} {
		fit := sure(robust.HuberPath(t.Context(), a, y, robust.PathOptions{Tuning: 1.345, Scale: rule}))
		wantAllClose(t, "scale and bound", []float64{fit.Scale, fit.Tuning}, []float64{want, 1.345 * want}, 1e-3)
		for _, survey := range grids(225, 0.01, 1) {
			a, y := survey.System()
			floats.Scale(3, y)
			wantClose(t, "a network's scale", sure(robust.HuberPath(t.Context(), a, y, robust.PathOptions{Tuning: 1.345, Scale: rule, Network: true})).Scale, 3, 0.5)
		}
	}
}

func TestPathEventsAndTraces(t *testing.T) {
	a, y := simulate.Grid{Points: 36, Blunders: 0.1, Seed: 4}.Survey().System()
	fit := sure(robust.HuberPath(t.Context(), a, y, robust.PathOptions{Tuning: 0.2, Traces: 4}))
	out, previous := make([]bool, a.Rows), math.Inf(1)
	for k, e := range fit.Events {
		if e.Tuning > previous || e.Outlier == out[e.Row] {
			t.Fatalf("event %d = %+v", k, e)
		}
		out[e.Row], previous = e.Outlier, e.Tuning
	}
	for i, r := range fit.Residuals {
		if out[i] != (math.Abs(r) > 0.2) {
			t.Errorf("row %d ends at %g, but its events say outlier = %v", i, r, out[i])
		}
	}
	if len(fit.Traces) != 4 || fit.Traces[0].Row != fit.Events[0].Row {
		t.Fatalf("traces = %+v", fit.Traces)
	}
	for k, tuning := range fit.Traces[0].Tuning {
		want := sure(robust.Huber(t.Context(), a, y, robust.HuberOptions{Tuning: tuning})).Residuals
		for _, trace := range fit.Traces {
			wantClose(t, "a traced residual", trace.Residual[k], want[trace.Row], 1e-6)
		}
	}
	span := fit.Traces[3].Tuning
	wantAllClose(t, "a trace's ends", []float64{span[0], span[len(span)-1]}, []float64{fit.Events[0].Tuning, 0.2}, 0)
}

func TestPathRefusesBadRules(t *testing.T) {
	a, y := stackloss()
	for _, options := range []robust.PathOptions{{Tuning: -1}, {Share: 5}, {Outliers: -1}, {Scale: 9}} {
		if _, err := robust.HuberPath(t.Context(), a, y, options); !errors.Is(err, robust.ErrArgument) {
			t.Errorf("%+v: error = %v", options, err)
		}
	}
}

func BenchmarkHuberPath(b *testing.B) {
	a, y := usualGrid(false, 2500)
	for _, tuning := range []float64{1.345, 0} {
		b.Run(fmt.Sprint(tuning), func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(sure(robust.HuberPath(b.Context(), a, y, robust.PathOptions{Tuning: tuning})).Iterations), "corners")
			}
		})
	}
}

func ExampleHuberPath() {
	a, y := stackloss()
	fit, err := robust.HuberPath(context.Background(), a, y, robust.PathOptions{Outliers: 3})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, event := range fit.Events {
		fmt.Println("row", event.Row)
	}
	// Output:
	// row 20
	// row 3
	// row 2
}
