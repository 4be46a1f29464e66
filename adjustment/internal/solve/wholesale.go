package solve

import (
	"fmt"
	"slices"

	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// A Slip runs through a whole file, so that no one row or point is to blame.
type Slip struct {
	Message  string
	Remedies []network.Remedy
	partial  bool // it is in one table of several
	undo     change
	unless   change // if not nil, the network must not fit after this as well
}

// A change edits a copy of a network, and reports whether it found anything to edit.
type change func(n *network.Network) (applies bool)

// everywhere stands for all the tables of a survey.
var everywhere network.Source

var unitSlips = []Slip{
	{
		Message:  "the survey fits its control only if its lengths are multiplied by 0.3048: they are probably in feet; put the unit in their header",
		Remedies: []network.Remedy{network.NewRemedy("if every length that names no unit is in feet", "units=ft")},
		undo:     scaleLength(numeric.Foot).within(everywhere),
	},
	{
		Message: "the survey fits its control only if its lengths are divided by 0.3048: the control is probably in feet, or the lengths in metres; " +
			"put each unit in its header",
		undo: scaleLength(1 / numeric.Foot).within(everywhere),
	},
	inMillimetres("the survey fits its control only if its", everywhere),
}

var signSlips = []Slip{
	{
		Message:  "the survey fits only as the mirror image of its given coordinates: east and north are probably swapped, or the angles run counterclockwise",
		Remedies: []network.Remedy{network.NewRemedy("if the column x is north", "axes=ne")},
		undo:     swapAxes,
	},
	{
		Message: "the survey fits its control only with the sign of every difference reversed: a difference is the value at to minus that at from, " +
			"so the two columns may be swapped",
		undo: mend(reverseDifference).within(everywhere),
	},
}

// inMillimetres allows for the fact that so small a factor shrinks any blunder too.
func inMillimetres(opening string, table network.Source) Slip {
	return Slip{
		Message: opening + " values are divided by 1,000: they are probably in millimetres; put the unit in their header",
		partial: table != everywhere, undo: scaleLength(0.001).within(table), unless: scaleLength(0.0005).within(table),
	}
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

// A mend undoes a slip in one observation, and reports whether it applies to it.
type mend func(*network.Observation) bool

// within mends the observations of one table.
func (m mend) within(table network.Source) change {
	return func(n *network.Network) (applies bool) {
		for i := range n.Observations {
			if o := &n.Observations[i]; table == everywhere || tableOf(o) == table {
				applies = m(o) || applies
			}
		}
		return applies
	}
}

func tableOf(o *network.Observation) network.Source {
	return network.Source{File: o.Source.File, Sheet: o.Source.Sheet}
}

func scaleLength(factor float64) mend {
	return func(o *network.Observation) bool {
		traits := o.Type.Traits()
		if o.InstrumentHeight, o.TargetHeight = factor*o.InstrumentHeight, factor*o.TargetHeight; traits.Angular || traits.Marks == 1 {
			return false
		}
		o.Value *= factor
		return true
	}
}

func reverseDifference(o *network.Observation) bool {
	if o.Type.Traits().Reversal != observations.Negated {
		return false
	}
	o.Value = -o.Value
	return true
}

// tableSlips lists the slips that one of several tables may have. Of many tables
// it takes the last few, which in a campaign are the newest.
func tableSlips(n *network.Network) (slips []Slip) {
	const mostTables, leastRows = 4, 3
	var tables []network.Source
	rows := map[network.Source]int{}
	for i := range n.Observations {
		if o := &n.Observations[i]; !o.Unused && !o.Control && o.Source.File != "" {
			if rows[tableOf(o)]++; rows[tableOf(o)] == leastRows {
				tables = append(tables, tableOf(o))
			}
		}
	}
	if len(rows) < 2 {
		return nil
	}
	for _, table := range slices.Backward(tables[max(0, len(tables)-mostTables):]) {
		opening := fmt.Sprintf("the observations of %s fit the rest of the survey only", table)
		slip := func(m mend, condition string) Slip {
			return Slip{Message: opening + " " + condition, partial: true, undo: m.within(table)}
		}
		slips = append(slips,
			slip(scaleLength(numeric.Foot), "if their lengths are multiplied by 0.3048: they are probably in feet, and were read as metres; put the unit in their header"),
			slip(scaleLength(1/numeric.Foot), "if their lengths are divided by 0.3048: they are probably in metres, and were read as feet; put the unit in their header"),
			inMillimetres(opening+" if their", table),
			slip(reverseDifference, "with the sign of every difference reversed: a difference is the value at to minus that at from, so the two columns may be swapped"))
	}
	return slips
}

// findSlip returns a slip without which the network fits
// with a Σt² below the limit, or else nil.
func (v Solver) findSlip(n *network.Network, slips []Slip, limit float64) *Slip {
	if len(n.Observations) > 4*SmallNetwork {
		return nil
	}
	try := func(c change) *Solution {
		variant := *n
		variant.Points, variant.Observations = slices.Clone(variant.Points), slices.Clone(variant.Observations)
		if c == nil || !c(&variant) {
			return nil
		}
		return v.Try(&variant)
	}
	for _, slip := range slips {
		// A free network fits whatever its scale, so that would prove nothing.
		trial := try(slip.undo)
		if trial == nil || !trial.Converged || !slip.partial && trial.Free() || trial.DOF() <= 0 || !(trial.Criterion() < limit) {
			continue
		}
		if other := try(slip.unless); other == nil || other.Criterion() > 100*max(trial.Criterion(), float64(trial.DOF())) {
			return &slip
		}
	}
	return nil
}

// WholesaleSlip returns the slip that explains a hopeless solution, or nil.
func (v Solver) WholesaleSlip(s *Solution) *Slip {
	if s.Criterion() < 1000*float64(s.DOF()) {
		return nil
	}
	// One table's slip could pass for one gross blunder, so it must explain all.
	// In a free network, either of two tables could be the one, and the later is named.
	slip := v.findSlip(s.Net, tableSlips(s.Net), min(1e-3*s.Criterion(), 9*float64(s.DOF())))
	if slip != nil || s.Free() {
		return slip
	}
	return v.findSlip(s.Net, slices.Concat(signSlips, unitSlips), 1e-3*s.Criterion())
}
