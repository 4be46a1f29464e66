package tabular

import (
	"fmt"
	"slices"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/heading"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/network/input/internal/table"
	"github.com/netadjust/netadjust/observations"
)

// cautions are what is suspicious in observations that are used as they stand.
type cautions struct {
	instrument, target heightUse
	rejected, unticked doubtfulRows
	partial            draft.Tally
	rejects            map[string]bool // whether a word of an unread cell condemns its row
}

// heightUse follows one kind of height over the rows that need it.
type heightUse struct {
	given bool // on some row, and not as zero
	blank doubtfulRows
}

func (h *heightUse) add(row *table.Row, c *column, height float64) {
	if height != 0 {
		h.given = true
	} else if text := c.peek(row); text != "0" && (text == "" || heading.Means(text, "nothing")) {
		h.blank.AddRow(row.Number)
		h.blank.note(row.Number)
	}
}

// watch looks over a row that has been read without fault.
func (r *observationReader) watch(row *table.Row, o *network.Observation) {
	if o.Unused {
		return
	}
	w := &r.cautions
	if slices.ContainsFunc(r.found, func(f found) bool { return f.traits.Axes == observations.Space }) {
		w.instrument.add(row, r.instrument.column, o.InstrumentHeight)
		w.target.add(row, r.target.column, o.TargetHeight)
	}
	if r.use != nil && r.use.peek(row) == "" {
		w.unticked.add(r.section, row)
	}
	if r.lacksComponent() {
		w.partial.AddRow(row.Number)
	}
	for _, c := range r.columns {
		if (c.field == "" || c.field == "description") && !c.quiet && w.condemns(c.peek(row)) {
			w.rejected.note(row.Number)
			w.rejected.Add(func() string {
				return fmt.Sprintf("%d (%s under %s)", row.Number, draft.Quote(c.peek(row)), draft.Quote(c.header))
			})
			break
		}
	}
}

// lacksComponent reports whether the row fills only some of the columns of a vector.
func (r *observationReader) lacksComponent() bool {
	columns, filled := 0, 0
	for _, m := range r.measures[:r.wide] {
		if slices.Contains(vectorFields, m.field) {
			if columns++; slices.ContainsFunc(r.found, func(f found) bool { return f.measure == m }) {
				filled++
			}
		}
	}
	return filled > 0 && filled < columns
}

func (w *cautions) condemns(text string) bool {
	const longest, remembered = 16, 1000
	if text == "" || len(text) > longest || notation.StartsAsNumber(text) {
		return false
	}
	rejects, ok := w.rejects[text]
	if !ok {
		if rejects = heading.Means(text, "rejected") || heading.Means(text, "skip"); w.rejects == nil {
			w.rejects = map[string]bool{}
		}
		if len(w.rejects) < remembered {
			w.rejects[text] = rejects
		}
	}
	return rejects
}

func (r *observationReader) reportCautions() {
	w := &r.cautions
	r.reportHeights("target", r.target.column, w.target, w.instrument)
	r.reportHeights("instrument", r.instrument.column, w.instrument, w.target)
	if w.partial.Count > 0 {
		r.warnOnce("partial-vector", "the vector lacks a component in %s; the others are used", w.partial.Of("row"))
	}
	if r.yesUse > 0 && r.noUse == 0 && w.unticked.Count > 0 {
		r.doubtRows(r.warnOnce("use-column", "rows with nothing under %s are used too; write no to switch one off", draft.Quote(r.use.header)), &w.unticked)
	}
	if w.rejected.Count > 0 {
		r.doubtRows(r.warnOnce("use-column", "used, though marked to be left out: %s; write no in a column headed use to switch a row off", w.rejected.Of("row")), &w.rejected)
	}
}

// reportHeights warns of heights that are missing at one end of the sights,
// where other rows or the other end have them.
func (r *observationReader) reportHeights(end string, c *column, own, other heightUse) {
	if own.blank.Count == 0 || !own.given && !other.given {
		return
	}
	if c != nil {
		r.doubtRows(r.warnOnce("height-missing", "the %s height is empty in %s, and is taken as 0; fill it in, or write 0", end, own.blank.Of("row")), &own.blank)
		return
	}
	var unread draft.Tally
	for _, c := range r.columns {
		if c.field == "" && !c.quiet && !c.can("remark") {
			unread.AddText(draft.Quote(c.header))
		}
	}
	cure := "add a column headed " + end + "_height"
	if unread.Count > 0 {
		cure = fmt.Sprintf("if they are in the %s, head it %s_height", unread.Of("column"), end)
	}
	raise(r.warnOnce("height-missing", "sights have a height at one end, but no %s heights, which are taken as 0; %s", end, cure))
}
