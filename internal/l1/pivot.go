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
	move   []entry // of the unknowns, per unit of the released row's residual
	rows   []entry // the rate at which each row's residual falls
	faint  float64 // a rate up to this may be rounding error
	line   lineSearch
	column []entry   // a combination of basic rows
	rate   []float64 // by row; zero between uses
}

// pivot releases basic row p, follows the edge past every corner at which the
// objective still falls, and takes the row of the last into the basis. It
// reports whether the factors are still accurate.
func (s *simplex) pivot(p int32) (sound bool, err error) {
	side := math.Copysign(1, s.dual[p])
	slope, doubt := s.trace(p, side)
	if !s.pin(p) && slope >= -doubt-overload*s.cost[p]/2 { // the overload was rounding error
		s.dual[p] = side * max(-s.cost[p], min(s.cost[p], s.cost[p]-slope))
		return true, nil
	}
	found := s.search(slope)
	if !found && s.pin(p) {
		side = -side
		slope, doubt = s.trace(p, side)
		if found = s.search(slope); !found {
			return false, ErrRank
		}
	}
	if !found || s.probing && s.edge.line.slope < -doubt-overload*s.cost[p] {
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

// search finds the lowest point of the edge, given its first slope, and reports
// whether there is any corner to stop at.
func (s *simplex) search(slope float64) bool {
	e := &s.edge
	e.line.begin(slope)
	for _, a := range e.rows {
		if math.Abs(a.value) > e.faint && !s.frozen[a.at] {
			e.line.offer(a.at, s.r[a.at], a.value, s.cost[a.at], s.dual[a.at])
		}
	}
	e.line.run()
	return len(e.line.passed) > 0
}

// exchange moves to the last corner passed and puts its row in the place of p.
func (s *simplex) exchange(p int32, side float64) (sound bool) {
	e := &s.edge
	crossed, last := e.line.result()
	s.flip(crossed)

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
