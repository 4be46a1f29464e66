package campaign

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/internal/sparse"
	"github.com/netadjust/netadjust/sequential"
)

// An intake deals the rows of one linear system out in groups, each of which
// determines the unknowns that it brings. Its work on a group does not grow with
// the groups before, since all their unknowns are determined already.
type intake struct {
	a *sparse.Matrix
	y []float64

	column   []int32      // by column of a: its number in the groups, or else open or held
	position [][2]float64 // by that number
	columns  int
	waiting  []int // rows
}

const (
	open int32 = -1 - iota // no group has determined it yet
	held                   // for the datum of a free network
)

func newIntake(a *sparse.Matrix, y []float64) *intake {
	return &intake{a: a, y: y, column: slices.Repeat([]int32{open}, a.Cols)}
}

// openPart factorizes what some rows say of the open columns, which it lists.
func (in *intake) openPart(ctx context.Context, rows []int) (factor *sparse.Factor, columns []int32, err error) {
	part, columns := submatrix(in.a, rows, func(c int32) bool { return in.column[c] == open })
	factor = part.NewFactor()
	return factor, columns, factor.Factorize(ctx, nil, nil)
}

// hold gives the first rows a datum.
func (in *intake) hold(ctx context.Context, rows []int) error {
	factor, columns, err := in.openPart(ctx, rows)
	if err != nil {
		return err
	}
	for _, c := range factor.Dependent() {
		in.column[columns[c]] = held
	}
	return nil
}

// take returns those of the rows, and of the ones that were waiting, that can be
// adjusted now, and the columns that they determine.
func (in *intake) take(ctx context.Context, rows []int) (ready []int, fresh []int32, err error) {
	ready, in.waiting = slices.Concat(in.waiting, rows), nil
	for {
		factor, columns, err := in.openPart(ctx, ready)
		if err != nil {
			return nil, nil, err
		}
		dependent := factor.Dependent()
		if len(dependent) == 0 {
			in.number(columns)
			return ready, columns, nil
		}
		motion, loose := factor.FreeMotion(), map[int32]bool{columns[dependent[0]]: true}
		least := 1e-7 * floats.Norm(motion, math.Inf(1))
		for k, c := range columns {
			loose[c] = loose[c] || math.Abs(motion[k]) > least
		}
		ready = slices.DeleteFunc(ready, func(row int) bool {
			index, _ := in.a.Row(row)
			waits := slices.ContainsFunc(index, func(c int32) bool { return loose[c] })
			if waits {
				in.waiting = append(in.waiting, row)
			}
			return waits
		})
	}
}

func (in *intake) number(columns []int32) {
	for _, c := range columns {
		in.column[c] = int32(in.columns)
		if in.columns++; in.a.Position != nil {
			in.position = append(in.position, in.a.Position[c])
		}
	}
}

// group returns rows that have been taken, in the columns so far.
func (in *intake) group(rows []int) sequential.Group {
	a, y := sparse.New(in.columns), make([]float64, len(rows))
	a.Position = in.position
	for place, row := range rows {
		index, values := in.a.Row(row)
		for k, c := range index {
			if in.column[c] >= 0 {
				a.Index, a.Value = append(a.Index, in.column[c]), append(a.Value, values[k])
			}
		}
		a.AppendRow(nil, nil)
		y[place] = in.y[row]
	}
	return sequential.Group{A: a, Y: y}
}
