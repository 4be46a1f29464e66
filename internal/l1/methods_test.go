package l1

import (
	"context"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"
)

var (
	systems = flag.Int("systems", 6, "random systems of each family and trait")
	largest = flag.Int("largest", 100, "the most unknowns in a random system")
)

var methods = []struct {
	name  string
	solve func(context.Context, Problem) (*Solution, error)
}{{"simplex", Simplex}, {"dikin", Dikin}, {"fastest", Fastest}}

// forSystems runs a test on systems of every family and trait.
func forSystems(t *testing.T, largest int, test func(*testing.T, *rand.Rand, Problem)) {
	for familyName, family := range families {
		for traitName, trait := range traits {
			for seed := range uint64(*systems) {
				t.Run(fmt.Sprint(familyName, "/", traitName, "/", seed), func(t *testing.T) {
					rng := rand.New(rand.NewPCG(seed, uint64(len(familyName)*100+len(traitName))))
					test(t, rng, trait(rng, family(rng, 1+rng.IntN(largest))))
				})
			}
		}
	}
}

// accuracy is how closely an objective can be known.
func accuracy(p Problem, s *Solution) float64 { return 1e-8*s.Objective + 1e-13*floats.Norm(p.Y, 1) }

// checkOptimal verifies a solution by the duality theorem.
func checkOptimal(t testing.TB, name string, p Problem, s *Solution, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	var objective, bound float64
	balance, size := make([]float64, p.A.Cols), make([]float64, p.A.Cols)
	for i, d := range s.Dual {
		if math.Abs(d) > 1 {
			t.Fatalf("%s: dual %d is %v", name, i, d)
		}
		r := p.Y[i] - p.A.Dot(i, s.X)
		objective, bound = objective+math.Abs(r), bound+d*r
		p.A.DoRowNonZero(i, func(_, j int, v float64) { balance[j], size[j] = balance[j]+d*v, size[j]+math.Abs(v) })
	}
	for j := range balance {
		if math.Abs(balance[j]) > 1e-9*size[j] {
			t.Fatalf("%s: column %d is out of balance by %g of %g", name, j, balance[j], size[j])
		}
	}
	if tol := accuracy(p, s); objective-bound > tol || math.Abs(s.Objective-objective) > tol || s.Gap < 0 || s.Gap > tol {
		t.Fatalf("%s: objective %v, reported as %v with gap %g; bound %v", name, objective, s.Objective, s.Gap, bound)
	}
	if len(s.Basis) != p.A.Cols {
		t.Fatalf("%s: %d basic rows for %d unknowns", name, len(s.Basis), p.A.Cols)
	}
}

func TestMethodsAgreeAndProveTheirOptimum(t *testing.T) {
	forSystems(t, *largest, func(t *testing.T, _ *rand.Rand, p Problem) {
		var first *Solution
		for _, method := range methods {
			s, err := method.solve(t.Context(), p)
			checkOptimal(t, method.name, p, s, err)
			if first == nil {
				first = s
			}
			if math.Abs(s.Objective-first.Objective) > accuracy(p, s) || s.Unique != first.Unique {
				t.Errorf("%s: objective %v, unique %v; simplex: %v, %v", method.name, s.Objective, s.Unique, first.Objective, first.Unique)
			}
		}
	})
}

// recentred returns the system about a solution's X, its values changed by up to
// the given share as by linearizing again.
func recentred(rng *rand.Rand, p Problem, s *Solution, share float64) Problem {
	for i := range p.A.Rows {
		_, value := p.A.Row(i)
		floats.Scale(1+share*rng.Float64(), value)
	}
	return Problem{A: p.A, Y: slices.Clone(s.Residuals), Warm: s}
}

func TestWarmStartReachesTheOptimum(t *testing.T) {
	forSystems(t, *largest, func(t *testing.T, rng *rand.Rand, p Problem) {
		s, err := methods[rng.IntN(3)].solve(t.Context(), p)
		checkOptimal(t, "cold", p, s, err)
		p = recentred(rng, p, s, []float64{0, 1e-4, 1}[rng.IntN(3)])
		for _, method := range methods {
			warm, err := method.solve(t.Context(), p)
			checkOptimal(t, method.name, p, warm, err)
		}
		j := newJob(t.Context(), p) // as if the system were too large for pivots
		warm, err := j.crossOver(j.resumedPath())
		checkOptimal(t, "resumed path", p, warm, err)
	})
}

func TestAgainstDenseLinearProgram(t *testing.T) {
	for seed := range uint64(40) {
		p := families["regression"](rand.New(rand.NewPCG(seed, 2)), 1+int(seed%5))
		m, n := p.A.Dims()
		a, cost := mat.NewDense(m, 2*n+2*m, nil), make([]float64, 2*n+2*m)
		var slacks []int
		for i := range m {
			p.A.DoRowNonZero(i, func(i, j int, v float64) { a.Set(i, j, v); a.Set(i, n+j, -v) })
			u, v := 2*n+i, 2*n+m+i
			a.Set(i, u, 1)
			a.Set(i, v, -1)
			cost[u], cost[v] = 1, 1
			if slacks = append(slacks, u); p.Y[i] < 0 {
				slacks[i] = v
			}
		}
		want, _, err := lp.Simplex(cost, a, p.Y, 1e-10, slacks)
		if err != nil {
			t.Fatal(err)
		}
		for _, method := range methods {
			if s, err := method.solve(t.Context(), p); err != nil || math.Abs(s.Objective-want) > 1e-9 {
				t.Errorf("seed %d, %s: %+v, %v; want %v", seed, method.name, s, err, want)
			}
		}
	}
}
