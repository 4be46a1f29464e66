package starnet

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/notation"
)

// A cursor is the record that is being read, and its options.
type cursor struct {
	*Job
	*record
	scope
	failed bool
}

// faultf refuses the line, once.
func (r *cursor) faultf(cure, format string, args ...any) *network.Fault {
	if r.failed {
		return &network.Fault{}
	}
	r.failed = true
	return r.draft.Fault(r.source, fmt.Sprintf(format, args...), cure)
}

func (r *cursor) number(text string) float64 {
	value, ok := notation.Machine(text)
	if !ok {
		fault := r.faultf("", "%s is not a number", draft.Quote(text))
		if dashed(text) && r.solid == draft.Off {
			fault.Offer("if the job is in 3D", "starnet=.3D")
		}
	}
	return value
}

func (r *cursor) unit(unit notation.Unit) notation.Unit {
	if unit == notation.Foot {
		unit = r.draft.ResolveFoot()
	}
	if r.once(unit.Name) {
		r.draft.UseUnit(unit)
	}
	return unit
}

func (r *cursor) length(text string) float64 { return r.number(text) * r.unit(r.linear).Size }

// angle reads D-M-S, a bare number, or either between the letters of a quadrant.
func (r *cursor) angle(text string, unit notation.Unit) float64 {
	if upper := strings.ToUpper(text); isQuadrant(upper) {
		within := r.angle(upper[1:len(upper)-1], unit)
		if within < 0 || within > math.Pi/2+1e-12 {
			r.faultf("", "%s is not a quadrant bearing", draft.Quote(text))
		}
		return map[string]float64{"NE": within, "SE": math.Pi - within, "SW": math.Pi + within, "NW": 2*math.Pi - within}[upper[:1]+upper[len(upper)-1:]]
	}
	value, bare := notation.Machine(text)
	var err error
	if bare {
		value, err = notation.Radians(value, r.unit(unit))
	} else {
		value, err = notation.ParseSexagesimal(text)
		value *= r.unit(notation.DMS).Size
	}
	if err != nil {
		r.faultf("", "%s %v", draft.Quote(text), err)
	} else if math.Abs(value) > 2*math.Pi+1e-4 {
		r.faultf("", "%s is more than a full circle", draft.Quote(text))
	}
	return value
}

func isQuadrant(text string) bool {
	n := len(text)
	return n > 2 && (text[0] == 'N' || text[0] == 'S') && (text[n-1] == 'E' || text[n-1] == 'W') && strings.Trim(text[1:n-1], "0123456789.-") == ""
}

// sigma follows a standard error, or a mark in its place.
func (r *cursor) sigma(o *network.Observation, text string) {
	switch {
	case text == "&":
	case text == "!":
		o.Hold()
	case text == "*":
		o.Unused = true
	case !o.Type.Traits().Angular:
		o.Sigma = r.length(text)
	case r.angular == notation.Gon:
		o.Sigma = r.number(text) * cmp.Or(r.small, notation.Milligon).Size
	default:
		o.Sigma = r.number(text) * notation.Second.Size
	}
	if o.Sigma <= 0 && !strings.Contains(marks, text) {
		r.faultf("write ! to hold the value", "a standard error of %s is not above zero", draft.Quote(text))
	}
}
