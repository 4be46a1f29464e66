package plane

import "context"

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
		if count++; m.beyond(loose) {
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
