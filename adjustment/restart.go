package adjustment

import (
	"errors"
	"math"
	"slices"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// solveFromBestStart guards against bad approximate coordinates, from which
// iteration can settle on a folded figure. If the first solution is grossly
// wrong, it tries again from the control alone.
func (j *job) solveFromBestStart() (*solution, error) {
	s, err := j.setUp()
	if err == nil {
		err = s.iterate(j.ctx, j.options.MaxIterations)
	}
	if err == nil && !s.distorted() || j.ctx.Err() != nil {
		return s, err
	}
	bare := withoutApproximations(j.net)
	if bare == nil || err == nil && s.free() || len(j.net.Diagnose()) > 0 {
		return s, err
	}
	// Σt² cannot judge between the two: a mirror image may happen to suit a
	// blunder better than the true figure does.
	fresh, freshErr := j.place(bare)
	if freshErr != nil || fresh.free() || err == nil && j.grossMisfits(fresh) >= j.grossMisfits(s) ||
		fresh.iterate(j.ctx, j.options.MaxIterations) != nil {
		return s, errors.Join(err, j.ctx.Err())
	}
	fresh.warnings = append(fresh.warnings, "the approximate coordinates lead to no solution or to a worse one, "+
		"so new ones were computed from the control; check them for swapped or mistyped values")
	return fresh, nil
}

// grossMisfits counts the rows that a robust fit from s's start leaves far out.
// It leaves s as it was.
func (j *job) grossMisfits(s *solution) (count int) {
	defer s.save()()
	if s.straighten(j.ctx) != nil {
		return s.a.Rows
	}
	for _, t := range s.y {
		if math.Abs(t) > gross/10 {
			count++
		}
	}
	return count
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

// warnOfSwappedAxes tries a grossly wrong network with east and north exchanged.
// That mirrors it, which distances do not notice but angles do.
func (j *job) warnOfSwappedAxes(s *solution) (swapped bool) {
	if !s.distorted() || s.a.Rows > smallNetwork {
		return false
	}
	mirrored := *j.net
	mirrored.Points, mirrored.Frame.Projection = slices.Clone(j.net.Points), ""
	for p := range mirrored.Points {
		at := &mirrored.Points[p].Coordinates
		at[observations.East], at[observations.North] = at[observations.North], at[observations.East]
	}
	other := &job{ctx: j.ctx, net: &mirrored}
	trial, err := other.place(&mirrored)
	if err != nil || trial.iterate(j.ctx, j.options.MaxIterations) != nil || trial.criterion() > 1e-4*s.criterion() || trial.distorted() {
		return false
	}
	j.warn("the survey fits only as the mirror image of its given coordinates: east and north are probably swapped " +
		"(see --axes), or the angles run counterclockwise")
	return true
}
