package tabular

import (
	"fmt"

	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/heading"
	"github.com/netadjust/netadjust/network/input/internal/table"
)

// newReturnMeasure reads the back runs of lines that were leveled both ways.
// They go from the row's to to its from, and may be written with either sign.
func (s *section) newReturnMeasure(c *column) *measure {
	m := s.newMeasure("dh", c)
	m.reversed = true
	if s.takeCensus(); c.census.alike > 0 {
		m.sign = -1
		s.warnOnce("column-meaning", "%s mostly has the sign of the forward run, so it is read as a second height difference in the forward direction", draft.Quote(c.header))
	} else {
		s.warnOnce("column-meaning", "%s is read as a run of its own, back from the row's end to its start", draft.Quote(c.header))
	}
	return m
}

// countReturn notes whether a row's back run has the sign of its forward run.
func (k *counter) countReturn(row *table.Row, back *column) {
	if product := k.first("dh").glance(row).Value * back.glance(row).Value; product > 0 {
		back.census.alike++
	} else if product < 0 {
		back.census.alike--
	}
}

// namesSense refuses, once, a column of directions that says "forward" or "back".
// Nothing tells whether the names or the sign of a back run have been turned.
func (s *section) namesSense(row *table.Row, c *column) bool {
	text := c.peek(row)
	if c.field != "direction" || !s.has("dh") || !heading.Means(text, "outward") && !heading.Means(text, "homeward") {
		return false
	}
	if s.firstTime("sense") {
		s.Draft.Fault(s.at(row.Number), fmt.Sprintf("%s holds %s, so the sign of the back runs is not clear", draft.Quote(c.header), draft.Quote(text)),
			"make every dh the height of to minus that of from, and head this column group; or use two columns, dh forward and dh back")
	}
	return true
}
