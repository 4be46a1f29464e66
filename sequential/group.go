// Package sequential estimates x in y ≈ Ax from rows that arrive in groups.
// After each group an estimator gives the fit of all the rows so far: the same
// as package robust would, but for less work than starting again.
//
// A group may bring new unknowns. An Add that fails leaves the estimator with
// the groups that it had. An estimator is not safe for concurrent use. Errors
// wrap those of package robust.
package sequential

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/internal/regress"
	"github.com/netadjust/netadjust/internal/sparse"
	"github.com/netadjust/netadjust/robust"
)

// A Group is a block of rows, each already divided by its standard deviation.
// A has a column for every unknown so far, and any further columns on the right
// are new unknowns. Estimators copy what they keep.
type Group struct {
	A mat.Matrix
	Y []float64
}

// stacked checks a group and returns the system with the group's rows at the
// bottom. The zero System has no rows. The old system stays valid, but shares
// its storage with the new one: keep only the latest that was made from it.
func stacked(old regress.System, g Group) (regress.System, error) {
	if old.A == nil {
		old.A = sparse.New(0)
	}
	rows, err := regress.Design(g.A, g.Y)
	if err != nil {
		return old, err
	}
	if rows.Cols < old.A.Cols {
		return old, fmt.Errorf("%w: the group has %d columns, but there are already %d unknowns", robust.ErrArgument, rows.Cols, old.A.Cols)
	}
	return regress.System{A: old.A.Stack(rows), Y: append(old.Y, g.Y...)}, nil
}

// fitOf exports what a shared solver returned. The estimator keeps e.X.
func fitOf(e *regress.Estimate, err error) (*robust.Fit, error) {
	if e == nil {
		return nil, err
	}
	return &robust.Fit{
		X: slices.Clone(e.X), Residuals: e.Residuals, Weights: e.Weights,
		Objective: e.Objective, Iterations: e.Iterations, Stop: robust.Stop(e.Stop),
	}, err
}
