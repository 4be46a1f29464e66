package tabular

import (
	"fmt"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/network/input/internal/table"
)

// A section is the rows under one header: what their readers have in common.
type section struct {
	*reading
	*layout
	header int  // its row
	alone  bool // no other table stands beside it
	ours   bool // it is from one of our own reports

	// The row being read: what is wrong with it, and whether it holds a number.
	problems []problem
	numbers  bool

	totals                     totals
	doubts                     []doubt
	skipped, comments, strayed draft.Tally
	hidden, struck             doubtfulRows
	groups                     map[string]string
	said                       map[string]bool

	unread    []*unreadColumn // nil before the first row
	watches   map[*column]*columnWatch
	axisHolds []axisHold
}

type problem struct{ cause, cure string }

// A doubt is a row that is faulty if it names a point, and else a note.
type doubt struct {
	row      int
	names    [2]string
	problems []problem
}

func (s *section) at(row int) network.Source {
	source := s.Source
	source.Row = row
	return source
}

// checkHeader refuses headers that cannot be told apart, and prepares for the rows.
func (s *section) checkHeader() {
	for _, pair := range s.clashes {
		s.Draft.Fault(s.at(s.header), fmt.Sprintf("the columns %s and %s mean the same", draft.Quote(pair[0].header), draft.Quote(pair[1].header)),
			"rename one").
			Offer("to read only the first", draft.ReadAs(s.Source, pair[1].header, PassOver)).Offer("or the second", draft.ReadAs(s.Source, pair[0].header, PassOver))
	}
	if s.kind == Points {
		s.adoptAxisHolds()
		s.findControl()
	}
	limits, net := &s.Draft.Limits, &s.Draft.Net
	crowded := s.kind == Points && s.Table.Size > limits.Points || s.Table.Size > limits.Observations-len(net.Observations)
	if s.marksInQuestion() || crowded || s.has("dh") && s.has("distance") || s.kind == Observations && s.has("backsight") ||
		slices.ContainsFunc(s.columns, func(c *column) bool { return c.judgedBySize(s.layout) }) {
		s.takeCensus()
	}
	if s.sections > 1 {
		return
	}
	switch census := s.census; {
	case census != nil:
		s.Draft.Reserve(s.Source, census.rows[Points], census.rows[Observations])
	case s.kind == Points:
		s.Draft.Reserve(s.Source, s.Table.Size, 0)
	case s.kind == Observations:
		s.Draft.Reserve(s.Source, 0, s.Table.Size)
	}
}

// begin reports whether a row is to be read as data.
func (s *section) begin(row *table.Row) bool {
	s.problems, s.numbers = s.problems[:0], false
	switch {
	case row.Damage != "":
		s.Draft.Fault(s.at(row.Number), row.Damage, "")
		return false
	case row.Comment && slices.ContainsFunc(s.columns, func(c *column) bool { return c.numeric() && notation.StartsAsNumber(c.peek(row)) }):
		s.skip(row)
		return false
	case row.Comment:
		if s.comments.AddRow(row.Number); s.comments.Count <= patience {
			s.Draft.PassOver(s.at(row.Number), rowText(row))
		}
		return false
	case !s.alone && !slices.ContainsFunc(s.columns, func(c *column) bool { return c.peek(row) != "" }):
		return false
	case row.Hidden:
		s.hidden.add(s, row)
	}
	if slices.ContainsFunc(s.columns, func(c *column) bool { return row.Cell(c.index).Struck && c.field != "" }) {
		s.struck.add(s, row)
	}
	if s.alone && len(s.columns) > 0 && len(row.Cells) > len(s.columns) {
		s.checkStrays(row)
	}
	s.noteUnread(row)
	return true
}

// checkStrays looks at the cells under no header. A number just past the last
// one is the sign of a row that has slipped, as when 1,5 is split in two.
func (s *section) checkStrays(row *table.Row) {
	next := 0
	for i, cell := range row.Cells {
		if next < len(s.columns) && s.columns[next].index == i {
			next++
			continue
		}
		if cell.Text == "" {
			continue
		}
		justPast := i == s.columns[len(s.columns)-1].index+1 && i >= s.width
		if justPast && s.preset == nil && (s.Table.Separator == ',' || s.Table.Separator == ' ') && s.slipped(row, i) {
			s.problemf("if a decimal comma or a space splits a value, put the value in quotes; else add the missing header",
				"the row has more cells than the header, from %s on", draft.Quote(cell.Text))
		} else {
			s.strayed.AddRow(row.Number)
		}
		return
	}
}

// slipped reports whether the cell past the header may have been pushed there.
func (s *section) slipped(row *table.Row, past int) bool {
	if notation.StartsAsNumber(row.Cells[past].Text) {
		return true
	}
	return slices.ContainsFunc(s.columns, func(c *column) bool {
		return c.numeric() && s.Table.Separator == ',' && whole(c.peek(row)) && whole(row.Cell(c.index+1).Text)
	})
}

func whole(text string) bool { return text != "" && strings.Trim(text, "+-0123456789") == "" }

func (s *section) problemf(cure, format string, args ...any) {
	s.problems = append(s.problems, problem{fmt.Sprintf(format, args...), cure})
}

// refuse turns the row's problems into faults, and reports whether it had any.
func (s *section) refuse(row int) bool {
	for _, p := range s.problems {
		s.Draft.Fault(s.at(row), p.cause, p.cure)
	}
	return len(s.problems) > 0
}

// doubt puts off judging a row with problems until all names are known.
func (s *section) doubt(row *table.Row, names ...string) {
	const most = 1000
	if len(s.doubts) == most {
		s.refuse(row.Number)
		return
	}
	s.Draft.PassOver(s.at(row.Number), rowText(row))
	d := doubt{row: row.Number, problems: slices.Clone(s.problems)}
	copy(d.names[:], names)
	s.doubts = append(s.doubts, d)
}

func (s *section) skip(row *table.Row) {
	if quoteRow(&s.skipped, row); !row.Comment && s.skipped.Count <= patience {
		s.Draft.PassOver(s.at(row.Number), rowText(row))
	}
}

func quoteRow(tally *draft.Tally, row *table.Row) {
	tally.Add(func() string {
		return fmt.Sprintf("%d (%s)", row.Number, draft.Quote(rowText(row)))
	})
}

func rowText(row *table.Row) string {
	return strings.Join(strings.Fields(strings.Join(row.Texts(), " ")), " ")
}

// warnOnce gives a warning about the whole section, the first time only.
func (s *section) warnOnce(code network.Code, format string, args ...any) *network.Finding {
	if text := fmt.Sprintf(format, args...); s.firstTime(text) {
		return s.Draft.Warnf(s.Source, code, "%s", text)
	}
	return &network.Finding{}
}

// raise makes a doubt of a warning.
func raise(f *network.Finding) *network.Finding {
	f.Level = network.DoubtLevel
	return f
}

// firstTime reports whether a topic has not come up before in the section.
func (s *section) firstTime(topic string) bool {
	first := !s.said[topic]
	s.said[topic] = true
	return first
}

// report accounts for the columns and rows of a section that gave what is said.
func (s *section) report(contents string) {
	var read, passed []string
	var ignored []*column
	for _, c := range s.columns {
		switch word := c.slip(s.wanted); {
		case c.field != "":
			read = append(read, c.describe())
			s.reportDoubts(c)
		case c.quiet:
		case c.can("remark") || c.can("result") || s.kind != Points && c.can("id") || s.kind == levelBook && (c.can("height") || c.can("instrument_height")):
			passed = append(passed, draft.Quote(c.header))
		case word != "":
			s.warnOnce("ignored-column", "ignored the column %s: did you mean %s?", draft.Quote(c.header), word)
		case s.kind == Points && c.can("sigma"):
			s.warnOnce("ignored-column", "ignored the column %s; for weighted control, head it sigma_height, or sigma_east and sigma_north", draft.Quote(c.header))
		default:
			ignored = append(ignored, c)
		}
	}
	note := contents + ", from " + strings.Join(read, ", ")
	if len(read) == 0 {
		note = contents
	}
	if len(passed) > 0 {
		note += "; passed over " + strings.Join(passed, ", ")
	}
	s.Draft.Notef(s.Source, "read", "%s", note)
	s.questionUnread(ignored)
	s.reportRows()
}

// slip returns the word that an unknown header was probably meant to be, or "".
func (c *column) slip(wanted fields) string {
	if c.quiet || c.field != "" {
		return ""
	}
	return c.Suggest(wanted)
}

func (c *column) describe() string {
	if c.Is(string(c.field)) || c.field == "d_height" && c.Is("dz") {
		return draft.Quote(c.header)
	}
	return draft.Quote(c.header) + " as " + string(c.field)
}

func (s *section) reportRows() {
	d := s.Draft
	if s.comments.Count > 0 {
		d.Notef(s.Source, "passed-over", "passed over the comments in %s", s.comments.Of("row"))
	}
	if s.hidden.Count > 0 {
		s.doubtRows(d.Warnf(s.Source, "hidden-rows", "hidden rows are read like any other: %s; to switch a row off, write no in a column headed use", s.hidden.Tally), &s.hidden)
	}
	if s.struck.Count > 0 {
		s.doubtRows(d.Warnf(s.Source, "hidden-rows", "struck-through rows are read like any other: %s; to switch a row off, write no in a column headed use", s.struck.Tally), &s.struck)
	}
	if s.strayed.Count > 0 {
		d.Warnf(s.Source, "ignored-cells", "ignored cells that stand under no header, in %s", s.strayed.Of("row"))
	}
	s.reportTotals()
	// The closure must not hold the section, and with it the file's text.
	source, skipped, doubts := s.Source, s.skipped, s.doubts
	d.Check(func() {
		for _, doubt := range doubts {
			if !d.Knows(doubt.names[0]) && !d.Knows(doubt.names[1]) {
				skipped.AddText(fmt.Sprintf("%d (%s)", doubt.row, draft.Quote(strings.TrimSpace(doubt.names[0]+" "+doubt.names[1]))))
				continue
			}
			for _, p := range doubt.problems {
				d.Fault(network.Source{File: source.File, Sheet: source.Sheet, Row: doubt.row}, p.cause, p.cure)
			}
		}
		if skipped.Count > 0 {
			d.Warnf(source, "skipped-rows", "skipped as notes, totals or switched off: %s", skipped.Of("row"))
		}
	})
}
