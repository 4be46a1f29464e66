package workbook

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"slices"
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

func TestRowsReadBackAsTheyWere(t *testing.T) {
	texts := []string{"a<b>&\"c\"", " lead", "trail ", "two\nlines", "a\tb\rc", "_x0041_", "_x005F_x0041_", "=1+1", "007", "Ĉ点😀"}
	const rows = 5000 // several chunks
	b := newBook(t.Context(), excelize.DocProperties{}, "")
	b.stream(b.prepare(table.Table{Name: "Runs", Rows: rows, Columns: []table.Column{
		{Name: "Text", Cell: func(row int) table.Cell { return table.Text(texts[row%len(texts)]) }},
		{Name: "Number", Cell: func(row int) table.Cell { return table.Number(float64(row-9)/64, 2) }},
	}})[0])
	var out bytes.Buffer
	if err := b.save(&out); err != nil {
		t.Fatal(err)
	}
	zipped, err := zip.NewReader(bytes.NewReader(out.Bytes()), int64(out.Len()))
	if err != nil {
		t.Fatal(err)
	}
	for _, part := range zipped.File {
		if _, err := fs.ReadFile(zipped, part.Name); err != nil { // which holds it against its checksum
			t.Errorf("%s: %v", part.Name, err)
		}
	}
	file, err := excelize.OpenReader(&out)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	got, _ := file.GetRows("Runs", excelize.Options{RawCellValue: true})
	if len(got) != 1+rows {
		t.Fatalf("got %d rows", len(got))
	}
	for row, cells := range got[1:] {
		if want := []string{texts[row%len(texts)], fmt.Sprint(float64(row-9) / 64)}; !slices.Equal(cells, want) {
			t.Fatalf("row %d is %q, want %q", row, cells, want)
		}
	}
}
