package regress

import (
	"errors"
	"fmt"
)

// Errors that package robust exports.
var (
	ErrArgument     = errors.New("robust: bad argument")
	ErrNotConverged = errors.New("robust: no convergence")
	ErrRank         = errors.New("robust: the rows do not determine every unknown")
)

// An Estimate has the fields of a robust.Fit. A solver returns one if it has
// converged, or together with ErrNotConverged.
type Estimate struct {
	X, Residuals, Weights []float64
	Objective             float64
	Iterations            int
	Stop                  uint8
}

// The values of robust.Stop.
const (
	converged = iota
	iterationLimit
	stalled
)

// ended records why iteration stopped.
func (e Estimate) ended(stop uint8) (*Estimate, error) {
	e.Stop = stop
	switch stop {
	case iterationLimit:
		return &e, fmt.Errorf("%w within %d iterations", ErrNotConverged, e.Iterations)
	case stalled:
		return &e, fmt.Errorf("%w: the system is too ill-conditioned", ErrNotConverged)
	}
	return &e, nil
}

func rankError(dependent []int) error {
	const shown = 10
	if len(dependent) > shown {
		return fmt.Errorf("%w: columns %v and %d more depend on the others", ErrRank, dependent[:shown], len(dependent)-shown)
	}
	return fmt.Errorf("%w: columns %v depend on the others", ErrRank, dependent)
}
