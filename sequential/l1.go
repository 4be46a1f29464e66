package sequential

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/internal/regress"
	"github.com/netadjust/netadjust/robust"
)

// An L1 estimator minimizes Σ|y − Ax| over all the rows so far. Make one with
// [NewSimplex] or [NewDikin]; the zero value is the former.
type L1 struct {
	solve  func(context.Context, mat.Matrix, []float64, robust.L1Options) (*robust.L1Fit, error)
	system regress.System
	x      []float64
	last   *robust.L1Fit // of the step that led to x
}

// NewSimplex returns an L1 estimator that restarts the simplex method from its
// last basis, which for leveling is a spanning tree. The first group, and one
// that would take longer that way, is solved afresh as by [robust.L1]; in a
// plane network of thousands of points, most redundant groups would.
func NewSimplex() *L1 { return &L1{} }

// NewDikin returns the recursive L1 estimator of Khodabandeh and Amiri-Simkooei
// (2011), which resumes affine scaling from the last optimum. Having to step
// back from the boundary first, it saves little over [robust.Dikin].
func NewDikin() *L1 { return &L1{solve: robust.Dikin} }

// Add returns the fit of all the rows so far, with the weights of a
// [robust.L1Fit]. Where several fits are equally good it may be another than
// package robust finds. Iterations counts this group's alone.
func (e *L1) Add(ctx context.Context, g Group) (*robust.Fit, error) {
	system, err := stacked(e.system, g)
	if err != nil {
		return nil, err
	}
	x, residuals := make([]float64, system.A.Cols), make([]float64, system.A.Rows)
	copy(x, e.x)
	system.A.Residuals(residuals, system.Y, x)
	solve := e.solve
	if solve == nil {
		solve = robust.L1
	}
	step, err := solve(ctx, system.A, residuals, robust.L1Options{Warm: e.last})
	if step == nil {
		return nil, err
	}
	floats.Add(x, step.X)
	if err == nil {
		e.system, e.x, e.last = system, slices.Clone(x), step
	}
	fit := step.Fit
	fit.X = x
	return &fit, err
}
