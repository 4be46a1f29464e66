package campaign

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// takeSwitches makes Options.Off and Options.Release part of the stage, which m
// has joined already. It reports whether they change anything.
func (r *stageRecord) takeSwitches(m *merger, options adjustment.Options) (changed bool, err error) {
	off, err := namedOff(&m.net, options.Off)
	if err != nil {
		return false, err
	}
	first := len(m.net.Observations) - len(r.Observations)
	for _, i := range off {
		switch {
		case m.net.Observations[i].Unused:
			continue
		case i >= first:
			r.Observations[i-first].Unused = true
		default:
			r.Off = append(slices.Clip(r.Off), i+1)
		}
		changed = true
	}
	for _, id := range options.Release {
		p, known := m.index[id]
		_, already := m.released[p]
		switch {
		case known && (m.release(id) || slices.Contains(options.Fix, id)):
			r.Release, changed = append(r.Release, id), true
		case !known || !already:
			return false, fmt.Errorf("%q is to be released, but is not a control point of the campaign", id)
		}
	}
	return changed, nil
}

// namedOff returns the observations that Options.Off names. An earlier stage may
// lack some of them, but n may not.
func namedOff(n *network.Network, names []string) (off []int, err error) {
	for _, name := range names {
		found := n.ObservationsNamed(name)
		if found == nil {
			return nil, fmt.Errorf("%q is to be switched off, but is neither a number from 1 to %d nor the place of an observation, such as runs.csv:7", name, len(n.Observations))
		}
		off = append(off, found...)
	}
	slices.Sort(off)
	return slices.Compact(off), nil
}

// checkOffNames refuses a place such as "today.csv:7" that the files of several
// stages have, since it would switch a sound row off beside the one that is meant.
func checkOffNames(n *network.Network, names []string, stages []stageRecord) error {
	for _, name := range names {
		var choices []string
		found, end := n.ObservationsNamed(name), 0
		for k := range stages {
			end += len(stages[k].Observations)
			if count, _ := slices.BinarySearch(found, end); count > 0 {
				numbers := strconv.Itoa(found[0] + 1)
				if count > 1 {
					numbers += " to " + strconv.Itoa(found[count-1]+1)
				}
				choices, found = append(choices, fmt.Sprintf("%s in stage %d", numbers, k+1)), found[count:]
			}
		}
		if len(choices) > 1 {
			return fmt.Errorf("%q is to be switched off, but is a row of more than one stage; give the observation's number instead: %s", name, strings.Join(choices, ", "))
		}
	}
	return nil
}

// stillOff warns of the observations that a stage has switched on in vain.
func stillOff(r *adjustment.Result, on []int) (found network.Findings) {
	for _, number := range on {
		if r.Observations[number-1].Status == adjustment.Unused {
			found.Warnf("left-out", "observation %d is switched on, but stays out while another component of its baseline is off or one of its points waits", number).
				Citing(number - 1)
		}
	}
	return found
}

// release makes a control point's coordinates approximate, and reports whether it was control.
func (m *merger) release(id string) bool {
	p, known := m.index[id]
	if !known || m.net.Points[p].Control() == 0 {
		return false
	}
	point := &m.net.Points[p]
	m.released[p] = *point
	point.Datum, point.Fixed, point.Sigma = point.Datum|point.Control(), 0, observations.Vector{} // it settles any datum that is left open
	m.net.Findings.Notef("control-released", "the control %s is released in stage %d, and adjusted as unknown", id, m.stages).About(&m.net, p)
	return true
}

// keepReleased takes the control out of a row that only repeats what was
// released, as when the same list of points comes with every day's files.
func (m *merger) keepReleased(next *network.Point, p int) {
	if next.Control() == 0 {
		return
	}
	was, released := m.released[p]
	switch {
	case !released:
	case next.Coordinates == was.Coordinates && next.Fixed == was.Fixed && next.Sigma == was.Sigma:
		next.Fixed, next.Sigma = 0, observations.Vector{}
		m.net.Findings.Warnf("control-released", "%s stays released, since this row gives it as it was before", next.ID).
			At(next.Source).About(&m.net, p).Offer("to hold it again", "fix="+next.ID)
	default:
		delete(m.released, p)
		m.net.Findings.Warnf("control-changed", "%s was released, and is control again with the values of this row", next.ID).At(next.Source).About(&m.net, p)
	}
}
