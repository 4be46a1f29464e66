package workbook

import (
	"fmt"
	"regexp"
	"strconv"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/netadjust/netadjust/reports/internal/decimal"
	"github.com/netadjust/netadjust/reports/internal/table"
)

// Excelize makes every part of a workbook but the rows of its tables. Those are
// nearly all of a large one, and are written and packed here, on all processors.

// forms holds a bit for each count of decimals that a kind of cell comes with.
type forms [table.Figure + 1]uint16

func (f *forms) add(other forms) {
	for kind, bits := range other {
		f[kind] |= bits
	}
}

func (f *forms) all(yield func(kind table.Kind, decimals int) bool) {
	for kind := range table.Figure + 1 {
		for decimals := range 16 {
			if f[kind]>>decimals&1 != 0 && !yield(kind, decimals) {
				return
			}
		}
	}
}

// cellStyles are the styles of one column, by kind and decimals.
type cellStyles [table.Figure + 1][16]int

// sheetRows are the rows under a sheet's header.
type sheetRows struct {
	table.Table
	widths []float64
	styles [][2]cellStyles // by column: for the body, and for the totals
}

// addRows leaves the rows of a sheet for save to write.
func (b *book) addRows(sheet int, rows sheetRows) {
	const chunkRows = 2048
	chunks := make([]packed, (rows.Rows+chunkRows-1)/chunkRows)
	b.rows[fmt.Sprintf("xl/worksheets/sheet%d.xml", sheet)] = chunks
	for k := range chunks {
		b.tasks = append(b.tasks, func(p *packer) {
			p.text = rows.appendXML(p.text[:0], k*chunkRows, min((k+1)*chunkRows, rows.Rows))
			chunks[k] = p.pack(p.text, false)
		})
	}
}

func (t sheetRows) appendXML(xml []byte, first, end int) []byte {
	var cells, line []byte
	openings := make([]string, len(t.Columns))
	for c := range openings {
		openings[c] = `<c r="` + columnName(c)
	}
	for row := first; row < end; row++ {
		total, height := 0, 0.0
		if row >= t.Rows-t.Totals {
			total = 1 // a gap keeps sorting from taking the totals in
		}
		cells, line = cells[:0], strconv.AppendInt(line[:0], int64(row+2+total), 10)
		for c := range t.Columns {
			cell := t.Columns[c].Cell(row)
			style := t.styles[c][total][cell.Kind][cell.Decimals]
			if cell.Kind == table.Empty && style == 0 {
				continue
			}
			cells = append(append(append(cells, openings[c]...), line...), `" s="`...)
			cells = appendValue(strconv.AppendInt(cells, int64(style), 10), cell)
			if !t.Columns[c].Prose {
				continue
			}
			if room := 1.1 * (t.widths[c] - 2); float64(len(cell.Text)) > room {
				height = max(height, min(float64(countLines(cell.Text, room))*lineHeight+2, excelize.MaxRowHeight))
			}
		}
		if xml = append(append(xml, `<row r="`...), line...); height > 0 {
			xml = append(decimal.AppendShort(append(xml, `" ht="`...), height, 2), `" customHeight="1`...)
		}
		xml = append(append(append(xml, `">`...), cells...), `</row>`...)
	}
	return xml
}

// A number keeps more decimals than its cell shows.
const hiddenDecimals, longestText = 4, excelize.TotalCellChars / 2

// appendValue ends a cell.
func appendValue(xml []byte, cell table.Cell) []byte {
	switch cell.Kind {
	case table.Empty:
		return append(xml, `"/>`...)
	case table.Numeral:
		return append(decimal.AppendShort(append(xml, `"><v>`...), cell.Value, min(cell.Decimals+hiddenDecimals, 15)), `</v></c>`...)
	}
	text := clipped(cell.Text, longestText)
	if xml = append(xml, `" t="inlineStr"><is><t`...); text != "" && (text[0] <= ' ' || text[len(text)-1] <= ' ') {
		xml = append(xml, ` xml:space="preserve"`...)
	}
	return append(appendText(append(xml, '>'), text), `</t></is></c>`...)
}

// escapeLike is how a workbook spells a character by its number.
var escapeLike = regexp.MustCompile(`^_x[0-9a-fA-F]{4}_`)

func appendText(xml []byte, text string) []byte {
	for i, r := range text {
		switch {
		case r == '<' || r == '>' || r == '&' || r == '\r' || r == '\t':
			xml = fmt.Appendf(xml, "&#%d;", r)
		case r == '_' && escapeLike.MatchString(text[i:]):
			xml = append(xml, "_x005F_"...)
		case r < ' ' && r != '\n', r == 0xFFFE, r == 0xFFFF: // XML has no way to hold them
			xml = utf8.AppendRune(xml, utf8.RuneError)
		default:
			xml = utf8.AppendRune(xml, r)
		}
	}
	return xml
}
