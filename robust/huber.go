package robust

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/internal/regress"
)

// HuberOptions are the settings of [Huber].
type HuberOptions struct {
	Tuning        float64   // c, in the units of y; 0 means 1.345
	Start         []float64 // nil means the least-squares solution
	Ridge         Ridge
	MaxIterations int // 0 means 500
}

// Huber minimizes Σρ(r), where ρ is r²/2 up to |r| = c and c|r| − c²/2 beyond.
// The fit's weights are min(1, c/|r|). Where the minimum is flat, X is one of
// the minimizers.
//
// The method is Newton's, with an exact line search, after X.-W. Chang,
// "Computation of Huber's M-estimates for a block-angular regression problem"
// (2004). From a Start that is nearly optimal it costs one factorization.
func Huber(ctx context.Context, a mat.Matrix, y []float64, options HuberOptions) (*Fit, error) {
	s, err := options.Ridge.system(a, y)
	if err != nil {
		return nil, err
	}
	s.Penalty = s.Penalty.Scaled(2) // ρ is half a square
	method, err := regress.NewHuber(options.Tuning, options.MaxIterations)
	if err != nil {
		return nil, err
	}
	if !absentOrFinite(options.Start, s.A.Cols) {
		return nil, fmt.Errorf("%w: the start must be %d finite values", ErrArgument, s.A.Cols)
	}
	return fitOf(method.Solve(ctx, s, new(regress.Hessian), options.Start))
}
