package tabular

import (
	"slices"

	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/heading"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/network/input/internal/table"
)

// holdable are the values that a column headed fixed can hold.
var holdable = fields{"azimuth", "distance"}

// adoptHolds reads a column headed fixed or held, where it can be about bearings and distances.
func (r *observationReader) adoptHolds() {
	if r.typeColumn != nil || slices.ContainsFunc(r.measures, func(m *measure) bool { return slices.Contains(holdable, m.field) }) {
		r.adopt("fixed", 0)
	}
}

// saysHeld reports whether a cell that should hold a sigma says that there is none to speak of.
func saysHeld(text string) bool {
	return text == "!" || text != "" && !notation.StartsAsNumber(text) && heading.Means(text, "exact")
}

// readHolds marks the values of a row that are held: by a word for their sigma,
// by their type's name under fixed, or by a yes there.
func (r *observationReader) readHolds(row *table.Row) {
	column := r.first("fixed")
	text := column.peek(row)
	yes := text != "" && (heading.Means(text, "yes") || saysHeld(text)) &&
		!slices.ContainsFunc(r.found, func(f found) bool { return !slices.Contains(holdable, f.field) })
	understood := text == "" || heading.Means(text, "no") || heading.Means(text, "free") || heading.Means(text, "nothing")
	for k := range r.found {
		f := &r.found[k]
		named := text != "" && slices.Contains(holdable, f.field) && heading.Means(text, f.field)
		f.held, understood = yes || named || saysHeld(f.sigma.peek(row)), understood || yes || named
	}
	if !understood && r.firstTime("holds") {
		r.warnOnce("held-column", "%s under %s in row %d does not say what to hold; write bearing or distance there to hold that value, and fix points in the list of points",
			draft.Quote(text), draft.Quote(column.header), row.Number)
	}
}
