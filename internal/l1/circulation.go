package l1

import (
	"math"
	"slices"
)

// A circulation is the dual of an L1 fit on a graph: a flow within the arcs'
// capacities that gains the most rise. A basis is a spanning tree, whose arcs
// fit exactly and so give the heights. The network simplex method sends flow
// round the loop that a misfitting arc closes, until one arc of the loop is full
// and leaves the tree.
type circulation struct {
	*job
	*tree
	arcs   []arc
	height []float64
	zero   float64 // a misfit up to this is rounding error
	cursor int     // where the search for an arc goes on
}

func (j *job) networkSimplex(arcs []arc) (*Solution, error) {
	var preferred []int32
	if j.Warm != nil && j.balanced(j.Warm.Dual, 1e-11) {
		preferred = j.Warm.Basis
		for i, d := range j.Warm.Dual {
			arcs[i].flow = d * arcs[i].capacity
		}
	}
	n := j.A.Cols
	chosen := spanningArcs(arcs, n+1, preferred)
	if len(chosen) < n {
		return nil, ErrRank
	}
	c := &circulation{job: j, tree: newTree(arcs, chosen, int32(n)), arcs: arcs, height: make([]float64, n+1)}
	err := c.optimize()
	s := &Solution{X: c.height[:n], Dual: make([]float64, len(arcs)), Basis: slices.Clone(c.arc[:n]), Unique: err == nil && c.unique()}
	for i, a := range arcs {
		if s.Dual[i] = math.Copysign(1, j.Y[i]); a.capacity > 0 {
			s.Dual[i] = a.flow / a.capacity
		}
	}
	return j.conclude(s, err)
}

// optimize pivots until no arc gains, on heights free of gathered rounding.
func (c *circulation) optimize() error {
	for {
		c.level()
		i := c.entering()
		if i < 0 {
			return c.ctx.Err()
		}
		for left := len(c.arcs); i >= 0 && left > 0; i, left = c.entering(), left-1 {
			if err := c.count(); err != nil {
				c.level()
				return err
			}
			c.pivot(i)
		}
	}
}

// level carries the heights from the ground along the tree.
func (c *circulation) level() {
	highest := 0.0
	c.height[c.root] = 0
	for v := c.next[c.root]; v != c.root; v = c.next[v] {
		a := &c.arcs[c.arc[v]]
		if a.to == v {
			c.height[v] = c.height[a.from] + a.rise
		} else {
			c.height[v] = c.height[a.to] - a.rise
		}
		highest = max(highest, math.Abs(c.height[v]))
	}
	c.zero = rounding * highest
}

func (c *circulation) misfit(a *arc) float64 { return a.rise - (c.height[a.to] - c.height[a.from]) }

// entering returns the arc that gains most in the next block of arcs in which
// any does, or −1.
func (c *circulation) entering() int32 {
	const block = 64
	best, most := int32(-1), c.zero
	for seen := 0; seen < len(c.arcs) && best < 0; {
		end := min(c.cursor+block, len(c.arcs))
		for i := c.cursor; i < end; i++ {
			a := &c.arcs[i]
			if r := c.misfit(a); math.Abs(r) > most && a.flow != math.Copysign(a.capacity, r) {
				best, most = int32(i), math.Abs(r)
			}
		}
		seen, c.cursor = seen+end-c.cursor, end%len(c.arcs)
	}
	return best
}

// room returns how much more can flow along an arc toward one of its ends.
func (a *arc) room(toward int32) float64 {
	if a.to == toward {
		return a.capacity - a.flow
	}
	return a.capacity + a.flow
}

// send adds flow toward one end. An arc that it fills is exactly full.
func (a *arc) send(toward int32, amount float64) {
	sign := 1.0
	if a.to != toward {
		sign = -1
	}
	if amount >= a.room(toward) {
		a.flow = sign * a.capacity
	} else {
		a.flow += sign * amount
	}
}

// pivot sends all it can along arc i and back through the tree. Of arcs that
// fill together the last from the apex leaves, which is Cunningham's rule
// against cycling.
func (c *circulation) pivot(i int32) {
	a := &c.arcs[i]
	tail, head, misfit := a.from, a.to, c.misfit(a)
	if misfit < 0 {
		tail, head, misfit = head, tail, -misfit
	}
	apex := c.apex(tail, head)
	amount, top, hang := a.room(head), int32(-1), link{}
	for v := tail; v != apex; v = c.parent[v] {
		if room := c.arcs[c.arc[v]].room(v); room < amount {
			amount, top, hang = room, v, link{head, tail, i}
		}
	}
	for v := head; v != apex; v = c.parent[v] {
		if room := c.arcs[c.arc[v]].room(c.parent[v]); room <= amount {
			amount, top, hang = room, v, link{tail, head, i}
		}
	}
	if amount > 0 {
		a.send(head, amount)
		for v := tail; v != apex; v = c.parent[v] {
			c.arcs[c.arc[v]].send(v, amount)
		}
		for v := head; v != apex; v = c.parent[v] {
			c.arcs[c.arc[v]].send(c.parent[v], amount)
		}
	}
	if top < 0 {
		return
	}
	c.regraft(top, hang, apex)
	if hang.to == tail {
		misfit = -misfit
	}
	c.raise(hang.to, misfit)
}

// raise lifts the subtree of top, or lowers the rest if that is less work.
func (c *circulation) raise(top int32, by float64) {
	first, last, count := top, c.last[top], c.size[top]
	if rest := c.size[c.root] - count; rest < count {
		first, last, count, by = c.next[last], c.previous[top], rest, -by
	}
	// Going from both ends lets the processor follow two chains at once.
	height, next, previous := c.height, c.next, c.previous
	for ; count > 1; count -= 2 {
		height[first] += by
		height[last] += by
		first, last = next[first], previous[last]
	}
	if count == 1 {
		height[first] += by
	}
}

// unique reports whether no set of marks can move up or down at no cost: whether
// more flow could pass, by arcs that fit exactly, from the ground to every mark
// and back.
func (c *circulation) unique() bool {
	small := negligible(c.residuals(c.height))
	var out, back []link
	for i := range c.arcs {
		a := &c.arcs[i]
		if a.capacity == 0 || math.Abs(c.misfit(a)) > c.zero+small/a.capacity {
			continue
		}
		for _, l := range [2]link{{from: a.from, to: a.to}, {from: a.to, to: a.from}} {
			if a.room(l.to) > flat*a.capacity {
				out, back = append(out, l), append(back, link{from: l.to, to: l.from})
			}
		}
	}
	nodes, pass := len(c.height), func(link) {}
	return walk(nodes, c.root, out, pass) == nodes && walk(nodes, c.root, back, pass) == nodes
}
