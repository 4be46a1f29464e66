package tabular

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/heading"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/network/input/internal/table"
)

// titles are the rows under no header.
type titles struct {
	words, numbers draft.Tally // numbers are those that look like data
	unit           string      // a title that speaks of feet or millimetres

	lines []string // the first of the words

	best      []string // the row most like a header
	bestRow   int
	bestKnown int
}

var speaksOfUnits = regexp.MustCompile(`(?i)\b(?:feet|foot|ft|usft|ftus|in mm|millimet(?:re|er)s?)\b`)

func (t *titles) add(row *table.Row) {
	filled, numbers := 0, 0
	for _, cell := range row.Cells {
		if cell.Text != "" {
			filled++
		}
		if _, ok := notation.ParseNumber(cell.Text); ok && cell.Kind != table.Date {
			numbers++
		}
	}
	if filled >= 2 && 3*numbers >= filled && !row.Comment {
		t.numbers.AddRow(row.Number)
		return
	}
	if t.words.AddRow(row.Number); t.words.Count > patience {
		return
	}
	texts, known := row.Texts(), 0
	t.lines = append(t.lines, rowText(row))
	if line := strings.TrimSpace(strings.Join(texts, " ")); speaksOfUnits.MatchString(line[:min(len(line), 500)]) {
		t.unit = line
	}
	for _, text := range texts {
		known += min(1, len(heading.Parse(text).Meanings))
	}
	if known > t.bestKnown && (filled < 12 || 2*known >= filled) { // else it is a sentence
		t.best, t.bestRow, t.bestKnown = texts, row.Number, known
	}
}

func (r *reading) reportTitles() {
	for _, line := range r.titles.lines {
		r.Draft.PassOver(r.Source, line)
	}
	if t := r.titles.words; t.Count > 0 {
		r.Draft.Notef(r.Source, "passed-over", "passed over the title in %s", t.Of("row"))
	}
	// Where the rows are not chosen, the caller looks into such numbers.
	if t := r.titles.numbers; t.Count > 0 && (r.Map.Parts != nil || r.sections > MostSections) {
		r.Draft.Warnf(r.Source, "skipped-rows", "skipped the numbers in %s, under no header that the program knows", t.Of("row"))
	}
}

// HeadersNeeded says what a header must hold.
const HeadersNeeded = "points need id and east, north or height; observations need from, to, and dh, distance or type and value"

// miss explains a table in which no header was found.
func (r *reading) miss() *Miss {
	t := &r.titles
	switch {
	case r.preset != nil:
		return &Miss{Cause: "the columns given for it do not form a table of points or observations (" + HeadersNeeded + ")", Near: true}
	case t.words.Count+t.numbers.Count == 0:
		return &Miss{Cause: "is empty"}
	case t.bestKnown == 0:
		return &Miss{Cause: "has no header that the program knows", Cure: "add a header row"}
	}
	var slips []string
	for _, text := range t.best {
		if word := heading.Parse(text).Suggest(append(append(fields{}, pointFields...), observationFields...)); word != "" {
			slips = append(slips, fmt.Sprintf("did you mean %s for %s?", word, draft.Quote(text)))
		}
	}
	return &Miss{
		Cause: fmt.Sprintf("has no complete header: row %d is %s, but %s", t.bestRow, draft.Quote(strings.Trim(strings.Join(t.best, ", "), ", ")), HeadersNeeded),
		Cure:  strings.Join(append(slips, "rename the columns"), " "),
		Near:  t.numbers.Count > 0 && t.bestKnown+len(slips) >= 2,
	}
}
