package level

import (
	"regexp"
	"strconv"

	"github.com/netadjust/netadjust/network/input/internal/draft"
)

// A judge tells a file's benchmarks from its turning points. In doubt it says
// turning point: folding a benchmark into a run loses a check, but joining two
// places that share a number would be a blunder.
type judge struct {
	*Survey
	count int // the last turning point's number

	said             map[string]bool
	asMarks, asTurns draft.Tally
}

// turnName matches the names that say "turning point" or "change point".
var turnName = regexp.MustCompile(`(?i)^(?:[tcw]\.?p\.?|pc|zd|转点)[ .-]?(\d*)$`)

// TurnName reports whether a name says that it is a turning point's, and
// whether it has a number.
func TurnName(name string) (turn, numbered bool) {
	parts := turnName.FindStringSubmatch(name)
	return parts != nil, parts != nil && parts[1] != ""
}

func numberOf(name string) (int, bool) {
	n, err := strconv.Atoi(name)
	return n, err == nil && name[0] != '-' && name[0] != '+'
}

// isMark judges a point that is not a foresight inside a line.
func (j *judge) isMark(name string, anchor bool) bool {
	if mark, ruled := Ruling(j.draft, name); ruled {
		return mark
	}
	_, numeric := numberOf(name)
	turn, _ := TurnName(name)
	return j.say(name, anchor || j.listed[name] || !numeric && !turn)
}

func (j *judge) foresightIsMark(l *line, i int) bool {
	name := l.setups[i].fore.name
	n, numeric := numberOf(name)
	if _, ruled := Ruling(j.draft, name); ruled || !numeric || i == len(l.setups)-1 {
		return j.isMark(name, i == len(l.setups)-1)
	}
	next, _ := numberOf(l.setups[i+1].fore.name)
	leads := next == n+1 && i+2 < len(l.setups)
	known := j.listed[name] || j.anchors[name]
	var mark bool
	switch {
	case n == j.count+1 && j.count > 0, n == 1 && (i == 0 || leads || !known):
		// The instrument's count goes on, or starts again.
	case j.listed[name]:
		mark = true
	case leads:
	case known:
		mark = true
	default: // a long number typed in the middle of a count
		mark = n >= 100 && (j.count > 0 && j.count < n/2 && i > 0 || next == 1)
	}
	if !mark {
		j.count = n
	}
	return j.say(name, mark)
}

// say notes the verdicts that the user should look over.
func (j *judge) say(name string, mark bool) bool {
	key := strconv.FormatBool(mark) + name
	_, numeric := numberOf(name)
	switch {
	case j.said[key]:
	case mark && numeric && !j.listed[name]:
		j.asMarks.AddText(name)
	case !mark && (j.listed[name] || j.anchors[name]):
		j.asTurns.AddText(name)
	}
	j.said[key] = true
	return mark
}
