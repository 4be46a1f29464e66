package campaign

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/netadjust/netadjust/internal/sparse"
)

// A running sum is least squares on more and more of one system's rows. The
// order of elimination is that of the whole system, so that a row costs the same
// whenever it comes. The rows so far need not determine every unknown.
type runningSum struct {
	misfit
	a                  *sparse.Matrix
	y                  []float64
	weights, residuals []float64 // 1 for a row that is in; its residual
	rows               []int     // that are in
	gradient           []float64 // Aᵀy of those
	x                  []float64
	factor             *sparse.Factor
	breakEven          int // updates that cost as much as factorizing; 0 before the first rows
}

func newRunningSum(a *sparse.Matrix, y []float64) *runningSum {
	return &runningSum{
		a: a, y: y, weights: make([]float64, a.Rows), residuals: make([]float64, a.Rows),
		gradient: make([]float64, a.Cols), x: make([]float64, a.Cols), factor: a.NewFactor(),
	}
}

// add takes in rows, after which so many unknowns are determined.
func (s *runningSum) add(ctx context.Context, rows []int, unknowns int) (err error) {
	for _, row := range rows {
		if s.weigh(row, 1); len(rows) <= s.breakEven && err == nil {
			err = s.factor.Update(row, 1)
		}
	}
	if len(rows) > s.breakEven || s.breakEven == 0 {
		err, s.breakEven = s.factor.Factorize(ctx, s.weights, nil), s.factor.BreakEven()
	}
	s.rows = append(s.rows, rows...)
	s.dof = len(s.rows) - unknowns
	s.solve()
	return cmp.Or(err, ctx.Err())
}

// weigh counts a row in, with a change of 1, or out, with −1.
func (s *runningSum) weigh(row int, change float64) {
	s.weights[row] += change
	columns, values := s.a.Row(row)
	for k, c := range columns {
		s.gradient[c] += change * values[k] * s.y[row]
	}
}

func (s *runningSum) solve() {
	copy(s.x, s.gradient)
	s.factor.Solve(s.x)
	s.squares = 0
	for _, row := range s.rows {
		s.residuals[row] = s.y[row] - s.a.Dot(row, s.x)
		s.squares += s.residuals[row] * s.residuals[row]
	}
}

// reject takes out those of some rows that are in and whose w reaches a limit,
// and returns them. The worst go first, since they make sound rows fail too.
func (s *runningSum) reject(rows []int, limit float64) (gone []int) {
	const together = 0.8 // of the largest w: these go without a solution in between
	for w := make([]float64, len(rows)); len(rows) > 0; clear(w) {
		for k, row := range rows {
			if size := math.Abs(s.residuals[row]); s.weights[row] != 0 && size >= 1e-3*limit {
				w[k] = size / math.Sqrt(max(1-s.factor.Leverage(row), 1e-6))
			}
		}
		before, least := len(gone), max(limit, together*slices.Max(w))
		for k, row := range rows {
			if s.weights[row] != 0 && w[k] >= least && s.factor.Update(row, -1) == nil {
				s.weigh(row, -1)
				s.dof, gone = s.dof-1, append(gone, row)
			}
		}
		if len(gone) == before {
			break
		}
		s.rows = slices.DeleteFunc(s.rows, func(row int) bool { return s.weights[row] == 0 })
		s.solve()
	}
	return gone
}
