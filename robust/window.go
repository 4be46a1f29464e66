package robust

import (
	"slices"

	"github.com/netadjust/netadjust/internal/sparse"
)

// A window is a neighbourhood of unknowns, with every row that touches them.
type window struct {
	m          *sparse.Matrix // those rows, in those columns
	rows, cols []int
	central    []bool // by row: it touches the core, away from the edge
}

// windows cuts windows out of a system.
type windows struct {
	m       *sparse.Matrix
	touches [][]int32 // by column: its rows
	place   []int32   // by column: one more than its place in the window being cut, or 0
	taken   []bool    // by row: it is in that window
}

// hubRows is the number of rows past which an unknown joins no window. So many
// rows hold it firmly, and they would make every window large.
const hubRows = 500

func newWindows(m *sparse.Matrix) *windows {
	w := &windows{m: m, touches: make([][]int32, m.Cols), place: make([]int32, m.Cols), taken: make([]bool, m.Rows)}
	counts, room := make([]int, m.Cols), make([]int32, len(m.Index))
	for _, j := range m.Index {
		counts[j]++
	}
	for j, count := range counts {
		w.touches[j], room = room[:0:count], room[count:]
	}
	for i := range m.Rows {
		index, _ := m.Row(i)
		for _, j := range index {
			w.touches[j] = append(w.touches[j], int32(i))
		}
	}
	return w
}

// around grows a window breadth first from a row to about size unknowns, of
// which the first are its core.
func (w *windows) around(seed, size, core int) window {
	var cut window
	take := func(i int, central bool) {
		w.taken[i], cut.rows, cut.central = true, append(cut.rows, i), append(cut.central, central)
		if len(cut.cols) >= size {
			return
		}
		index, _ := w.m.Row(i)
		for _, j := range index {
			if w.place[j] == 0 && len(w.touches[j]) <= hubRows {
				cut.cols = append(cut.cols, int(j))
				w.place[j] = int32(len(cut.cols))
			}
		}
	}
	take(seed, true)
	for k := 0; k < len(cut.cols); k++ {
		for _, i := range w.touches[cut.cols[k]] {
			if !w.taken[i] {
				take(int(i), k < core)
			}
		}
	}
	cut.m = submatrix(w.m, cut.rows, cut.cols, w.place)
	for _, i := range cut.rows {
		w.taken[i] = false
	}
	for _, j := range cut.cols {
		w.place[j] = 0
	}
	return cut
}

// submatrix copies some rows and columns. place[j] is one more than the index
// of column j in cols, or 0.
func submatrix(m *sparse.Matrix, rows, cols []int, place []int32) *sparse.Matrix {
	sub := sparse.New(len(cols))
	entries := 0
	for _, i := range rows {
		entries += m.Start[i+1] - m.Start[i]
	}
	sub.Start, sub.Index, sub.Value = slices.Grow(sub.Start, len(rows)), make([]int32, 0, entries), make([]float64, 0, entries)
	if m.Position != nil {
		sub.Position = pick(m.Position, cols)
	}
	for _, i := range rows {
		index, value := m.Row(i)
		for k, j := range index {
			if place[j] > 0 {
				sub.Index, sub.Value = append(sub.Index, place[j]-1), append(sub.Value, value[k])
			}
		}
		sub.AppendRow(nil, nil)
	}
	return sub
}

// pick returns v at the given indices.
func pick[T any](v []T, indices []int) []T {
	var picked []T
	picked = slices.Grow(picked, len(indices))
	for _, i := range indices {
		picked = append(picked, v[i])
	}
	return picked
}
