package view

import (
	"fmt"
	"slices"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/reports/internal/table"
)

// A Role is the part that a point plays.
type Role uint8

// The roles.
const (
	Adjusted Role = iota
	Fixed
	PartlyFixed
	Weighted
	Datum
	Unobserved
	Dropped
	Stable
	Displaced
	Uncompared
)

var roleNames = [...]string{"adjusted", "fixed", "partly fixed", "weighted", "datum", "unobserved", "undetermined", "stable", "moved", "not compared"}

func (r Role) String() string { return roleNames[r] }

// Control reports whether the point holds the network in place.
func (r Role) Control() bool { return r == Fixed || r == PartlyFixed || r == Weighted }

// Role classifies a point.
func (v *View) Role(point int) Role {
	given, p := &v.Net.Points[point], &v.Points[point]
	switch {
	case v.Movement != nil:
		return Monitor{v}.role(point)
	case p.Dropped:
		return Dropped
	case given.Fixed != 0 && p.Adjusted&^given.Fixed == 0:
		return Fixed
	case given.Fixed != 0:
		return PartlyFixed
	case p.Adjusted == 0:
		return Unobserved
	case v.weighted(point):
		return Weighted
	case given.Datum != 0 && v.Summary.Defect > 0:
		return Datum
	}
	return Adjusted
}

// FixedWord spells a point's control as the input's fixed column does.
func (s *Survey) FixedWord(point int) string {
	p := &s.Net.Points[point]
	if p.Fixed == 0 && p.Datum != 0 {
		return "datum"
	}
	return p.Fixed.String()
}

// Description returns that of a point, or "".
func (s *Survey) Description(point int) string { return s.Net.Points[point].Description }

// Axes lists the three axes.
var Axes = [...]observations.Axis{observations.East, observations.North, observations.Height}

const disagrees = "control disagrees"

// PointTable lists the points. Its headers are those that the readers know, so
// that it can serve as input.
func (v *View) PointTable() table.Table {
	if v.Movement != nil {
		return Monitor{v}.shiftTable()
	}
	degrees := Measure{"deg", 1, 9}
	columns := []table.Column{words("Point", v.ID)}
	for _, axis := range Axes {
		columns = append(columns, v.along(axis).Value.column(capital(axis.String()), func(p int) observations.Optional {
			return when(v.Points[p].Known.Has(axis), v.Points[p].Coordinates[axis])
		}))
	}
	// Where space is short, points keep the kind of coordinates that they came with.
	geographic := v.Net.Frame.Geographic
	lon := degrees.column("Longitude", func(p int) observations.Optional { return v.Points[p].Lon })
	lat := degrees.column("Latitude", func(p int) observations.Optional { return v.Points[p].Lat })
	columns[1].Detail, columns[2].Detail, lon.Detail, lat.Detail = geographic, geographic, !geographic, !geographic
	if v.ellipsoidal() {
		columns[3].Name = "Ellipsoidal height"
	}
	fixed := func(p int) string {
		if v.Net.Points[p].Fixed == 0 && v.Summary.Defect == 0 {
			return "" // released control is a datum point only where the rest leaves something open
		}
		return v.FixedWord(p)
	}
	columns = append(columns, words("Fixed", fixed), lon, lat)
	t := table.Table{
		Name: "Points", Rows: len(v.Points), Keys: 1, Marks: func(p int) []int { return []int{p} },
		Columns: slices.Concat(columns, v.precisionColumns(), v.earthColumns(), v.latestShiftColumns(), []table.Column{
			prose("Description", v.Description), detail(words("Status", v.PointStatus))}),
		Tones: []table.Rule{
			{Column: "Status", Text: disagrees, Tone: table.Bad},
			{Column: "Status", Text: Dropped.String(), Tone: table.Warning},
			{Column: "Status", Text: Unobserved.String(), Tone: table.Muted},
		},
	}.Compact()
	if t.Index("SD east") >= 0 || t.Index("SD north") >= 0 || t.Index("SD height") >= 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("SD is the standard deviation (%s).", v.StandardBasis()))
	}
	if t.Index("Ellipse major") >= 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("Ellipses are given by their semi-axes (%s).", v.ConfidenceBasis()))
	}
	return t
}

func (v *View) precisionColumns() []table.Column {
	var columns []table.Column
	for _, axis := range Axes {
		columns = append(columns, based(v.StandardBasis(), v.along(axis).Small.column("SD "+axis.String(), func(p int) observations.Optional {
			return when(v.Points[p].Adjusted.Has(axis), v.Points[p].Sigma[axis])
		})))
	}
	return append(columns, v.ellipseColumns(v.Ellipse)...)
}

// Ellipse returns a point's ellipse at the confidence level, if it has one.
func (v *View) Ellipse(point int) (adjustment.Ellipse, bool) {
	p := &v.Points[point]
	e, factor := p.Ellipse, v.Summary.EllipseFactor
	return adjustment.Ellipse{Major: e.Major * factor, Minor: e.Minor * factor, Azimuth: e.Azimuth},
		p.Adjusted&observations.Plane != 0 && numeric.Finite(e.Major+e.Minor+e.Azimuth)
}

func (v *View) ellipseColumns(ellipse func(row int) (adjustment.Ellipse, bool)) []table.Column {
	part := func(pick func(adjustment.Ellipse) float64) func(int) observations.Optional {
		return func(row int) observations.Optional {
			e, ok := ellipse(row)
			return when(ok, pick(e))
		}
	}
	return []table.Column{
		based(v.ConfidenceBasis(), v.plan.Small.column("Ellipse major", part(func(e adjustment.Ellipse) float64 { return e.Major }))),
		spare(2, based(v.ConfidenceBasis(), v.plan.Small.column("Ellipse minor", part(func(e adjustment.Ellipse) float64 { return e.Minor })))),
		spare(2, bearingMeasure(v.Units.Angle).column("Ellipse azimuth", part(func(e adjustment.Ellipse) float64 { return e.Azimuth }))),
	}
}

// LatestShifts returns, by point, the place of its shift in the latest stage, or -1.
func (v *View) LatestShifts() []int {
	places := slices.Repeat([]int{-1}, len(v.Points))
	if stage := v.Latest(); stage != nil {
		for i, shift := range stage.Shifts {
			places[shift.Point] = i
		}
	}
	return places
}

func (v *View) latestShiftColumns() []table.Column {
	stage := v.Latest()
	if stage == nil {
		return nil
	}
	places := v.LatestShifts()
	columns := v.shiftColumns(func(i int) *adjustment.Shift { return &stage.Shifts[i] })
	for i := range columns {
		columns[i].Basis, columns[i].Detail = fmt.Sprintf("stage %d", stage.Number), true
	}
	return table.Through(columns, func(p int) int { return places[p] })
}

// PointStatus names a point's role, or says that it is control that disagrees.
func (v *View) PointStatus(point int) string {
	role := v.Role(point)
	if role.Control() && slices.ContainsFunc(v.Control, func(c adjustment.ControlFinding) bool { return c.Point == point }) {
		return disagrees
	}
	return role.String()
}

// OrientationTable lists the bearing of each direction set's zero.
func (v *View) OrientationTable() table.Table {
	sets := v.Orientations
	return table.Table{
		Name: "Orientations", Rows: len(sets), Keys: 1, Marks: func(i int) []int { return []int{sets[i].Station} },
		Notes: []string{fmt.Sprintf("The bearing of the circle's zero in each direction set, with its SD (%s).", v.StandardBasis())},
		Columns: []table.Column{
			words("Station", func(i int) string { return v.ID(sets[i].Station) }),
			counts("Set", func(i int) int { return sets[i].Set }),
			v.Angle.Value.column("Orientation", func(i int) observations.Optional { return some(sets[i].Value) }),
			based(v.StandardBasis(), v.Angle.Small.column("SD", func(i int) observations.Optional { return some(sets[i].Sigma) })),
		},
	}
}
