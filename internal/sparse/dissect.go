package sparse

import (
	"math"
	"slices"

	"github.com/netadjust/netadjust/internal/parallel"
)

// directions is the number of ways in which a part may be cut.
const directions = 4

// maxBins is the most levels at which a cut is tried.
const maxBins = 2048

// A site is a vertex with a key for each direction. A cut at some level has on
// its far side the keys from that level up; its separator is those on the near
// side that reach across.
type site struct {
	key, reach     [directions]float32 // reach is the greatest key of it and its neighbours
	vertex, weight int32
}

// A dissection is the state of nested dissection (George, 1973).
type dissection struct {
	*graph
	keys      [][directions]float32 // by vertex
	separated []bool                // by vertex

	// Each goroutine has a copy of the dissection, with these of its own.
	scratch []site
	counts  [maxBins][2]int32
	survey
}

// dissect orders a graph so that each separator follows the two parts that it
// separates. It cuts along straight lines if every column has a position, and
// otherwise along contours of distance in the graph.
func dissect(g *graph, position [][2]float64) []int32 {
	d := &dissection{graph: g, keys: make([][directions]float32, g.size()), separated: make([]bool, g.size())}
	sites, hubs := make([]site, 0, g.size()), []int32(nil)
	for v := range int32(g.size()) {
		if d.separated[v] = g.isHub(v); d.separated[v] {
			hubs = append(hubs, v)
		} else {
			sites = append(sites, site{vertex: v, weight: g.weight[v]})
		}
	}
	if d.project(position) {
		d.loadKeys(sites)
	} else {
		d.distance, d.nearest = make([]int32, g.size()), make([]int32, g.size())
	}
	d.scratch = make([]site, 0, len(sites))
	d.split(sites, 0)
	order := make([]int32, 0, g.size())
	for _, s := range sites {
		order = append(order, s.vertex)
	}
	return append(order, hubs...)
}

// project takes the keys from the map's axes and diagonals, if it can.
func (d *dissection) project(position [][2]float64) bool {
	for v, column := range d.column {
		if int(column) >= len(position) {
			return false
		}
		origin := position[d.column[0]]
		x, y := float32(position[column][0]-origin[0]), float32(position[column][1]-origin[1])
		d.keys[v] = [directions]float32{x, y, x + y, x - y}
		if math.IsNaN(float64((x+y)*0 + (x-y)*0)) {
			return false
		}
	}
	return true
}

func (d *dissection) loadKeys(part []site) {
	for k := range part {
		s := &part[k]
		s.key, s.reach = d.keys[s.vertex], d.keys[s.vertex]
		for _, u := range d.at(s.vertex) {
			if d.separated[u] {
				continue
			}
			for i, key := range &d.keys[u] {
				if key > s.reach[i] {
					s.reach[i] = key
				}
			}
		}
	}
}

// split puts a part in its order of elimination.
func (d *dissection) split(part []site, depth int) {
	const smallest, surveyEvery, deepest, parallelFrom = 6, 3, 100, 2000
	if len(part) <= smallest || depth > deepest {
		return
	}
	if d.distance != nil && depth%surveyEvery == 0 {
		d.measure(part)
		d.loadKeys(part)
	}
	best := cut{cost: math.Inf(1)}
	for direction := range directions {
		if c := d.bestCut(part, direction); c.cost < best.cost {
			best = c
		}
	}
	if math.IsInf(best.cost, 1) {
		return
	}
	near, far := d.partition(part, best)
	if min(len(near), len(far)) < parallelFrom || 1<<min(depth, 30) >= 2*parallel.Workers() {
		d.split(near, depth+1)
		d.split(far, depth+1)
		return
	}
	other, scratch := *d, d.scratch
	d.scratch, other.scratch, other.queue = d.scratch[:0:len(near)], d.scratch[len(near):len(near)], nil
	parallel.Do(func() { d.split(near, depth+1) }, func() { other.split(far, depth+1) })
	d.scratch = scratch
}

// A cut divides the range of one key into bins, and the bins into two sides.
type cut struct {
	direction  int
	low, scale float64
	level      int // the first bin of the far side
	cost       float64
}

func (c *cut) bin(key float32) int { return int((float64(key) - c.low) * c.scale) }

// bestCut finds the level whose separator is lightest for what it separates.
func (d *dissection) bestCut(part []site, direction int) cut {
	low, high := part[0].key[direction], part[0].key[direction]
	for k := range part {
		if key := part[k].key[direction]; key < low {
			low = key
		} else if key > high {
			high = key
		}
	}
	best := cut{direction: direction, low: float64(low), cost: math.Inf(1)}
	if low == high {
		return best
	}
	bins := min(len(part), maxBins)
	best.scale = (float64(bins) - 0.5) / (float64(high) - float64(low))
	counts, total := d.counts[:bins], int32(0) // weights by the bin of the key and of the reach
	clear(counts)
	for k := range part {
		s := &part[k]
		counts[best.bin(s.key[direction])][0] += s.weight
		counts[best.bin(min(s.reach[direction], high))][1] += s.weight
		total += s.weight
	}
	var before, near int32
	for bin, count := range counts[:bins-1] {
		before, near = before+count[0], near+count[1]
		if cost := (float64(before-near) + 0.5) / (float64(near) * float64(total-before)); cost < best.cost {
			best.level, best.cost = bin+1, cost
		}
	}
	return best
}

// partition arranges a part as the near side, the far side and the separator.
func (d *dissection) partition(part []site, c cut) (near, far []site) {
	isFar := func(v int32) bool { return !d.separated[v] && c.bin(d.keys[v][c.direction]) >= c.level }
	near, far = part[:0], d.scratch[:0]
	var separator []site
	for k := range part {
		switch s := &part[k]; {
		case c.bin(s.key[c.direction]) >= c.level:
			far = append(far, *s)
		case c.bin(s.reach[c.direction]) >= c.level && slices.ContainsFunc(d.at(s.vertex), isFar):
			separator, d.separated[s.vertex] = append(separator, *s), true
		default:
			near = append(near, *s)
		}
	}
	copy(part[len(near):], far)
	copy(part[len(near)+len(far):], separator)
	return near, part[len(near):][:len(far)]
}
