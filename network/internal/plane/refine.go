package plane

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/netadjust/netadjust/internal/sparse"
)

// refineFront adjusts the marks placed since the last time, and a margin behind
// them. A band of constant width keeps the whole growth linear in time.
func (f *figure) refineFront(ctx context.Context) error {
	fresh := f.order[f.refined:]
	window := f.withMargin(fresh)
	f.mend(window)
	err := f.refine(ctx, window, 2, strict)
	for _, p := range fresh {
		f.depth[p] = 0
	}
	for _, p := range window {
		f.wakeAround(p)
	}
	for _, p := range f.deep {
		f.woken.push(p)
	}
	f.waiting[contested].clear()
	f.refined, f.deep = len(f.order), nil
	return err
}

// withMargin returns those of the marks, and of the placed ones within a few
// lines of them, that may move.
func (f *figure) withMargin(marks []int) []int {
	const rings = 3
	var window []int
	taken := f.scratch.column
	take := func(p int) {
		if taken[p] == 0 && f.has(p) && !f.held(p) && f.admits(p) && len(window) < 4*len(marks)+200 {
			taken[p], window = 1, append(window, p)
		}
	}
	for _, p := range marks {
		take(p)
	}
	for ring, start := 0, 0; ring < rings; ring++ {
		inner := window[start:]
		start = len(window)
		for _, p := range inner {
			for _, q := range f.neighbours.Of(p) {
				take(q)
			}
		}
	}
	for _, p := range window {
		taken[p] = 0
	}
	return window
}

// mend moves each mark that later readings show to be in the wrong place, as
// when its first fix rested on a wrong name.
func (f *figure) mend(marks []int) (moved bool) {
	for _, p := range marks {
		at := f.at[p]
		if f.hasRays(p) {
			f.at[p] = nowhere // so that it has no say in the orientations
		}
		count, gross := f.countGross(p, at)
		if gross > 0 {
			if x := f.vote(f.gather(p), nowhere); (x.grade == checked || x.grade == weak) &&
				(x.best.gross < gross || x.best.cost < f.candidate(f.gather(p), at).cost-decisive) {
				at, gross, moved = x.best.at, x.best.gross, true
			}
		}
		f.at[p], f.shaky[p] = at, isShaky(count, gross)
	}
	return moved
}

// countGross counts the conditions on p, and those that a position is far from.
func (f *figure) countGross(p int, at complex128) (count, gross int) {
	f.misfits(f.gather(p), at, func(m misfit, _ complex128) {
		if count++; math.Abs(m.value) > m.allowed(loose) {
			gross++
		}
	})
	return count, gross
}

// isShaky reports whether a mark's gross misfits are too many for one blunder
// among good readings.
func isShaky(count, gross int) bool {
	return gross > 0 && count-gross <= 2 || gross > 2 && 3*gross > count
}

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

// The scales of a refinement: multiples of tight beyond which a misfit loses weight.
const (
	strict  = 3
	lenient = strict * loose / tight
	blind   = strict / tight
)

// refine adjusts the window by Gauss-Newton, for some steps at each scale; a
// falling series of them brings in a rough start. The loss is Geman and McClure's,
// because the pull of a wrong name must fade fast or it bends a long chain.
func (f *figure) refine(ctx context.Context, window []int, steps int, scales ...float64) error {
	a := f.newPatch(window)
	defer a.close()
	if len(a.rows) == 0 {
		return nil
	}
	a.linearize()
	factor := a.matrix.NewFactor()
	for _, scale := range scales {
		for range steps {
			step, err := a.solve(ctx, factor, scale)
			if err != nil {
				return ctx.Err() // readings too wild for a finite step leave the marks as they are
			}
			if !a.descend(step, scale) {
				break
			}
		}
	}
	return ctx.Err()
}

// solve returns the step. A trace of damping holds what the readings leave free.
func (a *patch) solve(ctx context.Context, factor *sparse.Factor, scale float64) ([]float64, error) {
	const damping = 1e-11
	m := a.matrix
	weights, step, diagonal := make([]float64, m.Rows), make([]float64, m.Cols), make([]float64, m.Cols)
	for i, misfit := range a.misfit {
		t := misfit.over(tight)
		weights[i] = weight(t / scale)
		index, value := m.Row(i)
		for k, j := range index {
			step[j] -= value[k] * weights[i] * t
			diagonal[j] += damping * value[k] * value[k]
		}
	}
	for _, l := range a.leashes {
		pull := a.hint(l.mark) - a.at[l.mark]
		w := weight(abs(pull)/l.slack/scale) / (l.slack * l.slack)
		step[l.column], step[l.column+1] = step[l.column]+w*real(pull), step[l.column+1]+w*imag(pull)
		diagonal[l.column], diagonal[l.column+1] = diagonal[l.column]+w, diagonal[l.column+1]+w
	}
	if err := factor.Factorize(ctx, weights, diagonal); err != nil {
		return nil, err
	}
	factor.Solve(step)
	return step, nil
}

// descend takes as much of the step as lowers the loss, and reports whether
// another is worth while.
func (a *patch) descend(step []float64, scale float64) bool {
	before, start, zeros := a.loss(scale), a.positions(a.window), slices.Clone(a.zeros)
	move := func(share float64) {
		for k, p := range a.window {
			a.at[p] = start[k] + complex(share*step[2*k], share*step[2*k+1])
		}
		for k, zero := range zeros {
			a.zeros[k] = zero * cmplx.Rect(1, share*step[2*len(a.window)+k])
		}
		a.linearize()
	}
	for share := 1.0; share > 1e-4; share /= 3 {
		move(share)
		if after := a.loss(scale); after <= before {
			return before-after > 1e-3*after+1e-6 && (share < 1 || a.strains(step))
		}
	}
	clear(step) // it may not be finite
	move(0)
	return false
}

// strains reports whether a step is too long to be linear, or changes the weights.
func (a *patch) strains(step []float64) bool {
	for i, r := range a.rows {
		var shift complex128
		for sign, p := range [2]int{r.from, r.to} {
			if k := a.scratch.column[p]; k > 0 {
				shift += times(complex(step[2*k-2], step[2*k-1]), float64(2*sign-1))
			}
		}
		if abs(shift) > tight*abs(a.at[r.to]-a.at[r.from]) || math.Abs(a.matrix.Dot(i, step)) > 1 {
			return true
		}
	}
	return false
}

func (a *patch) loss(scale float64) float64 {
	sum := 0.0
	for _, m := range a.misfit {
		sum += loss(m.over(tight) / scale)
	}
	for _, l := range a.leashes {
		sum += loss(abs(a.hint(l.mark)-a.at[l.mark]) / l.slack / scale)
	}
	return sum * scale * scale
}

func loss(t float64) float64 { return t * t / (1 + t*t) }

func weight(t float64) float64 { return 1 / ((1 + t*t) * (1 + t*t)) }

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
