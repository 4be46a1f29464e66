package evidence

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/heading"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/network/input/internal/table"
)

// A class is what a cell looks like. A whole number may be a name or a value.
type class uint8

const (
	empty class = iota
	word
	whole
	decimal
)

type cell struct {
	text   string
	value  float64 // NaN unless it is a number
	class  class
	odd    bool  // a word with a decimal number in it
	angle  bool  // in degrees, minutes and seconds
	places uint8 // after the decimal mark
}

func parseCell(from table.Cell) cell {
	c := cell{text: draft.Name(from.Text), value: math.NaN(), class: word}
	switch {
	case c.text == "" || c.text == "-":
		c.class = empty
		return c
	case from.Kind > table.Number:
		return c
	case !notation.StartsAsNumber(strings.TrimPrefix(c.text, "(")):
		c.odd = holdsDecimal(c.text)
		return c
	}
	numeral := c.text
	value, ok := notation.Plain(numeral)
	if !ok {
		if strings.ContainsAny(numeral, "., ") && numeral[0] != '(' { // 5m may be a name
			numeral, _ = notation.CutUnit(numeral)
		}
		var n notation.Number
		n, ok = notation.ParseNumber(numeral)
		value = n.Value
	}
	if !ok && strings.ContainsAny(c.text, "-° ") {
		if degrees, err := notation.ParseSexagesimal(c.text); err == nil && degrees <= 360 && (strings.Count(c.text, "-") != 1 || strings.Contains(c.text, "°")) {
			return cell{text: c.text, value: degrees, class: decimal, angle: true}
		}
	}
	if !ok || math.Abs(value) > 1e12 || c.text[0] == '(' && !strings.ContainsAny(c.text, ".,") {
		c.odd = holdsDecimal(c.text)
		return c
	}
	c.value, c.class = value, whole
	if mark := strings.LastIndexAny(numeral, ".,"); mark >= 0 {
		c.class, c.places = decimal, uint8(min(len(strings.TrimRight(numeral, " )-"))-mark-1, 6))
	} else if strings.Trim(c.text, "0123456789") != "" {
		c.class = decimal // no name has a sign
	}
	return c
}

var decimalInside = regexp.MustCompile(`(?:^|[^\d.])\d+\.\d{2,}(?:$|[^\d.])`)

func holdsDecimal(text string) bool {
	return strings.Contains(text, ".") && decimalInside.MatchString(text)
}

func (c cell) number() bool { return c.class >= whole }

// A column is what one column of a block holds, and what its header says.
type column struct {
	heading.Heading
	index  int
	header string
	meant  []heading.Meaning // by a header that is misspelt
	cells  []cell
	count  [decimal + 1]int // by class

	size, spread     float64 // the median magnitude, and the scatter that chance would give
	places           int     // the most that a number has
	negative, angles bool
	part             bool // by its header, it is the degrees, minutes or seconds of an angle
	serial           bool // it counts the rows
}

func newColumn(index int, lines []line, header string) *column {
	c := &column{Heading: heading.Parse(header), index: index, header: header, cells: make([]cell, len(lines)), serial: true}
	if len(header) > 4 && header[0] < utf8.RuneSelf && c.Meanings == nil {
		c.meant = heading.Parse(c.Suggest([]heading.Field{"from", "to", "dh", "distance", "length", "sigma", "height"})).Meanings
	}
	var values, sizes []float64
	for i := range lines {
		x := lines[i].cell(index)
		c.cells[i] = x
		c.count[x.class]++
		c.angles = c.angles || x.angle
		c.serial = c.serial && x.class == whole && x.value == c.cells[0].value+float64(i)
		if x.number() {
			values, sizes = append(values, x.value), append(sizes, math.Abs(x.value))
			c.negative, c.places = c.negative || x.value < 0, max(c.places, int(x.places))
		}
	}
	c.serial = c.serial && (c.cells[0].value <= 1 || len(lines) > 3)
	c.size = numeric.Median(sizes)
	middle := numeric.Median(values)
	for i, v := range values {
		sizes[i] = math.Abs(v - middle)
	}
	c.spread = 1.5 * numeric.Median(sizes)
	return c
}

func (c *column) filled() int { return len(c.cells) - c.count[empty] }

// numeric allows for a few cells that are mistyped.
func (c *column) numeric() bool { return c.filled() > 0 && 4*c.count[word] <= c.filled() }

// integral reports whether all its numbers are whole, however they are written.
func (c *column) integral() bool {
	return !slices.ContainsFunc(c.cells, func(x cell) bool { return x.number() && x.value != math.Trunc(x.value) })
}

// full allows for a few cells that were forgotten.
func (c *column) full() bool { return 4*c.filled() >= 3*len(c.cells) }

// nameable reports whether the column could name a point in each row. Names
// such as 10.1 need a header to say so.
func (c *column) nameable() bool {
	return c.full() && !c.part && (4*c.count[decimal] <= c.filled() || c.says("from", "at", "to", "id"))
}

// says reports whether the header plainly means one of the fields.
func (c *column) says(fields ...heading.Field) bool {
	for _, field := range fields {
		if doubt, ok := c.Doubt(field); ok && doubt == 0 {
			return true
		}
	}
	return false
}

// hints reports whether the header may mean one of the fields, or is a slip of
// the hand away from it.
func (c *column) hints(fields ...heading.Field) bool {
	for _, field := range fields {
		if _, ok := c.Doubt(field); ok {
			return true
		}
	}
	return slices.ContainsFunc(c.meant, func(m heading.Meaning) bool { return slices.Contains(fields, m.Field) })
}

// few returns the different texts of a column, or nil if there are more than most.
func (c *column) few(most int) map[string]bool {
	texts := map[string]bool{}
	for _, x := range c.cells {
		if texts[x.text] = true; len(texts) > most {
			return nil
		}
	}
	return texts
}

// distinct reports whether no two rows have the same text.
func (c *column) distinct() bool { return len(c.few(len(c.cells))) == len(c.cells) }

// switches reports whether the column says yes in some rows and no in others.
func (c *column) switches() bool {
	texts := c.few(2)
	for text := range texts {
		if text != "" && !heading.Means(text, "yes") && !heading.Means(text, "no") && !heading.Means(text, "rejected") {
			return false
		}
	}
	return len(texts) == 2 && c.count[decimal] == 0
}

// metres returns the size of the column's unit, or else the usual one.
func (c *column) metres(usual float64) float64 {
	if c.Unit.Dimension == notation.Length {
		return c.Unit.Size
	}
	return usual
}

// as returns a role for the column, with the unit that its header names.
func (c *column) as(role string) string {
	switch {
	case c.Unit.Dimension != notation.Length:
		return role
	case strings.Contains(c.Unit.Name, " "):
		return role + " (" + c.Unit.Name + ")"
	}
	return role + "_" + c.Unit.Name
}

// own returns the column's header as a role.
func (c *column) own() string { return strings.NewReplacer(",", " ", "=", " ").Replace(c.header) }
