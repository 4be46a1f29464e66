package l1

// A tree spans a graph. Its nodes are threaded on a ring in preorder, so that
// every subtree is one stretch of the ring.
type tree struct {
	root           int32
	parent, arc    []int32 // by node: the way to the root
	next, previous []int32
	last           []int32 // the end of each node's subtree
	size           []int32 // of each node's subtree
	stem           []int32
}

// newTree hangs the chosen arcs, which span the graph, from the root.
func newTree(arcs []arc, chosen []int32, root int32) *tree {
	nodes := len(chosen) + 1
	t := &tree{root: root, parent: filled(nil, nodes, -1), arc: filled(nil, nodes, -1), size: filled(nil, nodes, 1)}
	t.next, t.previous, t.last = sequence(nodes), sequence(nodes), sequence(nodes)
	links := make([]link, 0, 2*len(chosen))
	for _, i := range chosen {
		links = append(links, link{arcs[i].from, arcs[i].to, i}, link{arcs[i].to, arcs[i].from, i})
	}
	down := make([]link, 0, len(chosen))
	walk(nodes, root, links, func(l link) { down = append(down, l) })
	for k := len(down) - 1; k >= 0; k-- {
		l := down[k]
		t.attach(l.to, l.from, l.arc)
		t.size[l.from] += t.size[l.to]
	}
	return t
}

func (t *tree) join(a, b int32) { t.next[a], t.previous[b] = b, a }

// detach makes v's subtree a tree of its own. Sizes are left to the caller.
func (t *tree) detach(v int32) {
	before, end := t.previous[v], t.last[v]
	t.join(before, t.next[end])
	t.join(end, v)
	for u := t.parent[v]; u >= 0 && t.last[u] == end; u = t.parent[u] {
		t.last[u] = before
	}
	t.parent[v] = -1
}

// attach makes the tree of v the first child of parent. Sizes are left to the
// caller.
func (t *tree) attach(v, parent, arc int32) {
	end := t.last[v]
	t.join(end, t.next[parent])
	t.join(parent, v)
	for u := parent; u >= 0 && t.last[u] == parent; u = t.parent[u] {
		t.last[u] = end
	}
	t.parent[v], t.arc[v] = parent, arc
}

// regraft cuts off the subtree of top and hangs it, by its node l.to, from
// l.from. The apex is the nearest common ancestor of the link's two ends.
func (t *tree) regraft(top int32, l link, apex int32) {
	moved := t.size[top]
	for u := t.parent[top]; u != apex; u = t.parent[u] {
		t.size[u] -= moved
	}
	for u := l.from; u != apex; u = t.parent[u] {
		t.size[u] += moved
	}
	t.stem = t.stem[:0]
	for u := l.to; u != top; u = t.parent[u] {
		t.stem = append(t.stem, u)
	}
	t.detach(top)
	for k := len(t.stem) - 1; k >= 0; k-- {
		child := t.stem[k]
		t.detach(child)
		t.attach(top, child, t.arc[child])
		t.size[top], t.size[child] = moved-t.size[child], moved
		top = child
	}
	t.attach(top, l.from, l.arc)
}
