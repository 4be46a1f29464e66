package adjustment

import (
	"errors"
	"math"

	"github.com/netadjust/netadjust/robust"
)

// chooseTestScale decides whether the sigmas can be trusted to test against. If
// they were assumed, or most residuals are far larger than they allow, testing
// against them would condemn half of a sound survey.
func (j *job) chooseTestScale(s *solution) error {
	const leastDOF = 3 // with fewer, a blunder and wrong sigmas look the same
	assumed := 0
	for row := range s.a.Rows {
		if s.observation(row).SigmaAssumed {
			assumed++
		}
	}
	guessed, dof := 2*assumed > s.a.Rows, s.dof()
	if dof < leastDOF || !guessed && !s.overfull() || j.applied != nil {
		return nil
	}
	if s.distorted() {
		restore, converged := s.model.Save(), s.converged
		defer func() {
			restore()
			s.relinearize()
			s.converged = converged
		}()
		if err := s.straighten(j.ctx); err != nil {
			return err
		}
	}
	scale, err := robust.NetworkScale(j.ctx, s.a, s.y)
	if errors.Is(err, robust.ErrZeroScale) || errors.Is(err, robust.ErrNoRedundancy) || errors.Is(err, robust.ErrRank) {
		return nil
	} else if err != nil {
		return err
	}
	// The estimate is less sure than sigma0: about as if half of the redundancy
	// were missing.
	plainlyLarger := scale > math.Max(1.25, math.Sqrt(chiSquare(0.01, max(dof/2, 1))/float64(max(dof/2, 1))))
	switch {
	case guessed && (scale > 1 || dof >= 20 && scale > 0.05):
		j.warn("sigmas were assumed, so observations are tested against a robust scale of %.2f times those sigmas", scale)
	case plainlyLarger:
		j.warn("the sigmas are too optimistic, so observations are tested against a robust scale of %.2f times their sigmas", scale)
	default:
		return nil
	}
	j.result.Summary.TestScale = scale
	return nil
}
