package robust_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/internal/sparse"
	"github.com/netadjust/netadjust/robust"
)

type l1Method func(context.Context, mat.Matrix, []float64, robust.L1Options) (*robust.L1Fit, error)

var l1Methods = map[string]l1Method{"Simplex": robust.Simplex, "Dikin": robust.Dikin, "L1": robust.L1}

func forL1Methods(t *testing.T, test func(*testing.T, l1Method)) {
	for name, method := range l1Methods {
		t.Run(name, func(t *testing.T) { test(t, method) })
	}
}

func (method l1Method) must(t testing.TB, a mat.Matrix, y []float64, warm *robust.L1Fit) *robust.L1Fit {
	t.Helper()
	fit, err := method(t.Context(), a, y, robust.L1Options{Warm: warm})
	if err != nil || fit.Stop != robust.Converged || fit.Gap > 1e-9*(1+fit.Objective) {
		t.Fatalf("%v: %+v", err, fit)
	}
	return fit
}

func ExampleL1() {
	// Five points on the line y = 1 + 2t, one of them misread.
	a := mat.NewDense(5, 2, []float64{1, 0, 1, 1, 1, 2, 1, 3, 1, 4})
	fit, err := robust.L1(context.Background(), a, []float64{1, 3, 50, 7, 9}, robust.L1Options{})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.3f, off by %.3f, unique: %v\n", fit.X, fit.Residuals[2], fit.Unique)
	// Output: [1.000 2.000], off by 45.000, unique: true
}

// The figures are those of R's quantreg.
func TestL1Stackloss(t *testing.T) {
	forL1Methods(t, func(t *testing.T, method l1Method) {
		a, y := stackloss()
		fit := method.must(t, a, y, nil)
		want := []float64{-39.689855, 0.831884, 0.573913, -0.060870}
		if floats.Distance(fit.X, want, math.Inf(1)) > 1e-6 || math.Abs(fit.Objective-42.081159) > 1e-6 || !fit.Unique {
			t.Errorf("got %v, objective %v, unique %v", fit.X, fit.Objective, fit.Unique)
		}
		if last := fit.Weights[20]; math.Abs(last*fit.Residuals[20]+1) > 1e-12 || slices.Max(fit.Weights) != 1 {
			t.Errorf("weights %v for residuals %v", fit.Weights, fit.Residuals)
		}
	})
}

// Table 1 of Khodabandeh and Amiri-Simkooei (2011), in millimetres. The last run
// is misprinted there; this value gives their least-squares residuals.
func TestL1PublishedLeveling(t *testing.T) {
	a := mat.NewDense(8, 4, []float64{
		1, 0, 0, 0, -1, 1, 0, 0, 0, -1, 1, 0, 0, 0, -1, 1,
		0, 0, 0, -1, 0, 1, 0, 0, -1, 0, 0, 1, -1, 0, 1, 0,
	})
	y := []float64{1988.8, 1506.2, 1582.7, -5809.0, 801.4, 3428.6, -2781.5, 2999.7}
	forL1Methods(t, func(t *testing.T, method l1Method) {
		if fit := method.must(t, a, y, nil); math.Abs(fit.Objective-97.9) > 1e-9 || floats.MaxIdx(fit.Residuals) != 1 {
			t.Errorf("objective %v, residuals %v", fit.Objective, fit.Residuals)
		}
	})
}

func TestL1SmallestSystems(t *testing.T) {
	noUnknowns := sparse.New(0)
	noUnknowns.AppendRow(nil, nil)
	noUnknowns.AppendRow(nil, nil)
	ones := func(m int) mat.Matrix { return mat.NewDense(m, 1, slices.Repeat([]float64{1}, m)) }
	cases := map[string]struct {
		a         mat.Matrix
		y         []float64
		objective float64
		unique    bool
	}{
		"nothing":         {sparse.New(0), nil, 0, true},
		"no unknowns":     {noUnknowns, []float64{2, -3}, 5, true},
		"no redundancy":   {mat.NewDense(2, 2, []float64{1, 2, 3, 4}), []float64{5, 6}, 0, true},
		"all zero":        {ones(4), make([]float64, 4), 0, true},
		"odd median":      {ones(3), []float64{1, 2, 9}, 8, true},
		"even median":     {ones(4), []float64{1, 2, 3, 9}, 9, false},
		"repeated median": {ones(4), []float64{1, 2, 2, 9}, 8, true},
	}
	forL1Methods(t, func(t *testing.T, method l1Method) {
		for name, c := range cases {
			fit := method.must(t, c.a, c.y, nil)
			if math.Abs(fit.Objective-c.objective) > 1e-12 || fit.Unique != c.unique {
				t.Errorf("%s: objective %v, unique %v", name, fit.Objective, fit.Unique)
			}
		}
	})
}

func TestL1Refusals(t *testing.T) {
	line, y := mat.NewDense(3, 2, []float64{1, 0, 1, 1, 1, 2}), []float64{1, 2, 4}
	cases := map[string]struct {
		a       mat.Matrix
		y       []float64
		options robust.L1Options
		want    error
	}{
		"equal columns":  {a: mat.NewDense(3, 2, []float64{1, 2, 2, 4, 3, 6}), y: y, want: robust.ErrRank},
		"no datum":       {a: mat.NewDense(3, 2, []float64{1, -1, -2, 2, 1, -1}), y: y, want: robust.ErrRank},
		"too few rows":   {a: line.T(), y: y[:2], want: robust.ErrRank},
		"short y":        {a: line, y: y[:2], want: robust.ErrArgument},
		"NaN":            {a: line, y: []float64{1, math.NaN(), 3}, want: robust.ErrArgument},
		"overflow":       {a: mat.NewDense(3, 2, []float64{1e200, 1, 1, 1, 1, 2}), y: y, want: robust.ErrArgument},
		"negative limit": {line, y, robust.L1Options{MaxIterations: -1}, robust.ErrArgument},
		"foreign warm":   {line, y, robust.L1Options{Warm: &robust.L1Fit{Dual: make([]float64, 4)}}, robust.ErrArgument},
	}
	forL1Methods(t, func(t *testing.T, method l1Method) {
		for name, c := range cases {
			if fit, err := method(t.Context(), c.a, c.y, c.options); fit != nil || !errors.Is(err, c.want) {
				t.Errorf("%s: %v, %v; want %v", name, fit, err, c.want)
			}
		}
	})
}

func TestL1StopsEarlyWithAnHonestGap(t *testing.T) {
	canceled, cancel := context.WithCancel(t.Context())
	cancel()
	forL1Methods(t, func(t *testing.T, method l1Method) {
		for _, leveling := range []bool{true, false} {
			a, y := usualGrid(leveling, 100)
			if _, err := method(canceled, a, y, robust.L1Options{}); !errors.Is(err, context.Canceled) {
				t.Errorf("canceled: %v", err)
			}
			best := method.must(t, a, y, nil)
			for _, limit := range []int{1, best.Iterations / 2} {
				fit, err := method(t.Context(), a, y, robust.L1Options{MaxIterations: limit})
				if !errors.Is(err, robust.ErrNotConverged) || fit.Stop != robust.IterationLimit || fit.Iterations != limit || fit.Unique {
					t.Fatalf("limit %d: %v", limit, err)
				}
				if fit.Objective < best.Objective || fit.Objective-fit.Gap > best.Objective {
					t.Errorf("limit %d: objective %v, gap %v; the optimum is %v", limit, fit.Objective, fit.Gap, best.Objective)
				}
			}
		}
	})
}

func TestL1WarmFitStaysWhereItIs(t *testing.T) {
	forL1Methods(t, func(t *testing.T, method l1Method) {
		for _, leveling := range []bool{true, false} {
			a, y := usualGrid(leveling, 100)
			for k, v := range a.Value {
				a.Value[k] = math.Round(v/200) * 200 // so that many fits are equally good
			}
			cold := method.must(t, a, y, nil)
			warm := method.must(t, a, cold.Residuals, cold)
			if moved := floats.Norm(warm.X, 1); moved > 1e-12 || warm.Iterations > 0 || warm.Unique != cold.Unique {
				t.Errorf("moved by %g in %d iterations; unique %v, was %v", moved, warm.Iterations, warm.Unique, cold.Unique)
			}
		}
	})
}

// BenchmarkL1 solves grids with 2 % of blunders, and then again from that fit as
// after a relinearization.
func BenchmarkL1(b *testing.B) {
	for _, c := range []struct {
		method string
		points int
	}{{"Simplex", 2500}, {"Dikin", 10000}, {"L1", 10000}, {"L1", 100000}} {
		for _, kind := range []string{"leveling", "trilateration"} {
			b.Run(fmt.Sprint(c.method, "/", kind, "/", c.points), func(b *testing.B) {
				a, y := usualGrid(kind == "leveling", c.points)
				method := l1Methods[c.method]
				for b.Loop() {
					cold := method.must(b, a, y, nil)
					method.must(b, a, cold.Residuals, cold)
					b.ReportMetric(float64(cold.Iterations), "iterations")
				}
			})
		}
	}
}
