package l1

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// The crossover would hide an interior method that did not work.
func TestInteriorMethodsReachTheOptimumByThemselves(t *testing.T) {
	for name, method := range map[string]func(*job) (*innerPoint, error){
		"affine scaling": (*job).affineScaling, "predictor-corrector": (*job).predictorCorrector,
	} {
		for seed := range uint64(6) {
			p := grid(seed%2 == 0, 200, seed)
			want, err := Simplex(t.Context(), p)
			checkOptimal(t, "simplex", p, want, err)
			j := newJob(t.Context(), p)
			inner, err := method(j)
			if err != nil {
				t.Fatal(err)
			}
			got, steps := floats.Norm(j.residuals(inner.x), 1), j.iterations
			if math.Abs(got-want.Objective) > 2*closedGap*got || steps > 50 {
				t.Errorf("%s, seed %d: %v after %d steps, want %v", name, seed, got, steps, want.Objective)
			}
			if _, err := j.crossOver(inner, nil); err != nil || j.iterations > steps+10 {
				t.Errorf("%s, seed %d: the crossover took %d pivots: %v", name, seed, j.iterations-steps, err)
			}
		}
	}
}

// Most bases among the exact rows of such a network are all but singular.
func TestCrossoverOnALargeDegenerateNetwork(t *testing.T) {
	p := exact(rand.New(rand.NewPCG(1, 5)), grid(false, 3600, 1), 0.02)
	p.Limit = 150
	s, err := Fastest(t.Context(), p)
	checkOptimal(t, "fastest", p, s, err)
	vertex := newSimplex(newJob(t.Context(), p), start{x: s.X})
	if err := vertex.install(s.Basis); err != nil || vertex.amplification() > 1e5 {
		t.Errorf("the basis amplifies errors %g times: %v", vertex.amplification(), err)
	}
}

func TestResumedPathIsShorter(t *testing.T) {
	p := grid(false, 400, 1)
	cold, err := Fastest(t.Context(), p)
	checkOptimal(t, "cold", p, cold, err)
	rng := rand.New(rand.NewPCG(1, 6))
	p = recentred(rng, p, cold, 1e-4)
	for i := range p.Y {
		p.Y[i] += 1e-4 * rng.NormFloat64()
	}
	j := newJob(t.Context(), p)
	warm, err := j.crossOver(j.resumedPath())
	checkOptimal(t, "warm", p, warm, err)
	if warm.Iterations > cold.Iterations/2 {
		t.Errorf("%d iterations, against %d afresh", warm.Iterations, cold.Iterations)
	}
}

func TestNetworkSimplexFromAnInteriorPoint(t *testing.T) {
	p := grid(true, largeGraph+500, 1)
	p.Limit = 100
	s, err := Fastest(t.Context(), p)
	checkOptimal(t, "fastest", p, s, err)
}
