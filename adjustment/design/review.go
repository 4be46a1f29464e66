package design

import (
	"fmt"
	"strings"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
)

// review names the rows that nothing would check, and the points that no row reaches.
func (d *sketch) review(r *Result) (found network.Findings) {
	n := r.Expected.Network
	var unchecked, weak, idle []int
	for i, o := range r.Expected.Observations {
		switch given := &n.Observations[i]; {
		case given.Unused || given.Held:
		case o.Status == adjustment.Unchecked:
			unchecked = append(unchecked, i)
		case !given.Control && given.Planned == nil && o.Redundancy.Value < d.Redundancy-1e-7:
			weak = append(weak, i)
		}
	}
	if unchecked != nil {
		found.Warnf("unchecked", "nothing would check %d of the observations: a blunder there would not be detected, and would go straight into the coordinates", len(unchecked)).Citing(unchecked...)
	}
	if weak != nil {
		found.Warnf("beyond-reach", "no choice of rows brings %d of the observations already measured up to the target redundancy", len(weak)).Citing(weak...)
	}
	for p, axes := range d.net.ObservedAxes() {
		if axes == 0 && n.Points[p].Control() == 0 {
			idle = append(idle, p)
		}
	}
	if idle != nil {
		found.Warnf("not-reached", "no row reaches %s, so the plan says nothing of them", n.Names(idle)).About(n, idle...)
	}
	return found
}

// shortfall says why no choice will do, if none will.
func (d *sketch) shortfall(r *Result) error {
	if r.Short == nil {
		return nil
	}
	n := r.Expected.Network
	var coarse, unchecked, loose []int
	worst := 0.0
	for _, p := range r.Short {
		switch spread := Spread(r.Expected, p); {
		case r.Expected.Points[p].Dropped:
			loose = append(loose, p)
		case d.Sigma > 0 && spread > d.Sigma:
			coarse, worst = append(coarse, p), max(worst, spread)
		default:
			unchecked = append(unchecked, p)
		}
	}
	var causes []string
	if loose != nil {
		causes = append(causes, n.Names(loose)+" cannot be determined")
	}
	if coarse != nil {
		causes = append(causes, fmt.Sprintf("even with every row, the sigma is over %.4g mm at %s (up to %.4g mm)", 1000*d.Sigma, n.Names(coarse), 1000*worst))
	}
	if unchecked != nil {
		causes = append(causes, fmt.Sprintf("rows that are needed at %s cannot reach a redundancy of %g", n.Names(unchecked), d.Redundancy))
	}
	cause := "no choice of rows meets the targets: " + strings.Join(causes, "; ")
	d.findings.Warnf("falls-short", "%s", cause).About(n, r.Short...)
	return network.Faults{{Kind: network.Undetermined, Points: r.Short, Cause: cause, Cure: "add rows at these points, list rows twice to measure them twice, or ease the targets"}}
}
