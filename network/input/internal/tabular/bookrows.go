package tabular

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/netadjust/netadjust/network/input/internal/heading"
)

// A label is what a row's name says of it, if it is not that of a point.
type label uint8

const (
	totalLabel   label = iota + 1 // "Sum", "Page 2 total"
	carriedLabel                  // "Brought forward", "c/f"
)

// labelOf knows the labels at the foot and the head of a page.
func (s *section) labelOf(text string) label {
	if text == "" || s.Draft.Knows(text) {
		return 0
	}
	if s.isTotal(text) || len(text) > 2 && (strings.HasPrefix(text, "Σ") || strings.HasPrefix(text, "∑")) {
		return totalLabel
	}
	words := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
	if len(words) == 1 && len(words[0]) <= 3 {
		return 0 // CF and BF2 are points
	}
	count := len(words)
	words = slices.DeleteFunc(words, func(word string) bool { return heading.Means(word, "page") })
	if len(words) == count && strings.ContainsAny(text, "0123456789") {
		return 0 // and so is Check 2
	}
	switch rest := strings.Join(words, " "); {
	case heading.Means(rest, "carried"):
		return carriedLabel
	case heading.Means(rest, "total"):
		return totalLabel
	}
	return 0
}

// A footing is the sums of the backsights and the foresights down to some row.
type footing struct {
	back, fore float64
	readings   int
}

// footings follow the sums that a book's keeper could write under a row.
type footings struct {
	now     footing
	closed  footing    // as it was at the last foresight, before that row's backsight
	page    [2]footing // the same two at the last row of totals
	line    footing
	open    *bookRow // the backsight in force
	written *bookRow // the row above, if it was one of totals
}

func (f *footings) add(b *bookRow) {
	if f.written = nil; b.has[foresight] {
		f.now.fore, f.now.readings = f.now.fore+b.sights[foresight].reading, f.now.readings+1
		f.closed, f.open = f.now, nil
	}
	if b.has[backsight] {
		if !b.has[foresight] && b.name != "" {
			f.line = f.now
		}
		f.now.back, f.now.readings, f.open = f.now.back+b.sights[backsight].reading, f.now.readings+1, b
	}
}

// match reports whether a row holds the sums of the book, the page or the line
// so far, and those are of some number of readings at least.
func (f *footings) match(b *bookRow, fewest int) bool {
	holds := func(k int, sum float64) bool {
		return !b.has[k] || math.Abs(math.Abs(b.sights[k].reading)-math.Abs(sum)) < 1e-6
	}
	if w := f.written; w != nil && holds(backsight, w.sights[backsight].reading) && holds(foresight, w.sights[foresight].reading) {
		return true
	}
	for _, from := range []footing{{}, f.page[0], f.page[1], f.line} {
		for _, to := range []footing{f.now, f.closed} {
			if to.readings-from.readings >= fewest && holds(backsight, to.back-from.back) && holds(foresight, to.fore-from.fore) {
				return true
			}
		}
	}
	return false
}

// dropTotals takes out, and lists, the rows that sum a page or carry it over.
func (r *bookReader) dropTotals() {
	var f footings
	kept := make([]bookRow, 0, len(r.rows))
	for i := range r.rows {
		b := &r.rows[i]
		if r.holdsTotals(b, &f) {
			r.skipRow(b)
			f.page, f.written = [2]footing{f.now, f.closed}, b
			continue
		}
		if b.label != 0 {
			b.name = ""
			r.carried.AddRow(b.number)
		}
		f.add(b)
		kept = append(kept, *b)
	}
	r.rows = kept
}

func (r *bookReader) holdsTotals(b *bookRow, f *footings) bool {
	const fewest = 3 // readings, for their sums to be told from a setup like the last
	back, fore := b.has[backsight], b.has[foresight]
	switch {
	case b.label == totalLabel, b.label == carriedLabel && !back && !fore:
		return true
	case b.faulty || fore && r.levelsConfirm(f.open, b, math.Abs(b.sights[foresight].reading)):
		return false
	case b.label == carriedLabel && back && fore:
		if !f.match(b, 1) {
			r.unsummed.add(b.number)
		}
		return true
	case b.label == carriedLabel: // a lone reading may be the turning point's own
		return back && f.open != nil || fore && (f.open == nil || f.match(b, fewest))
	case !back || !fore || !f.match(b, fewest):
		return false
	case b.name == "" || len(b.name) > 3 && !strings.ContainsAny(b.name, "0123456789") && !r.Draft.Knows(b.name):
		return true
	}
	r.summed.add(b.number)
	return false
}

// placeReadings serves books that write readings on lines between the stations.
// A backsight there is to the station above, and a foresight to the one below.
func (r *bookReader) placeReadings() {
	between := func(b *bookRow) bool { return b.name == "" && !b.has[intermediate] && !b.faulty }
	first := slices.IndexFunc(r.rows, func(b bookRow) bool { return b.has[backsight] })
	if first < 1 || !between(&r.rows[first]) || !r.rows[first-1].bare() {
		return
	}
	r.warnOnce("book-layout", "readings stand between the stations: a backsight is taken to be to the station above it, and a foresight to the one below")
	wholeSetups := r.rows[first].has[foresight]
	for i := first; i < len(r.rows); i++ {
		b, above := &r.rows[i], &r.rows[i-1]
		if !between(b) {
			continue
		}
		if b.has[backsight] && above.name != "" && !above.has[backsight] && !above.has[intermediate] && (wholeSetups || !b.has[foresight]) {
			b.move(backsight, above)
		}
		if b.has[foresight] && i+1 < len(r.rows) && r.rows[i+1].bare() && (wholeSetups || !b.has[backsight]) {
			b.move(foresight, &r.rows[i+1])
		}
		if wholeSetups && b.has != [3]bool{} {
			r.Draft.Fault(r.at(b.number), "the setup does not stand between the rows of two stations, as the first does", "give each turning point a row, named TP")
			b.faulty = true
		}
		b.moved = b.has == [3]bool{}
	}
	r.rows = slices.DeleteFunc(r.rows, func(b bookRow) bool { return b.moved })
}

// move hands one sight to the row of its station.
func (b *bookRow) move(k int, to *bookRow) {
	to.sights[k], to.has[k], to.plus = b.sights[k], true, to.plus || b.plus
	if b.has[k] = false; b.hasSpacing && !b.has[backsight] && !b.has[foresight] {
		to.spacing, to.hasSpacing = to.spacing+b.spacing, true
	}
	if to.group == "" {
		to.group = b.group
	}
}

func (r *bookReader) reportSums() {
	if r.unsummed.Count > 0 {
		r.suspect(r.unsummed, "totals", "the figures carried over in %s are not the sums of the readings above; if they are a turning point's readings, name the point", r.unsummed.Of("row"))
	}
	if r.summed.Count > 0 {
		r.suspect(r.summed, "totals", "read as a setup, though its readings are the sums of those above: %s; begin a row of totals with #", r.summed.Of("row"))
	}
	if r.carried.Count > 0 {
		r.warnOnce("totals", "the figure carried over in %s is read as a sight to the turning point between the pages", r.carried.Of("row"))
	}
}
