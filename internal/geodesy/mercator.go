package geodesy

import "math"

// transverseMercator is good to a few nanometres within 3,900 km of the
// central meridian.
type transverseMercator struct {
	radius      float64    // the rectifying radius times the central scale
	equator     float64    // its northing, before the false origin
	alpha, beta [6]float64 // Krüger's series, from the sphere and back to it
}

func newTransverseMercator(e ellipsoid, originLat, scale float64) *transverseMercator {
	n2 := e.n * e.n
	m := &transverseMercator{
		radius: scale * e.a / (1 + e.n) * (1 + n2*(1./4+n2*(1./64+n2/256))),
		alpha: seriesIn(e.n, [6][]float64{
			{1. / 2, -2. / 3, 5. / 16, 41. / 180, -127. / 288, 7891. / 37800},
			{13. / 48, -3. / 5, 557. / 1440, 281. / 630, -1983433. / 1935360},
			{61. / 240, -103. / 140, 15061. / 26880, 167603. / 181440},
			{49561. / 161280, -179. / 168, 6601661. / 7257600},
			{34729. / 80640, -3418889. / 1995840},
			{212378941. / 319334400},
		}),
		beta: seriesIn(e.n, [6][]float64{
			{1. / 2, -2. / 3, 37. / 96, -1. / 360, -81. / 512, 96199. / 604800},
			{1. / 48, 1. / 15, -437. / 1440, 46. / 105, -1118711. / 3870720},
			{17. / 480, -37. / 840, -209. / 4480, 5569. / 90720},
			{4397. / 161280, -11. / 504, -830251. / 7257600},
			{4583. / 161280, -108847. / 3991680},
			{20648693. / 638668800},
		}),
	}
	m.equator = -real(m.forward(e.conformal(math.Tan(originLat)), 0))
	return m
}

func (m *transverseMercator) forward(tanChi, lon float64) complex128 {
	sin, cos := math.Sincos(lon)
	sphere := complex(math.Atan2(tanChi, cos), math.Asinh(sin/math.Hypot(tanChi, cos)))
	sum, _, _ := sineSeries(&m.alpha, sphere)
	return (sphere+sum)*complex(m.radius, 0) + complex(m.equator, 0)
}

func (m *transverseMercator) inverse(z complex128) (tanChi, lon float64, h, bend complex128) {
	per := complex(1/m.radius, 0)
	zeta := (z - complex(m.equator, 0)) * per
	sum, first, second := sineSeries(&m.beta, zeta)
	sphere, slope := zeta-sum, 1-first
	sinXi, cosXi := math.Sincos(real(sphere))
	sinh, cosh := sinhCosh(imag(sphere))
	sin, secant := complex(sinXi*cosh, cosXi*sinh), 1/complex(cosXi*cosh, -sinXi*sinh)
	return sinXi / math.Sqrt(sinh*sinh+cosXi*cosXi), math.Atan2(sinh, cosXi),
		slope * secant * per, (sin*secant*slope - second/slope) * per
}

// sineSeries returns Σ cⱼ sin 2jζ and its first two derivatives.
func sineSeries(c *[6]float64, zeta complex128) (sum, first, second complex128) {
	s, k := math.Sincos(2 * real(zeta))
	sinh, cosh := sinhCosh(2 * imag(zeta))
	sin1, cos1 := complex(s*cosh, k*sinh), complex(k*cosh, -s*sinh)
	sin, cos := sin1, cos1
	for j, coefficient := range c {
		order := float64(2*j + 2)
		sum += complex(coefficient, 0) * sin
		first += complex(coefficient*order, 0) * cos
		second -= complex(coefficient*order*order, 0) * sin
		sin, cos = sin*cos1+cos*sin1, cos*cos1-sin*sin1
	}
	return sum, first, second
}

func sinhCosh(x float64) (sinh, cosh float64) {
	exp := math.Exp(x)
	return (exp - 1/exp) / 2, (exp + 1/exp) / 2
}
