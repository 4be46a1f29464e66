package workbook

import (
	"math"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/netadjust/netadjust/reports/internal/decimal"
	"github.com/netadjust/netadjust/reports/internal/table"
	"github.com/netadjust/netadjust/reports/internal/view"
)

// Short tables share a sheet, where each would else print on a page nearly
// empty. Its columns are narrow, and a table's cell is several of them merged.
const (
	checkSheet = "Checks"
	shortTable = 45 // rows
	step       = 2  // the width of those columns
)

// steps returns how many of the narrow columns each of a table's takes, with
// prose folded as far as it must be, and whether that fits.
func (f *form) steps(t table.Table) (counts []int, fits bool) {
	const leastProse = 12
	total := 0
	for _, c := range t.Columns {
		counts = append(counts, int(math.Ceil(columnWidth(t, c)/step)))
		total += counts[len(counts)-1]
	}
	for ; total > f.columns; total-- {
		widest := -1
		for k, c := range t.Columns {
			if c.Prose && counts[k] > leastProse && (widest < 0 || counts[k] > counts[widest]) {
				widest = k
			}
		}
		if widest < 0 {
			return counts, false
		}
		counts[widest]--
	}
	return counts, true
}

func (b *book) checks(tables []table.Table) {
	if len(tables) == 0 {
		return
	}
	b.addSheet(checkSheet, false)
	f := &form{book: b, name: checkSheet}
	f.width, f.depth = b.page(false)
	f.columns = int(f.width / step)
	b.check(b.SetColWidth(f.name, "A", columnName(f.columns-1), step))
	for _, t := range tables {
		f.table(t)
	}
}

// table writes a table under its name and notes. Columns for which there is no
// room follow in another block, after the keys.
func (f *form) table(t table.Table) {
	t.Columns = slices.Clone(t.Columns)
	for k := range t.Columns {
		t.Columns[k].Basis = "" // the notes give it
	}
	fits := func(t table.Table) bool {
		_, fits := f.steps(t)
		return fits
	}
	for tone := t.Tone; ; t.Name = "" {
		part := t.Fit(fits)
		for len(part.Columns) > t.Keys+1 && !fits(part) {
			part.Columns = part.Columns[:len(part.Columns)-1]
		}
		f.block(part, tone)
		rest := leftOut(t.Without("Observations"), part) // those of a closure, which its route implies
		if len(rest) == 0 {
			return
		}
		for k := range rest {
			rest[k].Detail, rest[k].Spare = false, 0
		}
		t.Columns, t.Notes = slices.Concat(part.Columns[:min(t.Keys, len(part.Columns)-1)], rest), nil
	}
}

// block writes rows under their header, on one page if they fit on one.
func (f *form) block(t table.Table, tone func(row int) table.Tone) {
	counts, _ := f.steps(t)
	heights := make([]float64, 1+t.Rows) // the header's first
	for k, c := range t.Columns {
		room := float64(counts[k] * step)
		heights[0] = max(heights[0], float64(countLines(header(c), 1.1*(room-1.5)))*lineHeight+3)
		for row := range t.Rows {
			lines := 1
			if c.Prose {
				lines = countLines(c.Cell(row).Text, 1.08*(room-2))
			}
			heights[1+row] = max(heights[1+row], float64(lines)*lineHeight+1)
		}
	}
	notes := strings.Join(t.Notes, " ")
	whole := sectionHeight + height(notes, labelLook, f.width)
	for _, h := range heights {
		whole += h
	}
	f.keep(whole)
	if t.Name != "" {
		f.section(t.Name)
	} else {
		f.next(6)
	}
	f.across(notes, labelLook, 0)
	for row, h := range heights {
		f.next(h)
		first := 0
		for k, c := range t.Columns {
			f.cell(first, first+counts[k]-1, t, c, row-1, tone)
			first += counts[k]
		}
	}
	f.check(f.AddIgnoredErrors(f.name, cellName(0, f.row-t.Rows)+":"+cellName(f.columns-1, f.row), excelize.IgnoredErrorsNumberStoredAsText))
}

// cell writes a row's cell of a column, or for row -1 its header.
func (f *form) cell(first, last int, t table.Table, c table.Column, row int, toneOf func(int) table.Tone) {
	if row < 0 {
		f.put(first, last, header(c), headerLookOf(t, c))
		return
	}
	cell := c.Cell(row)
	l := cellLook(cell.Kind, cell.Decimals, c.Prose)
	if tone := toneOf(row); tone != table.Plain {
		l.colour, l.fill = view.Tints[tone].Text, view.Tints[tone].Fill
	}
	l.bold = row >= t.Rows-t.Totals
	switch at := cellName(first, f.row); cell.Kind {
	case table.Empty:
	case table.Numeral:
		f.check(f.SetCellValue(f.name, at, decimal.Round(cell.Value, cell.Decimals+hiddenDecimals)))
	default:
		f.check(f.SetCellValue(f.name, at, clipped(cell.Text, longestText)))
	}
	f.dress(first, last, l)
}
