package adjustment

import (
	"slices"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// A wholesaleSlip runs through a whole file, so that no one row or point is to blame.
type wholesaleSlip struct {
	undo    func(n *network.Network) (applies bool)
	warning string
}

var unitSlips = []wholesaleSlip{
	{scaleLengths(network.Foot.Metres()), "the survey fits its control only if its lengths are multiplied by 0.3048: " +
		"they are probably in feet; put the unit in their header, or see --units"},
	{scaleLengths(1 / network.Foot.Metres()), "the survey fits its control only if its lengths are divided by 0.3048: " +
		"the control is probably in feet, or the lengths in metres; put each unit in its header"},
}

var signSlips = []wholesaleSlip{
	{swapAxes, "the survey fits only as the mirror image of its given coordinates: east and north are probably swapped " +
		"(see --axes), or the angles run counterclockwise"},
	{reverseDifferences, "the survey fits its control only with the sign of every difference reversed: " +
		"a difference is that of to less from, so the two columns may be swapped"},
}

// swapAxes mirrors the network, which distances do not notice but angles do.
func swapAxes(n *network.Network) bool {
	n.Frame.Projection = ""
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

// findWholesaleSlip returns the warning for a slip without which the network fits
// with a Σt² below the limit, or else "".
func (j *job) findWholesaleSlip(slips []wholesaleSlip, limit float64) string {
	if len(j.net.Observations) > 4*smallNetwork {
		return ""
	}
	for _, slip := range slips {
		variant := *j.net
		variant.Points, variant.Observations = slices.Clone(variant.Points), slices.Clone(variant.Observations)
		if !slip.undo(&variant) {
			continue
		}
		// A free network fits whatever its scale, so that would prove nothing.
		if trial := j.try(&variant); trial != nil && trial.converged && !trial.free() && trial.dof() > 0 && trial.criterion() < limit {
			return slip.warning
		}
	}
	return ""
}

func (j *job) warnOfWholesaleSlip(s *solution) (found bool) {
	if s.criterion() < 1000*float64(s.dof()) || s.free() {
		return false
	}
	warning := j.findWholesaleSlip(slices.Concat(signSlips, unitSlips), 1e-3*s.criterion())
	if warning != "" {
		j.warn("%s", warning)
	}
	return warning != ""
}
