package draft

import (
	"slices"

	"github.com/netadjust/netadjust/internal/geodesy"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/notation"
)

// unitUse records the units of the coordinates and values that were read.
type unitUse struct {
	lengths     [3]int // columns, by network.LengthUnit
	angle       notation.Unit
	bareFoot    bool  // some "ft" did not say which foot
	assumed     Tally // the tables that named no unit, and were read as metres
	lastAssumed network.Source
	implied     Tally // those that named none, and were read in the feet of UnitsOf
	borrowed    Tally // those that named none, and were read in the feet of another column
	imperial    bool  // some column is in feet, inches, yards or miles
	saidFt      bool  // some table has a plain "ft"
}

const theCampaign = "the campaign"

// ImplyUnits takes the unit of lengths, unless the user gave it, from a
// campaign or a grid that is in feet.
func (s *Settings) ImplyUnits() {
	if s.grid = s.Frame.Projection; s.grid == "" && s.Earlier != nil {
		s.grid = s.Earlier.Frame.Projection
	}
	if grid, err := geodesy.Parse(s.grid); err == nil && notation.GridUnit(grid.Unit()).IsFoot() {
		s.gridFoot = notation.GridUnit(grid.Unit())
	}
	switch {
	case s.Units.Size > 0:
	case s.Earlier != nil && s.Earlier.Units.Length != network.Metre:
		s.Units, s.UnitsOf = notation.GridUnit(s.Earlier.Units.Length.Metres()), theCampaign
	case s.gridFoot.Size > 0 && s.Frame.Projection != "":
		s.Units, s.UnitsOf = s.gridFoot, s.grid
	}
}

// Foot returns the foot that a bare "ft" stands for.
func (d *Draft) Foot() notation.Unit {
	switch {
	case d.Units.IsFoot():
		return d.Units
	case d.Earlier != nil && d.Earlier.Units.Length == network.SurveyFoot:
		return notation.SurveyFoot
	case d.gridFoot.Size > 0:
		return d.gridFoot
	}
	return notation.Foot
}

// ResolveFoot is Foot for a "ft" that has been met.
func (d *Draft) ResolveFoot() notation.Unit {
	d.units.saidFt = true
	return d.Foot()
}

// AssumeUnits records that a table's lengths named no unit, and were read in Units.
func (d *Draft) AssumeUnits(source network.Source) { d.units.implied.AddText(source.String()) }

// UseUnit records that coordinates or observed values came in a unit.
func (d *Draft) UseUnit(unit notation.Unit) {
	switch {
	case unit.Dimension == notation.Angle:
		if d.units.angle.Size == 0 {
			d.units.angle = unit
		}
	case unit == notation.SurveyFoot:
		d.units.lengths[network.SurveyFoot]++
	case unit.IsFoot():
		d.units.lengths[network.Foot]++
		d.units.bareFoot = d.units.bareFoot || unit == notation.Foot && !d.Units.IsFoot()
	default:
		d.units.lengths[network.Metre]++
	}
}

// BorrowFeet records that a column named no unit, and was read in its neighbour's feet.
func (d *Draft) BorrowFeet(source network.Source) { d.units.borrowed.AddText(source.String()) }

// SeeUnit records that some column, of whatever kind, is in a unit.
func (d *Draft) SeeUnit(unit notation.Unit) {
	d.units.imperial = d.units.imperial || unit.IsFoot() || slices.Contains([]string{"in", "yd", "mi"}, unit.Name)
}

// AssumeMetres records that a table's lengths named no unit.
func (d *Draft) AssumeMetres(source network.Source) {
	if source != d.units.lastAssumed { // a table may hold several lists
		d.units.assumed.AddText(source.String())
	}
	d.units.lastAssumed = source
}

func (d *Draft) chooseUnits() {
	units, use := &d.Net.Units, &d.units
	for unit, columns := range use.lengths {
		if columns > use.lengths[units.Length] {
			units.Length = network.LengthUnit(unit)
		}
	}
	switch use.angle {
	case notation.DMS:
		units.Angle = network.DMS
	case notation.Gon:
		units.Angle = network.Gon
	}
	switch {
	case d.Units == notation.SurveyFoot:
		units.Length = network.SurveyFoot
	case d.Units.IsFoot():
		units.Length = network.Foot
	case d.Units.Size > 0:
		units.Length = network.Metre
	case d.Earlier != nil:
		units.Length = d.Earlier.Units.Length
	}
	if d.Earlier != nil && use.angle.Size == 0 {
		units.Angle = d.Earlier.Units.Angle
	}
	d.reportUnits()
	d.compareFeet()
}

// reportUnits says what was assumed of lengths that name no unit.
func (d *Draft) reportUnits() {
	var all network.Source
	use := &d.units
	feet := use.imperial || d.Net.Units.Length != network.Metre || use.lengths[network.Foot]+use.lengths[network.SurveyFoot] > 0
	foot := "ft"
	if d.Foot() == notation.SurveyFoot || use.lengths[network.SurveyFoot] > use.lengths[network.Foot] {
		foot = "usft"
	}
	switch {
	case d.UnitsOf == theCampaign && use.implied.Count > 0:
		d.Doubtf(all, "unit-assumed", "the campaign is in %s, and so are the lengths with no unit in %s", d.Units.Name, use.implied).
			Rival("if they are metres", "units=m").Offer("to confirm", "units="+foot)
	case d.UnitsOf != theCampaign && d.UnitsOf != "":
		f := d.Warnf(all, "unit-assumed", "%s is defined in %s, and so is every length that names no unit", d.UnitsOf, d.Units.Name).
			Rival("if they are metres", "units=m").Offer("to confirm", "units="+foot)
		if use.lengths[network.Metre] > 0 && use.implied.Count > 0 {
			f.Level = network.DoubtLevel
		}
	case use.assumed.Count == 0 && use.borrowed.Count > 0 && use.lengths[network.Metre] > 0:
		d.Doubtf(all, "unit-assumed", "lengths with no unit in %s are read in feet, though others are in metres; put the unit in the header", use.borrowed).
			Rival("if the lengths with no unit are in metres", "units=m").Offer("to confirm", "units="+foot)
	case use.assumed.Count == 0:
	case d.gridFoot.Size > 0 || feet:
		though := "others are in feet or another imperial unit"
		if !feet {
			though = d.grid + " is defined in " + d.gridFoot.Name
		}
		d.Doubtf(all, "unit-assumed", "lengths with no unit in %s are read as metres, though %s; put the unit in the header", use.assumed, though).
			Rival("if the lengths with no unit are in "+foot, "units="+foot).Offer("to confirm", "units=m")
	default:
		d.Notef(all, "unit-assumed", "lengths with no unit in %s are read as metres", use.assumed).Offer("for another unit", "units")
	}
	d.reportFoot()
}

// reportFoot says which foot a plain "ft" was taken for. Where the whole job is
// in that foot and on no grid, either would give the same numbers.
func (d *Draft) reportFoot() {
	var all network.Source
	use := &d.units
	if chosen := d.Units.IsFoot() && d.UnitsOf == ""; use.saidFt && !chosen && d.Foot() == notation.SurveyFoot {
		d.Warnf(all, "foot-assumed", "ft is read as the US survey foot, like that of the grid or the campaign").
			Offer("to confirm", "units=usft").Offer("for the international foot", "units=ft")
	}
	if !use.bareFoot {
		return
	}
	f := d.Warnf(all, "foot-assumed", "ft is read as the international foot, 0.3048 m")
	if d.Units.Size > 0 || use.assumed.Count > 0 {
		f.Message += "; write usft for the US survey foot" // the setting would change other lengths too
		return
	}
	f.Rival("if it is the US survey foot", "units=usft").Offer("to confirm", "units=ft")
	if use.lengths[network.Metre]+use.lengths[network.SurveyFoot] > 0 || d.Net.Frame.Projection != "" && d.gridFoot.Size == 0 || d.Net.Units.Length == network.Metre {
		f.Level = network.DoubtLevel
	}
}

// compareFeet warns of one kind of foot on a grid that is defined in the other.
func (d *Draft) compareFeet() {
	other, name, own := network.Foot, "international", "usft"
	if d.gridFoot != notation.SurveyFoot {
		other, name, own = network.SurveyFoot, "US survey", "ft"
	}
	if d.gridFoot.Size > 0 && (d.units.lengths[other] > 0 || d.Net.Units.Length == other) {
		d.Doubtf(network.Source{}, "foot-assumed", "%s is defined in %s, but lengths are read in %s feet, which moves a coordinate by 2 ft in every million; "+
			"remove the other foot from the headers", d.grid, d.gridFoot.Name, name).
			Probe("if they are in the grid's feet", "units="+own).Offer("if they are not", "accept=foot-assumed")
	}
}
