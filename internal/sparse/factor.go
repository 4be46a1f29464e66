package sparse

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/netadjust/netadjust/internal/dense"
)

// Errors of a Factor.
var (
	ErrNotFinite = errors.New("sparse: the normal matrix is not finite")
	ErrSingular  = errors.New("sparse: the downdate would make the normal matrix singular")
)

// A Factor is the Cholesky factor of a normal matrix N = AᵀWA + D, which may be
// singular. Solve, Leverage and the other methods that only read it may be
// called concurrently; Inverse is not one of them.
type Factor struct {
	// Tolerance is the ratio of a pivot to its entry of N's diagonal below
	// which the column is dependent. Zero means 1e-13. A pivot no larger than
	// its own estimated rounding error is dependent too, unless Tolerance is
	// far below that default.
	Tolerance float64

	*shape
	matrix   *Matrix
	panels   [][]float64  // by node
	diagonal []float64    // of N, by column
	store    *frontStore  // nil once the factor has outgrown its analysis
	weighted []float64    // W½A, in the order of the analysis's places
	defect   atomic.Int64 // the number of dependent columns
	vectors  sync.Pool    // of *vector
}

// NewFactor returns a factor of m that awaits [Factor.Factorize]. The pattern
// is analysed once for each Matrix, however many goroutines ask.
func (m *Matrix) NewFactor() *Factor {
	f := &Factor{matrix: m}
	f.allocate(m.analyse())
	return f
}

func (f *Factor) allocate(a *analysis) {
	if f.shape, f.store = &a.shape, nil; a.refusal != nil {
		return
	}
	f.store = newFrontStore(a)
	f.diagonal, f.weighted = make([]float64, len(a.column)), make([]float64, len(a.places.items))
	size := 0
	for s := range a.nodes {
		size += a.nodes[s].panelSize()
	}
	values := make([]float64, size)
	f.panels = make([][]float64, len(a.nodes))
	for s := range a.nodes {
		size = a.nodes[s].panelSize()
		f.panels[s], values = values[:size:size], values[size:]
	}
}

// panel returns the columns of node s, without the probes.
func (f *Factor) panel(s int32) dense.Block {
	n := &f.nodes[s]
	return dense.Block{Data: f.panels[s], Rows: n.height(), Cols: n.width, Stride: n.height() + probes}
}

// Factorize factorizes AᵀWA + D from the matrix's current values. The weights
// are by row, and nil means ones; the diagonal D is by column, and may be nil.
// Neither may be negative. The error is a [TooLargeError] if memory would run out.
// After an error the factor's contents are undefined.
func (f *Factor) Factorize(ctx context.Context, weights, diagonal []float64) error {
	if a := f.matrix.analyse(); a.refusal != nil {
		return a.refusal
	} else if f.store == nil || f.store.analysis != a {
		f.allocate(a)
	}
	f.weigh(weights)
	if err := f.sumDiagonal(weights, diagonal); err != nil {
		return err
	}
	f.defect.Store(0)
	f.store.reserve(func(n *supernode) int { return (len(n.below) + probes) * len(n.below) })
	return f.store.upward(ctx, func(w *worker, s int32) { f.eliminate(w, s, diagonal) })
}

func weightOf(weights []float64, row int) float64 {
	if weights == nil {
		return 1
	}
	return weights[row]
}

// weigh lays out the rows of W½A in the order in which the fronts need them.
func (f *Factor) weigh(weights []float64) {
	for i, slot := range f.store.slot {
		if slot == none {
			continue
		}
		root := math.Sqrt(weightOf(weights, i))
		_, values := f.matrix.Row(i)
		weighted := f.weighted[f.store.entry[slot]:]
		for k, v := range values {
			weighted[k] = root * v
		}
	}
}

func (f *Factor) sumDiagonal(weights, extra []float64) error {
	clear(f.diagonal)
	copy(f.diagonal, extra)
	for i := range f.matrix.Rows {
		weight := weightOf(weights, i)
		if weight < 0 {
			return fmt.Errorf("%w: row %d has a negative weight", ErrNotFinite, i)
		}
		f.addToDiagonal(i, weight)
	}
	for j, d := range f.diagonal {
		if math.IsNaN(d * 0) {
			return fmt.Errorf("%w in column %d", ErrNotFinite, j)
		}
	}
	return nil
}

func (f *Factor) addToDiagonal(row int, weight float64) {
	index, value := f.matrix.Row(row)
	for k, j := range index {
		f.diagonal[j] += weight * value[k] * value[k]
	}
}

// Dependent returns, ascending, the columns whose pivots vanished. Each is a
// combination of other columns. Solve holds them at zero, and they are zero in
// the inverse.
func (f *Factor) Dependent() []int {
	var columns []int
	for s, defect := int32(0), int(f.defect.Load()); len(columns) < defect; s++ {
		panel := f.panel(s)
		for j := range panel.Cols {
			if panel.Data[j+j*panel.Stride] == 0 {
				columns = append(columns, int(f.column[f.nodes[s].first+j]))
			}
		}
	}
	slices.Sort(columns)
	return columns
}

// DiagonalForm returns Σ b[j]²/N[j][j]. It takes no solve, and falls short of
// bᵀN⁻¹b by at most the condition number of N scaled to a unit diagonal.
func (f *Factor) DiagonalForm(b []float64) float64 {
	sum := 0.0
	for j, d := range f.diagonal {
		sum += b[j] * b[j] / math.Abs(d)
	}
	return sum
}
