package tabular

import (
	"cmp"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/sights"
	"github.com/netadjust/netadjust/network/input/internal/table"
	"github.com/netadjust/netadjust/observations"
)

// ends are the columns that name an observation's points.
type ends struct {
	station, from, to, back *column

	// Field books write a station once, beside its first sight.
	carries bool
	above   sights.Heights
	carried draft.Tally
}

type names struct{ from, to, back string }

func newEnds(s *section) ends {
	e := ends{station: s.first("at"), from: s.first("from"), to: s.first("to"), back: s.first("back")}
	e.carries = s.Features == 0 && (e.station != nil && e.from == nil || s.has("direction", "zenith", "slope_distance"))
	return e
}

// readNames returns a row's names. With "at, from, to" the instrument stands at
// the first, and the second is the backsight.
func (r *observationReader) readNames(row *table.Row) names {
	n := names{r.name(row, r.from), r.name(row, r.to), r.name(row, r.back)}
	if station := r.name(row, r.station); station != "" {
		n.from, n.back = station, cmp.Or(n.back, n.from)
	}
	return n
}

// carryStation fills in the station, and its instrument height, from above.
func (r *observationReader) carryStation(row *table.Row, n *names, o *network.Observation) {
	oriented := len(r.found) > 0 && r.found[0].traits.Oriented
	heightless := r.instrument.column != nil && r.instrument.peek(row) == ""
	switch {
	case (isDitto(n.from) || n.from == "" && (r.carries || oriented)) && n.to != "" && r.above.Station() != "" && len(r.found) > 0:
		n.from = r.above.Station()
		r.carried.AddRow(row.Number)
	case n.from != "":
		r.above.Occupy(n.from)
	}
	r.above.SetInstrument(observations.Optional{Value: o.InstrumentHeight, Valid: !heightless})
	if height, own := r.above.Instrument(); heightless && own && height.Value != 0 && r.carries {
		o.InstrumentHeight = height.Value
		if r.firstTime("instrument height") {
			r.warnOnce("carried-down", "an empty instrument height is taken from the same station's row above; write 0 if there is none")
		}
	}
}

func isDitto(name string) bool {
	return name == `"` || name == "〃" || name == "”" || name == `-"-` || name == "同上"
}

// checkNames reports whether the row names all the points that its values need.
func (r *observationReader) checkNames(row *table.Row, n *names) bool {
	marks := 2
	if len(r.found) == 1 {
		marks = r.found[0].traits.Marks
	}
	for _, f := range r.found {
		marks = max(marks, f.traits.Marks)
	}
	if marks == 1 && (n.from == "" || n.to == n.from) {
		n.from, n.to = n.to, ""
	}
	switch drawn := row.Vertices != nil && marks == 2; {
	case n.from == "" && !drawn:
		r.problemf("", "the row names no point under from")
	case n.to == "" && marks > 1 && !drawn:
		r.problemf("", "the row names no point under to")
	case n.to != "" && marks == 1:
		r.problemf("a difference is dh, d_east, d_north or d_height", "a %s belongs to one point, but the row names two", r.found[0].field)
		return true
	case n.back == "" && marks == 3:
		r.problemf("name it in a column headed back", "the angle has no backsight")
		return true
	default:
		return true
	}
	return false
}

// marks are the indexes of a row's from, to and back.
type marks [3]int

func (r *observationReader) resolveNames(n names) marks {
	m := marks{draft.Unattached, draft.Unattached, 0}
	if n.from != "" {
		m[0] = r.Draft.Point(n.from)
	}
	if n.to != "" {
		m[1] = r.Draft.Point(n.to)
	}
	for _, f := range r.found {
		if f.traits.Marks == 3 {
			m[2] = r.Draft.Point(n.back)
		}
	}
	return m
}

// of returns the From, To and Back of an observation that ties count points.
func (m marks) of(count int) (from, to, back int) {
	switch {
	case count == 1:
		return m[0], 0, 0
	case m[1] == draft.Unattached:
		return draft.Unattached, 0, 0
	case count == 2:
		return m[0], m[1], 0
	}
	return m[0], m[1], m[2]
}

// attach leaves it to the draft to find the points under a line's unnamed ends.
func (r *observationReader) attach(row *table.Row, first int, m marks) {
	if r.found[0].traits.Marks > 1 && (m[0] == draft.Unattached || m[1] == draft.Unattached) {
		start, end := row.Vertices[0], row.Vertices[len(row.Vertices)-1]
		r.Draft.Attach(r.at(row.Number), first, [2]int{m[0], m[1]}, [2][2]float64{{start.X, start.Y}, {end.X, end.Y}}, r.Positions)
	}
}
