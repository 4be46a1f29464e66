package blame

import (
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/adjustment/internal/search"
	"github.com/netadjust/netadjust/adjustment/internal/suspect"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// movedMarks looks at blunders that gather at a mark. If one shift of the mark
// between two visits explains them more cheaply, it has probably moved.
func movedMarks(c *Case) (found network.Findings) {
	const mostSteps = 80
	s := c.Solution
	if c.Control.Released != nil {
		s = c.Control.Released
	}
	if len(s.Rejection) < 2 || c.Screening.geoid.needed { // a missing geoid looks like a step between GNSS and leveling
		return nil
	}
	visits, blamed := visitsOf(s.Net), map[int]int{}
	for _, b := range s.Rejection {
		marks, count := s.Observation(b.Row).Marks()
		for _, p := range marks[:count] {
			blamed[p]++
		}
	}
	var parts []search.Part
	for _, p := range slices.Sorted(maps.Keys(blamed)) {
		if blamed[p] > 1 && slices.Max(visits) > 0 {
			parts = append(parts, search.Part{Point: p, Axes: observations.Space})
		}
	}
	if parts == nil {
		return nil
	}
	type step struct{ point, first int } // the first observation after it
	var steps []step
	var marks []suspect.Mark
	visit := func(e suspect.Entry) int { return visits[s.Model.Rows()[e.Row]] }
	for k, mark := range search.Marks(s, parts) {
		entries := slices.Concat(mark.Columns[:]...)
		slices.SortStableFunc(entries, func(a, b suspect.Entry) int { return visit(a) - visit(b) })
		entries = slices.CompactFunc(entries, func(a, b suspect.Entry) bool { return visit(a) == visit(b) })
		for _, later := range entries[max(1, len(entries)-mostSteps):] {
			var after suspect.Mark
			for axis, column := range mark.Columns {
				after.Columns[axis] = slices.DeleteFunc(slices.Clone(column), func(e suspect.Entry) bool { return visit(e) < visit(later) })
			}
			marks, steps = append(marks, after), append(steps, step{parts[k].Point, s.Model.Rows()[later.Row]})
		}
	}
	if marks == nil {
		return nil
	}
	start := suspect.State{Released: make([]bool, len(marks)), Aside: s.Aside}
	out, err := c.Contest(s, marks, s.Y, start, s.Rejection, c.Assessed.TestScale)
	// These marks were chosen for their misfit, so chance has had every row to try.
	limits, variance := search.MarkLimits(c.Alpha, s.A.Rows), c.Assessed.TestScale*c.Assessed.TestScale
	for k := 0; err == nil && k < len(steps); k++ { // it fails only with the context, which Investigate reports
		if at, unit := steps[k], s.Net.Units.Length; out.Released[k] && out.Estimates[k].Test > variance*limits[out.Estimates[k].Rank] {
			found.Doubtf("mark-moved", "%s has probably moved, by %.4f %s before %s: that explains its failing observations better than blunders do; "+
				"compare the epochs with adjust deform, or give the mark a new name from then on", s.Net.Points[at.point].ID,
				floats.Norm(out.Estimates[k].Shift[:], 2)/unit.Metres(), unit, visitName(&s.Net.Observations[at.first])).About(s.Net, at.point)
		}
	}
	return found
}

// visitsOf numbers the observations by the occasion on which they were made: a
// group within one reading of a table. Weighted control comes before them all.
func visitsOf(n *network.Network) []int {
	type visit struct {
		reading int
		group   string
	}
	visits, numbers, reading := make([]int, len(n.Observations)), map[visit]int{}, 0
	for i := range n.Observations {
		o, last := &n.Observations[i], &n.Observations[max(i-1, 0)]
		if o.Control {
			continue
		}
		if o.Source.File != last.Source.File || o.Source.Sheet != last.Source.Sheet || o.Source.Row < last.Source.Row {
			reading++
		}
		key := visit{reading, o.Group}
		if _, known := numbers[key]; !known {
			numbers[key] = len(numbers)
		}
		visits[i] = numbers[key]
	}
	return visits
}

func visitName(o *network.Observation) string {
	if o.Group != "" {
		return "group " + o.Group
	}
	return network.Source{File: o.Source.File, Sheet: o.Source.Sheet}.String()
}
