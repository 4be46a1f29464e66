package l1

import "gonum.org/v1/gonum/floats"

// affineScaling is Dikin's method as Khodabandeh and Amiri-Simkooei (2011) apply
// it to L1. Their projector is never formed: with x free, projecting the scaled
// costs is a least-squares fit to u² − v² with the weights 1/(u² + v²).
//
// With a warm solution it is their recursive algorithm, which goes on from the
// last optimum. That lies on the boundary, where affine scaling stalls, so every
// slack is first pushed a little way inside.
func (j *job) affineScaling() (*innerPoint, error) {
	factor, x, err := j.leastSquares()
	if err != nil {
		return nil, err
	}
	margin := 1.0
	if j.Warm != nil {
		copy(x, make([]float64, len(j.Warm.X)))
		margin = 0.2
	}
	p := j.newInnerPoint(factor, x, margin)
	g := make([]float64, j.A.Rows)
	weigh := func(i int) float64 { return 1 / (p.u[i]*p.u[i] + p.v[i]*p.v[i]) }
	return p, p.iterate(weigh, func() bool { return p.dikinStep(g) })
}

// dikinStep goes 0.9 of the way to the boundary, down the scaled gradient.
func (p *innerPoint) dikinStep(g []float64) bool {
	// The fit is made to what the last dual estimate leaves, which is the same
	// step but loses fewer digits.
	for i, d := range p.d {
		g[i] = p.u[i]*p.u[i]*(1-d) - p.v[i]*p.v[i]*(1+d)
	}
	if !p.project(g) {
		return false
	}
	floats.Add(p.d, p.dd)
	theta := 0.0
	for i, d := range p.d {
		theta = max(theta, p.u[i]*(1-d), p.v[i]*(1+d))
	}
	if theta == 0 {
		return false
	}
	alpha := 0.9 / theta
	floats.AddScaled(p.x, alpha, p.dx)
	fall := 0.0
	for i, d := range p.d {
		du, dv := alpha*p.u[i]*p.u[i]*(1-d), alpha*p.v[i]*p.v[i]*(1+d)
		p.u[i], p.v[i] = p.u[i]-du, p.v[i]-dv
		fall += du + dv
	}
	return fall > p.floor/10
}
