package robust

import (
	"context"

	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/internal/regress"
)

// LeastSquaresOptions are the settings of [LeastSquares].
type LeastSquaresOptions struct {
	Ridge Ridge
}

// LeastSquares minimizes Σr² by a sparse Cholesky factor of the normal
// equations. It refines the solution until a further step would change the
// residuals by less than a billionth, so that it is about as accurate as a QR
// solution. Where A, with its columns scaled alike, has a condition number
// above about 1e7, it returns [ErrRank].
func LeastSquares(ctx context.Context, a mat.Matrix, y []float64, options LeastSquaresOptions) (*Fit, error) {
	s, err := options.Ridge.system(a, y)
	if err != nil {
		return nil, err
	}
	factor, err := s.Factor(ctx)
	if err != nil {
		return nil, err
	}
	return fitOf(regress.LeastSquares(ctx, s, factor, nil))
}
