// Package disjoint tracks the connected parts of a graph as its edges arrive.
package disjoint

// Parts tracks which nodes have been joined (union-find).
type Parts []int32

// New returns nodes that are all apart.
func New(nodes int) Parts {
	parts := make(Parts, nodes)
	for i := range parts {
		parts[i] = -1 // a root holds its size, negated
	}
	return parts
}

// Root returns the node that stands for the part of a node.
func (p Parts) Root(node int) int {
	for p[node] >= 0 {
		if above := p[p[node]]; above >= 0 {
			p[node] = above
		}
		node = int(p[node])
	}
	return node
}

// Size returns the number of nodes in the part of a node.
func (p Parts) Size(node int) int { return int(-p[p.Root(node)]) }

// Join unites two parts, and reports whether they were apart.
func (p Parts) Join(a, b int) bool {
	a, b = p.Root(a), p.Root(b)
	if a == b {
		return false
	}
	if p[a] > p[b] {
		a, b = b, a
	}
	p[a], p[b] = p[a]+p[b], int32(a)
	return true
}

// Groups lists the nodes that pass keep, part by part, in ascending order.
func (p Parts) Groups(keep func(node int) bool) [][]int {
	var groups [][]int
	slot := map[int]int{}
	for node := range p {
		if !keep(node) {
			continue
		}
		root := p.Root(node)
		if _, seen := slot[root]; !seen {
			slot[root], groups = len(groups), append(groups, nil)
		}
		groups[slot[root]] = append(groups[slot[root]], node)
	}
	return groups
}
