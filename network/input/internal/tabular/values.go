package tabular

import (
	"math"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/heading"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/network/input/internal/table"
	"github.com/netadjust/netadjust/observations"
)

// measureOf returns the measure that a row's type cell names, or nil.
func (r *observationReader) measureOf(row *table.Row) *measure {
	word := r.text(row, r.typeColumn)
	if m := r.byWord[word]; m != nil {
		return m
	}
	field := r.types.field(word)
	if field == "" {
		r.numbers = r.numbers || notation.StartsAsNumber(r.text(row, r.value))
		cure := "write dh, distance, direction, angle, azimuth, slope_distance, zenith, d_east, d_north, d_height, east, north or height"
		if near := heading.Parse(word).Suggest(typeFields); near != "" {
			cure = "did you mean " + near + "?"
		}
		r.problemf(cure, "%s is not a type of observation", draft.Quote(word))
		return nil
	}
	i := slices.IndexFunc(r.measures, func(m *measure) bool { return m.field == field && m.value == r.value })
	if i < 0 || field == "azimuth" { // each word for it may name another north
		i, r.measures = len(r.measures), append(r.measures, r.newNamedMeasure(field, r.value, heading.Parse(word)))
	}
	if parsed := heading.Parse(word); parsed.Unit.Size > 0 || parsed.Aside != "" {
		r.problemf("a unit goes in a column headed unit", "%s says more than the type", draft.Quote(word))
		return nil
	}
	r.byWord[word] = r.measures[i]
	return r.measures[i]
}

func (r *observationReader) readValues(row *table.Row) {
	rise := r.run.rise.peek(row) != ""
	for _, m := range r.measures[:r.wide] {
		if (m.field != "distance" || !rise || !r.run.borrowed) && !r.zeroForBlank(row, m) {
			r.readValue(row, m)
		}
	}
	for i := 1; i < len(r.found); i++ {
		a, b := r.found[0], r.found[i]
		if a.sigma == b.sigma && b.deviation > 0 && a.traits.Angular != b.traits.Angular && r.firstTime("shared sigma") {
			r.problemf("head it sigma_"+string(a.field)+" or sigma_"+string(b.field), "%s cannot be the sigma of both an angle and a length", draft.Quote(a.sigma.header))
		}
	}
}

// zeroForBlank reports whether a value and its own sigma are both 0, which is how
// some programs leave out one of the types that a row could hold.
func (r *observationReader) zeroForBlank(row *table.Row, m *measure) bool {
	zero := func(c *column) bool { text := c.peek(row); return text != "" && strings.Trim(text, "0.,") == "" }
	if r.wide < 2 || !zero(m.sigma) || !zero(m.value) || slices.ContainsFunc(r.measures, func(other *measure) bool { return other != m && other.sigma == m.sigma }) {
		return false
	}
	if r.firstTime("zero for blank") {
		r.Draft.Notef(r.Source, "passed-over", "a value of 0 with a sigma of 0 is taken as an empty cell, from row %d on", row.Number)
	}
	return true
}

func (r *observationReader) readValue(row *table.Row, m *measure) {
	if m == nil || row.Cell(m.value.index).Merged {
		return
	}
	unit := r.rowUnit(row, m)
	var value float64
	var ok bool
	if m.traits.Angular {
		value, ok = r.angle(row, m.value, unit)
	} else if value, ok = r.quantity(row, m.value, unit); m.value.field == "backsight" {
		value, ok = r.lessForesight(row, value, ok)
	}
	if ok && r.Table.Separator == ',' && value == math.Trunc(value) {
		r.checkSplit(row, m.value)
	}
	if ok {
		r.found = append(r.found, found{measure: m, reading: m.sign * value, deviation: r.readSigma(row, m, value, unit)})
	}
}

// rowUnit returns the unit of a row's value: that of the unit column, if it suits.
func (r *observationReader) rowUnit(row *table.Row, m *measure) notation.Unit {
	text := r.text(row, r.unitColumn)
	if text == "" {
		return m.unit
	}
	unit, _ := notation.ParseUnit(text)
	if unit = r.resolve(unit, m.dimension()); unit.Dimension == m.dimension() {
		return unit
	}
	if unit.Size == 0 || r.typeColumn != nil {
		r.problemf("", "%s is not a unit for a %s", draft.Quote(text), m.field)
	}
	return m.unit
}

// readSigma returns a value's sigma, or 0 if it has none.
func (r *observationReader) readSigma(row *table.Row, m *measure, value float64, unit notation.Unit) float64 {
	if !m.settled {
		if unit.Size == 0 { // angles that show their unit, cell by cell
			if _, unit = notation.CutUnit(m.value.peek(row)); unit != notation.Gon {
				unit = notation.Degree
			}
		} else if !m.traits.Angular {
			r.Draft.UseUnit(unit)
		}
		m.sigmaUnit, m.settled = r.sigmaUnit(m.sigma, m.field, unit), true
	}
	if text := m.sigma.peek(row); saysHeld(text) {
		return 0
	} else if m.traits.Positive && strings.HasSuffix(text, "ppm") {
		if constant, ppm, err := observations.ParsePPM(text); err == nil && constant+ppm > 0 {
			return observations.SigmaModel{Constant: constant, PPM: ppm}.Sigma(m.traits, r.Draft.Corrected(r.at(row.Number), value), 0)
		}
	}
	usual := m.sigmaUnit
	if usual.Dimension != m.dimension() {
		usual = notation.Unit{Dimension: m.dimension()} // only a cell with its own unit will do
	}
	sigma, ok := r.quantity(row, m.sigma, usual)
	switch {
	case !ok || sigma > 0:
	case usual.Size == 0:
		r.problemf("add a column such as sigma_sec or sigma_mm for it", "%s cannot hold the sigma of a %s", draft.Quote(m.sigma.header), m.field)
	default:
		r.problemf("give its true size, leave the cell empty, or write held to keep the value as it is", "a sigma of %s is not above zero", draft.Quote(row.Cells[m.sigma.index].Text))
	}
	return sigma
}

// checkSplit warns of a whole number with more digits in an unread cell beside
// it, which is what a decimal comma becomes among commas.
func (r *observationReader) checkSplit(row *table.Row, c *column) {
	next := slices.IndexFunc(r.columns, func(other *column) bool { return other.index == c.index+1 })
	if (next < 0 || r.columns[next].field == "") && whole(c.peek(row)) && whole(row.Cell(c.index+1).Text) && r.firstTime("split") {
		r.Draft.Warnf(r.at(row.Number), "decimal-mark", "%s is read as %s; if %[2]s,%s is one number, put it in quotes, or separate the cells by semicolons",
			draft.Quote(c.header), c.peek(row), row.Cell(c.index+1).Text)

	}
}
