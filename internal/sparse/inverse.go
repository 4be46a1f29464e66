package sparse

import (
	"context"
	"errors"

	"github.com/netadjust/netadjust/internal/dense"
)

// An Inverse holds the entries of N⁻¹ on the pattern of AᵀA. It stays valid
// when its factor changes.
type Inverse struct {
	*analysis
	values    []float64 // beside later.items
	leverages []float64 // by slot
}

// Inverse computes the selected inverse by Takahashi's recurrence, front by
// front from the root, for about twice the cost of a factorization.
func (f *Factor) Inverse(ctx context.Context) (*Inverse, error) {
	store := f.store
	if store == nil {
		return nil, errors.New("sparse: an extended factor must be factorized before it is inverted")
	}
	v := &Inverse{store.analysis, make([]float64, len(store.later.items)), make([]float64, len(store.rowsOf.items))}
	f.weigh(nil)
	store.reserve(func(n *supernode) int { return n.height() * n.height() })
	err := store.downward(ctx, func(w *worker, s int32) {
		n := &f.nodes[s]
		if len(n.below) == 0 {
			store.acquire(w, s, n.width, n.width)
		}
		z := dense.NewBlock(store.blocks[s], n.height(), n.height())
		w.Invert(z, f.panel(s))
		v.keepEntries(w, n, z)
		v.keepLeverages(w, s, z, f.weighted)
		for _, child := range store.children.at(s) {
			c := &f.nodes[child]
			block := store.acquire(w, child, c.height(), c.height())
			handDown(block.Slice(c.width, c.width, len(c.below), len(c.below)), z, store.inParent.at(child))
		}
		store.release(w, s)
	})
	if len(f.column) > 5000 { // the scratch space is far more than a factorization needs
		f.store = newFrontStore(store.analysis)
	}
	if err != nil {
		return nil, err
	}
	return v, nil
}

// handDown copies the given rows and columns of z.
func handDown(dst, z dense.Block, places []int32) {
	for k, j := range places {
		from, to := z.Col(int(j)), dst.Col(k)[:len(places)]
		for c, i := range places {
			to[c] = from[i]
		}
	}
}

func (v *Inverse) keepEntries(w *worker, n *supernode, z dense.Block) {
	if w.place == nil {
		w.place = make([]int32, len(v.column))
	}
	n.mapPlaces(w.place)
	for j := range n.width {
		column := z.Col(j)
		for k := v.later.start[n.first+j]; k < v.later.start[n.first+j+1]; k++ {
			v.values[k] = column[w.place[v.later.items[k]]]
		}
	}
}

func (v *Inverse) keepLeverages(w *worker, s int32, z dense.Block, entries []float64) {
	for slot := v.rowsOf.start[s]; slot < v.rowsOf.start[s+1]; slot++ {
		places, values := v.places.items[v.entry[slot]:v.entry[slot+1]], entries[v.entry[slot]:]
		if len(places) >= slabFrom {
			_, rows := v.slab(slot, v.rowsOf.start[s+1], entries)
			slabLeverages(v.leverages[slot:], w, z, places, rows)
			slot += rows.Cols - 1
			continue
		}
		for k, j := range places {
			column, sum := z.Col(int(j)), 0.0
			for c, i := range places {
				sum += column[i] * values[c]
			}
			v.leverages[slot] += sum * values[k]
		}
	}
}

// At returns entry (i, j) of N⁻¹. It is known on the diagonal and for every
// pair of columns that share a row of the matrix, and for no others.
func (v *Inverse) At(i, j int) (value float64, known bool) {
	k := v.find(v.rank[i], v.rank[j])
	if k < 0 {
		return 0, false
	}
	return v.values[k], true
}

// Leverages sets dst to aᵀN⁻¹a for each row a that the matrix had when the
// inverse was computed, whatever its weight.
func (v *Inverse) Leverages(dst []float64) {
	for i, slot := range v.slot {
		dst[i] = 0
		if slot != none {
			dst[i] = v.leverages[slot]
		}
	}
}

// RowOrder lists the rows that have entries, so that those whose entries of the
// inverse lie together in memory follow one another. The caller must not change it.
func (v *Inverse) RowOrder() []int32 { return v.rowsOf.items }
