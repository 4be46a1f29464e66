package regress

import "math"

// Far from the optimum, the active rows of a network leave much of it loose, and
// Newton's steps along the loose parts are cut to nothing by the line search.
// Then the inactive rows stay in the Hessian, with weights that fade from those
// of reweighted least squares to zero as an estimate of each row's ρ′ nears its
// bound. This is the primal-dual Newton method for Huber's function; the
// gradient and the line search are unchanged.
type fading struct {
	tuning float64
	dual   []float64 // estimates ρ′ at the optimum, by row
	floor  float64   // the least share of c/|r| that a row keeps
}

func newFading(rows int, tuning float64) *fading {
	return &fading{tuning, make([]float64, rows), 1}
}

func (f *fading) weight(row int, r float64) float64 {
	if math.Abs(r) <= f.tuning {
		return 1
	}
	psi := clip(r, f.tuning)
	return min(max((psi-f.dual[row])/r, f.floor*psi/r), 1)
}

// advance takes in a step that was aimed from psi with the given weights, would
// lower the residuals by change, and was then taken to the given length.
func (f *fading) advance(psi, weights, change []float64, length float64) {
	const keep = 0.1 // of the dual's distance to a bound
	for i, u := range f.dual {
		f.dual[i] = max(min(psi[i]-weights[i]*change[i], f.tuning-keep*(f.tuning-u)), keep*(f.tuning+u)-f.tuning)
	}
	switch {
	case length > 0.7:
		f.floor = max(f.floor/5, 1e-8)
	case length < 0.3:
		f.floor = min(2*f.floor, 1)
	}
}
