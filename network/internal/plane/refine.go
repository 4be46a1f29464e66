package plane

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/netadjust/netadjust/internal/sparse"
)

// The scales of a refinement: multiples of tight beyond which a misfit loses weight.
const (
	strict  = 3
	lenient = strict * loose / tight
	blind   = strict / tight
)

// refine adjusts the window by Gauss-Newton, for some steps at each scale; a
// falling series of them brings in a rough start. The loss is Geman and McClure's,
// because the pull of a wrong name must fade fast or it bends a long chain.
func (f *figure) refine(ctx context.Context, window []int, steps int, scales ...float64) error {
	a := f.newPatch(window)
	defer a.close()
	if len(a.rows) == 0 {
		return nil
	}
	a.linearize()
	factor := a.matrix.NewFactor()
	for _, scale := range scales {
		for range steps {
			step, err := a.solve(ctx, factor, scale)
			if err != nil {
				return ctx.Err() // readings too wild for a finite step leave the marks as they are
			}
			if !a.descend(step, scale) {
				break
			}
		}
	}
	return ctx.Err()
}

// solve returns the step. A trace of damping holds what the readings leave free.
func (a *patch) solve(ctx context.Context, factor *sparse.Factor, scale float64) ([]float64, error) {
	const damping = 1e-11
	m := a.matrix
	weights, step, diagonal := make([]float64, m.Rows), make([]float64, m.Cols), make([]float64, m.Cols)
	for i, misfit := range a.misfit {
		t := misfit.over(tight)
		weights[i] = weight(t / scale)
		index, value := m.Row(i)
		for k, j := range index {
			step[j] -= value[k] * weights[i] * t
			diagonal[j] += damping * value[k] * value[k]
		}
	}
	for _, l := range a.leashes {
		pull := a.hint(l.mark) - a.at[l.mark]
		w := weight(abs(pull)/l.slack/scale) / (l.slack * l.slack)
		step[l.column], step[l.column+1] = step[l.column]+w*real(pull), step[l.column+1]+w*imag(pull)
		diagonal[l.column], diagonal[l.column+1] = diagonal[l.column]+w, diagonal[l.column+1]+w
	}
	if err := factor.Factorize(ctx, weights, diagonal); err != nil {
		return nil, err
	}
	factor.Solve(step)
	return step, nil
}

// descend takes as much of the step as lowers the loss, and reports whether
// another is worth while.
func (a *patch) descend(step []float64, scale float64) bool {
	before, start, zeros := a.loss(scale), a.positions(a.window), slices.Clone(a.zeros)
	move := func(share float64) {
		for k, p := range a.window {
			a.at[p] = start[k] + complex(share*step[2*k], share*step[2*k+1])
		}
		for k, zero := range zeros {
			a.zeros[k] = zero * cmplx.Rect(1, share*step[2*len(a.window)+k])
		}
		a.linearize()
	}
	for share := 1.0; share > 1e-4; share /= 3 {
		move(share)
		if after := a.loss(scale); after <= before {
			return before-after > 1e-3*after+1e-6 && (share < 1 || a.strains(step))
		}
	}
	clear(step) // it may not be finite
	move(0)
	return false
}

// strains reports whether a step is too long to be linear, or changes the weights.
func (a *patch) strains(step []float64) bool {
	for i, r := range a.rows {
		var shift complex128
		for sign, p := range [2]int{r.from, r.to} {
			if k := a.scratch.column[p]; k > 0 {
				shift += times(complex(step[2*k-2], step[2*k-1]), float64(2*sign-1))
			}
		}
		if abs(shift) > tight*abs(a.at[r.to]-a.at[r.from]) || math.Abs(a.matrix.Dot(i, step)) > 1 {
			return true
		}
	}
	return false
}

func (a *patch) loss(scale float64) float64 {
	sum := 0.0
	for _, m := range a.misfit {
		sum += loss(m.over(tight) / scale)
	}
	for _, l := range a.leashes {
		sum += loss(abs(a.hint(l.mark)-a.at[l.mark]) / l.slack / scale)
	}
	return sum * scale * scale
}

func loss(t float64) float64 { return t * t / (1 + t*t) }

func weight(t float64) float64 { return 1 / ((1 + t*t) * (1 + t*t)) }
