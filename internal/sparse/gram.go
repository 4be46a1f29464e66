package sparse

import (
	"context"
	"math"
	"slices"

	"github.com/netadjust/netadjust/internal/dense"
	"github.com/netadjust/netadjust/internal/parallel"
)

// A run is some consecutive entries of a vector by rank.
type run struct {
	first  int
	values []float64
}

// Gram returns the lower triangle of BᵀN⁻¹B, row by row, for a matrix B with so
// many columns. fill gives column k, by calling add for its entries, and may be
// called concurrently. A column that touches few unknowns costs only the path from
// them to the root, which is far less than a solve.
func (f *Factor) Gram(ctx context.Context, count int, fill func(k int, add func(col int32, value float64))) ([][]float64, error) {
	halves, gram := make([][]run, count), make([][]float64, count)
	workers := min(parallel.Workers(), 1+int(f.factorTime*float64(count)/2e7))
	parallel.For(workers, count, func(_, k int) {
		if ctx.Err() == nil {
			v := f.getVector()
			fill(k, func(col int32, value float64) { v.x[f.rank[col]] += value })
			f.forward(v)
			halves[k] = runsOf(v.x)
			clear(v.x)
			f.vectors.Put(v)
		}
	})
	parallel.For(workers, count, func(_, k int) {
		gram[k] = make([]float64, k+1)
		for j := 0; j <= k && ctx.Err() == nil; j++ {
			gram[k][j] = dotRuns(halves[k], halves[j])
		}
	})
	return gram, ctx.Err()
}

// runsOf copies what counts of x. Along a chain that control holds, entries die
// away without ever reaching zero.
func runsOf(x []float64) (runs []run) {
	const gap = 16
	least := 1e-18 * math.Sqrt(dense.Dot(x, x))
	for i := 0; i < len(x); i++ {
		if !(math.Abs(x[i]) > least) {
			continue
		}
		first, last := i, i
		for ; i < min(last+gap, len(x)); i++ {
			if math.Abs(x[i]) > least {
				last = i
			}
		}
		runs, i = append(runs, run{first, slices.Clone(x[first : last+1])}), last
	}
	return runs
}

func dotRuns(a, b []run) (sum float64) {
	for len(a) > 0 && len(b) > 0 {
		if a[0].first+len(a[0].values) > b[0].first+len(b[0].values) {
			a, b = b, a
		}
		if from := max(a[0].first, b[0].first); from < a[0].first+len(a[0].values) {
			sum += dense.Dot(a[0].values[from-a[0].first:], b[0].values[from-b[0].first:])
		}
		a = a[1:]
	}
	return sum
}
