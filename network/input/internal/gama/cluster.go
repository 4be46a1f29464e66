package gama

import (
	"errors"
	"math"
	"strings"

	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/markup"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/observations"
)

// A cluster is the observations of one obs, height-differences, coordinates or
// vectors element. They may share a covariance matrix.
type cluster struct {
	*reader
	from       string
	instrument float64
	set        int
	members    []int
	// scales turn a member's sigma from Gama's unit into ours. One is negative
	// where we have reversed the sign of the value.
	scales []float64
	faults int // before it began
}

func (r *reader) cluster(e markup.Element) {
	c := &cluster{reader: r, faults: r.draft.Faults()}
	readers := map[string]func(markup.Element){"cov-mat": c.covariance}
	if e.Name != "obs" {
		r.expect(e)
	}
	switch e.Name {
	case "obs":
		r.expect(e, "from", "from_dh", "orientation")
		if strings.TrimSpace(e.Attr("from")) != "" {
			c.from = r.name(e, "from", "")
		}
		c.instrument, _ = r.number(e, "from_dh")
		for name := range types {
			readers[name] = c.sight
		}
		readers["dh"] = c.rise
	case "height-differences":
		readers["dh"] = c.rise
	case "coordinates":
		readers["point"] = c.coordinates
	default:
		readers["vec"] = c.vector
	}
	r.each(e, readers)
}

var types = map[string]observations.Type{
	"direction": observations.Direction{}, "angle": observations.Angle{}, "azimuth": observations.Azimuth{},
	"z-angle": observations.Zenith{}, "distance": observations.Distance{}, "s-distance": observations.SlopeDistance{},
}

// add takes an observation whose sigma is in Gama's unit.
func (c *cluster) add(o network.Observation, scale float64) {
	o.Sigma *= math.Abs(scale)
	if i, ok := c.draft.Add(&o); ok {
		c.members, c.scales = append(c.members, i), append(c.scales, scale)
	}
}

// ends begins an observation between the points that an element names.
func (c *cluster) ends(e markup.Element, to string) (o network.Observation, ok bool) {
	from, target := c.name(e, "from", c.from), c.name(e, to, "")
	if from == "" || target == "" {
		return o, false
	}
	return network.Observation{From: c.draft.Point(from), To: c.draft.Point(target), Source: c.at(e)}, true
}

func (c *cluster) required(e markup.Element, name string) float64 {
	value, ok := c.number(e, name)
	if !ok {
		c.faultf(e, "<%s> has no %s", e.Name, name)
		return 1 // so that no fault follows from this one
	}
	return value
}

func (c *cluster) sight(e markup.Element) {
	c.expect(e, "from", "to", "bs", "fs", "rs", "val", "stdev", "from_dh", "to_dh", "bs_dh", "fs_dh")
	kind, to, back := types[e.Name], "to", "bs"
	traits := kind.Traits()
	if traits.Marks == 3 {
		if to = "fs"; e.Attr("rs") != "" { // as older versions have it
			to, back = "rs", "to"
		}
	}
	o, ok := c.ends(e, to)
	if !ok {
		return
	}
	o.Type, o.Sigma = kind, c.positive(e, "stdev")
	if traits.Marks == 3 {
		o.Back = c.draft.Point(c.name(e, back, ""))
	}
	if traits.Axes == observations.Space {
		if o.InstrumentHeight, ok = c.number(e, "from_dh"); !ok {
			o.InstrumentHeight = c.instrument
		}
		o.TargetHeight, _ = c.number(e, "to_dh")
	}
	if traits.Oriented {
		if c.set == 0 {
			c.set = c.draft.NewSet()
		}
		o.Set = c.set
	}
	if traits.Angular {
		c.angle(e, o)
		return
	}
	if o.Value = c.required(e, "val"); o.Sigma == 0 && o.Value > 0 {
		terms := c.implicit.distance
		o.Sigma = terms[0] + terms[1]*math.Pow(c.draft.Corrected(o.Source, o.Value)/1000, terms[2])
	}
	c.add(o, millimetre)
}

// angle reads gon with a sigma in 0.0001 gon, or D-M-S with one in seconds.
func (c *cluster) angle(e markup.Element, o network.Observation) {
	unit, small := notation.DMS, notation.Second
	text := strings.TrimSpace(e.Attr("val"))
	value, err := 0.0, notation.ErrNotSexagesimal
	if _, plain := notation.Plain(text); !plain {
		value, err = notation.ParseSexagesimal(text)
	}
	if errors.Is(err, notation.ErrNotSexagesimal) {
		value, unit, small = c.required(e, "val"), notation.Gon, notation.CC
	} else if err != nil {
		c.faultf(e, "val=%s %v", draft.Quote(text), err)
	}
	c.draft.UseUnit(unit)
	sign := c.turn
	if o.Type == (observations.Zenith{}) {
		if sign = 1; numeric.OnCircle(value*unit.Size) > math.Pi {
			sign = -1 // face two
		}
	}
	if o.Value = numeric.OnCircle(sign * value * unit.Size); o.Sigma == 0 {
		o.Sigma = max(0, c.implicit.angles[e.Name])
	}
	c.add(o, sign*small.Size)
}

func (c *cluster) rise(e markup.Element) {
	c.expect(e, "from", "to", "val", "stdev", "dist")
	o, ok := c.ends(e, "to")
	if !ok {
		return
	}
	km, _ := c.number(e, "dist")
	if km < 0 {
		c.faultf(e, "dist is below zero")
		return
	}
	o.Type, o.Value, o.Length = observations.HeightDifference{}, c.required(e, "val"), km*1000
	if o.Sigma = c.positive(e, "stdev"); o.Sigma == 0 {
		o.Sigma = c.perRootKm / millimetre * math.Sqrt(km)
	}
	c.add(o, millimetre)
}

func (c *cluster) coordinates(e markup.Element) {
	name, xyz := c.point(e, true)
	for i, value := range xyz {
		if axis, sign := c.axis(i); value.Valid {
			c.add(network.Observation{Type: observations.Coordinate{Axis: axis}, From: c.draft.Point(name), Value: sign * value.Value, Source: c.at(e)}, sign*millimetre)
		}
	}
}

func (c *cluster) vector(e markup.Element) {
	c.expect(e, "from", "to", "dx", "dy", "dz", "from_dh", "to_dh")
	o, ok := c.ends(e, "to")
	fromHeight, _ := c.number(e, "from_dh")
	toHeight, _ := c.number(e, "to_dh")
	if fromHeight != toHeight {
		c.draft.Warnf(c.at(e), "antenna-heights", "dz is taken to be between the antennas, and is reduced to the marks by from_dh and to_dh")
	}
	for i, name := range []string{"dx", "dy", "dz"} {
		axis, sign := c.axis(i)
		if o.Type, o.Value = (observations.CoordinateDifference{Axis: axis}), sign*c.required(e, name); axis == observations.Height {
			o.Value += fromHeight - toHeight
		}
		if ok {
			c.add(o, sign*millimetre)
			ok = o.From != o.To // one fault is enough
		}
	}
}
