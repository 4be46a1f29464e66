package workbook

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/netadjust/netadjust/reports/internal/history"

	"github.com/xuri/excelize/v2"

	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/reports/internal/decimal"
	"github.com/netadjust/netadjust/reports/internal/table"
	"github.com/netadjust/netadjust/reports/internal/view"
)

const (
	chartSheet = "Charts"
	dataSheet  = "Chart data" // hidden
	mostDots   = 32000        // past which Excel's charts crawl
)

// A gallery is the sheet of charts, and the hidden one with their numbers.
type gallery struct {
	*form
	data table.Table
}

func (b *book) charts(v *view.View) {
	histogram, traces := v.Histogram(), v.Traces()
	if histogram.Labels == nil && traces == nil && v.Movement == nil {
		return
	}
	g := gallery{form: b.addForm(chartSheet, 18)}
	b.addSheet(dataSheet, false)
	b.check(b.SetSheetVisible(dataSheet, false))
	defer func(sheet int) {
		b.addRows(sheet, sheetRows{Table: g.data, styles: make([][2]cellStyles, len(g.data.Columns))})
	}(b.sheets)
	for _, h := range (view.Monitor{View: v}).Histories(history.Most) {
		g.history(h)
	}
	if traces != nil {
		g.path(traces)
	}
	if histogram.Labels == nil {
		return
	}
	g.histogram(histogram)
	if len(v.Observations) <= mostDots {
		g.tests(v)
	}
}

// series stores a column of numbers, and returns a series that shows them.
func series[T float64 | int](g *gallery, name string, values []T) excelize.ChartSeries {
	return store(g, name, values, func(v T) table.Cell { return table.Number(float64(v), 4) })
}

func store[T string | float64 | int](g *gallery, name string, values []T, cell func(T) table.Cell) excelize.ChartSeries {
	column := len(g.data.Columns)
	g.check(g.SetCellStr(dataSheet, cellName(column, 1), name))
	g.data.Rows, g.data.Columns = max(g.data.Rows, len(values)), append(g.data.Columns, table.Column{Cell: func(row int) table.Cell {
		if row >= len(values) {
			return table.Cell{}
		}
		return cell(values[row])
	}})
	return excelize.ChartSeries{Name: span(dataSheet, column, 1, 1), Values: span(dataSheet, column, 2, 1+len(values))}
}

func caption(text string, size float64) excelize.ChartTitle {
	return excelize.ChartTitle{Paragraph: []excelize.RichTextRun{{Text: text, Font: &excelize.Font{Size: size, Bold: size > 10, Color: navy}}}}
}

func newChart(kind excelize.ChartType, title, x, y string) *excelize.Chart {
	font := excelize.Font{Size: 9, Color: faint}
	return &excelize.Chart{
		Type: kind, Title: caption(title, 12), VaryColors: new(false), Legend: excelize.ChartLegend{Position: "bottom"},
		XAxis: excelize.ChartAxis{Title: caption(x, 9), Font: font, TickLabelPosition: excelize.ChartTickLabelLow},
		YAxis: excelize.ChartAxis{Title: caption(y, 9), Font: font, TickLabelPosition: excelize.ChartTickLabelLow, MajorGridLines: true},
	}
}

var (
	valueAxis    = regexp.MustCompile(`(?s)<(?:c:)?valAx>.*?</(?:c:)?valAx>`)
	categoryOnly = regexp.MustCompile(`</?(?:c:)?(?:auto|lblAlgn|lblOffset|tickLblSkip|tickMarkSkip|noMultiLvlLbl)\b[^>]*>`)
)

// mendValueAxes removes what the schema allows only on an axis of categories.
// Excelize leaves it on the horizontal axis of a scatter chart.
func (b *book) mendValueAxes() {
	for name, content := range b.Pkg.Range {
		if chart, ok := content.([]byte); ok && strings.HasPrefix(fmt.Sprint(name), "xl/charts/") {
			b.Pkg.Store(name, valueAxis.ReplaceAllFunc(chart, func(axis []byte) []byte { return categoryOnly.ReplaceAll(axis, nil) }))
		}
	}
}

// hang puts a chart in a tall row of its own.
func (f *form) hang(chart *excelize.Chart, overlays ...*excelize.Chart) {
	f.next(290)
	chart.Dimension = excelize.ChartDimension{Width: 820, Height: 328} // what excelize takes to be just inside the row
	chart.Format = excelize.GraphicOptions{OffsetX: 4, OffsetY: 8, AltText: chart.Title.Paragraph[0].Text, PrintObject: new(true), ScaleX: 1, ScaleY: 1}
	f.check(f.AddChart(f.name, cellName(0, f.row), chart, overlays...))
}

func curve(s excelize.ChartSeries, colour string) excelize.ChartSeries {
	s.Line = excelize.LineOptions{Type: excelize.LineSolid, Fill: solid(colour), Width: 1.5}
	s.Fill, s.Marker.Symbol = solid(colour), "none"
	return s
}

func (g *gallery) histogram(h view.Histogram) {
	chart := newChart(excelize.ColStacked, "Distribution of the residuals", "w: the residual over its own sigma", "Observations")
	chart.GapWidth, chart.Overlap = new(uint(15)), new(100)
	bins := store(g, "w", h.Labels, table.Text).Values
	within, beyond := series(g, "within the limit", h.Within), series(g, "beyond the limit", h.Beyond)
	within.Categories, within.Fill = bins, solid(view.Sky)
	beyond.Categories, beyond.Fill = bins, solid(view.Vermilion)
	chart.Series = []excelize.ChartSeries{within, beyond}
	normal := curve(series(g, "normal distribution", h.Expected), navy)
	normal.Categories, normal.Line.Smooth = bins, true
	overlay := *chart
	overlay.Type, overlay.Series = excelize.Line, []excelize.ChartSeries{normal}
	g.hang(chart, &overlay)
}

// column returns a series that shows a column of a sheet against the numbers
// of the observations.
func column(t table.Table, at int) excelize.ChartSeries {
	last := 1 + t.Rows - t.Totals
	return excelize.ChartSeries{Name: span(t.Name, at, 1, 1), Categories: span(t.Name, 0, 2, last), Values: span(t.Name, at, 2, last)}
}

func dots(s excelize.ChartSeries, colour string, count int) excelize.ChartSeries {
	s.Line = excelize.LineOptions{Type: excelize.LineNone}
	s.Marker = excelize.ChartMarker{Symbol: "circle", Size: 6, Fill: solid(colour), Border: excelize.LineOptions{Type: excelize.LineNone}}
	if count > 300 {
		s.Marker.Size = 2
	}
	s.Fill = solid(colour)
	return s
}

func (g *gallery) tests(v *view.View) {
	var numbers []int
	var tests []float64
	for i := range v.Observations {
		if w := v.Observations[i].W; w.Valid && numeric.Finite(w.Value) {
			numbers, tests = append(numbers, i+1), append(tests, decimal.Round(w.Value, 3))
		}
	}
	all, limit, end := dots(series(g, "w", tests), view.Blue, len(tests)), v.Limit(), len(v.Observations)+1
	all.Categories = series(g, "No.", numbers).Values
	chart := newChart(excelize.Scatter, "Test of each observation", "Observation No.", "w")
	chart.Series = []excelize.ChartSeries{all}
	chart.XAxis.Minimum, chart.XAxis.Maximum = new(0.0), new(float64(end))
	ends := series(g, "No.", []int{0, end}).Values
	for _, bound := range []float64{limit, -limit} {
		s := curve(series(g, "limit "+decimal.String(bound, 2), []float64{bound, bound}), view.Vermilion)
		s.Categories = ends
		chart.Series = append(chart.Series, s)
	}
	g.hang(chart)
}

func (g *gallery) path(traces []view.Trace) {
	chart := newChart(excelize.Scatter, "Huber's path: how the residuals depend on the tuning constant", "Tuning constant (sigmas)", "|Residual| (sigmas)")
	for _, t := range traces {
		s := curve(series(g, t.Label, t.Residual), t.Colour)
		s.Categories = series(g, "tuning constant", t.Tuning).Values
		chart.Series = append(chart.Series, s)
	}
	g.hang(chart)
}

// comparisonChart shows every method's residuals, if they share one unit.
func (b *book) comparisonChart(t table.Table, c view.Comparison) {
	rows, first := t.Rows-t.Totals, t.Index(c.Label(0))
	if rows > mostDots || first < 0 || t.Index("Units") >= 0 {
		return
	}
	const mostBars = 60
	kind := excelize.Col
	if rows > mostBars {
		kind = excelize.Scatter
	}
	chart := newChart(kind, "Residuals by method", "Observation No.", "Residual ("+t.Columns[first].Unit+")")
	for k := range min(len(c.Results), len(t.Columns)-first) {
		s, colour := column(t, first+k), view.SeriesColours[k%len(view.SeriesColours)]
		if s.Fill = solid(colour); rows > mostBars {
			s = dots(s, colour, rows)
		}
		chart.Series = append(chart.Series, s)
	}
	b.addForm(chartSheet, 18).hang(chart)
}
