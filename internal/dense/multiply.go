package dense

import "github.com/netadjust/netadjust/internal/parallel"

const (
	tileRows = 12 // the kernel keeps tileRows × tileCols sums in registers
	tileCols = 4

	bandRows  = 16 * tileRows // a band of the left factor stays in the second-level cache
	bandDepth = 256

	packFrom     = 24      // columns of the product from which packing a band pays
	parallelFrom = 1 << 21 // multiplications from which a second worker pays
)

// An Engine holds the scratch space of the blocked algorithms, for one caller
// at a time. The zero value works on one processor.
type Engine struct {
	Workers int

	packed  [][]float64 // by worker
	scratch []float64
}

// A product is the operation c −= ab, where entry (p, j) of b is
// b[p*bDown+j*bAcross].
type product struct {
	c, a           Block
	b              []float64
	bDown, bAcross int
	lower          bool // entries above c's diagonal are not needed
}

// MulSub subtracts ab from c.
func (e *Engine) MulSub(c, a, b Block) {
	e.run(&product{c: c, a: a, b: b.Data, bDown: 1, bAcross: b.Stride})
}

// SubOuter subtracts aaᵀ from c, which may have fewer columns than rows. It
// leaves undefined values above the diagonal.
func (e *Engine) SubOuter(c, a Block) {
	e.run(&product{c: c, a: a, b: a.Data, bDown: a.Stride, bAcross: 1, lower: true})
}

// SubMulVec subtracts ax from y.
func SubMulVec(y []float64, a Block, x []float64) {
	const depth = 16 // few enough columns at once for the prefetcher to follow
	for p := 0; p < a.Cols && a.Rows > 0; p += depth {
		strip(a.Rows, 1, min(depth, a.Cols-p), a.Data[p*a.Stride:], tileRows, a.Stride, x[p:], 1, 0, y, 0)
	}
}

func (e *Engine) run(p *product) {
	size := p.c.Rows * p.c.Cols * p.a.Cols
	if size == 0 {
		return
	}
	workers := max(e.Workers, 1)
	for len(e.packed) < workers {
		e.packed = append(e.packed, nil)
	}
	if workers == 1 || size < parallelFrom {
		for top := 0; top < p.c.Rows; top += bandRows {
			p.band(top, min(bandRows, p.c.Rows-top), &e.packed[0])
		}
		return
	}
	shared := *p
	rows := min(bandRows, (p.c.Rows/(4*workers*tileRows)+1)*tileRows)
	bands := (p.c.Rows + rows - 1) / rows
	parallel.For(workers, bands, func(worker, task int) {
		top := (bands - 1 - task) * rows // the lowest bands are the widest
		shared.band(top, min(rows, shared.c.Rows-top), &e.packed[worker])
	})
}

// band computes the given rows of the product.
func (p *product) band(top, rows int, packed *[]float64) {
	cols := p.c.Cols
	if p.lower {
		cols = min(cols, top+rows)
	}
	for from := 0; from < p.a.Cols; from += bandDepth {
		depth := min(bandDepth, p.a.Cols-from)
		a, aTile, aStride := p.a.Data[top+from*p.a.Stride:], tileRows, p.a.Stride
		if cols >= packFrom && p.a.Stride > bandRows {
			a, aTile, aStride = pack(packed, p.a.Slice(top, from, rows, depth)), tileRows*depth, tileRows
		}
		for j := 0; j < cols; j += tileCols {
			skip := 0 // tiles above the diagonal
			if p.lower && j > top {
				skip = (j - top) / tileRows
			}
			strip(rows-skip*tileRows, min(tileCols, cols-j), depth, a[skip*aTile:], aTile, aStride,
				p.b[from*p.bDown+j*p.bAcross:], p.bDown, p.bAcross, p.c.Data[top+skip*tileRows+j*p.c.Stride:], p.c.Stride)
		}
	}
}

// pack copies a so that each tile of rows is contiguous.
func pack(buffer *[]float64, a Block) []float64 {
	if *buffer == nil {
		*buffer = make([]float64, bandRows*bandDepth)
	}
	for p := range a.Cols {
		column, at := a.Col(p), p*tileRows
		for ; len(column) >= tileRows; column, at = column[tileRows:], at+tileRows*a.Cols {
			tile := [tileRows]float64(column)
			*(*[tileRows]float64)((*buffer)[at:]) = tile
		}
		if len(column) > 0 {
			copy((*buffer)[at:], column)
		}
	}
	return *buffer
}
