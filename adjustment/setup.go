package adjustment

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// leastSquares takes the network to its least-squares solution, from which
// every method starts.
func (j *job) leastSquares() (*solution, error) {
	s, faults, err := j.dropUntilSolvable(j.solveFromBestStart)
	switch {
	case err != nil:
		return nil, err
	case len(faults) > 0 && (!j.options.DropUnsolvable || s == nil):
		return nil, faults
	}
	j.result.Dropped = faults
	for _, fault := range faults {
		j.warn("left out: %v", fault)
	}
	j.result.Notes = append(j.result.Notes, s.notes...)
	j.result.Warnings = append(j.result.Warnings, s.warnings...)
	return s, nil
}

// dropUntilSolvable calls solve, switches off what its faults blame and calls it
// again, so that all the faults come to light in one go. The solution is nil if
// a fault cannot be cured in this way.
func (j *job) dropUntilSolvable(solve func() (*solution, error)) (*solution, network.Faults, error) {
	var all network.Faults
	for {
		s, err := solve()
		var faults network.Faults
		if !errors.As(err, &faults) {
			return s, all, err
		}
		all = append(all, faults...)
		if !j.switchOff(faults) {
			return nil, all, nil
		}
	}
}

// switchOff stops using the observations of the points at fault, and reports
// whether there were any.
func (j *job) switchOff(faults network.Faults) bool {
	blamed, changed := j.blamedAxes(faults), false
	for i := range j.editObservations() {
		o := &j.net.Observations[i]
		marks, count := o.Marks()
		if !o.Unused && slices.ContainsFunc(marks[:count], func(p int) bool { return blamed[p]&o.Type.Traits().Axes != 0 }) {
			o.Unused, changed = true, true
		}
	}
	return changed
}

func (j *job) blamedAxes(faults network.Faults) []observations.Axes {
	blamed := make([]observations.Axes, len(j.net.Points))
	for _, fault := range faults {
		for _, p := range fault.Points {
			blamed[p] |= fault.Axes
		}
	}
	return blamed
}

// setUp diagnoses the network, places it and factorizes it once, which shows
// whether every point is determined.
func (j *job) setUp() (*solution, error) {
	j.begin("checking the network")
	if faults := j.net.Diagnose(); len(faults) > 0 {
		return nil, faults
	}
	return j.place(j.net)
}

// place starts a solution at the approximate coordinates of hints, which is the
// job's network or one with fewer coordinates given.
func (j *job) place(hints *network.Network) (*solution, error) {
	j.begin("finding approximate coordinates")
	placement, err := j.approximate(hints)
	if err != nil {
		return nil, err
	}
	if len(placement.Faults) > 0 {
		return nil, placement.Faults
	}
	if faults := coincidentMarks(j.net, placement.Coordinates); len(faults) > 0 {
		return nil, faults
	}
	j.begin("adjusting")
	s, err := newSolution(j.net, placement.Coordinates)
	if err != nil {
		return nil, err
	}
	s.notes, s.warnings = placement.Notes, placement.Warnings
	return s, s.factorize(j.ctx)
}

// approximate spares leveling on fixed marks the search for approximate heights:
// its equations are linear, so any start will do.
func (j *job) approximate(hints *network.Network) (*network.Placement, error) {
	placement := &network.Placement{Coordinates: make([]observations.Vector, len(hints.Points))}
	fixed := false
	for p, observed := range hints.ObservedAxes() {
		if observed&observations.Plane != 0 {
			return hints.Place(j.ctx)
		}
		placement.Coordinates[p], fixed = hints.Points[p].Coordinates, fixed || hints.Points[p].Fixed&observed != 0
	}
	if !fixed {
		return hints.Place(j.ctx)
	}
	return placement, nil
}

// coincidentMarks finds lines with no direction to linearize along.
func coincidentMarks(n *network.Network, at []observations.Vector) network.Faults {
	var points []int
	for i := range n.Observations {
		o := &n.Observations[i]
		traits := o.Type.Traits()
		if o.Unused || traits.Linear {
			continue
		}
		marks, count := o.Marks()
		for _, far := range marks[1:count] {
			a, b := at[o.From], at[far]
			if math.Abs(a[0]-b[0])+math.Abs(a[1]-b[1]) < 1e-9 && (traits.Axes == observations.Plane || a[2] == b[2]) {
				points = append(points, o.From, far)
			}
		}
	}
	if points == nil {
		return nil
	}
	slices.Sort(points)
	return network.Faults{{
		Kind:  network.BadInput,
		Cause: fmt.Sprintf("%s are observed from one another but have the same coordinates", n.Names(slices.Compact(points))),
		Cure:  "correct the coordinates, or leave them empty where they are not known",
	}}
}
