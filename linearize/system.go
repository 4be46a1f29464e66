package linearize

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/internal/parallel"
	"github.com/netadjust/netadjust/internal/sparse"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// System linearizes at the present values. Every call returns the same sparse
// matrix and the same slice, filled anew.
func (m *Model) System() (a mat.Matrix, y []float64) {
	parallel.Ranges(len(m.rows), func(lo, hi int) {
		var e equation
		for row := lo; row < hi; row++ {
			if m.inBlock != nil && m.inBlock[row] || m.derivativesOnly && m.a.Start[row] == m.a.Start[row+1] {
				continue
			}
			o := &m.net.Observations[m.rows[row]]
			m.evaluate(&e, o)
			_, values := m.a.Row(row)
			k := 0
			for t, p := range e.parameters[:e.terms] {
				if m.column[p] >= 0 {
					values[k] = e.derivatives[t] / o.Sigma
					k++
				}
			}
			m.y[row] = e.misclosure / o.Sigma
		}
	})
	parallel.Ranges(len(m.blocks), func(lo, hi int) {
		var terms []term
		var misclosures []float64
		for i := lo; i < hi; i++ {
			terms, misclosures = m.fillBlock(&m.blocks[i], terms, misclosures)
		}
	})
	return m.a, m.y
}

// Reading returns what o would read at the present values. It need not be an
// observation of the network, but its direction set must be one in use.
func (m *Model) Reading(o *network.Observation) float64 {
	var e equation
	m.evaluate(&e, o)
	return e.reading
}

// An equation is one observation, linearized but not weighted.
type equation struct {
	geometry    observations.Geometry
	reading     float64
	gradient    observations.Gradient
	byGeoid     [3]float64           // the derivatives by its offset and tilts
	misclosure  float64              // observed less computed
	axes        [3]observations.Axes // of each mark, those among the parameters
	geoid       bool                 // so are the terms of the geoid
	terms       int
	parameters  [13]Parameter // three marks in space, the geoid, and an orientation
	derivatives [13]float64
}

// listParameters sets the terms of e, fixed and held parameters included.
func (m *Model) listParameters(e *equation, o *network.Observation, traits observations.Traits) {
	e.terms = 0
	marks := [3]int{o.From, o.To, o.Back}
	for k, point := range marks[:traits.Marks] {
		// About a plumb line that leans, even a horizontal angle depends on heights.
		if e.axes[k] = traits.Axes; m.deflected && m.onEarth(traits) {
			e.axes[k] |= m.observed[point]
		}
		for axis := range observations.Height + 1 {
			if e.axes[k].Has(axis) {
				e.parameters[e.terms] = Coordinate(point, axis)
				e.terms++
			}
		}
	}
	if e.geoid = m.geoid.terms != nil && m.seesGeoid(o, traits); e.geoid {
		for k := range m.geoid.terms {
			e.parameters[e.terms] = m.geoid.first + Parameter(k)
			e.terms++
		}
	}
	if traits.Oriented {
		e.parameters[e.terms] = m.sets[m.setIndex[[2]int{o.From, o.Set}]].Orientation
		e.terms++
	}
}

func (m *Model) evaluate(e *equation, o *network.Observation) {
	traits := o.Type.Traits()
	m.listParameters(e, o, traits)
	g := &e.geometry
	*g = observations.Geometry{From: m.position(o.From), InstrumentHeight: o.InstrumentHeight, TargetHeight: o.TargetHeight}
	if traits.Marks > 1 {
		g.To = m.position(o.To)
	} else {
		floats.Add(g.From[:], m.origin[:]) // the reading of a single mark is no difference
	}
	if traits.Marks > 2 {
		g.Back = m.position(o.Back)
	}
	if traits.Oriented {
		g.Orientation = m.values[e.parameters[e.terms-1]]
	}
	if m.onEarth(traits) {
		m.readOnEarth(e, o, traits)
	} else {
		m.readOnGrid(e, o, traits)
	}
	e.misclosure = traits.Difference(o.Value, e.reading)

	byMark, k := [3]*observations.Vector{&e.gradient.From, &e.gradient.To, &e.gradient.Back}, 0
	for mark, d := range byMark[:traits.Marks] {
		if len(m.tied) > 0 && !m.flat {
			t := m.tied[[3]int{o.From, o.To, o.Back}[mark]]
			d[t.free] += t.skew * d[t.fixed]
		}
		for axis := range observations.Height + 1 {
			if e.axes[mark].Has(axis) {
				e.derivatives[k] = d[axis]
				k++
			}
		}
	}
	if e.geoid {
		for _, term := range m.geoid.terms {
			e.derivatives[k] = e.byGeoid[term]
			k++
		}
	}
	e.derivatives[k] = e.gradient.Orientation
}

// layOut builds the pattern of the matrix. All rows of a block share the
// block's columns.
func (m *Model) layOut() {
	var e equation
	shared := map[int][]int32{}
	for i := range m.blocks {
		var columns []int32
		for _, row := range m.blocks[i].rows {
			columns = m.appendColumns(&e, columns, row)
		}
		slices.Sort(columns)
		columns = slices.Compact(columns)
		for _, row := range m.blocks[i].rows {
			shared[row] = columns
		}
	}
	a := &sparse.Matrix{Rows: len(m.rows), Cols: len(m.parameters), Start: make([]int, len(m.rows)+1)}
	if a.Rows > 0 && 2*a.Cols > len(m.observed) {
		a.Index = make([]int32, 0, a.Rows*max(2, len(m.appendColumns(&e, nil, 0))))
	}
	for row := range m.rows {
		if m.inBlock != nil && m.inBlock[row] {
			a.Index = append(a.Index, shared[row]...)
		} else {
			a.Index = m.appendColumns(&e, a.Index, row)
		}
		a.Start[row+1] = len(a.Index)
	}
	a.Value, a.Position = make([]float64, len(a.Index)), m.columnPositions()
	m.a, m.y = a, make([]float64, a.Rows)
}

func (m *Model) appendColumns(e *equation, columns []int32, row int) []int32 {
	o := &m.net.Observations[m.rows[row]]
	m.listParameters(e, o, o.Type.Traits())
	for _, p := range e.parameters[:e.terms] {
		if c := m.column[p]; c >= 0 {
			columns = append(columns, c)
		}
	}
	return columns
}

// columnPositions maps the unknowns for the ordering, if every one has a place.
func (m *Model) columnPositions() [][2]float64 {
	positions := make([][2]float64, len(m.parameters))
	for c, p := range m.parameters {
		point, _, _ := m.Locate(p)
		if (m.observed[point]|m.net.Points[point].Given)&observations.Plane != observations.Plane {
			return nil
		}
		positions[c] = [2]float64(m.values[3*point:])
	}
	return positions
}
