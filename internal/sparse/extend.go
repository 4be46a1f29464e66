package sparse

import "slices"

// Extend makes f the factor of the same normal matrix for another matrix m,
// which may have more columns, and whose rows from the given one on are new.
// The other rows must be rows of f's old matrix. The new rows have no weight
// yet, and the new columns are dependent, until [Factor.Update] adds them.
//
// The old order of elimination is kept, after the new columns, so only the
// panels on the new rows' paths to the root grow. Factorize orders afresh.
func (f *Factor) Extend(m *Matrix, from int) {
	fresh := m.Cols - len(f.column)
	f.shape = f.prepended(fresh)
	f.matrix, f.store, f.weighted = m, nil, nil
	f.defect.Add(int64(fresh))
	f.diagonal = append(f.diagonal, make([]float64, fresh)...)
	f.panels = slices.Insert(f.panels, 0, make([][]float64, fresh)...)
	for s := range fresh {
		f.panels[s] = make([]float64, f.nodes[s].panelSize())
	}
	pending := make([][]int32, len(f.nodes)) // by node, ranks that its front must hold
	for i := from; i < m.Rows; i++ {
		index, _ := m.Row(i)
		s := f.firstNode(index)
		for _, j := range index {
			pending[s] = append(pending[s], f.rank[j])
		}
	}
	for s := range int32(len(f.nodes)) {
		if len(pending[s]) > 0 && f.widen(s, pending[s]) {
			parent := f.parent(s)
			pending[parent] = append(pending[parent], f.nodes[s].below...)
		}
	}
}

// prepended returns a copy of the shape with new columns ranked first, each a
// node of its own.
func (h *shape) prepended(fresh int) *shape {
	p := *h
	if fresh == 0 {
		p.nodes = slices.Clone(h.nodes)
		return &p
	}
	shifted := func(dst, src []int32) []int32 {
		for _, v := range src {
			dst = append(dst, v+int32(fresh))
		}
		return dst
	}
	p.column, p.nodeOf, p.nodes = nil, nil, make([]supernode, 0, fresh+len(h.nodes))
	for k := range fresh {
		p.column, p.nodeOf = append(p.column, int32(len(h.column)+k)), append(p.nodeOf, int32(k))
		p.nodes = append(p.nodes, supernode{first: k, width: 1})
	}
	p.column, p.nodeOf = append(p.column, h.column...), shifted(p.nodeOf, h.nodeOf)
	p.rank, p.tallest = inverted(p.column), max(h.tallest, 1)
	for _, n := range h.nodes {
		p.nodes = append(p.nodes, supernode{n.first + fresh, n.width, shifted(make([]int32, 0, len(n.below)), n.below)})
	}
	return &p
}

// widen adds zero rows to a node's panel until its front holds the ranks, and
// reports whether it had to.
func (f *Factor) widen(s int32, ranks []int32) bool {
	n, old := &f.nodes[s], f.panel(s)
	below := slices.DeleteFunc(append(ranks, n.below...), func(r int32) bool { return int(r) < n.first+n.width })
	slices.Sort(below)
	if below = slices.Compact(below); len(below) == len(n.below) {
		return false
	}
	places := make([]int, len(n.below))
	for k, r := range n.below {
		places[k], _ = slices.BinarySearch(below, r)
	}
	n.below = slices.Clone(below)
	f.panels[s], f.tallest = make([]float64, n.panelSize()), max(f.tallest, n.height())
	for j := range n.width {
		from, to := old.Col(j), f.panel(s).Col(j)
		copy(to[j:n.width], from[j:])
		for k, place := range places {
			to[n.width+place] = from[n.width+k]
		}
	}
	return true
}

// BreakEven estimates how many updates take as long as one call of Factorize.
// It falls as Extend fills the factor in.
func (f *Factor) BreakEven() int {
	path := make([]float64, len(f.nodes)) // nanoseconds from each node to its root
	sum := 1.0
	for s := int32(len(f.nodes)) - 1; s >= 0; s-- {
		n := &f.nodes[s]
		path[s] = 50 + float64(n.width)*(15+0.6*float64(n.height()-n.width/2))
		if parent := f.parent(s); parent != none {
			path[s] += path[parent]
		}
		sum += path[s] * float64(n.width)
	}
	factorize := f.factorTime
	if f.store == nil {
		factorize *= 2 // for the analysis
	}
	return max(int(factorize*float64(len(f.column))/sum), 50) // below that, both are quick
}
