// Package linearize turns a network at given coordinates into a whitened
// sparse system y ≈ Ax.
//
// There is a row for each observation in use, and y is observed less computed,
// in sigmas. The unknowns x are corrections, in metres and radians. A free
// network is made regular by holding as few coordinates as its datum defect;
// [Model.Move] then carries the figure to its datum points.
//
// The unknowns are east and north on the grid, and height. Where the network has
// a coordinate system, each mark is carried to earth-centred coordinates and its
// own plumb line. Sights and baselines are evaluated there, with no reduction
// and no limit on their length, and their derivatives are chained back.
package linearize

import (
	"math"
	"slices"

	"github.com/netadjust/netadjust/internal/geodesy"
	"github.com/netadjust/netadjust/internal/sparse"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// A Parameter names one coordinate of a point, the orientation of a set, or a
// term of an estimated geoid.
type Parameter int

// Coordinate returns the parameter for one axis of a point.
func Coordinate(point int, axis observations.Axis) Parameter { return Parameter(3*point + int(axis)) }

// A Set is a round of directions from one station, with one orientation.
type Set struct {
	Station, Number int
	Orientation     Parameter
}

// A Model is a network together with the present values of its parameters.
type Model struct {
	net      *network.Network
	observed []observations.Axes
	rows     []int // the observation of each row
	sets     []Set
	setIndex map[[2]int]int

	// Values are kept relative to origin, so that seven-digit coordinates lose
	// nothing in differences.
	origin observations.Vector
	values []float64

	column     []int32 // by parameter; -1 if it has none
	parameters []Parameter
	free       []*part // the parts that have a datum defect
	unchosen   observations.Axes
	reduction  reduction
	geoid      geoid
	blocks     []block
	inBlock    []bool // by row; nil without blocks

	globe     *geodesy.Projection // what carries marks to their stations
	stations  []station           // by point; nil if no reading needs them
	deflected bool                // plumb lines differ from the ellipsoid's normals
	tied      map[int]tie         // by point
	flat      bool                // readings are for now computed on the grid alone

	derivativesOnly bool // y is not wanted, and so neither is a row with no entries

	a *sparse.Matrix
	y []float64
}

// New sets up a valid network at the start coordinates, which need a value for
// each observed axis. Its errors are [network.Faults].
func New(n *network.Network, start []observations.Vector) (*Model, error) {
	m := &Model{net: n, observed: n.ObservedAxes(), setIndex: map[[2]int]int{}}
	m.listRows()
	m.setValues(start)
	for _, prepare := range []func() error{m.prepareGeoid, m.prepareReduction, m.prepareStations, m.prepareTies} {
		if err := prepare(); err != nil {
			return nil, err
		}
	}
	m.orient()
	if err := m.findDatum(); err != nil {
		return nil, err
	}
	m.numberColumns()
	if err := m.findBlocks(); err != nil {
		return nil, err
	}
	m.layOut()
	return m, nil
}

func (m *Model) listRows() {
	m.rows = make([]int, 0, len(m.net.Observations))
	for i := range m.net.Observations {
		o := &m.net.Observations[i]
		if o.Unused {
			continue
		}
		m.rows = append(m.rows, i)
		if !o.Type.Traits().Oriented {
			continue
		}
		key := [2]int{o.From, o.Set}
		if _, seen := m.setIndex[key]; !seen {
			m.setIndex[key] = len(m.sets)
			m.sets = append(m.sets, Set{o.From, o.Set, Parameter(3*len(m.net.Points) + len(m.sets))})
		}
	}
}

func (m *Model) setValues(start []observations.Vector) {
	if p := slices.IndexFunc(m.observed, func(a observations.Axes) bool { return a&observations.Plane != 0 }); p >= 0 {
		m.origin = observations.Vector{math.Round(start[p][0]), math.Round(start[p][1])}
	}
	m.values = make([]float64, 3*len(start)+len(m.sets))
	for p, position := range start {
		for axis, v := range position {
			m.values[3*p+axis] = v - m.origin[axis]
		}
	}
}

// orient starts each orientation at the median of what its readings imply,
// which a wrong target does not disturb.
func (m *Model) orient() {
	if len(m.sets) == 0 {
		return
	}
	implied := make([][]float64, len(m.sets))
	for _, i := range m.rows {
		if o := &m.net.Observations[i]; o.Type.Traits().Oriented {
			k := m.setIndex[[2]int{o.From, o.Set}]
			implied[k] = append(implied[k], m.Reading(o)-o.Value)
		}
	}
	for k, angles := range implied {
		m.values[m.sets[k].Orientation] = circularMedian(angles)
	}
}

// circularMedian returns the angle that is nearest to all the others. It
// judges a long list by its first angles.
func circularMedian(angles []float64) float64 {
	best, least := 0.0, math.Inf(1)
	for _, candidate := range angles[:min(len(angles), 32)] {
		sum := 0.0
		for _, angle := range angles {
			sum += math.Abs(math.Remainder(angle-candidate, 2*math.Pi))
		}
		if sum < least {
			best, least = candidate, sum
		}
	}
	return best
}

// Estimated reports whether the parameter is an unknown. One that is held for
// the datum is, although it has no column.
func (m *Model) Estimated(p Parameter) bool {
	point, axis := int(p)/3, observations.Axis(p%3)
	return point >= len(m.observed) || (m.observed[point] &^ m.net.Points[point].Fixed).Has(axis)
}

func (m *Model) numberColumns() {
	m.column, m.parameters = make([]int32, len(m.values)), make([]Parameter, 0, len(m.observed))
	for _, d := range m.free {
		for _, p := range d.held {
			m.column[p] = -1
		}
	}
	for p := range Parameter(len(m.values)) {
		if m.column[p] < 0 || !m.Estimated(p) {
			m.column[p] = -1
			continue
		}
		m.column[p] = int32(len(m.parameters))
		m.parameters = append(m.parameters, p)
	}
}

// Rows returns the index of each row's observation. The caller must not change it.
func (m *Model) Rows() []int { return m.rows }

// Sets returns the direction sets. The caller must not change them.
func (m *Model) Sets() []Set { return m.sets }

// Columns returns each column's parameter. The caller must not change it.
func (m *Model) Columns() []Parameter { return m.parameters }

// Column returns the parameter's column, or -1 if it has none.
func (m *Model) Column(p Parameter) int { return int(m.column[p]) }

// Locate returns the point and axis of a coordinate. For an orientation it
// returns the station, and isCoordinate is false; so it is for a term of the
// geoid, which goes with the height of the first point that is observed.
func (m *Model) Locate(p Parameter) (point int, axis observations.Axis, isCoordinate bool) {
	if p >= m.geoid.first {
		return m.net.Observations[m.rows[0]].From, observations.Height, false
	}
	if k := int(p) - 3*len(m.observed); k >= 0 {
		return m.sets[k].Station, observations.East, false
	}
	return int(p) / 3, observations.Axis(p % 3), true
}

// Value returns the present value of a parameter.
func (m *Model) Value(p Parameter) float64 {
	if _, axis, isCoordinate := m.Locate(p); isCoordinate {
		return m.values[p] + m.origin[axis]
	}
	return m.values[p]
}

// Move adds fraction · x to the unknowns, and carries a free network to its datum.
func (m *Model) Move(x []float64, fraction float64) {
	m.slideTies(-1)
	for c, p := range m.parameters {
		m.values[p] += fraction * x[c]
	}
	for _, d := range m.free {
		d.settle()
	}
	m.slideTies(1)
	m.placeStations()
}

// Save returns a function that puts the parameters back as they are now.
func (m *Model) Save() (restore func()) {
	saved := slices.Clone(m.values)
	return func() {
		copy(m.values, saved)
		m.placeStations()
	}
}

func (m *Model) position(point int) observations.Vector {
	return observations.Vector(m.values[3*point:])
}
