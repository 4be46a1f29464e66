package l1

import (
	"errors"
	"math"
)

// errEndless says that the objective falls all along an edge, which it can only
// when rows are frozen.
var errEndless = errors.New("no row ends the descent")

// An edge is the line along which one basic row is released.
type edge struct {
	move   []entry   // of the unknowns, per unit of the released row's residual
	rows   []entry   // the rate at which each row's residual falls
	faint  float64   // a rate up to this may be rounding error
	ahead  []corner  // a heap
	passed []corner  // in order
	column []entry   // a combination of basic rows
	rate   []float64 // by row; zero between uses
}

// A corner is where a residual changes sign along an edge.
type corner struct {
	row      int32
	distance float64
	rate     float64
}

// before orders corners by distance, and ties by their worth as pivots.
func (c corner) before(d corner) bool {
	return c.distance < d.distance || c.distance == d.distance && math.Abs(c.rate) > math.Abs(d.rate)
}

// pivot releases basic row p, follows the edge past every corner at which the
// objective still falls, and takes the row of the last into the basis. It
// reports whether the factors are still accurate.
func (s *simplex) pivot(p int32) (sound bool, err error) {
	side := math.Copysign(1, s.dual[p])
	slope, doubt := s.trace(p, side)
	if !s.pin(p) && slope >= -doubt-overload*s.cost[p]/2 { // the overload was rounding error
		s.dual[p] = side * min(s.cost[p], s.cost[p]-slope)
		return true, nil
	}
	slope = s.search(slope)
	if s.pin(p) && len(s.edge.passed) == 0 {
		side = -side
		slope, doubt = s.trace(p, side)
		if slope = s.search(slope); len(s.edge.passed) == 0 {
			return false, ErrRank
		}
	}
	if len(s.edge.passed) == 0 || s.probing && slope < -doubt-overload*s.cost[p] {
		return s.blocked(p, side)
	}
	if err := s.count(); err != nil {
		return false, err
	}
	s.pivots++
	return s.exchange(p, side), nil
}

// blocked deals with an edge that leads downhill and meets no usable row.
func (s *simplex) blocked(p int32, side float64) (sound bool, err error) {
	if s.probing {
		return false, errEndless
	}
	s.dual[p] = side * s.cost[p] // the final proof shows whether that was harmless
	return true, nil
}

// trace finds the edge on which row p's residual leaves zero to the given side.
// It returns the objective's slope there and the rounding error of that.
func (s *simplex) trace(p int32, side float64) (slope, doubt float64) {
	e := &s.edge
	e.move, e.rows = s.lu.release(e.move, p), e.rows[:0]
	largest := 0.0
	for k := range e.move {
		h := &e.move[k]
		if h.value *= -side; math.Abs(h.value) > largest {
			largest = math.Abs(h.value)
		}
		s.columns.addTo(e.rate, int(h.at), h.value)
	}
	e.faint = 1e-10 * largest
	collect := func(i int32) {
		rate := e.rate[i]
		if e.rate[i] = 0; math.Abs(rate) > dust*largest && !s.basic(i) {
			e.rows = append(e.rows, entry{i, rate})
			slope -= s.dual[i] * rate
			doubt += math.Abs(s.dual[i] * rate)
		}
	}
	if len(e.move) > s.n/8 {
		for i := range int32(s.m) {
			collect(i)
		}
	} else {
		for _, h := range e.move {
			rows, _ := s.columns.get(int(h.at))
			for _, i := range rows {
				collect(i)
			}
		}
	}
	return slope + s.cost[p], rounding * doubt
}

// search lists the corners up to the lowest point of the edge, given its first
// slope, and returns the slope beyond them.
func (s *simplex) search(slope float64) float64 {
	e := &s.edge
	e.ahead, e.passed = e.ahead[:0], e.passed[:0]
	rise := func(i int32, rate float64) float64 { return math.Abs(rate)*s.cost[i] + rate*s.dual[i] }
	horizon := math.Inf(1) // the nearest corner that would end the descent by itself
	for _, a := range e.rows {
		up := rise(a.at, a.value)
		if up <= 0 || math.Abs(a.value) <= e.faint || s.frozen[a.at] {
			continue
		}
		if distance := s.r[a.at] / a.value; distance <= horizon {
			e.ahead = append(e.ahead, corner{a.at, distance, a.value})
			if slope+up >= 0 {
				horizon = distance
			}
		}
	}
	heap := e.ahead
	for k := len(heap)/2 - 1; k >= 0; k-- {
		siftDown(heap, k)
	}
	strongest := 0.0
	for len(heap) > 0 && (slope < 0 || len(e.passed) == 0) {
		c := heap[0]
		e.passed, strongest = append(e.passed, c), max(strongest, math.Abs(c.rate))
		slope += rise(c.row, c.rate)
		heap[0], heap = heap[len(heap)-1], heap[:len(heap)-1]
		siftDown(heap, 0)
	}
	// A shorter step is better than a much weaker pivot.
	for len(e.passed) > 1 && math.Abs(e.passed[len(e.passed)-1].rate) < 1e-4*strongest {
		e.passed = e.passed[:len(e.passed)-1]
	}
	return slope
}

// siftDown stands in for container/heap, which allocates on every pop.
func siftDown(heap []corner, k int) {
	for child := 2*k + 1; child < len(heap); k, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child+1].before(heap[child]) {
			child++
		}
		if !heap[child].before(heap[k]) {
			return
		}
		heap[k], heap[child] = heap[child], heap[k]
	}
}

// exchange moves to the last corner passed and puts its row in the place of p.
func (s *simplex) exchange(p int32, side float64) (sound bool) {
	e := &s.edge
	last := e.passed[len(e.passed)-1]
	s.flip(e.passed[:len(e.passed)-1])

	index, value := s.rows.get(int(last.row))
	s.lu.add(index, value, 1)
	e.column = s.lu.express(e.column, dust)
	pivot := -side * last.rate
	change := (s.dual[p] - side*s.cost[p]) / pivot
	for _, z := range e.column {
		s.dual[z.at] -= change * z.value
		s.review(z.at)
		if z.at == p { // the pivot, found a second way
			sound = math.Abs(z.value-pivot) <= 1e-8*math.Abs(pivot)
		}
	}
	s.dual[p] = side * s.cost[p]
	s.dual[last.row] += change
	s.prices.exchange(p, last.row, e.column, pivot)
	s.lu.exchange(p, last.row, pivot)
	s.review(last.row)

	for _, h := range e.move {
		s.x[h.at] += last.distance * h.value
	}
	for _, a := range e.rows {
		if s.r[a.at] -= last.distance * a.value; a.at != last.row && !s.frozen[a.at] {
			s.keepSide(a.at)
		}
	}
	s.r[last.row] = 0
	if !s.pin(p) {
		s.r[p] += side * last.distance
		s.keepSide(p)
	}
	return sound
}

// flip moves the duals of rows whose residuals change sign to the other bound.
func (s *simplex) flip(corners []corner) {
	for _, c := range corners {
		bound := math.Copysign(s.cost[c.row], -c.rate)
		index, value := s.rows.get(int(c.row))
		s.lu.add(index, value, s.dual[c.row]-bound)
		s.dual[c.row] = bound
	}
	if len(corners) > 0 {
		s.rebalance()
	}
}
