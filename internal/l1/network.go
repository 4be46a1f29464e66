package l1

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A network is the simplex method on a graph, where it needs no algebra. A basis
// is a spanning tree, whose arcs fit exactly and so give the heights. The dual
// is a circulation: every misfitting arc carries all that it can, and the tree
// carries it back. An overloaded arc of the tree is released by raising or
// lowering all the marks beyond it, until an arc across the cut takes its place.
type network struct {
	*job
	*tree
	arcs   []arc
	height []float64 // as of the last call of settle
	noise  float64   // of a height
	small  float64   // a negligible residual

	overloaded []int32 // holds every overloaded arc, and some that were
	cursor     int     // where in it the next search begins

	first   []int32 // by node: where its ends begin
	ends    []end
	inside  []bool // by node: on the side of the cut that moves
	members []int32
	cut     []entry // the arcs across it, and the rates at which their misfits fall
	line    lineSearch
	random  *rand.Rand
}

// An end is an arc as seen from one of its nodes.
type end struct{ other, arc int32 }

// networkSimplex pivots to the optimum from a guess at the duals and the tree.
func (j *job) networkSimplex(arcs []arc, from start) (*Solution, error) {
	for i, d := range from.dual {
		arcs[i].flow = d * arcs[i].capacity
	}
	n := j.A.Cols
	chosen := spanningArcs(arcs, n+1, from.rows)
	if len(chosen) < n {
		return nil, ErrRank
	}
	for _, i := range chosen {
		arcs[i].basic = true
	}
	g := &network{
		job: j, tree: newTree(arcs, chosen, int32(n)), arcs: arcs,
		height: make([]float64, n+1), inside: make([]bool, n+1), random: rand.New(rand.NewPCG(1, 1)),
	}
	g.first, g.ends = incidence(arcs, n+1)
	err := g.optimize()
	s := &Solution{X: g.height[:n], Dual: make([]float64, len(arcs)), Basis: slices.Clone(g.arc[:n]), Unique: err == nil && g.unique()}
	for i, a := range arcs {
		if s.Dual[i] = math.Copysign(1, j.Y[i]); a.capacity > 0 {
			s.Dual[i] = a.flow / a.capacity
		}
	}
	return s, err
}

// optimize descends in rounds, each from the true rises, until one has nothing
// to do.
func (g *network) optimize() error {
	for range maxRounds {
		g.settle()
		before := g.iterations
		for i := g.mostOverloaded(); i >= 0; i = g.mostOverloaded() {
			if err := g.pivot(i); err != nil {
				g.settle()
				return err
			}
		}
		if g.iterations == before {
			return g.ctx.Err()
		}
	}
	return ErrStalled
}

// settle works out the heights, misfits and flows of the tree afresh.
func (g *network) settle() {
	highest := 0.0
	for v := g.next[g.root]; v != g.root; v = g.next[v] {
		a := &g.arcs[g.arc[v]]
		g.height[v] = g.height[g.parent[v]] + a.toward(v)*a.rise
		highest = max(highest, math.Abs(g.height[v]))
	}
	g.noise, g.small = rounding*highest, g.negligible(g.residuals(g.height))
	inflow := make([]float64, len(g.height))
	for i := range g.arcs {
		a := &g.arcs[i]
		if a.basic || a.capacity == 0 {
			continue
		}
		zero := g.zero(a)
		a.misfit = g.misfit(a)
		if a.flow = dualFor(a.misfit, zero, a.capacity, a.flow); math.Abs(a.misfit) <= zero {
			a.misfit = 0
			g.keepSide(a)
		}
		inflow[a.to] += a.flow
		inflow[a.from] -= a.flow
	}
	for v := g.previous[g.root]; v != g.root; v = g.previous[v] {
		g.arcs[g.arc[v]].flow = 0
		g.carry(v, -inflow[v])
		inflow[g.parent[v]] += inflow[v]
	}
}

func (g *network) misfit(a *arc) float64 { return a.rise - (g.height[a.to] - g.height[a.from]) }

// zero returns the size up to which an arc's misfit is none.
func (g *network) zero(a *arc) float64 { return max(g.noise+g.small/a.capacity, 1e-200) }

// keepSide breaks a tie by shifting the arc's rise imperceptibly.
func (g *network) keepSide(a *arc) {
	if !onSide(a.misfit, a.capacity, a.flow) {
		a.misfit = nudged(a.capacity, a.flow, 1e-5*g.zero(a), g.random)
	}
}

// carry adds to the flow from v's parent to v.
func (g *network) carry(v int32, amount float64) {
	a := &g.arcs[g.arc[v]]
	a.flow += a.toward(v) * amount
	g.review(g.arc[v])
}

// review notes a change of arc i's flow.
func (g *network) review(i int32) {
	if a := &g.arcs[i]; !a.listed && a.overloaded() {
		a.listed, g.overloaded = true, append(g.overloaded, i)
	}
}

// lower returns the end of a tree's arc that is farther from the root.
func (g *network) lower(i int32) int32 {
	if a := &g.arcs[i]; g.arc[a.from] == i {
		return a.from
	}
	return g.arcs[i].to
}

// mostOverloaded returns, among a few overloaded arcs, the one with the most
// excess for the number of marks that it moves; or −1 at the optimum.
func (g *network) mostOverloaded() int32 {
	const few = 64
	best, steepest := int32(-1), -1.0
	for seen := 0; seen < min(few, len(g.overloaded)); {
		if g.cursor >= len(g.overloaded) {
			g.cursor = 0
		}
		i := g.overloaded[g.cursor]
		a := &g.arcs[i]
		if a.listed = a.overloaded(); !a.listed {
			last := len(g.overloaded) - 1
			g.overloaded[g.cursor], g.overloaded = g.overloaded[last], g.overloaded[:last]
			continue
		}
		size := g.size[g.lower(i)]
		excess := math.Abs(a.flow) - a.capacity
		if slope := excess * excess / float64(min(size, g.size[g.root]-size)); slope > steepest {
			best, steepest = i, slope
		}
		seen, g.cursor = seen+1, g.cursor+1
	}
	return best
}

// pivot releases arc p of the tree.
func (g *network) pivot(p int32) error {
	leaving, top := &g.arcs[p], g.lower(p)
	side := math.Copysign(1, leaving.flow)
	g.findCut(top, -side*leaving.toward(top))
	slope, doubt := leaving.capacity, 0.0
	for _, c := range g.cut {
		slope -= g.arcs[c.at].flow * c.value
		doubt += rounding * g.arcs[c.at].capacity
	}
	if slope >= -doubt-overload*leaving.capacity/2 { // the overload was rounding error
		leaving.flow = side * (leaving.capacity - max(slope, 0))
		return nil
	}
	if err := g.count(); err != nil {
		return err
	}
	g.line.begin(slope)
	for _, c := range g.cut {
		a := &g.arcs[c.at]
		g.line.offer(c.at, a.misfit, c.value, a.capacity, a.flow)
	}
	g.line.run()
	crossed, last := g.line.result()
	for _, c := range crossed {
		a := &g.arcs[c.row]
		g.circulate(a, -c.rate*a.capacity)
	}
	entering := &g.arcs[last.row]
	apex := g.circulate(entering, entering.flow-side*last.rate*(leaving.flow-side*leaving.capacity))
	leaving.flow, leaving.misfit = side*leaving.capacity, side*last.distance
	leaving.basic, entering.basic = false, true
	g.keepSide(leaving)
	for _, c := range g.cut {
		a := &g.arcs[c.at]
		a.misfit -= c.value * last.distance
		g.keepSide(a)
	}
	hang := link{entering.from, entering.to, last.row}
	if last.rate != -side*leaving.toward(top) { // it is the arc's from that moves
		hang.from, hang.to = hang.to, hang.from
	}
	g.regraft(top, hang, apex)
	g.review(last.row)
	return nil
}

// findCut lists the arcs, but for top's own, whose misfit changes when top's
// subtree rises at the given rate. It looks from the smaller side.
func (g *network) findCut(top int32, rate float64) {
	v, count := top, g.size[top]
	if rest := g.size[g.root] - count; rest < count {
		v, count, rate = g.next[g.last[top]], rest, -rate
	}
	g.members, g.cut = g.members[:0], g.cut[:0]
	for ; count > 0; v, count = g.next[v], count-1 {
		g.inside[v], g.members = true, append(g.members, v)
	}
	for _, v := range g.members {
		for _, e := range g.ends[g.first[v]:g.first[v+1]] {
			if !g.inside[e.other] && e.arc != g.arc[top] {
				g.cut = append(g.cut, entry{e.arc, rate * g.arcs[e.arc].toward(v)})
			}
		}
	}
	for _, v := range g.members {
		g.inside[v] = false
	}
}

// circulate sets the flow of an arc outside the tree and sends the change back
// through the tree. It returns the nearest common ancestor of the arc's ends.
func (g *network) circulate(a *arc, flow float64) (apex int32) {
	change := flow - a.flow
	a.flow = flow
	u, v := a.from, a.to
	for u != v {
		if g.size[u] < g.size[v] {
			g.carry(u, change)
			u = g.parent[u]
		} else {
			g.carry(v, -change)
			v = g.parent[v]
		}
	}
	return u
}

// unique reports whether no set of marks can move up or down at no cost: whether
// more flow could pass, by arcs that fit exactly, from the ground to every mark
// and back.
func (g *network) unique() bool {
	if !slices.ContainsFunc(g.arcs, func(a arc) bool { return a.basic && tight(a.capacity, a.flow) }) {
		return true
	}
	var out, back []link
	for i := range g.arcs {
		a := &g.arcs[i]
		if a.capacity == 0 || math.Abs(g.misfit(a)) > g.zero(a)+tie/a.capacity {
			continue
		}
		for _, l := range [2]link{{from: a.from, to: a.to}, {from: a.to, to: a.from}} {
			if a.toward(l.to)*a.flow < 0 || !tight(a.capacity, a.flow) {
				out, back = append(out, l), append(back, link{from: l.to, to: l.from})
			}
		}
	}
	nodes, pass := len(g.height), func(link) {}
	return walk(nodes, g.root, out, pass) == nodes && walk(nodes, g.root, back, pass) == nodes
}
