package sparse

import "slices"

// A shape is the pattern of a factor. Its rows and columns are numbered in the
// order of elimination; such a number is a rank.
type shape struct {
	column  []int32 // by rank, the column of the matrix
	rank    []int32 // by column
	nodeOf  []int32 // by rank
	nodes   []supernode
	tallest int // the greatest height of a node

	factorTime float64 // roughly, in nanoseconds, as first analysed
}

// A supernode is a run of the factor's columns that is stored as one dense
// panel: a triangle, the rows below it, and the probes.
type supernode struct {
	first, width int
	below        []int32 // ascending
}

func (n *supernode) height() int { return n.width + len(n.below) }

// time estimates the nanoseconds that it takes to eliminate the node.
func (n *supernode) time() float64 {
	return 300 + float64(n.height()*n.height()) + frontWork(n.width, len(n.below))/25
}

func (n *supernode) panelSize() int { return (n.height() + probes) * n.width }

// parent returns the next node on the path from s to its root, or none.
func (h *shape) parent(s int32) int32 {
	if below := h.nodes[s].below; len(below) > 0 {
		return h.nodeOf[below[0]]
	}
	return none
}

// amalgamate merges vertices into their parents where that stores few zeros.
// It returns the groups in postorder, each with its vertices ascending.
func (e *elimination) amalgamate() lists {
	width, zeros := slices.Clone(e.weight), make([]int, e.size())
	group := make([]int32, e.size()) // at first, none for a vertex that is merged
	groups := int32(0)
	for v, p := range e.parent {
		if p != none {
			merged := int(width[v] + width[p])
			padding := zeros[v] + zeros[p] + int(width[v])*int(width[p]+e.below[p]-e.below[v])
			if worthMerging(merged, int(e.below[p]), padding) {
				width[p], zeros[p], group[v] = int32(merged), padding, none
			}
		}
	}
	for _, v := range e.post {
		if group[v] != none {
			group[v] = groups
			groups++
		}
	}
	for v, p := range slices.Backward(e.parent) {
		if group[v] == none {
			group[v] = group[p]
		}
	}
	return groupBy(group, int(groups))
}

// worthMerging weighs the zeros in a panel against the overhead of one more.
func worthMerging(width, below, zeros int) bool {
	entries := width*(width+1)/2 + width*below
	switch {
	case width <= 4:
		return true
	case width <= 12:
		return 2*zeros <= entries
	case width <= 48:
		return 6*zeros <= entries
	}
	return 25*zeros <= entries
}

// number ranks the columns group by group. It returns, for each rank, the
// ranks from itself up with which it shares a row of the matrix.
func (h *shape) number(g *graph, groups lists, cols int) lists {
	h.column, h.nodeOf = make([]int32, 0, cols), make([]int32, 0, cols)
	h.nodes = make([]supernode, len(groups.start)-1)
	firstRank, pairs := make([]int32, g.size()), 0
	for s := range int32(len(h.nodes)) {
		first := len(h.column)
		for _, v := range groups.at(s) {
			firstRank[v] = int32(len(h.column))
			pairs += int(g.weight[v]) * (len(g.at(v))*int(min(g.weight[v], 3))/2 + int(g.weight[v]))
			for c := range g.weight[v] {
				h.column, h.nodeOf = append(h.column, g.column[v]+c), append(h.nodeOf, s)
			}
		}
		h.nodes[s] = supernode{first: first, width: len(h.column) - first}
	}
	h.rank = inverted(h.column)
	later := newLists(cols, pairs+cols)
	var ranks []int32
	add := func(v int32) {
		for c := range g.weight[v] {
			ranks = append(ranks, firstRank[v]+c)
		}
	}
	for _, v := range groups.items {
		ranks = ranks[:0]
		add(v)
		for _, u := range g.at(v) {
			if firstRank[u] > firstRank[v] {
				add(u)
			}
		}
		if len(ranks) >= sortedFrom {
			slices.Sort(ranks)
		}
		for c := range g.weight[v] {
			later.items = append(later.items, ranks[c:]...)
			later.end()
		}
	}
	return later
}
