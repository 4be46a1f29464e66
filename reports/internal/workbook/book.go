// Package workbook writes Excel files: the report, a comparison and the template.
package workbook

import (
	"context"
	"io"
	"sort"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/netadjust/netadjust/reports/internal/table"
)

// A book is a workbook being made. It keeps the first error for save.
type book struct {
	*excelize.File
	ctx      context.Context
	err      error
	title    string // for the head of printed pages
	byline   string // for their foot
	sheets   int
	styles   map[look]int
	rowLimit int // of a table's rows on one sheet
}

// mostRows leaves room under Excel's limit for the header and the totals.
const mostRows = 1_000_000

func newBook(ctx context.Context, properties excelize.DocProperties, byline string) *book {
	b := &book{File: excelize.NewFile(), ctx: ctx, title: properties.Title, byline: byline, styles: map[look]int{}, rowLimit: mostRows}
	properties.Creator, properties.Title = "netadjust", table.Visible(properties.Title)
	b.check(b.SetDocProps(&properties))
	window := &b.WorkBook.BookViews.WorkBookView[0]
	window.WindowWidth, window.WindowHeight, window.TabRatio = 24000, 14000, 850 // twips, and thousandths
	return b
}

func (b *book) check(err error) {
	if b.err == nil {
		b.err = err
	}
}

// going reports whether it is worth going on.
func (b *book) going() bool {
	b.check(b.ctx.Err())
	return b.err == nil
}

func (b *book) save(w io.Writer) error {
	defer b.Close()
	if b.going() {
		types := b.ContentTypes.Defaults // which a picture leaves in a random order
		sort.Slice(types, func(i, j int) bool { return types[i].Extension < types[j].Extension })
		b.SetZipWriter(func(io.Writer) excelize.ZipWriter { return &archive{ctx: b.ctx, w: w} })
		_, err := b.WriteToBuffer()
		b.check(err)
	}
	return b.err
}

// addSheet adds a sheet that prints one A4 page wide.
func (b *book) addSheet(name string, landscape bool) {
	if b.sheets++; b.sheets == 1 {
		b.check(b.SetSheetName("Sheet1", name))
	} else {
		_, err := b.NewSheet(name)
		b.check(err)
	}
	orientation := "portrait"
	if landscape {
		orientation = "landscape"
	}
	const a4 = 9
	b.fitToPage(name)
	b.check(b.SetPageLayout(name, &excelize.PageLayoutOptions{Size: new(a4), Orientation: &orientation, FitToWidth: new(1), FitToHeight: new(0)}))
	b.check(b.SetPageMargins(name, &excelize.PageLayoutMarginsOptions{
		Left: new(0.6), Right: new(0.5), Top: new(0.8), Bottom: new(0.7), Header: new(0.4), Footer: new(0.35)}))
	b.check(b.SetHeaderFooter(name, &excelize.HeaderFooterOptions{
		ScaleWithDoc: new(false),
		OddHeader:    "&L&9 " + marginText(b.title) + "&R&9&A",
		OddFooter:    "&L&9 " + marginText(b.byline) + "&R&9Page &P of &N"}))
	b.check(b.SetSheetView(name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
}

func (b *book) fitToPage(name string) {
	b.check(b.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true)}))
}

// marginText keeps text from being read as codes, and within Excel's limit.
func marginText(text string) string {
	letters := []rune(table.Visible(text))
	if len(letters) > 100 {
		letters = append(letters[:99], '…')
	}
	return strings.ReplaceAll(string(letters), "&", "&&")
}

// cellName returns "B3" for column 1 of row 3, or "$B$3" if absolute.
func cellName(column, row int, absolute ...bool) string {
	name, _ := excelize.CoordinatesToCellName(column+1, row, absolute...) // the caller's next use refuses ""
	return name
}

func columnName(column int) string { return strings.TrimSuffix(cellName(column, 1), "1") }

// span refers to some rows of a column on a sheet.
func span(sheet string, column, first, last int) string {
	return "'" + sheet + "'!" + cellName(column, first, true) + ":" + cellName(column, last, true)
}
