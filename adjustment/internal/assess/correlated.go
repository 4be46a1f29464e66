package assess

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/internal/dense"
	"github.com/netadjust/netadjust/internal/sparse"
	"github.com/netadjust/netadjust/linearize"
)

// A blockTester tests correlated rows. Its matrices have a column for each member
// of a block, and a row for each of the block's unknowns.
type blockTester struct {
	*Covariance
	a       *sparse.Matrix
	engine  dense.Engine
	scratch [3][]float64
}

// zeros returns a matrix in one of the scratch spaces.
func (t *blockTester) zeros(space, rows, cols int) dense.Block {
	t.scratch[space] = append(t.scratch[space][:0], make([]float64, rows*cols)...)
	return dense.NewBlock(t.scratch[space], rows, cols)
}

// gather returns the block's rows, each times a factor.
func (t *blockTester) gather(space int, rows []int, unknowns int, factor func(row int) float64) dense.Block {
	gathered := t.zeros(space, unknowns, len(rows))
	for i, row := range rows {
		_, values := t.a.Row(row)
		floats.ScaleTo(gathered.Col(i), factor(row), values)
	}
	return gathered
}

// test tests one block. A blunder in member i shows in the whitened rows as
// column i of the whitening matrix, and the test is along that column.
func (t *blockTester) test(b linearize.Block, tests []RowTest) {
	s := t.s
	columns, _ := t.a.Row(b.Rows[0])
	members, unknowns := len(b.Rows), len(columns)
	transposed := dense.NewBlock(b.Whitening.RawMatrix().Data, members, members)

	whitening := t.zeros(0, members, members)
	transposed.TransposeTo(whitening)
	sizes, misfits := make([]float64, members), make([]float64, members)
	for i := range members {
		for k, share := range whitening.Col(i) {
			weighted := s.Weights[b.Rows[k]] * share
			sizes[i], misfits[i] = sizes[i]+weighted*share, misfits[i]+weighted*s.Y[b.Rows[k]]
		}
	}
	combined := t.zeros(1, unknowns, members)
	t.engine.MulSub(combined, t.gather(2, b.Rows, unknowns, func(row int) float64 { return -s.Weights[row] }), whitening)

	negated := t.zeros(0, unknowns, unknowns)
	for k, i := range columns {
		for l, j := range columns[:k+1] {
			q, _ := t.inverse.At(int(i), int(j))
			negated.Col(k)[l], negated.Col(l)[k] = -q, -q
		}
	}
	responses := t.zeros(2, unknowns, members)
	t.engine.MulSub(responses, negated, combined)

	// Undo the whitening, which is triangular over the rows kept.
	plain := t.gather(0, b.Rows, unknowns, func(int) float64 { return 1 })
	t.engine.SolveRight(plain, transposed)

	for i, row := range b.Rows {
		response := responses.Col(i)
		if _, values := t.a.Row(row); s.IsAside(row) {
			tests[row] = t.testAlone(row, b.Whitening.At(i, i), columns, values, response)
			continue
		}
		if h := floats.Dot(response, combined.Col(i)); sizes[i]-h >= NoRedundancy*sizes[i] {
			spread := math.Sqrt(sizes[i] - h)
			tests[row] = RowTest{
				Redundancy: 1 - floats.Dot(plain.Col(i), response), W: -misfits[i] / spread, Sigma: 1 / spread,
				Effect: root(h) / spread, Shift: t.markShift(row, columns, combined.Col(i), response) / spread,
			}
		}
	}
}
