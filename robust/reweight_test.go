package robust_test

import (
	"context"
	"errors"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/robust"
)

type residualFinder func(context.Context, mat.Matrix, []float64) ([]float64, error)

func finder[O, F any](method func(context.Context, mat.Matrix, []float64, O) (*F, error), options O, fit func(*F) robust.Fit) residualFinder {
	return func(ctx context.Context, a mat.Matrix, y []float64) ([]float64, error) {
		result, err := method(ctx, a, y, options)
		if err != nil {
			return nil, err
		}
		return fit(result).Residuals, nil
	}
}

// reweightingMethods holds each estimator that moves by weighted solves.
var reweightingMethods = map[string]residualFinder{
	"irls": finder(robust.IRLS, robust.IRLSOptions{Network: true}, func(f *robust.IRLSFit) robust.Fit { return f.Fit }),
	"igg3": finder(robust.IRLS, robust.IRLSOptions{Loss: lossNamed("igg3"), Influence: robust.SchweppeType, Scale: robust.ChiScale, Network: true},
		func(f *robust.IRLSFit) robust.Fit { return f.Fit }),
	"reject": finder(robust.Reject, robust.RejectOptions{}, func(f *robust.Rejection) robust.Fit { return f.Fit }),
	"path": finder(robust.HuberPath, robust.PathOptions{Tuning: 1.345, Scale: robust.MADScale, Network: true},
		func(f *robust.PathFit) robust.Fit { return f.Fit }),
	"tau": finder(robust.Tau, robust.TauOptions{Network: true}, func(f *robust.TauFit) robust.Fit { return f.Fit }),
}

func TestReweightingOnDegenerateNetworks(t *testing.T) {
	grid, noise := simulate.Grid{Points: 25}.Survey().System()
	exact := make([]float64, grid.Rows)
	grid.MulVec(exact, noise[:grid.Cols])
	stiff := levelRuns(4, [2]int{0, 1}, [2]int{1, 2}, [2]int{2, 3}, [2]int{3, 0})
	floats.Scale(1e5, stiff.Value[1:3])
	stopped, stop := context.WithCancel(t.Context())
	stop()
	for name, run := range reweightingMethods {
		t.Run(name, func(t *testing.T) {
			wantAllClose(t, "no rows", sure(run(t.Context(), levelRuns(1), nil)), nil, 0)
			wantAllClose(t, "no unknowns", sure(run(t.Context(), levelRuns(1, [2]int{}, [2]int{}), []float64{1, -9})), []float64{1, -9}, 0)
			wantAllClose(t, "no redundancy", sure(run(t.Context(), levelRuns(3, [2]int{0, 1}, [2]int{1, 2}), []float64{30, 7})), []float64{0, 0}, 1e-9)
			wantAllClose(t, "zeros", sure(run(t.Context(), grid, make([]float64, grid.Rows))), make([]float64, grid.Rows), 0)
			wantAllClose(t, "no errors", sure(run(t.Context(), grid, exact)), make([]float64, grid.Rows), 1e-7)
			r := sure(run(t.Context(), stiff, []float64{1, 3e5, -2, -1}))
			wantClose(t, "the heavy run's residual", r[1], 0, 1e-3)
			wantClose(t, "the misclosure", r[0]+r[2]+r[3], 1, 1e-6)
			if _, err := run(t.Context(), levelRuns(4, [2]int{0, 1}, [2]int{2, 3}, [2]int{2, 3}), []float64{1, 2, 30}); !errors.Is(err, robust.ErrRank) {
				t.Errorf("an island: error = %v", err)
			}
			if _, err := run(stopped, grid, noise); !errors.Is(err, context.Canceled) {
				t.Errorf("cancelled: error = %v", err)
			}
		})
	}
}
