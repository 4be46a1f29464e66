package plane

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"github.com/netadjust/netadjust/network/internal/graph"
)

// addRays joins each station's rounds and angles into as few sets as it can.
func (n *net) addRays(rays []Ray, number []int) {
	count := 1
	for _, r := range rays {
		count = max(count, r.Set+1)
	}
	bySet := graph.NewLists(count, func(add func(int, ray)) {
		for _, r := range rays {
			from, to := number[r.From], number[r.To]
			add(r.Set, ray{from: from, to: to, aim: cmplx.Rect(1, r.Value), sigma: r.Sigma, length: n.length(from, to)})
		}
	})
	var rounds [][]ray
	for set := 1; set < count; set++ {
		if round := withoutRepeats(bySet.Of(set)); len(round) > 1 {
			rounds = append(rounds, round)
		}
	}
	slices.SortFunc(rounds, func(a, b []ray) int {
		return cmp.Or(a[0].from-b[0].from, len(b)-len(a), slices.CompareFunc(a, b, compareRays))
	})
	sets := [][]ray{North: withoutRepeats(bySet.Of(North))}
	eachRun(rounds, func(a, b []ray) bool { return a[0].from == b[0].from }, func(station [][]ray) {
		sets = append(sets, joinRounds(station)...)
	})

	list := func(keys int, key func(ray) int) graph.Lists[ray] {
		return graph.NewLists(keys, func(add func(int, ray)) {
			for set, rays := range sets {
				for _, r := range rays {
					r.set = set
					add(key(r), r)
				}
			}
		})
	}
	n.sets = list(len(sets), func(r ray) int { return r.set })
	n.out = list(len(n.marks), func(r ray) int { return r.from })
	n.in = list(len(n.marks), func(r ray) int { return r.to })
	n.handed = len(sets) > 1 || len(sets[North]) > 1
}

func compareRays(a, b ray) int {
	return cmp.Or(a.from-b.from, a.to-b.to, cmp.Compare(real(a.aim), real(b.aim)), cmp.Compare(imag(a.aim), imag(b.aim)), cmp.Compare(a.sigma, b.sigma))
}

// withoutRepeats sorts rays, and keeps one of those along a line that agree. Of
// those that do not, a majority wins; with none, all stay.
func withoutRepeats(rays []ray) []ray {
	slices.SortFunc(rays, compareRays)
	var kept []ray
	eachRun(rays, func(a, b ray) bool { return a.from == b.from && a.to == b.to }, func(line []ray) {
		aims := make([]complex128, len(line))
		for k, r := range line {
			aims[k] = r.aim
		}
		if k, agreeing := consensus(aims); 2*agreeing > len(line) {
			line = line[k : k+1]
		}
		kept = append(kept, line...)
	})
	return kept
}

// consensus returns the most central of some directions, and how many are near it.
func consensus(aims []complex128) (central, agreeing int) {
	const tried = 8
	least := math.Inf(1)
	for k := 0; k < len(aims); k += 1 + len(aims)/tried {
		sum, near := 0.0, 0
		for _, aim := range aims {
			apart := abs(aim - aims[k])
			sum += min(apart, loose)
			if apart < loose {
				near++
			}
		}
		if sum < least {
			least, central, agreeing = sum, k, near
		}
	}
	return central, agreeing
}

// joinRounds unites the rounds of one station that have targets in common. Two
// full rounds need two, since one could be a wrong name.
func joinRounds(rounds [][]ray) (sets [][]ray) {
	for len(rounds) > 0 {
		set, aims := slices.Clone(rounds[0]), map[int]complex128{}
		for _, r := range set {
			aims[r.to] = r.aim
		}
		join := func(round []ray) bool {
			var turns []complex128
			for _, r := range round {
				if aim, shared := aims[r.to]; shared {
					turns = append(turns, aim*cmplx.Conj(r.aim))
				}
			}
			k, agreeing := consensus(turns)
			if agreeing == 0 || agreeing == 1 && (len(round) > 2 || len(turns) > 1) {
				return false
			}
			for _, r := range round {
				r.aim *= turns[k]
				set = append(set, r)
				if _, shared := aims[r.to]; !shared {
					aims[r.to] = r.aim
				}
			}
			return true
		}
		rounds = rounds[1:]
		for before := -1; before != len(rounds); {
			before, rounds = len(rounds), slices.DeleteFunc(rounds, join)
		}
		sets = append(sets, withoutRepeats(set))
	}
	return sets
}

// Witnesses are sought among the first rays of a set. Those of a longer set's
// other rays are noted as they are placed, so that a shot costs no walk through
// thousands of others.
const enoughWitnesses, firstRays = 7, 64

// noteWitness follows the placing of a ray's second end.
func (f *figure) noteWitness(r ray) {
	rays := f.sets.Of(r.set)
	if len(rays) <= firstRays || r.to <= rays[firstRays-1].to {
		return
	}
	noted := slices.DeleteFunc(f.farWitnesses[r.set], func(old ray) bool { return old.to == r.to || !f.has(old.to) })
	if len(noted) < enoughWitnesses {
		noted = append(noted, r)
	}
	f.farWitnesses[r.set] = noted
}

// witnesses lists a few of a set's rays that have both ends placed. The list is
// good until the next call.
func (f *figure) witnesses(set int) []ray {
	if set == North {
		return f.azimuths[:min(len(f.azimuths), enoughWitnesses)]
	}
	f.scratch.rays = f.scratch.rays[:0]
	take := func(rays []ray) {
		for k := 0; k < len(rays) && len(f.scratch.rays) < enoughWitnesses; k++ {
			if f.has(rays[k].to) && f.has(rays[k].from) {
				f.scratch.rays = append(f.scratch.rays, rays[k])
			}
		}
	}
	rays := f.sets.Of(set)
	if take(rays[:min(len(rays), firstRays)]); len(rays) > firstRays {
		take(f.farWitnesses[set])
	}
	return f.scratch.rays
}

// strays reports whether a ray's target is far from its measured distance. It
// may then be a wrong name, however well its bearing happens to fit.
func (f *figure) strays(r ray) bool {
	return f.scaled && r.length > 0 && math.Abs(abs(f.at[r.to]-f.at[r.from])-r.length) > 2*loose*r.length+0.05
}

// orientation returns the bearing of a set's zero, or 0 if nothing gives it, and
// whether most of the targets agree. Targets at the wrong distance have no vote
// while there are others.
func (f *figure) orientation(set int) (zero complex128, sure bool) {
	if set == North && f.north {
		return 1, true
	}
	var zeros, doubtful [8]complex128
	votes, others := zeros[:0], doubtful[:0]
	for _, r := range f.witnesses(set) {
		line := f.at[r.to] - f.at[r.from]
		zero := unit(line) * cmplx.Conj(r.aim)
		switch {
		case zero == 0:
		case f.strays(r):
			others = append(others, zero)
		default:
			votes = append(votes, zero)
		}
	}
	if len(votes) == 0 {
		if len(others) == 0 {
			return 0, false
		}
		k, _ := consensus(others)
		return others[k], false
	}
	k, agreeing := consensus(votes)
	return votes[k], 2*agreeing > len(votes)
}
