package l1

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/internal/sparse"
)

const (
	// closedGap is the relative duality gap at which an interior method stops.
	closedGap = 1e-8
	// decided is how far from 1, as a factor, a row's doubt has to be.
	decided = 30
	// maxSteps is when it leaves the rest to the simplex method in any case.
	maxSteps = 200
)

// An innerPoint is the iterate of an interior method: y − Ax = u − v, where u
// and v are positive, and an estimate d of the dual solution.
type innerPoint struct {
	*job
	factor     *sparse.Factor
	x, u, v, d []float64

	weight, dx, dd []float64
	floor          float64 // a gap that is lost in rounding
}

// leastSquares returns the least-squares solution, or ErrRank.
func (j *job) leastSquares() (*sparse.Factor, []float64, error) {
	factor := j.A.NewFactor()
	if err := factor.Factorize(j.ctx, nil, nil); err != nil {
		return nil, nil, err
	}
	var weights []float64
	if len(factor.Dependent()) > 0 { // perhaps only because the rows differ so in size
		weights = make([]float64, j.A.Rows)
		for i := range weights {
			if _, value := j.A.Row(i); floats.Norm(value, 2) > 0 {
				weights[i] = 1 / floats.Dot(value, value)
			}
		}
		if err := factor.Factorize(j.ctx, weights, nil); err != nil {
			return nil, nil, err
		}
		if len(factor.Dependent()) > 0 {
			return nil, nil, ErrRank
		}
	}
	x, step := make([]float64, j.A.Cols), make([]float64, j.A.Cols)
	for range 2 { // the second pass leaves error-free data no residuals
		r := j.residuals(x)
		if weights != nil {
			floats.Mul(r, weights)
		}
		j.A.MulTransVec(step, r)
		factor.Solve(step)
		floats.Add(x, step)
	}
	return factor, x, nil
}

// newInnerPoint starts at x, with slacks that exceed what the residuals need by
// a share of their mean.
func (j *job) newInnerPoint(factor *sparse.Factor, x []float64, margin float64) *innerPoint {
	m, n := j.A.Dims()
	p := &innerPoint{
		job: j, factor: factor, x: x, u: make([]float64, m), v: make([]float64, m), d: make([]float64, m),
		weight: make([]float64, m), dx: make([]float64, n), dd: make([]float64, m),
	}
	factor.Tolerance = 1e-15 // the weights come to span more than any survey's
	r := j.residuals(x)
	margin *= meanAbs(r)
	for i := range r {
		p.u[i], p.v[i] = max(r[i], 0)+margin, max(-r[i], 0)+margin
	}
	return p
}

// closed reports whether the gap between the objective and the lower bound that
// d gives is negligible. It is held against the objective less its blunders,
// beside which the other rows would never be resolved. While it is in doubt
// which rows fit exactly, the gap must be smaller still: in a large network one
// wrong guess costs more pivots than all the steps together.
func (p *innerPoint) closed() bool {
	shrink := 1 / max(1, floats.Norm(p.d, math.Inf(1)))
	var gap, objective float64
	for i, d := range p.d {
		r := p.u[i] - p.v[i]
		objective += math.Abs(r)
		gap += math.Abs(r) - shrink*d*r
	}
	if gap > closedGap*objective && p.iterations > 0 {
		return false
	}
	r := p.residuals(p.x)
	enough := closedGap * min(objective, p.typical(r)*float64(len(r)))
	p.floor = max(enough/1e5, p.negligible(r)/10)
	for i := range r {
		p.floor += p.noise(i, p.x) / 100
	}
	undecided := func(doubt float64) bool { return doubt > 1.0/decided && doubt < decided }
	return gap <= p.floor || gap <= enough && !slices.ContainsFunc(p.doubts(r), undecided)
}

// doubts returns, for each row, its residual over its dual's distance from a
// bound. That tends to zero if the row fits exactly at the optimum, and to
// infinity if not.
func (p *innerPoint) doubts(r []float64) []float64 {
	scale := max(p.typical(r), 10*p.negligible(r))
	doubt := make([]float64, len(r))
	for i := range r {
		if size := math.Abs(r[i]) - p.noise(i, p.x)/10; size > 0 {
			doubt[i] = size / (scale * max(1-math.Abs(p.d[i]), 1e-12))
		}
	}
	return doubt
}

// typical returns the median size of those residuals that a vertex leaves.
func (p *innerPoint) typical(r []float64) float64 {
	if p.scale > 0 {
		return p.scale
	}
	sizes := make([]float64, len(r)+1)
	for i := range r {
		sizes[i] = math.Abs(r[i])
	}
	slices.Sort(sizes)
	return sizes[(len(sizes)+p.A.Cols)/2]
}

// project fits A·dx to g with the factorized weights, and sets dd to the
// weighted residuals, so that Aᵀ(d + dd) = 0. It reports whether all is finite.
func (p *innerPoint) project(g []float64) bool {
	for i, w := range p.weight {
		p.dd[i] = w*g[i] + p.d[i]
	}
	p.A.MulTransVec(p.dx, p.dd)
	p.factor.Solve(p.dx)
	sum := 0.0
	for i, w := range p.weight {
		p.dd[i] = w * (g[i] - p.A.Dot(i, p.dx))
		sum += p.dd[i]
	}
	return !math.IsNaN(sum * 0)
}

// iterate takes steps until the gap closes or a step reports no progress.
func (p *innerPoint) iterate(weigh func(i int) float64, step func() bool) error {
	for range maxSteps {
		if p.closed() {
			break
		}
		if err := p.count(); err != nil {
			return err
		}
		for i := range p.weight {
			p.weight[i] = weigh(i)
		}
		if p.factor.Factorize(p.ctx, p.weight, nil) != nil || !step() {
			break // weights that overflow are the end of progress, too
		}
	}
	return p.ctx.Err()
}
