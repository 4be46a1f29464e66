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

// Definite overwrites a symmetric matrix with its lower Cholesky factor, and
// reports whether every pivot was above a share of its entry of the diagonal.
func (e *Engine) Definite(c Block, share float64) bool {
	least, definite := make([]float64, c.Cols), true
	for j := range least {
		least[j] = max(share*c.Col(j)[j], 0)
	}
	e.Cholesky(c, func(j int, column []float64) bool {
		definite = definite && column[0] > least[j]
		return !definite
	})
	return definite
}

// SolveRight overwrites x with xu⁻¹, reading only the upper triangle of u.
func (e *Engine) SolveRight(x, u Block) {
	const step = 48
	for from := 0; from < x.Cols; from += step {
		width := min(step, x.Cols-from)
		e.MulSub(x.Slice(0, from, x.Rows, width), x.Slice(0, 0, x.Rows, from), u.Slice(0, from, from, width))
		for j := from; j < from+width; j++ {
			column := x.Col(j)
			SubMulVec(column, x.Slice(0, from, x.Rows, j-from), u.Col(j)[from:])
			scale(column, 1/u.Col(j)[j])
			for i, v := range column {
				if math.Abs(v) < 1e-140 { // entries die away along a band, and the denormal ones are very slow
					column[i] = 0
				}
			}
		}
	}
}
