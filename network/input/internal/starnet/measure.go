package starnet

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/sights"
	"github.com/netadjust/netadjust/observations"
)

// A part is one of the values of a line.
type part uint8

const (
	angle part = iota
	direction
	bearing
	distance
	vertical
)

// parts lists the values of each code that measures, as they are in 3D.
var parts = map[string][]part{
	"A": {angle}, "D": {distance}, "V": {vertical}, "DV": {distance, vertical}, "B": {bearing}, "DN": {direction},
	"M": {angle, distance, vertical}, "SS": {angle, distance, vertical}, "T": {angle, distance, vertical},
	"BM": {bearing, distance, vertical}, "DM": {direction, distance, vertical},
}

// partsOf lists the values that a code has under these options.
func (s scope) partsOf(code string) []part {
	if all := parts[code]; len(all) < 3 || s.solid == draft.On {
		return all
	}
	return parts[code][:2]
}

// ends are the stations of a line. An angle from a known bearing has no back.
type ends struct {
	at, back, to string
	azimuth      observations.Optional // of the backsight
	unused       bool
}

// measure adds the values of a line.
func (r *reader) measure(e ends) {
	kinds := r.partsOf(r.code)
	if given := len(r.values); numbers(r.values) < len(kinds) || given > 2*len(kinds) {
		r.faultf("", "in %s a %s line has %s, and then at most as many standard errors", map[bool]string{true: "3D", false: "2D"}[r.solid == draft.On], r.code, draft.Count(len(kinds), "value")).
			Offer("if the job is not", "starnet="+map[bool]string{true: ".2D", false: ".3D"}[r.solid == draft.On])
		return
	}
	shared := network.Observation{From: r.index(e.at), To: r.index(e.to), Source: r.source, Group: r.instrument, Unused: e.unused}
	if hi, ht, ok := strings.Cut(r.heights, "/"); ok {
		shared.InstrumentHeight, shared.TargetHeight = r.length(cmp.Or(hi, "0")), r.length(cmp.Or(ht, "0"))
	}
	var found []network.Observation
	for k, kind := range kinds {
		o := shared
		if r.values[k] == "?" || !r.value(&o, kind, r.values[k], e) {
			continue
		}
		if at := len(kinds) + k; at < len(r.values) {
			r.sigma(&o, r.values[at])
		}
		found = append(found, o)
	}
	face := sights.Face(0)
	if k := slices.IndexFunc(found, is[observations.Zenith]); k >= 0 {
		face = sights.FaceOf(found[k].Value)
	}
	for _, o := range r.flatten(found) {
		if !r.failed {
			r.add(&o, face)
		}
	}
}

func is[T observations.Type](o network.Observation) bool {
	_, ok := o.Type.(T)
	return ok
}

// value reads one, and reports whether it was measured.
func (r *reader) value(o *network.Observation, kind part, text string, e ends) bool {
	switch {
	case kind == angle && e.azimuth.Valid:
		o.Type, o.Value = r.north(), e.azimuth.Value+r.angle(text, r.angular)
	case kind == angle:
		o.Type, o.Back, o.Value = observations.Angle{}, r.index(e.back), r.angle(text, r.angular)
	case kind == direction:
		o.Type, o.Value, o.Group = observations.Direction{}, r.angle(text, r.angular), r.set.scope.or(r.base).instrument
	case kind == bearing:
		o.Type, o.Value = r.north(), r.angle(text, r.angular)
	case kind == distance:
		if o.Type, o.Value = (observations.Distance{}), r.length(text)*r.distanceScale(); r.delta != draft.On && (r.solid == draft.On || r.code == "DV") {
			o.Type = observations.SlopeDistance{}
		}
		return o.Value != 0 || r.code == "D"
	case r.delta == draft.On:
		o.Type, o.Value = observations.HeightDifference{}, r.length(text)+o.InstrumentHeight-o.TargetHeight
		if r.curved == draft.On && r.once(".CURVE") {
			r.faultf("correct them, and put # before it", "the option .CURVE ON corrects height differences for curvature, which is not done")
		}
	default:
		if o.Type, o.Value = (observations.Zenith{}), r.angle(text, r.angular); o.Value < 0 {
			r.faultf("", "the zenith angle %s is negative", draft.Quote(text))
		}
		if r.curved == draft.Off && r.draft.Curvature == 0 && r.once(".CURVE OFF") {
			r.draft.Doubtf(r.source, "curvature", "zenith angles are corrected for curvature, though the option .CURVE OFF may be meant for them").
				Rival("if they need no correction", "curvature=off").Offer("to confirm", "curvature=on")
		}
	}
	return true
}

// north returns the type of a bearing, which on a grid is a grid bearing.
func (r *reader) north() observations.Type {
	if r.draft.North == draft.TrueNorth {
		return observations.Azimuth{}
	}
	return observations.GridAzimuth{}
}

// distanceScale returns the factor of .SCALE, which takes the place of the job's.
func (r *reader) distanceScale() float64 {
	if r.scale == 0 {
		return 1
	}
	if r.once(fmt.Sprint(".SCALE ", r.scale)) && r.scale != 1 {
		if r.draft.Frame.Projection != "" {
			r.faultf("put # before it", "the option .SCALE would scale distances that are also reduced to the grid")
		}
		r.draft.Notef(r.source, "grid", "distances from here on are multiplied by %.10g, as .SCALE says", r.scale)
	}
	return r.scale / cmp.Or(r.draft.Frame.ScaleFactor, 1)
}

// flatten reduces a line to the horizontal, if the job is adjusted in 2D.
func (r *reader) flatten(found []network.Observation) []network.Observation {
	const earth = 6372000 // metres
	slope, zenith := slices.IndexFunc(found, is[observations.SlopeDistance]), slices.IndexFunc(found, is[observations.Zenith])
	if r.reduced != draft.On {
		if zenith >= 0 && !slices.Contains(r.bending, r.refraction) {
			r.bending = append(r.bending, r.refraction)
		}
		return found
	}
	switch {
	case slope >= 0 && zenith < 0:
		r.faultf("", "a slope distance with no zenith angle cannot be reduced to 2D")
	case slope >= 0:
		o, z := &found[slope], min(found[zenith].Value, 2*math.Pi-found[zenith].Value)
		o.Type, o.Value = observations.Distance{}, o.Value*math.Sin(z-(0.5-coefficient(r.refraction)/2)*o.Value/earth)
	}
	return slices.DeleteFunc(found, func(o network.Observation) bool {
		return is[observations.Zenith](o) || is[observations.HeightDifference](o)
	})
}

func (r *reader) add(o *network.Observation, face sights.Face) {
	if i, ok := r.sets.Add(o, face, strconv.Itoa(r.setCount)); ok && !o.Held && (o.Sigma == 0 || r.centring == draft.On) {
		r.weights = append(r.weights, weight{i, r.record})
	}
}

// level reads a run: its height difference, its length or turns, and its standard error.
func (r *reader) level() {
	o := network.Observation{
		Type: observations.HeightDifference{}, From: r.index(r.names[0]), To: r.index(r.names[1]), Value: r.length(r.values[0]), Source: r.source,
	}
	rest := r.values[1:]
	if numbers(rest) > 0 {
		switch size := r.number(rest[0]); {
		case size < 0 || size > draft.Farthest:
			r.faultf("", "%s cannot be the length of a run", draft.Quote(rest[0]))
		case r.section == turns:
			o.Setups = int(math.Round(size))
		default:
			o.Length = size * cmp.Or(r.section.Size, r.unit(r.linear).Size)
		}
		rest = rest[1:]
	}
	if len(rest) > 1 || r.heights != "" {
		r.faultf("", "an L line has a height difference, a length and at most one standard error")
	} else if len(rest) == 1 {
		r.sigma(&o, rest[0])
	}
	if r.describe(r.names[1]); !r.failed {
		r.add(&o, 0)
	}
}
