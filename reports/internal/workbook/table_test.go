package workbook

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/netadjust/netadjust/reports/internal/table"
)

func TestALongTableGoesOnOnFurtherSheets(t *testing.T) {
	b := newBook(t.Context(), excelize.DocProperties{}, "")
	b.rowLimit = 3
	for _, sheet := range b.prepare(table.Table{Name: "Runs", Rows: 8, Totals: 1, Columns: []table.Column{{Name: "No.", Cell: table.Count}}}) {
		b.stream(sheet)
	}
	var out bytes.Buffer
	if err := b.save(&out); err != nil {
		t.Fatal(err)
	}
	file, err := excelize.OpenReader(&out)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	got := ""
	for _, name := range file.GetSheetList() {
		rows, _ := file.GetRows(name, excelize.Options{RawCellValue: true})
		got += fmt.Sprint(name, rows)
	}
	if want := "Runs[[No.] [0] [1] [2]]Runs 2[[No.] [3] [4] [5]]Runs 3[[No.] [6] [] [7]]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
