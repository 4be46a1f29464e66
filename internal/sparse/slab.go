package sparse

import (
	"slices"

	"github.com/netadjust/netadjust/internal/dense"
)

// Correlated observations become many long rows with the same columns. Such a run
// of rows is a slab, and goes through the dense kernels as one matrix.
const slabFrom = 32 // entries of a row

// repeats reports whether row i is long, and has the columns of the row before it.
func (m *Matrix) repeats(i int) bool {
	index := m.Index[m.Start[i]:m.Start[i+1]]
	return i > 0 && len(index) >= slabFrom && slices.Equal(index, m.Index[m.Start[i-1]:m.Start[i]])
}

// pattern returns the columns of each row, or none for a row that repeats.
func (m *Matrix) pattern() *lists {
	whole := &lists{m.Start[:m.Rows+1], m.Index}
	first := 0
	for first < m.Rows && !m.repeats(first) {
		first++
	}
	if first == m.Rows {
		return whole
	}
	lean := newLists(m.Rows, 0)
	for i := range m.Rows {
		if !m.repeats(i) {
			lean.items = append(lean.items, whole.at(int32(i))...)
		}
		lean.end()
	}
	return &lean
}

// slab returns the places of the row in a slot, and the weighted entries of the
// run of rows that have those places, each as a column. The run ends before a slot.
func (a *analysis) slab(slot, end int, entries []float64) ([]int32, dense.Block) {
	places, count := a.places.items[a.entry[slot]:a.entry[slot+1]], 1
	for len(places) >= slabFrom && slot+count < end && slices.Equal(places, a.places.items[a.entry[slot+count]:a.entry[slot+count+1]]) {
		count++
	}
	return places, dense.NewBlock(entries[a.entry[slot]:], len(places), count)
}

// addSlab adds the outer products of the rows of a slab.
func (t *front) addSlab(w *worker, places []int32, rows dense.Block) {
	negated := dense.NewBlock(make([]float64, len(places)*len(places)), len(places), len(places))
	w.SubOuter(negated, rows)
	for k, j := range places {
		for c, v := range negated.Col(k)[k:] {
			i := places[k+c]
			column, top := t.column(min(i, j))
			column[max(i, j)-top] -= v
		}
	}
}

// slabLeverages sets dst to aᵀza for the rows a of a slab.
func slabLeverages(dst []float64, w *worker, z dense.Block, places []int32, rows dense.Block) {
	own := dense.NewBlock(make([]float64, len(places)*len(places)), len(places), len(places))
	handDown(own, z, places)
	negated := dense.NewBlock(make([]float64, len(rows.Data)), rows.Rows, rows.Cols)
	w.MulSub(negated, own, rows)
	for i := range rows.Cols {
		dst[i] = -dense.Dot(negated.Col(i), rows.Col(i))
	}
}
