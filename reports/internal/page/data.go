package page

import (
	"context"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/reports/internal/decimal"
	"github.com/netadjust/netadjust/reports/internal/layout"
	"github.com/netadjust/netadjust/reports/internal/table"
	"github.com/netadjust/netadjust/reports/internal/view"
)

// data is what the page's scripts read. Lengths are metres, and positions are
// taken from the middle of the map.
type data struct {
	Points      []point
	Classes     string  // a digit for each observation
	Kinds       string  // and another, for its kind
	Marks       [][]int // by observation
	KindLooks   []view.Look
	Schematic   bool
	Up          string // the letter of the direction that is up
	Size        r2.Vec
	Spacing     float64
	Enlargement float64 // of errors, to a size of 1
	Basis       string
	Length      view.Gauge
	Looks       []view.Look
	Symbols     []layout.Symbol
	Tints       []view.Tint
	Colours     map[string]string
	Tables      []grid
	Stages      []stage
	Histogram   view.Histogram
	Traces      []view.Trace
}

type point struct {
	ID     string
	At     []float64 `json:",omitempty"`
	Symbol int
	Error  []float64 `json:",omitempty"` // semi-axes as two vectors, or the bound of a height
	Stage  int       `json:",omitempty"` // the place of the stage that determined it
}

type stage struct {
	Name        string
	Story       []string
	Classes     string
	Shifts      []shift
	Enlargement float64
}

type shift struct {
	Point       int
	By          []float64
	Significant bool
}

// A grid is a table with its cells as the reader sees them.
type grid struct {
	Name         string
	Notes        []string
	Columns      []column
	Rows         int
	Totals       int
	Marks        [][]int
	Observations []int `json:",omitempty"` // by row
	Tones        []table.Rule
	Marked       bool `json:",omitempty"` // in a scene: it has marks, to be asked for
}

type column struct {
	Name, Header   string
	Numeric, Prose bool
	Spare          int // as in a table, with detail the highest
	Cells          []string
	Longest        string `json:",omitempty"` // stands in for the cells in a scene
}

// rounded also keeps what is not finite out of the JSON.
func rounded(decimals int, values ...float64) []float64 {
	kept := make([]float64, len(values))
	for i, v := range values {
		if numeric.Finite(v) {
			kept[i] = decimal.Round(v, decimals)
		}
	}
	return kept
}

// mostMarks is the number that a closure names.
const mostMarks = 30

func newData(ctx context.Context, v *view.View) (*data, error) {
	d, err := newMap(ctx, v)
	if err != nil {
		return nil, err
	}
	d.Histogram = v.Histogram()
	for _, t := range v.Traces() {
		d.Traces = append(d.Traces, view.Trace{Label: t.Label, Colour: t.Colour, Tuning: rounded(5, t.Tuning...), Residual: rounded(5, t.Residual...)})
	}
	for _, t := range filled(v.Tables(mostMarks)) {
		d.Tables = append(d.Tables, newGrid(ctx, t))
	}
	return d, ctx.Err()
}

func filled(tables []table.Table) []table.Table {
	return slices.DeleteFunc(tables, func(t table.Table) bool { return t.Rows == 0 })
}

// newMap returns the data without tables and charts.
func newMap(ctx context.Context, v *view.View) (*data, error) {
	l, err := layout.New(ctx, v)
	if err != nil {
		return nil, err
	}
	d := &data{
		Classes: digits(v.Classes()), Schematic: l.Schematic, Up: strings.ToUpper(v.Up()[:1]), Size: l.Bounds().Size(), Spacing: l.Spacing(),
		Basis: v.ConfidenceBasis(), Length: v.Length, Looks: v.Looks(), Symbols: layout.Symbols[:], Tints: view.Tints[:],
		Colours: map[string]string{"error": view.Blue, "shift": view.Green, "significant": view.Plum, "ink": view.Ink, "pass": view.Sky, "fail": view.Vermilion},
	}
	d.addPoints(v, l)
	d.addObservations(v)
	for _, stage := range v.Replayed() {
		d.addStage(v, &stage)
	}
	return d, ctx.Err()
}

func digits[T ~uint8](classes []T) string {
	text := make([]byte, len(classes))
	for i, class := range classes {
		text[i] = '0' + byte(class)
	}
	return string(text)
}

func (d *data) addPoints(v *view.View, l *layout.Layout) {
	centre, sizes := l.Bounds().Center(), make([]float64, len(v.Points))
	d.Points = make([]point, len(v.Points))
	for p := range d.Points {
		d.Points[p] = point{ID: v.ID(p), Symbol: l.Symbols[p]}
		if l.Places[p] == layout.Absent {
			continue
		}
		at, e := r2.Sub(l.Positions[p], centre), v.Spread(p)
		d.Points[p].At, sizes[p] = rounded(3, at.X, at.Y), e.Major
		if v.Points[p].Adjusted&observations.Plane != 0 {
			major, minor := layout.SemiAxes(e, 1)
			d.Points[p].Error = rounded(6, major.X, major.Y, minor.X, minor.Y)
		} else if e.Major > 0 {
			d.Points[p].Error = rounded(6, e.Major)
		}
	}
	d.Enlargement = layout.Enlargement(sizes, 1)
}

func (d *data) addObservations(v *view.View) {
	looks, kinds := v.KindLooks(), make([]view.Kind, len(v.Observations))
	d.Marks = make([][]int, len(kinds))
	for i := range kinds {
		kinds[i], d.Marks[i] = view.KindOf(v.Net.Observations[i].Type), v.Marks(i)
	}
	d.Kinds, d.KindLooks = digits(kinds), looks[:]
}

func (d *data) addStage(v *view.View, from *adjustment.Stage) {
	classes := make([]view.Class, len(from.Statuses))
	for i, status := range from.Statuses {
		classes[i] = view.ClassOf(status)
	}
	s := stage{Name: view.StageName(from), Story: v.StageStory(from), Classes: digits(classes)}
	var sizes []float64
	for _, moved := range from.Shifts {
		by := layout.Arrow(moved)
		s.Shifts = append(s.Shifts, shift{moved.Point, rounded(6, by.X, by.Y), moved.Significant})
		sizes = append(sizes, math.Hypot(by.X, by.Y))
	}
	s.Enlargement = layout.Enlargement(sizes, 1)
	for _, p := range from.NewPoints {
		d.Points[p].Stage = len(d.Stages)
	}
	d.Stages = append(d.Stages, s)
}

func newGrid(ctx context.Context, t table.Table) grid {
	g := emptyGrid(t)
	for k := 0; k < len(t.Columns) && ctx.Err() == nil; k++ {
		g.Columns[k].Cells = cellsOf(t.Columns[k], t.Rows)
	}
	if t.Observations == nil {
		g.Marks = marksOf(t)
	}
	return g
}

func emptyGrid(t table.Table) grid {
	g := grid{Name: t.Name, Notes: t.Notes, Rows: t.Rows, Totals: t.Totals, Tones: t.Tones, Observations: t.Observations}
	for _, c := range t.Columns {
		c.Basis = "" // the notes under the table give it
		if c.Detail {
			c.Spare = math.MaxInt8
		}
		g.Columns = append(g.Columns, column{Name: c.Name, Header: c.Header(), Numeric: t.First(c).Kind != table.Words, Prose: c.Prose, Spare: c.Spare})
	}
	return g
}

func cellsOf(c table.Column, rows int) []string {
	cells := make([]string, rows)
	for row := range cells {
		cells[row] = c.Cell(row).String()
	}
	return cells
}

func marksOf(t table.Table) (marks [][]int) {
	for row := 0; row < t.Rows && t.Marks != nil; row++ {
		marks = append(marks, t.Marks(row))
	}
	return marks
}
