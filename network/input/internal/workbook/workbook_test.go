package workbook

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/netadjust/netadjust/network/input/internal/table"
)

// show writes out a workbook: ~ marks what is struck through, and brackets what is hidden.
func show(ctx context.Context, data string) (string, error) {
	w, err := Open(ctx, data, 1<<22, 64)
	if err != nil {
		return "", err
	}
	marks := map[table.Kind]string{table.Text: "'", table.Date: "d", table.Clock: "t", table.Uncached: "?", table.Failed: "!"}
	wrap := map[bool]string{false: "%s", true: "[%s]"}
	var lines []string
	for _, sheet := range w.Sheets {
		t, err := w.Table(sheet)
		if err != nil {
			return "", err
		}
		lines = append(lines, fmt.Sprintf(wrap[sheet.Hidden], sheet.Name))
		for row := range t.Rows {
			cells := row.Texts()
			for i, c := range row.Cells {
				if c.Text != "" {
					cells[i] = map[bool]string{true: "~"}[c.Struck] + marks[c.Kind] + c.Text
				}
			}
			if lines = append(lines, fmt.Sprintf("%d "+wrap[row.Hidden], row.Number, strings.Join(cells, "|"))); len(lines) > 100 {
				break
			}
		}
	}
	return strings.Join(lines, "\n"), nil
}

// A trial is a file, and what it shows or a phrase of why it is refused.
type trial struct{ name, data, want, refused string }

func try(t *testing.T, trials []trial) {
	t.Helper()
	for _, c := range trials {
		got, err := show(t.Context(), c.data)
		if got != c.want || (err == nil) != (c.refused == "") || err != nil && !strings.Contains(err.Error(), c.refused) {
			t.Errorf("%s: got %v\n%s\nwant %s\n%s", c.name, err, got, c.refused, c.want)
		}
	}
}

func file(t testing.TB, name string) string {
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// The files hold one workbook of ours, as LibreOffice 7.4 and Gnumeric 1.12 save it.
func TestWhatOtherProgramsSave(t *testing.T) {
	const want = `Läufe
1 'From|'To|'Δh|'Angle|'Date|'Use|'Note
2 'BM 1|'Brücke|1.1825|t12:30:36|d2026-02-01|'true|!#DIV/0!
3 'BM 1|'基準点|-0.5|t-123:30:36||'false|'ab
4 10.1|12|~1234.56
5 [7|7|7]
[Old]
2 |'a  b`
	try(t, []trial{
		{name: "xls", data: file(t, "libreoffice.xls"), want: want},
		{name: "ods", data: file(t, "libreoffice.ods"), want: strings.NewReplacer("'true", "1", "'false", "0").Replace(want)},
		{name: "Gnumeric's ods", data: file(t, "gnumeric.ods"), want: want},
		{name: "Excel 95", data: file(t, "gnumeric95.xls"), want: strings.NewReplacer("Δ", "?", "基準点", "???", "t-123", "'-123").Replace(want)},
	})
}

func TestACutFileIsWholeOrRefused(t *testing.T) {
	for _, name := range []string{"libreoffice.xls", "libreoffice.ods"} {
		data := file(t, name)
		whole, _ := show(t.Context(), data)
		for end := 4; end < len(data); end += 37 {
			if got, err := show(t.Context(), data[:end]); err == nil && got != whole {
				t.Fatalf("the first %d bytes of %s are read as\n%s", end, name, got)
			}
		}
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, name := range []string{"libreoffice.xls", "libreoffice.ods"} {
		if _, err := show(ctx, file(t, name)); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

type parts map[string]string

func (p parts) zip() string {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for name, text := range p {
		part, _ := w.CreateHeader(&zip.FileHeader{Name: name}) // a buffer cannot fail
		_, _ = part.Write([]byte(text))
	}
	_ = w.Close()
	return data.String()
}

func sheetXML(rows string) string { return "<w><sheetData>" + rows + "</sheetData></w>" }

func xlsxOf(rows string, others parts) string {
	p := parts{
		"xl/workbook.xml":            `<workbook><sheets><sheet name="S" r:id="1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<r><r Id="1" Type="http://purl.oclc.org/ooxml/officeDocument/relationships/worksheet" Target="my%20sheet"/><r Id="2" Type="sharedStrings" Target="none"/></r>`,
		"xl/my sheet":                sheetXML(rows),
		"xl/styles.xml":              `<s><cellXfs><xf/><AlternateContent><Choice><xf/></Choice><Fallback><xf numFmtId="46"/></Fallback></AlternateContent></cellXfs></s>`,
	}
	maps.Copy(p, others)
	return p.zip()
}

func wide(text string) (data string) {
	for _, unit := range utf16.Encode([]rune(text)) {
		data += le(unit)
	}
	return data
}

func TestXLSXOfOddWriters(t *testing.T) {
	const one, zeros = `<row><c><v>1</v></c></row>`, `<row><c><f>B1</f><v>0.0</v></c></row>`
	text := func(s string) string { return `<row><c t="inlineStr"><is><t>` + s + `</t></is></c></row>` }
	try(t, []trial{
		{name: "rows in any order", data: xlsxOf(`<row r="4"><c r="B4"><v>2</v></c><c r="A4"><v>1</v></c></row><row><c r="A2"><v>3</v></c></row>`, nil), want: "S\n2 3\n4 1|2"},
		{name: "a cell twice", data: xlsxOf(one+`<row r="1"><c><v>2</v></c></row>`, nil), refused: "row 1 has two values"},
		{name: "a cell in another row", data: xlsxOf(`<row r="1"><c r="A2"><v>2</v></c></row>`, nil), refused: "out of place"},
		{name: "UTF-16", data: xlsxOf("", parts{"xl/my sheet": wide("\uFEFF<?xml version='1.0' encoding='utf-16'?>" + sheetXML(text("é")))}), want: "S\n1 'é"},
		{name: "a code page", data: xlsxOf("", parts{"xl/my sheet": `<?xml version="1.1" encoding="windows-1252"?>` + sheetXML(text("\xe9"))}), want: "S\n1 'é"},
		{name: "surrogates", data: xlsxOf(text("_xD842__xDFB7_1_x005F_x0041_"), nil), want: "S\n1 '𠮷1_x0041_"},
		{name: "times", want: "S\n1 t-12:30:36|t12:30:36.5|t-123:00:06|d2026-02-01",
			data: xlsxOf(`<row><c s="1"><v>-0.52125</v></c><c t="d"><v>12:30:36.5</v></c><c t="d"><v>-P5DT3H6S</v></c><c t="d"><v>2026-02-01T00:00:00</v></c></row>`, nil)},
		{name: "macros", want: "S\n1 1", data: xlsxOf(one, parts{"docProps/core.xml": "",
			"xl/workbook.xml": `<w><sheets><sheet name="S" r:id="1"/><sheet name="M" state="veryHidden" r:id=""/></sheets></w>`})},
		{name: "a lost sheet", data: xlsxOf(one, parts{"xl/workbook.xml": `<w><sheets><sheet name="S" r:id="7"/></sheets></w>`}), refused: "no part of its own"},
		{name: "lost styles", refused: "style that is missing", data: xlsxOf(`<row><c s="1"><v>1</v></c></row>`,
			parts{"xl/_rels/workbook.xml.rels": `<r><r Id="1" Type="worksheet" Target="my sheet"/><r Type="styles" Target="none"/></r>`})},
		{name: "never computed", data: xlsxOf(zeros, nil), want: "S\n1 ?0"},
		{name: "computed as 0", data: xlsxOf(zeros, parts{"xl/calcChain.xml": ""}), want: "S\n1 0"},
		{name: "too wide", data: xlsxOf(`<row><c r="AMK1"><v>1</v></c></row>`, nil), refused: "limit of 1,024 columns"},
	})
}

func odsOf(rows string) string {
	return parts{"content.xml": `<d><automatic-styles><style name="x"><p text-line-through-style="solid"/></style></automatic-styles>` +
		`<body><spreadsheet><table name="S">` + rows + `</table></spreadsheet></body></d>`}.zip()
}

const odsRows = `<table-column/><table-column default-cell-style-name="x"/><table-row number-rows-repeated="2"><table-cell number-columns-repeated="16384"/></table-row>` +
	`<table-row-group><table-row number-rows-repeated="2"><table-cell value-type="float" value="1.2345" number-columns-repeated="2"><p>1,2</p></table-cell>` +
	`<covered-table-cell><p>old</p></covered-table-cell><table-cell><annotation><p>ask</p></annotation><p>BM<s c="2"/><span style-name="x">1</span></p></table-cell>` +
	`<table-cell formula="=1"/></table-row></table-row-group><table-row number-rows-repeated="1048572"/>`

func TestODS(t *testing.T) {
	try(t, []trial{
		{name: "repeats", data: odsOf(odsRows), want: "S\n3 1.2345|~1.2345||~'BM  1|?=\n4 1.2345|~1.2345||~'BM  1|?="},
		{name: "a billion cells", refused: "limit", data: odsOf(`<table-row number-rows-repeated="1000000"><table-cell number-columns-repeated="1000"><p>1</p></table-cell></table-row>`)},
		{name: "too wide", refused: "1,024", data: odsOf(`<table-row><table-cell number-columns-repeated="2000000000"><p>1</p></table-cell></table-row>`)},
		{name: "not a count", refused: "not a count", data: odsOf(`<table-row number-rows-repeated="-1"/>`)},
		{name: "no value", refused: "value is missing", data: odsOf(`<table-row><table-cell value-type="float"><p>1</p></table-cell></table-row>`)},
		{name: "changed digit", refused: "checksum", data: strings.Replace(odsOf(odsRows), "1.2345", "7.2345", 1)},
		{name: "password", refused: "password", data: parts{"content.xml": "\x01", "META-INF/manifest.xml": "<m><e><encryption-data/></e></m>"}.zip()},
		{name: "a letter", refused: "no spreadsheet", data: parts{"content.xml": "<d><body><text/></body></d>"}.zip()},
	})
}

// le spells numbers as an xls file does.
func le[T uint16 | uint32 | uint64](values ...T) string {
	data, _ := binary.Append(nil, binary.LittleEndian, values) // their size is fixed
	return string(data)
}

func record(kind uint16, body string) string { return le(kind, uint16(len(body))) + body }

func cellAt(kind, row, column uint16, body string) string {
	return record(kind, le(row, column, 0)+body)
}

func begin(version, kind uint16) string { return record(recordBegin, le(version, kind)) }

func xlsOf(shared, cells string) string {
	head := begin(0x600, 5) + shared
	return head + record(recordSheet, le(uint32(len(head)+17))+"\x00\x00\x01\x00S") + record(recordEnd, "") + begin(0x600, 0x10) + cells + record(recordEnd, "")
}

func TestXLS(t *testing.T) {
	number := cellAt(recordNumber, 0, 0, le(math.Float64bits(1.5)))
	formula := func(result uint64) string { return cellAt(recordFormula, 0, 0, le(result)) }
	split := record(recordTexts, le[uint32](1, 1)+le[uint16](4)+"\x00BM") + record(recordContinue, "\x01"+wide("点1"))
	packed := le[uint32](0x3ff80000) + "\x00\x00" + le[uint32](12345<<2|3) + "\x00\x00" + le[uint32](0xfffffffe)
	try(t, []trial{
		{name: "packed numbers", data: xlsOf("", cellAt(recordNumbers, 1, 0, packed+le[uint16](2))), want: "S\n2 1.5|123.45|-1"},
		{name: "packed numbers astray", data: xlsOf("", cellAt(recordNumbers, 1, 0, packed+le[uint16](3))), refused: "out of place"},
		{name: "a text over two records", data: xlsOf(split, cellAt(recordText, 0, 0, le[uint32](0))), want: "S\n1 'BM点1"},
		{name: "a missing text", data: xlsOf(split, cellAt(recordText, 0, 0, le[uint32](1))), refused: "text that is missing"},
		{name: "a chart", data: xlsOf("", number+begin(0x600, 0x20)+number+record(recordEnd, "")), want: "S\n1 1.5"},
		{name: "a cell twice", data: xlsOf("", number+number), refused: "two values"},
		{name: "a short record", data: xlsOf("", cellAt(recordNumber, 0, 0, "1234")), refused: "too short"},
		{name: "no end", data: strings.TrimSuffix(xlsOf("", number), record(recordEnd, "")), refused: "cut short"},
		{name: "saved as 0", data: xlsOf("", formula(0)), want: "S\n1 ?0"},
		{name: "saved as empty", data: xlsOf("", formula(0xffff<<48|3)), want: "S\n1 ?="},
		{name: "a lost result", data: xlsOf("", formula(0xffff<<48)), refused: "result of a formula is missing"},
		{name: "password", data: xlsOf(record(recordPassword, ""), number), refused: "password"},
		{name: "a sheet by itself", want: "Sheet1\n1 1.5|'基準",
			data: begin(0, 0x10) + record(recordCodePage, le[uint16](932)) + number + cellAt(recordLabel, 0, 1, "\x04\x00\x8a\xee\x8f\x80") + record(recordEnd, "")},
		{name: "Excel 4", data: record(0x409, le[uint16](0, 0x10, 0)), refused: "Excel 4"},
	})
}

func fuzz(f *testing.F, wrap func(string) string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		w, err := Open(t.Context(), wrap(text), 1<<22, 64)
		if err != nil {
			return
		}
		for _, sheet := range w.Sheets {
			grid, err := w.Table(sheet)
			if err != nil || grid.Size > 1000 {
				continue
			}
			last, count := 0, 0
			for row := range grid.Rows {
				if count++; row.Number <= last || len(row.Cells) > table.MaxColumns || count > grid.Size {
					t.Fatalf("unsound row %+v after row %d", row, last)
				}
				last = row.Number
			}
		}
	})
}

// FuzzXLS changes whole files, and their records out of the container.
func FuzzXLS(f *testing.F) {
	seeds := []string{xlsOf("", cellAt(recordPacked, 0, 0, "1234"))}
	for _, name := range []string{"libreoffice.xls", "gnumeric95.xls"} {
		stream, err := workbookStream(file(f, name))
		if err != nil {
			f.Fatal(err)
		}
		seeds = append(seeds, file(f, name), string(stream))
	}
	fuzz(f, func(data string) string { return data }, seeds...)
}

func FuzzODS(f *testing.F) {
	fuzz(f, odsOf, odsRows, `<table-row visibility="filter"><table-cell number-rows-spanned="2" value-type="time" time-value="PT1H2M3.5S"/></table-row>`)
}
