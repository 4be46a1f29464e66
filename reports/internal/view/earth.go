package view

import (
	"slices"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/geodesy"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/reports/internal/table"
)

// ellipsoidal reports whether the results' heights are above the ellipsoid,
// since the network knows no others.
func (v *View) ellipsoidal() bool {
	frame := &v.Net.Frame
	return !frame.GeoidPlane && slices.ContainsFunc(v.Net.Points, func(p network.Point) bool { return p.Ellipsoidal }) &&
		!slices.ContainsFunc(v.Points, func(p adjustment.Point) bool { return p.Earth != nil && p.Earth.Geoid.Valid })
}

// earthColumns relate the points to the ellipsoid.
func (v *View) earthColumns() (columns []table.Column) {
	if !slices.ContainsFunc(v.Points, func(p adjustment.Point) bool { return p.Earth != nil }) {
		return nil
	}
	type figure func(*adjustment.EarthPoint) observations.Optional
	of := func(pick figure) func(int) observations.Optional {
		return func(p int) observations.Optional {
			if earth := v.Points[p].Earth; earth != nil {
				return pick(earth)
			}
			return observations.Optional{}
		}
	}
	add := func(name string, level int, pick figure) {
		columns = append(columns, spare(level, detail(v.Length.Value.column(name, of(pick)))))
	}
	addSigma := func(name string, pick figure) {
		columns = append(columns, spare(3, detail(based(v.StandardBasis(), v.Length.Small.column(name, of(pick))))))
	}
	if !v.ellipsoidal() {
		add("Ellipsoidal height", 1, func(e *adjustment.EarthPoint) observations.Optional { return e.EllipsoidalHeight })
	}
	add("Geoid", 2, func(e *adjustment.EarthPoint) observations.Optional { return e.Geoid })
	addSigma("SD ellipsoidal height", func(e *adjustment.EarthPoint) observations.Optional { return e.SigmaEllipsoidal })
	addSigma("SD geoid", func(e *adjustment.EarthPoint) observations.Optional { return e.SigmaGeoid })
	for axis, name := range [...]string{"ECEF X", "ECEF Y", "ECEF Z"} {
		add(name, 3, func(e *adjustment.EarthPoint) observations.Optional { return e.Centred[axis] })
	}
	return columns
}

// convergence says what was applied to azimuths from true north.
func (s *Survey) convergence(summary adjustment.Summary) string {
	least, most := s.Angle.Value.Signed(summary.Convergence[0]), s.Angle.Value.Signed(summary.Convergence[1])
	if most != least {
		least += " to " + most
	}
	return "convergence " + least + ", true azimuth minus grid bearing"
}

// Up returns the direction that is up on a map: north, or south on a grid whose
// axes point west and south.
func (s *Survey) Up() string {
	if grid, err := geodesy.Parse(s.Net.Frame.Projection); err == nil {
		if southward, _ := grid.Southward(); southward {
			return "south"
		}
	}
	return "north"
}
