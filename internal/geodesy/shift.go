package geodesy

import "math"

// A datumShift is a Helmert transformation to WGS 84 as PROJ's +towgs84 gives
// it: three shifts in metres, three rotations of the position vector in
// seconds, and a scale in ppm. Points are taken to lie on the older ellipsoid.
type datumShift [7]float64

func (s *datumShift) toWGS84(e ellipsoid, lon, lat float64) (float64, float64) {
	const second = degree / 3600
	tan := math.Tan(lat)
	r := e.parallelRadius(tan)
	x, y, z := r*math.Cos(lon), r*math.Sin(lon), r*(1-e.e2)*tan
	rx, ry, rz, k := s[3]*second, s[4]*second, s[5]*second, 1+s[6]*1e-6
	x, y, z = s[0]+k*(x-rz*y+ry*z), s[1]+k*(y+rz*x-rx*z), s[2]+k*(z-ry*x+rx*y)

	r = math.Hypot(x, y)
	tan = z / (r * (1 - wgs84.e2))
	for range 3 {
		tan = z / (r - wgs84.e2*wgs84.parallelRadius(tan))
	}
	return math.Atan2(y, x), math.Atan(tan)
}

// fromWGS84 undoes toWGS84 by iteration, so that a round trip closes.
func (s *datumShift) fromWGS84(e ellipsoid, lon, lat float64) (float64, float64) {
	oldLon, oldLat := lon, lat
	for range 4 {
		gotLon, gotLat := s.toWGS84(e, oldLon, oldLat)
		oldLon += math.Remainder(lon-gotLon, 2*math.Pi)
		oldLat += lat - gotLat
	}
	return oldLon, oldLat
}
