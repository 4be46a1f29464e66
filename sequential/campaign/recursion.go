package campaign

import (
	"context"
	"slices"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/sparse"
	"github.com/netadjust/netadjust/linearize"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/sequential"
)

// A recursion feeds each stage's new rows to Chang's recursive Huber estimator.
// Old rows stay as they were first linearized, so its estimate is the optimum
// of a linear network and very near that of any other. The adjustment starts
// there, and relinearizes to finish.
type recursion struct {
	options sequential.HuberOptions
	inputs  int // observations of the present state; any past them are weighted control

	estimator *sequential.Huber
	taken     map[int]bool    // rows, by rowKey
	column    map[unknown]int // in the estimator
	base      []float64       // what the estimator's unknowns are corrections to
}

// An unknown keeps its identity as a network grows.
type unknown struct {
	point    int
	axis     observations.Axis
	oriented bool
	set      int
}

func newRecursion(options adjustment.Options) *recursion {
	return &recursion{options: sequential.HuberOptions{Tuning: options.Tuning.Value}}
}

// predict implements [adjustment.Options.Predict].
func (r *recursion) predict(ctx context.Context, model *linearize.Model) []float64 {
	if model.Datum().Defect > 0 {
		// A free network's datum moves with every stage, and the old rows with it.
		r.estimator = nil
		return nil
	}
	system, y := model.System()
	a, unknowns := sparse.From(system), unknownsOf(model)
	if !r.extends(model, a, unknowns) {
		r.estimator, r.taken, r.column, r.base = sequential.NewHuber(r.options), map[int]bool{}, map[unknown]int{}, nil
	}
	columns, moved := make([]int32, a.Cols), make([]float64, a.Cols)
	for c, u := range unknowns {
		value := model.Value(model.Columns()[c])
		if _, known := r.column[u]; !known {
			r.column[u], r.base = len(r.base), append(r.base, value)
		}
		columns[c] = int32(r.column[u])
		moved[c] = observations.Traits{Angular: u.oriented}.Difference(value, r.base[columns[c]])
	}
	fit, err := r.estimator.Add(ctx, r.newRows(model, a, y, columns, moved))
	if err != nil {
		r.estimator = nil // the adjustment does without, and meets any real fault itself
		return nil
	}
	for c := range moved {
		moved[c] = fit.X[columns[c]] - moved[c]
	}
	return moved
}

// newRows returns the rows not yet taken, in the estimator's columns and about
// its base, from which the model has moved.
func (r *recursion) newRows(model *linearize.Model, a *sparse.Matrix, y []float64, columns []int32, moved []float64) sequential.Group {
	rows := sparse.New(len(r.base))
	rows.Position = slices.Clone(a.Position)
	for c, at := range a.Position {
		rows.Position[columns[c]] = at
	}
	var values []float64
	var index []int32
	for row := range a.Rows {
		key := r.rowKey(model, a, row)
		if r.taken[key] {
			continue
		}
		own, entries := a.Row(row)
		index = index[:0]
		for _, c := range own {
			index = append(index, columns[c])
		}
		rows.AppendRow(index, entries)
		r.taken[key], values = true, append(values, y[row]+a.Dot(row, moved))
	}
	return sequential.Group{A: rows, Y: values}
}

// extends reports whether the model still has every row and unknown that the
// estimator has. New control and switched-off observations take some away.
func (r *recursion) extends(model *linearize.Model, a *sparse.Matrix, unknowns []unknown) bool {
	rows, columns := 0, 0
	for row := range a.Rows {
		if r.taken[r.rowKey(model, a, row)] {
			rows++
		}
	}
	for _, u := range unknowns {
		if _, known := r.column[u]; known {
			columns++
		}
	}
	return r.estimator != nil && rows == len(r.taken) && columns == len(r.column)
}

// rowKey is the row's observation, or for weighted control a negative number
// made from its coordinate.
func (r *recursion) rowKey(model *linearize.Model, a *sparse.Matrix, row int) int {
	if i := model.Rows()[row]; i < r.inputs {
		return i
	}
	columns, _ := a.Row(row)
	return -1 - int(model.Columns()[columns[0]])
}

func unknownsOf(model *linearize.Model) []unknown {
	unknowns := make([]unknown, len(model.Columns()))
	for c, p := range model.Columns() {
		unknowns[c].point, unknowns[c].axis, _ = model.Locate(p)
	}
	for _, set := range model.Sets() {
		u := &unknowns[model.Column(set.Orientation)]
		u.oriented, u.set = true, set.Number
	}
	return unknowns
}
