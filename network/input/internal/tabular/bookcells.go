package tabular

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/heading"
	"github.com/netadjust/netadjust/network/input/internal/level"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/network/input/internal/table"
	"github.com/netadjust/netadjust/observations"
)

// The sights of a level book's row, in the order of sightFields.
const (
	backsight = iota
	intermediate
	foresight
)

// bookRow is what one row holds.
type bookRow struct {
	number            int
	name, group, text string
	to                string // if the row names both ends of a setup
	label             label
	nameless          bool                  // its name only says where it is
	level, known      observations.Optional // the book's own, as written
	derived           bool                  // its level comes from the rises and falls
	rise              observations.Optional // from the row above, by the book's own columns
	plus              bool                  // its backsight is written with one
	faulty            bool                  // it has been refused, or may yet be
	moved             bool                  // its readings have gone to the rows of their stations

	sights     [3]staff
	has        [3]bool
	spacing    float64
	hasSpacing bool
}

// A staff is the numbers of one sight, in metres.
type staff struct {
	reading, length float64
	again           []observations.Optional // in the later sets
	wires           []float64               // the upper and the lower
	flaw            string                  // what is amiss with them
}

func (s *staff) scale(factor float64) {
	s.reading *= factor
	for i := range s.again {
		s.again[i].Value *= factor
	}
	for i := range s.wires {
		s.wires[i] *= factor
	}
}

// bookCells are the columns of a level book.
type bookCells struct {
	*section
	staffs  [3]staffColumns
	shared  staffColumns // serve whichever sight the row is
	spacing lengthColumn // one column of lengths for all sights
	unit    notation.Unit
	levels  bookLevels
}

type staffColumns struct {
	reading, length lengthColumn
	again, wires    []lengthColumn
	point           *column
}

func newBookCells(s *section) bookCells {
	c := bookCells{section: s, unit: s.lengthUnit(s.first("backsight", "reading", "rise"))}
	plain := slices.DeleteFunc(slices.Clone(s.columns), func(c *column) bool { return !s.repeatable(c.field) })
	for k, field := range sightFields {
		c.staffs[k] = c.staffColumns(field, field)
		c.staffs[k].length, c.staffs[k].point = s.lengthColumn(heading.LengthOf(field)), s.first(field+" point")
		for _, each := range plain {
			if len(plain) > 1 && s.has(field) && s.valueBefore(each) == s.first(field) {
				c.staffs[k].length = lengthColumn{each, s.lengthUnit(each)}
			}
		}
	}
	c.shared = c.staffColumns("reading", "")
	if len(plain) == 1 && c.staffs[backsight].length.column == nil {
		c.spacing = lengthColumn{plain[0], s.lengthUnit(plain[0])}
	}
	c.levels = newBookLevels(s, c.unit)
	s.Draft.UseUnit(c.unit)
	return c
}

func (c *bookCells) staffColumns(reading, sight heading.Field) staffColumns {
	all := staffColumns{reading: c.lengthColumn(reading)}
	like := func(list []lengthColumn, field heading.Field) []lengthColumn {
		switch own := c.first(field); {
		case own == nil:
			return list
		case own.Unit.Size > 0:
			return append(list, c.lengthColumn(field))
		default:
			return append(list, lengthColumn{own, all.reading.unit})
		}
	}
	for set := 2; set <= mostSets; set++ {
		all.again = like(all.again, partOf(reading, set))
	}
	all.wires = like(like(nil, partOf(sight, heading.Upper)), partOf(sight, heading.Lower))
	return all
}

// row reads a row's cells.
func (c *bookCells) row(row *table.Row) bookRow {
	b := bookRow{number: row.Number, group: c.group(row, c.first("group")), text: rowText(row), level: c.levels.read(row)}
	b.name, b.to = c.name(row, c.first("id", "from")), c.name(row, c.first("to"))
	if remark := c.name(row, c.first("remarks")); likeName.MatchString(remark) {
		if turn, _ := level.TurnName(remark); !turn {
			b.name = remark
		}
	}
	for k := range c.staffs {
		b.sights[k], b.has[k] = c.staff(row, &c.staffs[k])
	}
	if c.shared.reading.column != nil {
		c.placeShared(row, &b)
	}
	if place := c.first("chainage").peek(row); b.name == "" && place != "" {
		b.name, b.nameless = draft.Name(place), true
	}
	b.plus = strings.HasPrefix(c.staffs[backsight].reading.peek(row), "+")
	b.spacing, b.hasSpacing = c.quantity(row, c.spacing.column, c.spacing.unit)
	b.rise, b.known = c.riseOf(row), c.knownOf(row, b.level)
	return b
}

// likeName matches the remarks that are a mark's name, and no prose.
var likeName = regexp.MustCompile(`^[\p{Lu}.]{1,6}[ -]?(?:\d\S*|\p{Lu}|)$`)

func (c *bookCells) staff(row *table.Row, in *staffColumns) (s staff, has bool) {
	read := func(from lengthColumn) (value observations.Optional) {
		if from.column != nil && !row.Cell(from.index).Merged {
			value.Value, value.Valid = c.quantity(row, from.column, from.unit)
		}
		return value
	}
	if s.length = read(in.length).Value; s.length < 0 {
		c.problemf("", "the length of a sight is below zero")
	}
	first, others := read(in.reading), false
	for _, from := range in.again {
		s.again = append(s.again, read(from))
		others = others || s.again[len(s.again)-1].Value != 0
	}
	for _, from := range in.wires {
		if wire := read(from); wire.Value != 0 {
			s.wires, others = append(s.wires, wire.Value), true
		}
	}
	if others && !first.Valid && in.reading.column != nil && len(c.problems) == 0 {
		c.problemf("", "%s is empty, though the staff has other readings", draft.Quote(in.reading.header))
	}
	s.reading = first.Value
	return s, first.Valid
}

// placeShared serves books with one column of readings. A word says which sight
// each is, or else the column in which its point is named.
func (c *bookCells) placeShared(row *table.Row, b *bookRow) {
	s, has := c.staff(row, &c.shared)
	var kinds []int
	word := heading.Parse(c.first("sight").peek(row))
	sight, _ := word.Sight()
	for k, field := range sightFields {
		if name := c.name(row, c.staffs[k].point); name != "" && !heading.Means(name, "nothing") {
			b.name, kinds = name, append(kinds, k)
		} else if _, means := word.Doubt(field); means || sight.Field == field || k == intermediate && word.Is("i") {
			kinds = append(kinds, k)
		}
	}
	switch {
	case !has:
	case len(kinds) == 1:
		s.length = cmp.Or(s.length, b.sights[kinds[0]].length)
		b.sights[kinds[0]], b.has[kinds[0]] = s, true
	case c.has("sight"):
		c.problemf("write BS, FS or IS", "%s holds %s, which is not a kind of sight", draft.Quote(c.first("sight").header), draft.Quote(c.first("sight").peek(row)))
	default:
		c.problemf("name its point under either the backsight or the foresight", "the row does not show which sight its reading is")
	}
}

// riseOf returns a row's rise less its fall, in metres. Beside readings they are
// only a check, so that nothing in them is a fault.
func (c *bookCells) riseOf(row *table.Row) observations.Optional {
	rise, fall := c.first("rise").glance(row), c.first("fall").glance(row)
	rise.Value, fall.Value = rise.Value*c.unit.Size, fall.Value*c.unit.Size
	if c.onlyRises() {
		rise.Value, rise.Valid = c.quantity(row, c.first("rise"), c.unit)
		fall.Value, fall.Valid = c.quantity(row, c.first("fall"), c.unit)
	}
	if rise.Value != 0 && fall.Value != 0 { // the sums of the two columns
		return observations.Optional{}
	}
	return observations.Optional{Value: rise.Value - math.Abs(fall.Value), Valid: rise.Valid || fall.Valid}
}

func (c *bookCells) onlyRises() bool { return !c.has("backsight", "reading") }

// knownOf returns a row's known height: a number of its own, or else its level if that is marked.
func (c *bookCells) knownOf(row *table.Row, own observations.Optional) observations.Optional {
	column := c.first("known height")
	known := column.glance(row)
	switch text := column.peek(row); {
	case text == "" || known.Valid && known.Value == 0:
	case heading.Means(text, "yes") || heading.Means(text, "held") || strings.EqualFold(text, "h"):
		return own
	case known.Valid && !(own.Valid && column.can("id") && math.Abs(own.Value-known.Value) > 1): // not a benchmark's number
		if column.Unit.Dimension == notation.Length {
			known.Value *= c.lengthUnit(column).Size / c.levels.units[0].Size
		}
		return known
	}
	return observations.Optional{}
}
