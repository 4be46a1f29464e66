package sights

import (
	"math"
	"slices"

	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/network/input/internal/draft"
)

// A setKey is what directions must share to be of one set.
type setKey struct {
	station      int
	group, label string
}

// agreement is how far two pointings at one target may differ, in radians, with
// the circle left as it was.
const agreement = 0.05 * math.Pi / 180

// agree reports whether two directions are the same, in either face.
func agree(a, b float64) bool { return math.Abs(math.Remainder(a-b, math.Pi)) <= agreement }

// stretches sorts the directions by their keys, each into runs of consecutive ones.
func (s *Sets) stretches() (keys []setKey, stretches map[setKey][][]direction) {
	stretches = map[setKey][][]direction{}
	var last setKey
	start := 0
	for k, dir := range s.directions {
		o := s.of(dir)
		key := setKey{o.From, o.Group, dir.label}
		if key.station == draft.Unattached {
			key.group = "" // Attach will tell the stations apart
		}
		if dir.label == "" && k > 0 && key.station == last.station && key.group == last.group {
			key.label = last.label
		}
		if stretches[key] == nil {
			keys = append(keys, key)
		}
		if k == 0 || key != last {
			stretches[key], start = append(stretches[key], nil), k
		}
		stretches[key][len(stretches[key])-1], last = s.directions[start:k+1], key
	}
	return keys, stretches
}

// number gives each direction its set. Without labels a station has one set in
// each group, unless its readings show that the circle was turned.
func (s *Sets) number() {
	var split, joined, unsure, alone draft.Tally
	halved := false
	keys, stretches := s.stretches()
	for _, key := range keys {
		together := slices.Concat(stretches[key]...)
		marked := key.label != "" && !s.Setups || key.station == draft.Unattached
		if size, _ := s.sameCircle(together, marked); size == len(together) {
			if halved = s.makeSet(together) || halved; key.label == "" && len(stretches[key]) > 1 && !marked {
				joined.AddText(s.Draft.Net.Points[key.station].ID)
			}
			continue
		}
		split.AddText(s.Draft.Net.Points[key.station].ID)
		for _, rest := range stretches[key] {
			for len(rest) > 0 {
				size, sure := s.sameCircle(rest, false)
				if halved = s.makeSet(rest[:size]) || halved; !sure {
					unsure.AddRow(s.of(rest[size]).Source.Row)
				}
				if size == 1 {
					alone.AddRow(s.of(rest[0]).Source.Row)
				}
				rest = rest[size:]
			}
		}
	}
	const turned = "a target is read again with another value, so a new set of directions is begun, at %s"
	switch {
	case s.Setups && unsure.Count > 0:
		s.Draft.Doubtf(s.Source, "direction-sets", turned+"; no second target shows that the circle was turned, so check that the right mark was sighted", unsure.Of("line"))
	case s.Setups && split.Count > 0:
		s.Draft.Notef(s.Source, "direction-sets", "the circle was turned between rounds, so each is a set of its own, at %s", split)
	case split.Count > 0:
		s.Draft.Warnf(s.Source, "direction-sets", turned+"; add a column headed set to say which belong together", split)
	}
	if alone.Count > 0 && !s.Setups {
		s.Draft.Doubtf(s.Source, "direction-sets", "the direction in %s contradicts another to the same target, so it is put in a set of its own, where it checks nothing; the instrument may have moved", alone.Of("row"))
	}
	if joined.Count > 0 {
		s.Draft.Warnf(s.Source, "direction-sets", "directions that stand apart in the table are taken as one set, at %s; if the instrument was set up anew, add a column headed set", joined)
	}
	if halved {
		s.Draft.Notef(s.Source, "face-two", "a direction half a circle from an earlier one to the same target is reduced from face two")
	}
}

// A bearing is what a set has read to one target: first, and last if that differs.
type bearing struct{ first, last, length float64 }

func (b bearing) suits(value float64) bool { return agree(value, b.first) || agree(value, b.last) }

// sameCircle counts the directions before the circle was turned, and says whether
// a second target bears that out. One reading that differs is only a blunder if
// the next agrees again, or if its distance shows that it is to another mark.
func (s *Sets) sameCircle(directions []direction, marked bool) (count int, sure bool) {
	if marked {
		return len(directions), true
	}
	seen := map[int]bearing{}
	for k, dir := range directions {
		o := s.of(dir)
		before, ok := seen[o.To]
		switch {
		case o.Unused:
		case !ok:
			seen[o.To] = bearing{o.Value, o.Value, dir.length}
		case !before.suits(o.Value):
			elsewhere := dir.length > 0 && before.length > 0 && math.Abs(dir.length-before.length) > 0.1+0.01*dir.length
			if agrees, found := s.nextCheck(directions[k:], seen); !elsewhere && !agrees {
				return k, found
			}
			seen[o.To] = bearing{before.first, o.Value, before.length}
		}
	}
	return len(directions), true
}

// nextCheck looks past the first direction for one that can confirm the circle.
func (s *Sets) nextCheck(directions []direction, seen map[int]bearing) (agrees, found bool) {
	const farthest = 1000
	odd := s.of(directions[0])
	for _, dir := range directions[1:min(len(directions), farthest)] {
		o := s.of(dir)
		if before, ok := seen[o.To]; ok && !o.Unused && (o.To != odd.To || !agree(o.Value, odd.Value)) {
			return before.suits(o.Value), true
		}
	}
	return false, false
}

// makeSet numbers a set. It reports whether it reduced a second pointing from face
// two that no zenith angle had shown to be in it.
func (s *Sets) makeSet(directions []direction) (halved bool) {
	set, seen := s.Draft.NewSet(), map[int]*reading{}
	for _, dir := range directions {
		r, o := &s.readings[dir.at], s.of(dir)
		o.Set = set
		first, ok := seen[o.To]
		switch {
		case o.From == draft.Unattached:
		case !ok:
			seen[o.To] = r
		case math.Abs(math.Remainder(o.Value+math.Pi-s.observation(*first).Value, 2*math.Pi)) <= agreement:
			if o.Value, halved = numeric.OnCircle(o.Value+math.Pi), true; r.face == 0 {
				r.face, first.face = FaceTwo, FaceOne
			}
		}
	}
	return halved
}
