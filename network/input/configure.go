package input

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/netadjust/netadjust/internal/geodesy"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/charset"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/observations"
)

// config is Options, checked.
type config struct {
	settings    draft.Settings
	encoding    encoding.Encoding // nil to guess
	columns     []string
	maps        []*columnMap
	renames     []rename
	corrections []draft.Correction
	fieldConfig
}

// A checker gathers what is wrong with the options.
type checker struct{ faults network.Faults }

// failf refuses a setting, or an entry in one, whose name then has spaces.
func (c *checker) failf(option, format string, args ...any) *network.Fault {
	c.faults = append(c.faults, network.Fault{Kind: network.BadInput, Cause: option + ": " + fmt.Sprintf(format, args...)})
	fault := &c.faults[len(c.faults)-1]
	if !strings.Contains(option, " ") {
		fault.Offer("to correct it", option)
	}
	return fault
}

// Validate reports whether the options make sense, without reading any file.
// Its error is a [network.Faults].
func (o Options) Validate() error {
	if _, faults := configure(o); len(faults) > 0 {
		return faults
	}
	return nil
}

func configure(o Options) (config, network.Faults) {
	c := &checker{}
	s := draft.Settings{
		Units:      c.unit("units", o.Units, notation.Length, "m, ft or usft"),
		SigmaUnits: c.unit("sigma-units", o.SigmaUnits, notation.Length, "mm, cm, m or ft"),
		AngleUnits: c.unit("angle-units", o.AngleUnits, notation.Angle, "deg, gon, dms or rad"),
		Axes:       draft.Compass(strings.ToLower(o.Axes)),
		Decimal:    choose(c, "decimal", o.Decimal, []notation.Mark{notation.Point, notation.Comma}, "point . dot", "comma ,"),

		Coordinates: choose(c, "coordinates", o.Coordinates, []draft.Space{draft.Plane, draft.Degrees}, "plane", "lonlat"),
		North:       choose(c, "north", o.North, []draft.North{draft.GridNorth, draft.TrueNorth}, "grid", "true"),
		Vectors:     choose(c, "vectors", o.Vectors, []draft.VectorFrame{draft.CentredVectors, draft.GridVectors}, "ecef", "grid"),
		Geoid:       o.Geoid,
		Curvature:   choose(c, "curvature", o.Curvature, []draft.Switch{draft.On, draft.Off}, "on true yes 1", "off false no 0"),

		Models:     c.models(&o),
		Centring:   c.millimetres("sigma-centring", o.SigmaCentring),
		Benchmarks: o.Benchmarks, TurningPoints: o.TurningPoints, Aliases: c.aliases(o.Alias), Earlier: o.Earlier,
	}
	if s.Axes != "" && !s.Axes.Valid() {
		c.failf("axes", "%q does not say where x and y point, as en, ne and sw do", o.Axes)
	}
	if o.Refraction != "" {
		n, ok := notation.ParseNumber(o.Refraction)
		if s.Refraction = observations.Some(n.Value); !ok || n.Value < -10 || n.Value > 10 {
			c.failf("refraction", "%q is not a coefficient such as 0.13", o.Refraction)
		}
	}
	c.frame(&o, &s)
	s.ImplyUnits()
	result := config{settings: s, columns: c.headers("columns", o.Columns), maps: c.maps(&o), renames: c.renames(o.Column), fieldConfig: c.field(&o)}
	if result.corrections = c.corrections(o.Correct); o.Encoding != "" {
		var err error
		if result.encoding, err = charset.Lookup(o.Encoding); err != nil {
			c.failf("encoding", "%v", err)
		}
	}
	return result, c.faults
}

// choose returns the value whose spellings hold the text, or zero for none.
func choose[T any](c *checker, option, text string, values []T, spellings ...string) (value T) {
	var names []string
	for i, list := range spellings {
		words := strings.Fields(list)
		if slices.Contains(words, strings.ToLower(text)) {
			return values[i]
		}
		names = append(names, words[0])
	}
	if text != "" {
		c.failf(option, "%q is neither %s", text, strings.Join(names, " nor "))
	}
	return value
}

func (c *checker) unit(option, text string, dimension notation.Dimension, examples string) notation.Unit {
	unit, _ := notation.ParseUnit(text)
	if text != "" && unit.Dimension != dimension {
		c.failf(option, "%q is not %s", text, examples)
	}
	return unit
}

func (c *checker) frame(o *Options, s *draft.Settings) {
	s.Frame.ScaleFactor = o.ScaleFactor
	if usual := o.ScaleFactor > 0.9 && o.ScaleFactor < 1.1; o.ScaleFactor != 0 && !usual {
		c.failf("scale-factor", "%g is not near 1; give grid length per ground length, such as 0.9996", o.ScaleFactor)
	}
	if o.CRS == "" {
		return
	}
	if o.ScaleFactor != 0 {
		c.failf("crs", "it gives the scale of each line, so leave out the scale factor")
	}
	system, err := geodesy.Identify(o.CRS)
	if err != nil {
		c.failf("crs", "%v", err).Offer("for any other grid give its combined factor", "scale-factor")
		return
	}
	if s.CRS, s.System = system.Name, &system; system.Kind == geodesy.Degrees {
		s.Coordinates = draft.Degrees
	} else if system.Kind == geodesy.Grid {
		s.Frame.Projection = system.Name
	}
}
