package draft

import (
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/notation"
)

// unitUse records the units of the coordinates and values that were read.
type unitUse struct {
	lengths  [3]int // columns, by network.LengthUnit
	angle    notation.Unit
	bareFoot bool  // some "ft" did not say which foot
	assumed  Tally // the tables that named no unit, and were read as metres
}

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

// AssumeMetres records that a table's lengths named no unit.
func (d *Draft) AssumeMetres(source network.Source) { d.units.assumed.AddText(source.String()) }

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

	var all network.Source
	if d.GridUnits {
		d.Warnf(all, "%s is defined in %s, and so is every length that names no unit; give --units to confirm or change that", d.Frame.Projection, d.Units.Name)
	}
	if use.bareFoot {
		d.Warnf(all, "ft is read as the international foot, 0.3048 m; give --units usft for the US survey foot, or --units ft to confirm")
	}
	feet := units.Length != network.Metre || use.lengths[network.Foot]+use.lengths[network.SurveyFoot] > 0
	if feet && use.assumed.Count > 0 {
		d.Warnf(all, "lengths with no unit in %s are read as metres, though others are in feet; "+
			"put the unit in the header, or give --units", use.assumed)
	}
}
