package regress

import (
	"slices"
	"sort"
)

// A line is Huber's criterion as a function of the length t of a step that
// takes the residuals to r − t·change.
type line struct {
	residuals, change []float64
	tuning            float64
	pull, stiffness   float64 // the penalty's derivative is stiffness·t − pull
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
	kinks := l.kinks(low, high)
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
	return low + (high-low)*atLow/(atLow-atHigh)
}

// kinks returns those between low and high, ascending.
func (l *line) kinks(low, high float64) []float64 {
	var kinks []float64
	for i, d := range l.change {
		from, to := l.residuals[i]-low*d, l.residuals[i]-high*d
		for _, bound := range [2]float64{-l.tuning, l.tuning} {
			if (from < bound) != (to < bound) {
				kinks = append(kinks, min(max((l.residuals[i]-bound)/d, low), high))
			}
		}
	}
	slices.Sort(kinks)
	return kinks
}
