package sparse

import "slices"

// lists holds many lists of indices in one array.
type lists struct {
	start []int
	items []int32
}

func newLists(count, items int) lists {
	return lists{make([]int, 1, count+1), make([]int32, 0, items)}
}

func (l *lists) at(i int32) []int32 { return l.items[l.start[i]:l.start[i+1]] }

// end closes the list to which items were being appended.
func (l *lists) end() { l.start = append(l.start, len(l.items)) }

// transposed returns, for each value below n, the lists that hold it, ascending.
func (l *lists) transposed(n int) lists {
	t := lists{make([]int, n+2), make([]int32, len(l.items))}
	for _, v := range l.items {
		t.start[v+2]++
	}
	for v := range n {
		t.start[v+2] += t.start[v+1]
	}
	for i := range int32(len(l.start) - 1) {
		for _, v := range l.at(i) {
			t.items[t.start[v+1]] = i
			t.start[v+1]++
		}
	}
	t.start = t.start[:n+1]
	return t
}

// groupBy returns, for each value below n, the indices that have it as their
// key, ascending. Those whose key is none are left out.
func groupBy(keys []int32, n int) lists {
	l := newLists(len(keys), len(keys))
	for _, key := range keys {
		if key != none {
			l.items = append(l.items, key)
		}
		l.end()
	}
	return l.transposed(n)
}

// none stands for a missing index.
const none = -1

func filled(n int, value int32) []int32 { return slices.Repeat([]int32{value}, n) }

// inverted returns the inverse of a permutation.
func inverted(order []int32) []int32 {
	rank := make([]int32, len(order))
	for k, v := range order {
		rank[v] = int32(k)
	}
	return rank
}

// A graph is the pattern of AᵀA. A vertex stands for a run of columns that
// appear in the same rows, such as the coordinates of one point.
type graph struct {
	lists          // each vertex's neighbours
	column []int32 // its first column
	weight []int32 // its number of columns
}

func (g *graph) size() int { return len(g.column) }

func newGraph(m *Matrix) *graph {
	rowsOf := (&lists{m.Start[:m.Rows+1], m.Index}).transposed(m.Cols)
	g := &graph{lists: newLists(m.Cols, len(m.Index))}
	vertex := make([]int32, m.Cols)
	for j := range int32(m.Cols) {
		if j == 0 || len(rowsOf.at(j)) == 0 || !slices.Equal(rowsOf.at(j), rowsOf.at(j-1)) {
			g.column, g.weight = append(g.column, j), append(g.weight, 0)
		}
		vertex[j] = int32(g.size() - 1)
		g.weight[vertex[j]]++
	}
	seenFrom := filled(g.size(), none)
	for v := range int32(g.size()) {
		seenFrom[v] = v
		for _, i := range rowsOf.at(g.column[v]) {
			for _, j := range m.Index[m.Start[i]:m.Start[i+1]] {
				if u := vertex[j]; seenFrom[u] != v {
					seenFrom[u] = v
					g.items = append(g.items, u)
				}
			}
		}
		g.end()
	}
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
