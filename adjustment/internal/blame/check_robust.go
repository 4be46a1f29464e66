package blame

import (
	"slices"

	"github.com/netadjust/netadjust/network"
)

// robustFit says what a robust method could not do.
func robustFit(c *Case) network.Findings {
	s := c.Solution
	found := slices.Clone(s.Fit.Findings)
	var points []int
	for _, column := range s.Fit.Unsupported {
		p, _, _ := s.Model.Locate(s.Model.Columns()[column])
		points = append(points, p)
	}
	slices.Sort(points)
	if points = slices.Compact(points); len(points) > 0 {
		found.Warnf("unsupported-points", "the robust method leaves too few observations of %s with any weight, so those coordinates are unreliable; observe them again",
			s.Net.Names(points)).About(s.Net, points...)
	}
	if s.Fit.NotUnique {
		found.Warnf("not-unique", "the L1 optimum is not unique: other coordinates fit exactly as well")
	}
	if s.Fit.Method != "" && len(s.Model.Blocks()) > 0 {
		found.Warnf("correlated-weights", "method %s weighs correlated observations after decorrelating them, so a blunder also lowers the weight "+
			"of the later ones in its block", s.Fit.Method).Offer("to test each by itself", "reject=true")
	}
	return found
}
