package workbook

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/netadjust/netadjust/network/input/internal/markup"
	"github.com/netadjust/netadjust/network/input/internal/table"
)

// maxRepeats bounds the filled cells that an ods file may make by repeating
// others, since a few bytes can ask for billions.
const maxRepeats = 1 << 22

// An ods is an OpenDocument spreadsheet. All its sheets are in one part, so they
// are read at once.
type ods struct {
	styles      map[string]odsStyle   // by name
	formats     map[string]table.Kind // those that show a number as a date or a time
	repeats     int
	sheets      []Sheet
	spreadsheet bool
}

type odsStyle struct {
	format         string
	struck, hidden bool
}

func openODS(a *archive) (*Workbook, error) {
	locked := false
	_ = a.read("meta-inf/manifest.xml", func(r *markup.Reader, _ markup.Element) { // it holds no values
		for e := range r.Children() {
			locked = locked || e.Name == "encryption-data"
		}
	})
	if locked {
		return nil, ErrPassword
	}
	o := &ods{styles: map[string]odsStyle{}, formats: map[string]table.Kind{}}
	for _, part := range []string{"styles.xml", "content.xml"} {
		if !a.has(part) || a.parts[part].UncompressedSize64 == 0 {
			continue
		}
		if err := a.read(part, o.visit); err != nil {
			return nil, err
		}
	}
	if !o.spreadsheet {
		return nil, Foreign("an OpenDocument file that holds no spreadsheet (.ods)")
	}
	return &Workbook{Sheets: o.sheets}, nil
}

func (o *ods) visit(r *markup.Reader, e markup.Element) {
	for item := range r.Children() {
		switch {
		case item.Name == "style" && (e.Name == "styles" || e.Name == "automatic-styles"):
			o.readStyle(r, item)
		case item.Name == "time-style":
			o.formats[item.Attr("name")] = table.Clock
		case item.Name == "date-style":
			o.formats[item.Attr("name")] = table.Date
		case item.Name == "spreadsheet":
			o.spreadsheet = true
			for sheet := range r.Children() {
				if sheet.Name == "table" {
					o.readSheet(r, sheet)
				}
			}
		}
	}
}

func (o *ods) readStyle(r *markup.Reader, e markup.Element) {
	s := o.styles[e.Attr("parent-style-name")]
	s.format = cmp.Or(e.Attr("data-style-name"), s.format)
	for properties := range r.Children() {
		if line := properties.Attr("text-line-through-style"); line != "" {
			s.struck = line != "none"
		}
		if properties.Name == "table-properties" {
			s.hidden = properties.Attr("display") == "false"
		}
	}
	o.styles[e.Attr("name")] = s
}

// An odsSheet is a sheet that is being read.
type odsSheet struct {
	*ods
	grid
	row     int      // the last that was read
	columns []string // the style of the cells in each that name none
	linked  bool     // it is a copy that the file keeps of a sheet in another
}

func (o *ods) readSheet(r *markup.Reader, e markup.Element) {
	s := &odsSheet{ods: o}
	if s.readRows(r); !s.linked || !strings.HasPrefix(e.Attr("name"), "'") {
		o.sheets = append(o.sheets, Sheet{e.Attr("name"), o.styles[e.Attr("style-name")].hidden, func() (*grid, error) { return &s.grid, nil }})
	}
}

// readRows reads a sheet, or a group of its rows or columns.
func (s *odsSheet) readRows(r *markup.Reader) {
	for e := range r.Children() {
		switch e.Name {
		case "table-source":
			s.linked = true
		case "table-column":
			for range min(count(r, e, "number-columns-repeated"), table.MaxColumns-len(s.columns)) {
				s.columns = append(s.columns, e.Attr("default-cell-style-name"))
			}
		case "table-row":
			s.readRow(r, e)
		case "table-rows", "table-header-rows", "table-row-group", "table-columns", "table-header-columns", "table-column-group":
			s.readRows(r)
		}
	}
}

// count reads an attribute that says how many, which is 1 if it is absent.
func count(r *markup.Reader, e markup.Element, name string) int {
	n, err := strconv.ParseInt(cmp.Or(e.Attr(name), "1"), 10, 32)
	if err != nil || n < 1 {
		r.Fail(fmt.Errorf("%s is %.20q, which is not a count", name, e.Attr(name)))
		return 1
	}
	return int(n)
}

func (s *odsSheet) readRow(r *markup.Reader, e markup.Element) {
	row, first, column := s.row+1, len(s.cells), 0
	for c := range r.Children() {
		times := count(r, c, "number-columns-repeated")
		if c.Name == "table-cell" { // not one that a merged cell covers
			named := cmp.Or(c.Attr("style-name"), e.Attr("default-cell-style-name"))
			cell := s.readCell(r, c, cmp.Or(s.formats[s.style(named, column).format], table.Number))
			for i := 0; i < times && cell.text != "" && !s.tooWide; i++ {
				styled := cell
				styled.struck = cell.struck || s.style(named, column+i).struck
				s.put(row, column+i, styled)
				s.repeats += min(i, 1)
			}
			s.merge(column, row, row-1+min(maxRows, count(r, c, "number-rows-spanned")))
		}
		column = min(column+times, table.MaxColumns)
	}
	filled, times := s.cells[first:], count(r, e, "number-rows-repeated")
	if s.row = min(s.row+times, maxRows+1); len(filled) == 0 {
		return
	}
	if s.repeats += len(filled) * (times - 1); s.repeats > maxRepeats || s.row > maxRows {
		r.Fail(fmt.Errorf("it is past the limit of %d repeated cells, or that of %d rows", maxRepeats, maxRows))
		return
	}
	for i := range times {
		if visibility := e.Attr("visibility"); visibility == "collapse" || visibility == "filter" {
			s.hide(row + i)
		}
		for j := 0; i > 0 && j < len(filled); j++ {
			cell := filled[j]
			cell.row += int32(i)
			s.cells = append(s.cells, cell)
		}
	}
}

// style returns the style that a cell names, or else that of its column.
func (s *odsSheet) style(name string, column int) odsStyle {
	if name == "" && column < len(s.columns) {
		name = s.columns[column]
	}
	return s.styles[name]
}

var errorValue = regexp.MustCompile(`^(?:#[\pL/0!?]+|Err:\d+)$`)

func (s *odsSheet) readCell(r *markup.Reader, c markup.Element, shown table.Kind) (cell gridCell) {
	var lines []string
	struck := false
	for e := range r.Children() {
		if e.Name != "p" && e.Name != "h" { // a comment or a drawing
			continue
		}
		lines = append(lines, r.TextWith(func(inline markup.Element) string {
			struck = struck || inline.Name == "span" && s.styles[inline.Attr("style-name")].struck
			switch inline.Name {
			case "s":
				return strings.Repeat(" ", min(count(r, inline, "c"), 16))
			case "tab":
				return "\t"
			case "line-break":
				return "\n"
			}
			return ""
		}))
	}
	text, formula := table.Trim(strings.Join(lines, "\n")), c.Attr("formula") != ""
	stored := func(name string) string {
		value := strings.TrimSpace(c.Attr(name))
		if value == "" && !formula {
			r.Fail(fmt.Errorf("row %d has a cell whose value is missing", s.row+1))
		}
		return value
	}
	switch kind := c.Attr("value-type"); {
	case formula && errorValue.MatchString(text):
		cell = gridCell{text: text, kind: table.Failed}
	case kind == "float" || kind == "percentage" || kind == "currency":
		cell = decimalCell(stored("value"), shown, false)
	case kind == "date" || kind == "time":
		cell = isoCell(stored(kind + "-value"))
	case kind == "boolean":
		cell.text = stored("boolean-value")
	case kind == "string" || lines != nil:
		return gridCell{text: cmp.Or(table.Trim(c.Attr("string-value")), text), struck: struck, formula: formula}
	}
	if formula && cell.text == "" {
		return uncached
	}
	cell.struck, cell.formula = struck, formula
	return cell
}
