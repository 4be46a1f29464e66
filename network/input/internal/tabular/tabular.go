// Package tabular interprets tables: lists of points, lists of observations and
// level books. It finds their headers, and accounts for every row and column.
package tabular

import (
	"slices"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/heading"
	"github.com/netadjust/netadjust/network/input/internal/level"
	"github.com/netadjust/netadjust/network/input/internal/table"
)

// PassOver is the header of a column that is not to be read.
const PassOver = "-"

// A Map is what the user's settings say about a table's columns.
type Map struct {
	Parts   []Part // the only rows to read, in order; nil for all
	Renames []*Rename

	Planning bool // a list of observations needs no column of values
}

// A Rename reads one header as another.
type Rename struct {
	Header, As string
	Used       bool // set once it has matched
}

// Known reports whether a text may stand as a header in a column map.
func Known(header string) bool {
	header, _, _ = strings.Cut(header, "=")
	return header == PassOver || IsJoined(header) || heading.Parse(header).Meanings != nil
}

// KnownAmong reports the same of each of a table's headers. Those of minutes and
// seconds may stand only after their degrees.
func KnownAmong(headers []string) []bool {
	known := make([]bool, len(headers))
	for i, part := range AnglesInParts(headers) {
		known[i] = part != "" || Known(headers[i])
	}
	return known
}

// Heading implements [table.Headers].
func (m Map) Heading(text string) (known, compound bool) {
	if m.find(text) != nil {
		return true, false
	}
	parsed := heading.Parse(text)
	return parsed.Meanings != nil, parsed.Compound()
}

// Header implements [table.Headers].
func (m Map) Header(texts []string) bool { return m.classify(m.apply(texts, false)) != nil }

func (m Map) find(text string) *Rename {
	if len(m.Renames) == 0 || text == "" {
		return nil
	}
	parsed := heading.Parse(text)
	for _, matches := range []func(*Rename) bool{
		func(r *Rename) bool { return r.Header == text },
		func(r *Rename) bool { return heading.Same(r.Header, text) },
		func(r *Rename) bool { return parsed.Unit.Size > 0 && parsed.Is(r.Header) },
	} {
		if i := slices.IndexFunc(m.Renames, matches); i >= 0 {
			return m.Renames[i]
		}
	}
	return nil
}

// apply renames headers in place. A new name with no unit keeps the old one's.
func (m Map) apply(texts []string, mark bool) []string {
	if len(texts) > 0 && texts[0] != "#" {
		texts[0] = strings.TrimLeft(texts[0], "#/ ") // a header is often written as a comment
	}
	for i, text := range texts {
		if r := m.find(text); r != nil {
			texts[i], r.Used = r.As, r.Used || mark
			if unit := heading.Parse(text).Unit; unit.Size > 0 && r.As != PassOver && heading.Parse(r.As).Unit.Size == 0 {
				texts[i] += " (" + unit.Name + ")"
			}
		}
	}
	return texts
}

// A Job is one table to be read.
type Job struct {
	Draft  *draft.Draft
	Levels *level.Survey  // takes its level books
	Source network.Source // with no row
	Table  table.Table
	Map    Map
	Report bool // the file says that it is one of our own

	Sections *[]Section // gains what is read; nil only for features

	// Features makes the table a map's features of one kind. Its first row is
	// then the names of their properties, and Positions says what their
	// vertices are.
	Features  Kind
	Positions *draft.Positions
}

// A Miss says why a table gave nothing.
type Miss struct {
	Cause, Cure string
	Remedies    []network.Remedy
	Near        bool // it does look as if it was meant to be read

	Preview string // its first rows under the best guess at each column, a line for each
	Matters bool   // they could move a point
}

// Read adds a table's contents to the draft. It returns nil if it found a header.
func Read(job Job) *Miss {
	if job.Map.Parts != nil && job.Features == 0 {
		return readParts(job)
	}
	r := &reading{Job: job}
	if r.read(); r.sections == 0 {
		return r.miss()
	}
	r.reportTitles()
	return nil
}

// A reading is a Job in progress.
type reading struct {
	Job
	preset   []string
	census   *census // nil until a section needs it
	sections int
	titles   titles
}

func (r *reading) read() {
	w := walker{job: &r.Job, preset: r.preset, open: r.open, title: r.loose}
	w.walk()
}

// open begins to read the rows under a header.
func (r *reading) open(l *layout, row int, alone bool) rowReader {
	r.sections++
	s := &section{reading: r, layout: l, header: row, alone: alone, groups: map[string]string{}, said: map[string]bool{}}
	s.ours = r.Report || slices.ContainsFunc(l.columns, (*column).fromReport)
	faults := r.Draft.Faults()
	s.checkHeader()
	var reader rowReader
	switch l.kind {
	case Points:
		reader = newPointReader(s)
	case Observations:
		reader = newObservationReader(s)
	default:
		reader = newBookReader(s)
	}
	if r.Draft.Faults() > faults {
		reader = unread{} // each row would only repeat the header's fault
	}
	if r.Sections == nil {
		return reader
	}
	return &tracker{rowReader: reader, section: s}
}

// A rowReader takes the rows under one header.
type rowReader interface {
	read(row *table.Row)
	close()
}

type unread struct{}

func (unread) read(*table.Row) {}
func (unread) close()          {}
