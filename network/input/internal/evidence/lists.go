package evidence

import (
	"fmt"
	"math"
	"slices"

	"github.com/netadjust/netadjust/network/input/internal/heading"
	"github.com/netadjust/netadjust/network/input/internal/tabular"
)

// A list is a block that gives points their coordinates.
type list struct {
	*Block
	name   *column
	values []*column
	flag   *column // nil unless a column tells some points from the others
	tied   int     // the names that observations use

	roles        roles
	height, x, y *column
	groups       []*group
}

// newList finds the names of a block, and the numbers after them. It returns
// nil if there are none.
func (j *job) newList(b *Block) *list {
	l, best := &list{Block: b}, 0.0
	for _, c := range b.columns {
		tied := 0
		for _, x := range c.cells {
			if j.marks[x.text] {
				tied++
			}
		}
		merit := 1 + float64(tied)/float64(len(c.cells))
		for _, clue := range []bool{c.hints("id"), c.count[word] > 0, !c.serial} {
			if clue {
				merit += 0.1
			}
		}
		followed := slices.ContainsFunc(b.columns[c.index+1:], (*column).numeric)
		if c.nameable() && followed && 4*len(c.few(len(c.cells))) > 3*len(c.cells) && merit > best {
			l.name, l.tied, best = c, tied, merit
		}
	}
	if l.name == nil {
		return nil
	}
	for _, c := range b.columns {
		texts := c.few(2)
		last := len(l.values) == 0 && !slices.ContainsFunc(b.columns[c.index+1:], (*column).numeric)
		coded := texts != nil && c.count[decimal] == 0 && !last && (c.count[word] > 0 || c.size <= 2 && (len(texts) == 1 && len(c.cells) > 2 || texts["1"]))
		switch {
		case c == l.name || c.filled() == 0:
		case c.says("fixed") || saysControl(c), coded && len(texts) == 2 && l.flag == nil && (len(c.cells) > 2 || c.switches()):
			l.flag = c
		case c.numeric() && !coded && (c.index > l.name.index || c.count[decimal] > 0) && !c.says("remark", "result"):
			l.values = append(l.values, c)
		}
	}
	if len(l.values) == 0 {
		return nil
	}
	l.chooseByCount()
	return l
}

// saysControl reports whether a column holds such words as fixed and free.
func saysControl(c *column) bool {
	texts, held := c.few(4), false
	for text := range texts {
		if held = held || heading.Means(text, "held"); text != "" && !heading.Means(text, "held") && !heading.Means(text, "free") {
			return false
		}
	}
	return held
}

// chooseByCount takes one number for a height, two for a place, and three for both.
func (l *list) chooseByCount() {
	headed := func(fields ...heading.Field) *column {
		if i := slices.IndexFunc(l.values, func(c *column) bool { return c.hints(fields...) }); i >= 0 {
			return l.values[i]
		}
		return nil
	}
	l.height, l.x, l.y = headed("height"), headed("x", "east", "lon"), headed("y", "north", "lat")
	rest := slices.DeleteFunc(slices.Clone(l.values), func(c *column) bool { return c == l.height || c.hints("sigma") || isSigma(c) && c != l.values[0] })
	if l.x == nil || l.y == nil || l.x == l.y {
		if l.x, l.y = nil, nil; len(rest) >= 2 {
			l.x, l.y = rest[0], rest[1]
		}
	}
	if rest = slices.DeleteFunc(rest, func(c *column) bool { return c == l.x || c == l.y }); l.height == nil && len(rest) > 0 {
		l.height = rest[0]
	}
}

// isSigma reports whether a column's numbers are all positive, and too small
// for coordinates.
func isSigma(c *column) bool {
	return !slices.ContainsFunc(c.cells, func(x cell) bool { return x.value <= 0 || x.value > 0.1 })
}

// blank reports whether a row gives no coordinates, or only zeros.
func (l *list) blank(row int) bool {
	return !slices.ContainsFunc([]*column{l.height, l.x, l.y}, func(c *column) bool { return c != nil && math.Abs(c.cells[row].value) > 0 })
}

// rows returns those that give coordinates. Zeros stand for none if several
// points have them.
func (l *list) rows() (rows []int) {
	var all []int
	for row := range l.lines {
		if all = append(all, row); !l.blank(row) {
			rows = append(rows, row)
		}
	}
	if len(rows) == 0 || len(all)-len(rows) < 2 {
		return all
	}
	return rows
}

// heights returns the list's heights in metres.
func (l *list) heights(c *column, rows []int, unit float64) (edges []edge) {
	for _, row := range rows {
		if x := c.cells[row]; x.number() && l.name.cells[row].text != "" {
			edges = append(edges, edge{"", l.name.cells[row].text, x.value * c.metres(unit)})
		}
	}
	return edges
}

// readList settles the columns of a list, once the observations are known.
func (j *job) readList(l *list, runs *frame) bool {
	leveled, placed := false, false
	for _, x := range l.name.cells {
		leveled, placed = leveled || j.leveled[x.text], placed || j.measured[x.text]
	}
	l.confirm("")
	if leveled && !placed && len(l.values) > 1 && (l.height == nil || !l.height.hints("height")) {
		j.chooseHeights(l, runs)
	}
	l.roles = newRoles(l.Block)
	l.roles.set(l.name, "id")
	for i, c := range []*column{l.x, l.y, l.height} {
		switch {
		case c == nil:
		case c.says("x", "y", "east", "north", "lon", "lat", "height"):
			l.roles.keep(c)
		default:
			l.roles.set(c, c.as([]string{"x", "y", "height"}[i]))
		}
	}
	for _, c := range l.values {
		if l.roles.texts[c.index] == "" {
			l.doubt(fmt.Sprintf("nothing says what the numbers in column %d are", c.index+1))
		}
	}
	if l.flag != nil && (l.flag.says("fixed") || saysControl(l.flag)) {
		l.roles.set(l.flag, "fixed")
	}
	l.Columns = l.roles.list()
	switch {
	case l.tied == 0 || l.name.count[word] == 0 && 2*l.tied < len(l.lines) && l.Header == nil:
		l.Standing, l.Why = Unread, otherNames
	case leveled && l.height != nil || placed && l.x != nil:
		return true
	default:
		l.Standing, l.Why = Unread, "these are not the coordinates that the observations of these points need"
	}
	return false
}

// chooseHeights picks, of several columns, the one that the runs agree with.
func (j *job) chooseHeights(l *list, runs *frame) {
	var best *column
	most := convincing / 2
	for _, c := range l.values {
		if total, _ := odds(runs.disagreement(l.heights(c, l.rows(), j.unit)), 2*j.rise, math.Pow10(-c.places)); total > most {
			best, most = c, total
		}
	}
	switch {
	case best != nil && best != l.height:
		l.height, l.x, l.y = best, nil, nil
	case best != nil || l.x == nil:
	case l.height != nil:
		l.doubt("no run confirms which column holds the heights")
	case !l.x.hints("x", "east", "lon"):
		l.height, l.x, l.y = l.x, nil, nil
	}
}

// disagreement returns how far heights are from fitting the frame.
func (f *frame) disagreement(heights []edge) []float64 {
	names := make([]string, len(heights))
	for i, e := range heights {
		names[i] = e.to
	}
	return f.gaps(names, func(i int) (int32, float64) { return 0, heights[i].rise })
}

// parts describes some rows of the list, by as few ranges as it takes.
func (l *list) parts(rows []int, columns []string) (parts []tabular.Part) {
	for i, row := range rows {
		if number := l.lines[row].row; i > 0 && rows[i-1] == row-1 {
			parts[len(parts)-1].Last = number
		} else {
			parts = append(parts, tabular.Part{First: number, Last: number, Columns: columns})
		}
	}
	return parts
}
