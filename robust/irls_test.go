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
	"gonum.org/v1/gonum/stat"

	"github.com/netadjust/netadjust/robust"
)

// The figures are those of R's MASS::rlm and quantreg::rq.
func TestIRLSReproducesStackLoss(t *testing.T) {
	a, y := stackloss()
	for _, c := range []struct {
		loss string
		rule robust.ScaleRule
		want []float64 // the estimate, then the scale or L1's objective
	}{
		{"huber", robust.MADScale, []float64{-41.026485, 0.829386, 0.926059, -0.127846, 2.440489}},
		{"huber", robust.ChiScale, []float64{-41.140878, 0.816732, 0.983794, -0.131433, 2.855133}},
		{"hampel", robust.MADScale, []float64{-40.474793, 0.741086, 1.225072, -0.145524, 3.088015}},
		{"tukey", robust.MADScale, []float64{-42.285322, 0.927559, 0.650711, -0.112333, 2.281853}},
		{"l1", robust.FixedScale, []float64{-39.689855, 0.831884, 0.573913, -0.060870, 42.081159}},
	} {
		fit := sure(robust.IRLS(t.Context(), a, y, robust.IRLSOptions{Loss: lossNamed(c.loss), Scale: c.rule}))
		last := fit.Scale
		if c.rule == robust.FixedScale {
			last = fit.Objective
		}
		wantAllClose(t, c.loss, append(fit.X, last), c.want, 1e-3)
	}
}

func TestIRLSSolvesItsEquations(t *testing.T) {
	a, y := stackloss()
	rng := rand.New(rand.NewPCG(1, 2))
	w := make([]float64, len(y))
	for i := range w {
		w[i] = 0.3 + rng.Float64()
	}
	for _, loss := range robust.Losses()[1:] {
		for _, influence := range []robust.Influence{robust.HuberType, robust.MallowsType, robust.SchweppeType} {
			for _, rule := range []robust.ScaleRule{robust.FixedScale, robust.MADScale, robust.ChiScale} {
				options := robust.IRLSOptions{Loss: loss, Influence: influence, Leverage: w, Scale: rule, Sigma: 3, Beta: 0.4}
				fit := sure(robust.IRLS(t.Context(), a, y, options))
				checkEquations(t, a, options, fit)
			}
		}
	}
}

func checkEquations(t *testing.T, a mat.Matrix, o robust.IRLSOptions, fit *robust.IRLSFit) {
	t.Helper()
	var force, sizes []float64
	chi := 0.0
	for i, r := range fit.Residuals {
		w, arg, share, size := o.Leverage[i], r/fit.Scale, 1.0, r
		switch o.Influence {
		case robust.HuberType:
			w = 1
		case robust.MallowsType:
			share, size = w, r*math.Sqrt(w)
		case robust.SchweppeType:
			arg, share = arg/w, w*w
		}
		force, sizes = append(force, o.Loss.Psi(arg, o.Loss.Tuning)*w), append(sizes, size)
		chi += share * min(arg*arg, 1.345*1.345) / 2
	}
	what := fmt.Sprintf("%s, type %d, rule %d: ", o.Loss.Name, o.Influence, o.Scale)
	wantClose(t, what+"imbalance", imbalance(a, force), 0, 1e-4)
	switch o.Scale {
	case robust.FixedScale:
		wantClose(t, what+"scale", fit.Scale, o.Sigma, 0)
	case robust.MADScale:
		wantClose(t, what+"scale", fit.Scale, medianSize(sizes)/o.Beta, 1e-4)
	case robust.ChiScale:
		wantClose(t, what+"Σχ", chi, float64(len(sizes)-fit.Rank)*o.Beta, 1e-4)
	}
}

// noisyLine returns a straight line's design, normal errors of the given
// sigma, and leverage weights.
func noisyLine(rng *rand.Rand, rows int, sigma float64) (a *mat.Dense, y, w []float64) {
	a = mat.NewDense(rows, 2, nil)
	for i := range rows {
		at := 4*float64(i)/float64(rows) - 1
		a.SetRow(i, []float64{1, at})
		y, w = append(y, sigma*rng.NormFloat64()), append(w, 1/(1+math.Round(math.Abs(at))))
	}
	return a, y, w
}

func TestIRLSScaleIsConsistent(t *testing.T) {
	a, y, w := noisyLine(rand.New(rand.NewPCG(3, 4)), 10000, 2.5)
	for _, rule := range []robust.ScaleRule{robust.MADScale, robust.ChiScale} {
		for influence := range robust.SchweppeType + 1 {
			options := robust.IRLSOptions{Loss: lossNamed("huber"), Influence: influence, Leverage: w, Scale: rule}
			wantClose(t, "a regression's scale", sure(robust.IRLS(t.Context(), a, y, options)).Scale, 2.5, 0.08)
		}
	}
}

func TestIRLSScaleOfANetworkDoesNotCollapse(t *testing.T) {
	for _, survey := range grids(225, 0.01, 1) {
		a, y := survey.System()
		for _, name := range []string{"l1", "huber", "tukey"} {
			for _, rule := range []robust.ScaleRule{robust.MADScale, robust.ChiScale} {
				for influence := range robust.SchweppeType + 1 {
					options := robust.IRLSOptions{Loss: lossNamed(name), Influence: influence, Scale: rule, Network: true}
					wantClose(t, fmt.Sprint(name, rule, influence), sure(robust.IRLS(t.Context(), a, y, options)).Scale, 1, 0.25)
				}
			}
		}
	}
}

func TestIRLSCovarianceMatchesTheScatter(t *testing.T) {
	for _, options := range []robust.IRLSOptions{
		{Loss: lossNamed("huber"), Scale: robust.MADScale},
		{Loss: lossNamed("huber"), Sigma: 2, Influence: robust.MallowsType},
		{Loss: lossNamed("huber"), Sigma: 2, Influence: robust.SchweppeType},
		{Tolerance: 1e-3},
	} {
		rng := rand.New(rand.NewPCG(5, 6))
		var slopes, claims []float64
		for range 400 {
			a, y, w := noisyLine(rng, 60, 2)
			options.Leverage = w
			fit := sure(robust.IRLS(t.Context(), a, y, options))
			slopes, claims = append(slopes, fit.X[1]), append(claims, sure(fit.Covariance(t.Context(), []int{1, 0})).At(0, 0))
		}
		wantClose(t, "claimed over true variance", stat.Mean(claims, nil)/stat.Variance(slopes, nil), 1, 0.2)
	}
}

func TestIRLSCovarianceOfOwnLeastSquaresIsClassical(t *testing.T) {
	a, y := stackloss()
	fit := sure(robust.IRLS(t.Context(), a, y, robust.IRLSOptions{Loss: robust.Loss{Psi: func(t, _ float64) float64 { return t }}}))
	misfit := floats.Dot(fit.Residuals, fit.Residuals)
	wantClose(t, "the integrated objective", fit.Objective, misfit/2, 1e-3)
	var want mat.Dense
	want.Mul(a.T(), a)
	if err := want.Inverse(&want); err != nil {
		t.Fatal(err)
	}
	want.Scale(misfit/17, &want)
	if got := sure(fit.Covariance(t.Context(), []int{0, 1, 2, 3})); !mat.EqualApprox(got, &want, 1e-6) {
		t.Errorf("covariance =\n%v, want\n%v", mat.Formatted(got), mat.Formatted(&want))
	}
}

func TestIRLSReachesTheExactOptima(t *testing.T) {
	check := func(a mat.Matrix, y []float64) {
		t.Helper()
		want := sure(robust.L1(t.Context(), a, y, robust.L1Options{})).Objective
		fit := sure(robust.IRLS(t.Context(), a, y, robust.IRLSOptions{}))
		wantClose(t, "L1 objective", fit.Objective, want, 2e-4*want+1e-9)
		want = sure(robust.Huber(t.Context(), a, y, robust.HuberOptions{})).Objective
		fit = sure(robust.IRLS(t.Context(), a, y, robust.IRLSOptions{Loss: lossNamed("huber")}))
		wantClose(t, "Huber objective", fit.Objective, want, 1e-8*want+1e-9)
		again := sure(robust.IRLS(t.Context(), a, fit.Residuals, robust.IRLSOptions{Loss: lossNamed("huber"), Start: make([]float64, len(fit.X))}))
		if again.Iterations > 2 {
			t.Errorf("%d iterations from the optimum", again.Iterations)
		}
	}
	for seed := range uint64(8) {
		for _, survey := range grids(64, 0.05, seed) {
			a, y := survey.System()
			y[3] += 5000
			check(a, y)
			clear(y)
			y[3] = 5000
			check(a, y)
		}
		check(tiedLeveling(rand.New(rand.NewPCG(seed, 0)), 12))
	}
}

func TestIRLSLeavesOutRowsWithoutWeight(t *testing.T) {
	a, y := stackloss()
	options := robust.IRLSOptions{Loss: lossNamed("huber"), Scale: robust.MADScale}
	want := sure(robust.IRLS(t.Context(), a.Slice(2, 21, 0, 4), y[2:], options))
	options.Leverage = append([]float64{0, -1}, slices.Repeat([]float64{1}, 19)...)
	got := sure(robust.IRLS(t.Context(), a, y, options))
	wantAllClose(t, "estimate", got.X, want.X, 1e-6)
	wantAllClose(t, "weights", got.Weights, append([]float64{0, 0}, want.Weights...), 1e-6)
}

func TestIRLSGivesTheLeastNormWhenRankIsShort(t *testing.T) {
	plain, y := stackloss()
	a := mat.NewDense(21, 7, nil)
	for i := range y {
		row := plain.RawRowView(i)
		a.SetRow(i, append(slices.Clone(row), 2*row[1], row[2]-row[3], 0))
	}
	fit, err := robust.IRLS(t.Context(), a, y, robust.IRLSOptions{Loss: lossNamed("huber")})
	if !errors.Is(err, robust.ErrRank) || fit.Rank != 4 {
		t.Fatalf("fit %+v, error %v", fit, err)
	}
	full := sure(robust.IRLS(t.Context(), plain, y, robust.IRLSOptions{Loss: lossNamed("huber")}))
	var svd mat.SVD
	var want mat.VecDense
	svd.Factorize(a, mat.SVDThin)
	svd.SolveVecTo(&want, mat.NewVecDense(21, floats.SubTo(make([]float64, 21), y, full.Residuals)), 4)
	wantAllClose(t, "estimate", fit.X, want.RawVector().Data, 1e-5)
}

func TestIRLSRidge(t *testing.T) {
	a, y := stackloss()
	ridge := robust.Ridge{Lambda: 3, Center: []float64{-30, 1, 1, 0}, Weights: []float64{1, 0, 50, 2}}
	want := sure(robust.Huber(t.Context(), a, y, robust.HuberOptions{Ridge: ridge}))
	got := sure(robust.IRLS(t.Context(), a, y, robust.IRLSOptions{Loss: lossNamed("huber"), Ridge: ridge}))
	wantAllClose(t, "estimate", got.X, want.X, 1e-6)
}

func TestIRLSNamesUnknownsThatLoseAllWeight(t *testing.T) {
	// Marks 2 and 3 hang together on two runs that disagree by 100 sigma.
	a := levelRuns(4, [2]int{0, 1}, [2]int{0, 1}, [2]int{1, 2}, [2]int{1, 2}, [2]int{2, 3})
	fit := sure(robust.IRLS(t.Context(), a, []float64{1, 1.2, 0, 100, 5}, robust.IRLSOptions{Loss: lossNamed("tukey"), Network: true}))
	if !slices.Equal(fit.Unsupported, []int{1, 2}) {
		t.Errorf("unsupported = %v", fit.Unsupported)
	}
	wantAllClose(t, "estimate", fit.X, []float64{1.1, 51.1, 56.1}, 1e-6)
}

func TestIRLSErrors(t *testing.T) {
	a, y := stackloss()
	untuned := lossNamed("tukey")
	untuned.Tuning = 0
	for name, c := range map[string]struct {
		options robust.IRLSOptions
		want    error
	}{
		"sigma":     {robust.IRLSOptions{Sigma: -1}, robust.ErrArgument},
		"beta":      {robust.IRLSOptions{Beta: math.NaN()}, robust.ErrArgument},
		"tuning":    {robust.IRLSOptions{Loss: untuned}, robust.ErrArgument},
		"no psi":    {robust.IRLSOptions{Loss: robust.Loss{Name: "mine"}}, robust.ErrArgument},
		"bad psi":   {robust.IRLSOptions{Loss: robust.Loss{Psi: func(t, _ float64) float64 { return -t }}}, robust.ErrArgument},
		"start":     {robust.IRLSOptions{Start: []float64{1}}, robust.ErrArgument},
		"leverage":  {robust.IRLSOptions{Leverage: []float64{1}}, robust.ErrArgument},
		"chi":       {robust.IRLSOptions{Scale: robust.ChiScale, Beta: 1, Chi: math.Sin}, robust.ErrNegativeChi},
		"limit":     {robust.IRLSOptions{MaxIterations: 2}, robust.ErrNotConverged},
		"left none": {robust.IRLSOptions{Scale: robust.MADScale, Leverage: make([]float64, 21)}, robust.ErrNoRedundancy},
	} {
		if _, err := robust.IRLS(t.Context(), a, y, c.options); !errors.Is(err, c.want) {
			t.Errorf("%s: error = %v, want %v", name, err, c.want)
		}
	}
	exact := mat.Col(nil, 1, a)
	if _, err := robust.IRLS(t.Context(), a, exact, robust.IRLSOptions{Scale: robust.MADScale}); !errors.Is(err, robust.ErrZeroScale) {
		t.Errorf("exact data: error = %v", err)
	}
	if fit := sure(robust.IRLS(t.Context(), a, exact, robust.IRLSOptions{Scale: robust.MADScale, Network: true})); !fit.ScaleHeld || fit.Scale != 1 {
		t.Errorf("exact network: scale %g, held %v", fit.Scale, fit.ScaleHeld)
	}
}

func TestIRLSMonitorSeesEveryStep(t *testing.T) {
	a, y := stackloss()
	sum, steps := make([]float64, 4), 0
	fit := sure(robust.IRLS(t.Context(), a, y, robust.IRLSOptions{Loss: lossNamed("huber"), Start: make([]float64, 4), Monitor: func(step robust.IRLSStep) {
		floats.Add(sum, step.Change)
		wantAllClose(t, "the sum of the changes", sum, step.X, 1e-9)
		steps++
	}}))
	if steps == 0 || steps != fit.Iterations {
		t.Errorf("%d calls for %d iterations", steps, fit.Iterations)
	}
}

func BenchmarkIRLS(b *testing.B) {
	a, y := usualGrid(false, 10000)
	for _, name := range []string{"l1", "huber", "tukey"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(sure(robust.IRLS(b.Context(), a, y, robust.IRLSOptions{Loss: lossNamed(name)})).Iterations), "iterations")
			}
		})
	}
}

func ExampleIRLS() {
	a, y := stackloss()
	loss, _ := robust.LossByName("tukey")
	fit, err := robust.IRLS(context.Background(), a, y, robust.IRLSOptions{Loss: loss, Scale: robust.MADScale})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%.2f, scale %.2f\n", fit.X, fit.Scale)
	// Output: [-42.29 0.93 0.65 -0.11], scale 2.28
}
