package input

import (
	"cmp"
	"slices"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/evidence"
	"github.com/netadjust/netadjust/network/input/internal/table"
	"github.com/netadjust/netadjust/network/input/internal/tabular"
)

// layouts are the tables of a job. If headers explain them all, the files are
// read once. Otherwise the first reading gathers the blocks of rows that are in
// question, the evidence of the whole job settles them, and a second reading
// takes the outcome just as it would take the user's settings.
type layouts struct {
	tables   []*layout
	bySource map[network.Source]*layout
	open     bool // some table is in question
	settled  bool
}

// A layout is one table, and how it is read.
type layout struct {
	source   network.Source
	sections []tabular.Section // that known headers gave
	blocks   []*evidence.Block // in the order of their rows
	foreign  []*evidence.Block // left under a header that may not be theirs
	parts    []tabular.Part    // nil to go by the headers alone
	shown    Sheet
}

// readTable reads a text file or a sheet. It returns nil unless that gave nothing.
func (r *reader) readTable(job tabular.Job) *tabular.Miss {
	var sections []tabular.Section
	job.Sections, job.Levels = &sections, r.levels
	whole := job.Table
	job.Table = r.restrict(&job, r.omitted(job.Source))
	t := r.layouts.bySource[job.Source]
	if t == nil {
		t = &layout{source: job.Source}
		r.layouts.tables, r.layouts.bySource[job.Source] = append(r.layouts.tables, t), t
	}
	given := job.Map.Parts != nil || job.Report
	if !given {
		job.Map.Parts = t.parts
	}
	miss := tabular.Read(job)
	switch {
	case given:
	case !r.layouts.settled:
		t.sections = sections
		if t.gather(job); miss != nil && (t.blocks != nil || r.columns != nil) {
			r.layouts.open = true
			return nil
		}
		r.layouts.open = r.layouts.open || t.blocks != nil
	case miss != nil:
		miss = r.explain(job, t, miss)
	default:
		r.reportLayout(job, t)
	}
	if r.show {
		t.describe(whole, sections, r.places)
	}
	return miss
}

// restrict returns a table without the rows that the settings leave out.
func (r *reader) restrict(job *tabular.Job, omitted []tabular.Part) table.Table {
	t, chosen := job.Table, job.Map.Parts
	if omitted == nil && !slices.ContainsFunc(chosen, func(p tabular.Part) bool { return p.First > 0 }) {
		return t
	}
	r.draft.Notef(job.Source, "passed-over", "only the rows that the settings choose are read")
	if !slices.ContainsFunc(chosen, func(p tabular.Part) bool { return p.Columns != nil }) {
		job.Map.Parts = nil // their columns are still to be found
	}
	all := t.Rows
	t.Rows = func(yield func(*table.Row) bool) {
		for row := range all {
			holds := func(p tabular.Part) bool { return p.Holds(row.Number) }
			outside := chosen != nil && job.Map.Parts == nil && !slices.ContainsFunc(chosen, holds)
			if !outside && !slices.ContainsFunc(omitted, holds) && !yield(row) {
				return
			}
		}
	}
	return t
}

// gather finds the blocks that no header explains: those outside all sections,
// those at the end of one that do not suit it, and sections that are in question.
func (t *layout) gather(job tabular.Job) {
	split := func(origin evidence.Origin, first, last int) []*evidence.Block {
		part := tabular.Part{First: first, Last: last}
		return evidence.Split(t.source, job.Table, part, origin, job.Map.Renamed)
	}
	if book := evidence.Book(t.source, job.Table, t.sections, job.Map.Renamed); book != nil {
		t.blocks = []*evidence.Block{book}
		return
	}
	if t.sections == nil {
		t.blocks = split(evidence.Alone, 1, 0)
		return
	}
	if top := t.sections[0].Header; top > 1 {
		t.blocks = split(evidence.Beside, 1, top-1)
	}
	for i, s := range t.sections[:min(len(t.sections), tabular.MostSections)] {
		var below []*evidence.Block
		if s.Trouble > 0 {
			below = split(evidence.Below, s.First, s.Last)
			for _, b := range below {
				b.Above = s.Headers
			}
			start := slices.IndexFunc(below, func(b *evidence.Block) bool { return b.Last >= s.Trouble && b.First > s.First && b.Breaks() })
			resumes := func(b *evidence.Block) bool { return !b.Breaks() && b.Rows() > 1 }
			if start > 0 && below[start].Gap() && (below[start].Header != nil || !slices.ContainsFunc(below[start:], resumes)) {
				s.Last, below = below[start].Top-1, below[start:]
			} else {
				below = nil
			}
		}
		if s.Open || s.Vague != "" {
			if b := evidence.Under(t.source, job.Table, s); b != nil {
				t.blocks = append(t.blocks, b)
			}
		}
		t.blocks = append(t.blocks, below...)
		// A header that is not understood ends a section.
		if end := t.sections[i].Last; s.Followed && i+1 == len(t.sections) {
			t.blocks = append(t.blocks, split(evidence.Beside, end+1, 0)...)
		} else if s.Followed && t.sections[i+1].Header > end+1 {
			t.blocks = append(t.blocks, split(evidence.Beside, end+1, t.sections[i+1].Header-1)...)
		}
	}
}

// settle works out the blocks of all tables from what the first reading gave.
func (r *reader) settle() {
	headed := map[string]bool{}
	for _, t := range r.layouts.tables {
		headed[t.source.File] = headed[t.source.File] || t.sections != nil
	}
	var blocks []*evidence.Block
	for _, t := range r.layouts.tables {
		for _, b := range t.blocks {
			if blocks = append(blocks, b); b.Origin == evidence.Alone && headed[t.source.File] {
				b.Origin = evidence.Beside
			}
		}
	}
	known := []*network.Network{&r.draft.Net}
	if r.settings.Earlier != nil {
		known = append(known, r.settings.Earlier)
	}
	evidence.Settle(blocks, r.columns, cmp.Or(r.settings.Units.Size, 1), known...)
	fitted := slices.ContainsFunc(blocks, func(b *evidence.Block) bool { return b.Standing == evidence.Given })
	for _, t := range r.layouts.tables {
		if t.sections == nil && r.columns != nil && (!fitted || t.blocks == nil) {
			// The faults of its rows will show why the user's columns fit nothing.
			t.blocks, t.parts = nil, []tabular.Part{{Columns: r.columns}}
		} else {
			t.divide()
		}
	}
	r.layouts.settled = true
}

// divide gives the table its parts, if any block is to be read.
func (t *layout) divide() {
	// Rows under a header stay there, unless all that follows them is explained.
	if slices.ContainsFunc(t.blocks, func(b *evidence.Block) bool { return b.Origin == evidence.Below && b.Standing == evidence.Unread }) {
		t.foreign = slices.DeleteFunc(slices.Clone(t.blocks), func(b *evidence.Block) bool { return !b.Foreign })
		t.blocks = slices.DeleteFunc(t.blocks, func(b *evidence.Block) bool { return b.Origin == evidence.Below })
	}
	next, given := 1, false
	headed := func(last int) {
		if slices.ContainsFunc(t.sections, func(s tabular.Section) bool { return s.Header >= next && (s.Header <= last || last == 0) }) {
			t.parts = append(t.parts, tabular.Part{First: next, Last: last})
		}
	}
	for _, b := range t.blocks {
		switch {
		case b.Standing == evidence.Given && given: // one list, if a ragged one
			t.parts[len(t.parts)-1].Last = b.Last
		case b.Read():
			if b.Top > 1 {
				headed(b.Top - 1)
			}
			t.parts = append(t.parts, b.Parts...)
		case b.Origin == evidence.Beside && next > 1:
			headed(b.Top - 1)
		default:
			continue
		}
		next, given = b.Last+1, b.Standing == evidence.Given && t.sections == nil
	}
	if next > 1 {
		headed(0)
	}
	if len(t.parts) == 1 && given && !slices.ContainsFunc(t.blocks, func(b *evidence.Block) bool { return b.Standing == evidence.Unread }) {
		t.parts[0].Last = 0 // rows with no number may follow
	}
}
