package l1

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A centralPath follows the points at which u(1 − d) and v(1 + d) are the same
// in every row, as that product falls to zero.
type centralPath struct {
	*innerPoint
	above, below []float64 // 1 − d and 1 + d, kept apart for their small values
	cu, cv       []float64 // the change wanted in each product
	lack         []float64 // y − Ax − u + v, which a resumed path starts with
	du, dv, g    []float64
}

// predictorCorrector is Mehrotra's primal-dual method.
func (j *job) predictorCorrector() (*innerPoint, error) {
	factor, x, err := j.leastSquares()
	if err != nil {
		return nil, err
	}
	return newCentralPath(j.newInnerPoint(factor, x, 0.5)).follow()
}

// resumedPath is predictorCorrector for the same rows as the warm solution's,
// linearized again. It joins the path where the products are about as large as
// the change, which spares the first half of the way.
func (j *job) resumedPath() (*innerPoint, error) {
	c := newCentralPath(j.newInnerPoint(j.A.NewFactor(), make([]float64, j.A.Cols), 0))
	change := 0.0
	for _, i := range j.Warm.Basis {
		change += math.Abs(j.Y[i]) / float64(len(j.Warm.Basis))
	}
	scale := c.typical(j.Y)
	if change >= scale/20 {
		return j.predictorCorrector()
	}
	product := max(change/scale/3, 1e-7)
	for i, d := range j.Warm.Dual {
		// Of the residual and the dual's slack one is zero. Their difference
		// is kept, and their product raised.
		difference := j.Y[i]/math.Copysign(scale, d) - (1 - math.Abs(d))
		size := math.Hypot(difference, 2*math.Sqrt(product)) + math.Abs(difference)
		slack := min(1, 2*product/size)
		if difference < 0 {
			slack = min(1, size/2)
		}
		if c.above[i], c.below[i] = slack, 2-slack; math.Signbit(d) {
			c.above[i], c.below[i] = 2-slack, slack
		}
		c.d[i], c.u[i], c.v[i] = 1-c.above[i], scale*product/c.above[i], scale*product/c.below[i]
	}
	return c.follow()
}

func newCentralPath(p *innerPoint) *centralPath {
	c := &centralPath{innerPoint: p}
	for _, v := range []*[]float64{&c.above, &c.below, &c.cu, &c.cv, &c.du, &c.dv, &c.g, &c.lack} {
		*v = make([]float64, p.A.Rows)
	}
	floats.AddConst(1, c.above)
	floats.AddConst(1, c.below)
	return c
}

func (c *centralPath) follow() (*innerPoint, error) {
	c.measureLack()
	weigh := func(i int) float64 { return 1 / (c.u[i]/c.above[i] + c.v[i]/c.below[i]) }
	return c.innerPoint, c.iterate(weigh, c.step)
}

func (c *centralPath) measureLack() {
	c.A.Residuals(c.lack, c.Y, c.x)
	floats.Sub(c.lack, c.u)
	floats.Add(c.lack, c.v)
}

// recentre has the system linearized again once the rest of the way is a small
// share of a sigma. The steps that remain take up the change.
func (c *centralPath) recentre() {
	const near = 1e-5 // the mean product, over the mean residual
	if c.Recentre == nil || c.meanProduct(0, 0) > near*min(1, meanAbs(c.u)+meanAbs(c.v)) {
		return
	}
	c.Recentre(c.x)
	clear(c.x)
	c.Recentre = nil
	c.measureLack()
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
	floats.Scale(1-primal, c.lack)
	floats.AddScaled(c.d, dual, c.dd)
	floats.AddScaled(c.above, -dual, c.dd)
	floats.AddScaled(c.below, dual, c.dd)
	c.recentre()
	return max(primal, dual) > 1e-4
}

// direction finds Newton's step for the changes cu and cv, and how many times
// it can be taken before the primal and the dual variables reach a bound.
func (c *centralPath) direction() (primal, dual float64, ok bool) {
	for i := range c.g {
		c.g[i] = c.lack[i] + c.cv[i]/c.below[i] - c.cu[i]/c.above[i]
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
