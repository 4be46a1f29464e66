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
	"github.com/netadjust/netadjust/internal/sparse"
	"github.com/netadjust/netadjust/robust"
)

const usualCritical = 3.29

// fitKept is plain least squares on the rows of weight 1. It returns each
// row's residual, and the variance of that residual.
func fitKept(ctx context.Context, a *sparse.Matrix, y, weights []float64) (r, variance []float64) {
	factor := a.NewFactor()
	if err := factor.Factorize(ctx, weights, nil); err != nil || len(factor.Dependent()) > 0 {
		panic(fmt.Sprint("the rows kept do not determine the unknowns: ", err))
	}
	x, r, variance := make([]float64, a.Cols), make([]float64, a.Rows), make([]float64, a.Rows)
	a.MulTransVec(x, floats.MulTo(r, weights, y))
	factor.Solve(x)
	a.Residuals(r, y, x)
	sure(factor.Inverse(ctx)).Leverages(variance)
	for i, h := range variance {
		variance[i] = 1 + (1-2*weights[i])*h
	}
	return r, variance
}

// snoopData is Baarda's procedure: reject the largest w, readjust and repeat.
func snoopData(ctx context.Context, a *sparse.Matrix, y []float64) (weights []float64) {
	weights = slices.Repeat([]float64{1}, a.Rows)
	for {
		w, variance := fitKept(ctx, a, y, weights)
		for i := range w {
			w[i] = weights[i] * math.Abs(w[i]) / math.Sqrt(max(variance[i], 1e-6))
		}
		if floats.Max(w) <= usualCritical {
			return weights
		}
		weights[floats.MaxIdx(w)] = 0
	}
}

// wrongDecisions counts the good rows rejected and the blunders kept.
func wrongDecisions(blunders []bool, rejected func(i int) bool) (count float64) {
	for i, blunder := range blunders {
		if blunder != rejected(i) {
			count++
		}
	}
	return count
}

// compareSearches totals the wrong decisions on grids of 100 points, of both
// kinds and with 5 and 10 % blunders.
func compareSearches(ctx context.Context, seeds uint64) map[string]float64 {
	total := map[string]float64{}
	for seed := range seeds {
		for _, survey := range append(grids(100, 0.05, seed+1), grids(100, 0.10, seed+1)...) {
			a, y := survey.System()
			for name, weights := range map[string][]float64{
				"search":   sure(robust.Reject(ctx, a, y, robust.RejectOptions{})).Weights,
				"quick":    sure(robust.Reject(ctx, a, y, robust.RejectOptions{Quick: true})).Weights,
				"snooping": snoopData(ctx, a, y),
			} {
				total[name] += wrongDecisions(survey.Blunders, func(i int) bool { return weights[i] == 0 })
			}
			r := sure(robust.L1(ctx, a, y, robust.L1Options{})).Residuals
			total["l1"] += wrongDecisions(survey.Blunders, func(i int) bool { return math.Abs(r[i]) > usualCritical })
			total["blunders"] += wrongDecisions(survey.Blunders, func(int) bool { return false })
		}
	}
	return total
}

func TestRejectBeatsSnoopingAndL1(t *testing.T) {
	if wrong := compareSearches(t.Context(), 10); !(wrong["search"] < 0.9*wrong["snooping"] && wrong["search"] < 0.5*wrong["l1"]) {
		t.Errorf("wrong decisions: %v", wrong)
	}
}

// checkRejection holds a result against a fresh adjustment of the rows kept.
func checkRejection(t *testing.T, a *sparse.Matrix, y []float64, fit *robust.Rejection) {
	t.Helper()
	r, variance := fitKept(t.Context(), a, y, fit.Weights)
	wantClose(t, "error of the residuals", floats.Distance(fit.Residuals, r, math.Inf(1)), 0, 1e-6)
	for i, weight := range fit.Weights {
		if w := math.Abs(r[i]) / math.Sqrt(max(variance[i], 1e-6)); (w-usualCritical)*(2*weight-1) > 1e-4 {
			t.Errorf("row %d has weight %g, but w = %g", i, weight, w)
		}
	}
	for _, b := range fit.Blunders {
		wantAllClose(t, "blunder and sigma", []float64{b.Size, b.Sigma}, []float64{r[b.Row], math.Sqrt(variance[b.Row])}, 1e-6)
	}
}

func TestRejectLeavesNoMoveThatHelps(t *testing.T) {
	for seed := range uint64(15) {
		a, y := tiedLeveling(rand.New(rand.NewPCG(seed, 7)), 6)
		fit := sure(robust.Reject(t.Context(), a, y, robust.RejectOptions{}))
		checkRejection(t, a, y, fit)
		for _, b := range fit.Blunders {
			back := slices.Clone(fit.Weights)
			back[b.Row] = 1
			r, variance := fitKept(t.Context(), a, y, back)
			own := r[b.Row] * r[b.Row] / variance[b.Row]
			for i := range r {
				if rival := back[i] * r[i] * r[i] / max(variance[i], 1e-6); rival > own+1e-3 {
					t.Errorf("seed %d: row %d (w² %g) should replace row %d (w² %g)", seed, i, rival, b.Row, own)
				}
			}
		}
	}
}

func TestRejectByWindows(t *testing.T) {
	for _, survey := range grids(2500, 0.06, 2) {
		a, y := survey.System()
		y[slices.Index(survey.Blunders, true)] += 5000
		fit := sure(robust.Reject(t.Context(), a, y, robust.RejectOptions{}))
		quick := sure(robust.Reject(t.Context(), a, y, robust.RejectOptions{Quick: true}))
		for share, f := range map[float64]*robust.Rejection{0.1: fit, 0.15: quick} {
			checkRejection(t, a, y, f)
			if wrong := wrongDecisions(survey.Blunders, func(i int) bool { return f.Weights[i] == 0 }); wrong > share*float64(len(f.Blunders)) {
				t.Errorf("%g wrong decisions among %d rejections", wrong, len(f.Blunders))
			}
		}
		again := sure(robust.Reject(t.Context(), a, fit.Residuals, robust.RejectOptions{Start: fit.Rows()}))
		if !slices.Equal(again.Rows(), fit.Rows()) {
			t.Errorf("polishing the result made %d moves", again.Iterations)
		}
	}
}

func TestRejectInLargeNetworksOfLines(t *testing.T) {
	a, y := tiedLeveling(rand.New(rand.NewPCG(1, 1)), 400)
	for _, options := range []robust.RejectOptions{{}, {Quick: true}} {
		checkRejection(t, a, y, sure(robust.Reject(t.Context(), a, y, options)))
	}
}

// Rows 0 to 2 are one line from mark 0 to mark 3, which four direct runs check.
// Row 7 is a spur.
func checkedLine() (*sparse.Matrix, []float64) {
	direct := [2]int{0, 3}
	return levelRuns(5, [2]int{0, 1}, [2]int{1, 2}, [2]int{2, 3}, direct, direct, direct, direct, [2]int{3, 4}),
		[]float64{0, 40, 0, 0.5, -0.5, 0.5, -0.5, 900}
}

func TestRejectNamesAlternativesAndKeepsTheUnknowns(t *testing.T) {
	a, y := checkedLine()
	for name, options := range map[string]robust.RejectOptions{"usual": {}, "quick": {Quick: true}, "all rejected": {Start: []int{0, 1, 2, 3, 4, 5, 6, 7}}} {
		fit := sure(robust.Reject(t.Context(), a, y, options))
		if len(fit.Blunders) != 1 {
			t.Fatalf("%s: blunders = %+v", name, fit.Blunders)
		}
		b := fit.Blunders[0]
		if blamed := slices.Sorted(slices.Values(append(b.Alternatives, b.Row))); !slices.Equal(blamed, []int{0, 1, 2}) {
			t.Errorf("%s: blamed %v, want the line's three sections", name, blamed)
		}
		wantAllClose(t, name, []float64{b.Size, b.Sigma, fit.Objective}, []float64{40, math.Sqrt(3.25), 1}, 1e-9)
	}
}

func TestRejectOptions(t *testing.T) {
	a, y := checkedLine()
	fit := sure(robust.Reject(t.Context(), a, y, robust.RejectOptions{Scale: 2, Keep: []bool{true, true, false, false, false, false, false, false}}))
	if len(fit.Blunders) != 1 || fit.Blunders[0].Row != 2 || len(fit.Blunders[0].Alternatives) > 0 {
		t.Fatalf("with rows 0 and 1 kept: %+v", fit.Blunders)
	}
	wantClose(t, "sigma", fit.Blunders[0].Sigma, 2*math.Sqrt(3.25), 1e-9)
	for _, options := range []robust.RejectOptions{{Scale: 7}, {Critical: 23}} {
		if rows := sure(robust.Reject(t.Context(), a, y, options)).Rows(); len(rows) > 0 {
			t.Errorf("%+v rejects %v, though w is 22.2", options, rows)
		}
	}
	for _, options := range []robust.RejectOptions{{Scale: -1}, {Critical: math.NaN()}, {Keep: []bool{true}}, {Start: []int{8}}} {
		if _, err := robust.Reject(t.Context(), a, y, options); !errors.Is(err, robust.ErrArgument) {
			t.Errorf("%+v: error = %v", options, err)
		}
	}
}

func TestNetworkScale(t *testing.T) {
	for _, c := range []struct {
		points              int
		blunders, tolerance float64
	}{{400, 0, 0.1}, {400, 0.1, 0.15}, {10000, 0.05, 0.06}} {
		for _, survey := range grids(c.points, c.blunders, 3) {
			a, y := survey.System()
			floats.Scale(7, y)
			wantClose(t, fmt.Sprint("scale over truth of ", c), sure(robust.NetworkScale(t.Context(), a, y))/7, 1, c.tolerance)
		}
	}
	rng := rand.New(rand.NewPCG(1, 1))
	lines, y := tiedLeveling(rng, 300)
	for i := range y {
		y[i] = rng.NormFloat64()
	}
	wantClose(t, "scale of lines", sure(robust.NetworkScale(t.Context(), lines, y)), 1, 0.08)
	clear(y)
	y[0] = 50
	if _, err := robust.NetworkScale(t.Context(), lines, y); !errors.Is(err, robust.ErrZeroScale) {
		t.Errorf("exact data with a blunder: error = %v", err)
	}
	if _, err := robust.NetworkScale(t.Context(), levelRuns(2, [2]int{0, 1}), []float64{3}); !errors.Is(err, robust.ErrNoRedundancy) {
		t.Errorf("one run: error = %v", err)
	}
}

// BenchmarkWrongDecisions gives the table in docs/methods/reject.md.
func BenchmarkWrongDecisions(b *testing.B) {
	for b.Loop() {
		for name, count := range compareSearches(b.Context(), 40) {
			b.ReportMetric(count, name)
		}
	}
}

func BenchmarkReject(b *testing.B) {
	for _, points := range []int{10000, 100000} {
		b.Run(fmt.Sprint(points), func(b *testing.B) {
			survey := simulate.Grid{Points: points, Blunders: 0.02, Seed: 1}.Survey()
			a, y := survey.System()
			for b.Loop() {
				fit := sure(robust.Reject(b.Context(), a, y, robust.RejectOptions{}))
				b.ReportMetric(wrongDecisions(survey.Blunders, func(i int) bool { return fit.Weights[i] == 0 }), "wrong")
			}
		})
	}
}

func ExampleReject() {
	// Five readings of one quantity, each with a sigma of 1.
	a := mat.NewDense(5, 1, []float64{1, 1, 1, 1, 1})
	fit, err := robust.Reject(context.Background(), a, []float64{10.4, 9.2, 25, 10.9, 9.5}, robust.RejectOptions{})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, b := range fit.Blunders {
		fmt.Printf("row %d is off by %.1f ± %.1f\n", b.Row, b.Size, b.Sigma)
	}
	// Output: row 2 is off by 15.0 ± 1.1
}
