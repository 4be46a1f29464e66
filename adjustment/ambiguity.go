package adjustment

import (
	"maps"
	"math"
	"slices"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// weighRejections looks for reasons not to trust coordinates that rest on having
// blamed the right rows, even though the rest now pass their tests. s is the
// solution without those rows.
func (j *job) weighRejections(s *solution) error {
	if len(s.rejection) == 0 || !j.options.Reject && j.options.Method == LeastSquares {
		return nil
	}
	j.warnOfCloseCalls(s)
	j.warnOfCommonCause(s)
	return j.warnOfMirrors(s)
}

// warnOfCloseCalls reports large blunders that another row would explain as
// well. The points between the two are then uncertain by the whole blunder.
func (j *job) warnOfCloseCalls(s *solution) {
	count, worst := 0, blame{sigma: 1}
	for _, b := range s.rejection {
		if size := math.Abs(b.blunder / b.sigma); len(b.alternatives) > 0 && size > 2*j.options.criticalW() {
			if count++; size > math.Abs(worst.blunder/worst.sigma) {
				worst = b
			}
		}
	}
	if count == 0 {
		return
	}
	j.findings.open = true
	rows := s.model.Rows()
	j.warn("for %d of the blunders the data cannot tell which row is wrong (observation %d might as well be %d); "+
		"points near them may be off by as much as the blunder, or more, so check the field notes or measure again",
		count, rows[worst.row]+1, rows[worst.alternatives[0]]+1)
}

// warnOfCommonCause names the points that lose so many readings of one type that
// the search may have sided with the wrong half.
func (j *job) warnOfCommonCause(s *solution) {
	type key struct {
		point int
		kind  observations.Type
	}
	lost := map[key]int{}
	for _, b := range s.rejection {
		o := s.observation(b.row)
		marks, count := o.Marks()
		for _, p := range marks[:count] {
			lost[key{p, o.Type}]++
		}
	}
	all := map[key]int{} // only where at least three are lost
	for row := range s.a.Rows {
		o := s.observation(row)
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
	if len(points) > 0 {
		j.findings.open = true
		j.warn("half or more of the readings of one type are blamed at %s, and they may be the sound half; "+
			"look for one cause, such as an instrument height, a mark that moved or two marks with one name", j.net.Names(slices.Sorted(maps.Keys(points))))
	}
}

// warnOfMirrors places the network again without the blunders, since one of them
// may be all that chose between two mirror positions.
func (j *job) warnOfMirrors(s *solution) error {
	if s.linear {
		return nil
	}
	var blunders []int
	for _, b := range s.rejection {
		blunders = append(blunders, s.model.Rows()[b.row])
	}
	placement, err := j.without(blunders...).Place(j.ctx)
	if err != nil {
		return err
	}
	for _, fault := range placement.Faults {
		if fault.Kind == network.Mirror {
			j.findings.grave = true
			j.warn("without the blunders, %v", fault)
		}
	}
	return nil
}
