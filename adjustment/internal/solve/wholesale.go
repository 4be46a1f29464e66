package solve

import (
	"slices"

	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// A Slip runs through a whole file, so that no one row or point is to blame.
type Slip struct {
	Message  string
	Remedies []network.Remedy
	undo     func(n *network.Network) (applies bool)
}

var unitSlips = []Slip{
	{"the survey fits its control only if its lengths are multiplied by 0.3048: they are probably in feet; put the unit in their header",
		[]network.Remedy{network.NewRemedy("if every length that names no unit is in feet", "units=ft")}, scaleLengths(numeric.Foot)},
	{"the survey fits its control only if its lengths are divided by 0.3048: the control is probably in feet, or the lengths in metres; " +
		"put each unit in its header", nil, scaleLengths(1 / network.Foot.Metres())},
}

var signSlips = []Slip{
	{"the survey fits only as the mirror image of its given coordinates: east and north are probably swapped, or the angles run counterclockwise",
		[]network.Remedy{network.NewRemedy("if the column x is north", "axes=ne")}, swapAxes},
	{"the survey fits its control only with the sign of every difference reversed: a difference is the value at to minus that at from, " +
		"so the two columns may be swapped", nil, reverseDifferences},
}

// swapAxes mirrors the network, which distances do not notice but angles do.
func swapAxes(n *network.Network) bool {
	if n.Frame.Geoid != nil || slices.ContainsFunc(n.Observations, func(o network.Observation) bool { return o.Type.Traits().Reference == observations.EarthCentre }) {
		return false // these mean nothing off the grid
	}
	n.Frame.Projection, n.Frame.Geographic = "", false
	for p := range n.Points {
		at := &n.Points[p].Coordinates
		at[observations.East], at[observations.North] = at[observations.North], at[observations.East]
	}
	return slices.ContainsFunc(n.Observations, func(o network.Observation) bool { return o.Type.Traits().Angular })
}

func scaleLengths(factor float64) func(*network.Network) bool {
	return func(n *network.Network) bool {
		for i := range n.Observations {
			if o := &n.Observations[i]; !o.Type.Traits().Angular && o.Type.Traits().Marks > 1 {
				o.Value, o.InstrumentHeight, o.TargetHeight = factor*o.Value, factor*o.InstrumentHeight, factor*o.TargetHeight
			}
		}
		return true
	}
}

func reverseDifferences(n *network.Network) (applies bool) {
	for i := range n.Observations {
		if o := &n.Observations[i]; o.Type.Traits().Reversal == observations.Negated {
			o.Value, applies = -o.Value, true
		}
	}
	return applies
}

// findSlip returns a slip without which the network fits
// with a Σt² below the limit, or else nil.
func (v Solver) findSlip(n *network.Network, slips []Slip, limit float64) *Slip {
	if len(n.Observations) > 4*SmallNetwork {
		return nil
	}
	for _, slip := range slips {
		variant := *n
		variant.Points, variant.Observations = slices.Clone(variant.Points), slices.Clone(variant.Observations)
		if !slip.undo(&variant) {
			continue
		}
		// A free network fits whatever its scale, so that would prove nothing.
		if trial := v.Try(&variant); trial != nil && trial.Converged && !trial.Free() && trial.DOF() > 0 && trial.Criterion() < limit {
			return &slip
		}
	}
	return nil
}

// WholesaleSlip returns the slip that explains a hopeless solution, or nil.
func (v Solver) WholesaleSlip(s *Solution) *Slip {
	if s.Criterion() < 1000*float64(s.DOF()) || s.Free() {
		return nil
	}
	return v.findSlip(s.Net, slices.Concat(signSlips, unitSlips), 1e-3*s.Criterion())
}
