package sparse

import (
	"math"

	"github.com/netadjust/netadjust/internal/dense"
)

// minRedundancy is the least 1 − |weight|·aᵀN⁻¹a that a downdate accepts. The
// rounding errors of the factor grow by its reciprocal.
const minRedundancy = 1e-9

// walk carries a multiple of a row from its first node to the root, showing
// visit its entries in each front. It ends early if visit returns false.
func (f *Factor) walk(row int, scale float64, visit func(s int32, x []float64) bool) {
	v := f.getVector()
	index, value := f.matrix.Row(row)
	for k, j := range index {
		v.x[f.rank[j]] = scale * value[k]
	}
	for s, more := f.firstNode(index), true; s != none && more; s = f.parent(s) {
		n := &f.nodes[s]
		x := v.gather(n)
		if more = visit(s, x); !more {
			clear(x)
		}
		clear(x[:n.width])
		v.scatter(n)
	}
	f.vectors.Put(v)
}

// Leverage returns aᵀN⁻¹a for a row a of the matrix, whatever its weight.
func (f *Factor) Leverage(row int) float64 { return f.leverageUpTo(row, math.Inf(1)) }

// leverageUpTo gives up as soon as the leverage is known to exceed a limit. For
// a row that alone determines a few unknowns, that is near the start of the walk.
func (f *Factor) leverageUpTo(row int, limit float64) float64 {
	sum := 0.0
	f.walk(row, 1, func(s int32, x []float64) bool {
		panel := f.panel(s)
		forward(panel, x, nil)
		sum += dense.Dot(x[:panel.Cols], x)
		return sum <= limit
	})
	return sum
}

// Update adds weight·aaᵀ to N for a row a of the matrix, which may make a
// dependent column independent. A negative weight takes the row out; if that
// would lower the rank, Update returns [ErrSingular] and changes nothing.
func (f *Factor) Update(row int, weight float64) error {
	switch {
	case math.IsNaN(weight * 0):
		return ErrNotFinite
	case weight == 0:
		return nil
	case weight < 0:
		if limit := (1 - minRedundancy) / -weight; f.leverageUpTo(row, limit) > limit {
			return ErrSingular
		}
	}
	f.addToDiagonal(row, weight)
	rotate := f.rotateIn
	if weight < 0 {
		rotate = f.rotateOut
	}
	f.walk(row, math.Sqrt(math.Abs(weight)), rotate)
	return nil
}

// isPivot reports whether v is large enough to be the diagonal of the factor
// in column j of node s.
func (f *Factor) isPivot(s int32, j int, v float64) bool {
	return v*v > f.tolerance()*math.Abs(f.diagonal[f.column[f.nodes[s].first+j]])
}

// rotateIn merges x into a panel by Givens rotations. A dependent column takes
// up all that is left of it.
func (f *Factor) rotateIn(s int32, x []float64) bool {
	panel := f.panel(s)
	for j := range panel.Cols {
		column := panel.Col(j)[j:]
		pivot := column[0]
		if x[j] == 0 || pivot == 0 && !f.isPivot(s, j, x[j]) {
			continue
		}
		length := math.Sqrt(pivot*pivot + x[j]*x[j])
		cos, sin := pivot/length, x[j]/length
		dense.Rotate(column, x[j:], cos, sin, -sin, cos)
		if pivot == 0 {
			f.defect.Add(-1)
			return false
		}
	}
	return true
}

// rotateOut takes x out of a panel by hyperbolic rotations.
func (f *Factor) rotateOut(s int32, x []float64) bool {
	panel := f.panel(s)
	for j := range panel.Cols {
		column := panel.Col(j)[j:]
		pivot := column[0]
		if x[j] == 0 || pivot == 0 {
			continue
		}
		length := math.Sqrt((pivot - x[j]) * (pivot + x[j]))
		cosh, sinh := pivot/length, x[j]/length
		dense.Rotate(column, x[j:], cosh, -sinh, -sinh, cosh)
		column[0] = length
	}
	return true
}

// RaisesRank reports whether an update by a row, with weight 1, would make a
// dependent column independent.
func (f *Factor) RaisesRank(row int) bool {
	raises := false
	f.walk(row, 1, func(s int32, x []float64) bool {
		forward(f.panel(s), x, func(j int, v float64) { raises = raises || f.isPivot(s, j, v) })
		return !raises
	})
	return raises
}
