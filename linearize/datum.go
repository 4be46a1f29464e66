package linearize

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

type datum struct {
	centre observations.Vector
	radius float64

	open     []motion
	held     []Parameter
	anchors  []anchor
	unchosen observations.Axes
}

// An anchor is a coordinate whose correction the datum keeps small.
type anchor struct {
	parameter Parameter
	target    float64
	weight    float64
}

// A Datum describes how a free network is tied down.
type Datum struct {
	// Open names the motions that the observations and the fixed points leave
	// open. Their number is the datum defect.
	Open []string
	// Coordinates are those whose corrections have the least sum of squares.
	Coordinates []Parameter
	// Unchosen holds the axes that have neither control nor chosen datum points,
	// so that all points serve.
	Unchosen observations.Axes
}

// Datum describes the datum. It is zero if the control leaves nothing open.
func (m *Model) Datum() Datum {
	d := Datum{Open: nameMotions(m.datum.open), Unchosen: m.datum.unchosen}
	for _, a := range m.datum.anchors {
		d.Coordinates = append(d.Coordinates, a.parameter)
	}
	return d
}

// Motions returns a vector over all parameters for each open motion, at the
// present values. They are orthonormal over the datum's coordinates.
func (m *Model) Motions() [][]float64 {
	var size gram
	for _, a := range m.datum.anchors {
		v := m.basicMotions(a.parameter)
		size.add(&v, 1)
	}
	var vectors [][]float64
	for _, open := range size.orthonormal(m.datum.open, 0) {
		vector := make([]float64, len(m.values))
		m.addMotion(vector, &open)
		vectors = append(vectors, vector)
	}
	return vectors
}

func (m *Model) addMotion(dst []float64, by *motion) {
	for p := range Parameter(len(dst)) {
		if m.Estimated(p) {
			v := m.basicMotions(p)
			dst[p] += floats.Dot(v[:], by[:])
		}
	}
}

func (m *Model) findDatum() error {
	m.measureFigure()
	d := &m.datum
	if d.open = m.openMotions(); len(d.open) == 0 {
		return nil
	}
	m.chooseAnchors()
	var anchored gram
	for _, a := range d.anchors {
		v := m.basicMotions(a.parameter)
		anchored.add(&v, 1)
	}
	if loose := anchored.unseen(d.open, 1e-13); len(loose) > 0 {
		return network.Faults{m.missingDatum(loose)}
	}
	d.held = m.chooseHeld(d.open)
	return nil
}

// chooseAnchors takes the datum points, or all points in a dimension that has
// neither those nor control. Coordinates that were found rather than given
// weigh next to nothing: they only settle what the given ones leave open.
func (m *Model) chooseAnchors() {
	var observed, settled observations.Axes
	for p, point := range m.net.Points {
		observed |= m.observed[p]
		settled |= (point.Fixed | point.Datum) & m.observed[p]
	}
	for _, i := range m.rows {
		if traits := m.net.Observations[i].Type.Traits(); traits.Marks == 1 {
			settled |= traits.Axes
		}
	}
	d := &m.datum
	for _, dimension := range []observations.Axes{observations.Plane, observations.Vertical} {
		if settled&dimension == 0 {
			d.unchosen |= dimension & observed
		}
	}
	m.eachObservedCoordinate(func(p Parameter) {
		point, axis := &m.net.Points[p/3], observations.Axis(p%3)
		if !m.Estimated(p) || !(point.Datum | d.unchosen).Has(axis) {
			return
		}
		a := anchor{p, m.values[p], 1e-8 / float64(len(m.observed))}
		if point.Given.Has(axis) {
			a.target, a.weight = point.Coordinates[axis]-m.origin[axis], 1
		}
		d.anchors = append(d.anchors, a)
	})
}

// settle is the S-transformation: it moves the figure along its open motions to
// where the anchors' corrections are least. A turn is taken to first order, and
// the next iteration removes what that leaves.
func (m *Model) settle() {
	d := &m.datum
	if len(d.open) == 0 {
		return
	}
	var size gram
	var pull, total motion
	for _, a := range d.anchors {
		v := m.basicMotions(a.parameter)
		size.add(&v, a.weight)
		floats.AddScaled(pull[:], a.weight*(a.target-m.values[a.parameter]), v[:])
	}
	for _, open := range size.orthonormal(d.open, 1e-13) {
		floats.AddScaled(total[:], floats.Dot(open[:], pull[:]), open[:])
	}
	change := make([]float64, len(m.values))
	m.addMotion(change, &total)
	floats.Add(m.values, change)
}

func (m *Model) missingDatum(loose []motion) network.Fault {
	names := nameMotions(loose)
	fault := network.Fault{Kind: network.NoDatum}
	var control []int
	for p, point := range m.net.Points {
		if (point.Fixed|point.Datum)&m.observed[p] != 0 || point.Sigma != (observations.Vector{}) {
			control = append(control, p)
		}
	}
	m.eachObservedCoordinate(func(p Parameter) {
		v := m.basicMotions(p)
		if m.Estimated(p) && slices.ContainsFunc(loose, func(l motion) bool { d := floats.Dot(v[:], l[:]); return d*d > 1e-16 }) {
			fault.Axes |= observations.Axis(p % 3).Axes()
			fault.Points = append(fault.Points, int(p/3))
		}
	})
	fault.Points = slices.Compact(fault.Points)
	fault.Cause = fmt.Sprintf("the datum is missing: the control (%s) leaves the network's %s open",
		m.net.Names(control), strings.Join(names, " and "))
	fault.Cure = "fix another point, "
	if slices.Contains(names, "rotation") {
		fault.Cure += "observe an azimuth, "
	}
	if slices.Contains(names, "scale") {
		fault.Cure += "measure a distance, "
	}
	fault.Cure += `write "datum" in the fixed column of further points, or adjust with --free`
	return fault
}
