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
	scale, err := j.testScale(s)
	if err != nil {
		return err
	}
	j.result.Summary.TestScale = scale
	switch {
	case scale != 1 && j.sigmasAssumed():
		j.warn("sigmas were assumed, so observations are tested against a robust scale of %.2f times those sigmas", scale)
	case scale != 1:
		j.warn("the sigmas are too optimistic, so observations are tested against a robust scale of %.2f times their sigmas", scale)
	case j.sigmasAssumed() && j.options.Reject && j.applied == nil:
		j.warn("sigmas were assumed, and the data give no other robust scale, so observations are tested against them as they are")
	}
	return nil
}

// sigmasAssumed reports whether most sigmas are built-in defaults.
func (j *job) sigmasAssumed() bool {
	assumed := 0
	for i := range j.net.Observations {
		if j.net.Observations[i].SigmaAssumed {
			assumed++
		}
	}
	return 2*assumed > len(j.net.Observations)
}

// testScale returns a robust sigma0 for a least-squares solution, or 1 if the
// sigmas will do. It leaves s as it was.
func (j *job) testScale(s *solution) (float64, error) {
	const (
		leastDOF = 3  // with fewer, a blunder and wrong sigmas look the same
		ampleDOF = 20 // with fewer, a few blunders can pass for wrong sigmas
	)
	assumed, dof := j.sigmasAssumed(), s.dof()
	if dof < leastDOF || !s.overfull() && (!assumed || dof < ampleDOF) || j.applied != nil {
		return 1, nil
	}
	if s.distorted() {
		defer s.save()()
		if err := s.straighten(j.ctx); err != nil {
			return 1, err
		}
	}
	if dof < 2*ampleDOF && j.fewBlundersExplain(s) {
		return 1, nil
	}
	scale, err := robust.NetworkScale(j.ctx, s.a, s.y)
	if errors.Is(err, robust.ErrZeroScale) || errors.Is(err, robust.ErrNoRedundancy) || errors.Is(err, robust.ErrRank) {
		return 1, nil
	} else if err != nil {
		return 1, err
	}
	// The estimate is about as sure as sigma0 would be with half the redundancy.
	half := max(dof/2, 1)
	plainlyLarger := scale > math.Max(1.25, math.Sqrt(chiSquare(0.01, half)/float64(half)))
	if plainlyLarger || assumed && (scale > 1 || dof >= ampleDOF && scale > 0.05 && scale < 0.5) {
		return scale, nil
	}
	return 1, nil
}

// fewBlundersExplain reports whether the sigmas fit once a modest share of the
// redundancy is rejected.
func (j *job) fewBlundersExplain(s *solution) bool {
	found, err := robust.Reject(j.ctx, s.a, s.y, robust.RejectOptions{Critical: j.options.criticalW()})
	if err != nil {
		return false
	}
	count := len(found.Blunders)
	return count > 0 && count <= 1+s.dof()/4 && found.Objective < chiSquare(0.05, s.dof()-count)
}
