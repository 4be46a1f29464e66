package robust_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/robust"
)

func TestTauScalesOfNormalErrors(t *testing.T) {
	r := make([]float64, 10000)
	for i := range r {
		r[i] = 3 * distuv.UnitNormal.Quantile((float64(i)+0.5)/10000)
	}
	m, tau := robust.TauScales(r)
	wantAllClose(t, "scales", []float64{m, tau}, []float64{3, 3 * math.Sqrt(0.1278)}, 2e-3)
	clear(r[:6000])
	m, tau = robust.TauScales(r)
	wantAllClose(t, "scales of mostly zeros", []float64{m, tau}, []float64{0, 0}, 0)
}

func TestTauIsAMinimumOfItsCriterion(t *testing.T) {
	a, y := stackloss()
	ridge := robust.Ridge{Lambda: 0.01, Center: []float64{-30, 0, 0, 0}}
	criterion := func(x []float64) float64 {
		r := make([]float64, len(y))
		for i := range r {
			r[i] = y[i] - floats.Dot(a.RawRowView(i), x)
		}
		_, tau := robust.TauScales(r)
		return tau*tau + ridge.Lambda*math.Pow(floats.Distance(x, ridge.Center, 2), 2)
	}
	fit := sure(robust.Tau(t.Context(), a, y, robust.TauOptions{Ridge: ridge}))
	for j := range fit.X {
		up, down := slices.Clone(fit.X), slices.Clone(fit.X)
		up[j], down[j] = up[j]+1e-6, down[j]-1e-6
		wantClose(t, "gradient", (criterion(up)-criterion(down))/2e-6, 0, 1e-3)
	}
	wantClose(t, "objective", fit.Objective, fit.TauScale*fit.TauScale, 1e-12)
	basic := sure(robust.Tau(t.Context(), a, y, robust.TauOptions{Ridge: ridge, Basic: true, Seed: 1}))
	wantClose(t, "the basic algorithm's criterion", criterion(basic.X), criterion(fit.X), 1e-9)
	if again := sure(robust.Tau(t.Context(), a, y, robust.TauOptions{Ridge: ridge, Start: fit.X})); again.Iterations > 3 {
		t.Errorf("%d iterations from the minimum", again.Iterations)
	}
}

func TestTauResistsLeveragePoints(t *testing.T) {
	a, y, _ := noisyLine(rand.New(rand.NewPCG(1, 1)), 100, 0.1)
	for i := range 35 {
		a.Set(2*i, 1, 20)
		y[2*i] += 60
	}
	wantAllClose(t, "estimate", sure(robust.Tau(t.Context(), a, y, robust.TauOptions{})).X, []float64{0, 0}, 0.05)
}

func TestTauDoesNotDependOnThreads(t *testing.T) {
	a, y := simulate.Grid{Points: 36, Blunders: 0.15, Seed: 1}.Survey().System()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := sure(robust.Tau(t.Context(), a, y, robust.TauOptions{Network: true, Seed: 5}))
	runtime.GOMAXPROCS(4)
	wantAllClose(t, "estimate", sure(robust.Tau(t.Context(), a, y, robust.TauOptions{Network: true, Seed: 5})).X, want.X, 0)
}

func TestTauFindsTheOneBlunderOfASmallNetwork(t *testing.T) {
	for _, noise := range []float64{0, 1} {
		a, y := simulate.Grid{Points: 9, Seed: 1}.Survey().System()
		floats.Scale(noise, y)
		y[2] += 300
		fit := sure(robust.Tau(t.Context(), a, y, robust.TauOptions{Network: true}))
		if fit.Weights[2] != 0 || floats.Count(func(w float64) bool { return w == 0 }, fit.Weights) != 1 {
			t.Errorf("noise %g: weights = %.2f", noise, fit.Weights)
		}
	}
}

func TestTauChoosesLambda(t *testing.T) {
	// The given coordinates are 2 mm from the truth, so that Lambda should be 1/(2 mm)².
	const sigma = 0.002
	for _, blunders := range []float64{0, 0.05} {
		a, y := simulate.Grid{Points: 144, Blunders: blunders, Seed: 1}.Survey().System()
		rng, center := rand.New(rand.NewPCG(1, 1)), make([]float64, a.Cols)
		for j := range center {
			center[j] = sigma * rng.NormFloat64()
		}
		fit := sure(robust.Tau(t.Context(), a, y, robust.TauOptions{Network: true, Starts: -1, AutoLambda: true, Ridge: robust.Ridge{Center: center}}))
		if blunders == 0 {
			wantClose(t, "the sigma implied", 1/math.Sqrt(fit.Lambda), sigma, 0.2*sigma)
		}
		plain := sure(robust.Tau(t.Context(), a, y, robust.TauOptions{Network: true, Starts: -1}))
		if got, without := floats.Norm(fit.X, 2), floats.Norm(plain.X, 2); got > 0.7*without {
			t.Errorf("error %g, and %g without the ridge", got, without)
		}
	}
}

func TestTauErrors(t *testing.T) {
	a, y := stackloss()
	for _, options := range []robust.TauOptions{{Start: []float64{1}}, {Best: -1}, {Ridge: robust.Ridge{Lambda: -1}}} {
		if _, err := robust.Tau(t.Context(), a, y, options); !errors.Is(err, robust.ErrArgument) {
			t.Errorf("%+v: error = %v", options, err)
		}
	}
	if fit, err := robust.Tau(t.Context(), a, y, robust.TauOptions{MaxIterations: 1}); !errors.Is(err, robust.ErrNotConverged) || fit.Stop != robust.IterationLimit {
		t.Errorf("one iteration: error = %v", err)
	}
}

// illPosed is the experiment of Martinez-Camara and others: a Gaussian matrix
// of condition number 1000, a piecewise constant source, normal noise, and
// uniform outliers of ten times the signal's variance. The sizes are ours.
func illPosed(rng *rand.Rand, share float64) (a *mat.Dense, y, source []float64) {
	const rows, cols = 120, 20
	a = mat.NewDense(rows, cols, nil)
	a.Apply(func(int, int, float64) float64 { return rng.NormFloat64() }, a)
	var svd mat.SVD
	var u, v mat.Dense
	svd.Factorize(a, mat.SVDThin)
	svd.UTo(&u)
	svd.VTo(&v)
	a.Product(&u, mat.NewDiagDense(cols, floats.Span(make([]float64, cols), 300, 0.3)), v.T())
	source = slices.Concat(make([]float64, 4), slices.Repeat([]float64{1}, 13), make([]float64, 3))
	for i := range rows {
		y = append(y, floats.Dot(a.RawRowView(i), source))
	}
	reach := math.Sqrt(3 * 10 * stat.Variance(y, nil))
	for k, i := range rng.Perm(rows) {
		y[i] += rng.NormFloat64()
		if float64(k) < share*rows {
			y[i] += reach * (2*rng.Float64() - 1)
		}
	}
	return a, y, source
}

// compareIllPosed returns mean errors. As in the paper, each method gets the
// Lambda that suits it best in each run; "auto" is tau choosing its own.
// "huber" is told the noise's sigma, while "huber-mad" must estimate it, as tau does.
func compareIllPosed(ctx context.Context, share float64, runs uint64, starts int) map[string]float64 {
	mean := map[string]float64{}
	for seed := range runs {
		a, y, source := illPosed(rand.New(rand.NewPCG(seed, 13)), share)
		auto := sure(robust.Tau(ctx, a, y, robust.TauOptions{Starts: starts, AutoLambda: true}))
		least := map[string]float64{"auto": floats.Distance(auto.X, source, 2)}
		for _, lambda := range floats.LogSpan(make([]float64, 7), 0.1, 1e5) {
			for name, x := range map[string][]float64{
				"ls":        sure(robust.LeastSquares(ctx, a, y, robust.LeastSquaresOptions{Ridge: robust.Ridge{Lambda: lambda}})).X,
				"huber":     sure(robust.Huber(ctx, a, y, robust.HuberOptions{Ridge: robust.Ridge{Lambda: lambda}})).X,
				"huber-mad": sure(robust.IRLS(ctx, a, y, robust.IRLSOptions{Loss: lossNamed("huber"), Scale: robust.MADScale, Ridge: robust.Ridge{Lambda: lambda / 100}})).X,
				"tau":       sure(robust.Tau(ctx, a, y, robust.TauOptions{Starts: starts, Ridge: robust.Ridge{Lambda: lambda / 1000}})).X,
			} {
				if e := floats.Distance(x, source, 2); least[name] == 0 || e < least[name] {
					least[name] = e
				}
			}
		}
		for name, e := range least {
			mean[name] += e / float64(runs)
		}
	}
	return mean
}

func TestTauOnTheIllPosedProblem(t *testing.T) {
	if e := compareIllPosed(t.Context(), 0, 2, 5); e["tau"] > 1.3*e["ls"] {
		t.Errorf("without outliers: %v", e)
	}
	if e := compareIllPosed(t.Context(), 0.3, 3, 10); e["tau"] > e["huber-mad"] || e["tau"] > e["ls"]/2 || e["auto"] > e["ls"]/2 {
		t.Errorf("with 30 %% outliers: %v", e)
	}
}

// compareOnNetworks returns the mean, over grids of 100 points, of each
// method's median error of a coordinate, in millimetres.
func compareOnNetworks(ctx context.Context, leveling bool, share float64, runs uint64) map[string]float64 {
	mean := map[string]float64{}
	for seed := range runs {
		a, y := simulate.Grid{Leveling: leveling, Points: 100, Blunders: share, Seed: seed + 1}.Survey().System()
		for name, x := range map[string][]float64{
			"ls":     sure(robust.LeastSquares(ctx, a, y, robust.LeastSquaresOptions{})).X,
			"huber":  sure(robust.Huber(ctx, a, y, robust.HuberOptions{})).X,
			"tau":    sure(robust.Tau(ctx, a, y, robust.TauOptions{Network: true})).X,
			"reject": sure(robust.Reject(ctx, a, y, robust.RejectOptions{})).X,
		} {
			mean[name] += 1000 * medianSize(x) / float64(runs)
		}
	}
	return mean
}

func TestTauOnNetworks(t *testing.T) {
	if e := compareOnNetworks(t.Context(), false, 0.08, 4); e["tau"] > e["ls"]/2 {
		t.Errorf("with 8 %% blunders: %v", e)
	}
	if e := compareOnNetworks(t.Context(), false, 0, 3); e["tau"] > 1.1*e["ls"] {
		t.Errorf("without blunders: %v", e)
	}
}

// BenchmarkTauAccuracy gives the tables in docs/methods/tau.md.
func BenchmarkTauAccuracy(b *testing.B) {
	table := func(name string, shares []float64, compare func(share float64) map[string]float64) {
		for _, share := range shares {
			b.Run(fmt.Sprint(name, "/", share), func(b *testing.B) {
				for b.Loop() {
					for method, e := range compare(share) {
						b.ReportMetric(e, method)
					}
				}
			})
		}
	}
	table("ill-posed", []float64{0, 0.1, 0.2, 0.3, 0.4}, func(share float64) map[string]float64 { return compareIllPosed(b.Context(), share, 20, 50) })
	for _, kind := range []string{"leveling", "trilateration"} {
		table(kind, []float64{0, 0.04, 0.08, 0.16, 0.24}, func(share float64) map[string]float64 {
			return compareOnNetworks(b.Context(), kind == "leveling", share, 20)
		})
	}
}

func BenchmarkTau(b *testing.B) {
	a, y := usualGrid(false, 2500)
	for b.Loop() {
		sure(robust.Tau(b.Context(), a, y, robust.TauOptions{Network: true}))
	}
}
