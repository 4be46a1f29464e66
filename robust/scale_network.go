package robust

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/internal/sparse"
)

// NetworkScale estimates the standard deviation of a row, sigma0, in a way that
// blunders and their smear hardly affect, however few the rows per unknown. It
// starts from the median of the residuals that an L1 fit leaves free, and then
// alternates between the blunder search and sigma0 of the rows kept. A large
// system is judged on a sample of a few thousand rows, good to about 2 %.
//
// The error wraps [ErrNoRedundancy] if no row is redundant, and [ErrZeroScale]
// if most redundant rows agree exactly.
func NetworkScale(ctx context.Context, a mat.Matrix, y []float64) (float64, error) {
	m, err := design(a, y)
	if err != nil {
		return 0, err
	}
	scale, _, err := sampledScale(ctx, m, y, 1)
	return scale, err
}

// leastNetworkScale is the scale, relative to the sigmas, below which residuals
// are taken for the rounding of error-free data.
const leastNetworkScale = 1e-4

// sampledScale is NetworkScale for rows whose scale is expected to be about
// sigma. If it judged all the rows, it also returns those that it took for blunders.
func sampledScale(ctx context.Context, whole *sparse.Matrix, y []float64, sigma float64) (scale float64, rejected []int, err error) {
	m, y, err := scaleSample(ctx, whole, y)
	if err != nil {
		return 0, nil, err
	}
	if m.Rows <= m.Cols {
		return 0, nil, ErrNoRedundancy
	}
	r, err := l1Residuals(ctx, m, y)
	if err != nil {
		return 0, nil, err
	}
	first := numeric.MedianAbove(magnitudes(r), m.Cols) / normalQuartile
	if !(first > roundingLevel(y)) {
		return 0, nil, fmt.Errorf("%w: most rows fit exactly", ErrZeroScale)
	}
	scale, rejected, err = settledScale(ctx, m, y, r, first)
	// Crowded blunders inflate the median and then hide behind it, so a lower start
	// is tried too. If it ends far lower, the scale nearer to sigma in ratio wins.
	if err == nil && scale > math.Sqrt2*sigma { // or else no such scale could win
		low, more, err := settledScale(ctx, m, y, r, first/3)
		if err != nil {
			return 0, nil, err
		}
		if low < scale/2 && low*scale > sigma*sigma {
			scale, rejected = low, more
		}
	}
	if m.Rows < whole.Rows {
		rejected = nil
	}
	return scale, rejected, err
}

// settledScale alternates between trim and sigma0 of the rows kept, from a first
// guess and the L1 residuals r.
func settledScale(ctx context.Context, m *sparse.Matrix, y, r []float64, scale float64) (float64, []int, error) {
	rejected := indicesWhere(len(r), func(i int) bool { return math.Abs(r[i]) > 4*scale })
	for range 20 {
		s, err := trim(ctx, m, y, scale, 0.002, rejected)
		if err != nil {
			return 0, nil, err
		}
		previous, count := scale, len(rejected)
		rejected = s.rejected()
		// Good rows are lost with the tails, at about two distinct tests per degree of freedom.
		lost := 2 * 2 * s.critical * distuv.UnitNormal.Prob(s.critical)
		scale = math.Sqrt(s.misfit() / freedom(m, rejected) / (1 - lost))
		if scale <= roundingLevel(y) || len(rejected) == count && math.Abs(scale-previous) < 0.01*scale {
			break
		}
	}
	return scale, rejected, nil
}

// freedom returns the degrees of freedom without some rows, but at least 1.
func freedom(m *sparse.Matrix, rejected []int) float64 {
	return float64(max(1, m.Rows-m.Cols-len(rejected)))
}

// trim sets aside the rows that are blunders at the given scale and level. The
// bound is Student's, since the scale is itself an estimate: a small network loses
// no row to a scale that is low by chance.
func trim(ctx context.Context, m *sparse.Matrix, y []float64, scale, alpha float64, start []int) (*search, error) {
	critical := distuv.StudentsT{Sigma: 1, Nu: min(freedom(m, start), 1e4)}.Quantile(1 - alpha/2)
	s := newSearch(m, y, critical, scale, nil)
	if err := s.restart(ctx, start); err != nil {
		return nil, err
	}
	err := s.settle(ctx, 20, 3*m.Rows, leastGain)
	if err == nil && m.Rows <= wholeSearchRows {
		err = s.descend(ctx)
	}
	return s, err
}

// scaleSample returns a part of the system that has enough redundancy to give
// a scale, and full rank. It takes only rows that lie wholly within a few
// windows, so that no blunder outside them has any effect.
func scaleSample(ctx context.Context, m *sparse.Matrix, y []float64) (*sparse.Matrix, []float64, error) {
	const count, enough = 16, 1000
	windows := newWindows(m)
	for size := windowCols; 2*count*size < m.Cols; size *= 3 {
		inside := make([]bool, m.Cols)
		for j, rows := range windows.touches {
			inside[j] = len(rows) > hubRows
		}
		for k := range count {
			for _, j := range windows.around((2*k+1)*m.Rows/(2*count), size, 0).cols {
				inside[j] = true
			}
		}
		sample, values, err := independentPart(ctx, m, y, inside)
		if err != nil || sample.Rows-sample.Cols >= enough {
			return sample, values, err
		}
	}
	return independentPart(ctx, m, y, slices.Repeat([]bool{true}, m.Cols))
}

// independentPart returns the rows that touch only the given columns, without
// the columns that those rows leave dependent.
func independentPart(ctx context.Context, m *sparse.Matrix, y []float64, inside []bool) (*sparse.Matrix, []float64, error) {
	rows := indicesWhere(m.Rows, func(i int) bool {
		index, _ := m.Row(i)
		return !slices.ContainsFunc(index, func(j int32) bool { return !inside[j] })
	})
	return fullRankPart(ctx, m, y, rows, inside)
}

// fullRankPart returns some rows and columns, less the columns that those rows
// leave dependent.
func fullRankPart(ctx context.Context, m *sparse.Matrix, y []float64, rows []int, inside []bool) (*sparse.Matrix, []float64, error) {
	for {
		cols, place := indicesWhere(m.Cols, func(j int) bool { return inside[j] }), make([]int32, m.Cols)
		for k, j := range cols {
			place[j] = int32(k + 1)
		}
		part := submatrix(m, rows, cols, place)
		factor := part.NewFactor()
		if err := factor.Factorize(ctx, nil, nil); err != nil || len(factor.Dependent()) == 0 {
			return part, pick(y, rows), err
		}
		for _, k := range factor.Dependent() {
			inside[cols[k]] = false
		}
	}
}
