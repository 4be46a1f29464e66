package draft

import (
	"fmt"
	"math"
	"slices"

	"github.com/netadjust/netadjust/internal/geodesy"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// chooseFrame settles the grid, and projects longitudes and latitudes onto it.
func (d *Draft) chooseFrame() {
	var degrees, plane *Positions
	for _, p := range d.surveys {
		d.recoverDegrees(p)
		if d.settleSpace(p); p.empty() {
			continue
		}
		if p.Space == Degrees && degrees == nil {
			degrees = p
		} else if p.Space == Plane && plane == nil {
			plane = p
		}
	}
	frame := &d.Net.Frame
	d.faceGrid(plane)
	*frame = d.Frame
	bound := d.inheritFrame()
	switch {
	case len(d.faults) > 0:
	case degrees != nil && frame.Projection == "" && plane != nil:
		d.Fault(degrees.Source, fmt.Sprintf("holds longitude and latitude, but %s holds east and north", plane.Source), "").
			Offer("to name their grid", "crs")
	case degrees != nil && frame.Projection == "" && bound:
		d.Fault(degrees.Source, "holds longitude and latitude, but the campaign has east and north on no known grid", "give the points in the campaign's coordinates")
	case degrees != nil && frame.ScaleFactor != 0:
		d.Fault(degrees.Source, "holds longitude and latitude, to which a scale factor cannot apply", "leave that setting out")
	case plane != nil && frame.Geographic:
		d.Fault(plane.Source, "holds east and north, but the campaign is in longitude and latitude", "give the points in longitude and latitude").
			Offer("if they are", "coordinates=lonlat")
	case degrees != nil && frame.Projection == "":
		d.named = new(d.datumOfDegrees(degrees))
		frame.Projection, frame.Geographic = d.named.Centred(d.centre()), true
		fallthrough
	case frame.Projection != "":
		d.project()
	case frame.ScaleFactor != 0:
		d.Notef(network.Source{}, "grid", "distances are reduced to the grid by the combined factor %.8g", frame.ScaleFactor)
	}
	if len(d.faults) == 0 {
		d.compareGrids(plane)
	}
}

// recoverDegrees recognises east and north on the grid that an earlier run made
// for its longitudes and latitudes. They would pass for a flat local system.
func (d *Draft) recoverDegrees(p *Positions) {
	if p.Twin == nil {
		return
	}
	grid, ok := geodesy.CentredThrough(p.Twin[0], p.Twin[1], p.Twin[2], p.Twin[3])
	if !ok {
		return
	}
	for _, v := range d.places(p) {
		v[0], v[1] = grid.Inverse(v[0], v[1])
	}
	p.Space, p.Unit = Degrees, 1
}

// inheritFrame takes over the campaign's frame, and reports whether the
// campaign has anything in the plane that binds it to that frame.
func (d *Draft) inheritFrame() bool {
	if d.Earlier == nil {
		return false
	}
	earlier, given := d.Earlier.Frame, d.Frame
	bound := slices.ContainsFunc(d.Earlier.Points, func(p network.Point) bool { return placed(&p) })
	switch differs := given.Projection != earlier.Projection || given.ScaleFactor != earlier.ScaleFactor; {
	case given == (network.Frame{}) || !differs:
		d.Net.Frame = earlier
	case bound:
		d.Fault(network.Source{}, "the coordinate system or scale factor is not what the campaign began with", "leave it out: the campaign remembers its grid")
	}
	return bound
}

// centre returns the middle of the box around all longitudes and latitudes.
func (d *Draft) centre() (lon, lat float64) {
	var first *observations.Vector
	low, high := [2]float64{0, 90}, [2]float64{0, -90}
	for _, p := range d.surveys {
		for _, v := range d.places(p) {
			if first == nil {
				first = &observations.Vector{v[0] / p.Unit}
			}
			for k, value := range [2]float64{math.Remainder(v[0]/p.Unit-first[0], 360), v[1] / p.Unit} {
				low[k], high[k] = min(low[k], value), max(high[k], value)
			}
		}
	}
	return math.Remainder(first[0]+(low[0]+high[0])/2, 360), (low[1] + high[1]) / 2
}

func (d *Draft) project() {
	var all network.Source
	frame := d.Net.Frame
	grid, err := geodesy.Parse(frame.Projection)
	if err != nil {
		d.Fault(all, err.Error(), "")
		return
	}
	datum := grid.Datum()
	grid = grid.Unshifted()
	if d.named != nil {
		datum = *d.named
	}
	for _, p := range d.surveys {
		if p.Space != Degrees {
			continue
		}
		d.checkDatum(p, datum)
		for _, v := range d.places(p) {
			v[0], v[1] = grid.Forward(v[0]/p.Unit, v[1]/p.Unit)
		}
		for _, i := range p.points {
			if point, system := &d.Net.Points[i], d.systemOf(p); system != nil && system.Ellipsoidal && point.Given.Has(observations.Height) {
				point.Ellipsoidal = true
			}
		}
	}
	least, most, ok := d.gridScales(grid)
	switch {
	case !ok:
	case frame.Geographic:
		d.Notef(all, "grid", "longitude and latitude are adjusted on the conformal grid %s; distances are reduced for height and scale", frame.Projection)
	case least < 0.998 || most > 1.002:
		d.Doubtf(all, "outside-zone", "the scale of %s is %.6f to %.6f at the points, so they seem to lie outside its zone; check the grid and the units", frame.Projection, least, most).
			Offer("to name another grid", "crs")
	default:
		d.Notef(all, "grid", "distances are reduced for height, and to the grid %s, whose scale is %.8f to %.8f at the points", frame.Projection, least, most)
	}
}

// gridScales returns the range of the grid's scale over the points, and refuses
// any that lie off the grid.
func (d *Draft) gridScales(grid *geodesy.Projection) (least, most float64, ok bool) {
	least, most = math.Inf(1), math.Inf(-1)
	for i := range d.Net.Points {
		p := &d.Net.Points[i]
		if !placed(p) {
			continue
		}
		at := [2]float64(p.Coordinates[:2])
		scale, _ := grid.Reduce(at, at)
		east, north := grid.Forward(grid.Inverse(at[0], at[1]))
		if onGrid := scale < 1.2 && math.Hypot(east-at[0], north-at[1]) < 0.01; !onGrid {
			d.Fault(p.Source, fmt.Sprintf("point %s lies far off the grid %s", p.ID, d.Net.Frame.Projection),
				"check its coordinates, their order and their units").
				Offer("to name another grid", "crs")
			return 0, 0, false
		}
		least, most = min(least, scale), max(most, scale)
	}
	if least > most && d.Earlier == nil && len(d.drawn.lines) == 0 &&
		slices.ContainsFunc(d.Net.Observations, func(o network.Observation) bool { return o.Type.Traits().Axes&observations.Plane != 0 }) {
		d.Fault(network.Source{}, "a coordinate system needs the grid coordinates of a point, to know where on the grid the network lies", "give some").
			Offer("to use one factor in its place", "scale-factor")
	}
	return least, most, least <= most
}

// chooseCurvature settles whether zenith angles are corrected for curvature
// and refraction.
func (d *Draft) chooseCurvature() {
	const usualRefraction = 0.13
	var all network.Source
	zenith := func(o network.Observation) bool { return o.Type == observations.Zenith{} }
	frame := &d.Net.Frame
	if !d.zeniths {
		return
	}
	inherited := d.Earlier != nil && slices.ContainsFunc(d.Earlier.Observations, zenith)
	if frame.Curvature, frame.Refraction = len(d.flat) == 0, usualRefraction; inherited {
		frame.Curvature, frame.Refraction = d.Earlier.Frame.Curvature, d.Earlier.Frame.Refraction
	}
	before := *frame
	if d.Refraction.Valid {
		frame.Curvature, frame.Refraction = true, d.Refraction.Value
	}
	if d.Curvature != 0 {
		frame.Curvature = d.Curvature == On
	}
	if !frame.Curvature {
		frame.Refraction = 0
	}
	switch {
	case inherited && *frame != before:
		d.Fault(all, "the setting for curvature or refraction is not what the campaign began with", "leave it out: the campaign remembers it")
	case frame.Curvature:
		d.Notef(all, "curvature", "zenith angles are corrected for curvature, and for refraction with the coefficient %g", frame.Refraction).
			Offer("to change it", "refraction").Offer("for flat space", "curvature=off")
	case d.Curvature == 0 && !inherited && slices.ContainsFunc(d.Net.Observations, func(o network.Observation) bool {
		return zenith(o) && !slices.Contains(d.flat, network.Source{File: o.Source.File})
	}):
		d.Doubtf(d.flat[0], "curvature", "assumes a flat earth, so no file's zenith angles are corrected for curvature").
			Rival("to correct them all for curvature", "curvature=on").Offer("to confirm", "curvature=off")
	default:
		d.Notef(all, "curvature", "zenith angles are not corrected for curvature or refraction").
			Offer("to correct them", "curvature=on")
	}
}
