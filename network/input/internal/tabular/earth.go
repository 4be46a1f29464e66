package tabular

import (
	"math"
	"slices"

	"github.com/netadjust/netadjust/internal/geodesy"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/network/input/internal/table"
	"github.com/netadjust/netadjust/observations"
)

var (
	centredFields = fields{"ecef_x", "ecef_y", "ecef_z"}
	geoidFields   = fields{"geoid", "deflection_north", "deflection_east"}
)

// earthColumns are those of a list of points that relate them to the ellipsoid.
type earthColumns struct {
	centred, sigmas    [3]lengthColumn
	ellipsoidal, geoid lengthColumn
	deflection         [2]*column // north and east

	positions *draft.Positions      // of the rows that have only earth-centred ones
	isCentred bool                  // the row being read is such a row
	second    observations.Optional // its ellipsoidal height, if it also has one above the geoid
}

// newEarthColumns returns nil for a table that has none. It must come before
// the plane's columns are chosen, since it may claim x, y and z.
func (s *section) newEarthColumns() *earthColumns {
	if s.lettersAreCentred() {
		for k, field := range (fields{"x", "y", "height"}) {
			if s.rename(field, centredFields[k]); s.has("sigma_" + field) {
				s.rename("sigma_"+field, "sigma_"+centredFields[k])
			}
		}
		s.Draft.Notef(s.Source, "coordinates-kind", "x, y and z are read as earth-centred coordinates").Offer("if they are east, north and height", "coordinates=plane")
	}
	if !s.has(slices.Concat(centredFields, geoidFields, fields{"ellipsoidal_height"})...) {
		return nil
	}
	if s.has("sigma_ellipsoidal_height") && !s.has("sigma_height") {
		s.rename("sigma_ellipsoidal_height", "sigma_height")
	}
	e := &earthColumns{ellipsoidal: s.heightColumn(s.first("ellipsoidal_height")), geoid: s.heightColumn(s.first("geoid"))}
	e.deflection = [2]*column{s.first("deflection_north"), s.first("deflection_east")}
	if !s.has(centredFields...) {
		return e
	}
	e.positions = s.Draft.NewCentred(s.Source)
	if s.has("sigma_x") && s.has("sigma_y") && s.has("sigma_height") && !s.has("x") {
		for k, field := range (fields{"sigma_x", "sigma_y", "sigma_height"}) {
			s.rename(field, "sigma_"+centredFields[k])
		}
	}
	for k, field := range centredFields {
		e.centred[k] = lengthColumn{s.first(field), notation.Metre} // whatever the grid's unit
		if c := e.centred[k].column; c != nil && c.Unit.Size > 0 {
			e.centred[k].unit = s.lengthUnit(c)
		}
		sigma := s.first("sigma_" + field)
		e.sigmas[k] = lengthColumn{sigma, s.sigmaUnit(sigma, field, e.centred[k].unit)}
	}
	return e
}

func (s *section) coordinateUnit(c *column) notation.Unit {
	if c.field == "height" {
		return s.heightColumn(c).unit
	}
	return s.lengthUnit(c)
}

// heightColumn gives heights that name no unit that of the coordinate system's heights.
func (s *section) heightColumn(c *column) lengthColumn {
	system := s.Draft.System
	if s.Positions != nil && s.Positions.System != nil {
		system = s.Positions.System
	}
	if chosen := s.Draft.Units.Size > 0 && s.Draft.UnitsOf == ""; c != nil && c.Unit.Size == 0 && !chosen && system != nil && system.HeightUnit > 0 {
		return lengthColumn{c, notation.GridUnit(system.HeightUnit)}
	}
	return lengthColumn{c, s.lengthUnit(c)}
}

// lettersAreCentred reports whether x, y and z are earth-centred: because the
// system says so, or because the first point then lies on the ground, and else
// would lie higher than any mountain.
func (s *section) lettersAreCentred() (centred bool) {
	columns, d := []*column{s.first("x"), s.first("y"), s.first("height")}, s.Draft
	if slices.Contains(columns, nil) || !columns[2].Is("z") || s.has(centredFields...) || d.Coordinates == draft.Plane || d.Vectors == draft.GridVectors {
		return false
	}
	if d.System != nil && d.System.Kind == geodesy.EarthCentred {
		return true
	}
	const mostRows = 200
	for row := range s.Table.Rows {
		var xyz [3]float64
		for k, c := range columns {
			xyz[k] = c.glance(row).Value
		}
		if row.Number > s.header && !slices.Contains(xyz[:], 0) || row.Number > mostRows {
			return row.Number > s.header && math.Abs(xyz[2]) > 12e3 && draft.OnTheGround(xyz)
		}
	}
	return false
}

// readEarth follows the reading of a row's other coordinates.
func (r *pointReader) readEarth(row *table.Row, p *network.Point) {
	e := r.earth
	if e == nil {
		return
	}
	e.second.Value, e.second.Valid = r.quantity(row, e.ellipsoidal.column, e.ellipsoidal.unit)
	if e.isCentred = false; e.positions != nil {
		r.readCentred(row, p)
	}
	p.Geoid.Value, p.Geoid.Valid = r.quantity(row, e.geoid.column, e.geoid.unit)
	// With no geoid, our own results give the ellipsoidal height under both names.
	if e.second.Valid && (!p.Given.Has(observations.Height) || !p.Geoid.Valid && e.second.Value == p.Coordinates[observations.Height]) {
		p.Coordinates[observations.Height], p.Given, p.Ellipsoidal = e.second.Value, p.Given|observations.Vertical, true
		e.second.Valid = false
	}
	if math.Abs(p.Geoid.Value) > 120 {
		r.problemf("", "a geoid height of %.1f m is more than any on earth", p.Geoid.Value)
	}
	var angles [2]observations.Optional
	for k, c := range e.deflection {
		unit := notation.Second
		if c != nil && c.Unit.Dimension == notation.Angle {
			unit = c.Unit
		}
		if angles[k].Value, angles[k].Valid = r.quantity(row, c, unit); math.Abs(angles[k].Value) > 200*notation.Second.Size {
			r.problemf("check its unit", "a deflection of %.0f seconds is more than any on earth", angles[k].Value/notation.Second.Size)
		}
	}
	if p.Deflection = (network.Deflection{North: angles[0].Value, East: angles[1].Value, Valid: angles[0].Valid}); angles[0].Valid != angles[1].Valid {
		r.problemf("give both or neither", "point %s has only one of the deflections to the north and the east", p.ID)
	}
}

func (r *pointReader) readCentred(row *table.Row, p *network.Point) {
	e, given := r.earth, 0
	var xyz, sigmas [3]float64
	for k, c := range e.centred {
		value, ok := r.quantity(row, c.column, c.unit)
		if xyz[k] = value; ok {
			given++
		}
		sigmas[k], _ = r.quantity(row, e.sigmas[k].column, e.sigmas[k].unit)
	}
	switch {
	case given == 0 || p.Given&observations.Plane != 0 || len(r.problems) > 0:
		return
	case given < 3:
		r.problemf("give all three or none", "point %s has only some of its earth-centred coordinates", p.ID)
		return
	case !draft.OnTheGround(xyz):
		r.problemf("check them, and their unit", "the earth-centred coordinates of point %s lie far from the ground", p.ID)
		return
	}
	var centred network.Point
	draft.Centred(&centred, xyz)
	copy(p.Coordinates[:2], centred.Coordinates[:2])
	e.isCentred, e.second, p.Given = true, observations.Some(centred.Coordinates[observations.Height]), p.Given|observations.Plane
	switch least, most := slices.Min(sigmas[:]), slices.Max(sigmas[:]); {
	case least == 0 && most == 0:
	case least <= 0:
		r.problemf("", "point %s needs a sigma above zero for each of its earth-centred coordinates", p.ID)
	default:
		for axis, along := range geodesy.HorizonAt(p.Coordinates[0], p.Coordinates[1]) {
			p.Sigma[axis] = math.Hypot(math.Hypot(along.X*sigmas[0], along.Y*sigmas[1]), along.Z*sigmas[2])
		}
		if least != most {
			r.warnOnce("control-column", "sigmas along X, Y and Z are turned to east, north and up, without the correlations that follow")
		}
	}
}

// defineOnEarth adds a row to the draft, with both of its heights.
func (r *pointReader) defineOnEarth(p *network.Point) int {
	e, positions := r.earth, r.positions
	if e == nil {
		return r.Draft.Define(p, positions)
	}
	if e.isCentred {
		positions = e.positions
	}
	const height = observations.Vertical
	second := network.Point{ID: p.ID, Source: p.Source, Given: height, Fixed: p.Fixed & height, Ellipsoidal: true}
	second.Coordinates[observations.Height], second.Sigma[observations.Height] = e.second.Value, p.Sigma[observations.Height]
	i := r.Draft.Define(p, positions)
	// A geoid height on the row already says all that the second height could.
	if e.second.Valid && (!p.Geoid.Valid || math.Abs(p.Coordinates[observations.Height]+p.Geoid.Value-e.second.Value) > 2e-3) {
		r.Draft.Define(&second, positions)
	}
	return i
}

// nameOf returns what a measure is called while the frame of lettered vectors is open.
func (r *observationReader) nameOf(m *measure) string {
	if m.field == "d_height" && slices.ContainsFunc(r.measures, func(m *measure) bool { return m.kind == observations.Baseline{} }) {
		return "dz"
	}
	return m.traits.Name
}
