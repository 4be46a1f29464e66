package tabular

import (
	"math"
	"regexp"
	"slices"

	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/notation"
)

// A columnWatch gathers the signs that a column is not what it is read as.
type columnWatch struct {
	absent draft.Tally // rows that say there is no reading

	angles   int // bare numbers
	unit     notation.Unit
	packed   int  // those with seconds, if they were DDD.MMSS
	unpacked bool // some cannot be that
	level    int  // zenith angles that would be level in the other unit
}

func (s *section) watchOf(c *column) *columnWatch {
	if s.watches[c] == nil {
		if s.watches == nil {
			s.watches = map[*column]*columnWatch{}
		}
		s.watches[c] = &columnWatch{}
	}
	return s.watches[c]
}

// watchAngle looks at a bare number of degrees or gon.
func (s *section) watchAngle(c *column, value float64, unit notation.Unit) {
	if unit != notation.Degree && unit != notation.Gon || !slices.Contains(angleFields, c.field) && c.field != "value" {
		return
	}
	w := s.watchOf(c)
	w.angles, w.unit = w.angles+1, unit
	if _, err := notation.Unpack(value); err != nil {
		w.unpacked = true
	} else if math.Abs(math.Remainder(value, 0.01)) > 1e-7 {
		w.packed++
	}
	if right := map[notation.Unit]float64{notation.Degree: 100, notation.Gon: 90}[unit]; math.Abs(value-right) < 3 || math.Abs(value-3*right) < 3 {
		w.level++
	}
}

// otherSense matches what a header says of angles that are not counted as ours are.
var otherSense = regexp.MustCompile(`(?i)left|ccw|counter|anti|defl|south|süd|magn|elev|horizon$`)

var (
	toLessFrom = regexp.MustCompile(`(?i)\b(?:to|end)\b.*\b(?:from|start)\b`)
	fromLessTo = regexp.MustCompile(`(?i)\b(?:from|start)\b.*\b(?:to|end)\b|fall|down|revers`)
)

// reportDoubts says how a column that is read could mean something else.
func (s *section) reportDoubts(c *column) {
	d, name := s.Draft, draft.Quote(c.header)
	as := func(header string) string { return draft.ReadAs(s.Source, c.header, header) }
	field, observed := string(c.field), slices.Contains(typedFields, c.field)
	if c.Aside != "" && c.numeric() && (c.Unit.Size == 0 || observed) {
		f := s.warnOnce("column-meaning", "%s in the header %s is not understood, and is ignored", draft.Quote(c.Aside), name)
		switch angular := slices.Contains(angleFields, c.field); {
		case angular && otherSense.MatchString(c.Aside):
			raise(f).Offer("if these are ordinary "+field+"s", as(field))
		case c.field == "dh" && toLessFrom.MatchString(c.Aside):
		case c.field == "dh" && fromLessTo.MatchString(c.Aside) && s.has("from") && s.has("to"):
			raise(f).Rival("if it is the height of from minus that of to", draft.ReadAs(s.Source, s.first("from").header, "to"), draft.ReadAs(s.Source, s.first("to").header, "from"), as(field)).
				Offer("if it is the height of to minus that of from", as(field))
		case observed && !angular && c.Unit.Size == 0 && d.Units.Size == 0:
			// Feet stand for any other unit: what rules them out shows the scale.
			raise(f).Offer("if they are metres", as(field+" (m)")).Rival("if they are feet", as(field+" (ft)"))
		}
	}
	if c.doubt > 0 && (c.field == "dh" || c.field == "distance") && s.kind == Observations {
		s.warnOnce("column-meaning", "the column %s is read as %s; if it is something else, rename it", name, c.field)
	}
	if c.field == "distance" && s.has("zenith") && !s.has("slope_distance") && !saysHorizontal.MatchString(c.header) {
		d.Doubtf(s.Source, "column-meaning", "%s is read as horizontal, though it stands beside zenith angles", name).
			Rival("if the distances are slope distances", as("slope_distance")).Offer("to confirm", as("horizontal distance"))
	}
	w := s.watches[c]
	if w == nil {
		return
	}
	if w.absent.Count > 0 {
		d.Warnf(s.Source, "ignored-cells", "the %s is left out of %s, where %s holds no reading", c.field, w.absent.Of("row"), name)
	}
	const enough = 5 // each has a chance of 0.36
	accept := "accept=angle-unit"
	switch other := map[notation.Unit]string{notation.Degree: "gon", notation.Gon: "deg"}[w.unit]; {
	case c.field == "zenith" && 4*w.level > 3*w.angles:
		d.Doubtf(s.Source, "angle-unit", "%s is read in %s, which makes all the sights steep", name, w.unit.Name).
			Rival("if the angles are in "+other, s.anglesAs(w.unit, other)...).Offer("to confirm", accept)
	case w.unit == notation.Degree && (c.field != "value" || !s.has("unit")) && !w.unpacked && (w.packed >= enough || w.packed > 0 && d.AngleUnits == notation.DMS):
		if s.firstTime("packed") {
			d.Doubtf(s.Source, "angle-unit", "%s is read as decimal degrees, but every value could be DDD.MMSS", name).
				Rival("if the angles are DDD.MMSS", s.anglesAs(w.unit, "dms")...).Offer("to confirm", accept)
		}
	}
}

var saysHorizontal = regexp.MustCompile(`(?i)^h|hor|hz|ground|grid|plan|reduc|vandret|平`)

// anglesAs returns the settings that read all the angles of one unit in another.
func (s *section) anglesAs(unit notation.Unit, other string) (settings []string) {
	for _, c := range s.columns {
		if w := s.watches[c]; w != nil && w.unit == unit && c.Unit.Size == 0 && !s.has("unit") {
			return []string{"angle-units=" + other}
		} else if w != nil && w.unit == unit {
			settings = append(settings, draft.ReadAs(s.Source, c.header, string(c.field)+" ("+other+")"))
		}
	}
	return settings
}
