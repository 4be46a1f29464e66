package campaign

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// A merger joins stages into one network. Points and observations keep their
// indexes as it grows.
type merger struct {
	net         network.Network
	index       map[string]int
	stages      int
	released    map[int]network.Point // as they were while they were control
	retired     int                   // findings that are of the stages before the latest
	oldWarnings int
	sets        map[[2]int]int // by stage and the set's number in it
}

// newMerger returns an empty one, with room for some stages.
func newMerger(stages []stageRecord) *merger {
	points, rows := 0, 0
	for k := range stages {
		points, rows = points+len(stages[k].Points), rows+len(stages[k].Observations)
	}
	m := &merger{index: map[string]int{}, sets: map[[2]int]int{}, released: map[int]network.Point{}}
	m.net.Points, m.net.Observations = slices.Grow(m.net.Points, min(points, rows)), slices.Grow(m.net.Observations, rows)
	return m
}

// merge joins the first count stages.
func (c *Campaign) merge(count int) (*merger, error) {
	var m *merger
	if c.whole != nil && c.whole.stages <= count {
		m = c.whole.clone()
	} else {
		m = newMerger(c.stages[:count])
	}
	for _, record := range c.stages[m.stages:count] {
		if _, err := m.add(record); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func (m *merger) clone() *merger {
	other := *m
	other.net, other.index, other.sets, other.released = m.copyNet(), maps.Clone(m.index), maps.Clone(m.sets), maps.Clone(m.released)
	return &other
}

// copyNet shares the lists that a merger only ever appends to or replaces.
func (m *merger) copyNet() network.Network {
	n := m.net
	n.Points, n.Observations, n.Blocks, n.Inputs = slices.Clone(n.Points), slices.Clip(n.Observations), slices.Clip(n.Blocks), slices.Clip(n.Inputs)
	return n
}

// network returns the survey so far, whose observations the caller must not
// change. Adding says that the latest stage's files have only now been read.
func (m *merger) network(adding bool) *network.Network {
	n := m.copyNet()
	if n.Findings = m.findings(adding); m.oldWarnings > 0 {
		n.Findings.Warnf("earlier-warnings", "the warnings of earlier stages still apply (%d in all); the full report lists them among its notes", m.oldWarnings)
	}
	n.Notes, n.Warnings = n.Findings.Sentences()
	return &n
}

// add joins one more stage, and reports whether it changed the survey.
func (m *merger) add(r stageRecord) (changed bool, err error) {
	m.retireFindings()
	m.stages++
	n := &m.net
	if err := m.joinFrame(r); err != nil {
		return false, err
	}
	n.Heading = network.Heading(r.Heading).Or(n.Heading)
	for _, f := range r.Findings {
		n.Findings = append(n.Findings, f.finding(len(n.Observations)))
	}
	for _, input := range r.Inputs {
		if !slices.Contains(n.Inputs, network.Input(input)) {
			n.Inputs = append(n.Inputs, network.Input(input))
		}
	}
	if err := errors.Join(m.switchTo(true, r.Off), m.switchTo(false, r.On)); err != nil {
		return false, err
	}
	changed = m.accept(r.Accepted) || len(r.Observations)+len(r.Off)+len(r.On) > 0
	for i := range r.Points {
		changed = m.joinPoint(r.Points[i].point()) || changed
	}
	for _, id := range r.Release {
		changed = m.release(id) || changed
	}
	first := len(n.Observations)
	n.Observations = slices.Grow(n.Observations, len(r.Observations))
	for i := range r.Observations {
		if err := m.joinObservation(&r.Observations[i]); err != nil {
			return false, err
		}
	}
	for _, b := range r.Blocks {
		members := slices.Clone(b.Observations)
		for k := range members {
			members[k] += first
		}
		n.Blocks = append(n.Blocks, network.Block{Observations: members, Covariance: b.Covariance})
	}
	return changed, nil
}

func (m *merger) joinFrame(r stageRecord) error {
	old, next := &m.net.Frame, r.Frame
	placed := slices.ContainsFunc(m.net.Points, func(p network.Point) bool { return p.Given&observations.Plane != 0 })
	switch {
	case old.Projection != "" && next.Projection != "" && old.Projection != next.Projection:
		return fmt.Errorf("the campaign's coordinate system is %q, but the new stage's is %q", old.Projection, next.Projection)
	case old.Projection == "" && next.Geographic && placed:
		return *(&network.Fault{Kind: network.BadInput, Cause: "the campaign has plane coordinates, but the new stage has longitude and latitude"}).
			Offer("to name the plane's system", "crs")
	case old.ScaleFactor != 0 && next.ScaleFactor != 0 && old.ScaleFactor != next.ScaleFactor:
		return fmt.Errorf("the campaign's scale factor is %v, but the new stage's is %v", old.ScaleFactor, next.ScaleFactor)
	}
	if old.Projection == "" {
		old.Projection, old.Geographic = next.Projection, next.Geographic
	}
	old.ScaleFactor = cmp.Or(old.ScaleFactor, next.ScaleFactor)
	if old.Projection != "" && old.ScaleFactor != 0 {
		return errors.New("a campaign takes either a coordinate system or a scale factor, not both")
	}
	if next.Curvature {
		old.Curvature, old.Refraction = true, next.Refraction
	}
	joinGeoid(&m.net, next)
	units := &m.net.Units
	if m.stages == 1 {
		units.Length = spelled(r.LengthUnit, network.SurveyFoot)
	}
	units.Angle = cmp.Or(units.Angle, spelled(r.AngleUnit, network.Gon))
	return nil
}

func (m *merger) switchTo(unused bool, numbers []int) error {
	if len(numbers) > 0 {
		m.net.Observations = slices.Clone(m.net.Observations)
	}
	for _, number := range numbers {
		if number < 1 || number > len(m.net.Observations) {
			return fmt.Errorf("there is no observation %d: the campaign has %d; to change weighted control, which the report numbers after them, add a stage with a new row for the point", number, len(m.net.Observations))
		}
		o := &m.net.Observations[number-1]
		if o.Unused == unused {
			return fmt.Errorf("observation %d (%s) is already switched %s", number, o.Source, map[bool]string{true: "off", false: "on"}[unused])
		}
		o.Unused = unused
	}
	return nil
}

// joinPoint lays a point's new row over what is known of it. Control replaces
// anything, and an approximate coordinate replaces anything but control.
func (m *merger) joinPoint(next network.Point) (changed bool) {
	p, known := m.index[next.ID]
	if !known {
		m.index[next.ID] = len(m.net.Points)
		m.net.Points = append(m.net.Points, next)
		return true
	}
	point := &m.net.Points[p]
	before := *point
	m.keepReleased(&next, p)
	point.Description = cmp.Or(point.Description, next.Description)
	if next.Source != (network.Source{}) { // a list of points overrules a field book
		point.Description = cmp.Or(next.Description, point.Description)
	}
	point.Datum, point.Geoid, point.Deflection = point.Datum|next.Datum, cmp.Or(next.Geoid, point.Geoid), cmp.Or(next.Deflection, point.Deflection)
	for axis := range observations.Height + 1 {
		controls := func(p *network.Point) bool { return p.Control().Has(axis) }
		if !next.Given.Has(axis) || controls(point) && !controls(&next) {
			continue
		}
		if was, is := point.Coordinates[axis], next.Coordinates[axis]; controls(point) && math.Abs(was-is) > 1e-6 {
			m.net.Findings.Warnf("control-changed", "the %s of control point %s changes from %.4f m (%s) to %.4f m",
				axis, next.ID, was, before.Source, is).At(next.Source).About(&m.net, p)
		}
		point.Coordinates[axis], point.Sigma[axis] = next.Coordinates[axis], next.Sigma[axis]
		if point.Given |= axis.Axes(); axis == observations.Height {
			point.Ellipsoidal = next.Ellipsoidal
		}
		point.Fixed = point.Fixed&^axis.Axes() | next.Fixed&axis.Axes()
	}
	if *point == before {
		return false
	}
	point.Source = cmp.Or(next.Source, point.Source)
	return true
}

func (m *merger) joinObservation(r *observationRecord) error {
	source := network.Source(r.sourceRecord)
	kind, known := observations.ByName(r.Type)
	if !known {
		return fmt.Errorf("%s: this version does not know the observation type %q", source, r.Type)
	}
	var marks [3]int
	for k, id := range []string{r.From, r.To, r.Back}[:kind.Traits().Marks] {
		if marks[k], known = m.index[id]; !known {
			return fmt.Errorf("%s: the stage has no point %q", source, id)
		}
	}
	set := 0
	if kind.Traits().Oriented {
		key := [2]int{m.stages, r.Set}
		if set = m.sets[key]; set == 0 {
			set = len(m.sets) + 1
			m.sets[key] = set
		}
	}
	m.net.Observations = append(m.net.Observations, network.Observation{
		Type: kind, From: marks[0], To: marks[1], Back: marks[2], Value: r.Value, Sigma: r.Sigma, Set: set,
		InstrumentHeight: r.InstrumentHeight, TargetHeight: r.TargetHeight, Length: r.Length, Setups: r.Setups,
		Group: r.Group, Source: source, SigmaAssumed: r.SigmaAssumed, Unused: r.Unused, Held: r.Held,
	})
	return nil
}
