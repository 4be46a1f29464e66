package locate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/netadjust/netadjust/network/internal/plane"
	"github.com/netadjust/netadjust/observations"
)

// fitSolids builds figures of slope distances in frames of their own, from a
// tetrahedron on, and fits them to the known points.
func (l *locator) fitSolids() {
	if len(l.slopes) == 0 {
		return
	}
	s, covered := l.newSolid(), make([]bool, len(l.points))
	ends := l.slopeEnds(s)
	for _, p := range ends { // with no vertical, heights above the marks are just noise
		for k, sight := range s.sights.Of(p) {
			s.sights.Of(p)[k].lift, s.sights.Of(p)[k].sigma = 0, sight.sigma+math.Abs(sight.lift)/10
		}
	}
	for _, p := range ends {
		if covered[p] || l.known(p).Has(height) || !s.seed(p) {
			continue
		}
		s.grow(func(_ int, spheres []sphere) (r3.Vec, bool) { return vote(spheres, crossings(spheres), math.NaN()) })
		l.fitSolid(s)
		for _, q := range s.order {
			covered[q], s.at[q].X = covered[q] || len(s.order) > 8, math.NaN()
		}
		s.order = nil
	}
}

// seed places the roomiest tetrahedron at p, if there is one.
func (s *solid) seed(p int) bool {
	side := func(a, b int) float64 {
		if k := slices.IndexFunc(s.sights.Of(a), func(s sight) bool { return s.to == b }); k >= 0 {
			return s.sights.Of(a)[k].value
		}
		return math.NaN()
	}
	var marks [4]int
	var corners [4]r3.Vec
	best, sights := 0.0, s.sights.Of(p)
	for k, c := range sights[:min(len(sights), 10)] {
		for j, b := range sights[:k] {
			for _, a := range sights[:j] {
				x := (a.value*a.value + b.value*b.value - math.Pow(side(a.to, b.to), 2)) / (2 * a.value)
				second, third := r3.Vec{X: a.value}, r3.Vec{X: x, Y: math.Sqrt(b.value*b.value - x*x)}
				apex := cross(sphere{radius: c.value}, sphere{centre: second, radius: side(a.to, c.to)}, sphere{centre: third, radius: side(b.to, c.to)})
				if apex != nil && a.value*third.Y*apex[0].Z > best {
					best, marks, corners = a.value*third.Y*apex[0].Z, [4]int{p, a.to, b.to, c.to}, [4]r3.Vec{1: second, 2: third, 3: apex[0]}
				}
			}
		}
	}
	if best > 0 {
		for k, q := range marks {
			s.place(q, corners[k])
		}
	}
	return best > 0
}

func (l *locator) fitSolid(s *solid) {
	var local, world []r3.Vec
	for _, p := range s.order {
		if l.known(p) == observations.Space {
			local, world = append(local, s.at[p]), append(world, l.position(p))
		}
	}
	known := 0
	for p := range l.points {
		if l.known(p)&l.points[p].Observed != 0 {
			known++
		}
	}
	move := func(v r3.Vec) r3.Vec { return v }
	switch {
	case len(local) < 3 && (known > len(local) || l.knowsTheVertical()):
		return
	case len(local) < 3:
		l.Chosen, l.Tilted = plane.Frame{Origin: known == 0, Orientation: true, Hand: true}, true
		if known > 0 {
			move = fitRigid(local, world, 1)
		}
	default:
		direct, mirrored := fitRigid(local, world, 1), fitRigid(local, world, -1)
		lead := l.cost(s, mirrored) - l.cost(s, direct)
		if move = direct; lead < 0 {
			move = mirrored
		}
		if !(math.Abs(lead) > decisive) {
			for _, p := range s.order {
				l.twofold[p] = true
			}
			return
		}
	}
	for _, p := range s.order {
		l.setPosition(p, move(s.at[p]))
	}
}

// knowsTheVertical reports whether there are readings other than slope distances.
func (l *locator) knowsTheVertical() bool {
	return len(l.lengths)+len(l.rays)+len(l.zeniths)+len(slices.Concat(l.differences[:]...)) > 0
}

// cost scores the slope distances from a solid, once moved, to the known points.
func (l *locator) cost(s *solid, move func(r3.Vec) r3.Vec) (cost float64) {
	for _, p := range s.order {
		for _, sight := range s.sights.Of(p) {
			if l.known(sight.to) == observations.Space {
				cost += sphere{l.position(sight.to), sight.value, sight.sigma}.cost(move(s.at[p]))
			}
		}
	}
	return cost
}

// fitRigid is Kabsch's fit of one set of points to another, by a rotation if
// hand is 1 and with a reflection if it is −1.
func fitRigid(local, world []r3.Vec, hand float64) func(r3.Vec) r3.Vec {
	share := 1 / float64(len(local))
	var from, to r3.Vec
	for k := range local {
		from, to = r3.Add(from, r3.Scale(share, local[k])), r3.Add(to, r3.Scale(share, world[k]))
	}
	var moments, outer, rotation r3.Mat
	for k := range local {
		outer.Outer(1, r3.Sub(world[k], to), r3.Sub(local[k], from))
		moments.Add(&moments, &outer)
	}
	var svd mat.SVD
	var u, v mat.Dense
	if !svd.Factorize(&moments, mat.SVDFull) {
		return func(v r3.Vec) r3.Vec { return v }
	}
	svd.UTo(&u)
	svd.VTo(&v)
	u.Mul(&u, mat.NewDiagDense(3, []float64{1, 1, math.Copysign(1, hand*mat.Det(&u)*mat.Det(&v))}))
	rotation.Mul(&u, v.T())
	return func(v r3.Vec) r3.Vec { return r3.Add(to, rotation.MulVec(r3.Sub(v, from))) }
}
