package simulate

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"
)

// A sketch is a survey being laid out and measured, as the text of its table.
type sketch struct {
	ground, noise *rand.Rand // the first lays it out, and the second measures it
	blunders      float64
	marks         []r3.Vec
	control, rows []byte
	sets          int
}

func (s *sketch) mark(east, north float64) int {
	s.marks = append(s.marks, r3.Vec{X: 20000 + east, Y: 50000 + north, Z: 300 + within(s.ground, 2)})
	return len(s.marks) - 1
}

// around places a mark at most so far from another, and at least a tenth as far.
func (s *sketch) around(centre int, reach float64) int {
	sin, cos := math.Sincos(2 * math.Pi * s.ground.Float64())
	reach *= 0.1 + 0.9*s.ground.Float64()
	return s.mark(s.marks[centre].X-20000+reach*sin, s.marks[centre].Y-50000+reach*cos)
}

func (s *sketch) fix(marks ...int) {
	for _, p := range marks {
		s.control = fmt.Appendf(s.control, "M%d,%.5f,%.5f,%.5f,enh,\n", p, s.marks[p].X, s.marks[p].Y, s.marks[p].Z)
	}
}

// weigh gives a mark a published height that is good to 5 mm.
func (s *sketch) weigh(p int) {
	s.control = fmt.Appendf(s.control, "M%d,,,%.5f,,5\n", p, s.marks[p].Z+0.005*s.ground.NormFloat64())
}

func (s *sketch) miss(sigma float64) float64 {
	if s.noise.Float64() < s.blunders {
		return sigma * math.Copysign(10+30*s.noise.Float64(), within(s.noise, 1))
	}
	return sigma * s.noise.NormFloat64()
}

func (s *sketch) row(header string, from, to int, format string, values ...any) {
	if s.rows == nil {
		s.rows = fmt.Appendf(nil, "from,to,%s\n", header)
	}
	s.rows = fmt.Appendf(fmt.Appendf(s.rows, "M%d,M%d,", from, to), format+"\n", values...)
}

func (s *sketch) level(from, to int) {
	s.row("dh_m,sigma_mm", from, to, "%.5f,0.8", s.marks[to].Z-s.marks[from].Z+s.miss(0.0008))
}

// vector has sigmas of 4 mm, and the same correlation between any two components.
func (s *sketch) vector(from, to int, correlation float64) {
	d, shared, own := r3.Sub(s.marks[to], s.marks[from]), 0.004*math.Sqrt(correlation)*s.noise.NormFloat64(), 0.004*math.Sqrt(1-correlation)
	s.row("d_east_m,d_north_m,d_height_m,sigma_east_mm,sigma_north_mm,sigma_height_mm,corr_en,corr_eh,corr_nh", from, to, "%.5f,%.5f,%.5f,4,4,4,%[4]g,%[4]g,%[4]g",
		d.X+shared+s.miss(own), d.Y+shared+s.miss(own), d.Z+shared+s.miss(own), correlation)
}

// round reads one set, good to 2 seconds and 2 mm, and states some other sigma or the same.
func (s *sketch) round(stated float64, station int, targets ...int) {
	const header = "set,direction_deg,zenith_deg,slope_distance_m,sigma_direction_sec,sigma_zenith_sec,sigma_slope_distance_mm"
	s.sets++
	circle := 360 * s.noise.Float64()
	for _, to := range targets {
		d := r3.Sub(s.marks[to], s.marks[station])
		level := math.Hypot(d.X, d.Y)
		zenith := math.Atan2(level, d.Z) + (1-0.13)*level/(2*6371e3)
		s.row(header, station, to, "%d,%.7f,%.7f,%.5f,%[5]g,%[5]g,%[5]g", s.sets,
			math.Mod(math.Atan2(d.X, d.Y)/degree+circle+720+s.miss(2.0/3600), 360), zenith/degree+s.miss(2.0/3600), r3.Norm(d)+s.miss(0.002), stated)
	}
}
