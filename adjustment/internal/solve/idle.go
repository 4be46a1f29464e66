package solve

import (
	"strings"
	"unicode"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// idleControl names the control that no observation touches. It holds
// nothing, and is often a mark that the observations spell another way.
func idleControl(n *network.Network, observed []observations.Axes) (found network.Findings) {
	var idle []int
	for p := range n.Points {
		if observed[p] == 0 && n.Points[p].Control() != 0 {
			idle = append(idle, p)
		}
	}
	if idle != nil {
		found.Warnf("idle-control", "the control %s is not observed, so it plays no part in the adjustment", n.Names(idle)).About(n, idle...)
	}
	return append(found, twins(n, observed, idle)...)
}

// twins doubts a name that is all but another, where that costs a check: one of
// them is idle control, or ends a line that would close on the other.
func twins(n *network.Network, observed []observations.Axes, idle []int) (found network.Findings) {
	const most = 10
	loose := map[string]int{}
	for _, p := range append(deadEnds(n), idle...) {
		loose[looseSpelling(n.Points[p].ID)] = p
	}
	for p := 0; p < len(n.Points) && len(loose) > 0 && len(found) < most; p++ {
		point := &n.Points[p]
		q, alike := loose[looseSpelling(point.ID)]
		switch {
		case !alike || q == p || observed[p] == 0 && point.Control() == 0:
		case observed[q] != 0:
			found.Doubtf("similar-names", "%q ends a line, and is taken to be a different point from %q; if they are the same, spell them alike", n.Points[q].ID, point.ID).About(n, q, p)
		case observed[p] != 0 && point.Fixed == 0:
			found.Doubtf("similar-names", "%q is adjusted as a new point; did you mean the control point %q?", point.ID, n.Points[q].ID).About(n, p, q)
		}
	}
	return found
}

// deadEnds returns the points that no list names, and that are tied to only one other.
func deadEnds(n *network.Network) (ends []int) {
	const none, several = 0, -1
	tied := make([]int32, len(n.Points)) // the other point, from 1
	tie := func(p, other int) {
		if next := int32(other + 1); tied[p] == none { //nolint:gosec // points are limited to two million
			tied[p] = next
		} else if tied[p] != next {
			tied[p] = several
		}
	}
	for i := range n.Observations {
		marks, count := n.Observations[i].Marks()
		for _, p := range marks[1:count] {
			tie(p, marks[0])
			tie(marks[0], p)
		}
	}
	for p, other := range tied {
		if other > 0 && n.Points[p].Given == 0 && n.Points[p].Source.File == "" {
			ends = append(ends, p)
		}
	}
	return ends
}

// looseSpelling drops case, the zeros that lead a number, and spaces and
// punctuation unless they part two numbers: 1.12 is not 11.2.
func looseSpelling(name string) string {
	var key strings.Builder
	var inNumber, afterNumber bool
	for i, r := range name {
		switch digit := unicode.IsDigit(r); {
		case strings.ContainsRune(" _-.#/", r):
			inNumber = false
		case r == '0' && !inNumber && i+1 < len(name) && unicode.IsDigit(rune(name[i+1])) && !afterNumber:
		default:
			if digit && afterNumber && !inNumber {
				key.WriteByte('.')
			}
			afterNumber, inNumber = digit, digit
			key.WriteRune(unicode.ToLower(r))
		}
	}
	return key.String()
}
