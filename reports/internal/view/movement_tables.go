package view

import (
	"math"
	"slices"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/adjustment/deform"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/reports/internal/table"
)

// motionColumns gives a motion's axes, and its region at the confidence level.
func (m Monitor) motionColumns(name string, unit Measure, motion func(row int) *deform.Motion) (columns []table.Column) {
	for _, axis := range Axes {
		columns = append(columns, unit.column(name+" "+axis.String(), figureOf(motion, axis.Axes(), func(o *deform.Motion) float64 { return o.Value[axis] })))
	}
	region := func(pick func(adjustment.Ellipse) float64) func(int) observations.Optional {
		return figureOf(motion, observations.Plane, func(o *deform.Motion) float64 { return pick(m.Region(o)) })
	}
	return append(columns,
		spare(1, unit.column("In plan", figureOf(motion, observations.Plane, func(o *deform.Motion) float64 { return math.Hypot(o.Value[0], o.Value[1]) }))),
		based(m.ConfidenceBasis(), unit.column("Ellipse major", region(func(e adjustment.Ellipse) float64 { return e.Major }))),
		detail(based(m.ConfidenceBasis(), unit.column("Ellipse minor", region(func(e adjustment.Ellipse) float64 { return e.Minor })))),
		detail(bearingMeasure(m.Units.Angle).column("Ellipse azimuth", region(func(e adjustment.Ellipse) float64 { return e.Azimuth }))),
		based(m.ConfidenceBasis(), unit.column("Height ±", figureOf(motion, observations.Vertical, func(o *deform.Motion) float64 { return o.Sigma[2] * m.Summary.LineFactor }))),
	)
}

// figureOf picks a number from the motions that have one of some axes.
func figureOf(motion func(int) *deform.Motion, axes observations.Axes, pick func(*deform.Motion) float64) func(int) observations.Optional {
	return func(row int) observations.Optional {
		if o := motion(row); o != nil && o.Axes&axes != 0 {
			return some(pick(o))
		}
		return observations.Optional{}
	}
}

func testColumns(motion func(int) *deform.Motion) []table.Column {
	return []table.Column{
		ratio.column("Test", figureOf(motion, observations.Space, func(o *deform.Motion) float64 { return o.Test.Statistic })),
		spare(2, ratio.column("Limit", figureOf(motion, observations.Space, func(o *deform.Motion) float64 { return o.Test.Critical }))),
	}
}

var movementTones = []table.Rule{{Column: "Outcome", Text: Displaced.String(), Tone: table.Warning}, {Column: "Outcome", Text: Uncompared.String(), Tone: table.Muted}}

// shiftTable has a row for every point.
func (m Monitor) shiftTable() table.Table {
	shift, small := func(p int) *deform.Motion { return m.Movement.Marks[p].Shift }, m.Length.Small
	detectable := func(pick func(*deform.Motion) observations.Optional) func(int) observations.Optional {
		return func(p int) observations.Optional { return pick(orEmpty(shift(p))) }
	}
	columns := slices.Concat([]table.Column{words("Point", m.ID), words("Outcome", m.PointStatus)}, m.motionColumns("Shift", small, shift), testColumns(shift), []table.Column{
		small.column("Detectable in plan", detectable(func(o *deform.Motion) observations.Optional { return o.DetectablePlane })),
		small.column("Detectable in height", detectable(func(o *deform.Motion) observations.Optional { return o.DetectableHeight })),
		spare(3, prose("Description", m.Description)),
	})
	return table.Table{
		Name: "Points", Rows: len(m.Points), Keys: 1, Marks: func(p int) []int { return []int{p} }, Columns: columns, Tones: movementTones,
		Notes: []string{"A shift is a mark's last epoch minus its first, relative to the stable marks. A mark has moved if its test is past the limit. " +
			"The detectable shift would have been found with a chance of " + Percent(m.Options.Power) + ". Ellipses and bounds are at " + m.ConfidenceBasis() + "."},
	}.Compact()
}

// orEmpty stands an empty motion in for none.
func orEmpty(motion *deform.Motion) *deform.Motion {
	if motion == nil {
		return &deform.Motion{}
	}
	return motion
}

// VelocityTable lists the marks that have a velocity.
func (m Monitor) VelocityTable() table.Table {
	marks, yearly := m.Movement.Marks, m.Length.Small
	yearly.Unit += "/year"
	velocity := func(p int) *deform.Motion { return marks[p].Velocity }
	columns := slices.Concat([]table.Column{words("Point", m.ID), words("Outcome", m.PointStatus)}, m.motionColumns("Velocity", yearly, velocity), testColumns(velocity))
	columns = append(columns, words("Steady rate", func(p int) string {
		if marks[p].Steady == nil {
			return ""
		}
		return map[bool]string{false: "yes", true: "NO"}[marks[p].Steady.Fails()]
	}))
	return table.Table{
		Name: "Velocities", Rows: len(marks), Keys: 1, Marks: func(p int) []int { return []int{p} }, Columns: columns, Tones: movementTones,
		Notes: []string{"A velocity is the steady rate that fits all of a mark's epochs best. Where the rate is not steady, go by the history."},
	}.Pick(Where(len(marks), func(p int) bool { return marks[p].Velocity != nil })).Compact()
}

// HistoryTable lists the shifts of the moved marks at each epoch.
func (m Monitor) HistoryTable() table.Table {
	var points []int
	var shifts []*deform.Motion
	for _, p := range m.Moved() {
		for k := range m.Movement.Marks[p].History {
			points, shifts = append(points, p), append(shifts, &m.Movement.Marks[p].History[k])
		}
	}
	columns := []table.Column{words("Point", func(i int) string { return m.ID(points[i]) }), words("Epoch", func(i int) string { return m.Movement.Epochs[shifts[i].Epoch].Name })}
	return table.Table{
		Name: "History", Rows: len(points), Keys: 2, Marks: func(i int) []int { return points[i : i+1] },
		Columns: append(columns, m.motionColumns("Shift", m.Length.Small, func(i int) *deform.Motion { return shifts[i] })...),
		Notes:   []string{"The shift of each moved mark since its first epoch."},
	}.Compact()
}

// EpochTable says how each epoch came out by itself.
func (m Monitor) EpochTable() table.Table {
	epochs := m.Movement.Epochs
	return table.Table{
		Name: "Epochs", Rows: len(epochs), Keys: 1, Notes: []string{"Each epoch adjusted by itself, as a free network. A sigma0 near 1 means that its sigmas are right."},
		Columns: []table.Column{
			words("Epoch", func(k int) string { return epochs[k].Name }),
			counts("Observations", func(k int) int { return len(epochs[k].Observations) }),
			counts("Rejected", func(k int) int { return epochs[k].Rejected }),
			counts("Degrees of freedom", func(k int) int { return epochs[k].DOF }),
			ratio.column("Sigma0", func(k int) observations.Optional { return epochs[k].Sigma0 }),
			ratio.column("Sigmas multiplied by", func(k int) observations.Optional { return when(epochs[k].Scale != 1, epochs[k].Scale) }),
		},
	}.Compact()
}

// A History is one mark's shifts through the epochs, in the report's small unit.
type History struct {
	Title, Unit, Across string
	Times               []float64 // in years, or else the epochs' numbers
	Labels              []string
	Curves              []Curve
}

// A Curve is one axis of a history, with its band at the confidence level.
type Curve struct {
	Name, Colour string
	Value, Bound []float64
}

// Histories returns those of the marks that moved furthest, at most that many.
func (m Monitor) Histories(most int) (histories []History) {
	if m.Movement == nil {
		return nil
	}
	for _, p := range m.Moved() {
		if mark := &m.Movement.Marks[p]; len(mark.History) > 0 && len(histories) < most {
			histories = append(histories, m.history(p, mark))
		}
	}
	return histories
}

func (m Monitor) history(point int, mark *deform.Mark) History {
	unit, axes := m.Length.Small, mark.Shift.Axes
	h := History{Title: m.ID(point) + ": shift, with its " + Percent(m.Options.Confidence) + " band", Unit: unit.Unit, Across: "Epoch"}
	shifts := slices.DeleteFunc(append([]deform.Motion{{Epoch: mark.Epochs[0], Axes: axes}}, mark.History...), func(o deform.Motion) bool { return axes&^o.Axes != 0 })
	for _, shift := range shifts {
		epoch, at := &m.Movement.Epochs[shift.Epoch], float64(shift.Epoch+1)
		if mark.Velocity != nil {
			at, h.Across = 1970+float64(epoch.Date.Unix())/(365.25*86400), "Year"
		}
		h.Times, h.Labels = append(h.Times, at), append(h.Labels, epoch.Name)
	}
	for _, axis := range Axes {
		curve := Curve{Name: axis.String(), Colour: [...]string{Green, Vermilion, Blue}[axis]}
		for _, shift := range shifts {
			curve.Value, curve.Bound = append(curve.Value, shift.Value[axis]/unit.Size), append(curve.Bound, shift.Sigma[axis]*m.Summary.LineFactor/unit.Size)
		}
		if axes.Has(axis) {
			h.Curves = append(h.Curves, curve)
		}
	}
	return h
}
