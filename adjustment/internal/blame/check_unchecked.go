package blame

import (
	"github.com/netadjust/netadjust/adjustment/internal/assess"
	"github.com/netadjust/netadjust/network"
)

// uncheckedRows counts the observations in which a blunder would not show. Side
// shots are unchecked by their nature, and are counted apart.
func uncheckedRows(c *Case) (found network.Findings) {
	var unchecked []int
	n := c.Solution.Net
	shots, lone := n.SideShots(), map[int]bool{}
	for row, status := range c.Assessed.Statuses {
		if status != assess.Unchecked {
			continue
		}
		if i := c.Solution.Model.Rows()[row]; n.Observations[i].Type.Traits().Marks > 1 && shots[n.Observations[i].To] {
			lone[n.Observations[i].To] = true
		} else {
			unchecked = append(unchecked, i)
		}
	}
	if len(lone) > 0 && c.Assessed.DOF > 0 {
		found.Notef("unchecked", "nothing checks %d of the side shots: a blunder in one moves only its own point", len(lone))
	}
	switch {
	case c.Assessed.DOF == 0 && c.Solution.A.Rows > 0:
		found.Warnf("no-redundancy", "there is no redundancy: nothing checks the observations, a blunder would not show, and precision is a priori")
	case len(unchecked) > 0:
		found.Warnf("unchecked", "no redundancy in %d of the observations: a blunder there would not be detected, and would go straight into the coordinates", len(unchecked)).Citing(unchecked...)
	}
	return found
}
