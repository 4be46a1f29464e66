package plane

import (
	"context"
	"math"
	"math/cmplx"
	"slices"
)

// A seeding starts a local figure at a mark, or reports that it cannot.
type seeding func(f *figure, p int) bool

// eachFigure builds local figures over the marks that the world lacks, and
// passes each to visit until that returns false.
func (s *solver) eachFigure(ctx context.Context, visit func() (bool, error)) error {
	whole := make([]bool, len(s.marks)) // in a figure that used every kind of reading
	for _, seed := range []seeding{(*figure).seedLine, (*figure).seedTriangle, (*figure).seedRay} {
		covered := slices.Clone(whole)
		for p := range s.marks {
			if covered[p] || s.world.has(p) {
				continue
			}
			f := s.local
			if f.rewind(0); !seed(f, p) {
				continue
			}
			if err := f.growLocally(ctx); err != nil {
				return err
			}
			// A small figure may just have had a poor seed, so its other marks get their turn.
			for _, q := range f.order {
				covered[q] = covered[q] || len(f.order) > 8
				whole[q] = whole[q] || len(f.order) > horizon && f.scaled && f.handed
			}
			if more, err := visit(); !more || err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *figure) seed(scaled, handed bool, marks []int, at ...complex128) bool {
	f.scaled, f.handed = scaled, handed
	for k, p := range marks {
		f.plant(p, at[k])
	}
	return true
}

// seedLine starts from a measured line, if possible one along which a direction
// was read.
func (f *figure) seedLine(p int) bool {
	for _, r := range slices.Concat(f.out.Of(p), f.in.Of(p)) {
		if r.length > 0 {
			return f.seed(true, true, []int{r.from, r.to}, 0, complex(r.length, 0))
		}
	}
	links := f.links.Of(p)
	return len(links) > 0 && f.hasRays(p) && f.seed(true, true, []int{p, links[0].to}, 0, complex(links[0].length, 0))
}

// seedTriangle starts from the best-shaped triangle of lengths.
func (f *figure) seedTriangle(p int) bool {
	const tried = 12
	var marks []int
	var base, apex complex128
	best, links := loose, f.links.Of(p)
	for j, b := range links[:min(len(links), tried)] {
		for _, a := range links[:j] {
			third := f.length(a.to, b.to)
			points, count := meet(curve{radius: b.length}, curve{at: complex(a.length, 0), radius: third})
			if third == 0 || count < 2 {
				continue
			}
			at, longest := complex(real(points[0]), max(imag(points[0]), imag(points[1]))), max(a.length, b.length, third)
			if shape := imag(at) * a.length / (longest * longest); shape > best {
				best, marks, base, apex = shape, []int{p, a.to, b.to}, complex(a.length, 0), at
			}
		}
	}
	return marks != nil && f.seed(true, false, marks, 0, base, apex)
}

// arbitraryLength is that of the first line of a figure with no scale.
const arbitraryLength = 1000

// seedRay starts from a line of sight, if possible one that was read both ways.
func (f *figure) seedRay(p int) bool {
	rays := f.out.Of(p)
	if len(rays) == 0 {
		return false
	}
	k := slices.IndexFunc(rays, func(r ray) bool {
		return slices.ContainsFunc(f.in.Of(p), func(back ray) bool { return back.from == r.to })
	})
	return f.seed(false, true, []int{p, rays[max(k, 0)].to}, 0, arbitraryLength)
}

// growLocally grows a figure, and again if it has gained a scale or a hand.
func (f *figure) growLocally(ctx context.Context) error {
	if err := f.grow(ctx); err != nil || !f.findScale() && !f.findHand() {
		return err
	}
	f.wakeAll()
	return f.grow(ctx)
}

func (f *figure) findScale() bool {
	if f.scaled {
		return false
	}
	var ratios []float64
	for _, p := range f.order {
		for _, l := range f.links.Of(p) {
			if f.has(l.to) && f.at[l.to] != f.at[p] {
				ratios = append(ratios, l.length/abs(f.at[l.to]-f.at[p]))
			}
		}
	}
	if f.scaled = len(ratios) > 0; f.scaled {
		slices.Sort(ratios)
		f.move(pose{turn: complex(ratios[len(ratios)/2], 0)})
	}
	return f.scaled
}

func (f *figure) findHand() bool {
	if f.handed || !f.net.handed {
		return false
	}
	f.handed = true
	direct := f.assess(f.order)
	f.move(pose{mirrored: true, turn: 1})
	mirrored := f.assess(f.order)
	if direct.cost < mirrored.cost {
		f.move(pose{mirrored: true, turn: 1})
	}
	f.handed = direct.gross != mirrored.gross
	return f.handed
}

func (f *figure) move(o pose) {
	for _, p := range f.order {
		f.at[p] = o.apply(f.at[p])
	}
}

// poseIn returns how a local figure lies in the world, if the marks that they
// share settle that. Rough positions may choose its hand and, if roughly is set,
// stand in for shared marks.
func (f *figure) poseIn(world *figure, roughly bool) (pose, bool) {
	var shared, hints []match
	for _, p := range f.order {
		if world.has(p) {
			shared = append(shared, match{f.at[p], world.at[p]})
		} else if hint := world.hint(p); !isNowhere(hint) {
			hints = append(hints, match{f.at[p], hint})
		}
	}
	matches, share := shared, 5*tight
	if roughly && len(hints) > 0 {
		matches, share = slices.Concat(shared, hints), 0.5
	}
	if len(matches) == 1 && f.scaled && f.handed && world.north {
		north, sure := f.orientation(North)
		return pose{from: matches[0].local, to: matches[0].world, turn: cmplx.Conj(north)}, sure
	}
	if len(matches) < 2 {
		return pose{}, false
	}
	o := fitPose(matches, false, f.scaled && world.scaled)
	if !f.handed {
		mirrored := fitPose(matches, true, world.scaled)
		lead := f.lead(world, o, mirrored, shared, hints)
		if lead < 0 {
			o = mirrored
		}
		if !(math.Abs(lead) >= 1) {
			return o, false
		}
	}
	suits := o.suits(matches, share)
	if len(shared) == 1 {
		o.from, o.to = shared[0].local, shared[0].world
	}
	return o, suits
}

// lead says how much better one pose is than another; 1 is decisive. It goes by
// the shared marks and the lengths to other marks of the world, and failing
// that by the rough positions.
func (f *figure) lead(world *figure, first, second pose, shared, hints []match) float64 {
	cost := func(o pose) float64 {
		var s score
		for _, p := range f.order {
			for _, l := range f.links.Of(p) {
				if !world.has(p) && world.has(l.to) && !f.has(l.to) {
					s.add(misfit{abs(o.apply(f.at[p])-world.at[l.to]) - l.length, l.sigma, l.length})
				}
			}
		}
		return s.cost + o.cost(shared, 5*fine*spread(shared))
	}
	if len(shared) > 1 {
		if lead := (cost(second) - cost(first)) / decisive; math.Abs(lead) >= 1 {
			return lead
		}
	}
	if len(hints) == 0 {
		return 0
	}
	all := slices.Concat(shared, hints)
	floor := loose * spread(all)
	return second.cost(all, floor) - first.cost(all, floor)
}

// adopt places the marks of a figure that the world lacks. Where they meet the
// world or their rough positions with a gap that a line would feel, the gap is
// spread over the figure.
func (f *figure) adopt(ctx context.Context, marks []int, at []complex128) error {
	first := len(f.order)
	var shared []int
	for k, p := range marks {
		if !f.has(p) {
			f.place(p, at[k])
		} else {
			shared = append(shared, p)
		}
		f.depth[p] = 0
	}
	f.refined = len(f.order)
	seam := f.hinges(shared)
	astray := func(p int) bool { return abs(f.hint(p)-f.at[p]) > loose*f.reach(p, f.at[p]) }
	if f.assess(seam).gross == 0 && !slices.ContainsFunc(f.order[first:], astray) {
		return nil
	}
	return f.refine(ctx, f.order[first:], 5, lenient, strict)
}
