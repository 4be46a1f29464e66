package l1

import (
	"context"
	"math"
)

const (
	maxUpdates = 400
	// dust is what cancellation leaves of a zero in a solution of order 1.
	dust = 1e-14
)

// An lu factorizes Bᵀ, where B holds n independent rows of a matrix, and follows
// exchanges of those rows by the method of Forrest and Tomlin.
//
// Pivots are numbered by slot, in their order of elimination. An exchange
// retires a slot and opens a new one at the end, so nothing is ever deleted
// from U: a retired slot has a zero in inverse, which silences its entries.
type lu struct {
	n       int
	row     []int32   // by slot: the row of the matrix
	column  []int32   // by slot, for the first n: the column of the matrix
	slot    []int32   // by row of the matrix; −1 outside the basis
	place   []int32   // by column of the matrix: its slot
	inverse []float64 // by slot: 1 / the diagonal of U

	lColumns, lRows vectors
	uColumns, uRows vectors // uRows lacks the columns that exchanges append
	etas            vectors // for each exchange, the combination of slots that makes the new one

	spike, eta []entry // kept by express and release for exchange
	work       []float64
	overhead   int // entries visited so far only because of exchanges
	active     elimination
}

// factorize picks a basis among the candidate rows, and completes it if need be
// with pins: the unit row of column j, which is numbered rows.len() + j.
func (f *lu) factorize(ctx context.Context, rows *vectors, n int, candidates []int32) error {
	f.n, f.overhead = n, 0
	f.row, f.column, f.inverse = f.row[:0], f.column[:0], f.inverse[:0]
	f.slot, f.place = filled(f.slot, rows.len()+n, -1), filled(f.place, n, -1)
	f.work = zeroed(f.work, n+maxUpdates)
	f.lColumns.reset()
	f.uRows.reset()
	f.etas.reset()

	e := &f.active
	e.load(rows, n, candidates)
	for i, j := e.choose(); i >= 0; i, j = e.choose() {
		if len(f.row)%256 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		f.addPivot(candidates[i], j, e.eliminate(i, j, &f.lColumns, &f.uRows))
	}
	for p, i := range f.uRows.index {
		f.uRows.index[p] = candidates[i]
	}
	for j := range int32(n) {
		if f.place[j] < 0 {
			f.addPivot(int32(rows.len())+j, j, 1)
		}
	}
	f.lColumns.renumber(f.place)
	f.uRows.renumber(f.slot)
	f.lRows.transpose(&f.lColumns, n)
	f.uColumns.transpose(&f.uRows, n)
	return nil
}

func (f *lu) addPivot(row, column int32, pivot float64) {
	f.slot[row], f.place[column] = int32(len(f.row)), int32(len(f.row))
	f.row, f.column, f.inverse = append(f.row, row), append(f.column, column), append(f.inverse, 1/pivot)
	f.lColumns.finish()
	f.uRows.finish()
}

// basis returns the rows of the basis that are numbered below limit.
func (f *lu) basis(limit int) []int32 {
	rows := make([]int32, 0, f.n)
	for i, s := range f.slot[:limit] {
		if s >= 0 {
			rows = append(rows, int32(i))
		}
	}
	return rows
}

// add adds a multiple of a vector, indexed by column, to the right side of the
// next call of express.
func (f *lu) add(index []int32, value []float64, multiple float64) {
	for p, j := range index {
		f.work[f.place[j]] += multiple * value[p]
	}
}

// express writes what was added as a combination of the basic rows: it solves
// Bᵀz = v. Entries up to drop are taken for zero.
func (f *lu) express(z []entry, drop float64) []entry {
	w := f.work[:len(f.row)]
	f.spike = f.spike[:0]
	for s := range f.n {
		if v := w[s]; math.Abs(v) > drop {
			f.lColumns.addTo(w, s, -v)
			f.spike = append(f.spike, entry{int32(s), v})
		}
	}
	for s := f.n; s < len(w); s++ {
		if w[s] = f.etas.dot(s-f.n, w); w[s] != 0 {
			f.spike = append(f.spike, entry{int32(s), w[s]})
		}
	}
	z = z[:0]
	for s := len(w) - 1; s >= 0; s-- {
		if w[s] == 0 {
			continue
		}
		v := w[s] * f.inverse[s]
		if w[s] = 0; math.Abs(v) > drop {
			f.uColumns.addTo(w, s, -v)
			z = append(z, entry{f.row[s], v})
		}
	}
	return z
}

// release returns the move of the unknowns that changes one basic row by 1 and
// no other.
func (f *lu) release(h []entry, row int32) []entry {
	f.work[f.slot[row]] = 1
	return f.move(h, int(f.slot[row]), dust)
}

// solve returns the move of the unknowns that changes every basic row i by
// change[i], and no pin.
func (f *lu) solve(h []entry, change []float64) []entry {
	for s, i := range f.row {
		if int(i) < len(change) {
			f.work[s] = change[i]
		}
	}
	return f.move(h, 0, 0)
}

// move solves Bh = work, which is zero before the slot first.
func (f *lu) move(h []entry, first int, drop float64) []entry {
	w := f.work[:len(f.row)]
	f.eta = f.eta[:0]
	for s := first; s < len(w); s++ {
		if s >= f.n {
			w[s] -= f.uColumns.dot(s, w)
		}
		if w[s] == 0 {
			continue
		}
		v := w[s] * f.inverse[s]
		if w[s] = 0; math.Abs(v) > drop {
			w[s], f.eta = v, append(f.eta, entry{int32(s), v})
			if s < f.n {
				f.uRows.addTo(w, s, -v)
			}
		}
	}
	for s := len(w) - 1; s >= f.n; s-- {
		if w[s] != 0 {
			f.etas.addTo(w, s-f.n, w[s])
			w[s] = 0
		}
	}
	h = h[:0]
	for s := f.n - 1; s >= 0; s-- {
		v := w[s]
		if w[s] = 0; math.Abs(v) > drop {
			f.lRows.addTo(w, s, -v)
			h = append(h, entry{f.column[s], v})
		}
	}
	return h
}

// exchange replaces the row last released by the row last expressed, in which
// the former has the coefficient pivot.
func (f *lu) exchange(leaving, entering int32, pivot float64) {
	old := f.slot[leaving]
	diagonal := 1 / f.inverse[old]
	for _, e := range f.eta {
		f.etas.push(e.at, e.value*diagonal)
	}
	f.etas.finish()
	f.inverse[old] = 0
	for _, e := range f.spike {
		if f.inverse[e.at] != 0 {
			f.uColumns.push(e.at, e.value)
		}
	}
	f.uColumns.finish()
	f.slot[leaving], f.slot[entering] = -1, int32(len(f.row))
	f.row, f.inverse = append(f.row, entering), append(f.inverse, 1/(pivot*diagonal))
	f.overhead += len(f.etas.index) + len(f.uColumns.index) - len(f.uRows.index)
}

// stale reports whether exchanges have cost as much as factorizing again would.
func (f *lu) stale() bool {
	return f.etas.len() == maxUpdates || f.overhead > 40*(f.n+len(f.lRows.index)+len(f.uRows.index))
}
