// Package geodesy relates coordinate systems to the ellipsoid and to the
// earth's centre.
//
// It has transverse Mercator, by Krüger's series to sixth order (Karney, 2011,
// "Transverse Mercator with an accuracy of a few nanometers"), Lambert's
// conformal conic, and the oblique stereographic, Mercator and conic (Krovak)
// projections of Gauss's sphere. All agree with PROJ to better than 0.1 mm.
// Eastings and northings are metres, even on a grid that is defined in feet. On
// a grid whose axes point west and south, they stand for westing and southing.
//
// Inside the package a place is a complex number: north + i·east on the grid,
// and isometric latitude + i·longitude on the ellipsoid. A conformal projection
// is then an analytic function, whose derivatives give the scale, the
// convergence and the curvature of a line.
package geodesy

import (
	"math"
	"math/cmplx"
	"strings"
)

const degree = math.Pi / 180

// A Projection is a map grid. It is safe for concurrent use.
type Projection struct {
	datum    Datum
	mapping  mapping
	meridian float64    // the central one, in radians from Greenwich
	origin   complex128 // false northing and easting
	unit     float64

	axis   string   // as PROJ spells it: "enu", "wsu" or "swu"
	spelt  []string // the parameters, but for the axes and the datum
	twoWay bool     // it is written with either sign
}

// A mapping is the analytic function of one kind of projection.
type mapping interface {
	// forward takes the tangent of the conformal latitude, and the longitude
	// from the central meridian.
	forward(tanChi, lon float64) complex128
	// inverse undoes forward. With w the place on the ellipsoid, it also
	// returns h = dw/dz and h′/h.
	inverse(z complex128) (tanChi, lon float64, h, bend complex128)
}

// Unit returns the size, in metres, of the unit that the grid is defined in.
func (p *Projection) Unit() float64 { return p.unit }

// Datum returns the datum that the grid lies on.
func (p *Projection) Datum() Datum { return p.datum }

// Shifted reports whether the grid lies on an older datum, so that Forward and
// Inverse are only as good as [Datum.Accuracy] says.
func (p *Projection) Shifted() bool { return p.datum.older }

// Near returns the grid with the datum shift that is best at a place on it.
func (p *Projection) Near(east, north float64) *Projection {
	near := *p
	near.datum = p.datum.Near(p.Unshifted().Inverse(east, north))
	return &near
}

// Unshifted returns the grid with its longitudes and latitudes on its own datum.
func (p *Projection) Unshifted() *Projection {
	own := *p
	own.datum.shift, own.datum.published, own.datum.chosen = nil, nil, nil
	return &own
}

// Southward reports whether the grid's axes point west and south, and whether
// a pair of its coordinates has the southing first.
func (p *Projection) Southward() (southward, southFirst bool) {
	return p.axis != "enu", p.axis == "swu"
}

// Facing returns the definition of the grid turned by half a circle, if it is a
// grid that is written both ways and the northing has the other way's sign.
// Krovak's and South Africa's are: their origins lie north of all their land.
func (p *Projection) Facing(east, north float64) (definition string, turned bool) {
	southward, _ := p.Southward()
	if !p.twoWay || southward == (north > 0) {
		return "", false
	}
	axis := "wsu"
	if southward {
		axis = "enu"
	}
	return p.define(axis, p.Near(-east, -north).datum), true
}

// On returns the definition of the grid on a datum, with that datum's shift.
func (p *Projection) On(datum Datum) string { return p.define(p.axis, datum) }

func (p *Projection) define(axis string, datum Datum) string {
	definition := "+" + strings.Join(p.spelt, " +")
	if axis != "enu" {
		definition += " +axis=" + axis
	}
	return definition + " " + datum.parameters()
}

// Forward returns the grid coordinates of a WGS 84 longitude and latitude in
// degrees.
func (p *Projection) Forward(lon, lat float64) (east, north float64) {
	lon, lat = lon*degree, lat*degree
	if p.datum.shift != nil {
		lon, lat = p.datum.shift.fromWGS84(p.datum.ellipsoid, lon, lat)
	}
	z := p.origin + p.mapping.forward(p.datum.ellipsoid.conformal(math.Tan(lat)), math.Remainder(lon-p.meridian, 2*math.Pi))
	return imag(z), real(z)
}

// Inverse returns the WGS 84 longitude and latitude, in degrees, of grid
// coordinates.
func (p *Projection) Inverse(east, north float64) (lon, lat float64) {
	tanChi, lon, _, _ := p.mapping.inverse(complex(north, east) - p.origin)
	lon, lat = lon+p.meridian, math.Atan(p.datum.ellipsoid.geodetic(tanChi))
	if p.datum.shift != nil {
		lon, lat = p.datum.shift.toWGS84(p.datum.ellipsoid, lon, lat)
	}
	return math.Remainder(lon/degree, 360), lat / degree
}

// Radius returns the earth's Gaussian mean radius at a place on the grid.
func (p *Projection) Radius(east, north float64) float64 {
	tanChi, _, _, _ := p.mapping.inverse(complex(north, east) - p.origin)
	return p.datum.ellipsoid.meanRadius(p.datum.ellipsoid.geodetic(tanChi))
}

// Reduce relates the line between two grid points, each east and north, to the
// geodesic between them. Scale is grid length per ellipsoid length, and turn is
// the true azimuth at from less the grid bearing of the chord, in radians. On
// lines of up to 50 km they are good to 0.1 mm and 0.002″, or 0.02″ on Krovak's grid.
func (p *Projection) Reduce(from, to [2]float64) (scale, turn float64) {
	a, b := complex(from[1], from[0]), complex(to[1], to[0])
	perGridA, convergence, slopeA := p.distortion(a)
	perGridB, _, slopeB := p.distortion(b)
	// Real parts are the change of ln(scale) along the chord, imaginary parts
	// its change to the left.
	slopeA, slopeB = slopeA*(b-a), slopeB*(b-a)
	// Hermite's rule integrates 1/scale along the chord.
	perGrid := (perGridA+perGridB)/2 + (perGridB*real(slopeB)-perGridA*real(slopeA))/12
	arcToChord := -(2*imag(slopeA) + imag(slopeB)) / 6 * (1 - real(slopeA)/6)
	// The geodesic bows away from the chord, and is a little shorter than the
	// line under it.
	return 1 / (perGrid * (1 - arcToChord*arcToChord/6)), convergence + arcToChord
}

// distortion returns, at a grid point, the reciprocal of the scale, the azimuth
// of grid north, and the complex derivative of ln(scale).
func (p *Projection) distortion(z complex128) (perGrid, convergence float64, slope complex128) {
	tanChi, _, h, bend := p.mapping.inverse(z - p.origin)
	tan := p.datum.ellipsoid.geodetic(tanChi)
	parallel := p.datum.ellipsoid.parallelRadius(tan)
	sin := tan / math.Sqrt(1+tan*tan)
	return cmplx.Abs(h) * parallel, cmplx.Phase(h), complex(sin, 0)*h - bend
}
