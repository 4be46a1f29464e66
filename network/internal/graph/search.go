package graph

import "math"

// An Edge joins two nodes. Its length is above zero.
type Edge struct {
	From, To int
	Length   float64
}

// A Step walks edge e forward, as 2e, or backward, as 2e+1.
type Step int32

// Edge returns the index of the edge.
func (s Step) Edge() int { return int(s >> 1) }

// Forward reports whether the step goes from the edge's From to its To.
func (s Step) Forward() bool { return s&1 == 0 }

// Reversed returns the step that undoes s.
func (s Step) Reversed() Step { return s ^ 1 }

const noStep Step = -1

type arc struct {
	step   Step
	to     int32
	length float64
}

type visit struct {
	distance float64
	via      Step
	search   int32
}

type queued struct {
	distance float64
	node     int32
}

// A Graph is undirected, and keeps the outcome of its last search.
type Graph struct {
	edges  []Edge
	arcs   Lists[arc]
	visits []visit
	search int32
	heap   []queued
}

// New returns the graph of the edges.
func New(nodes int, edges []Edge) *Graph {
	return &Graph{edges: edges, visits: make([]visit, nodes), arcs: NewLists(nodes, func(add func(int, arc)) {
		for i, e := range edges {
			add(e.From, arc{Step(2 * i), int32(e.To), e.Length})
			add(e.To, arc{Step(2*i + 1), int32(e.From), e.Length})
		}
	})}
}

// Ends returns the nodes at which a step starts and ends.
func (g *Graph) Ends(s Step) (from, to int) {
	e := g.edges[s.Edge()]
	if s.Forward() {
		return e.From, e.To
	}
	return e.To, e.From
}

// Distances returns the length of the shortest path from a node to each node,
// which is +Inf where there is none.
func (g *Graph) Distances(from int) []float64 {
	distances := make([]float64, len(g.visits))
	for i := range distances {
		distances[i] = math.Inf(1)
	}
	g.explore([]int{from}, nil, func(node int) bool {
		distances[node] = g.visits[node].distance
		return true
	})
	return distances
}

// explore is Dijkstra's search along the edges that are open (nil: all). It
// passes each node to reach, nearest first, until that returns false.
func (g *Graph) explore(sources []int, open func(edge int) bool, reach func(node int) bool) {
	g.search++
	g.heap = g.heap[:0]
	for _, node := range sources {
		g.visits[node] = visit{0, noStep, g.search}
		g.push(queued{0, int32(node)})
	}
	for len(g.heap) > 0 {
		q := g.pop()
		if q.distance > g.visits[q.node].distance {
			continue
		}
		if !reach(int(q.node)) {
			return
		}
		for _, a := range g.arcs.Of(int(q.node)) {
			v, distance := &g.visits[a.to], q.distance+a.length
			if (v.search != g.search || distance < v.distance) && (open == nil || open(a.step.Edge())) {
				*v = visit{distance, a.step, g.search}
				g.push(queued{distance, a.to})
			}
		}
	}
}

// back appends the steps from a node back to the source of the last search.
func (g *Graph) back(path []Step, node int) []Step {
	for via := g.visits[node].via; via != noStep; via = g.visits[node].via {
		path = append(path, via.Reversed())
		node, _ = g.Ends(via)
	}
	return path
}

// push and pop keep a binary heap; container/heap would allocate at each step.
func (g *Graph) push(q queued) {
	g.heap = append(g.heap, q)
	i := len(g.heap) - 1
	for ; i > 0 && g.heap[(i-1)/2].distance > q.distance; i = (i - 1) / 2 {
		g.heap[i] = g.heap[(i-1)/2]
	}
	g.heap[i] = q
}

func (g *Graph) pop() queued {
	h, last := g.heap, len(g.heap)-1
	top, i := h[0], 0
	for child := 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && h[child+1].distance < h[child].distance {
			child++
		}
		if h[child].distance >= h[last].distance {
			break
		}
		h[i] = h[child]
	}
	h[i], g.heap = h[last], h[:last]
	return top
}
