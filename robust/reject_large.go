package robust

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/internal/parallel"
)

// A move costs a solve of the whole system, which is too much for each of
// thousands of blunders. But a blunder's effect is local: with the unknowns
// outside a window held, whatever lowers the window's criterion lowers the
// whole's at least as much.
const (
	wholeSearchRows = 1500 // a system of up to so many rows is one window
	windowCols      = 300  // the unknowns of a window
	coreCols        = 150  // those nearest its middle, whose rows it settles
	exactBudget     = 2e6  // moves × rows that may be spent on the whole system
	grossGain       = 400  // that of a row with a w of 20
	fewMoves        = 30   // so many single moves cost about one factorization and inverse
	firmFrom        = 40   // the redundancy of an unknown's rows from which no one row can move it
)

// searchByWindows searches a large system, and returns each rejected row's alternatives.
func (s *search) searchByWindows(ctx context.Context, start []int, thorough, quick bool) (map[int][]int, error) {
	rounds, singles, passes := 20, 3*s.m.Rows, 3
	if quick {
		rounds, singles, passes = 6, max(fewMoves, int(exactBudget)/s.m.Rows), 1
	}
	err := s.restart(ctx, start)
	if err == nil && !thorough {
		// Only a gross blunder smears past the edge of a window.
		err = s.settle(ctx, rounds, singles, grossGain)
	}
	if err != nil {
		return nil, err
	}
	windows, alternatives := newWindows(s.m), map[int][]int{}
	for range passes {
		before := slices.Clone(s.weights)
		if err := s.sweepWindows(ctx, windows, alternatives, thorough); err != nil {
			return nil, err
		}
		if !slices.Equal(before, s.weights) {
			err = s.refit(ctx)
		}
		if err == nil {
			err = s.settle(ctx, rounds, singles, leastGain)
		}
		if err != nil {
			return nil, err
		}
	}
	rejected := s.rejected()
	slight := func(i int) bool { return s.standing(i) < 2*s.critical*s.critical } // as chance makes them
	if len(rejected)*s.m.Rows > int(exactBudget) || quick && !slices.ContainsFunc(rejected, func(i int) bool { return !slight(i) }) {
		return alternatives, nil
	}
	if err := s.descend(ctx); err != nil {
		return nil, err
	}
	return s.allAlternatives(), nil
}

// settle rejects and takes back rows of the whole system until none gains more
// than least: in batches while there are many, and then one by one.
func (s *search) settle(ctx context.Context, rounds, singles int, least float64) error {
	gains := make([]float64, s.m.Rows)
	for range rounds {
		for i := range gains {
			gains[i] = s.gain(i)
		}
		if floats.Count(func(gain float64) bool { return gain > least }, gains) <= fewMoves {
			break
		}
		for _, i := range s.peaks(gains) {
			s.weights[i] = 1 - s.weights[i]
			s.iterations++
		}
		if err := s.refit(ctx); err != nil {
			return err
		}
	}
	return s.snoop(ctx, singles, least)
}

// peaks lists the rows whose gain beats that of every row sharing an unknown
// with them. Gains far below the greatest wait, as they may be its smear. An
// unknown that very many rows check is too firm to pass any smear on.
func (s *search) peaks(gains []float64) []int {
	floor := max(leastGain, floats.Max(gains)/1000-s.critical*s.critical)
	leader, checks := slices.Repeat([]int{-1}, s.m.Cols), make([]float64, s.m.Cols)
	for i, gain := range gains {
		index, _ := s.m.Row(i)
		for _, j := range index {
			if checks[j] += s.weights[i] * (1 - s.h[i]); leader[j] < 0 || gain > gains[leader[j]] {
				leader[j] = i
			}
		}
	}
	return indicesWhere(len(gains), func(i int) bool {
		index, _ := s.m.Row(i)
		return gains[i] > floor && !slices.ContainsFunc(index, func(j int32) bool { return leader[j] != i && checks[j] < firmFrom })
	})
}

// sweepWindows searches a window around each row that is rejected or should be,
// unless an earlier window has settled it and listed its alternatives. Windows that
// share no row cannot affect one another, and are searched side by side.
func (s *search) sweepWindows(ctx context.Context, windows *windows, alternatives map[int][]int, thorough bool) error {
	const mostAtOnce = 16
	settled, waiting := make([]bool, s.m.Rows), make([]bool, s.m.Rows)
	var batch []window
	flush := func() error {
		found, errs := make([]windowOutcome, len(batch)), make([]error, len(batch))
		parallel.For(parallel.Workers(), len(batch), func(_, k int) { found[k], errs[k] = s.searchWindow(ctx, batch[k], thorough) })
		for k, w := range batch {
			for _, row := range w.rows {
				waiting[row] = false
			}
			if errs[k] == nil {
				s.adopt(w, found[k], settled, alternatives)
			} else if !errors.Is(errs[k], ErrRank) { // which is too ill-conditioned to judge here: the whole system's moves decide
				return errs[k]
			}
		}
		batch = batch[:0]
		return nil
	}
	for _, i := range indicesWhere(s.m.Rows, func(i int) bool { return s.isRejected(i) || s.gain(i) > leastGain }) {
		if waiting[i] {
			if err := flush(); err != nil {
				return err
			}
		}
		if _, listed := alternatives[i]; listed || settled[i] {
			continue
		}
		w := windows.around(i, windowCols, coreCols)
		if len(w.cols) == 0 {
			continue
		}
		if len(batch) == mostAtOnce || slices.ContainsFunc(w.rows, func(row int) bool { return waiting[row] }) {
			if err := flush(); err != nil {
				return err
			}
		}
		batch = append(batch, w)
		for _, row := range w.rows {
			waiting[row] = true
		}
	}
	return flush()
}

// A windowOutcome is the search of a window, with the alternatives of its central rows.
type windowOutcome struct {
	*search
	rivals map[int][]int // in the window's numbers
}

// searchWindow searches a window with the other unknowns held.
func (s *search) searchWindow(ctx context.Context, w window, thorough bool) (windowOutcome, error) {
	local := windowOutcome{newSearch(w.m, pick(s.r, w.rows), s.critical, s.scale, pick(s.keep, w.rows)), map[int][]int{}}
	start := indicesWhere(len(w.rows), func(k int) bool { return s.isRejected(w.rows[k]) })
	if err := local.improve(ctx, start, thorough); err != nil {
		return local, err
	}
	for _, k := range local.rejected() {
		if w.central[k] {
			local.rivals[k] = local.alternatives(k)
		}
	}
	return local, nil
}

// adopt moves a window's unknowns and rows to what its search found.
func (s *search) adopt(w window, local windowOutcome, settled []bool, alternatives map[int][]int) {
	for k, j := range w.cols {
		s.x[j] += local.x[k]
	}
	s.iterations += local.iterations
	for k, row := range w.rows {
		if s.r[row] = local.r[k]; local.weights[k] != s.weights[row] {
			s.weights[row] = local.weights[k]
			delete(alternatives, row)
		}
		if settled[row] = settled[row] || w.central[k]; !w.central[k] || !local.isRejected(k) {
			continue
		}
		if _, listed := alternatives[row]; !listed {
			alternatives[row] = pick(w.rows, local.rivals[k])
		}
	}
}

// takeBackMany spares a solve for each direction left free. Of the rejected rows
// that hold any, it takes back those that raise the rank, the least change first.
func (s *search) takeBackMany(rejected []int) (found bool) {
	free, change := s.factor.FreeMotion(), map[int]float64{}
	reach := floats.Norm(free, math.Inf(1))
	for _, i := range rejected {
		if _, holds := s.grip(i, free, reach); holds {
			_, values := s.m.Row(i)
			change[i] = math.Abs(s.r[i]) / floats.Norm(values, 2)
		}
	}
	for _, i := range slices.SortedFunc(maps.Keys(change), func(a, b int) int { return cmp.Or(cmp.Compare(change[a], change[b]), a-b) }) {
		if s.factor.RaisesRank(i) && s.factor.Update(i, 1) == nil {
			s.weights[i], found = 1, true
		}
	}
	return found
}
