package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/evidence"
	"github.com/netadjust/netadjust/network/input/internal/tabular"
)

func rowsOf(first, last int) string {
	if first == last {
		return fmt.Sprintf("row %d", first)
	}
	return fmt.Sprintf("rows %d to %d", first, last)
}

// reportLayout says what was worked out of a table, and what was left.
func (r *reader) reportLayout(job tabular.Job, t *layout) {
	var readings []string
	doubtful := false
	for _, b := range t.blocks {
		switch {
		case b.Standing == evidence.Guessed:
			doubtful, readings = true, append(readings, describeParts(b.Parts)+", but "+b.Why)
		case b.Standing == evidence.Confirmed && b.Parts != nil:
			readings = append(readings, describeParts(b.Parts)+", since "+b.Why)
		case b.Read():
		case b.Origin == evidence.Headed:
			r.reportVague(t, b)
		case slices.ContainsFunc(t.parts, func(p tabular.Part) bool { return p.Columns != nil && p.Holds(b.First) }):
		default:
			r.reportLeft(job, t, b)
		}
	}
	for _, b := range t.foreign {
		r.reportForeign(job, t, b)
	}
	if readings == nil {
		return
	}
	message, settings := "the columns are worked out from what they hold: "+strings.Join(readings, "; "), layoutSettings(t.source, t.statedParts()...)
	f := r.draft.Warnf(t.source, "layout", "%s", message).Offer("to confirm, or to edit", settings...)
	if doubtful {
		f.Level = network.DoubtLevel
	}
}

// statedParts returns the parts without those of the file's own headers that are
// neither known nor read, which a setting may not hold.
func (t *layout) statedParts() []tabular.Part {
	parts := slices.Clone(t.parts)
	for i := range parts {
		parts[i].Columns = slices.Clone(parts[i].Columns)
		known := tabular.KnownAmong(parts[i].Columns)
		for k, header := range parts[i].Columns {
			if !known[k] && !slices.ContainsFunc(t.sections, func(s tabular.Section) bool { return slices.Contains(s.Columns, header) }) {
				parts[i].Columns[k] = tabular.PassOver
			}
		}
	}
	return parts
}

// concludeLayouts adds what only the whole job shows to its findings or its faults.
func (r *reader) concludeLayouts(n *network.Network, err error) (*network.Network, error) {
	if err != nil {
		return nil, r.withLayouts(err)
	}
	// A list with a header is approximate unless it says otherwise. If it is short
	// and the runs fit it, holding its points is offered as evident.
	holds := func(s network.Setting) bool { return s.Name == "fix" }
	for i := range n.Findings {
		f := &n.Findings[i]
		if f.Code == "no-control" && len(f.Remedies) > 0 && slices.ContainsFunc(f.Remedies[0].Settings, holds) && evidence.Agree(n) {
			f.Message, f.Remedies[0].Trial = "no column marks control, but the runs agree with this short list of heights as they would with benchmarks", network.Evident
			n.Notes, n.Warnings = n.Findings.Sentences()
		}
	}
	return n, nil
}

// withLayouts adds to the faults of a table how it was worked out, as that may
// be what is wrong.
func (r *reader) withLayouts(err error) error {
	var faults network.Faults
	if !errors.As(err, &faults) {
		return err
	}
	faulty := map[network.Source]bool{}
	for _, f := range faults {
		faulty[network.Source{File: f.Source.File, Sheet: f.Source.Sheet}] = true
	}
	for _, f := range r.draft.Net.Findings {
		if f.Code == "layout" && faulty[f.Source] {
			faults = append(faults, network.Fault{Kind: network.BadInput, Source: f.Source, Cause: f.Message, Remedies: f.Remedies})
		}
	}
	return faults
}

func describeParts(parts []tabular.Part) string {
	var all draft.Tally
	for _, p := range parts {
		all.AddText(rowsOf(p.First, p.Last) + " as " + draft.Quote(strings.Join(p.Columns, ",")))
	}
	return all.String()
}

// reportVague doubts a header of several meanings, if the data confirm none.
func (r *reader) reportVague(t *layout, b *evidence.Block) {
	i := slices.IndexFunc(t.sections, func(s tabular.Section) bool { return s.First == b.First })
	if vague := t.sections[i].Vague; vague != "" && b.Matters {
		r.draft.Doubtf(t.source, "column-meaning", "no loop and no coordinates confirm what the column %s holds", draft.Quote(vague)).
			Offer("for height differences", draft.ReadAs(t.source, vague, "dh")).Offer("for distances", draft.ReadAs(t.source, vague, "distance"))
	}
}

// reportForeign doubts rows that are read by the header above, past words that
// may be a header of their own.
func (r *reader) reportForeign(job tabular.Job, t *layout, b *evidence.Block) {
	f := r.draft.Doubtf(t.source, "skipped-rows", "%s looks like a second header, but its words are not known, so %s are read under the first header",
		draft.Quote(strings.Join(b.Header, " ")), rowsOf(b.First, b.Last))
	f.Offer("if it is only a note", leaveOut(t.source, b.Top, b.First-1))
	if t.parts == nil {
		remedies, _ := r.remediesFor(job, b, "to read them by the best guess", (&layout{sections: t.sections, blocks: []*evidence.Block{asGuessed(b)}}).divided())
		f.Remedies = append(f.Remedies, remedies...)
	}
}

// reportLeft accounts for a block that is not read, in a table that is.
func (r *reader) reportLeft(job tabular.Job, t *layout, b *evidence.Block) {
	rows := fmt.Sprintf("%s (%s)", rowsOf(b.First, b.Last), draft.Quote(strings.Join(strings.Fields(strings.Join(b.Sample(1)[0], " ")), " ")))
	switch {
	case b.Standing == evidence.Counts:
		r.draft.Notef(t.source, "passed-over", "passed over the counts in %s", rows)
	case b.Standing == evidence.Title && !b.Matters:
		r.draft.Notef(t.source, "passed-over", "passed over the title in %s", rows)
	case b.Standing == evidence.Title || !b.Matters:
		r.draft.Warnf(t.source, "skipped-rows", "skipped the numbers in %s, under no header that the program knows", rows)
	default:
		f := r.draft.Doubtf(t.source, "skipped-rows", "skipped the numbers in %s, under no header that the program knows: %s", rows, b.Why)
		parts := append(t.statedParts(), guessOf(b))
		if t.parts == nil { // the rest is read by its headers
			parts = (&layout{sections: t.sections, blocks: []*evidence.Block{asGuessed(b)}}).divided()
		}
		if !b.Unrelated() {
			f.Remedies, _ = r.remediesFor(job, b, "to read them by the best guess", parts)
		}
		f.Offer("to leave them out", leaveOut(t.source, b.First, b.Last))
	}
}

func guessOf(b *evidence.Block) tabular.Part {
	return tabular.Part{First: b.First, Last: b.Last, Columns: b.Columns}
}

func asGuessed(b *evidence.Block) *evidence.Block {
	guessed := *b
	guessed.Standing, guessed.Parts = evidence.Guessed, []tabular.Part{guessOf(b)}
	return &guessed
}

func (t *layout) divided() []tabular.Part {
	t.divide()
	return t.parts
}

var errNoTable = errors.New("the columns do not form a table of points or observations")

// tryOut reads a block by its best guess into a draft of its own, so that no
// setting is advised that would fail.
func (r *reader) tryOut(job tabular.Job, b *evidence.Block) error {
	var c checker
	if c.headers("columns", b.Columns); len(c.faults) > 0 {
		return errNoTable
	}
	job.Draft, job.Sections, job.Map.Parts = draft.New(r.ctx, r.settings, r.draft.Limits), new([]tabular.Section), []tabular.Part{guessOf(b)}
	if tabular.Read(job) != nil {
		return errNoTable
	}
	_, err := job.Draft.Finish()
	return err
}

// explain adds to the reason why a table gave nothing: what its rows lack, how
// they look, and the settings that would read them.
func (r *reader) explain(job tabular.Job, t *layout, miss *tabular.Miss) *tabular.Miss {
	blocks := slices.DeleteFunc(slices.Clone(t.blocks), func(b *evidence.Block) bool { return b.Standing != evidence.Unread })
	if len(blocks) == 0 {
		return miss
	}
	largest := slices.MaxFunc(blocks, func(a, b *evidence.Block) int { return cmp.Compare(a.Rows(), b.Rows()) })
	miss.Cause += fmt.Sprintf("; in %s, %s", rowsOf(largest.First, largest.Last), largest.Why)
	miss.Preview = preview(largest)
	miss.Matters = slices.ContainsFunc(blocks, func(b *evidence.Block) bool { return b.Matters })
	var parts []tabular.Part
	for _, b := range blocks {
		if b.IfTrusted != nil {
			parts = append(parts, b.IfTrusted...)
		} else if b == largest || b.Rows() > 1 && len(blocks) <= 3 && r.tryOut(job, b) == nil {
			parts = append(parts, guessOf(b))
		}
	}
	remedies, err := r.remediesFor(job, largest, "if the guess is right", parts)
	var faults network.Faults
	switch miss.Remedies = append(miss.Remedies, remedies...); {
	case errors.As(err, &faults):
		miss.Cause += fmt.Sprintf("; by the best guess, in row %d %s", faults[0].Source.Row, faults[0].Cause)
	case err != nil && !strings.Contains(miss.Cause, tabular.HeadersNeeded):
		miss.Cause += "; " + tabular.HeadersNeeded
	}
	return miss
}

// remediesFor offers parts that read a block by its best guess, with one more
// setting if it takes that. Otherwise it returns why the guess cannot be read.
func (r *reader) remediesFor(job tabular.Job, b *evidence.Block, label string, parts []tabular.Part) (remedies []network.Remedy, err error) {
	var faults network.Faults
	settings := layoutSettings(job.Source, parts...)
	if err = r.tryOut(job, b); err == nil {
		return []network.Remedy{network.NewRemedy(label, settings...)}, nil
	} else if !errors.As(err, &faults) || len(faults) > 1 || faults[0].Remedies == nil {
		return nil, err
	}
	for _, remedy := range faults[0].Remedies {
		both := network.NewRemedy(label+", "+remedy.Label, settings...)
		both.Settings = append(both.Settings, remedy.Settings...)
		remedies = append(remedies, both)
	}
	return remedies, nil
}

// preview lays out the first rows of a block under the best guess at each column.
func preview(b *evidence.Block) string {
	const rows, columns, letters = 4, 12, 16
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	line := func(label string, cells []string) {
		fmt.Fprint(w, "  ", label)
		for _, cell := range cells[:min(len(cells), columns)] {
			quoted := strconv.QuoteToGraphic(fmt.Sprintf("%.*s", letters, cell))
			fmt.Fprint(w, "\t", quoted[1:len(quoted)-1])
		}
		fmt.Fprintln(w)
	}
	guesses := slices.Clone(b.Columns)
	for i, role := range guesses {
		if role == tabular.PassOver {
			guesses[i] = "?"
		}
	}
	if line("best guess", guesses); b.Header != nil {
		line("header", b.Header)
	}
	for i, cells := range b.Sample(rows) {
		line(fmt.Sprintf("row %d", b.Row(i)), cells)
	}
	_ = w.Flush() // into memory
	return text.String()
}

// faultOf returns the fault of a table that must be read, but gave nothing.
func faultOf(source network.Source, miss *tabular.Miss) network.Fault {
	fault := network.Fault{Source: source, Cause: miss.Cause, Cure: miss.Cure, Remedies: miss.Remedies}
	if miss.Preview != "" {
		fault.Cure += ":\n" + miss.Preview
	}
	return fault
}

// passOver accounts for a sheet that gave nothing, in a workbook that is read.
func (r *reader) passOver(source network.Source, miss *tabular.Miss) {
	if !miss.Near && !miss.Matters {
		r.draft.Notef(source, "passed-over", "passed over the sheet, which lists no points or observations")
		return
	}
	f := r.draft.Warnf(source, "sheet-not-read", "the sheet is not read, as it %v", network.Fault{Cause: miss.Cause, Cure: miss.Cure})
	if f.Remedies = miss.Remedies; miss.Matters {
		f.Level = network.DoubtLevel
	}
	f.Offer("to leave it out", leaveOut(source, 0, 0))
}
