package workbook

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/netadjust/netadjust/internal/parallel"
	"github.com/netadjust/netadjust/reports/internal/table"
	"github.com/netadjust/netadjust/reports/internal/view"
)

// A sheetTable is a table, or a part of a long one, with a sheet of its own.
type sheetTable struct {
	table.Table
	number  int // of the sheet, from 1
	forms   forms
	widths  []float64
	printed int     // columns
	filler  float64 // the width of an empty column that fills the page, or 0
}

// prepare adds the sheets for a table, with all but their rows. Those must be
// streamed last, because a streamed sheet can no longer be read or changed.
func (b *book) prepare(t table.Table) []sheetTable {
	var parts []sheetTable
	for first := 0; first < t.Rows && b.going(); first += b.rowLimit {
		part, landscape := b.arrange(t.Slice(first, first+b.rowLimit))
		if first > 0 {
			part.Name = fmt.Sprintf("%s %d", t.Name, len(parts)+1)
		}
		b.addSheet(part.Name, landscape)
		part.number = b.sheets
		b.furnish(part.Table)
		last := part.printed - 1
		if part.filler > 0 {
			last++
		}
		area := "'" + part.Name + "'!$A$1:" + cellName(last, 1+part.Rows+min(part.Totals, 1), true)
		b.check(b.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Area", RefersTo: area, Scope: part.Name}))
		parts = append(parts, part)
	}
	return parts
}

// arrange chooses the columns that are printed, and which way up. They come
// first and are widened to fill the page; the others stand to the right of it.
func (b *book) arrange(t table.Table) (sheet sheetTable, landscape bool) {
	measured, found := make([]float64, len(t.Columns)), make([]forms, len(t.Columns))
	parallel.For(parallel.Workers(), len(t.Columns), func(_, k int) { measured[k], found[k] = measure(t, t.Columns[k]) })
	widths := map[string]float64{}
	for k, c := range t.Columns {
		widths[c.Header()] = measured[k]
		sheet.forms.add(found[k])
	}
	sum := func(t table.Table) (total float64) {
		for _, c := range t.Columns {
			total += widths[c.Header()]
		}
		return total
	}
	const minor = 3 // a column as spare as this is not worth turning the page for
	needed := t.Brief()
	needed.Columns = slices.DeleteFunc(needed.Columns, func(c table.Column) bool { return c.Spare >= minor })
	landscape = sum(needed) > portraitWidth
	room, _ := b.page(landscape)
	shown := t.Fit(func(t table.Table) bool { return sum(t) <= room })
	sheet.Table, sheet.printed = t, len(shown.Columns)
	sheet.Columns = slices.Concat(shown.Columns, leftOut(t, shown))
	extra := max(0, room-sum(shown)) / float64(sheet.printed)
	const roomy = 4
	if sheet.printed == len(t.Columns) && extra > roomy {
		sheet.filler, extra = (extra-roomy)*float64(sheet.printed), roomy
	}
	for k, c := range sheet.Columns {
		if k == sheet.printed {
			extra = 0
		}
		sheet.widths = append(sheet.widths, widths[c.Header()]+extra)
	}
	return sheet, landscape
}

// leftOut returns the columns of a table that a part of it lacks.
func leftOut(whole, part table.Table) []table.Column {
	return slices.DeleteFunc(slices.Clone(whole.Columns), func(c table.Column) bool {
		return slices.ContainsFunc(part.Columns, func(kept table.Column) bool { return kept.Header() == c.Header() })
	})
}

// furnish adds the filter, the colours and the printed header.
func (b *book) furnish(t table.Table) {
	corner := cellName(len(t.Columns)-1, 1+t.Rows-t.Totals)
	b.check(b.AutoFilter(t.Name, "A1:"+corner, nil))
	b.fitToPage(t.Name) // the filter has undone it
	b.check(b.SetSheetDimension(t.Name, "A1:"+cellName(len(t.Columns)-1, 1+t.Rows+min(t.Totals, 1))))
	b.check(b.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: "'" + t.Name + "'!$1:$1", Scope: t.Name}))
	b.check(b.AddIgnoredErrors(t.Name, "A2:"+corner, excelize.IgnoredErrorsNumberStoredAsText)) // as 007 is meant to be
	var formats []excelize.ConditionalFormatOptions
	for _, r := range t.Tones {
		if at := t.Index(r.Column); at >= 0 {
			tint := view.Tints[r.Tone]
			id, err := b.NewConditionalStyle(&excelize.Style{Font: &excelize.Font{Color: tint.Text}, Fill: solid(tint.Fill)})
			b.check(err)
			formats = append(formats, excelize.ConditionalFormatOptions{
				Type: "formula", Criteria: fmt.Sprintf(`$%s2="%s"`, columnName(at), r.Text), Format: &id})
		}
	}
	if len(formats) > 0 {
		b.check(b.SetConditionalFormat(t.Name, "A2:"+corner, formats))
	}
}

func columnWidth(t table.Table, c table.Column) float64 {
	width, _ := measure(t, c)
	return width
}

// measure returns a width that fits every cell and the longest word of the header.
func measure(t table.Table, c table.Column) (width float64, found forms) {
	const widestProse, widestText, widestHeader = 60, 80, 30
	letters, largest, total, filled := 0, table.Cell{}, 0, 0
	for row := range t.Rows {
		cell := c.Cell(row)
		if found[cell.Kind] |= 1 << cell.Decimals; cell.Kind == table.Numeral {
			largest = table.Number(max(largest.Value, math.Abs(cell.Value)), max(largest.Decimals, cell.Decimals))
		} else if cell.Kind != table.Empty {
			letters, total, filled = max(letters, room(cell.Text)), total+len(cell.Text), filled+1
		}
	}
	letters = min(max(letters, len(largest.String())), widestText)
	if c.Prose {
		letters = min(letters, widestProse, 12+2*total/max(filled, 1)) // a few long ones may fold
	}
	for word := range strings.FieldsSeq(c.Header()) {
		letters = max(letters, min(table.Width(word), widestHeader))
	}
	if c.Basis != "" {
		letters = max(letters, len("a posteriori")-2)
	}
	return 0.92*float64(letters) + 2.4, found
}

// room returns how many digits take as much room as a text, whose capitals are wider.
func room(text string) int {
	capitals := 0
	for i := range len(text) {
		if text[i] >= 'A' && text[i] <= 'Z' {
			capitals++
		}
	}
	return table.Width(text) + capitals*3/10
}

// countLines estimates how many lines a text takes when folded to a width.
func countLines(text string, width float64) int {
	if first, rest, found := strings.Cut(text, "\n"); found {
		return countLines(first, width) + countLines(rest, width)
	}
	lines, used := 0, width
	for word := range strings.SplitSeq(text, " ") {
		size := float64(table.Width(word))
		if used+1+size <= width {
			used += 1 + size
			continue
		}
		more := max(math.Ceil(size/width), 1)
		lines, used = lines+int(more), size-(more-1)*width
	}
	return lines
}

const lineHeight = 12.2 // points, at the usual size of text

// stream writes the header of a prepared sheet, and adds its rows.
func (b *book) stream(t sheetTable) {
	sw, err := b.NewStreamWriter(t.Name)
	if b.check(err); !b.going() {
		return
	}
	b.streamHeader(sw, t)
	b.check(sw.Flush())
	styles := make([][2]cellStyles, len(t.Columns))
	for c, column := range t.Columns {
		for kind, decimals := range t.forms.all {
			l := cellLook(kind, decimals, column.Prose)
			if styles[c][0][kind][decimals] = b.style(l); t.Totals > 0 {
				l.bold = true
				styles[c][1][kind][decimals] = b.style(l)
			}
		}
	}
	b.addRows(t.number, sheetRows{t.Table, t.widths, styles})
}

func (b *book) streamHeader(sw *excelize.StreamWriter, t sheetTable) {
	values, lines := make([]any, len(t.Columns)), 1
	if t.filler > 0 {
		b.check(sw.SetColWidth(len(values)+1, len(values)+1, t.filler))
	}
	for c, column := range slices.Backward(t.Columns) { // which leaves the widths in order
		b.check(sw.SetColWidth(c+1, c+1, t.widths[c]))
		l := headerLookOf(t.Table, column)
		values[c] = excelize.Cell{StyleID: b.style(l), Value: header(column)}
		lines = max(lines, countLines(header(column), 1.1*(t.widths[c]-float64(2*l.indent))))
	}
	b.check(sw.SetPanes(frozen(t.Keys)))
	// The last line is left to the filter's buttons.
	b.check(sw.SetRow("A1", values, excelize.RowOpts{Height: min(float64(lines)*lineHeight+12, excelize.MaxRowHeight)}))
}

func headerLookOf(t table.Table, c table.Column) look {
	l := headerLook
	if t.First(c).Kind == table.Words {
		l.align, l.indent = "left", 1
	}
	return l
}

// header gives the level and the scaling of a precision a line each.
func header(c table.Column) string {
	const longest = 100
	basis := c.Basis
	c.Name = clipped(c.Name, longest)
	if c.Basis = ""; basis == "" {
		return c.Header()
	}
	return c.Header() + "\n" + strings.NewReplacer(" a p", "\na p", " at the ", "\nat the ").Replace(basis)
}

func frozen(columns int) *excelize.Panes {
	pane, corner := "bottomRight", cellName(columns, 2)
	if columns == 0 {
		pane = "bottomLeft"
	}
	return &excelize.Panes{Freeze: true, XSplit: columns, YSplit: 1, TopLeftCell: corner, ActivePane: pane,
		Selection: []excelize.Selection{{SQRef: corner, ActiveCell: corner, Pane: pane}}}
}
