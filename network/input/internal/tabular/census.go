package tabular

import (
	"math"
	"strings"

	"github.com/netadjust/netadjust/network/input/internal/heading"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/network/input/internal/table"
)

// A census is a first pass over a table, for what no single row can tell: its
// decimal mark, and the size of numbers that name no unit. A clean table needs
// none.
type census struct {
	commas  bool                     // decimal marks are in question
	columns map[[2]int]*columnCensus // by the header's row, and the column
	marks   markUse                  // of all columns
	rows    [levelBook + 1]int       // that hold data, by kind
}

type columnCensus struct {
	marks  markUse
	filled int
	// sizes are the magnitudes of sigmas and lengths, by the type of their row.
	sizes map[heading.Field][]float64
	// withRise counts the cells on a row that also has a height difference.
	withRise int
	// signs are those of a table with a setup to a row, kept with its foresights.
	signs signs
	// alike counts the back runs with their forward run's sign, less the others.
	alike int
}

// marksInQuestion reports whether a point could be anything but a decimal mark.
func (r *reading) marksInQuestion() bool {
	return r.Table.Commas || r.Draft.Decimal == notation.Comma && r.Table.Separator != ','
}

// takeCensus gives the section's columns their census, taking it if need be.
func (s *section) takeCensus() {
	r := s.reading
	if r.census == nil {
		r.census = &census{commas: r.marksInQuestion(), columns: map[[2]int]*columnCensus{}}
		w := walker{job: &r.Job, preset: r.preset, open: r.census.open, title: func(*table.Row) {}}
		w.walk()
	}
	for _, c := range s.columns {
		if c.census = r.census.columns[[2]int{s.header, c.index}]; c.census == nil {
			c.census = &columnCensus{}
		}
	}
}

// A counter takes the census of the rows under one header.
type counter struct {
	*layout
	census  *census
	numeric []*column
	sized   []bool
	types   typeNames
	sunk    string // the last row's point, if its foresight was below zero
}

func (all *census) open(l *layout, row int, _ bool) rowReader {
	counter := &counter{layout: l, census: all, types: typeNames{}}
	for _, c := range l.columns {
		if c.numeric() {
			c.census = &columnCensus{sizes: map[heading.Field][]float64{}}
			all.columns[[2]int{row, c.index}] = c.census
			counter.numeric, counter.sized = append(counter.numeric, c), append(counter.sized, c.judgedBySize(l))
		}
	}
	return counter
}

// judgedBySize reports whether the column names no unit and has no usual one.
func (c *column) judgedBySize(l *layout) bool {
	field := string(c.field)
	return c.Unit.Size == 0 && (strings.HasPrefix(field, "sigma") || strings.HasPrefix(field, "var_") || strings.HasPrefix(field, "cov_") ||
		l.kind == Observations && (field == "length" || field == "distance" && l.has("dh", "backsight")))
}

func (k *counter) read(row *table.Row) {
	if row.Comment {
		return
	}
	rise, data := k.first("dh", "backsight"), false
	for i, c := range k.numeric {
		cell := row.Cell(c.index)
		if cell.Text == "" {
			continue
		}
		if c.census.filled, data = c.census.filled+1, true; rise.peek(row) != "" {
			c.census.withRise++
		}
		if c.field == "dh_back" {
			k.countReturn(row, c)
		}
		if !k.census.commas && !k.sized[i] {
			continue
		}
		numeral, unit := notation.CutUnit(cell.Text)
		n, ok := notation.ParseNumber(numeral)
		if ok && cell.Kind == table.Text {
			c.census.marks.add(n, c)
			k.census.marks.add(n, c)
		}
		if ok && k.sized[i] && unit.Size == 0 && n.Value != 0 {
			of := k.subject(c, row)
			c.census.sizes[of] = append(c.census.sizes[of], math.Abs(n.Value))
		}
	}
	if data {
		k.census.rows[k.kind]++
	}
	if k.kind == Observations && rise != nil && rise.field == "backsight" {
		k.countSigns(row)
	}
}

func (k *counter) countSigns(row *table.Row) {
	from, to, all := k.first("from", "at").peek(row), k.first("to").peek(row), &k.first("foresight").census.signs
	if from == "" || to == "" {
		return
	}
	back, fore := k.first("backsight").glance(row), k.first("foresight").glance(row)
	all.add(backsight, back.Value)
	all.add(foresight, fore.Value)
	all.meant = all.meant || strings.HasPrefix(k.first("backsight").peek(row), "+") || from == k.sunk && back.Value > 0
	if k.sunk = ""; fore.Value < 0 {
		k.sunk = to
	}
}

// subject returns the type that a plain sigma column describes on a row, since
// one column may hold both millimetres and seconds; or "".
func (k *counter) subject(c *column, row *table.Row) heading.Field {
	if c.field != "sigma" && c.field != "sigma_value" {
		return ""
	}
	if k.first("value").peek(row) != "" && k.has("type") {
		return k.types.field(k.first("type").peek(row))
	}
	for _, field := range typedFields {
		if k.first(field).peek(row) != "" {
			return field
		}
	}
	return ""
}

func (*counter) close() {}
