// Package locate finds approximate coordinates from the clues that readings give.
//
// Heights and plane positions help each other, so it goes round: heights along
// height differences, points on spheres, then the plane, until nothing is new.
package locate

import (
	"cmp"
	"math"

	"github.com/netadjust/netadjust/network/internal/plane"
	"github.com/netadjust/netadjust/observations"
)

// A Point is a mark, with what is known and what is wanted of it.
type Point struct {
	Name        string
	Coordinates observations.Vector
	Given       observations.Axes
	Held        observations.Axes // given, and more than approximate
	Observed    observations.Axes
}

// A Reading is an observation, in metres and radians.
type Reading struct {
	Clue           observations.Clue
	From, To, Back int
	Set            int
	Sigma          float64
	Lift           float64 // target height less instrument height
}

// A Survey collects readings by what they say.
type Survey struct {
	points          []Point
	scale           float64 // grid length per ground length
	positions       [3]map[int][]float64
	differences     [3][]difference
	lengths         []plane.Length
	rays            []plane.Ray
	slopes, zeniths []sight
	sets            map[[2]int]int // by station and set
	setCount        int
}

// A sight is a slope distance or a zenith angle.
type sight struct {
	line
	value, sigma, lift float64
}

// A line runs from the mark whose name comes first.
type line struct{ from, to int }

// New starts a survey whose ground lengths are multiplied by scale on the grid.
func New(points []Point, scale float64) *Survey {
	return &Survey{points: points, scale: scale, sets: map[[2]int]int{}, positions: [3]map[int][]float64{{}, {}, {}}}
}

// Add takes in a reading.
func (s *Survey) Add(r *Reading) {
	clue := &r.Clue
	for axis := range clue.Offset {
		if offset := clue.Offset[axis]; offset.Valid {
			s.differences[axis] = append(s.differences[axis], difference{int32(r.From), int32(r.To), offset.Value, r.Sigma})
		}
		if position := clue.Position[axis]; position.Valid {
			s.positions[axis][r.From] = append(s.positions[axis][r.From], position.Value)
		}
	}
	if clue.Length.Valid {
		s.lengths = append(s.lengths, plane.Length{From: r.From, To: r.To, Value: s.scale * clue.Length.Value, Sigma: r.Sigma})
	}
	s.addRays(r)
	if clue.Slope.Valid {
		l, sense := s.line(r.From, r.To)
		s.slopes = append(s.slopes, sight{l, clue.Slope.Value, r.Sigma, sense * r.Lift})
	}
	if clue.Zenith.Valid {
		l, sense := s.line(r.From, r.To)
		s.zeniths = append(s.zeniths, sight{l, math.Acos(sense * math.Cos(clue.Zenith.Value)), r.Sigma, sense * r.Lift})
	}
}

func (s *Survey) addRays(r *Reading) {
	add := func(to, set int, value float64) {
		s.rays = append(s.rays, plane.Ray{From: r.From, To: to, Set: set, Value: value, Sigma: r.Sigma})
	}
	if r.Clue.Azimuth.Valid {
		add(r.To, plane.North, r.Clue.Azimuth.Value)
	}
	if r.Clue.Direction.Valid {
		key := [2]int{r.From, r.Set}
		if s.sets[key] == 0 {
			s.setCount++
			s.sets[key] = s.setCount
		}
		add(r.To, s.sets[key], r.Clue.Direction.Value)
	}
	if r.Clue.Angle.Valid {
		s.setCount++
		add(r.Back, s.setCount, 0)
		add(r.To, s.setCount, r.Clue.Angle.Value)
	}
}

// line returns the line between two marks, and −1 if it runs against them.
func (s *Survey) line(from, to int) (_ line, sense float64) {
	if s.points[to].Name < s.points[from].Name {
		return line{to, from}, -1
	}
	return line{from, to}, 1
}

// pairSights turns each slope distance that has a zenith angle along its line
// into a length and a height difference, and leaves the others.
func (s *Survey) pairSights() {
	zeniths, paired := byLine(s.zeniths, func(z sight) line { return z.line }), map[line]bool{}
	var slopes, lone []sight
	for _, slope := range s.slopes {
		if len(zeniths[slope.line]) == 0 {
			slopes = append(slopes, slope)
			continue
		}
		z := middle(zeniths[slope.line], func(z sight) float64 { return z.value })
		sin, cos := math.Sincos(z.value)
		shift := slope.lift - z.lift // the two may have been taken to different heights
		slant := math.Sqrt(max(0, slope.value*slope.value-shift*shift*sin*sin)) - shift*cos
		paired[slope.line] = true
		s.differences[observations.Height] = append(s.differences[observations.Height], difference{int32(z.from), int32(z.to), slant*cos - z.lift, slope.sigma})
		if slant*sin > 0 {
			s.lengths = append(s.lengths, plane.Length{From: z.from, To: z.to, Value: s.scale * slant * sin, Sigma: slope.sigma + slant*math.Abs(cos)*z.sigma})
		}
	}
	for _, z := range s.zeniths {
		if !paired[z.line] {
			lone = append(lone, z)
		}
	}
	s.slopes, s.zeniths = slopes, lone
}

// pairOffsets restates each vector as a length and an azimuth too, so that it
// can take part in figures.
func (s *Survey) pairOffsets() {
	forward := func(d difference) (line, float64) {
		l, sense := s.line(int(d.from), int(d.to))
		return l, sense * d.value
	}
	lineOf := func(d difference) line { l, _ := forward(d); return l }
	valueOf := func(d difference) float64 { _, value := forward(d); return value }
	norths := byLine(s.differences[observations.North], lineOf)
	for _, d := range s.differences[observations.East] {
		l, east := forward(d)
		if len(norths[l]) == 0 {
			continue
		}
		north := valueOf(middle(norths[l], valueOf))
		if length := math.Hypot(east, north); length > 0 {
			s.lengths = append(s.lengths, plane.Length{From: l.from, To: l.to, Value: length, Sigma: d.sigma})
			s.rays = append(s.rays, plane.Ray{From: l.from, To: l.to, Set: plane.North, Value: math.Atan2(east, north), Sigma: d.sigma / length})
		}
	}
}

func byLine[T any](items []T, lineOf func(T) line) map[line][]T {
	lists := map[line][]T{}
	for _, item := range items {
		lists[lineOf(item)] = append(lists[lineOf(item)], item)
	}
	return lists
}

func (s *Survey) byName(a, b int) int { return cmp.Compare(s.points[a].Name, s.points[b].Name) }
