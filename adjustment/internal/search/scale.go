package search

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/netadjust/netadjust/internal/parallel"
	"github.com/netadjust/netadjust/observations"

	"github.com/netadjust/netadjust/adjustment/internal/critical"
	"github.com/netadjust/netadjust/adjustment/internal/solve"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/robust"
)

// ChooseScale decides whether the sigmas can be trusted to test against. If
// they were assumed, or most residuals are far larger than they allow, testing
// against them would condemn half of a sound survey.
func (f Finder) ChooseScale(s *solve.Solution, rejecting bool) (scale float64, found network.Findings, err error) {
	scale, err = f.Scale(s)
	return f.settleScale(s, scale, rejecting, err)
}

// ChooseScaleBeside is ChooseScale while fit, which must not need the scale, takes
// s on from least squares. Blunders must not have distorted s.
func (f Finder) ChooseScaleBeside(s *solve.Solution, fit func() error) (scale float64, found network.Findings, err error) {
	before := &solve.Solution{Net: s.Net, Linear: s.Linear, Converged: s.Converged, A: s.A.Clone(), Y: slices.Clone(s.Y), Weights: s.Weights}
	var fitErr error
	parallel.Do(func() { fitErr = fit() }, func() { scale, err = f.Scale(before) })
	return f.settleScale(s, scale, false, cmp.Or(fitErr, err))
}

func (f Finder) settleScale(s *solve.Solution, scale float64, rejecting bool, err error) (_ float64, found network.Findings, _ error) {
	if err == nil && scale > 1 {
		scale, err = f.scaleWithoutControl(s, scale)
	}
	switch assumed := SigmasAssumed(s.Net); {
	case scale != 1 && assumed:
		found.Warnf("test-scale", "sigmas were assumed, so observations are tested against a robust scale of %.2f times those sigmas, as estimated from the residuals", scale)
	case scale != 1:
		found.Warnf("test-scale", "the sigmas are too optimistic, so observations are tested against a robust scale of %.2f times their sigmas", scale)
	case assumed && rejecting:
		found.Warnf("test-scale", "sigmas were assumed, and the residuals suggest no better ones, so observations are tested against them as they are")
	}
	return scale, found, err
}

// SigmasAssumed reports whether most sigmas are built-in defaults.
func SigmasAssumed(n *network.Network) bool {
	assumed := 0
	for i := range n.Observations {
		if n.Observations[i].SigmaAssumed {
			assumed++
		}
	}
	return 2*assumed > len(n.Observations)
}

// Scale returns a robust sigma0 for a least-squares solution, or 1 if the
// sigmas will do. It leaves s as it was.
func (f Finder) Scale(s *solve.Solution) (float64, error) {
	const (
		leastDOF = 3  // with fewer, a blunder and wrong sigmas look the same
		ampleDOF = 20 // with fewer, a few blunders can pass for wrong sigmas
	)
	assumed, dof := SigmasAssumed(s.Net), s.DOF()
	if dof < leastDOF || !s.Overfull() && (!assumed || dof < ampleDOF) {
		return 1, nil
	}
	if s.Distorted() {
		defer s.Save()()
		if err := s.Straighten(f.Ctx); err != nil {
			return 1, err
		}
	}
	if dof < 2*ampleDOF && f.fewBlundersExplain(s) {
		return 1, nil
	}
	scale, err := robust.NetworkScale(f.Ctx, s.A, s.Y)
	if errors.Is(err, robust.ErrZeroScale) || errors.Is(err, robust.ErrNoRedundancy) || errors.Is(err, robust.ErrRank) {
		return 1, nil
	} else if err != nil {
		return 1, err
	}
	// The estimate is about as sure as sigma0 would be with half the redundancy.
	half := max(dof/2, 1)
	plainlyLarger := scale > math.Max(1.25, math.Sqrt(critical.ChiSquare(0.01, half)/float64(half)))
	if plainlyLarger || assumed && (scale > 1 || dof >= ampleDOF && scale > 0.05 && scale < 0.5) {
		return scale, nil
	}
	return 1, nil
}

// fewBlundersExplain reports whether the sigmas fit once a modest share of the
// redundancy is rejected.
func (f Finder) fewBlundersExplain(s *solve.Solution) bool {
	found, err := robust.Reject(f.Ctx, s.A, s.Y, robust.RejectOptions{Critical: f.W()})
	if err != nil {
		return false
	}
	count := len(found.Blunders)
	return count > 0 && count <= 1+s.DOF()/4 && found.Objective < critical.ChiSquare(0.05, s.DOF()-count)
}

// scaleWithoutControl lowers a scale that only wrong control has raised. Control
// that is a small part of the redundancy cannot have done so.
func (f Finder) scaleWithoutControl(s *solve.Solution, held float64) (float64, error) {
	if parts := controlParts(s.Net); len(parts) < 2 || 50*len(parts) < s.DOF() && s.A.Rows > solve.SmallNetwork {
		return held, nil
	}
	free, err := f.Again(s, solve.Releasing(s.Net, slices.Repeat([]observations.Axes{observations.Space}, len(s.Net.Points))), nil)
	if errors.As(err, &network.Faults{}) {
		return held, nil
	} else if err != nil {
		return held, err
	}
	if dof := free.DOF(); dof < max(3, s.DOF()/4) {
		// Few checks give no scale, but they can close far too well for the one held.
		if dof > 0 && !free.Overfull() && free.Criterion()/(held*held) < critical.ChiSquare(0.98, dof) {
			return 1, nil
		}
		return held, nil
	}
	if scale, err := f.Scale(free); err != nil || scale < held/1.5 {
		return max(scale, 1), err
	}
	return held, nil
}
