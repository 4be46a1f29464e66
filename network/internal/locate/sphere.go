package locate

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/netadjust/netadjust/network/internal/graph"
	"github.com/netadjust/netadjust/observations"
)

// A sphere is what a slope distance to a placed mark says about a point.
type sphere struct {
	centre        r3.Vec
	radius, sigma float64
}

// A solid is some marks placed in space by slope distances alone.
type solid struct {
	sights graph.Lists[sight] // by the mark that they are from, in order of name
	at     []r3.Vec           // X is east, Y north and Z height; X is NaN until placed
	order  []int
}

func (l *locator) newSolid() *solid {
	sights := graph.NewLists(len(l.points), func(add func(int, sight)) {
		for _, s := range l.slopes {
			add(s.from, s)
			add(s.to, sight{line{s.to, s.from}, s.value, s.sigma, -s.lift})
		}
	})
	for p := range l.points {
		slices.SortFunc(sights.Of(p), func(a, b sight) int { return cmp.Or(l.byName(a.to, b.to), cmp.Compare(a.value, b.value)) })
	}
	return &solid{sights: sights, at: slices.Repeat([]r3.Vec{{X: math.NaN()}}, len(l.points))}
}

func (s *solid) has(p int) bool { return !math.IsNaN(s.at[p].X) }

func (s *solid) place(p int, at r3.Vec) { s.at[p], s.order = at, append(s.order, p) }

func (s *solid) spheres(p int) (spheres []sphere) {
	for _, sight := range s.sights.Of(p) {
		if s.has(sight.to) {
			spheres = append(spheres, sphere{r3.Add(s.at[sight.to], r3.Vec{Z: sight.lift}), sight.value, sight.sigma})
		}
	}
	return spheres
}

// grow places the marks that fix can. One whose spheres disagree waits for more
// of them as long as there is anything else to do.
func (s *solid) grow(fix func(p int, spheres []sphere) (at r3.Vec, found bool)) {
	var doubtful []int
	try := func(p int, patient bool) {
		if s.has(p) {
			return
		}
		spheres := s.spheres(p)
		at, found := fix(p, spheres)
		switch {
		case !found:
		case patient && agreeing(spheres, at) < min(len(spheres), 5):
			doubtful = append(doubtful, p)
		default:
			s.place(p, at)
		}
	}
	for next := 0; next < len(s.order) || len(doubtful) > 0; {
		if next == len(s.order) {
			try(doubtful[0], false)
			doubtful = doubtful[1:]
			continue
		}
		for _, sight := range s.sights.Of(s.order[next]) {
			try(sight.to, true)
		}
		next++
	}
}

// position returns a point's coordinates as found or given, with NaN for the rest.
func (l *locator) position(p int) r3.Vec {
	return r3.Vec{X: l.value(p, east), Y: l.value(p, north), Z: l.value(p, height)}
}

func (l *locator) setPosition(p int, at r3.Vec) {
	for axis, value := range [3]float64{at.X, at.Y, at.Z} {
		if !l.known(p).Has(observations.Axis(axis)) {
			l.At[axis][p] = value
		}
	}
}

// intersectSpheres places the points that have no height by their slope
// distances to those that have all three coordinates.
func (l *locator) intersectSpheres() {
	if len(l.slopes) == 0 {
		return
	}
	s := l.newSolid()
	for _, p := range l.slopeEnds(s) {
		if l.known(p) == observations.Space {
			s.place(p, l.position(p))
		}
	}
	s.grow(func(p int, spheres []sphere) (at r3.Vec, found bool) {
		candidates := crossings(spheres)
		if l.known(p)&observations.Plane == observations.Plane {
			candidates = plumbed(spheres, l.position(p))
		}
		at, found = vote(spheres, candidates, l.position(p).Z)
		l.twofold[p] = l.twofold[p] || len(candidates) > 0
		return at, found
	})
	for _, p := range s.order {
		l.setPosition(p, s.at[p])
	}
}

// slopeEnds lists the points that have slope distances, by name.
func (l *locator) slopeEnds(s *solid) (ends []int) {
	for p := range l.points {
		if len(s.sights.Of(p)) > 0 {
			ends = append(ends, p)
		}
	}
	slices.SortFunc(ends, l.byName)
	return ends
}

// plumbed returns where the vertical through a point meets each sphere.
func plumbed(spheres []sphere, at r3.Vec) (points []r3.Vec) {
	for _, s := range spheres[:min(len(spheres), 8)] {
		flat := math.Hypot(at.X-s.centre.X, at.Y-s.centre.Y)
		rise := math.Sqrt(max(0, s.radius*s.radius-flat*flat))
		points = append(points, r3.Vec{X: at.X, Y: at.Y, Z: s.centre.Z + rise}, r3.Vec{X: at.X, Y: at.Y, Z: s.centre.Z - rise})
	}
	return points
}

// crossings returns where each three of the first few spheres meet.
func crossings(spheres []sphere) (points []r3.Vec) {
	var few []sphere
	for _, s := range spheres {
		if len(few) < 7 && (len(few) == 0 || r3.Norm(r3.Sub(s.centre, few[len(few)-1].centre)) > 0.01*s.radius) {
			few = append(few, s)
		}
	}
	for k := range few {
		for j := range k {
			for i := range j {
				points = append(points, cross(few[i], few[j], few[k])...)
			}
		}
	}
	return points
}

// cross returns the two points where three spheres meet, or come closest, unless
// their centres are in a line.
func cross(a, b, c sphere) []r3.Vec {
	ab, ac := r3.Sub(b.centre, a.centre), r3.Sub(c.centre, a.centre)
	normal := r3.Cross(ab, ac)
	area := r3.Norm2(normal)
	if !(area > 1e-8*r3.Norm2(ab)*r3.Norm2(ac)) {
		return nil
	}
	alongB, alongC := (a.radius*a.radius-b.radius*b.radius+r3.Norm2(ab))/2, (a.radius*a.radius-c.radius*c.radius+r3.Norm2(ac))/2
	foot := r3.Scale(1/area, r3.Add(r3.Scale(alongB, r3.Cross(ac, normal)), r3.Scale(alongC, r3.Cross(normal, ab))))
	off := r3.Scale(math.Sqrt(max(0, a.radius*a.radius-r3.Norm2(foot))/area), normal)
	return []r3.Vec{r3.Add(a.centre, r3.Add(foot, off)), r3.Add(a.centre, r3.Sub(foot, off))}
}

// decisive is the difference in cost at which one position beats another: that
// of one misfit ten times as large.
const decisive = 4.6

// misfit returns by how many times its noise a position misses the sphere.
func (s sphere) misfit(at r3.Vec) float64 {
	return (r3.Norm(r3.Sub(at, s.centre)) - s.radius) / (3*s.sigma + 2e-5*s.radius)
}

func (s sphere) cost(at r3.Vec) float64 { return math.Log1p(s.misfit(at) * s.misfit(at)) }

func agreeing(spheres []sphere, at r3.Vec) (count int) {
	for _, s := range spheres {
		if math.Abs(s.misfit(at)) < 30 {
			count++
		}
	}
	return count
}

// vote picks among pairs of mirror images the position that the spheres suit
// best, unless its image is as good. A height, if not NaN, settles that.
func vote(spheres []sphere, pairs []r3.Vec, height float64) (at r3.Vec, found bool) {
	if len(pairs) == 0 {
		return at, false
	}
	costs := make([]float64, len(pairs))
	for k, at := range pairs {
		for _, s := range spheres {
			costs[k] += s.cost(at)
		}
	}
	best := slices.Index(costs, slices.Min(costs))
	if best < 0 {
		return at, false
	}
	at, image := pairs[best], pairs[best^1]
	switch {
	case costs[best^1]-costs[best] > decisive, r3.Norm(r3.Sub(at, image)) < 0.01*spheres[0].radius:
		return at, true
	case math.Abs(image.Z-height) < math.Abs(at.Z-height):
		at, image = image, at
	}
	return at, math.Abs(at.Z-height) < 0.5*math.Abs(image.Z-height) && math.Abs(at.Z-image.Z) > 0.01*spheres[0].radius
}
