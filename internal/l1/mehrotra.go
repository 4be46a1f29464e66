package l1

import "gonum.org/v1/gonum/floats"

// A centralPath follows the points at which u(1 − d) and v(1 + d) are the same
// in every row, as that product falls to zero.
type centralPath struct {
	*innerPoint
	above, below []float64 // 1 − d and 1 + d, kept apart for their small values
	cu, cv       []float64 // the change wanted in each product
	du, dv, g    []float64
}

// predictorCorrector is Mehrotra's primal-dual method.
func (j *job) predictorCorrector() (*innerPoint, error) {
	factor, x, err := j.leastSquares()
	if err != nil {
		return nil, err
	}
	c := centralPath{innerPoint: j.newInnerPoint(factor, x, 0.5)}
	for _, v := range []*[]float64{&c.above, &c.below, &c.cu, &c.cv, &c.du, &c.dv, &c.g} {
		*v = make([]float64, j.A.Rows)
	}
	floats.AddConst(1, c.above)
	floats.AddConst(1, c.below)
	weigh := func(i int) float64 { return 1 / (c.u[i]/c.above[i] + c.v[i]/c.below[i]) }
	return c.innerPoint, c.iterate(weigh, c.step)
}

func (c *centralPath) step() bool {
	for i := range c.cu {
		c.cu[i], c.cv[i] = -c.u[i]*c.above[i], -c.v[i]*c.below[i]
	}
	now := c.meanProduct(0, 0)
	primal, dual, ok := c.direction()
	if !ok {
		return false
	}
	ratio := c.meanProduct(min(primal, 1), min(dual, 1)) / now
	target := now * ratio * ratio * ratio
	for i, dd := range c.dd {
		c.cu[i] += target + c.du[i]*dd
		c.cv[i] += target - c.dv[i]*dd
	}
	if primal, dual, ok = c.direction(); !ok {
		return false
	}
	primal, dual = min(0.9995*primal, 1), min(0.9995*dual, 1)
	floats.AddScaled(c.x, primal, c.dx)
	floats.AddScaled(c.u, primal, c.du)
	floats.AddScaled(c.v, primal, c.dv)
	floats.AddScaled(c.d, dual, c.dd)
	floats.AddScaled(c.above, -dual, c.dd)
	floats.AddScaled(c.below, dual, c.dd)
	return max(primal, dual) > 1e-4
}

// direction finds Newton's step for the changes cu and cv, and how many times
// it can be taken before the primal and the dual variables reach a bound.
func (c *centralPath) direction() (primal, dual float64, ok bool) {
	for i := range c.g {
		c.g[i] = c.cv[i]/c.below[i] - c.cu[i]/c.above[i]
	}
	if !c.project(c.g) {
		return 0, 0, false
	}
	primal, dual = 2, 2
	for i, dd := range c.dd {
		c.du[i], c.dv[i] = (c.cu[i]+c.u[i]*dd)/c.above[i], (c.cv[i]-c.v[i]*dd)/c.below[i]
		primal = reach(reach(primal, c.u[i], c.du[i]), c.v[i], c.dv[i])
		dual = reach(reach(dual, c.above[i], -dd), c.below[i], dd)
	}
	return primal, dual, true
}

// reach shortens a step so that value + step·change is not negative.
func reach(step, value, change float64) float64 {
	if value+step*change < 0 {
		return -value / change
	}
	return step
}

// meanProduct returns the mean of the products after steps of the given lengths.
func (c *centralPath) meanProduct(primal, dual float64) (sum float64) {
	for i, dd := range c.dd {
		sum += (c.u[i]+primal*c.du[i])*(c.above[i]-dual*dd) + (c.v[i]+primal*c.dv[i])*(c.below[i]+dual*dd)
	}
	return sum / float64(2*len(c.dd))
}
