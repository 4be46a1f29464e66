package regress

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/internal/sparse"
)

// Factor returns a factor of the system's normal matrix.
func (s System) Factor(ctx context.Context) (*sparse.Factor, error) {
	f := s.A.NewFactor()
	return f, s.factorize(ctx, f, nil)
}

func (s System) factorize(ctx context.Context, f *sparse.Factor, weights []float64) error {
	err := f.Factorize(ctx, weights, s.Penalty.Diagonal)
	if errors.Is(err, sparse.ErrNotFinite) {
		return fmt.Errorf("%w: %w", ErrArgument, err)
	}
	return err
}

// LeastSquares minimizes Σr² plus the penalty, given a factor of the normal
// matrix, from a start that may be short or nil. It solves again for what each
// solution leaves, which wins back the accuracy that normal equations lose.
func LeastSquares(ctx context.Context, s System, f *sparse.Factor, start []float64) (*Estimate, error) {
	if dependent := f.Dependent(); len(dependent) > 0 {
		return nil, rankError(dependent)
	}
	d := newDescent(s, start)
	d.Weights = slices.Repeat([]float64{1}, s.A.Rows)
	for previous := 0.0; ctx.Err() == nil; {
		decrement, err := d.aim(f, d.Residuals)
		if err != nil {
			return nil, err
		}
		if d.Iterations > 0 {
			d.Objective = floats.Dot(d.Residuals, d.Residuals)
			idle := decrement > previous/2
			if d.negligible(decrement, tight, d.Residuals) || idle && d.negligible(decrement, loose, d.Residuals) {
				return d.ended(converged)
			}
			if idle {
				return d.ended(stalled)
			}
		}
		d.move(1, d.step)
		previous = decrement
	}
	return nil, ctx.Err()
}
