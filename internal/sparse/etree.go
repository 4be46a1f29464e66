package sparse

// An elimination is a graph numbered in the order of elimination, with the
// shape of the factor that results.
type elimination struct {
	*graph
	parent []int32 // in the elimination tree, or none
	post   []int32 // the vertices in postorder
	below  []int32 // rows of the factor under each vertex's own columns
	work   float64 // of all the fronts
}

func newElimination(g *graph, order []int32) *elimination {
	e := &elimination{graph: g.permuted(order)}
	e.parent = eliminationTree(e.graph)
	e.post = postorder(e.parent)
	e.countRows()
	for v, below := range e.below {
		e.work += frontWork(int(e.weight[v]), int(below))
	}
	return e
}

// frontWork returns about twice the multiplications that eliminate a front.
func frontWork(width, below int) float64 {
	k, r := float64(width), float64(below)
	return k * (k*k/3 + k*r + r*r)
}

// eliminationTree is Liu's algorithm, with path compression.
func eliminationTree(g *graph) []int32 {
	parent, ancestor := filled(g.size(), none), filled(g.size(), none)
	for v := range int32(g.size()) {
		for _, u := range g.at(v) {
			for u != none && u < v {
				next := ancestor[u]
				ancestor[u] = v
				if next == none {
					parent[u] = v
				}
				u = next
			}
		}
	}
	return parent
}

// postorder lists a forest, in which parents have higher numbers than their
// children, so that every subtree is a run that ends with its root.
func postorder(parent []int32) []int32 {
	size := filled(len(parent), 1)
	for v, p := range parent {
		if p != none {
			size[p] += size[v]
		}
	}
	post, end := make([]int32, len(parent)), make([]int32, len(parent))
	rootsEnd := int32(len(parent))
	for v := len(parent) - 1; v >= 0; v-- {
		free := &rootsEnd
		if parent[v] != none {
			free = &end[parent[v]]
		}
		end[v] = *free - 1
		post[end[v]] = int32(v)
		*free -= size[v]
	}
	return post
}

// countRows follows Gilbert, Ng and Peyton (1994). A row of the factor is a
// subtree; its weight is added at each of its vertices that the graph names,
// and taken off where two such paths meet and at the row's own vertex.
func (e *elimination) countRows() {
	e.below = make([]int32, e.size())
	previous, set := filled(e.size(), none), filled(e.size(), none)
	for _, v := range e.post {
		for _, row := range e.at(v) {
			if row < v {
				continue
			}
			meet := row
			if previous[row] != none {
				meet = findRoot(set, previous[row])
			}
			e.below[v] += e.weight[row]
			e.below[meet] -= e.weight[row]
			previous[row] = v
		}
		if set[v] = e.parent[v]; set[v] != none {
			e.below[set[v]] += e.below[v]
		}
	}
}

func findRoot(set []int32, v int32) int32 {
	root := v
	for set[root] != none {
		root = set[root]
	}
	for v != root {
		v, set[v] = set[v], root
	}
	return root
}
