package robust

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/internal/sparse"
)

// ErrInconsistent says that no x meets all the conditions.
var ErrInconsistent = errors.New("robust: the conditions contradict each other")

// HuberConditions minimizes Σρ(x) subject to Ax = b, along Huber's path. This
// is a surveyor's adjustment by conditions: x holds the corrections in sigmas,
// the rows are loops, and b their misclosures.
//
// In the result both X and Residuals are x, and every Row is an index of x.
// A condition that follows from earlier ones is listed in Dropped; if it
// contradicts them, the error wraps [ErrInconsistent].
func HuberConditions(ctx context.Context, a mat.Matrix, b []float64, options PathOptions) (*PathFit, error) {
	m, err := design(a, b)
	if err != nil {
		return nil, err
	}
	reduced, dropped, err := reduceConditions(ctx, m, b)
	if err != nil {
		return nil, err
	}
	parametric, y := parametricForm(reduced, m.Cols)
	fit, err := HuberPath(ctx, parametric, y, options)
	if fit != nil {
		fit.X, fit.Dropped = slices.Clone(fit.Residuals), dropped
	}
	return fit, err
}

// A condition says that x[pivot] + Σ value[k]·x[index[k]] = rest. No pivot of
// any condition is among its indices, which are in order.
type condition struct {
	pivot int
	index []int32
	value []float64
	rest  float64
}

// addTo adds a multiple of the condition to a dense one, whose right side comes last.
func (c *condition) addTo(dense []float64, times float64) {
	dense[c.pivot] += times
	for k, j := range c.index {
		dense[j] += times * c.value[k]
	}
	dense[len(dense)-1] += times * c.rest
}

// takeCondition turns a dense condition into a sparse one, and clears it.
func takeCondition(dense []float64, pivot int) condition {
	last := len(dense) - 1
	c := condition{pivot: pivot, rest: dense[last] / dense[pivot]}
	for j, v := range dense[:last] {
		if v /= dense[pivot]; j != pivot && math.Abs(v) > 1e-14 {
			c.index, c.value = append(c.index, int32(j)), append(c.value, v)
		}
	}
	clear(dense)
	return c
}

// reduceConditions is Gauss-Jordan elimination, with each row's largest entry as its pivot.
func reduceConditions(ctx context.Context, m *sparse.Matrix, b []float64) (reduced []condition, dropped []int, err error) {
	const negligible = 1e-10
	dense, largest := make([]float64, m.Cols+1), floats.Norm(b, math.Inf(1))
	for i := range m.Rows {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		m.DoRowNonZero(i, func(_, j int, v float64) { dense[j] = v })
		dense[m.Cols] = b[i]
		size := floats.Norm(dense[:m.Cols], math.Inf(1))
		for k := range reduced {
			if v := dense[reduced[k].pivot]; v != 0 {
				reduced[k].addTo(dense, -v)
			}
		}
		if floats.Norm(dense[:m.Cols], math.Inf(1)) <= negligible*size {
			if math.Abs(dense[m.Cols]) > 100*negligible*largest {
				return nil, nil, fmt.Errorf("%w: row %d follows from earlier rows, but its right side is off by %g", ErrInconsistent, i, dense[m.Cols])
			}
			dropped = append(dropped, i)
			clear(dense)
			continue
		}
		fresh := takeCondition(dense, floats.MaxIdx(magnitudes(dense[:m.Cols])))
		for k := range reduced {
			if at, found := slices.BinarySearch(reduced[k].index, int32(fresh.pivot)); found {
				reduced[k].addTo(dense, 1)
				fresh.addTo(dense, -reduced[k].value[at])
				reduced[k] = takeCondition(dense, reduced[k].pivot)
			}
		}
		reduced = append(reduced, fresh)
	}
	return reduced, dropped, nil
}

// parametricForm returns the system whose residuals are the x that meet the
// conditions. Its unknowns are the entries of x that are no pivot.
func parametricForm(reduced []condition, count int) (*sparse.Matrix, []float64) {
	owner := make([]*condition, count)
	for k := range reduced {
		owner[reduced[k].pivot] = &reduced[k]
	}
	column := make([]int32, count)
	for k, j := range indicesWhere(count, func(j int) bool { return owner[j] == nil }) {
		column[j] = int32(k)
	}
	a, y := sparse.New(count-len(reduced)), make([]float64, count)
	for j, c := range owner {
		if c == nil {
			a.AppendRow(column[j:j+1], []float64{-1})
			continue
		}
		index := make([]int32, len(c.index))
		for k, free := range c.index {
			index[k] = column[free]
		}
		a.AppendRow(index, c.value)
		y[j] = c.rest
	}
	return a, y
}
