package blame

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/netadjust/netadjust/adjustment/internal/assess"
	"github.com/netadjust/netadjust/adjustment/internal/solve"
	"github.com/netadjust/netadjust/network"
)

// A Suspect is an observation that is probably wrong. See adjustment.Suspect.
type Suspect struct {
	Observation    int
	Blunder, Sigma float64
	Primary        bool
	Alternatives   []int
	Explanations   []Explanation
}

// findSuspects takes the blame from the blunder search, whatever the method:
// least squares smears a blunder over its neighbours, and L1 can miss one
// altogether.
func (c *Case) findSuspects() error {
	s := c.Solution
	if c.Assessed.DOF == 0 && s.Rejection == nil {
		return nil
	}
	c.listSuspects(s)
	if c.Screening.Explains() {
		return nil
	}
	if !c.Rejecting {
		how := c.Screening.Way(c.Assessed.TestScale)
		how.Quick, how.ControlOnly = s.A.Rows > solve.SmallNetwork, !c.worthSearching(s)
		for row, status := range c.Assessed.Statuses {
			if how.Quick && c.Assessed.Approximate && status == assess.Suspected && c.Assessed.Tests[row].Redundancy == 1 {
				how.Start = append(how.Start, row) // the fit discounted it
			}
		}
		var err error
		if c.Control, err = c.Finder.Suspects(s, how); errors.As(err, &network.Faults{}) {
			s.Rejection = nil
		} else if err != nil {
			return err
		}
	}
	if s.Rejection == nil {
		c.blameLocalPeaks(s)
	} else {
		c.blame(s)
	}
	c.explain(cmp.Or(c.Control.Released, s))
	return nil
}

// listSuspects lists what fails its test, the worst first.
func (c *Case) listSuspects(s *solve.Solution) {
	a := c.Assessed
	for row, i := range s.Model.Rows() {
		if status := a.Statuses[row]; status != assess.Suspected && status != assess.Rejected {
			continue
		}
		suspect := Suspect{Observation: i, Blunder: a.Tests[row].Blunder(), Sigma: a.Tests[row].Sigma * a.TestScale}
		suspect.Primary = a.Approximate && s.Weights[row] <= 0.5
		c.Suspects = append(c.Suspects, suspect)
	}
	c.sortSuspects()
}

// worthSearching spares a large network whose few failures are false alarms.
func (c *Case) worthSearching(s *solve.Solution) bool {
	a := c.Assessed
	if s.A.Rows <= solve.SmallNetwork && len(s.A.Index) <= 100*solve.SmallNetwork { // correlated rows are long
		return true
	}
	bound := c.BeyondChance(s.A.Rows) * a.TestScale
	return slices.ContainsFunc(a.Tests, func(t assess.RowTest) bool { return math.Abs(t.W) > bound })
}

func (c *Case) sortSuspects() {
	rank := func(s Suspect) int {
		if s.Primary {
			return 0
		}
		return 1
	}
	slices.SortFunc(c.Suspects, func(a, b Suspect) int {
		return cmp.Or(rank(a)-rank(b), cmp.Compare(math.Abs(b.Blunder/b.Sigma), math.Abs(a.Blunder/a.Sigma)), a.Observation-b.Observation)
	})
}

// blameLocalPeaks stands in for the search: it blames each suspect that shares
// no mark with a worse one.
func (c *Case) blameLocalPeaks(s *solve.Solution) {
	taken := map[int]bool{}
	for k := range c.Suspects {
		suspect := &c.Suspects[k]
		marks, count := s.Net.Observations[suspect.Observation].Marks()
		suspect.Primary = suspect.Primary || !slices.ContainsFunc(marks[:count], func(p int) bool { return taken[p] })
		for _, p := range marks[:count] {
			taken[p] = true
		}
	}
	c.sortSuspects()
}

// blame marks what the search rejected in s as the primary suspects.
func (c *Case) blame(s *solve.Solution) {
	rows := s.Model.Rows()
	listed := map[int]int{}
	for k := range c.Suspects {
		listed[c.Suspects[k].Observation], c.Suspects[k].Primary = k, false
	}
	for _, b := range s.Rejection {
		i := rows[b.Row]
		k, known := listed[i]
		if !known {
			// Another blunder masked it, or a robust fit followed it.
			k, c.Suspects = len(c.Suspects), append(c.Suspects, Suspect{Observation: i})
		}
		suspect := &c.Suspects[k]
		if suspect.Primary = true; !c.Rejecting || c.Control.Released != nil {
			suspect.Blunder, suspect.Sigma = b.Size, b.Sigma
		}
		for _, row := range b.Alternatives {
			suspect.Alternatives = append(suspect.Alternatives, rows[row])
		}
	}
	if len(s.Rejection) == 0 && c.Control.Released == nil {
		c.blameLocalPeaks(s)
	}
	c.sortSuspects()
}
