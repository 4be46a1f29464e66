package adjustment

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// arrangeControl applies Options.Free and then Options.Fix, and turns weighted
// control into observations.
func (j *job) arrangeControl() network.Faults {
	points := j.net.Points
	islands := j.releaseControl()
	observed := j.net.ObservedAxes()
	var faults network.Faults
	for _, id := range j.options.Fix {
		p := slices.IndexFunc(points, func(p network.Point) bool { return p.ID == id })
		switch {
		case p < 0:
			faults = append(faults, network.Fault{Kind: network.BadInput, Cause: fmt.Sprintf("--fix names %q, which is not a point of the network", id)})
		case points[p].Given == 0 || observed[p] != 0 && points[p].Given&observed[p] == 0:
			faults = append(faults, network.Fault{
				Kind: network.BadInput, Source: points[p].Source,
				Cause: fmt.Sprintf("--fix names %s, which has no coordinate to hold", id), Cure: "give its coordinates in a table of points",
			})
		default:
			points[p].Fixed = points[p].Given
		}
	}
	if !slices.ContainsFunc(observed, func(a observations.Axes) bool { return a != 0 }) && !j.options.DropUnsolvable {
		faults = append(faults, network.Fault{Kind: network.BadInput, Cause: "there are no observations to adjust", Cure: "add a table with from, to and a value"})
	}
	if j.options.Free || !j.options.DropUnsolvable {
		j.freeEachPart(observed, islands)
	}
	j.warnOfIdleControl(observed)
	j.observeWeightedControl(observed)
	return faults
}

// releaseControl applies Options.Free. It returns the islands that there were
// before, which no datum should make respectable.
func (j *job) releaseControl() (islands []observations.Axes) {
	islands = make([]observations.Axes, len(j.net.Points))
	if !j.options.Free {
		return islands
	}
	controlled, _ := j.controlledAxes()
	for p, axes := range j.islands() {
		islands[p] = axes & controlled
		j.net.Points[p].Fixed, j.net.Points[p].Sigma = 0, observations.Vector{}
	}
	j.releaseObservedCoordinates()
	return islands
}

// controlledAxes returns the dimensions that have control, and those that have
// datum points.
func (j *job) controlledAxes() (controlled, chosen observations.Axes) {
	for p, observed := range j.net.ObservedAxes() {
		point := &j.net.Points[p]
		controlled, chosen = controlled|point.Fixed&observed, chosen|point.Datum&observed
		for axis := range observations.Height + 1 {
			if point.Sigma[axis] > 0 {
				controlled |= axis.Axes() & observed
			}
		}
	}
	for i := range j.net.Observations {
		if o := &j.net.Observations[i]; !o.Unused && o.Type.Traits().Marks == 1 {
			controlled |= o.Type.Traits().Axes
		}
	}
	if controlled&observations.Plane != 0 {
		controlled |= observations.Plane
	}
	return controlled, chosen
}

// freeEachPart makes every part a free network of its own, in a dimension that
// has neither control nor datum points. Positions need rough coordinates for it.
func (j *job) freeEachPart(observed, islands []observations.Axes) {
	controlled, chosen := j.controlledAxes()
	if !slices.ContainsFunc(observed, func(a observations.Axes) bool { return a&^(controlled|chosen) != 0 }) {
		return
	}
	for p, axes := range observed {
		if axes&observations.Plane&^j.net.Points[p].Given != 0 {
			chosen |= observations.Plane // without coordinates, parts would be drawn on top of one another
		}
	}
	var split observations.Axes
	var apart []int
	for p, axes := range j.islands() {
		if axes &^= controlled | chosen | islands[p]; axes != 0 {
			split, apart = split|axes, append(apart, p)
		}
	}
	if apart == nil {
		return
	}
	for p := range observed {
		j.net.Points[p].Datum |= split & observed[p] &^ islands[p]
	}
	j.warn("no observation joins %s to the largest part of the network; if one should, check the names", j.net.Names(apart))
}

// islands returns, by point, the axes on which it belongs to an island.
func (j *job) islands() []observations.Axes {
	return j.blamedAxes(slices.DeleteFunc(j.net.Diagnose(), func(f network.Fault) bool { return f.Kind != network.Island }))
}

// releaseObservedCoordinates switches off the readings of a single mark, since
// they are control by another name.
func (j *job) releaseObservedCoordinates() {
	released := 0
	for i := range j.net.Observations {
		if o := &j.net.Observations[i]; !o.Unused && o.Type.Traits().Marks == 1 {
			j.editObservations()[i].Unused = true
			released++
		}
	}
	if released > 0 {
		j.warn("--free leaves out the observed coordinates (%d in all), which are control", released)
	}
}

func (j *job) observeWeightedControl(observed []observations.Axes) {
	for p, point := range j.net.Points {
		for axis := range observations.Height + 1 {
			if point.Sigma[axis] > 0 && (point.Given & observed[p] &^ point.Fixed).Has(axis) {
				j.net.Observations = append(j.editObservations(), network.Observation{
					Type: observations.Coordinate{Axis: axis}, From: p, Value: point.Coordinates[axis], Sigma: point.Sigma[axis],
					Source: point.Source, Control: true,
				})
			}
		}
	}
}

// warnOfIdleControl names the control that no observation touches. It holds
// nothing, and is often a mark that the observations spell another way.
func (j *job) warnOfIdleControl(observed []observations.Axes) {
	var idle []int
	bySpelling := map[string]int{}
	for p := range j.net.Points {
		if point := &j.net.Points[p]; observed[p] == 0 && (point.Fixed != 0 || point.Sigma != observations.Vector{}) {
			idle, bySpelling[looseSpelling(point.ID)] = append(idle, p), p
		}
	}
	if idle == nil {
		return
	}
	j.warn("no observation in use touches the control %s, which therefore holds and checks nothing", j.net.Names(idle))
	for p := range j.net.Points {
		if meant, alike := bySpelling[looseSpelling(j.net.Points[p].ID)]; alike && observed[p] != 0 && j.net.Points[p].Fixed == 0 {
			j.warn("%q is adjusted as a new point; did you mean the control point %q?", j.net.Points[p].ID, j.net.Points[meant].ID)
		}
	}
}

// looseSpelling drops case, punctuation and the zeros that lead a number.
func looseSpelling(name string) string {
	inNumber := false
	return strings.Map(func(r rune) rune {
		leading := r == '0' && !inNumber
		if inNumber = unicode.IsDigit(r) && !leading; !inNumber && !unicode.IsLetter(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}
