package network_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// A site is a simulated survey, with the truth about it.
type site struct {
	*network.Network
	truth []observations.Vector
	index map[string]int
	rng   *rand.Rand
}

func newSite(seed uint64) *site {
	return &site{Network: &network.Network{}, index: map[string]int{}, rng: rand.New(rand.NewPCG(seed, 7))}
}

func (s *site) within(bound float64) float64 { return bound * (2*s.rng.Float64() - 1) }

// mark adds a point whose coordinates are not given. The origin is far away, as
// it is on a national grid.
func (s *site) mark(id string, east, north, height float64) int {
	s.index[id] = len(s.Points)
	s.Points = append(s.Points, network.Point{ID: id})
	s.truth = append(s.truth, observations.Vector{500000 + east, 6000000 + north, height})
	return s.index[id]
}

// marks adds points written as "A 0 0, B 100 0 5".
func (s *site) marks(list string) *site {
	for _, text := range strings.Split(list, ",") {
		var id string
		var at observations.Vector
		_, _ = fmt.Sscan(text, &id, &at[0], &at[1], &at[2]) // the height is optional
		s.mark(id, at[0], at[1], at[2])
	}
	return s
}

func (s *site) points(ids string) (points []int) {
	for _, id := range strings.Fields(ids) {
		p, known := s.index[id]
		if !known {
			panic("no point " + id)
		}
		points = append(points, p)
	}
	return points
}

func (s *site) hold(axes observations.Axes, points ...int) {
	for _, p := range points {
		s.Points[p].Coordinates, s.Points[p].Given, s.Points[p].Fixed = s.truth[p], axes, axes
	}
}

func (s *site) fix(axes observations.Axes, ids string) *site {
	s.hold(axes, s.points(ids)...)
	return s
}

// rough gives points plane coordinates that are off by up to bound.
func (s *site) rough(bound float64, ids string) *site {
	for _, p := range s.points(ids) {
		s.Points[p].Coordinates, s.Points[p].Given = s.truth[p], observations.Plane
		s.Points[p].Coordinates[0] += s.within(bound)
		s.Points[p].Coordinates[1] += s.within(bound)
	}
	return s
}

func read(o *network.Observation, at []observations.Vector) float64 {
	value, _ := o.Type.Evaluate(&observations.Geometry{From: at[o.From], To: at[o.To], Back: at[o.Back],
		Orientation: float64(o.From + o.Set), InstrumentHeight: o.InstrumentHeight, TargetHeight: o.TargetHeight})
	return value
}

// observe adds a reading with noise. Its marks are From, To and Back.
func (s *site) observe(kind observations.Type, marks ...int) *network.Observation {
	marks = append(slices.Clone(marks), 0, 0)
	o := network.Observation{Type: kind, From: marks[0], To: marks[1], Back: marks[2], Sigma: 0.003,
		Source: network.Source{File: "site.csv", Row: len(s.Observations) + 2}}
	if kind.Traits().Angular {
		o.Sigma = 2e-5
	}
	if kind.Traits().Axes == observations.Space {
		o.InstrumentHeight, o.TargetHeight = 1.5+s.within(0.2), 1.5+s.within(0.5)
	}
	o.Value = read(&o, s.truth) + o.Sigma*s.rng.NormFloat64()
	s.Observations = append(s.Observations, o)
	return &s.Observations[len(s.Observations)-1]
}

// read adds readings written as "A-B A-C", or "A-B-C" for the angle at A from C to B.
func (s *site) read(lines string, kinds ...observations.Type) *site {
	for _, line := range strings.Fields(lines) {
		for _, kind := range kinds {
			s.observe(kind, s.points(strings.ReplaceAll(line, "-", " "))...)
		}
	}
	return s
}

// all adds a reading between every two of some points.
func (s *site) all(ids string, kind observations.Type) *site {
	points := s.points(ids)
	for _, p := range points {
		for _, q := range points {
			if p < q || p > q && kind.Traits().Oriented {
				s.observe(kind, p, q)
			}
		}
	}
	return s
}

func (s *site) apart(p, q int) float64 {
	return math.Hypot(s.truth[p][0]-s.truth[q][0], s.truth[p][1]-s.truth[q][1])
}

// shuffled returns the same survey with its points and rows in another order.
func (s *site) shuffled() *site {
	t, slot := newSite(0), s.rng.Perm(len(s.Points))
	t.Frame, t.Points, t.truth = s.Frame, slices.Clone(s.Points), slices.Clone(s.truth)
	for p, q := range slot {
		t.Points[q], t.truth[q], t.index[s.Points[p].ID] = s.Points[p], s.truth[p], q
	}
	for _, i := range s.rng.Perm(len(s.Observations)) {
		o := s.Observations[i]
		o.From, o.To, o.Back = slot[o.From], slot[o.To], slot[o.Back]
		t.Observations = append(t.Observations, o)
	}
	return t
}

// spoil puts a share of the readings off by 8 to 50 sigma.
func (s *site) spoil(share float64) *site {
	for i := range s.Observations {
		if o := &s.Observations[i]; s.rng.Float64() < share {
			o.Value += math.Copysign(8+42*s.rng.Float64(), s.within(1)) * o.Sigma
		}
	}
	return s
}

// misname gives some pointings the name of another target. The readings of a
// pointing follow one another.
func (s *site) misname(count int) *site {
	for range count {
		first, other := s.Observations[s.rng.IntN(len(s.Observations))], s.rng.IntN(len(s.Points))
		for i := range s.Observations {
			if o := &s.Observations[i]; o.From == first.From && o.To == first.To && other != o.From {
				o.To = other
			}
		}
	}
	return s
}

// mesh is a trilateration of marks about 500 m apart, with the corners fixed and
// one or two diagonals in each cell.
func mesh(seed uint64, rows, cols, diagonals int) *site {
	s := newSite(seed)
	for _, name := range s.rng.Perm(rows * cols) {
		row, col := len(s.Points)/cols, len(s.Points)%cols
		s.mark(fmt.Sprint("P", name), 500*float64(col)+s.within(150), 500*float64(row)+s.within(150), 0)
	}
	s.hold(observations.Plane, 0, cols-1, rows*cols-cols, rows*cols-1)
	for p := range s.Points {
		for _, step := range [][2]int{{0, 1}, {1, 0}, {1, 1}, {1, -1}}[:2+diagonals] {
			if row, col := p/cols+step[0], p%cols+step[1]; row < rows && col >= 0 && col < cols {
				s.observe(observations.Distance{}, p, row*cols+col)
			}
		}
	}
	return s
}

// scatter has marks at random, each observed to its nearest neighbours, and the
// outermost four fixed.
func scatter(seed uint64, points, neighbours int, kind observations.Type) *site {
	s, side := newSite(seed), 250*math.Sqrt(float64(points))
	for p := range points {
		s.mark(fmt.Sprint("P", p), s.within(side), s.within(side), 0)
	}
	nearest := func(to func(q int) float64, count int) []int {
		found := make([]int, 0, count+1)
		for q := range points {
			k := len(found)
			for k > 0 && to(q) < to(found[k-1]) {
				k--
			}
			found = slices.Insert(found, k, q)[:min(count, len(found)+1)]
		}
		return found
	}
	for _, corner := range [][2]float64{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}} {
		s.hold(observations.Plane, nearest(func(q int) float64 { return corner[0]*s.truth[q][0] + corner[1]*s.truth[q][1] }, 1)...)
	}
	for p := range points {
		for _, q := range nearest(func(q int) float64 { return s.apart(p, q) }, neighbours+1)[1:] {
			s.observe(kind, p, q)
		}
	}
	return s
}

// railway is a winding chain of free stations, each reading directions and
// distances to the pairs of bolts before and behind it. One bolt in every so many
// is fixed.
func railway(seed uint64, stations, fixedEvery int) *site {
	s := newSite(seed)
	var east, north, bearing, bend float64
	along := func(id string, offset float64) int {
		return s.mark(id, east+offset*math.Cos(bearing), north-offset*math.Sin(bearing), s.within(2))
	}
	var bolts, setups []int
	for k := range 2 * (stations + 2) {
		bend = 0.9*bend + s.within(0.02)
		bearing += bend
		east, north = east+60*math.Sin(bearing), north+60*math.Cos(bearing)
		bolts = append(bolts, along(fmt.Sprint("L", k), -4+s.within(1)), along(fmt.Sprint("R", k), 4+s.within(1)))
		if k%2 == 0 && k >= 2 && len(setups) < stations {
			setups = append(setups, along(fmt.Sprint("S", k), 15+s.within(5)))
		}
	}
	bolts = bolts[:4*stations+6]
	for k, station := range setups {
		for _, bolt := range bolts[4*k : 4*k+10] {
			s.observe(observations.Direction{}, station, bolt)
			s.observe(observations.Distance{}, station, bolt)
		}
	}
	for k := 0; k < len(bolts); k += fixedEvery {
		s.hold(observations.Plane, bolts[k])
	}
	return s
}

// place returns the placement of a site, and holds it to what Place promises.
func (s *site) place(t testing.TB) *network.Placement {
	t.Helper()
	if faults := s.Validate(); faults != nil {
		t.Fatal(faults)
	}
	placement, err := s.Place(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for p, observed := range s.ObservedAxes() {
		point, found := s.Points[p], placement.Found[p]
		named := slices.ContainsFunc(placement.Faults, func(f network.Fault) bool { return slices.Contains(f.Points, p) })
		if wanted := observed &^ point.Given; found&^wanted != 0 || (found != wanted) != named {
			t.Fatalf("%s lacks %q, got %q, and is named by a fault: %v", point.ID, wanted, found, named)
		}
		for axis, value := range placement.Coordinates[p] {
			if math.IsNaN(value-value) || !found.Has(observations.Axis(axis)) && value != point.Coordinates[axis] {
				t.Fatalf("%s went from %v to %v", point.ID, point.Coordinates, placement.Coordinates[p])
			}
		}
	}
	return placement
}

// worst returns the largest error of a coordinate that was found.
func (s *site) worst(placement *network.Placement) (worst float64) {
	for p, found := range placement.Found {
		for axis, value := range placement.Coordinates[p] {
			if found.Has(observations.Axis(axis)) {
				worst = max(worst, math.Abs(value-s.truth[p][axis]))
			}
		}
	}
	return worst
}
