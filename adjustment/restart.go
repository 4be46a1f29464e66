package adjustment

import (
	"errors"
	"math"
	"math/bits"
	"slices"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// solveFromBestStart guards against a bad start, from which iteration can settle
// on a folded figure. If the first solution is grossly wrong, it tries others.
func (j *job) solveFromBestStart() (*solution, error) {
	s, err := j.setUp()
	if err == nil {
		err = s.iterate(j.ctx, j.options.MaxIterations)
	}
	if err == nil && !s.distorted() || j.ctx.Err() != nil || len(j.net.Diagnose()) > 0 {
		return s, err
	}
	// Σt² cannot judge between starts: a mirror image may happen to suit a
	// blunder better than the true figure does.
	misfits := math.MaxInt
	if err == nil {
		misfits = j.grossMisfits(s)
	}
	if fresh := j.startFromControl(); fresh != nil {
		if fewer := j.grossMisfits(fresh); fewer < misfits && fresh.iterate(j.ctx, j.options.MaxIterations) == nil {
			s, err, misfits = fresh, nil, fewer
		}
	}
	var faults network.Faults
	unplaced := errors.As(err, &faults) && (faults[0].Kind == network.Mirror || faults[0].Kind == network.Unplaced)
	if (unplaced || err == nil && misfits > 1) && j.traverseLike() {
		if fresh := j.startWithoutOneRow(); fresh != nil && fresh.iterate(j.ctx, j.options.MaxIterations) == nil {
			s, err = fresh, nil
		}
	}
	if unplaced && err != nil {
		if cause := j.findWholesaleSlip(unitSlips, 100*float64(len(j.net.Observations))); cause != "" {
			err = network.Faults{{Kind: network.BadInput, Cause: cause}}
		}
	}
	return s, errors.Join(err, j.ctx.Err())
}

// startFromControl sets the approximate coordinates aside. It returns nil if
// there are none, or the control alone will not do.
func (j *job) startFromControl() *solution {
	bare := withoutApproximations(j.net)
	if controlled, _ := j.controlledAxes(); bare == nil || controlled&observations.Plane == 0 {
		return nil
	}
	fresh, err := j.place(bare)
	if err != nil || fresh.free() {
		return nil
	}
	fresh.warnings = append(fresh.warnings, "the approximate coordinates lead to no solution or to a worse one, "+
		"so new ones were computed from the control; check them for swapped or mistyped values")
	return fresh
}

// traverseLike reports whether the network is small, has angles, and has little
// redundancy.
func (j *job) traverseLike() bool {
	const mostRows, mostDOF = 400, 20
	rows, angles, sets := 0, false, map[[2]int]bool{}
	for i := range j.net.Observations {
		o := &j.net.Observations[i]
		if o.Unused {
			continue
		}
		traits := o.Type.Traits()
		rows, angles = rows+1, angles || traits.Angular
		if traits.Oriented {
			sets[[2]int{o.From, o.Set}] = true
		}
	}
	unknowns := len(sets)
	for p, observed := range j.net.ObservedAxes() {
		unknowns += bits.OnesCount8(uint8(observed &^ j.net.Points[p].Fixed))
	}
	return angles && rows <= mostRows && rows-unknowns <= mostDOF
}

// startWithoutOneRow adjusts the network from scratch without each row in
// turn, and starts from the best figure that has no gross misfit, if any does.
// In a traverse nothing outvotes a blunder, so the first start may be built on it.
func (j *job) startWithoutOneRow() *solution {
	var best *solution
	observed := j.net.ObservedAxes()
	for i := range j.net.Observations {
		if j.net.Observations[i].Unused {
			continue
		}
		without := j.without(i)
		trial := j.try(without)
		if trial != nil && slices.Equal(without.ObservedAxes(), observed) && trial.converged && trial.grossRows(gross/10) == nil &&
			(best == nil || trial.criterion() < best.criterion()) {
			best = trial
		}
	}
	if best == nil {
		return nil
	}
	fresh, err := newSolution(j.net, best.coordinates())
	if err != nil || fresh.grossRows(gross) == nil {
		return nil // with no blunder, that row was not what spoiled the start
	}
	fresh.notes, fresh.warnings = best.notes, best.warnings
	return fresh
}

// try adjusts a variant of the network from scratch, or returns nil.
func (j *job) try(variant *network.Network) *solution {
	other := &job{ctx: j.ctx, net: variant}
	s, err := other.setUp()
	if err != nil || s.iterate(j.ctx, 12) != nil {
		return nil
	}
	return s
}

// grossMisfits counts the rows that a robust fit from s's start leaves far out.
// It leaves s as it was.
func (j *job) grossMisfits(s *solution) int {
	defer s.save()()
	if s.straighten(j.ctx) != nil {
		return s.a.Rows
	}
	return len(s.grossRows(gross))
}

// withoutApproximations returns n with no plane coordinates but the control's,
// or nil if that changes nothing.
func withoutApproximations(n *network.Network) *network.Network {
	bare, changed := *n, false
	bare.Points = slices.Clone(n.Points)
	for p, observed := range n.ObservedAxes() {
		point := &bare.Points[p]
		if point.Given&observed&observations.Plane != 0 && point.Fixed&observations.Plane == 0 && point.Sigma[observations.East] == 0 {
			point.Given, changed = point.Given&point.Fixed, true
		}
	}
	if !changed {
		return nil
	}
	return &bare
}
