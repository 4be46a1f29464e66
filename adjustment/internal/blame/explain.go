package blame

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/netadjust/netadjust/adjustment/internal/solve"
	"github.com/netadjust/netadjust/internal/parallel"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// An Explanation is a slip whose correction makes an observation fit.
type Explanation struct {
	Cause           string
	Point           int
	Value, Residual float64
}

// The causes, as adjustment.Cause describes them.
const (
	wrongFrom     = "wrong_from"
	wrongTo       = "wrong_to"
	wrongBack     = "wrong_back"
	reversedSign  = "reversed_sign"
	swappedDigits = "swapped_digits"
	wholeUnit     = "whole_unit"
	feetForMetres = "feet_for_metres"
	metresForFeet = "metres_for_feet"
	otherFace     = "other_face"
)

// An explainer tries the usual slips on a blunder, against coordinates that
// the blunders have not bent.
type explainer struct {
	s          *solve.Solution
	critical   float64
	observed   []observations.Axes
	names      []string
	neighbours func() [][]int32 // by point
}

// explain adds explanations to the primary suspects. Outside a search, only a
// robust fit has coordinates that are fit to try them against.
func (c *Case) explain(s *solve.Solution) {
	const mostRenamed = 50 // trying names looks at every point
	if len(c.Suspects) == 0 || s.Rejection == nil && !c.Assessed.Approximate {
		return
	}
	e := &explainer{s: s, critical: c.W(), observed: s.Net.ObservedAxes()}
	for p := range s.Net.Points {
		e.names = append(e.names, s.Net.Points[p].ID)
	}
	e.neighbours = sync.OnceValue(e.findNeighbours)
	parallel.For(parallel.Workers(), len(c.Suspects), func(_, k int) {
		suspect := &c.Suspects[k]
		o := &s.Net.Observations[suspect.Observation]
		// A slip that moves a reading by a few sigmas would fit by chance.
		if !suspect.Primary || math.Abs(suspect.Blunder) < 1.2*e.critical*suspect.Sigma {
			return
		}
		limit := math.Min(e.critical*suspect.Sigma, math.Abs(suspect.Blunder)/3)
		found := e.wrongValues(o, limit)
		if k < mostRenamed && !o.Control {
			found = append(found, e.wrongNames(o, limit)...)
		}
		slices.SortStableFunc(found, func(a, b Explanation) int { return cmp.Compare(math.Abs(a.Residual), math.Abs(b.Residual)) })
		suspect.Explanations = found[:min(len(found), 3)]
	})
}

func (e *explainer) wrongValues(o *network.Observation, limit float64) []Explanation {
	traits, expected := o.Type.Traits(), e.s.Model.Reading(o)
	var found []Explanation
	for _, slip := range slips(traits, o.Value, expected, e.s.Net.Units) {
		slip.Residual = traits.Difference(expected, slip.Value)
		repeated := slices.ContainsFunc(found, func(f Explanation) bool { return f.Cause == slip.Cause || math.Abs(f.Value-slip.Value) < 1e-9 })
		// Some pair of digits is likely to take up most of any small blunder.
		loose := slip.Cause == swappedDigits && 12*math.Abs(slip.Residual) > math.Abs(traits.Difference(expected, o.Value))
		if math.Abs(slip.Residual) <= limit && !repeated && !loose {
			found = append(found, slip)
		}
	}
	return found
}

func (e *explainer) wrongNames(o *network.Observation, limit float64) []Explanation {
	traits := o.Type.Traits()
	marks, count := o.Marks()
	near := e.nearby(marks[:count])
	var found []Explanation
	for end, cause := range []string{wrongFrom, wrongTo, wrongBack}[:count] {
		if cause == wrongFrom && traits.Oriented {
			continue // the whole set would be wrong with it
		}
		trial := *o
		mark := [...]*int{&trial.From, &trial.To, &trial.Back}[end]
		for _, p := range e.candidates(near, marks[end]) {
			if slices.Contains(marks[:count], p) || traits.Axes&^(e.observed[p]|e.s.Net.Points[p].Fixed) != 0 {
				continue
			}
			*mark = p
			if residual := traits.Difference(e.s.Model.Reading(&trial), o.Value); math.Abs(residual) <= limit {
				found = append(found, Explanation{Cause: cause, Point: p, Value: o.Value, Residual: residual})
			}
		}
	}
	return found
}

// fewPoints is how many names can all be tried. Among more, some would fit by chance.
const fewPoints = 150

// candidates returns the points that may have been meant for written: in a large
// network, only those nearby and those with a similar name.
func (e *explainer) candidates(near []int, written int) []int {
	found := slices.Clone(near)
	for p, name := range e.names {
		if len(e.names) <= fewPoints || similarNames(name, e.names[written]) {
			found = append(found, p)
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}

func (e *explainer) findNeighbours() [][]int32 {
	lists := make([][]int32, len(e.observed))
	for row := range e.s.A.Rows {
		ends, n := e.s.Observation(row).Marks()
		for _, far := range ends[1:n] {
			lists[ends[0]], lists[far] = append(lists[ends[0]], int32(far)), append(lists[far], int32(ends[0]))
		}
	}
	return lists
}

// nearby returns some dozens of points that are the fewest observations away.
func (e *explainer) nearby(marks []int) []int {
	near := map[int]bool{}
	for ring := marks; len(ring) > 0 && len(near) < fewPoints/2; {
		var next []int
		for _, p := range ring {
			for _, q := range e.neighbours()[p] {
				if !near[int(q)] {
					near[int(q)], next = true, append(next, int(q))
				}
			}
		}
		ring = next
	}
	return slices.Collect(maps.Keys(near))
}

// similarNames reports whether two names differ by one character, or by two
// neighbouring ones.
func similarNames(a, b string) bool {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return len(a) <= 1 && len(b) <= 1 || len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
}
