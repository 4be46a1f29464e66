package tabular

import (
	"slices"
	"strings"

	"github.com/netadjust/netadjust/network/input/internal/heading"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/network/input/internal/table"
)

// A Part is a range of a table's rows, and the headers to read it by.
type Part struct {
	First, Last int      // a Last of 0 is the table's end
	Columns     []string // nil if the part has its own header
}

// Holds reports whether a row is in the part.
func (p Part) Holds(row int) bool { return row >= p.First && (row <= p.Last || p.Last == 0) }

// Rivals reports whether two parts would read the same cells. Lists that stand
// side by side share their rows, but not their columns.
func (p Part) Rivals(q Part) bool {
	if !p.Holds(q.First) && !q.Holds(p.First) {
		return false
	}
	a, b := slices.DeleteFunc(slices.Clone(p.Columns), IsConstant), slices.DeleteFunc(slices.Clone(q.Columns), IsConstant)
	for i := range min(len(a), len(b)) {
		if a[i] != PassOver && b[i] != PassOver {
			return true
		}
	}
	return len(a) == 0 || len(b) == 0
}

// IsConstant reports whether a header, such as fixed=yes, stands for a column
// that is not in the table, and has one value in all rows.
func IsConstant(header string) bool { return strings.Contains(header, "=") }

// IsJoined reports whether a header stands over both names of a line, as in A-B.
func IsJoined(header string) bool { return header == "from-to" || header == "to-from" }

// joints may stand between the names in one cell. The later ones are also found
// inside names.
var joints = []string{"→", "->", "=>", ">", "~", "—", "–", " - ", "--", "至", "_", "-", "/", " "}

// CutNames splits A-B, or BM-1-BM-2 in the middle. Three names are an angle, as
// in geometry: its backsight, its station and its target.
func CutNames(text string) (back, from, to string) {
	for _, joint := range joints {
		switch names := strings.Split(text, joint); {
		case len(names) == 3 && !slices.Contains(names, ""):
			return table.Trim(names[0]), table.Trim(names[1]), table.Trim(names[2])
		case len(names)%2 == 0:
			half := len(names) / 2
			return "", table.Trim(strings.Join(names[:half], joint)), table.Trim(strings.Join(names[half:], joint))
		}
	}
	return "", text, ""
}

// Spelled returns given columns as plain headers: the constants first, and
// joined names apart.
func Spelled(columns []string) (headers []string) {
	for _, text := range columns {
		if header, _, constant := strings.Cut(text, "="); constant {
			headers = append(headers, header)
		}
	}
	for _, text := range columns {
		switch {
		case IsJoined(text) && slices.ContainsFunc(columns, func(other string) bool { return heading.Means(other, "type") || heading.Means(other, "angle") }):
			headers = append(append(headers, "back"), strings.Split(text, "-")...)
		case IsJoined(text):
			headers = append(append(headers, PassOver), strings.Split(text, "-")...)
		case !IsConstant(text):
			headers = append(headers, text)
		}
	}
	return headers
}

// of returns the part's rows, with their cells under the headers of [Spelled].
func (p Part) of(t table.Table) table.Table {
	var constants []table.Cell
	joined := -1
	for i, text := range p.Columns {
		if _, value, constant := strings.Cut(text, "="); constant {
			constants = append(constants, table.Cell{Text: value})
		} else if IsJoined(text) {
			joined = i - len(constants)
		}
	}
	angles := slices.Contains(Spelled(p.Columns), "back")
	part := t
	if p.Last > 0 {
		part.Size = min(t.Size, p.Last-p.First+1)
	}
	part.Rows = func(yield func(*table.Row) bool) {
		var spread table.Row
		for row := range t.Rows {
			if row.Number < p.First {
				continue
			}
			if (constants != nil || joined >= 0) && !row.Blank() {
				cells := append(append(spread.Cells[:0], constants...), row.Cells...)
				if at := len(constants) + joined; joined >= 0 && at < len(cells) {
					back, from, to := CutNames(cells[at].Text)
					if back != "" && !angles {
						from, to = cells[at].Text, ""
					}
					cells[at].Text = from
					cells = slices.Replace(cells, at, at+1, table.Cell{Text: back}, cells[at], table.Cell{Text: to})
				}
				spread = *row
				spread.Cells, row = cells, &spread
			}
			if !p.Holds(row.Number) || !yield(row) {
				return
			}
		}
	}
	return part
}

// Renamed returns headers as the map reads them.
func (m Map) Renamed(headers []string) []string { return m.apply(slices.Clone(headers), true) }

// readParts reads the ranges of rows that the map gives, and no others.
func readParts(job Job) *Miss {
	outside := &reading{Job: job}
	if first := job.Map.Parts[0]; first.First > 1 {
		for row := range (Part{Last: first.First - 1}).of(job.Table).Rows {
			if !row.Blank() {
				outside.titles.add(row)
			}
		}
	}
	for _, part := range job.Map.Parts {
		r := &reading{Job: job, titles: titles{unit: outside.titles.unit}}
		if r.Table = part.of(job.Table); part.Columns != nil {
			r.preset = job.Map.Renamed(Spelled(part.Columns))
		}
		start := len(*job.Sections)
		if r.read(); r.sections == 0 {
			return r.miss()
		}
		r.reportTitles()
		if part.Columns != nil && len(*job.Sections) > start && (*job.Sections)[start].Header == 0 {
			(*job.Sections)[start].Columns, (*job.Sections)[start].Fields = part.Columns, nil
		}
	}
	return nil
}

// MostSections is the number of sections of a table after which rows under no
// header are only reported.
const MostSections = 50

// A Section is the rows that were read under one header.
type Section struct {
	Header      int // its row, or 0 if it was given
	First, Last int
	Headers     []string        // by column
	Columns     []string        // the same, with PassOver for each that is not read
	Fields      []heading.Field // what they are read as; nil if the Columns were given

	Followed bool   // by rows under no header that the program knows
	Trouble  int    // the first row that does not suit the header, or 0
	Vague    string // a header that was read as a value, but may mean something else
	// Open says that a column which is not read could be the ends, the height
	// differences or the lengths of runs.
	Open bool
}

// Unstated stands among the Fields for a column that has none of its own, but may
// be read with another, as minutes are with degrees.
const Unstated heading.Field = "?"

// loose takes a row that stands under no header.
func (r *reading) loose(row *table.Row) {
	if r.titles.add(row); r.sections > 0 && r.Sections != nil {
		(*r.Sections)[len(*r.Sections)-1].Followed = true
	}
}

// A tracker records a section as it is read.
type tracker struct {
	rowReader
	*section
	record Section
}

func (t *tracker) read(row *table.Row) {
	if t.record.Last = row.Number; t.record.First == 0 {
		t.record.First = row.Number
	}
	// A comment may be the header of another list.
	if t.rowReader.read(row); t.record.Trouble == 0 && (len(t.problems) > 0 || row.Comment && len(row.Cells) > 2 && row.Number > t.record.First && !hasNumber(row)) {
		t.record.Trouble = row.Number
	}
}

func (t *tracker) close() {
	t.rowReader.close()
	s := &t.record
	s.Header = t.header
	plain := t.kind == Observations && t.alone && t.has("from", "at") && t.has("dh", "distance") && !t.has("type", "back", "dh_back", "slope_distance") &&
		!t.has(angleFields...) && !t.has(vectorFields...)
	s.Open = t.kind == Observations && t.alone && !t.has("to") && s.Trouble > 0
	for _, c := range t.columns {
		for len(s.Headers) <= c.index {
			s.Headers, s.Columns, s.Fields = append(s.Headers, ""), append(s.Columns, PassOver), append(s.Fields, "")
		}
		if s.Headers[c.index], s.Fields[c.index] = c.header, c.field; c.field != "" {
			s.Columns[c.index] = strings.NewReplacer(",", " ", "=", " ").Replace(c.header)
		} else if c.quiet {
			s.Fields[c.index] = Unstated
		}
		switch {
		case !plain:
		case c.doubt > 0 && (c.field == "dh" || c.field == "distance" && !t.has("dh")):
			s.Vague = c.header
		case c.field == "" && !c.quiet && !c.can("remark") && !c.can("result"):
			long := c.Unit == notation.Kilometre || c.Unit == notation.Metre
			s.Open = s.Open || !t.has("dh") || long && !t.has("length", "distance", "setups", "sigma", "sigma_dh")
		}
	}
	for _, c := range t.columns {
		if c.parts && c.field != "" {
			copy(s.Headers[c.index:], c.partHeaders())
			copy(s.Columns[c.index+1:], c.partHeaders()[1:])
		}
	}
	*t.Sections = append(*t.Sections, *s)
}
