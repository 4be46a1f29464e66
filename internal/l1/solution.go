// Package l1 minimizes Σ|y − Ax| for a sparse A of full column rank.
//
// The dual problem is to maximize yᵀd subject to Aᵀd = 0 and |dᵢ| ≤ 1. Both are
// solved when dᵢ is the sign of every residual that is not zero. Every method
// here ends at a vertex, where a basis of n independent rows fits exactly, and
// returns the d that proves it optimal.
package l1

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/internal/sparse"
)

// The ways to fail. With ErrLimit and ErrStalled, a method also returns its
// last iterate.
var (
	ErrRank    = errors.New("the matrix is rank-deficient")
	ErrLimit   = errors.New("the iterations ran out")
	ErrStalled = errors.New("rounding errors allow no more progress")
)

const (
	// flat is the slope, relative to a row's own, below which the objective
	// counts as level when uniqueness is judged.
	flat = 1e-8
	// tie is the residual, in standard deviations, that counts as zero then.
	tie = 1e-6
	// proven is the relative error up to which a dual solution is a proof.
	proven = 1e-7
	// rounding bounds the relative error of a sum of a few terms, generously.
	rounding = 1e-14
)

// A Problem is a system to be fitted.
type Problem struct {
	A     *sparse.Matrix
	Y     []float64
	Limit int // of steps and pivots together; 0 is far more than any method needs

	// Warm, if not nil, solves the same or the first rows and columns of
	// nearly the same system, whose origin has since been moved to Warm.X.
	Warm *Solution
	// Added counts the rows that are new although Warm has a dual for them.
	Added int

	// Recentre, if not nil, moves the origin by x and fills A and Y anew. The
	// predictor-corrector method calls it once, when it is near the optimum.
	Recentre func(x []float64)
}

// A Solution is a fit and its proof.
type Solution struct {
	X, Residuals []float64
	Dual         []float64 // always feasible
	Basis        []int32   // the rows that define the vertex; nil if none was reached
	Objective    float64
	Gap          float64 // the objective less the dual's lower bound
	Unique       bool
	Iterations   int // interior steps and pivots
}

// A job is a problem being solved.
type job struct {
	Problem
	ctx        context.Context
	iterations int
	patience   int     // if not 0, the pivots after which to give up if very many more are needed
	level      float64 // the mean size of y, or 1 if that is more
	scale      float64 // of the residuals that matter, if it is known
}

func newJob(ctx context.Context, p Problem) *job {
	if p.Limit == 0 {
		p.Limit = 1000 + 200*p.A.Rows
	}
	return &job{Problem: p, ctx: ctx, level: min(1, meanAbs(p.Y))}
}

// count accounts for one more iteration, if one is allowed.
func (j *job) count() error {
	if j.iterations >= j.Limit {
		return ErrLimit
	}
	j.iterations++
	return j.ctx.Err()
}

func (j *job) residuals(x []float64) []float64 {
	r := make([]float64, j.A.Rows)
	j.A.Residuals(r, j.Y, x)
	return r
}

// noise returns the error that rounding may leave in row i's residual at x.
func (j *job) noise(i int, x []float64) float64 {
	index, value := j.A.Row(i)
	sum := j.level + math.Abs(j.Y[i])
	for k, col := range index {
		sum += math.Abs(value[k] * x[col])
	}
	return rounding * sum
}

// negligible returns the size of a residual that matters neither beside the
// others nor beside its own standard deviation, which is 1.
func (j *job) negligible(residuals []float64) float64 {
	return 1e-9 * min(1, meanAbs(residuals)+j.level/100)
}

// tight reports whether a dual is as good as at its bound.
func tight(cost, dual float64) bool { return math.Abs(dual) > (1-flat)*cost }

func meanAbs(v []float64) float64 { return floats.Norm(v, 1) / float64(max(len(v), 1)) }

// conclude completes a solution from its X and Dual, given how the method
// ended. It believes no claim of optimality that the dual does not prove.
func (j *job) conclude(s *Solution, err error) (*Solution, error) {
	if err != nil && !errors.Is(err, ErrLimit) && !errors.Is(err, ErrStalled) {
		return nil, err
	}
	s.Residuals, s.Iterations = j.residuals(s.X), j.iterations
	s.Objective = floats.Norm(s.Residuals, 1)
	if largest := floats.Norm(s.Dual, math.Inf(1)); largest > 1 {
		for i := range s.Dual {
			s.Dual[i] /= largest
		}
	}
	if !j.balanced(s.Dual) {
		clear(s.Dual)
	}
	allowed := proven*s.Objective + 2*float64(j.A.Rows)*j.negligible(s.Residuals)
	for i, r := range s.Residuals {
		s.Gap += math.Abs(r) - s.Dual[i]*r
		allowed += 10 * j.noise(i, s.X)
	}
	if err == nil && (s.Gap > allowed || math.IsNaN(s.Gap)) {
		err = ErrStalled
	}
	if err != nil {
		s.Basis, s.Unique = nil, false
	}
	return s, err
}

// balanced reports whether Aᵀd = 0.
func (j *job) balanced(d []float64) bool {
	sum, size := make([]float64, j.A.Cols), make([]float64, j.A.Cols)
	for i, di := range d {
		index, value := j.A.Row(i)
		for k, col := range index {
			sum[col] += di * value[k]
			size[col] += math.Abs(value[k])
		}
	}
	for col := range sum {
		if math.Abs(sum[col]) > proven*size[col] || math.IsNaN(sum[col]) {
			return false
		}
	}
	return true
}
