package graph

import (
	"cmp"
	"context"
	"math"
	"slices"
)

const (
	nearby       = 300 // junctions searched for the shortest loop through an edge
	searchBudget = 200 // junctions searched per edge, on average, for the remaining loops
	crowded      = 24  // of a junction with more edges, such as a GNSS base, a search follows only so many
)

// Loops returns a short, independent and complete set of closed paths: every
// other loop is a sum of them.
//
// An exact minimum cycle basis takes cubic time. This takes the shortest loop
// through each edge, shortest first as long as they are independent, and then
// closes the holes that are left, such as the ring round a lake.
func (g *Graph) Loops(ctx context.Context) ([][]Step, error) {
	junctions, chains := g.contract()
	b := newBasis(junctions)
	if err := b.addShortest(ctx); err != nil {
		return nil, err
	}
	if err := b.complete(ctx); err != nil {
		return nil, err
	}
	for i, loop := range b.loops {
		steps := make([]Step, 0, len(loop))
		for _, s := range loop {
			steps = append(steps, chains[s.Edge()]...)
			if !s.Forward() {
				Reverse(steps[len(steps)-len(chains[s.Edge()]):])
			}
		}
		b.loops[i] = steps
	}
	return b.loops, nil
}

// contract drops the spurs and makes one edge of each chain between junctions.
// It returns the steps that each new edge stands for.
func (g *Graph) contract() (*Graph, [][]Step) {
	degree, used := g.prune()
	edges, chains := make([]Edge, 0, len(g.edges)), make([][]Step, 0, len(g.edges))
	steps := make([]Step, 0, len(g.edges))
	follow := func(start int, a arc) {
		first, length := len(steps), 0.0
		for {
			used[a.step.Edge()], steps, length = true, append(steps, a.step), length+a.length
			if int(a.to) == start || degree[a.to] != 2 {
				break
			}
			onward := g.arcs.Of(int(a.to))
			a = onward[slices.IndexFunc(onward, func(a arc) bool { return !used[a.step.Edge()] })]
		}
		edges, chains = append(edges, Edge{start, int(a.to), length}), append(chains, steps[first:])
	}
	for _, least := range []int{3, 2} { // then the rings that have no junction
		for node := range degree {
			for _, a := range g.arcs.Of(node) {
				if degree[node] >= least && !used[a.step.Edge()] {
					follow(node, a)
				}
			}
		}
	}
	return New(len(degree), edges), chains
}

// prune finds the edges of spurs, and each node's degree without them.
func (g *Graph) prune() (degree []int, spur []bool) {
	degree, spur = make([]int, len(g.visits)), make([]bool, len(g.edges))
	for node := range degree {
		degree[node] = len(g.arcs.Of(node))
	}
	for node := range degree {
		for degree[node] == 1 {
			arcs := g.arcs.Of(node)
			a := arcs[slices.IndexFunc(arcs, func(a arc) bool { return !spur[a.step.Edge()] })]
			spur[a.step.Edge()], degree[node], node = true, 0, int(a.to)
			degree[node]--
		}
	}
	return degree, spur
}

// A basis collects independent loops by Gaussian elimination modulo 2. Edges
// are ranked as they are met by a front that spreads over the graph, and a loop
// is filed under its last edge, which keeps the elimination local.
type basis struct {
	*Graph
	loops   [][]Step
	order   []int     // edges by rank
	rank    []int32   // by edge
	parent  []Step    // by node: the step by which the front reached it
	reduced [][]int32 // by rank: ascending ranks that end with it
}

func newBasis(g *Graph) *basis {
	b := &basis{Graph: g, rank: make([]int32, len(g.edges)), parent: make([]Step, len(g.visits)), reduced: make([][]int32, len(g.edges))}
	reached := make([]bool, len(g.visits))
	for root := range reached {
		if reached[root] {
			continue
		}
		g.explore([]int{root}, nil, func(node int) bool {
			via := g.visits[node].via
			reached[node], b.parent[node] = true, via
			if via != noStep {
				b.order = append(b.order, via.Edge())
			}
			for _, a := range g.arcs.Of(node) {
				ringAgain := int(a.to) == node && !a.step.Forward()
				if reached[a.to] && a.step != via.Reversed() && !ringAgain {
					b.order = append(b.order, a.step.Edge())
				}
			}
			return true
		})
	}
	for rank, edge := range b.order {
		b.rank[edge] = int32(rank)
	}
	b.Graph = g.thinned()
	return b
}

// thinned returns the graph in which only the shortest edges leave a crowded node.
// The others still lead to it.
func (g *Graph) thinned() *Graph {
	thin, node := *g, 0
	for node < len(g.visits) && len(g.arcs.Of(node)) <= crowded {
		node++
	}
	if node == len(g.visits) {
		return g
	}
	thin.arcs = NewLists(len(g.visits), func(add func(int, arc)) {
		for node := range g.visits {
			arcs := g.arcs.Of(node)
			if len(arcs) > crowded {
				arcs = slices.SortedStableFunc(slices.Values(arcs), func(a, b arc) int { return cmp.Compare(a.length, b.length) })[:crowded+1]
			}
			for _, a := range arcs {
				add(node, a)
			}
		}
	})
	return &thin
}

// addShortest adds the shortest loops through the edges.
func (b *basis) addShortest(ctx context.Context) error {
	type candidate struct {
		loop   []Step
		length float64
	}
	candidates := make([]candidate, 0, len(b.edges))
	sides := make([]int32, len(b.edges))
	for _, edge := range b.order {
		if err := ctx.Err(); err != nil {
			return err
		}
		if sides[edge] >= 2 { // on a map, an edge has a loop to each side
			continue
		}
		budget := nearby
		loop := b.close(edge, func(e int) bool { return e != edge }, &budget)
		if loop == nil {
			continue
		}
		length := 0.0
		for _, s := range loop {
			length += b.edges[s.Edge()].Length
		}
		candidates = append(candidates, candidate{loop, length})
		if sides[edge] == 0 { // or else it may be the same loop once more
			for _, s := range loop {
				sides[s.Edge()]++
			}
		}
	}
	slices.SortFunc(candidates, func(x, y candidate) int { return cmp.Compare(x.length, y.length) })
	for _, c := range candidates {
		if err := ctx.Err(); err != nil {
			return err
		}
		b.add(c.loop)
	}
	return nil
}

// complete closes each edge under which no loop is filed, through earlier edges.
func (b *basis) complete(ctx context.Context) error {
	budget := searchBudget * (len(b.edges) + 1000)
	for rank, edge := range b.order {
		e := b.edges[edge]
		if b.reduced[rank] != nil || b.parent[e.From].Edge() == edge || b.parent[e.To].Edge() == edge {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		loop := b.close(edge, func(e int) bool { return int(b.rank[e]) < rank }, &budget)
		if loop == nil {
			loop = b.closeByTree(edge)
		}
		b.loops = append(b.loops, loop)
	}
	return nil
}

// close returns the shortest loop of an edge and open edges, or nil if the
// budget runs out first.
func (b *basis) close(edge int, open func(int) bool, budget *int) []Step {
	first, found := Step(2*edge), false
	if len(b.arcs.Of(b.edges[edge].From)) > crowded { // the search can reach such a node, but may not leave it the right way
		first = first.Reversed()
	}
	from, to := b.Ends(first)
	end, lastStep := &b.visits[to], math.Inf(1)
	for _, a := range b.arcs.Of(to) {
		if a.step.Edge() != edge {
			lastStep = min(lastStep, a.length)
		}
	}
	b.explore([]int{from}, open, func(node int) bool {
		found = end.search == b.search && end.distance <= b.visits[node].distance+lastStep
		*budget--
		return !found && *budget > 0
	})
	if !found {
		return nil
	}
	return b.back(append(make([]Step, 0, 4), first), to)
}

// closeByTree returns the loop of an edge and the paths by which the front
// reached its ends.
func (b *basis) closeByTree(edge int) []Step {
	up, down := []Step{Step(2 * edge)}, []Step{}
	rank := func(node int) int32 {
		if b.parent[node] == noStep {
			return -1
		}
		return b.rank[b.parent[node].Edge()]
	}
	for from, to := b.Ends(up[0]); from != to; {
		if rank(to) > rank(from) {
			up = append(up, b.parent[to].Reversed())
			to, _ = b.Ends(b.parent[to])
		} else {
			down = append(down, b.parent[from])
			from, _ = b.Ends(b.parent[from])
		}
	}
	slices.Reverse(down)
	return append(up, down...)
}

// add keeps a loop unless it is a sum of those kept before.
func (b *basis) add(loop []Step) {
	ranks := make([]int32, len(loop))
	for i, s := range loop {
		ranks[i] = b.rank[s.Edge()]
	}
	slices.Sort(ranks)
	for len(ranks) > 0 {
		last := ranks[len(ranks)-1]
		if b.reduced[last] == nil {
			b.reduced[last], b.loops = ranks, append(b.loops, loop)
			return
		}
		ranks = eitherOnly(ranks, b.reduced[last])
	}
}

// eitherOnly returns what is in just one of two ascending lists.
func eitherOnly(a, b []int32) []int32 {
	var sum []int32
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			sum, a = append(sum, a[0]), a[1:]
		case a[0] > b[0]:
			sum, b = append(sum, b[0]), b[1:]
		default:
			a, b = a[1:], b[1:]
		}
	}
	return append(append(sum, a...), b...)
}
