// Package workbook writes Excel files: the report, a comparison and the template.
package workbook

import (
	"bytes"
	"context"
	"io"
	"math"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/netadjust/netadjust/internal/parallel"
	"github.com/netadjust/netadjust/reports/internal/canvas"
	"github.com/netadjust/netadjust/reports/internal/table"
)

// A book is a workbook being made. It keeps the first error for save.
type book struct {
	*excelize.File
	ctx      context.Context
	err      error
	title    string // for the head of printed pages
	byline   string // for their foot
	letter   bool   // the paper, which else is A4
	sheets   int
	styles   map[look]int
	rowLimit int // of a table's rows on one sheet

	// What takes long is left to save, which runs the tasks side by side and then
	// the last steps in turn.
	tasks     []func(*packer)
	lastSteps []func()
	rows      map[string][]packed // by the name of the sheet's part
}

// mostRows leaves room under Excel's limit for the header and the totals.
const mostRows = 1_000_000

func newBook(ctx context.Context, properties excelize.DocProperties, byline string) *book {
	b := &book{File: excelize.NewFile(), ctx: ctx, title: properties.Title, byline: byline, styles: map[look]int{}, rowLimit: mostRows, rows: map[string][]packed{}}
	properties.Creator, properties.Title = "netadjust", table.Visible(properties.Title)
	b.check(b.SetDocProps(&properties))
	b.check(b.SetDefaultFont(typeface))
	b.Styles.Fonts.Font[0].Sz.Val = new(10.0) // the width of its digits is the unit of columns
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
	packers := make([]packer, parallel.Workers())
	parallel.For(len(packers), len(b.tasks), func(worker, task int) {
		if b.err == nil && b.ctx.Err() == nil {
			b.tasks[task](&packers[worker])
		}
	})
	for k := 0; k < len(b.lastSteps) && b.going(); k++ {
		b.lastSteps[k]()
	}
	if b.going() {
		types := b.ContentTypes.Defaults // which a picture leaves in a random order
		sort.Slice(types, func(i, j int) bool { return types[i].Extension < types[j].Extension })
		b.mendValueAxes()
		b.SetZipWriter(func(io.Writer) excelize.ZipWriter { return &archive{w, b.rows, map[string]*bytes.Buffer{}} })
		_, err := b.WriteToBuffer()
		b.check(err)
	}
	return b.err
}

// Every sheet is printed one page wide. So that the type keeps one size, all that
// print upright have this width, in characters, and all the others a matching one.
const portraitWidth = 104

// page returns the width of a page in characters, and how many points of rows it
// holds, with some to spare.
func (b *book) page(landscape bool) (width, height float64) {
	paper := canvas.A4
	if b.letter {
		paper = canvas.Letter
	}
	const sides, ends, character = 72 * (0.6 + 0.5), 72*(0.8+0.7) + 14, 5.5 // points
	scale := (paper.X - sides) / (portraitWidth * character)
	if landscape {
		paper.X, paper.Y = paper.Y, paper.X
	}
	return math.Round((paper.X - sides) / scale / character), (paper.Y - ends) / scale
}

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
	const letter, a4 = 1, 9
	size := a4
	if b.letter {
		size = letter
	}
	b.fitToPage(name)
	b.check(b.SetPageLayout(name, &excelize.PageLayoutOptions{Size: &size, Orientation: &orientation, FitToWidth: new(1), FitToHeight: new(0)}))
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
	return strings.ReplaceAll(clipped(table.Visible(text), 100), "&", "&&")
}

// clipped cuts a text short at that many letters.
func clipped(text string, most int) string {
	if len(text) <= most || utf8.RuneCountInString(text) <= most {
		return text
	}
	return string([]rune(text)[:most-1]) + "…"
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
