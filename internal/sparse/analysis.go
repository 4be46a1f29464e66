package sparse

import (
	"slices"

	"github.com/netadjust/netadjust/internal/parallel"
)

// An analysis is all that depends only on a matrix's pattern. It never changes
// once made, so any number of factors share it.
//
// The front of a supernode is the dense symmetric matrix on its own columns and
// its rows below, in that order; a place is an index into a front.
type analysis struct {
	shape
	rows     int
	refusal  error   // if not nil, the analysis went no further than later
	later    lists   // by rank, the lower triangle of AᵀA, the diagonal first; a long list ascends
	children lists   // by node; nodes are in postorder
	inParent lists   // by node, the places of its rows below in its parent's front
	odd      []bool  // by node, whether its depth in the tree is odd
	span     []int32 // by node, the number of columns in its subtree
	rowsOf   lists   // by node, the rows of the matrix whose lowest rank is in it
	places   lists   // by node, the places of those rows' entries, row after row
	slot     []int32 // by row, its index in rowsOf.items, or none if it is empty
	entry    []int   // by slot, the index of its first entry in places.items
}

// analyse returns the analysis of m's pattern, which is made only once.
func (m *Matrix) analyse() *analysis {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if a := m.analysis; a == nil || a.rows != m.Rows || len(a.column) != m.Cols {
		m.analysis = newAnalysis(m)
	}
	return m.analysis
}

func newAnalysis(m *Matrix) *analysis {
	a := &analysis{rows: m.Rows}
	a.factorTime = 15 * float64(len(m.Index))
	e := order(newGraph(m), m.Position)
	groups := e.amalgamate()
	a.later = a.number(e.graph, groups, m.Cols)
	if a.refusal = a.checkRoom(e, groups); a.refusal != nil {
		return a
	}
	a.linkNodes(e, groups)
	parallel.Do(a.findRowsBelow, func() { a.assignRows(m) })
	a.findPlaces()
	return a
}

// linkNodes builds the tree of supernodes, and makes room for their rows.
func (a *analysis) linkNodes(e *elimination, groups lists) {
	parent := filled(len(a.nodes), none)
	a.odd = make([]bool, len(a.nodes))
	a.inParent.start = make([]int, len(a.nodes)+1)
	for s := len(a.nodes) - 1; s >= 0; s-- {
		top := groups.items[groups.start[s+1]-1]
		if p := e.parent[top]; p != none {
			parent[s] = a.nodeOf[a.rank[e.column[p]]]
			a.odd[s] = !a.odd[parent[s]]
		}
		a.inParent.start[s+1] = int(e.below[top])
	}
	for s := range a.nodes {
		a.inParent.start[s+1] += a.inParent.start[s]
	}
	a.inParent.items = make([]int32, a.inParent.start[len(a.nodes)])
	a.span = make([]int32, len(a.nodes))
	for s, p := range parent {
		if a.span[s] += int32(a.nodes[s].width); p != none {
			a.span[p] += a.span[s]
		}
	}
	a.children = groupBy(parent, len(a.nodes))
}

// findRowsBelow gives each node the rows of its own columns of AᵀA and those
// of its children.
func (a *analysis) findRowsBelow() {
	all := make([]int32, 0, len(a.inParent.items))
	seenFrom := filled(len(a.column), none)
	for s := range int32(len(a.nodes)) {
		n := &a.nodes[s]
		start, end := len(all), n.first+n.width
		take := func(ranks []int32) {
			for _, r := range ranks {
				if int(r) >= end && seenFrom[r] != s {
					seenFrom[r] = s
					all = append(all, r)
				}
			}
		}
		for _, child := range a.children.at(s) {
			take(a.nodes[child].below)
		}
		take(a.later.items[a.later.start[n.first]:a.later.start[end]])
		n.below = slices.Clip(all[start:])
		slices.Sort(n.below)
		a.tallest = max(a.tallest, n.height())
		a.factorTime += n.time()
	}
}

// assignRows gives each row of m to the first front that holds all of it, and
// lists its ranks where findPlaces will put their places.
func (a *analysis) assignRows(m *Matrix) {
	home := make([]int32, m.Rows)
	for i := range home {
		home[i] = a.firstNode(m.Index[m.Start[i]:m.Start[i+1]])
	}
	a.rowsOf = groupBy(home, len(a.nodes))
	a.slot, a.entry = filled(m.Rows, none), make([]int, len(a.rowsOf.items)+1)
	for k, i := range a.rowsOf.items {
		a.slot[i], a.entry[k+1] = int32(k), a.entry[k]+m.Start[i+1]-m.Start[i]
	}
	a.places = lists{make([]int, len(a.nodes)+1), make([]int32, len(m.Index))}
	for s, k := range a.rowsOf.start {
		a.places.start[s] = a.entry[k]
	}
	for i, k := range a.slot {
		for c, j := range m.Index[m.Start[i]:m.Start[i+1]] {
			a.places.items[a.entry[k]+c] = a.rank[j]
		}
	}
}

// firstNode returns the node of the lowest rank among the columns, or none.
func (h *shape) firstNode(columns []int32) int32 {
	if len(columns) == 0 {
		return none
	}
	lowest := h.rank[columns[0]]
	for _, j := range columns[1:] {
		lowest = min(lowest, h.rank[j])
	}
	return h.nodeOf[lowest]
}

func (a *analysis) findPlaces() {
	place := make([]int32, len(a.column))
	for s := range int32(len(a.nodes)) {
		a.nodes[s].mapPlaces(place)
		for _, child := range a.children.at(s) {
			inParent := a.inParent.at(child)
			for k, r := range a.nodes[child].below {
				inParent[k] = place[r]
			}
		}
		places := a.places.at(s)
		for k, r := range places {
			places[k] = place[r]
		}
	}
}

// mapPlaces records, by rank, the places of n's front.
func (n *supernode) mapPlaces(place []int32) {
	for k := range n.width {
		place[n.first+k] = int32(k)
	}
	for k, r := range n.below {
		place[r] = int32(n.width + k)
	}
}

// Joins reports whether every two of the columns share a row.
func (m *Matrix) Joins(columns []int32) bool {
	a := m.analyse()
	for k, i := range columns {
		for _, j := range columns[:k] {
			if a.find(a.rank[i], a.rank[j]) < 0 {
				return false
			}
		}
	}
	return true
}

// sortedFrom is the length from which a list of later ranks is kept in order.
const sortedFrom = 48

// find returns the index in later.items of the entry between two ranks, or −1.
func (a *analysis) find(i, j int32) int {
	list, start := a.later.at(min(i, j)), a.later.start[min(i, j)]
	if len(list) >= sortedFrom {
		if k, found := slices.BinarySearch(list, max(i, j)); found {
			return start + k
		}
	} else if k := slices.Index(list, max(i, j)); k >= 0 {
		return start + k
	}
	return -1
}
