package l1

import (
	"math"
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
