package l1

import (
	"math"
	"math/rand/v2"
)

// A corner is where a residual changes sign along an edge.
type corner struct {
	row      int32
	distance float64
	rate     float64 // at which the residual falls
	bend     float64 // the gain in the objective's slope
}

// before orders corners by distance, and ties by their worth as pivots.
func (c *corner) before(d *corner) bool {
	return c.distance < d.distance || c.distance == d.distance && c.bend > d.bend
}

// A lineSearch finds the lowest point of an edge: a weighted median of its
// corners.
type lineSearch struct {
	slope   float64
	horizon float64 // the nearest corner that would end the descent by itself
	ahead   []corner
	passed  []corner // in order
}

func (l *lineSearch) begin(slope float64) {
	l.slope, l.horizon, l.ahead, l.passed = slope, math.Inf(1), l.ahead[:0], l.passed[:0]
}

// offer adds the corner, if there is one ahead, of a row that costs cost·|residual|.
func (l *lineSearch) offer(row int32, residual, rate, cost, dual float64) {
	// Tested first since it is the one condition that nearly always holds.
	if math.Abs(residual) > l.horizon*math.Abs(rate) {
		return
	}
	if bend := math.Abs(rate)*cost + rate*dual; bend > 0 {
		l.ahead = append(l.ahead, corner{row, residual / rate, rate, bend})
		if l.slope+bend >= 0 {
			l.horizon = residual / rate
		}
	}
}

// run passes corners, one at least if there is any, until the slope is no longer
// downhill.
func (l *lineSearch) run() {
	heap := l.ahead
	for k := len(heap)/2 - 1; k >= 0; k-- {
		siftDown(heap, k)
	}
	strongest := 0.0
	for len(heap) > 0 && (l.slope < 0 || len(l.passed) == 0) {
		c := heap[0]
		l.passed, l.slope, strongest = append(l.passed, c), l.slope+c.bend, max(strongest, math.Abs(c.rate))
		heap[0], heap = heap[len(heap)-1], heap[:len(heap)-1]
		siftDown(heap, 0)
	}
	// A shorter step is better than a much weaker pivot.
	for len(l.passed) > 1 && math.Abs(l.passed[len(l.passed)-1].rate) < 1e-4*strongest {
		l.passed = l.passed[:len(l.passed)-1]
	}
}

// result returns the corners crossed and the one at which the step ends.
func (l *lineSearch) result() (crossed []corner, last corner) {
	return l.passed[:len(l.passed)-1], l.passed[len(l.passed)-1]
}

// siftDown stands in for container/heap, which allocates on every pop.
func siftDown(heap []corner, k int) {
	for child := 2*k + 1; child < len(heap); k, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child+1].before(&heap[child]) {
			child++
		}
		if !heap[child].before(&heap[k]) {
			return
		}
		heap[k], heap[child] = heap[child], heap[k]
	}
}

// onSide reports whether a residual outside the basis agrees strictly with its
// dual: it has the sign of a dual at its bound, or is zero beside one within.
func onSide(residual, cost, dual float64) bool {
	if math.Abs(dual) < cost {
		return residual == 0
	}
	return residual*math.Copysign(1, dual) > 0
}

// nudged returns a residual that is on side and no larger than twice size.
func nudged(cost, dual, size float64, random *rand.Rand) float64 {
	if math.Abs(dual) < cost {
		return 0
	}
	return math.Copysign(size*(1+random.Float64()), dual)
}

// dualFor returns the dual that a residual calls for: the bound on its side, or
// if it is no larger than zero the present one, brought within bounds.
func dualFor(residual, zero, cost, dual float64) float64 {
	if math.Abs(residual) > zero {
		return math.Copysign(cost, residual)
	}
	return max(-cost, min(dual, cost))
}
