package simulate

import (
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
)

// A Shape is one of the layouts that surveys have, other than a grid of distances
// or of leveling runs.
type Shape struct {
	Name string
	lay  func(s *sketch, size int)
}

// Shapes are those that the program's growth is measured on.
var Shapes = []Shape{
	{"radial", func(s *sketch, size int) { detail(s, 1, size) }},     // side shots from one station
	{"topo", func(s *sketch, size int) { detail(s, 10, size/10) }},   // side shots from the ten stations of a traverse
	{"hub", func(s *sketch, size int) { hub(s, size, 2, 0) }},        // GNSS vectors from two of three bases
	{"hub-corr", func(s *sketch, size int) { hub(s, size, 2, 0.3) }}, // the same, with correlations
	{"hub-three", func(s *sketch, size int) { hub(s, size, 3, 0) }},  // GNSS vectors from all three bases
	{"vector-grid", func(s *sketch, size int) { // a grid of vectors
		mesh(s, size, func(from, to int) { s.vector(from, to, 0) })
		s.fix(0, len(s.marks)-1)
	}},
	{"rounds", func(s *sketch, size int) { rounds(s, size, 2) }},     // twenty prisms, read round after round
	{"optimistic", func(s *sketch, size int) { rounds(s, size, 1) }}, // the same, with half the true sigmas
	{"traverse", traverse}, // a traverse, with control at every 50th station
	{"tunnel", tunnel},     // free stations between wall targets, held at the ends
	{"line", doubleRun},    // a double-run leveling line, with a benchmark at every 20th mark
	{"weighted", func(s *sketch, size int) { // a leveling grid in which every fourth mark is weighted control
		mesh(s, size, s.level)
		for p := 0; p < len(s.marks); p += 4 {
			s.weigh(p)
		}
	}},
}

// Write makes points.csv and observations.csv in a folder, and again.csv, which is
// the same survey measured once more. The size counts marks, or else readings.
func (shape Shape) Write(folder string, size int, blunders float64) error {
	for seed, name := range []string{"observations.csv", "again.csv"} {
		s := &sketch{ground: rand.New(rand.NewPCG(1, 0)), noise: rand.New(rand.NewPCG(2, uint64(seed))), blunders: blunders}
		shape.lay(s, size)
		control := append([]byte("id,east_m,north_m,height_m,fixed,sigma_height_mm\n"), s.control...)
		if err := errors.Join(os.WriteFile(filepath.Join(folder, "points.csv"), control, 0o666), os.WriteFile(filepath.Join(folder, name), s.rows, 0o666)); err != nil {
			return err
		}
	}
	return nil
}

// zigzag places marks along a route that runs east.
func zigzag(s *sketch, count int, step float64) {
	for k := range count {
		s.mark(step*float64(k), within(s.ground, step/3))
	}
}

func detail(s *sketch, stations, shots int) {
	zigzag(s, stations+2, 300)
	s.fix(slices.Compact([]int{0, 1, stations, stations + 1})...)
	for station := 1; station <= stations; station++ {
		targets := []int{station - 1, station + 1}
		for range shots {
			targets = append(targets, s.around(station, 250))
		}
		s.round(2, station, targets...)
	}
}

func hub(s *sketch, size, bases int, correlation float64) {
	zigzag(s, 3, 4000)
	s.fix(0)
	s.vector(0, 1, correlation)
	s.vector(0, 2, correlation)
	for k := range size {
		rover := s.around(1, 5000)
		for base := range bases {
			s.vector((k+base)%3, rover, correlation)
		}
	}
}

func mesh(s *sketch, size int, measure func(from, to int)) {
	side := int(math.Sqrt(float64(size)))
	for k := range side * side {
		p := s.mark(200*float64(k%side)+within(s.ground, 50), 200*float64(k/side)+within(s.ground, 50))
		if k%side > 0 {
			measure(p-1, p)
		}
		if k >= side {
			measure(p-side, p)
		}
	}
}

func rounds(s *sketch, size int, stated float64) {
	station, prisms := s.mark(0, 0), make([]int, 20)
	for k := range prisms {
		prisms[k] = s.around(station, 300)
	}
	s.fix(prisms[:3]...)
	for range size / len(prisms) {
		s.round(stated, station, prisms...)
	}
}

func traverse(s *sketch, size int) {
	zigzag(s, size, 120)
	for p := range size {
		if p%50 == 0 || p == 1 || p >= size-2 {
			s.fix(p)
		}
		if p > 0 && p < size-1 {
			s.round(2, p, p-1, p+1)
		}
	}
}

// tunnel has a pair of targets every 20 m, and a station at every second pair.
func tunnel(s *sketch, size int) {
	targets := size * 4 / 5 &^ 1
	for k := range targets {
		s.mark(20*float64(k/2), 7*float64(k%2)+40*math.Sin(float64(k/2)/50))
	}
	s.fix(0, 1, 2, 3, targets-4, targets-3, targets-2, targets-1)
	for k := 0; k+2 < targets; k += 4 {
		var seen []int
		for target := max(k-4, 0); target < min(k+8, targets); target++ {
			seen = append(seen, target)
		}
		s.round(2, s.mark(10*float64(k+1), 3.5+40*math.Sin(float64(k/2)/50)), seen...)
	}
}

func doubleRun(s *sketch, size int) {
	zigzag(s, size, 500)
	for p := range size {
		if p%20 == 0 {
			s.fix(p)
		}
		if p > 0 {
			s.level(p-1, p)
			s.level(p, p-1)
		}
	}
}
