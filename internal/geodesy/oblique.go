package geodesy

import (
	"math"
	"math/cmplx"
)

// oblique maps the ellipsoid onto Gauss's conformal sphere, and turns that so
// that the origin lies on its equator. A stereographic projection then gives the
// Dutch grid, and a Mercator projection the Swiss one.
type oblique struct {
	ratio, offset float64 // the sphere's w is ratio·w + offset
	tilt          float64 // the tangent of half the origin's latitude on the sphere
	diameter      float64 // of the sphere, times the scale at the origin
	mercator      bool
}

func newOblique(e ellipsoid, originLat, scale float64, mercator bool) *oblique {
	sin, cos := math.Sincos(originLat)
	ratio := math.Sqrt(1 + e.e2*cos*cos*cos*cos/(1-e.e2))
	return &oblique{
		ratio:    ratio,
		offset:   math.Atanh(sin/ratio) - ratio*math.Asinh(e.conformal(sin/cos)),
		tilt:     math.Tan(math.Asin(sin/ratio) / 2),
		diameter: 2 * scale * e.meanRadius(sin/cos),
		mercator: mercator,
	}
}

// In both methods t and u are stereographic, before and after the turn.

func (m *oblique) forward(tanChi, lon float64) complex128 {
	tilt := complex(m.tilt, 0)
	t := cmplx.Tanh(complex(m.ratio*math.Asinh(tanChi)+m.offset, m.ratio*lon) / 2)
	u := (t - tilt) / (1 + t*tilt)
	if m.mercator {
		u = cmplx.Atanh(u)
	}
	return u * complex(m.diameter, 0)
}

func (m *oblique) inverse(z complex128) (tanChi, lon float64, h, bend complex128) {
	tilt, per := complex(m.tilt, 0), complex(1/m.diameter, 0)
	u, uSlope := z*per, per
	if m.mercator {
		u = cmplx.Tanh(u)
		uSlope, bend = (1-u*u)*per, -2*u*per
	}
	turn := 1 / (1 - u*tilt)
	t, tSlope := (u+tilt)*turn, (1+tilt*tilt)*turn*turn*uSlope
	w, wSlope := cmplx.Log((1+t)/(1-t)), 2/(1-t*t)*tSlope
	return math.Sinh((real(w) - m.offset) / m.ratio), imag(w) / m.ratio,
		wSlope * complex(1/m.ratio, 0), bend + 2*tilt*turn*uSlope + t*wSlope
}
