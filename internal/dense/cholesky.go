package dense

import "math"

// Cholesky overwrites a panel, the first columns of a symmetric matrix, with
// those of its lower Cholesky factor. It leaves undefined values above the
// diagonal.
//
// Before each column is scaled, vanished sees it from the pivot down. If it
// answers true, as it must for a pivot that is not positive, the column
// becomes zero.
func (e *Engine) Cholesky(panel Block, vanished func(j int, column []float64) bool) {
	e.cholesky(panel, 0, panel.Cols, vanished)
}

func (e *Engine) cholesky(panel Block, from, to int, vanished func(int, []float64) bool) {
	if to-from > tileCols {
		mid := from + (to-from+2*tileCols-1)/(2*tileCols)*tileCols
		e.cholesky(panel, from, mid, vanished)
		e.SubOuter(panel.Slice(mid, mid, panel.Rows-mid, to-mid), panel.Slice(mid, from, panel.Rows-mid, mid-from))
		e.cholesky(panel, mid, to, vanished)
		return
	}
	for j := from; j < to; j++ {
		column := panel.Col(j)[j:]
		if j > from {
			left := panel.Data[j+from*panel.Stride:]
			strip(len(column), 1, j-from, left, tileRows, panel.Stride, left, panel.Stride, 0, column, 0)
		}
		if vanished(j, column) {
			clear(column)
		} else {
			scale(column, 1/math.Sqrt(column[0]))
		}
	}
}
