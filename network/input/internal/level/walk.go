package level

import (
	"fmt"
	"math"
	"slices"

	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
)

// take makes a book of a digital level's file, unless it holds no leveling.
func (s *Survey) take(b *logbook, format string) {
	d := s.draft
	if !slices.ContainsFunc(b.lines, func(l *line) bool {
		return slices.ContainsFunc(l.setups, func(s *setup) bool { return s.back.readings != nil })
	}) {
		d.Fault(b.Source, fmt.Sprintf("is %s, but holds no backsights of a line of levels", format), "a total station's readings must be given as a table")
		return
	}
	bounded, setups := slices.ContainsFunc(b.lines, func(l *line) bool { return l.bounded }), 0
	b.lines = slices.DeleteFunc(b.lines, func(l *line) bool {
		if b.prune(l); bounded && !l.bounded && len(l.heights) == 0 && len(l.setups) > 0 {
			b.Suspect(b.at(l.row), nil, "skipped-rows", "skipped readings that belong to no line, such as those of an instrument check")
			return true
		}
		setups += len(l.setups)
		return len(l.setups) == 0
	})
	if b.repeated.Count > 0 {
		d.Warnf(b.Source, "reading-repeated", "a reading that was taken again replaces the first, at %s", b.repeated.Of("line"))
	}
	if b.passed.Count > 0 {
		d.Notef(b.Source, "passed-over", "passed over records that are cancelled or are no part of a run, at %s", b.passed.Of("line"))
	}
	b.log, b.summary = b, fmt.Sprintf("%s: %s in %s,", format, draft.Count(setups, "setup"), draft.Count(len(b.lines), "line"))
	s.Add(&b.Book)
}

// prune removes the setups that give no height difference.
func (b *logbook) prune(l *line) {
	l.setups = slices.DeleteFunc(l.setups, func(s *setup) bool {
		skip := func(kind string, of sight, lacks string) {
			b.Suspect(b.at(of.row), nil, "skipped-rows", "skipped the %s to %s, which has no %s", kind, of.label(), lacks)
		}
		switch sights := len(s.fore.readings) + len(s.sides); {
		case s.back.readings != nil && sights > 0:
			return false
		case s.back.readings != nil:
			skip("backsight", s.back, "foresight")
		case s.fore.readings != nil:
			skip("foresight", s.fore, "backsight")
		case sights > 0:
			skip("intermediate sight", s.sides[0], "backsight")
		}
		return true
	})
}

// judgeLogs turns the lines of digital levels into legs.
func (s *Survey) judgeLogs() {
	for _, b := range s.books {
		if b.log == nil {
			continue
		}
		w := walker{judge: newJudge(s, b.log), logbook: b.log}
		for _, l := range b.log.lines {
			w.walk(l)
		}
		b.log = nil
	}
}

type walker struct {
	*judge
	*logbook
	previous *Station // of the last foresight
}

func (w *walker) station(of *sight, end bool) *Station {
	return &Station{Name: of.name, End: end, Source: w.at(of.row)}
}

// walk appends a line's legs.
func (w *walker) walk(l *line) {
	stations, siblings := map[string]*Station{}, map[int]bool{} // the latest of each name
	for _, each := range l.setups[:len(l.setups)-1] {
		if n, numeric := Number(each.fore.name); numeric {
			siblings[n] = true
		}
	}
	whole := Leg{From: w.start(l)}
	stations[whole.From.Name] = whole.From
	var route []*Station
	for i, each := range l.setups {
		from := stations[each.back.name]
		if from == nil {
			from = w.station(&each.back, true)
			w.typed(from, Reused)
			stations[from.Name], whole.From = from, nil
			w.Suspect(from.Source, nil, "open-line", "the line breaks: its backsight is to %s, but no foresight was taken to that point", each.back.label())
		}
		for k := range each.sides {
			to := w.station(&each.sides[k], true)
			if w.typed(to, Reused); to.Name != "" {
				stations[to.Name] = to
			}
			w.addLeg(each, from, to, &each.sides[k])
		}
		if each.fore.readings == nil {
			continue
		}
		if i > 0 && from != w.previous {
			whole.From = nil
		}
		to := w.station(&each.fore, i == len(l.setups)-1)
		w.foresight(to, l, i, siblings)
		w.previous, stations[to.Name], stations[""], route = to, to, to, append(route, to)
		leg := w.addLeg(each, from, to, &each.fore)
		whole.To, whole.Rise, whole.Length, whole.Setups = to, whole.Rise+leg.Rise, whole.Length+leg.Length, whole.Setups+1
	}
	if l.closure.Valid && whole.From != nil && whole.To != nil {
		w.checkClosure(l, whole, route)
	}
}

// start returns the station at which a line begins. The user typed its name, so
// a line that has just ended on that name ended on a mark.
func (w *walker) start(l *line) *Station {
	at := w.station(&l.setups[0].back, true)
	numbers := Mark
	if n, numeric := Number(at.Name); numeric && w.starts[n] && l.setups[len(l.setups)-1].fore.name != at.Name {
		numbers = Reused // the level offers this number, and it may have been left
	}
	if w.typed(at, numbers); w.previous != nil && w.previous.Name == at.Name {
		if at.Trust == Turning && !anonymous(at.Name) { // the user has ruled that the lines join at a turning point
			return w.previous
		}
		w.previous.Trust = at.Trust
	}
	if height := l.setups[0].base; height.Valid && height.Value != 0 {
		w.Known = append(w.Known, Known{Station: at, Height: height.Value, Opening: true, Round: Round(height.Value / w.unit)})
	}
	return at
}

// Round reports whether a level, as it is written, looks assumed.
func Round(level float64) bool { return math.Abs(math.Remainder(level, 10)) < 1e-6 }

func (w *walker) addLeg(s *setup, from, to *Station, target *sight) Leg {
	w.check(s, to, target)
	back, fore := s.back.mean(), target.mean()
	leg := Leg{From: from, To: to, Rise: back.value - fore.value, Setups: 1, Source: to.Source}
	if back.length > 0 && fore.length > 0 {
		leg.Length = back.length + fore.length
	}
	w.Legs = append(w.Legs, leg)
	return leg
}

// check holds a leg's readings against one another, and against the heights
// that the instrument computed from them.
func (b *logbook) check(s *setup, to *Station, target *sight) {
	const usualLimit = 1e-3
	unsure := func(size float64) []*Station {
		return map[bool][]*Station{true: {to}}[math.Abs(size) > usualLimit]
	}
	back, fore := s.back.readings, target.readings
	if target.height.Valid && s.base.Valid {
		logged, slack := target.height.Value-s.base.Value, 2*max(b.step, s.back.mean().step)+1e-9
		switch read := s.back.mean().value - target.mean().value; {
		case math.Abs(read-logged) <= slack:
		case math.Abs(back[len(back)-1].value-fore[len(fore)-1].value-logged) <= slack && len(s.sides) == 0:
			s.back.readings, target.readings = back[len(back)-1:], fore[len(fore)-1:]
			b.Suspect(to.Source, nil, "reading-repeated", "as the instrument's heights show, only the last readings from %s to %s count", s.back.label(), target.label())
			return
		default:
			b.Suspect(to.Source, unsure(read-logged), "book-check", "the setup from %s to %s reads %.5f m, but the instrument's heights differ by %.5f m%s; the readings are used",
				s.back.label(), target.label(), read, logged, map[bool]string{true: ", and records are missing before it"}[s.gap])
		}
	}
	// The instrument may have been moved between two pairs of readings, but not between two of one staff.
	differ := math.Abs(back[0].value-back[len(back)-1].value) + math.Abs(fore[0].value-fore[len(fore)-1].value)
	if len(back) == len(fore) {
		differ = math.Abs(back[0].value - back[len(back)-1].value - fore[0].value + fore[len(fore)-1].value)
	}
	if differ > usualLimit+2*back[0].step {
		b.Suspect(to.Source, unsure(differ/2), "book-check", "the two sets of readings from %s to %s differ by %.2f mm; their mean is used", s.back.label(), target.label(), differ*1e3)
	}
}

// checkClosure holds a line against the known heights on which the level closed it.
func (w *walker) checkClosure(l *line, whole Leg, route []*Station) {
	d := w.Survey.draft
	miss, limit := whole.Rise-l.closure.Value, numeric.CriticalW*d.RunSigma(whole.Length, whole.Setups)+w.step
	const said = "the line from %s to %s misses the known height that the level was given by %.1f mm, %s the limit of %.1f mm"
	source := w.at(l.closureRow)
	w.closeCount(l, whole, source)
	if math.Abs(miss) <= limit {
		d.Notef(source, "line-closure", said, whole.From.Name, whole.To.Name, miss*1e3, "within", limit*1e3)
	} else {
		w.Suspect(source, route, "line-closure", said, whole.From.Name, whole.To.Name, miss*1e3, "against", limit*1e3)
	}
}

// closeCount serves a line that was closed on a point which kept its automatic
// number, so that no list of control can name it. It is the line's start if it
// has that height, and else control if the start is, at the height the level had.
func (w *walker) closeCount(l *line, whole Leg, source network.Source) {
	d, start, end := w.Survey.draft, whole.From, whole.To
	opening, control := l.setups[0].base, w.graph.held[start.Name]
	switch {
	case end.Trust != counted || start.Trust != Mark || w.graph.listed[end.Name] || math.Abs(whole.Rise-l.closure.Value) > apart:
	case math.Abs(l.closure.Value) < 1e-6:
		d.Warnf(source, "line-closure", "the level closed the line at %s on the height of %s, so that is taken to be the same mark", end.Name, start.Name)
		end.Name, end.Trust = start.Name, Mark
	case control.Valid && opening.Valid && math.Abs(control.Value-opening.Value) <= 2*w.step && math.Abs(whole.Rise-l.closure.Value) > 1e-7:
		end.Trust = Turning
		w.Known = append(w.Known, Known{Station: end, Height: control.Value + l.closure.Value, closing: true})
	}
}
