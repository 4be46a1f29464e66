package page

import (
	"context"
	"encoding/json"
	"errors"
	"html/template"
	"io"
	"io/fs"
	"slices"
	"sync"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/reports/internal/table"
	"github.com/netadjust/netadjust/reports/internal/view"
)

// A Scene is a result for a window that draws it with the page's scripts. The
// cells of its tables are made only as they come into view.
type Scene struct {
	Outline []byte // as JSON

	mutex  sync.Mutex
	view   *view.View
	tables []table.Table
}

type outline struct {
	Data     *data
	Name     string
	Headline string
	Tint     view.Tint
	Reasons  []string
	Figures  []view.Fact
	Cards    []view.Card
	Pictures []template.HTML
	Holds    string // a letter for each point: c for control, g if it has coordinates that could be held, or else -
}

// Scripts returns the page's scripts and its style.
func Scripts() fs.FS { return assets }

// NewScene outlines what the page shows, with the remedies of its findings. With
// some methods' results, it has their tables in place of the view's.
func NewScene(ctx context.Context, v *view.View, methods []*adjustment.Result) (_ *Scene, err error) {
	const mostCards = 50
	s, mapped := &Scene{view: v}, outline{Name: v.Name(), Reasons: v.Reasons(), Figures: v.Figures(), Cards: v.Cards(mostCards), Holds: holds(v)}
	headline, tone := v.Headline()
	if len(methods) == 0 {
		s.tables = filled(v.Tables(mostMarks))
	} else {
		c, err := view.NewComparison(methods, v.Units)
		if err != nil {
			return nil, err
		}
		headline, tone = c.Headline()
		s.tables, mapped.Reasons = filled(c.Tables()), c.Reasons()
	}
	mapped.Headline, mapped.Tint = headline, view.Tints[tone]
	if mapped.Data, err = newMap(ctx, v); err != nil {
		return nil, err
	}
	if v.Movement != nil {
		mapped.Data.addStage(v, shiftsBetweenEpochs(v))
	}
	for _, t := range s.tables {
		mapped.Data.Tables = append(mapped.Data.Tables, outlineOf(t))
	}
	if mapped.Pictures, err = movementPictures(ctx, v); err != nil {
		return nil, err
	}
	s.Outline, err = json.Marshal(mapped)
	return s, err
}

// shiftsBetweenEpochs returns them as those of a stage, which the map can draw.
func shiftsBetweenEpochs(v *view.View) *adjustment.Stage {
	stage := &adjustment.Stage{}
	for p, mark := range v.Movement.Marks {
		if mark.Shift != nil {
			stage.Shifts = append(stage.Shifts, adjustment.Shift{Point: p, Axes: mark.Shift.Axes, Delta: mark.Shift.Value, Significant: mark.Moved})
		}
	}
	return stage
}

func holds(v *view.View) string {
	letters := make([]byte, len(v.Net.Points))
	for p := range letters {
		switch point := &v.Net.Points[p]; {
		case point.Control() != 0:
			letters[p] = 'c'
		case point.Given != 0:
			letters[p] = 'g'
		default:
			letters[p] = '-'
		}
	}
	return string(letters)
}

// outlineOf has a sample's longest cell in place of each column, and the marks
// only of the table in which the map's points are looked up.
func outlineOf(t table.Table) grid {
	const sample = 60
	g := emptyGrid(t)
	for k, c := range t.Columns {
		for row := t.Rows - 1; row >= 0; row-- {
			if text := c.Cell(row).String(); len(text) > len(g.Columns[k].Longest) {
				g.Columns[k].Longest = text
			}
			if row < t.Rows-t.Totals {
				row -= t.Rows / sample
			}
		}
	}
	if g.Marked = t.Marks != nil; t.Name == "Points" {
		g.Marks = marksOf(t)
	}
	return g
}

// A question asks for some rows of a table and, for sorting and searching, for whole
// columns or all its marks. It may ask what the setting off calls an observation.
type question struct {
	Table                       int
	Rows, Columns, Observations []int
	Marks                       bool
}

type answer struct {
	Rows, Columns   [][]string
	RowMarks, Marks [][]int
	Names           []string
}

// Answer writes the part of a table that a question asks for.
func (s *Scene) Answer(w io.Writer, asked io.Reader) error {
	var q question
	if err := json.NewDecoder(asked).Decode(&q); err != nil {
		return err
	}
	beyond := func(count int, places ...int) bool {
		return slices.ContainsFunc(places, func(k int) bool { return k < 0 || k >= count })
	}
	if beyond(len(s.tables), q.Table) || beyond(s.tables[q.Table].Rows, q.Rows...) || beyond(len(s.tables[q.Table].Columns), q.Columns...) ||
		beyond(len(s.view.Observations), q.Observations...) || len(q.Columns) > 1 || len(q.Observations) > 1 {
		return errors.New("the result has no such part")
	}
	return json.NewEncoder(w).Encode(s.answer(q))
}

func (s *Scene) answer(q question) (a answer) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	t := s.tables[q.Table]
	for _, row := range q.Rows {
		cells := make([]string, len(t.Columns))
		for k, c := range t.Columns {
			cells[k] = c.Cell(row).String()
		}
		if a.Rows = append(a.Rows, cells); t.Marks != nil {
			a.RowMarks = append(a.RowMarks, t.Marks(row))
		}
	}
	for _, k := range q.Columns {
		a.Columns = append(a.Columns, cellsOf(t.Columns[k], t.Rows))
	}
	for _, i := range q.Observations {
		a.Names = append(a.Names, s.view.RowName(i))
	}
	if q.Marks {
		a.Marks = marksOf(t)
	}
	return a
}
