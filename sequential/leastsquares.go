package sequential

import (
	"context"
	"fmt"
	"slices"

	"github.com/netadjust/netadjust/internal/regress"
	"github.com/netadjust/netadjust/internal/sparse"
	"github.com/netadjust/netadjust/robust"
)

// LeastSquares minimizes Σr² over the groups that it holds. It updates a
// Cholesky factor row by row, unless a group is so large that factorizing afresh
// is quicker. Each solution is refined against all the rows, so rounding errors
// do not build up.
type LeastSquares struct {
	system regress.System
	groups []extent
	x      []float64

	factor  *sparse.Factor // nil after a failure
	updates int            // since it was factorized
}

// An extent is the size of a group.
type extent struct{ rows, cols int }

// NewLeastSquares returns an estimator with no rows and no unknowns.
func NewLeastSquares() *LeastSquares { return &LeastSquares{} }

// Add takes in a group, and returns the fit of all the rows in the order in
// which they came. The group must determine the unknowns that it brings.
func (e *LeastSquares) Add(ctx context.Context, g Group) (*robust.Fit, error) {
	s, err := stacked(e.system, g)
	if err != nil {
		return nil, err
	}
	first := len(e.system.Y)
	if e.worthUpdating(len(g.Y)) {
		e.factor.Extend(s.A, first)
		e.update(ctx, first, s.A.Rows, 1)
	} else {
		e.factor = nil
	}
	return e.solve(ctx, s, append(e.groups, extent{len(g.Y), s.A.Cols}))
}

// Remove takes back one of the groups now held, counted from 0, by downdating
// the factor, and returns the fit of the others. Columns on the right that none
// of those has are dropped; that takes a new factorization. If the others do not
// determine the unknowns that stay, the error is [robust.ErrRank] and the group
// is kept.
func (e *LeastSquares) Remove(ctx context.Context, group int) (*robust.Fit, error) {
	if group < 0 || group >= len(e.groups) {
		return nil, fmt.Errorf("%w: there is no group %d among %d", robust.ErrArgument, group, len(e.groups))
	}
	from, cols := 0, 0
	for _, g := range e.groups[:group] {
		from += g.rows
	}
	to := from + e.groups[group].rows
	others := slices.Concat(e.groups[:group], e.groups[group+1:])
	for _, g := range others {
		cols = max(cols, g.cols)
	}
	s := regress.System{A: e.system.A.Without(from, to, cols), Y: slices.Concat(e.system.Y[:from], e.system.Y[to:])}
	if cols == e.system.A.Cols && e.worthUpdating(2*(to-from)) {
		e.update(ctx, from, to, -1)
	} else {
		e.factor = nil
	}
	if e.factor != nil {
		e.factor.Extend(s.A, s.A.Rows)
	}
	return e.solve(ctx, s, others)
}

func (e *LeastSquares) worthUpdating(rows int) bool {
	return e.factor != nil && e.updates < regress.MaxUpdates && rows <= e.factor.BreakEven()
}

// update adds or takes out a run of rows, and gives up the factor if it cannot.
func (e *LeastSquares) update(ctx context.Context, from, to int, weight float64) {
	for i := from; i < to; i++ {
		if ctx.Err() != nil || e.factor.Update(i, weight) != nil {
			e.factor = nil
			return
		}
		e.updates++
	}
}

// solve fits a system, and on success makes it the estimator's. Only a fresh
// factor is trusted with the verdict that there is no solution.
func (e *LeastSquares) solve(ctx context.Context, s regress.System, groups []extent) (*robust.Fit, error) {
	fresh := e.factor == nil
	if fresh {
		factor, err := s.Factor(ctx)
		if err != nil {
			return nil, err
		}
		e.factor, e.updates = factor, 0
	}
	estimate, err := regress.LeastSquares(ctx, s, e.factor, e.x)
	if err == nil {
		e.system, e.groups, e.x = s, groups, estimate.X
	} else if e.factor = nil; !fresh && ctx.Err() == nil {
		return e.solve(ctx, s, groups)
	}
	return fitOf(estimate, err)
}
