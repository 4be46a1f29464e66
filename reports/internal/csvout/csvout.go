// Package csvout writes tables as CSV that Excel opens unharmed.
package csvout

import (
	"bufio"
	"context"
	"io"
	"strings"

	"github.com/netadjust/netadjust/reports/internal/decimal"
	"github.com/netadjust/netadjust/reports/internal/table"
)

// extraDecimals are written beyond those that a reader is shown, so that
// nothing of use is lost when the file is read back.
const extraDecimals = 2

// Write writes a table as UTF-8, with the mark by which Excel knows it.
func Write(ctx context.Context, w io.Writer, t table.Table) error {
	out := bufio.NewWriterSize(w, 1<<16)
	line := []byte("\ufeff")
	for row := -1; row < t.Rows; row++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		for c := range t.Columns {
			if c > 0 {
				line = append(line, ',')
			}
			if row < 0 {
				line = appendField(line, t.Columns[c].Header())
			} else {
				line = appendCell(line, t.Columns[c].Cell(row))
			}
		}
		if _, err := out.Write(append(line, '\r', '\n')); err != nil {
			return err
		}
		line = line[:0]
	}
	return out.Flush()
}

func appendCell(line []byte, cell table.Cell) []byte {
	switch {
	case cell.Kind == table.Numeral && cell.Decimals == 0:
		return decimal.Append(line, cell.Value, 0)
	case cell.Kind == table.Numeral:
		return decimal.Append(line, cell.Value, cell.Decimals+extraDecimals)
	case cell.Kind == table.Words && fragile(cell.Text):
		return appendField(line, `="`+strings.ReplaceAll(cell.Text, `"`, `""`)+`"`)
	}
	return appendField(line, cell.Text)
}

// appendField also quotes a semicolon or tab, at which some Excels would split.
func appendField(line []byte, text string) []byte {
	if !strings.ContainsAny(text, ",;\t\"\r\n") {
		return append(line, text...)
	}
	return append(append(append(line, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
}
