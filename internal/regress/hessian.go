package regress

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/netadjust/netadjust/internal/sparse"
)

// A Hessian is the factorized matrix of Newton's method for Huber's criterion.
// It holds the active rows, whose residuals are within the tuning constant,
// and, after Chang (2004), the inactive rows of smallest residual that it takes
// to make the rank full. The zero value is ready for any system.
type Hessian struct {
	factor  *sparse.Factor
	weights []float64 // with which each row is in the factor
	frozen  int       // leading rows, which stay in or out as they are
	updates int       // since the last factorization
	props   int       // inactive rows that are in for the sake of the rank
	version int       // changes with the factor
	faded   bool      // the weights are not all 0 or 1
}

// Extend prepares for a matrix with more rows at the bottom, and perhaps more
// columns. It can freeze the old rows.
func (h *Hessian) Extend(a *sparse.Matrix, freeze bool) {
	if h.factor == nil {
		return
	}
	old := len(h.weights)
	h.factor.Extend(a, old)
	h.weights = append(h.weights, make([]float64, a.Rows-old)...)
	if h.frozen = 0; freeze && !h.faded {
		h.frozen, h.props = old, 0
	}
}

// leastSquares starts the Hessian with every row, and returns their solution.
func (h *Hessian) leastSquares(ctx context.Context, s System) ([]float64, error) {
	factor, err := s.Factor(ctx)
	if err != nil {
		return nil, err
	}
	*h = Hessian{factor: factor, weights: slices.Repeat([]float64{1}, s.A.Rows)}
	e, err := LeastSquares(ctx, s, factor, nil)
	if e == nil {
		return nil, err
	}
	return e.X, nil
}

// MaxUpdates is how many updates a factor takes before it is made afresh, to be
// rid of their rounding errors and of the fill that new rows brought.
const MaxUpdates = 5000

// follow brings the active rows in step with the residuals, by updates and
// downdates if those are few. The rank may be left short.
func (h *Hessian) follow(ctx context.Context, s System, r []float64, tuning float64) error {
	if h.factor == nil {
		*h = Hessian{factor: s.A.NewFactor(), weights: make([]float64, s.A.Rows), faded: true}
	}
	var entering, leaving []int
	for i := h.frozen; i < len(r); i++ {
		if active := math.Abs(r[i]) <= tuning; active && h.weights[i] == 0 {
			entering = append(entering, i)
		} else if !active && h.weights[i] > 0 {
			leaving = append(leaving, i)
		}
	}
	if h.faded || h.updates > MaxUpdates || len(entering)+2*(len(leaving)-h.props) > h.factor.BreakEven() {
		h.faded, h.props = false, 0
		return h.factorize(ctx, s, func(i int) float64 {
			if math.Abs(r[i]) <= tuning {
				return 1
			}
			return 0
		})
	}
	for _, i := range entering {
		h.reweigh(i, 1)
	}
	h.props = 0
	for _, i := range slices.Backward(bySize(leaving, r)) {
		if !h.reweigh(i, 0) {
			h.props++
		}
	}
	return ctx.Err()
}

// reweigh changes a row's weight, unless that would lower the rank.
func (h *Hessian) reweigh(row int, weight float64) bool {
	if h.factor.Update(row, weight-h.weights[row]) != nil {
		return false
	}
	h.weights[row] = weight
	h.updates++
	h.version++
	return true
}

func bySize(rows []int, r []float64) []int {
	slices.SortStableFunc(rows, func(i, j int) int { return cmp.Compare(math.Abs(r[i]), math.Abs(r[j])) })
	return rows
}

func (h *Hessian) factorize(ctx context.Context, s System, weight func(row int) float64) error {
	for i := h.frozen; i < len(h.weights); i++ {
		h.weights[i] = weight(i)
	}
	h.updates = 0
	h.version++
	return s.factorize(ctx, h.factor, h.weights)
}

// restoreRank is Chang's remedy. Of the inactive rows, smallest residual first,
// it adds back those that raise the rank: in a network most would not.
func (h *Hessian) restoreRank(ctx context.Context, a *sparse.Matrix, r []float64, dependent []int) error {
	for len(dependent) > 0 {
		defect := len(dependent)
		for _, i := range bySize(h.candidates(a), r) {
			if err := ctx.Err(); err != nil {
				return err
			}
			if defect > 0 && h.factor.RaisesRank(i) && h.reweigh(i, 1) {
				h.props++
				defect--
			}
		}
		if defect == len(dependent) {
			return rankError(dependent)
		}
		dependent = h.factor.Dependent()
	}
	return nil
}

// candidates returns the inactive rows that resist a random motion of all that
// the factor leaves free.
func (h *Hessian) candidates(a *sparse.Matrix) []int {
	motion := h.factor.FreeMotion()
	var rows []int
	strain, largest := make([]float64, a.Rows), 0.0
	for i, weight := range h.weights {
		if weight == 1 {
			continue
		}
		index, value := a.Row(i)
		sum, size := 0.0, 0.0
		for k, j := range index {
			sum, size = sum+value[k]*motion[j], size+math.Abs(value[k])*math.Abs(motion[j])
		}
		if strain[i] = math.Abs(sum); strain[i] > 1e-9*size {
			rows, largest = append(rows, i), max(largest, strain[i])
		}
	}
	// Far from the free parts, the motion is nothing but rounding errors.
	return slices.DeleteFunc(rows, func(i int) bool { return strain[i] < 1e-10*largest })
}
