package level

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/observations"
)

// A run is legs end to end, and the turning points between them.
type run struct {
	Leg
	inner []*Station
}

// reduce adds a book's legs to the draft as runs from point to point.
func (s *Survey) reduce(b *Book) {
	d := s.draft
	for _, leg := range b.Legs {
		leg.From.departures++
		leg.To.arrivals++
	}
	runs := fold(b.Legs)
	if keepLoops(d, runs) {
		runs = fold(b.Legs)
	}
	var folded []*Station
	added := 0
	for i := 0; i < len(runs) && !d.Stopped(); i++ {
		r := &runs[i]
		if from, to := r.From.point(d), r.To.point(d); from != to {
			d.Add(&network.Observation{Type: observations.HeightDifference{}, From: from, To: to,
				Value: r.Rise, Length: r.Length, Setups: r.Setups, Group: r.Group, Source: r.Source})
			folded, added = append(folded, r.inner...), added+1
		} else if f := d.Warnf(r.Source, "closed-on-itself", "both sights of the setup are to %s, so it is left out; they differ by %.1f mm", r.From.Name, r.Rise*1e3); math.Abs(r.Rise) > readingSlack {
			f.Level = network.DoubtLevel
		}
	}
	note := fmt.Sprintf("%s reduced to %s, by way of %s", cmp.Or(b.summary, "the book is"), draft.Count(added, "height difference"), draft.Count(len(folded), "turning point"))
	if names := listNames(folded); names != "" {
		d.Notef(b.Source, "turning-points", "%s; these get no height: %s", note, names).Offer("to name any that is a mark", "benchmarks")
	} else {
		d.Notef(b.Source, "read", "%s", note)
	}
}

// readingSlack is how far two readings of one staff may differ, in metres.
const readingSlack = 0.003

// fold joins legs at their turning points. One from which more than one sight
// was taken stays a point: the runs through it would otherwise share readings
// and pass for independent.
func fold(legs []Leg) (runs []run) {
	for _, leg := range legs {
		if from := leg.From; from.mark || from.keep || from.arrivals != 1 || from.departures != 1 {
			leg.To.run, runs = len(runs), append(runs, run{Leg: leg})
			continue
		}
		r := &runs[leg.From.run]
		if r.Length > 0 && leg.Length > 0 {
			leg.Length += r.Length
		} else {
			leg.Length = 0
		}
		r.To, r.Length, r.Source, r.inner = leg.To, leg.Length, leg.Source, append(r.inner, leg.From)
		r.Rise, r.Setups = r.Rise+leg.Rise, r.Setups+leg.Setups
		leg.To.run = leg.From.run
	}
	return runs
}

// keepLoops keeps two turning points of each run that returns to its start, so
// that it is a loop like any other. It reports whether there was one.
func keepLoops(d *draft.Draft, runs []run) (some bool) {
	for _, r := range runs {
		if n := len(r.inner); n > 0 && (r.From == r.To || r.From.mark && r.To.mark && r.From.Name == r.To.Name) {
			r.inner[n/3].keep, r.inner[2*n/3].keep, some = true, true, true
			d.Notef(r.Source, "closed-on-itself", "the run of %s from %s returns to it without passing another mark, so turning points are kept to check it as a loop",
				draft.Count(r.Setups, "setup"), r.From.Name)
		}
	}
	return some
}

// point returns a station's point. One that is no mark is named after its row.
func (s *Station) point(d *draft.Draft) int {
	if s.mark {
		return d.Point(s.Name)
	}
	if s.alias == "" {
		place := s.Source
		place.File = filepath.Base(place.File)
		s.alias = cmp.Or(s.Name, "TP") + "@" + place.String()
		for stem, n := s.alias, 2; d.Knows(s.alias); n++ {
			s.alias = stem + "#" + strconv.Itoa(n)
		}
	}
	return d.Point(s.alias)
}

// listNames lists every name that has a number in it, as in "1 to 14, 500, TP3".
func listNames(stations []*Station) string {
	var numbers []int
	var others, spans []string
	for _, at := range stations {
		if n, numeric := Number(at.Name); numeric {
			numbers = append(numbers, n)
		} else if strings.ContainsAny(at.Name, "0123456789") {
			others = append(others, at.Name)
		}
	}
	slices.Sort(numbers)
	slices.Sort(others)
	for numbers = slices.Compact(numbers); len(numbers) > 0; {
		n := 1
		for n < len(numbers) && numbers[n] == numbers[0]+n {
			n++
		}
		span := strconv.Itoa(numbers[0])
		if n == 2 {
			n = 1
		} else if n > 2 {
			span += " to " + strconv.Itoa(numbers[n-1])
		}
		spans, numbers = append(spans, span), numbers[n:]
	}
	return strings.Join(append(spans, slices.Compact(others)...), ", ")
}
