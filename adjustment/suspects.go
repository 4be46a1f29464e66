package adjustment

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/netadjust/netadjust/network"
)

// smallNetwork is the number of observations up to which no diagnosis is
// spared for its cost.
const smallNetwork = 5000

// investigate says which observations are to blame, and why. It may move s,
// which the result has no more need of.
//
// Least squares smears a blunder over its neighbours, and L1 can miss one
// altogether, so the blame comes from the blunder search whatever the method.
func (j *job) investigate(s *solution) error {
	r := j.result
	if r.Summary.DOF == 0 && s.rejection == nil {
		return nil
	}
	j.listSuspects(s)
	if j.findings.wholesale {
		return nil
	}
	if !j.options.Reject {
		if !j.worthSearching(s) {
			j.blameLocalPeaks()
			j.explain(s)
			return nil
		}
		if err := j.searchBlunders(s, affordable(s, r.Summary.TestScale)); errors.As(err, &network.Faults{}) {
			j.blameLocalPeaks()
			return nil
		} else if err != nil {
			return err
		}
	}
	j.blame(s)
	j.explain(s)
	if err := j.weighRejections(s); err != nil {
		return err
	}
	j.begin("testing the control")
	return j.testControl(s)
}

func (j *job) worthSearching(s *solution) bool {
	sum := &j.result.Summary
	if s.a.Rows <= smallNetwork {
		return true
	}
	bound := j.options.beyondChance(s.a.Rows) * sum.TestScale
	return !sum.Approximate && slices.ContainsFunc(j.tests, func(t rowTest) bool { return math.Abs(t.w) > bound })
}

// listSuspects lists what fails its test in the result, the worst first.
func (j *job) listSuspects(s *solution) {
	r := j.result
	for row, i := range s.model.Rows() {
		if status := r.Observations[i].Status; status != Suspected && status != Rejected {
			continue
		}
		suspect := Suspect{Observation: i, Blunder: j.tests[row].blunder(), Sigma: j.tests[row].sigma * r.Summary.TestScale}
		if r.Summary.Approximate {
			suspect.Blunder, suspect.Primary = -r.Observations[i].Residual.Value, true
		}
		r.Suspects = append(r.Suspects, suspect)
	}
	j.sortSuspects()
}

func (j *job) sortSuspects() {
	rank := func(s Suspect) int {
		if s.Primary {
			return 0
		}
		return 1
	}
	slices.SortFunc(j.result.Suspects, func(a, b Suspect) int {
		return cmp.Or(rank(a)-rank(b), cmp.Compare(math.Abs(b.Blunder/b.Sigma), math.Abs(a.Blunder/a.Sigma)), a.Observation-b.Observation)
	})
}

// blameLocalPeaks stands in for the search: it blames each suspect that shares
// no mark with a worse one.
func (j *job) blameLocalPeaks() {
	taken := map[int]bool{}
	for k := range j.result.Suspects {
		suspect := &j.result.Suspects[k]
		marks, count := j.net.Observations[suspect.Observation].Marks()
		suspect.Primary = suspect.Primary || !slices.ContainsFunc(marks[:count], func(p int) bool { return taken[p] })
		for _, p := range marks[:count] {
			taken[p] = true
		}
	}
	j.sortSuspects()
}

// blame marks what the search rejected in s as the primary suspects.
func (j *job) blame(s *solution) {
	r, rows := j.result, s.model.Rows()
	listed := map[int]int{}
	for k := range r.Suspects {
		listed[r.Suspects[k].Observation], r.Suspects[k].Primary = k, false
	}
	for _, b := range s.rejection {
		i := rows[b.row]
		k, known := listed[i]
		if !known {
			// Another blunder masked it, or a robust fit followed it.
			k, r.Suspects = len(r.Suspects), append(r.Suspects, Suspect{Observation: i})
			r.Observations[i].Status = Suspected
		}
		suspect := &r.Suspects[k]
		if suspect.Primary = true; !j.options.Reject {
			suspect.Blunder, suspect.Sigma = b.blunder, b.sigma
		}
		for _, row := range b.alternatives {
			suspect.Alternatives = append(suspect.Alternatives, rows[row])
		}
	}
	if len(s.rejection) == 0 {
		j.blameLocalPeaks()
	}
	j.sortSuspects()
}
