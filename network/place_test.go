package network_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

var (
	dh        = observations.HeightDifference{}
	distance  = observations.Distance{}
	direction = observations.Direction{}
	angle     = observations.Angle{}
	azimuth   = observations.Azimuth{}
	slope     = observations.SlopeDistance{}
	zenith    = observations.Zenith{}
	dEast     = observations.CoordinateDifference{Axis: observations.East}
	dNorth    = observations.CoordinateDifference{Axis: observations.North}
	dHeight   = observations.CoordinateDifference{Axis: observations.Height}
)

const (
	plane    = observations.Plane
	vertical = observations.Vertical
	space    = observations.Space
)

// yard has known points A to D round new ones P to U, none of them observed yet.
func yard(seed uint64) *site {
	return newSite(seed).marks("A 0 0 10, B 900 60 35, C 840 790 90, D -70 700 20," +
		"P 210 260 150, Q 480 170 60, R 690 380 210, S 560 610 15, T 260 560 120, U 430 400 300")
}

// off changes the value of the last reading.
func (s *site) off(by float64) *site {
	s.Observations[len(s.Observations)-1].Value += by
	return s
}

func TestPlaceByEveryConstruction(t *testing.T) {
	known := func(seed uint64) *site { return yard(seed).fix(space, "A B C D") }
	for name, survey := range map[string]func(*site) *site{
		"leveling": func(s *site) *site { return s.read("A-P Q-P Q-R", dh) },
		"leveling with a blunder": func(s *site) *site {
			return s.read("A-P", dh).off(100).read("B-P C-P P-Q", dh)
		},
		"polar": func(s *site) *site { return s.read("A-B A-P", direction).read("A-P", distance) },
		"polar by angles": func(s *site) *site {
			return s.read("A-Q-B A-P-Q", angle).read("A-P Q-P B-P", distance).read("A-Q", distance)
		},
		"azimuth from the new": func(s *site) *site { return s.read("P-A", azimuth, distance) },
		"intersection":         func(s *site) *site { return s.read("A-B A-P B-C B-P", direction) },
		"resection":            func(s *site) *site { return s.read("P-A P-B P-C", direction) },
		"resection by angles":  func(s *site) *site { return s.read("P-A-B P-C-D", angle).read("P-B-C", angle) },
		"side section":         func(s *site) *site { return s.read("A-B A-P P-A P-C", direction) },
		"arc section":          func(s *site) *site { return s.read("A-P B-P C-P", distance) },
		"free station":         func(s *site) *site { return s.read("P-A P-B P-Q", direction, distance) },
		"Hansen's problem":     func(s *site) *site { return s.read("P-A P-B P-Q Q-A Q-B Q-P", direction) },
		"Marek's problem":      func(s *site) *site { return s.read("P-A P-D P-R R-P R-B R-C", direction) },
		"oriented traverse":    func(s *site) *site { return s.read("A-D A-P P-A P-Q Q-P Q-B", direction).read("A-P P-Q Q-B", distance) },
		"unoriented traverse": func(s *site) *site {
			return s.read("P-Q-A Q-R-P R-S-Q S-C-R", angle).read("A-P P-Q Q-R R-S S-C", distance)
		},
		"traverse with a spire": func(s *site) *site { return s.read("P-Q-A Q-R-P Q-C-P R-D-Q", angle).read("A-P P-Q Q-R", distance) },
		"stations out of sight of control": func(s *site) *site {
			return s.read("P-A P-T P-U Q-T Q-U Q-S R-U R-S R-C", direction, distance)
		},
		"triangulation": func(s *site) *site {
			return s.all("A P Q T", direction).all("Q T R S", direction).all("R S C", direction)
		},
		"distances and an angle": func(s *site) *site { return s.all("A B P Q T U", distance).read("U-T-P", angle) },
		"no point sees two known": func(s *site) *site {
			return s.all("P Q R S T U", distance).read("A-P B-Q C-R D-T D-S", distance)
		},
		"distances with no triangle": func(s *site) *site {
			return s.read("P-S P-T P-U Q-S Q-T Q-U R-S R-T R-U A-P B-Q C-R D-T C-S", distance)
		},
		"vectors":              func(s *site) *site { return s.read("A-P Q-P Q-R", dEast, dNorth, dHeight) },
		"vector from a polar":  func(s *site) *site { return s.read("P-A P-B", direction, distance).read("P-Q", dEast, dNorth) },
		"total station":        func(s *site) *site { return s.read("P-A P-B P-Q Q-P Q-R", direction, slope, zenith) },
		"intersected in space": func(s *site) *site { return s.read("A-B A-P B-A B-P", direction).read("A-P", zenith) },
		"down a steep sight":   func(s *site) *site { return s.read("A-B A-P", direction).read("A-P", zenith, dh) },
		"slopes and leveling":  func(s *site) *site { return s.read("A-P B-P C-P", slope).read("D-P", dh) },
		"height from slopes":   func(s *site) *site { return s.read("P-A P-B P-C", direction).read("A-P C-P", slope) },
		"spheres":              func(s *site) *site { return s.read("A-U B-U C-U D-U A-P B-P U-P D-P", slope) },
		"a solid on the control": func(s *site) *site {
			return s.all("P Q R S T U", slope).read("A-P A-Q A-S A-U B-R B-S B-T B-U C-P C-Q C-R C-T D-P D-Q D-S D-T", slope)
		},
		"an observed position": func(s *site) *site {
			return s.read("P", observations.Coordinate{Axis: observations.East}, observations.Coordinate{Axis: observations.North}).
				read("P-A P-Q", direction).read("P-Q", distance)
		},
		"a gross distance":  func(s *site) *site { return s.read("A-P", distance).off(300).read("B-P C-P D-P", distance) },
		"a gross direction": func(s *site) *site { return s.read("P-A", direction).off(1).read("P-B P-C P-D", direction, distance) },
		"a gross backsight": func(s *site) *site {
			return s.read("A-B", direction).off(2).read("A-C A-D A-P", direction).read("A-P", distance)
		},
		"true azimuths on a grid": func(s *site) *site {
			s.Frame.Projection = "utm32n"
			return s.read("A-P", azimuth).off(0.04).read("A-P B-P", distance)
		},
		"an unused blunder": func(s *site) *site {
			s.read("A-P", distance).off(300).Observations[0].Unused = true
			return s.read("A-P", distance, azimuth)
		},
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(3) {
				s := survey(known(seed)).shuffled()
				if faults := s.Diagnose(); faults != nil {
					t.Errorf("false alarm: %v", faults)
				}
				if p := s.place(t); p.Faults != nil || p.Warnings != nil || s.worst(p) > 1 {
					t.Fatalf("off by %.3f m; %v %v", s.worst(p), p.Faults, p.Warnings)
				}
			}
		})
	}
}

func TestPlaceNamesWhatItCannotDecide(t *testing.T) {
	for _, c := range []struct {
		name   string
		site   *site
		kind   network.FaultKind
		points string
	}{
		{"one point", yard(1).fix(plane, "A B C").read("A-P B-P A-Q B-Q C-Q", distance), network.Mirror, "P"},
		{"repeats do not help", yard(1).fix(plane, "A B").read("A-P B-P P-A P-B A-P", distance), network.Mirror, "P"},
		{"a flap", yard(1).fix(plane, "A B C").read("A-U B-U C-U", distance).all("A U P T", distance), network.Mirror, "P, T"},
		{"a flap on a flap", yard(1).fix(plane, "A B").all("A B P Q", distance).all("P Q T U", distance), network.Mirror, "P, Q, T, U"},
		{"two known points", yard(1).fix(plane, "A B").all("A B P Q R S", distance), network.Mirror, "P, Q, R, S"},
		{"control in a line", newSite(1).marks("A 0 0, B 300 400, C 600 800, P 0 500, Q 500 100").fix(plane, "A B C").all("A B C P Q", distance), network.Mirror, "P, Q"},
		{"a sight through a circle", yard(1).fix(plane, "A B").read("A-P", azimuth).read("B-P", distance), network.Mirror, "P"},
		{"one known point and an azimuth", yard(1).fix(plane, "A").all("A P Q T", distance).read("A-P", azimuth), network.Mirror, "Q, T"},
		{"a triangle on three struts", yard(1).fix(plane, "A B C").all("P Q U", distance).read("A-P B-Q C-U", distance), network.Mirror, "P, Q, U"},
		{"three spheres", yard(1).fix(space, "A B C").read("A-U B-U C-U", slope), network.Mirror, "U"},
		{"above or below", yard(1).fix(space, "A").fix(plane, "U").read("A-U", slope), network.Mirror, "U"},
		{"a linkage", yard(1).fix(plane, "A B").read("A-P P-Q Q-B", distance), network.Undetermined, "P, Q"},
		{"a figure on a pivot", yard(1).fix(plane, "A B").read("A-B", distance).read("P-A P-Q P-T", direction, distance), network.Undetermined, "P, Q, T"},
		{"an island", yard(1).fix(plane, "A B").read("A-B", distance).all("P Q R", distance), network.Unplaced, "P, Q, R"},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := c.site.shuffled()
			faults := s.place(t).Faults
			if len(faults) != 1 || faults[0].Kind != c.kind || s.Names(faults[0].Points) != c.points {
				t.Fatalf("got %v, want a %s fault for %s", faults, c.kind, c.points)
			}
			if text := faults.Error(); !strings.Contains(text, c.points) || c.kind == network.Mirror && (!strings.Contains(text, "mirror") || !strings.Contains(text, "rough coordinate") && !strings.Contains(text, "rough height")) {
				t.Errorf("the message is %q", text)
			}
		})
	}
}

func TestOneRoughCoordinateSettlesAMirror(t *testing.T) {
	for seed := range uint64(10) {
		large := mesh(seed, 8, 8, 2)
		for _, p := range []int{56, 63} {
			large.Points[p].Given, large.Points[p].Fixed = 0, 0
		}
		if faults := large.place(t).Faults; len(faults) != 1 || faults[0].Kind != network.Mirror || len(faults[0].Points) != 62 {
			t.Fatalf("two corners leave %v", faults)
		}
		above := yard(seed).fix(space, "A B C").read("A-U B-U C-U", slope)
		above.Points[above.index["U"]] = network.Point{ID: "U", Coordinates: observations.Vector{2: 250}, Given: vertical}
		for name, s := range map[string]*site{
			"network": yard(seed).fix(plane, "A B").all("A B P Q R S", distance).rough(60, "S"),
			"flap":    yard(seed).fix(plane, "A B C").read("A-U B-U C-U", distance).all("A U Q T", distance).rough(40, "T"),
			"flaps":   yard(seed).fix(plane, "A B").all("A B P R", distance).all("P R T S", distance).rough(40, "T"),
			"mesh":    large.rough(150, large.Points[30].ID),
			"sphere":  above,
		} {
			limit := map[string]float64{"sphere": 50}[name] + 1
			if p := s.place(t); p.Faults != nil || s.worst(p) > limit {
				t.Errorf("%s, seed %d: off by %.3f m; %v", name, seed, s.worst(p), p.Faults)
			}
		}
	}
}

func TestPlaceNeitherFoldsNorDrifts(t *testing.T) {
	for _, c := range []struct {
		name  string
		seeds uint64
		limit float64
		site  func(seed uint64) *site
	}{
		{"braced grid", 20, 0.5, func(seed uint64) *site { return mesh(seed, 12, 12, 2).spoil(0.05) }},
		{"wrong names", 20, 0.5, func(seed uint64) *site { return mesh(seed, 12, 12, 2).misname(3) }},
		{"large grid", 1, 0.5, func(seed uint64) *site { return mesh(seed, 70, 70, 2).spoil(0.05).misname(10) }},
		{"triangles", 10, 0.5, func(seed uint64) *site { return mesh(seed, 15, 15, 1).spoil(0.03) }},
		{"chain of quadrilaterals", 2, 2, func(seed uint64) *site { return mesh(seed, 2, 20, 2).spoil(0.03) }},
		{"chain of triangles", 2, 2, func(seed uint64) *site { return mesh(seed, 2, 12, 1) }},
		{"corridor", 1, 10, func(seed uint64) *site { return mesh(seed, 3, 150, 2).spoil(0.03) }},
		{"scattered distances", 10, 1, func(seed uint64) *site { return scatter(seed, 150, 8, distance).spoil(0.03).misname(2) }},
		{"scattered directions", 5, 2, func(seed uint64) *site { return scatter(seed, 150, 8, direction).spoil(0.03).misname(2) }},
		{"railway", 10, 3, func(seed uint64) *site { return railway(seed, 160, 101).spoil(0.03).misname(4) }},
		{"a wrong control point", 5, 0.5, func(seed uint64) *site {
			s := mesh(seed, 8, 8, 2)
			s.Points[7].Coordinates[0] += 1000
			return s
		}},
		{"map scale", 2, 2, func(seed uint64) *site {
			s := mesh(seed, 30, 30, 2)
			for i := range s.Observations {
				s.Observations[i].Value /= 0.9996
			}
			return s
		}},
		{"mostly rough", 5, 1, func(seed uint64) *site {
			s := mesh(seed, 10, 10, 2)
			for p, point := range s.Points {
				if p%7 != 1 && point.Fixed == 0 {
					s.rough([]float64{0.2, 30}[seed%2], point.ID)
				}
			}
			return s
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			for seed := range c.seeds {
				s := c.site(seed)
				if p := s.place(t); p.Faults != nil || s.worst(p) > c.limit {
					t.Errorf("seed %d: off by %.3f m; %v", seed, s.worst(p), p.Faults)
				}
			}
		})
	}
}

// A network near the limit of rigidity may be refused, but never misplaced.
func TestPlaceIsRightOrRefuses(t *testing.T) {
	solved := 0
	for seed := range uint64(25) {
		s := scatter(seed, 24, 4, distance)
		p := s.place(t)
		if s.worst(p) > 5 {
			t.Errorf("seed %d: off by %.0f m; %v", seed, s.worst(p), p.Faults)
		}
		if p.Faults == nil {
			solved++
		}
	}
	if solved < 10 {
		t.Errorf("solved only %d", solved)
	}
}

func TestAGrossBlunderDoesNotMisplaceASmallNetwork(t *testing.T) {
	const seeds = 300
	misplaced := 0
	for seed := range uint64(seeds) {
		s := scatter(seed, 10, 4, direction).misname(1)
		if p := s.place(t); s.worst(p) > 30 {
			misplaced++
		}
	}
	if misplaced > seeds/50 { // a few fit the wrong name as well as the truth does
		t.Errorf("%d of %d are misplaced", misplaced, seeds)
	}
}

func TestContradictionIsPlacedWithAWarning(t *testing.T) {
	s := yard(1).fix(plane, "A B C").read("A-P B-P C-P", distance).off(200)
	if p := s.place(t); p.Faults != nil || len(p.Warnings) != 1 || !strings.Contains(p.Warnings[0], "of P contradict") {
		t.Errorf("got %v and %q", p.Faults, p.Warnings)
	}
}

func TestFreeFrameIgnoresRowOrder(t *testing.T) {
	release := func(s *site) *site {
		for p := range s.Points {
			s.Points[p] = network.Point{ID: s.Points[p].ID}
		}
		return s
	}
	for _, c := range []struct {
		site    *site
		warning string
	}{
		{release(mesh(1, 7, 9, 2)), "origin, orientation and handedness"},
		{release(railway(1, 12, 5)), "origin and orientation;"},
		{yard(1).all("A B P Q", direction), "origin, orientation and scale"},
		{yard(1).read("A-B", distance), "origin and orientation;"},
		{yard(1).read("A-B B-C C-A C-D", dEast, dNorth), "arbitrary origin;"},
		{yard(1).fix(plane, "B").read("P-A P-B P-Q", direction, distance), "arbitrary orientation;"},
		{yard(1).read("P-S P-T P-U P-A Q-S Q-T Q-U Q-A R-S R-T R-U R-A B-S B-T B-U B-A B-P", distance), "handedness"},
		{yard(1).all("A B C D", dh), "point A starts at 0"},
		{yard(1).read("A-B B-C", dEast), "no east is given"},
		{yard(1).read("P-A P-B P-Q Q-P Q-R Q-B", direction, slope, zenith), "point A starts at 0"},
		{yard(1).all("A B C P U S", slope), "tilt"},
	} {
		s, other := c.site, c.site.shuffled()
		p, q := s.place(t), other.place(t)
		if p.Faults != nil || !strings.Contains(fmt.Sprint(p.Warnings), c.warning) || !slices.Equal(p.Warnings, q.Warnings) {
			t.Errorf("got %v, %q and %q, want %q", p.Faults, p.Warnings, q.Warnings, c.warning)
			continue
		}
		for id, k := range s.index {
			if a, b := p.Coordinates[k], q.Coordinates[other.index[id]]; a != b {
				t.Errorf("%s: %s is at %v or %v", c.warning, id, a, b)
			}
		}
		for i := range s.Observations {
			o := &s.Observations[i]
			if traits := o.Type.Traits(); !traits.Oriented && math.Abs(read(o, p.Coordinates)-o.Value) > 1 {
				t.Errorf("%s: observation %d reads %v, not %v", c.warning, i, read(o, p.Coordinates), o.Value)
			}
		}
	}
}

// Whatever the readings, Place ends, keeps its promises and stays finite.
func TestPlaceOnNonsense(t *testing.T) {
	for seed := range uint64(300) {
		s, kinds := randomSite(seed), []float64{0, 1, 1e-9, 1e12, 1e300, math.Pi, 100}
		for i := range s.Observations {
			if o := &s.Observations[i]; s.rng.IntN(4) == 0 {
				if o.Value = kinds[s.rng.IntN(len(kinds))]; o.Type.Traits().Positive {
					o.Value += 1e-9
				}
			}
		}
		for p := range s.Points {
			if s.rng.IntN(4) == 0 {
				s.Points[p].Coordinates = s.truth[s.rng.IntN(len(s.truth))]
				s.Points[p].Given |= observations.Axes(s.rng.IntN(8))
			}
		}
		s.place(t)
	}
}

// randomSite has a few readings of a few types between random points.
func randomSite(seed uint64) *site {
	s := newSite(seed)
	size := 3 + s.rng.IntN(5)
	for p := range size {
		s.mark(fmt.Sprint("P", p), s.within(500), s.within(500), s.within(200))
	}
	s.hold(space, s.rng.Perm(size)[:s.rng.IntN(4)]...)
	kinds := observations.All()
	s.rng.Shuffle(len(kinds), func(i, j int) { kinds[i], kinds[j] = kinds[j], kinds[i] })
	kinds = kinds[:1+s.rng.IntN(4)]
	for range 1 + s.rng.IntN(5*size) {
		s.observe(kinds[s.rng.IntN(len(kinds))], s.rng.Perm(size)[:3]...).Set = 0
	}
	return s
}

func TestPlaceLeavesACompleteNetworkAlone(t *testing.T) {
	s := yard(1).fix(plane, "A").rough(500, "P").read("A-P", distance)
	if p := s.place(t); p.Faults != nil || p.Notes != nil || p.Warnings != nil {
		t.Errorf("got %+v", p)
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := mesh(1, 5, 5, 2).Place(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("Place gave %v", err)
	}
	if _, err := yard(1).all("A B C", dh).Closures(ctx, network.ClosureOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("Closures gave %v", err)
	}
}
