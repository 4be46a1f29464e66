package geodesy

import (
	"math"
	"math/cmplx"
)

// lambert is the conformal conic: z = apex − size·exp(−cone·w).
type lambert struct {
	cone, size, apex float64
}

// newLambert makes the cone that has the given scale on two parallels, which
// may be the same.
func newLambert(e ellipsoid, originLat, lat1, lat2, scale float64) *lambert {
	isometric := func(lat float64) float64 { return math.Asinh(e.conformal(math.Tan(lat))) }
	radius1, radius2 := e.parallelRadius(math.Tan(lat1)), e.parallelRadius(math.Tan(lat2))
	m := &lambert{cone: math.Sin(lat1)}
	if math.Abs(lat1-lat2) > 1e-10 {
		m.cone = math.Log(radius1/radius2) / (isometric(lat2) - isometric(lat1))
	}
	m.size = scale * radius1 / m.cone * math.Exp(m.cone*isometric(lat1))
	if math.Abs(originLat) < math.Pi/2-1e-10 {
		m.apex = m.size * math.Exp(-m.cone*isometric(originLat))
	}
	return m
}

func (m *lambert) forward(tanChi, lon float64) complex128 {
	return complex(m.apex, 0) - cmplx.Rect(m.size*math.Exp(-m.cone*math.Asinh(tanChi)), -m.cone*lon)
}

func (m *lambert) inverse(z complex128) (tanChi, lon float64, h, bend complex128) {
	toApex := complex(m.apex, 0) - z
	w := cmplx.Log(toApex*complex(1/m.size, 0)) * complex(-1/m.cone, 0)
	bend = 1 / toApex
	return math.Sinh(real(w)), imag(w), bend * complex(1/m.cone, 0), bend
}
