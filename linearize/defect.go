package linearize

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/observations"
)

// openMotions finds the datum defect from what was observed: the motions of the
// whole figure that move no fixed coordinate and change no reading.
func (m *Model) openMotions() []motion {
	var size, seen gram
	m.eachObservedCoordinate(func(p Parameter) {
		v := m.basicMotions(p)
		size.add(&v, 1)
		if !m.Estimated(p) {
			seen.add(&v, 1)
		}
	})
	basics := make([]motion, len(motionNames))
	for i := range basics {
		basics[i][i] = 1
	}
	// A motion of unit size spreads over all the coordinates, so what a single
	// fixed point or reading sees of it shrinks with their number.
	limit := 1e-11 / math.Max(1, size[0][0]+size[2][2])
	limit = math.Max(limit, 1e-14)
	open := seen.unseen(size.orthonormal(basics, 1e-10), limit)
	if len(open) == 0 {
		return nil
	}
	m.addReadings(&seen)
	return seen.unseen(open, limit)
}

// addReadings adds how each reading changes under the basic motions. Weights
// play no part, and neither does the earth's curvature, which would fix a tilt
// or a scale in theory but not in practice.
func (m *Model) addReadings(seen *gram) {
	bending := m.reduction.bending
	m.reduction.bending = 0
	defer func() { m.reduction.bending = bending }()
	var e equation
	for _, i := range m.rows {
		o := &m.net.Observations[i]
		m.evaluate(&e, o)
		var change motion
		size := 0.0
		for t, p := range e.parameters[:e.terms] {
			v := m.basicMotions(p)
			floats.AddScaled(change[:], e.derivatives[t], v[:])
			if _, _, isCoordinate := m.Locate(p); isCoordinate {
				size += e.derivatives[t] * e.derivatives[t]
			}
		}
		if size > 0 {
			seen.add(&change, 1/size)
		}
	}
}

func (m *Model) eachObservedCoordinate(visit func(Parameter)) {
	for point, axes := range m.observed {
		for axis := range observations.Height + 1 {
			if axes.Has(axis) {
				visit(Coordinate(point, axis))
			}
		}
	}
}

// measureFigure sets the centre and radius for the basic motions.
func (m *Model) measureFigure() {
	d := &m.datum
	var count observations.Vector
	m.eachObservedCoordinate(func(p Parameter) {
		count[p%3]++
		d.centre[p%3] += (m.values[p] - d.centre[p%3]) / count[p%3]
	})
	d.radius = 1
	m.eachObservedCoordinate(func(p Parameter) {
		d.radius = math.Max(d.radius, math.Abs(m.values[p]-d.centre[p%3]))
	})
}

// chooseHeld picks one coordinate per open motion by pivoting, so that they lie
// far apart. It prefers much-observed points, which are surely part of the
// rigid figure.
func (m *Model) chooseHeld(open []motion) []Parameter {
	ties := make([]float64, len(m.observed))
	for _, i := range m.rows {
		marks, count := m.net.Observations[i].Marks()
		for _, point := range marks[:count] {
			ties[point] = math.Min(ties[point]+1, 6)
		}
	}
	rest := append([]motion(nil), open...)
	var held []Parameter
	for len(rest) > 0 {
		var best Parameter
		var along int
		most := -1.0
		m.eachObservedCoordinate(func(p Parameter) {
			if !m.Estimated(p) {
				return
			}
			v, weight := m.basicMotions(p), ties[p/3]*ties[p/3]
			for k := range rest {
				if moved := weight * math.Abs(floats.Dot(v[:], rest[k][:])); moved > most {
					best, along, most = p, k, moved
				}
			}
		})
		v, pivot := m.basicMotions(best), rest[along]
		held, rest = append(held, best), append(rest[:along], rest[along+1:]...)
		for k := range rest {
			floats.AddScaled(rest[k][:], -floats.Dot(v[:], rest[k][:])/floats.Dot(v[:], pivot[:]), pivot[:])
		}
	}
	return held
}
