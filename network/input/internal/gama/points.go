package gama

import (
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/markup"
	"github.com/netadjust/netadjust/observations"
)

// A point gathers the point elements of one name.
type point struct {
	network.Point
	adjusted observations.Axes
}

// name returns a point's name from an attribute, or from its cluster's.
func (r *reader) name(e markup.Element, attribute, inherited string) string {
	name := draft.Name(strings.Join(strings.Fields(e.Attr(attribute)), " "))
	if name == "" {
		if name = inherited; name == "" {
			r.faultf(e, "<%s> has no %s", e.Name, attribute)
		}
	}
	return name
}

// axis returns our axis for Gama's x, y or z, and its sign.
func (r *reader) axis(i int) (observations.Axis, float64) {
	if i == 2 {
		return observations.Height, 1
	}
	return r.axes.Axis(i)
}

// point reads a point element, and returns its name and its x, y and z.
// As in Gama, what is said last holds, even where the coordinates are observed.
func (r *reader) point(e markup.Element, observed bool) (name string, xyz [3]observations.Optional) {
	r.expect(e, "id", "x", "y", "z", "fix", "adj")
	name = r.name(e, "id", "")
	p := r.points[name]
	if p == nil {
		p = &point{Point: network.Point{ID: name, Source: r.at(e)}}
		r.points[name], r.order = p, append(r.order, p)
		r.draft.Within(p.Source, len(r.order), 0)
	}
	for i, attribute := range []string{"x", "y", "z"} {
		xyz[i].Value, xyz[i].Valid = r.number(e, attribute)
		axis, sign := r.axis(i)
		switch known := p.Given.Has(axis); {
		case !xyz[i].Valid:
			continue
		case known && p.Coordinates[axis] != sign*xyz[i].Value && (!observed || (p.Fixed | p.Datum).Has(axis)):
			r.draft.Warnf(r.at(e), "point-redefined", "point %s is given another %s, which replaces the first, as in GNU Gama", name, attribute)
		}
		p.Coordinates[axis], p.Given = sign*xyz[i].Value, p.Given|axis.Axes()
	}
	if xyz[0].Valid != xyz[1].Valid {
		r.faultf(e, "point %s has only one of x and y", name)
	}
	fixed, _ := r.status(e, "fix")
	adjusted, capitals := r.status(e, "adj")
	if p.Fixed&adjusted&^fixed != 0 {
		r.draft.Warnf(r.at(e), "point-redefined", "point %s was fixed, and is now adjusted, as in GNU Gama", name)
	}
	p.Fixed, p.adjusted, p.Datum = p.Fixed&^adjusted|fixed, p.adjusted|adjusted, p.Datum&^adjusted|capitals
	return name, xyz
}

// status reads "xy", "XYz" and the like.
func (r *reader) status(e markup.Element, attribute string) (axes, capitals observations.Axes) {
	text := strings.TrimSpace(e.Attr(attribute))
	rest := text
	for _, part := range []struct {
		letters string
		axes    observations.Axes
	}{{"xy", observations.Plane}, {"z", observations.Vertical}} {
		if after, ok := strings.CutPrefix(rest, part.letters); ok {
			rest, axes = after, axes|part.axes
		} else if after, ok := strings.CutPrefix(rest, strings.ToUpper(part.letters)); ok {
			rest, axes, capitals = after, axes|part.axes, capitals|part.axes
		}
	}
	if rest != "" {
		r.faultf(e, "%s=%s is not xy, z or xyz, in small letters or capitals", attribute, draft.Quote(text))
	}
	return axes, capitals
}

func (r *reader) definePoints(source network.Source) {
	positions := r.draft.NewPositions(source, draft.Plane)
	for _, p := range r.order {
		if p.Fixed != 0 && p.Fixed&p.Given == 0 {
			r.draft.Fault(p.Source, "point "+p.ID+" is fixed, but has no such coordinates", "")
		}
		p.Fixed &= p.Given
		p.Datum &^= p.Fixed
		r.draft.Define(&p.Point, positions)
	}
}

// switchOffIdle does as Gama does with an observation of a point that is neither
// fixed nor adjusted: it is not used. Points that other files define count as
// adjusted, and so do all if this file defines none.
func (r *reader) switchOffIdle(source network.Source, first, count int) {
	net := &r.draft.Net
	var idle draft.Tally
	listed, off := map[int]bool{}, 0
	for i := first; i < first+count && len(r.order) > 0; i++ {
		o := &net.Observations[i]
		marks, n := o.Marks()
		for _, mark := range marks[:n] {
			if r.active(&net.Points[mark], o) {
				continue
			}
			if !o.Unused {
				o.Unused, off = true, off+1
			}
			if !listed[mark] {
				listed[mark] = true
				idle.AddText(net.Points[mark].ID)
			}
		}
	}
	if off > 0 {
		r.draft.Warnf(source, "skipped-rows", "%s not used, as in GNU Gama, because these points are neither fix nor adj: %s", draft.Count(off, "observation"), idle)
	}
}

func (r *reader) active(merged *network.Point, o *network.Observation) bool {
	p := r.points[merged.ID]
	if p == nil {
		return merged.Source.File != "" || r.draft.KnewEarlier(merged.ID)
	}
	missing := o.Type.Traits().Axes &^ (merged.Fixed | p.adjusted)
	// A zenith angle needs only a position, and Gama then holds it.
	if missing == observations.Plane && o.Type == (observations.Zenith{}) && p.Given&missing == missing {
		merged.Fixed |= missing
		return true
	}
	return missing == 0 || merged.Source.File != r.file
}
