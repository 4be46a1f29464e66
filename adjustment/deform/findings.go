package deform

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// findings lists all that there is to say of a comparison.
func (c *comparison) findings(r *Result) network.Findings {
	found := c.net.AllFindings()
	for _, e := range c.epochs {
		found = append(found, c.epochFindings(e)...)
	}
	return slices.Concat(found, c.unequalSigmas(), c.unsureGround(r), c.uncompared(r))
}

// epochFindings passes on what an epoch's own adjustment found, and says whether
// its sigmas hold. That it is free, and what follows from that, is no news.
func (c *comparison) epochFindings(e *epoch) (found network.Findings) {
	expected := []network.Code{"free-network", "no-control", "approximated", "arbitrary-origin", "abridged", "small-sigma0", "test-scale", "false-alarms"}
	if !slices.ContainsFunc(c.net.Observations, func(o network.Observation) bool {
		return o.Type.Traits().Axes.Has(observations.Height) && !o.Type.Traits().Reference.Geometric()
	}) {
		expected = append(expected, "geoid-missing", "height-kind") // between GNSS epochs the geoid drops out
	}
	for _, f := range e.result.Findings {
		if slices.Contains(expected, f.Code) {
			continue
		}
		if f.Observations = pick(e.Observations, f.Observations); f.Code == "close-call" {
			f.Message = fmt.Sprintf("the data cannot tell whether observation %d or observation %d is the blunder, so that a shift near %s may be false",
				f.Observations[0]+1, f.Observations[1]+1, f.Points[0])
			f.Remedies = nil
			f.Offer("if the first is wrong", fmt.Sprint("off=", f.Observations[0]+1)).Offer("if the second is", fmt.Sprint("off=", f.Observations[1]+1))
		}
		f.Message = fmt.Sprintf("in epoch %s, %s", e.Name, f.Message)
		found = append(found, f)
	}
	switch test := e.result.Summary.GlobalTest; {
	case e.result.Verdict == adjustment.Failed:
		found.Warnf("epoch-failed", "epoch %s fails its own tests; adjust it by itself to see why", e.Name)
	case e.Scale != 1:
		found.Warnf("epoch-sigmas", "the sigmas of epoch %s do not match its residuals, and are multiplied by %.2f, so that they do", e.Name, e.Scale)
	case test != nil && !test.Passed:
		effect := "stable marks may be called moved"
		if e.Sigma0.Value < test.Lower {
			effect = "small movements may be missed"
		}
		found.Warnf("epoch-sigmas", "the sigmas of epoch %s do not match its residuals: its sigma0 is %.2f, outside %.2f to %.2f, so %s", e.Name, e.Sigma0.Value, test.Lower, test.Upper, effect).
			Offer("to take each epoch's sigmas from its residuals", "variance-factors=true")
	}
	return found
}

// errorFree is the sigma0 of computed readings. Sigmas in millimetres that are taken
// for metres leave a larger one.
const errorFree = 1e-5

// unequalSigmas compares the best epoch with the worst, by Fisher's F at 1 %.
func (c *comparison) unequalSigmas() (found network.Findings) {
	tested := slices.DeleteFunc(slices.Clone(c.epochs), func(e *epoch) bool { return e.DOF < 2 || e.Sigma0.Value < errorFree })
	if len(tested) < 2 {
		return nil
	}
	slices.SortFunc(tested, func(a, b *epoch) int { return cmp.Compare(a.Sigma0.Value, b.Sigma0.Value) })
	best, worst := tested[0], tested[len(tested)-1]
	ratio := worst.Sigma0.Value / best.Sigma0.Value
	if pairs := len(tested) * (len(tested) - 1); (distuv.F{D1: float64(worst.DOF), D2: float64(best.DOF)}).Survival(ratio*ratio) < 0.01/float64(pairs) && ratio > 1.2 {
		found.Warnf("epochs-differ", "the epochs are not equally precise: sigma0 is %.2f in epoch %s, and %.2f in epoch %s", best.Sigma0.Value, best.Name, worst.Sigma0.Value, worst.Name)
		if best.Sigma0.Value/best.Scale < min(1, worst.Sigma0.Value/worst.Scale)/10 {
			found.Doubtf("epoch-sigmas", "the sigmas of epoch %s are so much larger than its residuals that they would hide a movement; check their unit", best.Name).
				Offer("to take each epoch's sigmas from its residuals", "variance-factors=true")
		}
	}
	return found
}

// unsureGround says where the choice of the stable marks is open to doubt.
func (c *comparison) unsureGround(r *Result) (found network.Findings) {
	for _, rival := range r.Rivals {
		found.Doubtf("rival-movement", "it would fit about as well if %s had moved, and not %s", c.net.Names(rival.Moved), c.net.Names(rival.Stable)).
			About(c.net, slices.Concat(rival.Moved, rival.Stable)...).Offer("to name the marks that you know to be stable", "reference")
	}
	var moved, stable []int
	for p, mark := range r.Marks {
		switch {
		case mark.Shift == nil:
		case !c.free(p):
			stable = append(stable, p)
		case mark.Moved && (len(c.options.Reference) == 0 || slices.Contains(c.options.Reference, c.net.Points[p].ID)):
			moved = append(moved, p)
		}
	}
	switch {
	case len(c.options.Reference) == 0 && len(moved) > 0 && (len(moved) >= len(stable) || len(r.Block) > 0 && 3*len(moved) > 2*len(stable)):
		found.Doubtf("unsure-ground", "%d marks moved against %d that are taken as stable, and the survey cannot tell which side stood still", len(moved), len(stable)).
			About(c.net, moved...).Offer("to name the marks that you know to be stable", "reference")
	case len(c.options.Reference) > 0 && len(moved) > 0:
		found.Warnf("reference-moved", "the reference %s moved, and is not taken as stable", c.net.Names(moved)).About(c.net, moved...)
	}
	if len(r.Block) > 0 {
		found.Notef("block-moved", "%s were found as a block that moved together, though some may pass their own test", c.net.Names(r.Block)).About(c.net, r.Block...)
	}
	return found
}

// uncompared names the marks of which nothing, or not all, can be said.
func (c *comparison) uncompared(r *Result) (found network.Findings) {
	var once, untested []int
	for p, mark := range r.Marks {
		switch {
		case len(mark.Epochs) == 1:
			once = append(once, p)
		case len(mark.Epochs) > 1 && (mark.Shift == nil || !mark.Shift.DetectablePlane.Valid && !mark.Shift.DetectableHeight.Valid):
			untested = append(untested, p)
		}
	}
	if once != nil {
		found.Warnf("not-compared", "only one epoch determines %s, so nothing is known of movement there", c.net.Names(once)).About(c.net, once...)
	}
	if untested != nil {
		found.Warnf("not-compared", "the stable marks are too few to show every movement of %s", c.net.Names(untested)).About(c.net, untested...)
	}
	if slices.ContainsFunc(c.net.Points, func(p network.Point) bool { return p.Control() != 0 }) {
		found.Notef("control-released", "the control is not held, but tested like any other mark")
	}
	if len(c.epochs) > 2 && !c.dated() {
		found.Notef("no-dates", "there are no velocities, since the epochs do not all have a date of their own")
	}
	return found
}

// unsteady says that constant velocities do not describe the movement.
func unsteady(r *Result) (found network.Findings) {
	var points []int
	for p, mark := range r.Marks {
		if mark.Steady != nil && mark.Steady.Fails() {
			points = append(points, p)
		}
	}
	switch n := r.Joint.Network; {
	case points != nil:
		found.Warnf("not-steady", "%s did not move at a steady rate, so go by the history rather than the velocity", n.Names(points)).About(n, points...)
	case r.Steady != nil && r.Steady.Fails():
		found.Warnf("not-steady", "steady rates do not quite explain the movement, so go by the histories rather than the velocities")
	}
	return found
}
