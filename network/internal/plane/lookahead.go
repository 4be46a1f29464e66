package plane

import (
	"math"
	"slices"
)

const (
	horizon      = 24  // marks that a look ahead may try
	mostVersions = 128 // ways of placing them that it may follow
)

// lookAhead settles which of its two positions p has. It follows both through
// the next few marks, and theirs, until a reading closes on one side only: the
// last triangle round a central point, say.
func (f *figure) lookAhead(p int) {
	route := f.route(p)
	versions := [][]complex128{nil}
	for k, q := range route {
		versions = f.extend(versions, route[:k], q)
		if len(versions) > mostVersions || f.agreed(versions, route, 0) {
			break
		}
	}
	for _, q := range route {
		f.at[q] = nowhere
	}
	if len(route) == 0 || !f.agreed(versions, route, 0) {
		return
	}
	for k, at := range versions[0] {
		if f.agreed(versions, route, k) {
			f.place(route[k], at)
		}
	}
}

// route lists the marks to try from p on, each time the one with the most
// readings to those before and to the figure. It is empty if they are all
// distances and hang on two marks, as then both sides are sure to fit.
func (f *figure) route(p int) []int {
	type option struct{ mark, readings, old int }
	var route, hinges []int
	var options []option
	telling := false
	for len(route) < horizon && p >= 0 {
		route = append(route, p)
		telling = telling || f.handed && f.hasRays(p) || !isNowhere(f.hint(p))
		for _, q := range f.neighbours.Of(p) {
			if f.has(q) && len(hinges) < 3 && !slices.Contains(hinges, q) {
				hinges = append(hinges, q)
			}
			if f.has(q) || !f.admits(q) || slices.Contains(route, q) {
				continue
			}
			k := slices.IndexFunc(options, func(o option) bool { return o.mark == q })
			if k < 0 {
				if len(options) == 10*horizon {
					continue
				}
				old := f.readings(q, f.has)
				k, options = len(options), append(options, option{q, old, old})
			}
			options[k].readings += f.readings(q, func(r int) bool { return r == p })
		}
		best := option{mark: -1, readings: 1, old: math.MaxInt}
		for _, o := range options {
			if o.readings > best.readings || o.readings == best.readings && o.old > best.old {
				best = o
			}
		}
		p, options = best.mark, slices.DeleteFunc(options, func(o option) bool { return o == best })
	}
	if !telling && len(hinges) < 3 {
		return nil
	}
	return route
}

// readings counts those between p and some marks.
func (f *figure) readings(p int, counts func(q int) bool) (count int) {
	add := func(applies bool, q int) {
		if applies && counts(q) {
			count++
		}
	}
	for _, l := range f.links.Of(p) {
		add(f.scaled, l.to)
	}
	for _, r := range f.in.Of(p) {
		add(f.handed, r.from)
	}
	for _, r := range f.out.Of(p) {
		add(f.handed, r.to)
	}
	return count
}

// extend adds each position of p to each version of the earlier marks. If p
// closes well on some, those on which it clearly does not are dropped. If it
// closes on none, it tells nothing and is left nowhere.
func (f *figure) extend(versions [][]complex128, earlier []int, p int) [][]complex128 {
	fixes := make([]fix, len(versions))
	leader := score{cost: math.Inf(1)}
	for v, version := range versions {
		for k, q := range earlier {
			f.at[q] = version[k]
		}
		fixes[v] = f.fix(p)
		if x := fixes[v]; x.grade != unreachable && x.best.dissent == 0 && x.best.cost < leader.cost {
			leader = x.best.score
		}
	}
	if leader.count == 0 {
		for v := range versions {
			versions[v] = append(versions[v], nowhere)
		}
		return versions
	}
	// The more versions there are, the better one of them closes by chance.
	const chance = 0.003
	conditions := float64(max(1, leader.count-2))
	convincing := float64(len(versions))*math.Pow(fine*math.Exp(leader.cost/conditions/2), conditions) < chance
	var extended [][]complex128
	for v, x := range fixes {
		add := func(at complex128) { extended = append(extended, append(slices.Clip(versions[v]), at)) }
		switch {
		case x.grade == unreachable:
			add(nowhere)
		case convincing && (x.best.gross > 0 || len(versions) <= 4 && x.best.cost > leader.cost+2*decisive):
		default:
			add(x.best.at)
			if x.grade == twofold {
				add(x.rival.at)
			}
		}
	}
	return extended
}

// agreed reports whether all versions put the k-th mark in one place.
func (f *figure) agreed(versions [][]complex128, route []int, k int) bool {
	first := versions[0][k]
	if isNowhere(first) {
		return false
	}
	near := 0.0
	if links := f.links.Of(route[k]); len(links) > 0 {
		near = tight * links[0].length
	}
	return !slices.ContainsFunc(versions, func(v []complex128) bool { return !(abs(v[k]-first) <= near) })
}

// reach returns the mean length of the lines from a position of p to its placed
// neighbours, or 1 if there are none.
func (f *figure) reach(p int, at complex128) float64 {
	sum, count := 0.0, 0.0
	for _, q := range f.neighbours.Of(p) {
		if f.has(q) {
			sum, count = sum+abs(f.at[q]-at), count+1
		}
	}
	if sum == 0 {
		return 1
	}
	return sum / count
}

// hintCost is what it costs to put p so far from its rough position.
func (f *figure) hintCost(p int, at complex128) float64 {
	t := abs(at-f.hint(p)) / (0.1 * f.reach(p, f.hint(p)))
	return decisive * math.Log(1+t*t)
}
