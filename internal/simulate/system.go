package simulate

import (
	"github.com/netadjust/netadjust/internal/sparse"
	"github.com/netadjust/netadjust/observations"
)

// System returns the survey's whitened equations, linearized at the truth, so
// that a solution is itself the error of the coordinates, in metres.
func (s Survey) System() (*sparse.Matrix, []float64) {
	n := s.Network
	a := sparse.New(0)
	column := make([][3]int32, len(n.Points)) // one more than the column, or 0
	for p, axes := range n.ObservedAxes() {
		for axis := observations.East; axis <= observations.Height; axis++ {
			if (axes &^ n.Points[p].Fixed).Has(axis) {
				a.Cols++
				column[p][axis] = int32(a.Cols)
				a.Position = append(a.Position, [2]float64(s.Truth[p][:2]))
			}
		}
	}
	y := make([]float64, len(n.Observations))
	for i, o := range n.Observations {
		computed, gradient := o.Type.Evaluate(&observations.Geometry{From: s.Truth[o.From], To: s.Truth[o.To]})
		var index []int32
		var value []float64
		for axis := range 3 {
			if c := column[o.From][axis]; c > 0 {
				index, value = append(index, c-1), append(value, gradient.From[axis]/o.Sigma)
			}
			if c := column[o.To][axis]; c > 0 {
				index, value = append(index, c-1), append(value, gradient.To[axis]/o.Sigma)
			}
		}
		a.AppendRow(index, value)
		y[i] = (o.Value - computed) / o.Sigma
	}
	return a, y
}
