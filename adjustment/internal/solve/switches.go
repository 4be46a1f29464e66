package solve

import (
	"fmt"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// releasePoints applies Control.Release.
func (r *arranger) releasePoints() (faults network.Faults) {
	var released []int
	for _, id := range r.Release {
		p := slices.IndexFunc(r.net.Points, func(p network.Point) bool { return p.ID == id })
		switch {
		case p >= 0 && r.net.Points[p].Control() != 0:
			release(&r.net.Points[p], observations.Space)
			released = append(released, p)
		case p < 0 && !r.Waiting:
			fault := network.Fault{Kind: network.BadInput, Cause: fmt.Sprintf("%q is to be released, but is not a point of the network", id)}
			faults = append(faults, *fault.Offer("to name another", "release"))
		case !slices.Contains(released, p):
			r.findings.Warnf("idle-setting", "%q is to be released, but is not control", id)
		}
	}
	if released != nil {
		r.findings.Notef("control-released", "the control %s is released, and adjusted as unknown", r.net.Names(released)).About(r.net, released...)
	}
	return faults
}

// switchOff applies Control.Off.
func (r *arranger) switchOff() (faults network.Faults) {
	var off []int
	for _, row := range r.Off {
		found := r.net.ObservationsNamed(row)
		if off = append(off, found...); found == nil && !r.Waiting {
			fault := network.Fault{Kind: network.BadInput, Cause: fmt.Sprintf(
				"%q is to be switched off, but is neither a number from 1 to %d nor the place of an observation, such as runs.csv:7", row, len(r.net.Observations))}
			if strings.Contains(row, ":") {
				fault.Cure = "if the file has been edited, that row now holds something else"
			}
			faults = append(faults, *fault.Offer("to name another", "off"))
		}
	}
	slices.Sort(off)
	for _, i := range slices.Compact(off) {
		r.findings.Notef("switched-off", "observation %d is switched off by a setting", i+1).At(r.net.Observations[i].Source).Citing(i)
	}
	if off != nil {
		r.net = Without(r.net, off...)
	}
	return faults
}

// SwitchedOff returns n with some observations switched off, as [Arrange] would.
func SwitchedOff(n *network.Network, rows []string) (*network.Network, network.Faults) {
	r := &arranger{Control: Control{Off: rows}, net: n}
	faults := r.switchOff()
	if r.net != n {
		r.net.Findings = slices.Concat(n.Findings, r.findings)
	}
	return r.net, faults
}
