package tabular

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/heading"
	"github.com/netadjust/netadjust/network/input/internal/notation"
)

// lengthUnit returns the unit of a column of lengths: its header's, or else the
// section's usual one.
func (s *section) lengthUnit(c *column) notation.Unit {
	if c == nil {
		return notation.Metre
	}
	if unit := s.resolve(c.Unit, notation.Length); unit.Dimension == notation.Length {
		s.Draft.SeeUnit(unit)
		return unit
	} else if unit.Size > 0 && c.field != "value" {
		s.Draft.Fault(s.at(s.header), fmt.Sprintf("the column %s holds lengths, and %s is not a unit of length", draft.Quote(c.header), unit.Name), "")
	}
	if like := s.unitGiver(c); like != nil {
		unit := s.resolve(like.Unit, notation.Length)
		if unit != notation.Metre || s.Draft.Units.Size > 0 {
			s.warnOnce("unit-assumed", "readings that name no unit are read in %s, like %s", unit.Name, draft.Quote(like.header))
		}
		return unit
	}
	if s.Draft.Units.Size > 0 {
		if s.firstTime("units") {
			s.Draft.AssumeUnits(s.Source)
		}
		return s.Draft.Units
	}
	if i := slices.IndexFunc(s.columns, func(other *column) bool { return (other.field != "" || other.holdsLevels()) && other.Unit.IsFoot() }); i >= 0 {
		s.warnOnce("unit-assumed", "%s names no unit, and is read in feet like %s", draft.Quote(c.header), draft.Quote(s.columns[i].header))
		if s.firstTime("feet") {
			s.Draft.BorrowFeet(s.Source)
		}
		return s.resolve(s.columns[i].Unit, notation.Length)
	}
	s.questionMetres()
	if s.firstTime("metres") {
		s.Draft.AssumeMetres(s.Source)
	}
	return notation.Metre
}

var speaksOfFeet = regexp.MustCompile(`(?i)(?:^|[^a-z])(?:feet|ft|usft|ftus)(?:$|[^a-z])`)

// questionMetres doubts metres where a title, or the name of the file or the
// sheet, speaks of another unit.
func (s *section) questionMetres() {
	for _, text := range []string{s.titles.unit, s.Source.Sheet, draft.BaseName(s.Source.File)} {
		feet := speaksOfFeet.MatchString(text)
		if !feet && (text == "" || text != s.titles.unit) {
			continue
		}
		f := s.warnOnce("unit-assumed", "lengths with no unit in their header are read as metres, whatever the title %s says; put the unit in the header", draft.Quote(text)).
			Offer("to confirm", "units=m")
		if feet {
			raise(f).Rival("if they are feet", "units=ft").Offer("if US survey feet", "units=usft")
		}
		return
	}
}

// unitGiver returns the column whose unit a column of staff readings or of runs
// both ways shares, or nil: its fellows, or else the book's levels unless the user gave a unit.
func (s *section) unitGiver(c *column) (like *column) {
	family := sightFields
	if s.has("dh_back") {
		family = fields{"dh", "dh_back"}
	}
	if !slices.Contains(family, c.field) {
		return nil
	}
	for _, other := range s.columns {
		switch {
		case other.Unit.Dimension != notation.Length:
		case slices.Contains(family, other.field):
			return other
		case like == nil && other.holdsLevels() && s.has("backsight") && (s.Draft.Units.Size == 0 || s.Draft.UnitsOf != ""):
			like = other
		}
	}
	return like
}

// holdsLevels reports whether the column is not read, and is one of reduced
// levels or of heights of collimation.
func (c *column) holdsLevels() bool {
	return c.field == "" && (c.can("height") || c.can("instrument_height") || c.can("collimation"))
}

// angleUnit returns the unit of a column's bare angles, which may be none.
func (s *section) angleUnit(c *column) notation.Unit {
	switch {
	case c.Unit == notation.Degree && s.Draft.AngleUnits == notation.DMS:
		s.warnOnce("angle-unit", "%s is read as decimal degrees, as it says, and not as the DDD.MMSS of the settings", draft.Quote(c.header))
		return c.Unit
	case c.Unit.Dimension == notation.Angle:
		return c.Unit
	case c.Unit.Size > 0 && c.field != "value":
		s.Draft.Fault(s.at(s.header), fmt.Sprintf("the column %s holds angles, and %s is not a unit of angle", draft.Quote(c.header), c.Unit.Name), "")
	}
	return s.Draft.AngleUnits
}

// usualSize returns the median of a column's bare numbers on the rows of a
// type, or failing that on all rows; 0 if it has none.
func (c *column) usualSize(of heading.Field) float64 {
	if c.census == nil {
		return 0
	}
	sizes := c.census.sizes[of]
	if sizes == nil {
		for _, some := range c.census.sizes {
			sizes = append(sizes, some...)
		}
	}
	return numeric.Median(sizes)
}

// sigmaUnit returns the unit of a column's sigmas for values in a unit. If the
// header names none, it is judged by their size.
func (s *section) sigmaUnit(c *column, of heading.Field, values notation.Unit) notation.Unit {
	if c == nil {
		return values
	}
	if c.Unit == notation.Kilometre || strings.ContainsAny(c.Aside, "/√") || strings.Contains(strings.ToLower(c.Aside), "ppm") {
		s.Draft.Fault(s.at(s.header), fmt.Sprintf("the column %s seems to hold a sigma per length, not the sigma of a row", draft.Quote(c.header)),
			`map the column to "-", and give the sigma per length as a setting`).
			Offer("for leveling", "sigma-km")
	}
	if c.Unit.Size > 0 {
		return s.resolve(c.Unit, values.Dimension)
	}
	if values.Dimension == notation.Length && s.Draft.SigmaUnits.Size > 0 {
		return s.resolve(s.Draft.SigmaUnits, notation.Length)
	}
	size := c.usualSize(of)
	unit := judgeSigma(size, values)
	if size > 0 {
		f := s.warnOnce("sigma-unit-assumed", "%s names no unit: a sigma of about %.3g for %s is taken to be in %s; put the unit in the header", draft.Quote(c.header), size, of, unit.Name)
		if values.Dimension == notation.Length {
			f.Offer("to name it", "sigma-units")
		}
	}
	return unit
}

// judgeSigma picks the unit in which a sigma of some size is one that
// instruments have.
func judgeSigma(size float64, values notation.Unit) notation.Unit {
	switch {
	case values.Dimension == notation.Length && size >= 0.1:
		return notation.Millimetre
	case values.IsFoot(), values == notation.Millimetre:
		return values
	case values.Dimension == notation.Length:
		return notation.Metre
	case values == notation.Gon && size < 0.02:
		return notation.Gon
	case values == notation.Gon && size < 2.5:
		return notation.Milligon
	case values == notation.Gon:
		return notation.CC
	case size >= 0.02:
		return notation.Second
	case values.Size == 1:
		return values // radians
	}
	return notation.Degree
}

// varianceUnit does for a column of variances what sigmaUnit does for sigmas.
func (s *section) varianceUnit(c *column, values notation.Unit) notation.Unit {
	if c.Unit.Dimension == notation.Area {
		return c.Unit
	}
	root := s.resolve(c.Unit, notation.Length)
	if root.Dimension != notation.Length {
		root = s.resolve(s.Draft.SigmaUnits, notation.Length)
	}
	if root.Size == 0 {
		root = judgeSigma(math.Sqrt(c.usualSize("")), values)
		s.warnOnce("sigma-unit-assumed", "variances and covariances name no unit, and by their size are taken to be in %s²; put the unit in the header", root.Name)
	}
	return squared(root)
}

func squared(unit notation.Unit) notation.Unit {
	return notation.Unit{Name: unit.Name + "²", Dimension: notation.Area, Size: unit.Size * unit.Size}
}

// runUnit returns the unit of the lengths of leveling runs, which are as often
// kilometres as metres.
func (s *section) runUnit(c *column) notation.Unit {
	const longestInKm = 15
	if c == nil || c.Unit.Size > 0 || s.Draft.Units.Size > 0 && s.Draft.UnitsOf == "" {
		return s.lengthUnit(c)
	}
	size, unit := c.usualSize(""), notation.Kilometre
	if size > longestInKm {
		unit = s.lengthUnit(c)
	}
	if size > 0 {
		s.warnOnce("length-unit-assumed", "%s names no unit: a run of about %.4g is taken to be in %s; put the unit in the header", draft.Quote(c.header), size, unit.Name)
	}
	return unit
}

// compass returns where x and y point, and says so if that was assumed.
func (s *section) compass() draft.Compass {
	if s.Draft.Axes != "" {
		return s.Draft.Axes
	}
	s.Draft.AssumeAxes(s.Source)
	return "en"
}
