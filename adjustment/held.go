package adjustment

import (
	"slices"
	"strconv"
	"strings"

	"github.com/netadjust/netadjust/adjustment/internal/solve"
	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/network"
)

// easeHolds raises the sigma of held rows to a hundredth of the survey's usual
// one. They then take a ten-thousandth of a misfit, which no report shows. With
// less, rounding would drown their test, and their neighbours would be blamed.
func easeHolds(n *network.Network) *network.Network {
	if !slices.ContainsFunc(n.Observations, func(o network.Observation) bool { return o.Held }) {
		return n
	}
	n = solve.Without(n)
	for _, angular := range []bool{false, true} {
		var held []*network.Observation
		var sigmas []float64
		for i := range n.Observations {
			switch o := &n.Observations[i]; {
			case o.Unused || o.Type.Traits().Angular != angular:
			case o.Held:
				held = append(held, o)
			default:
				sigmas = append(sigmas, o.Sigma)
			}
		}
		if sigmas != nil {
			usual := numeric.Median(sigmas)
			for _, o := range held {
				o.Sigma = max(o.Sigma, usual/100)
			}
		}
	}
	return n
}

// heldFindings lists what is held, and doubts a held value that the survey contradicts.
func (r *Result) heldFindings() (found network.Findings) {
	const most = 10
	var held []int
	var names []string
	name := func(o *network.Observation) string {
		marks, count := o.Marks()
		return o.Type.Traits().Name + " of " + r.Network.Names(marks[:count])
	}
	for i := range r.Network.Observations {
		if o := &r.Network.Observations[i]; o.Held && !o.Unused {
			if held = append(held, i); len(held) <= most {
				names = append(names, "the "+name(o))
			}
		}
	}
	if len(held) > most {
		names = append(names, "and "+strconv.Itoa(len(held)-most)+" more")
	}
	if held != nil {
		found.Notef("held", "held fixed: %s", strings.Join(names, "; ")).Citing(held...)
	}
	for _, s := range r.Suspects {
		o, out := &r.Network.Observations[s.Observation], &r.Observations[s.Observation]
		switch {
		case !o.Held:
		case out.Status == Rejected || r.Summary.Approximate:
			found.Doubtf("held-disagrees", "the held %s disagrees with the survey, and was not kept at its value", name(o)).At(o.Source).Citing(s.Observation)
		case s.Primary:
			found.Doubtf("held-disagrees", "the held %s disagrees with the survey, which is distorted to fit it", name(o)).At(o.Source).Citing(s.Observation)
		}
	}
	return found
}
