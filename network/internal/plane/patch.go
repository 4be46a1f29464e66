package plane

import (
	"math/cmplx"

	"github.com/netadjust/netadjust/internal/sparse"
)

// A patch is the readings that bear on some marks of a figure, whose other marks
// stay where they are.
type patch struct {
	*figure
	window  []int
	rows    []row
	zeros   []complex128 // of its sets
	matrix  *sparse.Matrix
	misfit  []misfit // by row
	leashes []leash
}

// A row is a length, or a ray if it has an aim.
type row struct {
	from, to      int
	length, sigma float64
	aim           complex128
	zero          int // indexes patch.zeros; -1 for north
}

// A leash draws a mark gently to its rough position. That takes the bend out of a
// long figure, and hardly strains a line.
type leash struct {
	mark, column int
	slack        float64
}

// newPatch takes over the figure's scratch columns until close.
func (f *figure) newPatch(window []int) *patch {
	a := &patch{figure: f, window: window}
	column := f.scratch.column
	for k, p := range window {
		column[p] = int32(k + 1)
	}
	zeroOf := map[int]int{}
	for k, p := range window {
		if hint := f.hint(p); !isNowhere(hint) {
			a.leashes = append(a.leashes, leash{p, 2 * k, loose * f.reach(p, f.at[p])})
		}
		for _, l := range f.links.Of(p) {
			if f.scaled && f.has(l.to) && column[l.to] < column[p] {
				a.rows = append(a.rows, row{from: p, to: l.to, length: l.length, sigma: l.sigma})
			}
		}
		for _, rays := range [][]ray{f.out.Of(p), f.in.Of(p)} {
			for _, r := range rays {
				if other := r.from + r.to - p; f.handed && f.has(other) && column[other] < column[p] {
					a.addRay(r, zeroOf)
				}
			}
		}
	}
	a.misfit, a.matrix = make([]misfit, len(a.rows)), sparse.New(2*len(window)+len(a.zeros))
	return a
}

func (a *patch) close() {
	for _, p := range a.window {
		a.scratch.column[p] = 0
	}
}

// addRay adds a ray and, with the first of a set, those that orient the set from
// outside the window.
func (a *patch) addRay(r ray, zeroOf map[int]int) {
	zero, seen := zeroOf[r.set]
	add := func(r ray) {
		if !a.strays(r) {
			a.rows = append(a.rows, row{from: r.from, to: r.to, sigma: r.sigma, aim: r.aim, zero: zero})
		}
	}
	switch {
	case r.set == North && a.north:
		zero = -1
	case !seen:
		bearing, _ := a.orientation(r.set)
		zero, zeroOf[r.set], a.zeros = len(a.zeros), len(a.zeros), append(a.zeros, cmplx.Rect(1, cmplx.Phase(bearing)))
		for _, w := range a.witnesses(r.set) {
			if a.scratch.column[w.from]+a.scratch.column[w.to] == 0 {
				add(w)
			}
		}
	}
	add(r)
}

// linearize brings the misfits and the matrix up to date. The matrix's rows are
// in units of what tight allows.
func (a *patch) linearize() {
	m, first := a.matrix, a.matrix.Rows == 0
	m.Value = m.Value[:0]
	entry := func(column int, value float64) {
		m.Value = append(m.Value, value)
		if first {
			m.Index = append(m.Index, int32(column))
		}
	}
	end := func(p int, gradient complex128) {
		if k := int(a.scratch.column[p]); k > 0 {
			entry(2*k-2, real(gradient))
			entry(2*k-1, imag(gradient))
		}
	}
	for i := range a.rows {
		r := &a.rows[i]
		line := a.at[r.to] - a.at[r.from]
		var gradient complex128
		switch {
		case r.aim == 0:
			a.misfit[i], gradient = misfit{abs(line) - r.length, r.sigma, r.length}, unit(line)
		case r.zero < 0:
			a.misfit[i], gradient = misfit{turn(line, r.aim), r.sigma, 1}, swing(line)
		default:
			a.misfit[i], gradient = misfit{turn(line, r.aim*a.zeros[r.zero]), r.sigma, 1}, swing(line)
			entry(2*len(a.window)+r.zero, -1/a.misfit[i].allowed(tight))
		}
		gradient = times(gradient, 1/a.misfit[i].allowed(tight))
		end(r.from, -gradient)
		end(r.to, gradient)
		if first {
			m.AppendRow(nil, nil)
		}
	}
}

func (f *figure) positions(marks []int) []complex128 {
	at := make([]complex128, len(marks))
	for k, p := range marks {
		at[k] = f.at[p]
	}
	return at
}

// assess scores the readings that bear on some marks, and their rough positions.
func (f *figure) assess(marks []int) (s score) {
	a := f.newPatch(marks)
	defer a.close()
	a.linearize()
	for _, m := range a.misfit {
		s.add(m)
	}
	for _, p := range marks {
		if !isNowhere(f.hint(p)) {
			s.cost += f.hintCost(p, f.at[p])
		}
	}
	return s
}
