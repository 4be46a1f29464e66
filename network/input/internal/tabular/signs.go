package tabular

import (
	"math"

	"github.com/netadjust/netadjust/network"
)

// signs tell a book that writes its foresights with a minus, because they are
// subtracted, from one whose staff was held upside down.
type signs struct {
	above, below [3]int // readings, by sight
	// meant says that something rules out an inverted staff: a plus before a
	// backsight, or one point read below zero and then above it.
	meant bool
	// inverted says that the book's levels show an inverted staff.
	inverted bool
}

func (s *signs) add(k int, reading float64) {
	if reading > 0 {
		s.above[k]++
	} else if reading < 0 {
		s.below[k]++
	}
}

func (s *signs) mostlyBelow(k int) bool { return s.below[k] > s.above[k] }

// subtracted reports whether the minus of the foresights is only their operator,
// and says what is assumed.
func (s *section) subtracted(all *signs) bool {
	if !all.mostlyBelow(foresight) || all.mostlyBelow(backsight) {
		return false
	}
	if all.meant {
		s.warnOnce("staff-sign", "backsights are written as plus and foresights as minus: the minus is read as \"subtract\", not as an inverted staff")
	} else {
		f := s.warnOnce("staff-sign", "foresights below zero are read as an inverted staff; if the minus only means \"subtract\", remove it, or write + before the backsights")
		if !all.inverted {
			f.Level = network.DoubtLevel
		}
	}
	return all.meant
}

// settleSigns makes the readings of a signed book those of the staff.
func (r *bookReader) settleSigns() {
	var all signs
	var open *bookRow
	lastFore := 0.0
	for i := range r.rows {
		b := &r.rows[i]
		for k, s := range b.sights {
			all.add(k, s.reading)
		}
		if fore := b.sights[foresight].reading; fore < 0 {
			all.meant = all.meant || r.levelsConfirm(open, b, -fore)
			all.inverted = all.inverted || r.levelsConfirm(open, b, fore)
		}
		if b.has[foresight] {
			lastFore = b.sights[foresight].reading
		}
		if b.has[backsight] {
			samePoint := b.has[foresight] || b.name == "" || i > 0 && b.name == r.rows[i-1].name
			all.meant, open = all.meant || b.plus || samePoint && lastFore < 0 && b.sights[backsight].reading > 0, b
		}
	}
	if all.meant = all.meant && (!all.inverted || all.below[foresight] > 1); !r.subtracted(&all) {
		return
	}
	var odd rowList
	for i := range r.rows {
		b := &r.rows[i]
		if b.sights[foresight].scale(-1); all.mostlyBelow(intermediate) {
			b.sights[intermediate].scale(-1)
		}
		if math.Min(b.sights[backsight].reading, math.Min(b.sights[intermediate].reading, b.sights[foresight].reading)) < 0 {
			odd.add(b.number)
		}
	}
	if odd.Count > 0 {
		r.suspect(odd, "staff-sign", "a reading whose sign differs from the rest of its column is read as an inverted staff, in %s", odd.Of("row"))
	}
}
