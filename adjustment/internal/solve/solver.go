// Package solve takes a network and a method to a solution: coordinates,
// residuals and a factor.
package solve

import (
	"context"
	"slices"

	"github.com/netadjust/netadjust/network"
)

// A Solver solves networks, and never changes one.
type Solver struct {
	Ctx           context.Context
	MaxIterations int
	Progress      func(step string) // may be nil
}

// Begin reports that a step begins.
func (v Solver) Begin(step string) {
	if v.Progress != nil {
		v.Progress(step)
	}
}

// LeastSquares takes n to its least-squares solution, from which every method
// starts. With drop, it goes on without the points that cannot be determined.
func (v Solver) LeastSquares(n *network.Network, drop bool) (*Solution, error) {
	s, faults, err := dropUntilSolvable(n, v.fromBestStart)
	switch {
	case err != nil:
		return nil, err
	case len(faults) > 0 && (!drop || s == nil):
		return nil, faults
	}
	if s.Dropped = faults; s.Converged && s.GrossRows(Gross/10) == nil { // so the start was poor, and not the observations
		s.Findings = slices.DeleteFunc(s.Findings, func(f network.Finding) bool { return f.Code == "contradiction" })
	}
	for _, fault := range faults {
		f := fault.Finding(n)
		f.Code, f.Level, f.Message = "left-out", network.WarningLevel, "left out: "+f.Message
		s.Findings = append(s.Findings, f)
	}
	return s, nil
}

// Inspect sets n up without solving it, and returns all its faults. The solution
// is of use only if there are none.
func (v Solver) Inspect(n *network.Network) (*Solution, network.Faults, error) {
	return dropUntilSolvable(n, v.setUp)
}

// Again adjusts n, a variant of s's network with the same rows, by least
// squares from s's coordinates.
func (v Solver) Again(s *Solution, n *network.Network, aside []bool) (*Solution, error) {
	next, err := newSolution(n, s.Coordinates())
	if err != nil {
		return nil, err
	}
	next.Iterations, next.Dropped = s.Iterations, s.Dropped
	next.SetAside(aside)
	return next, next.Iterate(v.Ctx, v.MaxIterations)
}

// Try adjusts a network from scratch, briefly and quietly, or returns nil.
func (v Solver) Try(n *network.Network) *Solution {
	v.Progress = nil
	s, err := v.setUp(n)
	if err != nil || s.Iterate(v.Ctx, 12) != nil {
		return nil
	}
	return s
}

// Without returns a copy of n in which some observations are switched off.
func Without(n *network.Network, indexes ...int) *network.Network {
	rest := *n
	rest.Observations = slices.Clone(n.Observations)
	for _, i := range indexes {
		rest.Observations[i].Unused = true
	}
	return &rest
}
