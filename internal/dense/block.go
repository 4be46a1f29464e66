// Package dense holds the dense kernels of the sparse factorization. They use
// AVX2 and FMA where the processor has them, and plain Go elsewhere. On one
// machine, a result is the same to the last bit for any number of workers.
package dense

// A Block is a view of a matrix stored by columns: entry (i, j) is
// Data[i+j*Stride].
type Block struct {
	Data               []float64
	Rows, Cols, Stride int
}

// NewBlock views the start of data as a matrix with no gap between columns.
func NewBlock(data []float64, rows, cols int) Block {
	return Block{data[:rows*cols], rows, cols, rows}
}

// Col returns column j.
func (b Block) Col(j int) []float64 { return b.Data[j*b.Stride:][:b.Rows] }

// Slice returns the part of the given size whose first entry is (i, j).
func (b Block) Slice(i, j, rows, cols int) Block {
	return Block{b.Data[min(i+j*b.Stride, len(b.Data)):], rows, cols, b.Stride}
}

// Clear sets every entry to zero.
func (b Block) Clear() {
	for j := 0; j < b.Cols && b.Rows > 0; j++ {
		clear(b.Col(j))
	}
}

// TransposeTo sets dst to the transpose of b, in bands that stay in the cache.
func (b Block) TransposeTo(dst Block) {
	const band = 64
	for top := 0; top < b.Rows; top += band {
		for j := range b.Cols {
			at := j + top*dst.Stride
			for _, v := range b.Col(j)[top:min(top+band, b.Rows)] {
				dst.Data[at] = v
				at += dst.Stride
			}
		}
	}
}
