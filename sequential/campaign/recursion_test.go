package campaign

import (
	"context"
	"math"
	"strconv"
	"testing"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/linearize"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/sequential"
)

// The adjustment would reach the optimum from any start, so only this test can
// tell whether the recursion really carries its estimate from stage to stage.
func TestTheRecursionAloneReachesEachStagesOptimum(t *testing.T) {
	n := simulate.Grid{Leveling: true, Points: 100, Groups: 4, Blunders: 0.05, Seed: 3}.Survey().Network
	for p := range n.Points {
		if n.Points[p].Fixed != 0 {
			n.Points[p].Fixed, n.Points[p].Sigma[observations.Height] = 0, 0.001
		}
	}
	r := newRecursion(adjustment.Options{})
	r.inputs = len(n.Observations)
	var first *sequential.Huber
	for stage := 1; stage <= 4; stage++ {
		for i := range n.Observations {
			group, _ := strconv.Atoi(n.Observations[i].Group)
			n.Observations[i].Unused = group > stage
		}
		predicted := 0.0
		result, err := adjustment.Adjust(t.Context(), n, adjustment.Options{
			Method: adjustment.Huber,
			Predict: func(ctx context.Context, model *linearize.Model) []float64 {
				x := r.predict(ctx, model)
				a, y := model.System()
				for row, residual := range y {
					for c := range x {
						residual -= a.At(row, c) * x[c]
					}
					inner := math.Min(math.Abs(residual), 1.345)
					predicted += inner * (math.Abs(residual) - inner/2)
				}
				return x
			},
		})
		if err != nil {
			t.Fatal(err)
		}
		if stage == 1 {
			first = r.estimator
		}
		if r.estimator != first || math.Abs(predicted-result.Summary.Objective) > 1e-7*predicted {
			t.Errorf("stage %d: predicted %v for %v; restarted: %v", stage, predicted, result.Summary.Objective, r.estimator != first)
		}
	}
}
