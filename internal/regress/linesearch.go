package regress

import (
	"math"
	"slices"
	"sort"
)

// A line is Huber's criterion as a function of the length t of a step that
// takes the residuals to r − t·change.
type line struct {
	residuals, change []float64
	tuning            float64
	pull, stiffness   float64 // the derivative of all else, such as a penalty, is stiffness·t − pull
}

func clip(r, bound float64) float64 {
	if r > bound {
		return bound
	}
	if r < -bound {
		return -bound
	}
	return r
}

func (l *line) derivative(t float64) float64 {
	sum := l.stiffness*t - l.pull
	for i, d := range l.change {
		sum -= d * clip(l.residuals[i]-t*d, l.tuning)
	}
	return sum
}

// minimum returns the exact minimizer, or 0 if the line does not descend. The
// derivative rises, and is linear between the kinks where a residual crosses
// the tuning constant.
func (l *line) minimum() float64 {
	low, high := 0.0, 1.0
	for l.derivative(high) < 0 {
		low, high = high, 2*high
	}
	l, kinks := l.between(low, high)
	k := sort.Search(len(kinks), func(k int) bool { return l.derivative(kinks[k]) >= 0 })
	if k > 0 {
		low = kinks[k-1]
	}
	if k < len(kinks) {
		high = kinks[k]
	}
	atLow, atHigh := l.derivative(low), l.derivative(high)
	if atLow >= 0 {
		return low
	}
	return low + (high-low)*atLow/(atLow-max(atHigh, 0))
}

// between returns the kinks from low to high, ascending, and a line that is the
// same there but lists only the rows that have them.
func (l *line) between(low, high float64) (*line, []float64) {
	part := &line{tuning: l.tuning, pull: l.pull, stiffness: l.stiffness}
	var kinks []float64
	for i, d := range l.change {
		r, before := l.residuals[i], len(kinks)
		from, to := r-low*d, r-high*d
		for _, bound := range [2]float64{-l.tuning, l.tuning} {
			if (from < bound) != (to < bound) {
				kinks = append(kinks, min(max((r-bound)/d, low), high))
			}
		}
		switch psi := clip((from+to)/2, l.tuning); {
		case len(kinks) > before:
			part.residuals, part.change = append(part.residuals, r), append(part.change, d)
		case math.Abs(psi) == l.tuning:
			part.pull += d * psi
		default:
			part.pull, part.stiffness = part.pull+d*r, part.stiffness+d*d
		}
	}
	slices.Sort(kinks)
	return part, kinks
}
