// Package search sets blunders aside, and finds the scale of the sigmas that
// they must be judged against.
package search

import (
	"errors"
	"math"
	"slices"

	"github.com/netadjust/netadjust/adjustment/internal/suspect"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/adjustment/internal/critical"
	"github.com/netadjust/netadjust/adjustment/internal/solve"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/robust"
)

// A Finder searches solutions for blunders.
type Finder struct {
	solve.Solver
	critical.Levels
}

// A Way is one way to look for blunders.
type Way struct {
	Scale float64 // of the sigmas that rows are tested against
	Quick bool
	Start []int // rows that a quick search may begin from

	ControlOnly bool            // for Suspects: no row fails, so none is searched for
	Stretch     []suspect.Entry // for Suspects: a common scale error, which rivals the control; may be nil
}

// Affordable is a search that serves only to diagnose, and so spares a large network.
func Affordable(s *solve.Solution, scale float64) Way {
	return Way{Scale: scale, Quick: s.A.Rows > solve.SmallNetwork}
}

// Blunders sets the blunders of s aside, and leaves s at the
// least-squares solution of the rest.
func (f Finder) Blunders(s *solve.Solution, how Way) error {
	f.Begin("searching for blunders")
	s.SetAside(nil)
	var evident []int
	if s.Distorted() {
		if err := s.Straighten(f.Ctx); err != nil {
			return err
		}
		evident = s.GrossRows(solve.Gross * how.Scale)
	}
	if len(s.Model.Blocks()) > 0 {
		return f.searchCorrelated(s, how)
	}
	if evident == nil {
		return f.searchBeside(s, nil, how)
	}
	return f.searchAroundGross(s, evident, how)
}

// searchAroundGross searches a straightened figure in which some rows are
// evidently gross. If a free search blames others, it is repeated with those rows
// rejected, and the better of the two is kept.
func (f Finder) searchAroundGross(s *solve.Solution, evident []int, how Way) error {
	straight := s.Save()
	err := f.searchBeside(s, nil, how)
	agrees := err == nil && s.Converged && !slices.ContainsFunc(evident, func(row int) bool { return !s.Aside[row] })
	if agrees || f.Ctx.Err() != nil {
		return err
	}
	// The search sees a linear system, in which a gross blunder can be moved to
	// another row for free. In the true figure that may not fit at all.
	free, freeErr, freeCost, keepFree := *s, err, f.Cost(s, how.Scale), s.Model.Save()
	straight()
	if err = f.searchBeside(s, evident, how); freeErr != nil || err == nil && (!free.Converged || f.Cost(s, how.Scale) < freeCost+2) {
		noteRivals(s, evident, free.Rejection, freeErr == nil && free.Converged && freeCost < f.Cost(s, how.Scale)+4)
		return err
	}
	keepFree()
	s.Relinearize()
	s.SetAside(free.Aside)
	s.Converged, s.Rejection = free.Converged, free.Rejection
	return f.Ctx.Err()
}

// noteRivals gives the evident blunders the alternatives that another search saw.
// If that search did as well, whatever it rejected in their place is one.
func noteRivals(s *solve.Solution, evident []int, other []solve.Blunder, tied bool) {
	for k := range s.Rejection {
		b := &s.Rejection[k]
		for _, rival := range other {
			suspects := append([]int{rival.Row}, rival.Alternatives...)
			if slices.Contains(evident, b.Row) && (slices.Contains(suspects, b.Row) || tied && !s.Aside[rival.Row]) {
				b.Alternatives = slices.DeleteFunc(suspects, s.IsAside)
			}
		}
	}
}

// searchBeside searches with relinearization. The evident rows stay rejected
// whatever it finds.
func (f Finder) searchBeside(s *solve.Solution, evident []int, how Way) error {
	options := robust.RejectOptions{Critical: f.W(), Scale: how.Scale, Quick: how.Quick, Start: how.Start}
	for range 5 {
		for _, row := range evident {
			_, values := s.A.Row(row)
			clear(values) // until the next linearization
			s.Y[row] = 0
		}
		found, err := robust.Reject(f.Ctx, s.A, s.Y, options)
		if errors.Is(err, robust.ErrRank) {
			return network.Faults{{
				Kind: network.Undetermined, Cause: "the blunders are too large to be located in a network with so few checks",
				Cure:     "give rough coordinates for the new points",
				Remedies: []network.Remedy{network.NewRemedy("to see the largest misfits", "reject=false")},
			}}
		} else if err != nil {
			return err
		}
		aside := make([]bool, s.A.Rows)
		s.Rejection = make([]solve.Blunder, len(found.Blunders))
		for k, b := range found.Blunders {
			sigma := s.Observation(b.Row).Sigma
			aside[b.Row], s.Rejection[k] = true, solve.Blunder{Row: b.Row, Size: b.Size * sigma, Sigma: b.Sigma * sigma, Alternatives: b.Alternatives}
		}
		for _, row := range evident {
			aside[row] = true
		}
		s.SetAside(aside)
		s.Model.Move(found.X, 1)
		s.Relinearize()
		if err := s.Iterate(f.Ctx, f.MaxIterations); err != nil {
			return err
		}
		for _, row := range evident {
			sigma := s.Observation(row).Sigma
			s.Rejection = append(s.Rejection, solve.Blunder{Row: row, Size: s.Y[row] * sigma, Sigma: how.Scale * sigma * math.Sqrt(1+s.Factor.Leverage(row))})
			found.Residuals[row] = s.Y[row]
		}
		if floats.Distance(s.Y, found.Residuals, math.Inf(1)) < 0.05 {
			break // the linear system that was searched was true enough
		}
		options.Start = found.Rows()
	}
	return nil
}

// Cost is the criterion that the search minimizes.
func (f Finder) Cost(s *solve.Solution, scale float64) float64 {
	bound := f.W()
	return s.Criterion()/(scale*scale) + bound*bound*float64(len(s.Rejection))
}
