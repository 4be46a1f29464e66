package text

import (
	"bytes"
	"strings"

	"github.com/netadjust/netadjust/reports/internal/decimal"
	"github.com/netadjust/netadjust/reports/internal/table"
)

// A layout is the width and alignment of each column.
type layout struct {
	widths []int
	right  []bool
	line   []byte
	cell   []byte
}

// table writes aligned columns under a header of up to three lines.
func (p *page) table(t table.Table) {
	if t.Rows == 0 {
		return
	}
	header := headerLines(t)
	l := layout{widths: make([]int, len(t.Columns)), right: make([]bool, len(t.Columns))}
	for c, column := range t.Columns {
		l.right[c] = t.First(column).Kind != table.Words
		for _, line := range header {
			l.widths[c] = max(l.widths[c], table.Width(line[c]))
		}
		for row := 0; row < t.Rows && p.ctx.Err() == nil; row++ {
			l.widths[c] = max(l.widths[c], l.format(column.Cell(row)))
		}
	}
	rule := func(c int) table.Cell {
		if t.Columns[c].Prose && c == len(t.Columns)-1 {
			return table.Text(strings.Repeat("-", len(t.Columns[c].Name)))
		}
		return table.Text(strings.Repeat("-", l.widths[c]))
	}
	for _, line := range header {
		p.write(l.row(func(c int) table.Cell { return table.Text(line[c]) }))
	}
	for row := 0; row < t.Rows && p.ctx.Err() == nil; row++ {
		if row == 0 || row == t.Rows-t.Totals {
			p.write(l.row(rule))
		}
		p.write(l.row(func(c int) table.Cell { return t.Columns[c].Cell(row) }))
	}
}

// headerLines folds the names of numbers in two, and puts the unit under them,
// so that columns stay narrow.
func headerLines(t table.Table) [][]string {
	n := len(t.Columns)
	above, names, units := make([]string, n), make([]string, n), make([]string, n)
	for c, column := range t.Columns {
		names[c] = table.Visible(column.Name)
		if at := middleSpace(names[c]); at > 0 && t.First(column).Kind != table.Words {
			above[c], names[c] = names[c][:at], names[c][at+1:]
		}
		if column.Unit != "" {
			units[c] = "(" + column.Unit + ")"
		}
	}
	var lines [][]string
	for _, line := range [][]string{above, names, units} {
		if strings.Join(line, "") != "" {
			lines = append(lines, line)
		}
	}
	return lines
}

// middleSpace returns the place of the space nearest the middle, or -1.
func middleSpace(text string) int {
	best := -1
	for at := range len(text) {
		if text[at] == ' ' && max(at, len(text)-at) < max(best, len(text)-best) {
			best = at
		}
	}
	return best
}

// format leaves the cell's text in l.cell, and returns its width.
func (l *layout) format(cell table.Cell) int {
	if cell.Kind == table.Numeral {
		l.cell = decimal.Append(l.cell[:0], cell.Value, cell.Decimals)
		return len(l.cell)
	}
	text := table.Visible(cell.Text)
	l.cell = append(l.cell[:0], text...)
	return table.Width(text)
}

func (l *layout) row(cell func(column int) table.Cell) []byte {
	l.line = l.line[:0]
	for c, width := range l.widths {
		padding := width - l.format(cell(c))
		l.line = append(l.line, margin...)
		if !l.right[c] {
			l.line = append(l.line, l.cell...)
		}
		for range padding {
			l.line = append(l.line, ' ')
		}
		if l.right[c] {
			l.line = append(l.line, l.cell...)
		}
	}
	l.line = append(bytes.TrimRight(l.line, " "), '\n')
	return l.line
}
