package sparse

import (
	"slices"

	"github.com/netadjust/netadjust/internal/parallel"
)

// A graph is the pattern of AᵀA. A vertex stands for a run of columns that
// appear in the same rows, such as the coordinates of one point.
type graph struct {
	lists          // each vertex's neighbours
	column []int32 // its first column
	weight []int32 // its number of columns
}

func (g *graph) size() int { return len(g.column) }

func newGraph(m *Matrix) *graph {
	pattern := m.pattern()
	rowsOf := pattern.transposed(m.Cols)
	g := &graph{column: make([]int32, 0, m.Cols), weight: make([]int32, 0, m.Cols)}
	vertex := make([]int32, m.Cols)
	for j := range int32(m.Cols) {
		if j == 0 || len(rowsOf.at(j)) == 0 || !slices.Equal(rowsOf.at(j), rowsOf.at(j-1)) {
			g.column, g.weight = append(g.column, j), append(g.weight, 0)
		}
		vertex[j] = int32(g.size() - 1)
		g.weight[vertex[j]]++
	}
	parts := make([]lists, min(parallel.Workers(), 1+g.size()/5000))
	parallel.For(len(parts), len(parts), func(_, k int) {
		from, to := k*g.size()/len(parts), (k+1)*g.size()/len(parts)
		part, seenFrom := newLists(to-from, len(pattern.items)/len(parts)), filled(g.size(), none)
		for v := int32(from); v < int32(to); v++ {
			seenFrom[v] = v
			for _, i := range rowsOf.at(g.column[v]) {
				for _, j := range pattern.at(i) {
					if u := vertex[j]; seenFrom[u] != v {
						seenFrom[u], part.items = v, append(part.items, u)
					}
				}
			}
			part.end()
		}
		parts[k] = part
	})
	g.lists = joined(parts)
	return g
}

// permuted returns the graph whose vertex k is g's vertex order[k].
func (g *graph) permuted(order []int32) *graph {
	rank := inverted(order)
	p := &graph{newLists(len(order), len(g.items)), make([]int32, len(order)), make([]int32, len(order))}
	for k, v := range order {
		p.column[k], p.weight[k] = g.column[v], g.weight[v]
		for _, u := range g.at(v) {
			p.items = append(p.items, rank[u])
		}
		p.end()
	}
	return p
}

// breadthFirst returns the vertices in an order that keeps neighbours close,
// so that work on the graph stays in the cache.
func (g *graph) breadthFirst() []int32 {
	order, seen := make([]int32, 0, g.size()), make([]bool, g.size())
	for root := range int32(g.size()) {
		if seen[root] {
			continue
		}
		seen[root] = true
		order = append(order, root)
		for k := len(order) - 1; k < len(order); k++ {
			for _, u := range g.at(order[k]) {
				if !seen[u] {
					seen[u] = true
					order = append(order, u)
				}
			}
		}
	}
	return order
}

// isHub reports whether v has so many neighbours that it is best ordered last.
func (g *graph) isHub(v int32) bool {
	degree := len(g.at(v))
	return degree > 40 && degree*degree > 9*g.size() && degree*g.size() > 8*len(g.items)
}
