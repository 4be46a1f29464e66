package sequential_test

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
	"github.com/netadjust/netadjust/sequential"
)

type adder interface {
	Add(context.Context, sequential.Group) (*robust.Fit, error)
}

// A newtonCase is a sequential estimator and its batch counterpart.
type newtonCase struct {
	name  string
	start func() adder
	batch func(context.Context, sequential.Group) (*robust.Fit, error)
}

func newtonCases(tuning float64) []newtonCase {
	huber := func(ctx context.Context, g sequential.Group) (*robust.Fit, error) {
		return robust.Huber(ctx, g.A, g.Y, robust.HuberOptions{Tuning: tuning})
	}
	return []newtonCase{
		{"LeastSquares", func() adder { return sequential.NewLeastSquares() }, batchLeastSquares},
		{"Huber", func() adder { return sequential.NewHuber(sequential.HuberOptions{Tuning: tuning}) }, huber},
		{"Modified", func() adder { return sequential.NewHuber(sequential.HuberOptions{Tuning: tuning, Modified: true}) }, huber},
	}
}

func batchLeastSquares(ctx context.Context, g sequential.Group) (*robust.Fit, error) {
	return robust.LeastSquares(ctx, g.A, g.Y, robust.LeastSquaresOptions{})
}

// succeeds is used as succeeds(t)(estimator.Add(…)).
func succeeds(t testing.TB) func(*robust.Fit, error) *robust.Fit {
	return func(fit *robust.Fit, err error) *robust.Fit {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return fit
	}
}

func joinGroups(groups ...sequential.Group) sequential.Group {
	a, y := sparse.New(0), []float64(nil)
	for _, g := range groups {
		a, y = a.Stack(sparse.From(g.A)), append(y, g.Y...)
	}
	return sequential.Group{A: a, Y: y}
}

func sameObjective(t *testing.T, got, want *robust.Fit) {
	t.Helper()
	if len(got.X) != len(want.X) || len(got.Residuals) != len(want.Residuals) || !(math.Abs(got.Objective-want.Objective) <= 1e-9*(1+want.Objective)) {
		t.Fatalf("objective %.12g with %d unknowns, want %.12g with %d", got.Objective, len(got.X), want.Objective, len(want.X))
	}
}

// randomTies returns rows that join random old unknowns, so that they fall
// outside the factor's pattern, and that determine some new ones.
func randomTies(rng *rand.Rand, rows, known, fresh int) sequential.Group {
	a, y := sparse.New(known+fresh), make([]float64, rows)
	for i := range y {
		from := rng.IntN(known)
		to := (from + 1 + rng.IntN(known-1)) % known
		if i < 3*fresh {
			to = known + i%fresh
		}
		a.AppendRow([]int32{int32(from), int32(to)}, []float64{-300 - 100*rng.Float64(), 300 + 100*rng.Float64()})
		if y[i] = rng.NormFloat64(); rng.IntN(8) == 0 {
			y[i] *= 30
		}
	}
	return sequential.Group{A: a, Y: y}
}

// growingNetwork returns a grid and then groups of all sizes.
func growingNetwork(seed uint64) []sequential.Group {
	rng := rand.New(rand.NewPCG(seed, 1))
	a, y := simulate.Grid{Leveling: seed%2 == 0, Points: 16 + rng.IntN(200), Blunders: 0.05, Seed: seed}.Survey().System()
	groups, known := []sequential.Group{{A: a, Y: y}}, a.Cols
	for _, rows := range []int{1, 0, 9, 20, 3, 150, 12, 6} {
		fresh := rng.IntN(1 + rows/3)
		groups, known = append(groups, randomTies(rng, rows, known, fresh)), known+fresh
	}
	return groups
}

func TestEveryStageEqualsBatch(t *testing.T) {
	for _, c := range newtonCases(0) {
		t.Run(c.name, func(t *testing.T) {
			for seed := range uint64(30) {
				estimator, groups := c.start(), growingNetwork(seed)
				for k, g := range groups {
					fit := succeeds(t)(estimator.Add(t.Context(), g))
					sameObjective(t, fit, succeeds(t)(c.batch(t.Context(), joinGroups(groups[:k+1]...))))
					clear(fit.X) // the caller's to spoil
				}
			}
		})
	}
}

func TestFailedAddChangesNothing(t *testing.T) {
	groups := growingNetwork(1)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range newtonCases(0) {
		estimator := c.start()
		for k, g := range groups {
			_, cols := g.A.Dims()
			loose := sparse.New(cols + 2)
			loose.AppendRow([]int32{int32(cols), int32(cols + 1)}, []float64{1, -1})
			refuses := func(ctx context.Context, g sequential.Group, want error) {
				if _, err := estimator.Add(ctx, g); !errors.Is(err, want) {
					t.Fatalf("%s, stage %d: error %v, want %v", c.name, k, err, want)
				}
			}
			if k%2 == 0 {
				refuses(t.Context(), joinGroups(g, sequential.Group{A: loose, Y: []float64{1}}), robust.ErrRank)
			} else {
				refuses(cancelled, g, context.Canceled)
				refuses(t.Context(), sequential.Group{A: mat.NewDense(1, 1, nil), Y: []float64{0}}, robust.ErrArgument)
				refuses(t.Context(), sequential.Group{}, robust.ErrArgument)
			}
			sameObjective(t, succeeds(t)(estimator.Add(t.Context(), g)), succeeds(t)(c.batch(t.Context(), joinGroups(groups[:k+1]...))))
		}
	}
}

func TestRemoveEqualsBatch(t *testing.T) {
	refused := 0
	for seed := range uint64(30) {
		estimator, groups := sequential.NewLeastSquares(), growingNetwork(seed)
		for _, g := range groups {
			succeeds(t)(estimator.Add(t.Context(), g))
		}
		rng := rand.New(rand.NewPCG(seed, 2))
		for try := 0; try < 20 && len(groups) > 0; try++ {
			k := rng.IntN(len(groups))
			others := slices.Concat(groups[:k], groups[k+1:])
			want, wantErr := batchLeastSquares(t.Context(), joinGroups(others...))
			got, err := estimator.Remove(t.Context(), k)
			if errors.Is(wantErr, robust.ErrRank) && errors.Is(err, robust.ErrRank) {
				refused++
				continue
			}
			if !floats.EqualApprox(succeeds(t)(got, err).X, succeeds(t)(want, wantErr).X, 1e-9) {
				t.Fatalf("seed %d: without group %d of %d, x differs", seed, k, len(groups))
			}
			groups = others
		}
		if _, err := estimator.Remove(t.Context(), len(groups)); !errors.Is(err, robust.ErrArgument) {
			t.Errorf("removing past the last group: %v", err)
		}
	}
	if refused == 0 {
		t.Error("no group was needed by the others")
	}
}

// Section 4 of Chang (2004): each step has 20 rows, 4 unknowns of its own, 10
// that all share, and two outliers. Every unknown is 1.
func changSteps(rng *rand.Rand, sigma float64) []sequential.Group {
	var groups []sequential.Group
	for step := range int32(100) {
		own := 10 + 4*step
		a, y := sparse.New(int(own)+4), make([]float64, 20)
		for i := range y {
			values := make([]float64, 14)
			for k := range values {
				values[k] = rng.NormFloat64()
			}
			a.AppendRow([]int32{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, own, own + 1, own + 2, own + 3}, values)
			y[i] = floats.Sum(values) + sigma*rng.NormFloat64()
		}
		for _, i := range rng.Perm(len(y))[:2] {
			y[i] += 20 * sigma * rng.NormFloat64()
		}
		groups = append(groups, sequential.Group{A: a, Y: y})
	}
	return groups
}

func TestChangSimulation(t *testing.T) {
	const sigma = 0.01
	groups := changSteps(rand.New(rand.NewPCG(2004, 1)), sigma)
	var ownError, sharedError [3]float64
	var steps [3]int
	for m, c := range newtonCases(1.5 * sigma) {
		estimator := c.start()
		for k, g := range groups {
			fit := succeeds(t)(estimator.Add(t.Context(), g))
			if k < 5 || k%10 == 9 {
				if want := succeeds(t)(c.batch(t.Context(), joinGroups(groups[:k+1]...))); !floats.EqualApprox(fit.X, want.X, 1e-8) {
					t.Fatalf("%s differs from the batch at step %d", c.name, k+1)
				}
			}
			floats.AddConst(-1, fit.X)
			sharedError[m] += floats.Norm(fit.X[:10], 2)
			ownError[m] += floats.Norm(fit.X[len(fit.X)-4:], 2)
			steps[m] += fit.Iterations
		}
	}
	for m := 1; m <= 2; m++ {
		if ownError[m] > ownError[0]/2 || sharedError[m] > sharedError[0]/2 {
			t.Errorf("errors are %.3g in a step's own unknowns and %.3g in the shared", ownError, sharedError)
		}
	}
	if steps[1] > 6*len(groups) || steps[2] <= steps[1] {
		t.Errorf("the full method took %d steps and the modified %d", steps[1], steps[2])
	}
}

// BenchmarkAdd20 adds 20 observations at a time to 10,000 points with 2 % blunders.
func BenchmarkAdd20(b *testing.B) {
	const rounds, rows = 10, 20
	for _, leveling := range []bool{true, false} {
		a, y := simulate.Grid{Leveling: leveling, Points: 10_000, Blunders: 0.02, Seed: 1}.Survey().System()
		part := func(from, to int) sequential.Group {
			return sequential.Group{A: a.Without(to, a.Rows, a.Cols).Without(0, from, a.Cols), Y: y[from:to]}
		}
		for _, c := range newtonCases(0) {
			b.Run(fmt.Sprintf("leveling=%v/%s/afresh", leveling, c.name), func(b *testing.B) {
				for b.Loop() {
					succeeds(b)(c.batch(b.Context(), joinGroups(sequential.Group{A: a, Y: y})))
				}
			})
			b.Run(fmt.Sprintf("leveling=%v/%s/add", leveling, c.name), func(b *testing.B) {
				var estimator adder
				for k := 0; b.Loop(); k++ {
					b.StopTimer()
					from := a.Rows - (rounds-k%rounds)*rows
					if k%rounds == 0 {
						estimator = c.start()
						succeeds(b)(estimator.Add(b.Context(), part(0, from)))
					}
					g := part(from, from+rows)
					b.StartTimer()
					succeeds(b)(estimator.Add(b.Context(), g))
				}
			})
		}
	}
}

// Mark A is leveled twice from a benchmark. The next day brings mark B.
func ExampleLeastSquares() {
	ctx, estimator := context.Background(), sequential.NewLeastSquares()
	fit, _ := estimator.Add(ctx, sequential.Group{A: mat.NewDense(2, 1, []float64{1, 1}), Y: []float64{1.002, 1.004}})
	fmt.Printf("%.3f\n", fit.X)
	fit, _ = estimator.Add(ctx, sequential.Group{A: mat.NewDense(2, 2, []float64{-1, 1, 0, 1}), Y: []float64{0.500, 1.508}})
	fmt.Printf("%.3f\n", fit.X)
	fit, _ = estimator.Remove(ctx, 1)
	fmt.Printf("%.3f\n", fit.X)
	// Output:
	// [1.003]
	// [1.004 1.506]
	// [1.003]
}
