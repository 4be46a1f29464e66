package plane

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// A pose takes a local figure into another frame.
type pose struct {
	mirrored bool
	from, to complex128 // one position in both frames
	turn     complex128 // rotation and scale
}

func (o pose) apply(z complex128) complex128 {
	if z -= o.from; o.mirrored {
		z = cmplx.Conj(z)
	}
	return o.to + o.turn*z
}

// A match is one mark in both frames.
type match struct{ local, world complex128 }

// fitPose returns the pose that suits most of two or more matches. If the figure
// is scaled, it stretches no more than a map projection would.
func fitPose(matches []match, mirrored, scaled bool) pose {
	const tried = 10
	var sample []match
	for k := 0; k < len(matches); k += 1 + len(matches)/(tried+1) {
		sample = append(sample, matches[k])
	}
	floor := fine * spread(matches)
	var best pose
	least := math.Inf(1)
	for j := range sample {
		for i := range j {
			o := helmert([]match{sample[i], sample[j]}, []float64{1, 1}, mirrored, scaled)
			if cost := o.cost(matches, floor); cost < least || j == 1 {
				best, least = o, cost
			}
		}
	}
	for range 3 {
		weights := best.gaps(matches)
		scale := floor + 3*slices.Sorted(slices.Values(weights))[len(weights)/2]
		for k, gap := range weights {
			weights[k] = math.Pow(1+gap*gap/(scale*scale), -2)
		}
		best = helmert(matches, weights, mirrored, scaled)
	}
	return best
}

// helmert fits a similarity by weighted least squares.
func helmert(matches []match, weights []float64, mirrored, scaled bool) pose {
	o, total := pose{mirrored: mirrored, turn: 1}, 0.0
	for k, m := range matches {
		o.from, o.to, total = o.from+times(m.local, weights[k]), o.to+times(m.world, weights[k]), total+weights[k]
	}
	o.from, o.to = times(o.from, 1/total), times(o.to, 1/total)
	var product complex128
	square := 0.0
	for k, m := range matches {
		z := o.apply(m.local) - o.to
		product, square = product+times((m.world-o.to)*cmplx.Conj(z), weights[k]), square+weights[k]*dot(z, z)
	}
	if product == 0 {
		return o
	}
	scale := abs(product) / square
	if scaled {
		scale = max(1-2*tight, min(scale, 1+2*tight))
	}
	o.turn = times(unit(product), scale)
	return o
}

func (o pose) gaps(matches []match) []float64 {
	gaps := make([]float64, len(matches))
	for k, m := range matches {
		gaps[k] = o.gap(m)
	}
	return gaps
}

// cost is like a score's, for gaps of which floor is as good as none.
func (o pose) cost(matches []match, floor float64) float64 {
	sum := 0.0
	for _, gap := range o.gaps(matches) {
		sum += math.Log1p(gap * gap / (floor * floor))
	}
	return sum
}

// suits reports whether most matches are within a share of their own spread.
func (o pose) suits(matches []match, share float64) bool {
	most := slices.SortedStableFunc(slices.Values(matches), func(a, b match) int { return cmp.Compare(o.gap(a), o.gap(b)) })
	most = most[:len(most)/2+1]
	return o.gap(most[len(most)-1]) < share*spread(most)
}

func (o pose) gap(m match) float64 { return abs(o.apply(m.local) - m.world) }

// spread returns the median distance of the matches from their centre.
func spread(matches []match) float64 {
	var centre complex128
	for _, m := range matches {
		centre += times(m.world, 1/float64(len(matches)))
	}
	distances := make([]float64, len(matches))
	for k, m := range matches {
		distances[k] = abs(m.world - centre)
	}
	slices.Sort(distances)
	return max(distances[len(distances)/2], 1e-9)
}
