package evidence

import (
	"slices"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/heading"
	"github.com/netadjust/netadjust/network/input/internal/tabular"
)

// Breaks reports whether a block may be no part of the list that it follows.
func (b *Block) Breaks() bool {
	return !b.Fits(b.Above) || b.Header != nil && !slices.Equal(b.Header, b.Above) && b.lines[0].end > 2
}

// headedAnew reports whether other words than the header above stand over each of
// the block's columns.
func (b *Block) headedAnew() bool {
	return b.Header != nil && !slices.Equal(b.Header, b.Above) && b.lines[0].end > 2 && len(b.Header) >= b.lines[0].end && !slices.Contains(b.Header[:b.lines[0].end], "")
}

// continues reports whether a block, now that it is worked out, is no other than
// the list above it.
func (b *Block) continues() bool {
	for i, c := range b.columns[:min(len(b.columns), len(b.Columns))] {
		role := &column{Heading: heading.Parse(b.Columns[i])}
		above := &column{}
		if i < len(b.Above) {
			above.Heading = heading.Parse(b.Above[i])
		}
		for _, field := range []heading.Field{"to", "dh", "distance", "id"} {
			if role.says(field) && !above.hints(field) {
				return false
			}
		}
		if tabular.IsJoined(b.Columns[i]) && (i >= len(b.Above) || b.Above[i] != b.Columns[i]) {
			return false
		}
		if c.Unit.Size > 0 && c.Unit != above.Unit {
			return false
		}
	}
	return b.Fits(b.Above)
}

// knownAbove returns the headers of the list above, as settings could give them.
func (b *Block) knownAbove() (headers []string) {
	for _, text := range b.Above {
		headers = append(headers, (&column{header: text}).own())
	}
	for i, known := range tabular.KnownAmong(headers) {
		if !known {
			headers[i] = tabular.PassOver
		}
	}
	return headers
}

// rejoin leaves the rows below a table's headers there, unless some are another
// list and all are explained. A header that is amended then serves them too.
func (j *job) rejoin() {
	unread, other := map[network.Source]bool{}, map[network.Source]bool{}
	for _, b := range j.blocks {
		if b.Origin == Below {
			unread[b.Source] = unread[b.Source] || b.Standing == Unread
			other[b.Source] = other[b.Source] || b.Read() && b.Standing != Given
		}
	}
	var above *Block
	for _, b := range j.blocks {
		switch {
		case b.Origin == Headed:
			above = b
		case b.Origin == Below && (unread[b.Source] || !other[b.Source]):
			b.Foreign = b.Standing != Given && b.headedAnew()
			if b.Standing = Unread; above != nil && above.Source == b.Source && above.Read() && slices.Equal(b.Above, above.Header) {
				above.Last, above.Parts[0].Last = b.Last, b.Last
			}
		}
	}
}

// Fits reports whether a block could stand under some headers: it has their
// names and a value, with numbers wherever they want numbers.
func (b *Block) Fits(headers []string) bool {
	headers = slices.DeleteFunc(slices.Clone(headers), tabular.IsConstant)
	var names []*column
	valued, book := false, false
	for i, text := range headers {
		wanted, c := &column{Heading: heading.Parse(text)}, &column{cells: make([]cell, 1), count: [4]int{empty: 1}}
		if i < len(b.columns) {
			c = b.columns[i]
		}
		switch {
		case wanted.hints("from", "to", "at", "id") && !wanted.says("foresight") || tabular.IsJoined(text):
			names = append(names, c)
		case wanted.hints("dh", "distance", "slope_distance", "height", "x", "y", "east", "north", "backsight", "intermediate", "foresight", "length", "setups"):
			if book = book || wanted.says("backsight"); c.filled() > 0 && !c.numeric() {
				return false
			}
			valued = valued || c.filled() > 0
		case wanted.Meanings != nil && !wanted.hints("remark", "group", "sigma"):
			valued = valued || c.filled() > 0
		}
	}
	switch {
	case !valued || book:
		return valued
	case len(names) == 1:
		return names[0].filled() > 0 && (b.ends == nil || b.ends[0].joined() || len(b.columns) <= len(headers) && names[0].distinct())
	}
	// Decimal numbers are names only if they turn up at both ends.
	return !slices.ContainsFunc(names, func(c *column) bool {
		return c.filled() == 0 || !c.nameable() && !slices.ContainsFunc(names, func(other *column) bool {
			e := newEnds(other, c, func(string) bool { return false })
			return other != c && e != nil && e.shared > 0
		})
	})
}
