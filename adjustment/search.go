package adjustment

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/robust"
)

// A blame is a row that the search set aside.
type blame struct {
	row            int
	blunder, sigma float64 // in the observation's unit
	alternatives   []int   // rows
}

// A search is one way to look for blunders.
type search struct {
	scale float64 // of the sigmas that rows are tested against
	quick bool
}

// affordable is a search that serves only to diagnose, and so spares a large network.
func affordable(s *solution, scale float64) search {
	return search{scale: scale, quick: s.a.Rows > smallNetwork}
}

// searchBlunders sets the blunders of s aside, and leaves s at the
// least-squares solution of the rest.
func (j *job) searchBlunders(s *solution, how search) error {
	j.begin("searching for blunders")
	s.setAside(nil)
	var evident []int
	if s.distorted() {
		if err := s.straighten(j.ctx); err != nil {
			return err
		}
		evident = s.grossRows(gross * how.scale)
	}
	if len(s.model.Blocks()) > 0 {
		return j.searchCorrelated(s, how)
	}
	if evident == nil {
		return j.searchBeside(s, nil, how)
	}
	return j.searchAroundGross(s, evident, how)
}

// searchAroundGross searches a straightened figure in which some rows are
// evidently gross. If a free search blames others, it is repeated with those rows
// rejected, and the better of the two is kept.
func (j *job) searchAroundGross(s *solution, evident []int, how search) error {
	straight := s.save()
	err := j.searchBeside(s, nil, how)
	agrees := err == nil && s.converged && !slices.ContainsFunc(evident, func(row int) bool { return !s.aside[row] })
	if agrees || j.ctx.Err() != nil {
		return err
	}
	// The search sees a linear system, in which a gross blunder can be moved to
	// another row for free. In the true figure that may not fit at all.
	free, freeErr, freeCost, keepFree := *s, err, j.searchCost(s, how.scale), s.model.Save()
	straight()
	if err = j.searchBeside(s, evident, how); freeErr != nil || err == nil && (!free.converged || j.searchCost(s, how.scale) < freeCost+2) {
		s.noteRivals(evident, free.rejection, freeErr == nil && free.converged && freeCost < j.searchCost(s, how.scale)+4)
		return err
	}
	keepFree()
	s.relinearize()
	s.setAside(free.aside)
	s.converged, s.rejection = free.converged, free.rejection
	return j.ctx.Err()
}

// noteRivals gives the evident blunders the alternatives that another search saw.
// If that search did as well, whatever it rejected in their place is one.
func (s *solution) noteRivals(evident []int, other []blame, tied bool) {
	for k := range s.rejection {
		b := &s.rejection[k]
		for _, rival := range other {
			suspects := append([]int{rival.row}, rival.alternatives...)
			if slices.Contains(evident, b.row) && (slices.Contains(suspects, b.row) || tied && !s.aside[rival.row]) {
				b.alternatives = slices.DeleteFunc(suspects, s.isAside)
			}
		}
	}
}

// searchBeside searches with relinearization. The evident rows stay rejected
// whatever it finds.
func (j *job) searchBeside(s *solution, evident []int, how search) error {
	options := robust.RejectOptions{Critical: j.options.criticalW(), Scale: how.scale, Quick: how.quick}
	for range 5 {
		for _, row := range evident {
			_, values := s.a.Row(row)
			clear(values) // until the next linearization
			s.y[row] = 0
		}
		found, err := robust.Reject(j.ctx, s.a, s.y, options)
		if errors.Is(err, robust.ErrRank) {
			return network.Faults{{
				Kind: network.Undetermined, Cause: "the blunders are too gross for so weak a network to sort out",
				Cure: "run without --reject to see the largest misfits, and give rough coordinates for the new points",
			}}
		} else if err != nil {
			return err
		}
		aside := make([]bool, s.a.Rows)
		s.rejection = make([]blame, len(found.Blunders))
		for k, b := range found.Blunders {
			sigma := s.observation(b.Row).Sigma
			aside[b.Row], s.rejection[k] = true, blame{b.Row, b.Size * sigma, b.Sigma * sigma, b.Alternatives}
		}
		for _, row := range evident {
			aside[row] = true
		}
		s.setAside(aside)
		s.model.Move(found.X, 1)
		s.relinearize()
		if err := s.iterate(j.ctx, j.options.MaxIterations); err != nil {
			return err
		}
		for _, row := range evident {
			sigma := s.observation(row).Sigma
			s.rejection = append(s.rejection, blame{row, s.y[row] * sigma, how.scale * sigma * math.Sqrt(1+s.factor.Leverage(row)), nil})
			found.Residuals[row] = s.y[row]
		}
		if floats.Distance(s.y, found.Residuals, math.Inf(1)) < 0.05 {
			break // the linear system that was searched was true enough
		}
		options.Start = found.Rows()
	}
	return nil
}

// searchCorrelated searches as if the observations were independent, and then
// corrects that set one row at a time by tests that know the covariances.
func (j *job) searchCorrelated(s *solution, how search) error {
	independent := *s.net
	independent.Blocks = nil
	first, err := j.resolve(s, &independent, nil)
	if err == nil {
		err = j.searchBlunders(first, how)
	}
	if err != nil {
		return err
	}
	aside, tests := first.aside, []rowTest(nil)
	for moves := 20 + 2*len(first.rejection); ; moves-- {
		s.setAside(aside)
		if err := s.iterate(j.ctx, j.options.MaxIterations); err != nil {
			return err
		}
		c, err := s.covariance(j.ctx)
		if err != nil {
			return err
		}
		tests = s.testRows(c)
		row := mostMisjudged(tests, aside, j.options.criticalW()*how.scale)
		if row < 0 || moves == 0 {
			break
		}
		aside[row] = !aside[row]
	}
	s.rejection = []blame{}
	for row, test := range tests {
		if !aside[row] {
			continue
		}
		b := blame{row: row, blunder: test.blunder(), sigma: test.sigma * how.scale}
		if k := slices.IndexFunc(first.rejection, func(b blame) bool { return b.row == row }); k >= 0 {
			b.alternatives = slices.DeleteFunc(first.rejection[k].alternatives, func(other int) bool { return aside[other] })
		}
		s.rejection = append(s.rejection, b)
	}
	return nil
}

// mostMisjudged returns the row whose rejection or return lowers the search's
// criterion most, or -1.
func mostMisjudged(tests []rowTest, aside []bool, critical float64) int {
	best, most := -1, 1e-6
	for row, test := range tests {
		gain := test.w*test.w - critical*critical
		if aside[row] {
			gain = -gain
		}
		if gain > most {
			best, most = row, gain
		}
	}
	return best
}

// searchCost is the criterion that the search minimizes.
func (j *job) searchCost(s *solution, scale float64) float64 {
	critical := j.options.criticalW()
	return s.criterion()/(scale*scale) + critical*critical*float64(len(s.rejection))
}
