package adjustment_test

import (
	"path/filepath"
	"testing"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/network/input"
)

// Each shape is large enough to take the paths that spare a large network.
func TestEveryShapeKeepsItsSoundRowsAndLosesItsBlunders(t *testing.T) {
	for _, shape := range simulate.Shapes {
		t.Run(shape.Name, func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			if err := shape.Write(folder, 800, 0.005); err != nil {
				t.Fatal(err)
			}
			n, err := input.Read(t.Context(), []string{filepath.Join(folder, "points.csv"), filepath.Join(folder, "observations.csv")}, input.Options{})
			if err != nil {
				t.Fatal(err)
			}
			r := adjust(t, n, options{Reject: true})
			sum, want := r.Summary, 1.0
			if shape.Name == "optimistic" {
				want = 2
			}
			if sum.DOF > 100 {
				near(t, "sigma0", sum.Sigma0.Value, want, 0.1*want)
			}
			if sum.Suspect > 0 || float64(sum.Rejected) > 0.012*float64(len(n.Observations)) {
				t.Errorf("of %d observations, %d are rejected and %d still fail", len(n.Observations), sum.Rejected, sum.Suspect)
			}
			if warns(r, "contradict") {
				t.Errorf("warnings: %q", r.Warnings)
			}
		})
	}
}

func TestALargePlaneNetworkNeedsOnlyOneFitByL1(t *testing.T) {
	n := simulate.Grid{Points: 1400, Blunders: 0.02, Seed: 5}.Survey().Network
	plain, l1, dikin := adjust(t, n, options{}), adjust(t, n, options{Method: adjustment.L1}), adjust(t, n, options{Method: adjustment.Dikin})
	near(t, "the objective", l1.Summary.Objective, dikin.Summary.Objective, 1e-7*dikin.Summary.Objective)
	if l1.Iterations != plain.Iterations+1 || dikin.Iterations <= l1.Iterations {
		t.Errorf("least squares takes %d iterations, l1 %d and dikin %d", plain.Iterations, l1.Iterations, dikin.Iterations)
	}
}
