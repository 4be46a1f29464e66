package sparse

import "github.com/netadjust/netadjust/internal/dense"

// A front is the lower triangle of a node's frontal matrix, with the probes
// under it. The panel becomes part of the factor; the rest goes to the parent.
type front struct{ panel, rest dense.Block }

// column returns a column of the front, and the place of its first entry.
func (t *front) column(place int32) ([]float64, int32) {
	width := int32(t.panel.Cols)
	if place < width {
		return t.panel.Col(int(place)), 0
	}
	return t.rest.Col(int(place - width)), width
}

// eliminate is one step of the multifrontal method (Duff and Reid, 1983).
func (f *Factor) eliminate(w *worker, s int32, extra []float64) {
	n, store := &f.nodes[s], f.store
	below, columns := len(n.below), f.column[n.first:]
	t := front{dense.NewBlock(f.panels[s], n.height()+probes, n.width), store.acquire(w, s, below+probes, below)}
	clear(t.panel.Data)
	for j := range below {
		clear(t.rest.Col(j)[j:])
	}
	for j := range n.width {
		column := t.panel.Col(j)
		seedProbes(column[n.height():], n.first+j, f.diagonal[columns[j]])
		if extra != nil {
			column[j] = extra[columns[j]]
		}
	}
	for slot, end := store.rowsOf.start[s], store.rowsOf.start[s+1]; slot < end; {
		if from, to := store.entry[slot], store.entry[slot+1]; to-from < slabFrom {
			t.addRow(store.places.items[from:to], f.weighted[from:to])
			slot++
			continue
		}
		places, rows := store.slab(slot, end, f.weighted)
		t.addSlab(w, places, rows)
		slot += rows.Cols
	}
	children := store.children.at(s)
	for k := len(children) - 1; k >= 0; k-- {
		t.addChild(store.inParent.at(children[k]), store.blocks[children[k]])
		store.release(w, children[k])
	}
	tolerance := f.tolerance()
	rounding := roundingError(store.span[s]) * min(tolerance/defaultTolerance, 1)
	w.Cholesky(t.panel, func(j int, column []float64) bool {
		dependent := vanished(column, tolerance*f.diagonal[columns[j]], rounding)
		if dependent {
			f.defect.Add(1)
		}
		return dependent
	})
	w.SubOuter(t.rest, t.panel.Slice(n.width, 0, below+probes, n.width))
}

// addRow adds the outer product of a row with itself.
func (t *front) addRow(places []int32, values []float64) {
	for k, j := range places {
		column, top := t.column(j)
		for c, i := range places {
			if i >= j {
				column[i-top] += values[k] * values[c]
			}
		}
	}
}

// addChild adds what a child's elimination left.
func (t *front) addChild(places []int32, rest []float64) {
	size := len(places)
	for k, j := range places {
		column, top := t.column(j)
		source := rest[k*(size+probes):][:size+probes]
		values := source[k:size]
		for c, i := range places[k:] {
			column[i-top] += values[c]
		}
		for p, v := range source[size:] {
			column[len(column)-probes+p] += v
		}
	}
}
