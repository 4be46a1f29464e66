package blame

import (
	"maps"
	"slices"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// commonCause names the points that lose so many readings of one type that
// the search may have sided with the wrong half.
func commonCause(c *Case) (found network.Findings) {
	s := c.Solution
	blunders := s.Rejection
	if len(c.relied()) == 0 {
		return nil
	}
	type key struct {
		point int
		kind  observations.Type
	}
	lost := map[key]int{}
	for _, b := range blunders {
		o := s.Observation(b.Row)
		marks, count := o.Marks()
		for _, p := range marks[:count] {
			lost[key{p, o.Type}]++
		}
	}
	all := map[key]int{} // only where at least three are lost
	for row := range s.A.Rows {
		o := s.Observation(row)
		marks, count := o.Marks()
		for _, p := range marks[:count] {
			if k := (key{p, o.Type}); lost[k] >= 3 {
				all[k]++
			}
		}
	}
	points := map[int]bool{}
	for k, count := range all {
		if 2*lost[k] >= count {
			points[k.point] = true
		}
	}
	if at := slices.Sorted(maps.Keys(points)); len(at) > 0 {
		found.Doubtf("common-cause", "half or more of the observations of one type are blamed at %s, so the wrong ones may have been chosen; "+
			"look for one cause, such as an instrument height, a mark that moved or two marks with one name", s.Net.Names(at)).About(s.Net, at...)
	}
	return found
}
