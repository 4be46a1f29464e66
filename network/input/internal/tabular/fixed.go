package tabular

import (
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/heading"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/network/input/internal/table"
	"github.com/netadjust/netadjust/observations"
)

// A hold is what a cell of the fixed column says.
type hold struct {
	axes       observations.Axes
	all, datum bool
	lone       bool // a lone n, which is "no" or "north"
}

func (r *pointReader) readHold(row *table.Row) hold {
	h := r.readHoldWord(row)
	h.axes |= r.readAxisHolds(row)
	return h
}

func (r *pointReader) readHoldWord(row *table.Row) hold {
	text := r.text(row, r.fixed)
	h, ok := r.holds[text]
	if ok {
		return h
	}
	h, ok = parseHold(text)
	vague := r.fixed.doubt == 2 // "Type" and "Status" hold all sorts of words, and an "ok" is no yes
	switch yes := heading.Means(text, "yes"); {
	case yes && r.fixed.Is("datum"):
		h = hold{datum: true}
	case vague && (!ok || yes || len(text) == 1):
		if h = (hold{}); r.firstTime("fixed") {
			r.warnOnce("control-column", "words under %s such as %s do not say what is fixed, so their points are left free", draft.Quote(r.fixed.header), draft.Quote(text))
		}
	case !ok:
		r.problemf("write h, en, enh, yes, no or datum", "%s holds %s, which does not say what is fixed", draft.Quote(r.fixed.header), draft.Quote(text))
		return hold{}
	}
	r.holds[text] = h
	return h
}

func parseHold(text string) (hold, bool) {
	letters := strings.ToLower(strings.NewReplacer(" ", "", ",", "", "+", "", "/", "", ".", "").Replace(notation.Fold(text)))
	switch {
	case letters == "n":
		return hold{lone: true}, true
	case heading.Means(text, "yes") || heading.Means(text, "held") || letters == "f":
		return hold{all: true}, letters != "f" // fixed, free or false
	case heading.Means(text, "no") || heading.Means(text, "free") || heading.Means(text, "nothing"):
		return hold{}, true
	case heading.Means(text, "datum"):
		return hold{datum: true}, true
	}
	for axis := observations.East; axis <= observations.Height; axis++ {
		if heading.Means(text, heading.Field(axis.String())) {
			return hold{axes: axis.Axes()}, true
		}
	}
	axes, ok := map[string]observations.Axes{
		"en": observations.Plane, "ne": observations.Plane, "xy": observations.Plane, "yx": observations.Plane,
		"2d": observations.Plane, "horizontal": observations.Plane, "plane": observations.Plane, "lage": observations.Plane,
		"1d": observations.Vertical, "v": observations.Vertical, "vertical": observations.Vertical,
		"eh": observations.East.Axes() | observations.Vertical, "nh": observations.North.Axes() | observations.Vertical,
		"enh": observations.Space, "neh": observations.Space, "enz": observations.Space, "nez": observations.Space,
		"enu": observations.Space, "xyz": observations.Space, "xyh": observations.Space, "yxz": observations.Space,
		"yxh": observations.Space, "3d": observations.Space, "hv": observations.Space,
	}[letters]
	return hold{axes: axes}, ok
}

func (r *pointReader) applyHold(h hold, p *network.Point) {
	switch p.Fixed = h.axes; {
	case h.datum && p.Given == 0:
		p.Datum = observations.Space
	case h.datum:
		p.Datum = p.Given
	case h.all && p.Given == 0:
		r.problemf("", "point %s is fixed, but has no coordinates%s", p.ID, r.slips())
	case h.all:
		p.Fixed = p.Given
	}
	overruled := false
	for axis := observations.East; axis <= observations.Height; axis++ {
		switch weighted := p.Sigma[axis] > 0; {
		case p.Fixed.Has(axis) && !p.Given.Has(axis):
			r.problemf("", "point %s is fixed in %s, but has none%s", p.ID, axis, r.slips())
			return
		case weighted && !p.Given.Has(axis):
			r.problemf("", "point %s has a sigma for its %s, but no %[2]s", p.ID, axis)
		case weighted && p.Fixed.Has(axis):
			p.Sigma[axis], overruled = 0, true
		}
	}
	if overruled {
		r.overruled.AddText(p.ID)
	}
}

// settleLoneN reads a lone n as "north" in a column that spells out axes and
// has no yes, and else as "no".
func (r *pointReader) settleLoneN() {
	spelled := false
	for _, h := range r.holds {
		if h.all {
			return
		}
		spelled = spelled || h.axes&observations.Plane != 0
	}
	var held draft.Tally
	for _, i := range r.lone {
		if p := &r.Draft.Net.Points[i]; spelled && p.Given.Has(observations.North) {
			p.Fixed, p.Sigma[observations.North] = p.Fixed|observations.North.Axes(), 0
			held.AddText(p.ID)
		}
	}
	if held.Count > 0 {
		raise(r.warnOnce("control-column", "n under %s is read as fixed in north, for %s; write no, or nothing, for a free point", draft.Quote(r.fixed.header), held))
	}
}
