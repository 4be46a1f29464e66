package evidence

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/tabular"
)

// A group is the rows of a list that are all control, or all approximate.
type group struct {
	*list
	rows    []int
	places  int // the most decimals that a coordinate has
	control bool
	why     string // empty until it is decided
}

// divide parts a list by its flag, unless that is read as it stands.
func (l *list) divide() {
	byFlag := map[string]*group{}
	for _, row := range l.rows() {
		flag := ""
		if l.flag != nil && !l.roles.has("fixed") {
			flag = l.flag.cells[row].text
		}
		g := byFlag[flag]
		if g == nil {
			g = &group{list: l}
			byFlag[flag], l.groups = g, append(l.groups, g)
		}
		g.rows = append(g.rows, row)
		g.places = max(g.places, int(cmp.Or(l.x, l.height).cells[row].places))
	}
}

func (g *group) decide(control bool, why string) { g.control, g.why = control, why }

// cover counts the marks that some groups name.
func cover(marks map[string]bool, groups ...*group) int {
	named := map[string]bool{}
	for _, g := range groups {
		for _, row := range g.rows {
			if name := g.name.cells[row].text; marks[name] {
				named[name] = true
			}
		}
	}
	return len(named)
}

// chooseControl decides which of the lists of one kind of coordinate are
// control. The marks are those that need such coordinates, and held says that
// the job has control for them already.
func chooseControl(lists []*list, marks map[string]bool, held bool) {
	var open, complete []*group
	for _, l := range lists {
		for _, g := range l.groups {
			switch whole := len(l.groups) == 1; {
			case l.roles.has("fixed"):
				held = true
				g.decide(false, "a column says which points are fixed")
			case whole && l.titled("held") && !l.titled("free") && cover(marks, g) < len(marks):
				held = true
				g.decide(true, "its title calls it control")
			case whole && l.titled("free") && !l.titled("held"), cover(marks, g) == len(marks):
				complete = append(complete, g)
				g.decide(false, "these are approximate values for the new points")
			default:
				open = append(open, g)
			}
		}
	}
	// Control is written to more places than approximations are, and there is less of it.
	slices.SortStableFunc(open, func(a, b *group) int {
		return cmp.Or(cmp.Compare(min(b.places, 3), min(a.places, 3)), cmp.Compare(len(a.rows), len(b.rows)))
	})
	all := cover(marks, open...) == len(marks)
	for i, g := range open {
		switch first := open[0]; {
		case held || i > 0 && (all || g.list == first.list || g.places+2 <= first.places):
			g.decide(false, "these are approximate values beside the control")
			if g.places >= 3 && (held && 2*cover(marks, g) < len(marks) || !held && (g.list == first.list || g.Source != first.Source || g.First < first.First)) {
				g.doubt("nothing confirms which of the points are control")
			} else if !held && (g.places >= first.places && (g.list == first.list || len(g.rows) == len(first.rows)) || first.places < 2) {
				g.doubt("nothing confirms which of the points are control")
			}
		default:
			g.decide(true, "it lists only some of the observed points, as a list of control does")
			if g.places < 2 && len(g.rows) > 3 && 2*cover(marks, g) > len(marks) {
				g.doubt("it is taken for control, but lists most of the points, and to few decimals")
			}
		}
	}
	for _, g := range complete {
		if !held && open == nil {
			g.doubt("it lists the new points too, and nothing says which are control")
		}
	}
}

// slack, in metres, is far more than leveling misses its control by.
const slack = 0.15

// checkControl holds the control heights against the runs.
func (j *job) checkControl(lists []*list, runs *frame) {
	var heights []edge
	var groups []*group
	for _, l := range lists {
		for _, g := range l.groups {
			if g.control && l.height != nil {
				heights, groups = append(heights, l.heights(l.height, g.rows, j.unit)...), append(groups, g)
			}
		}
	}
	gaps := runs.disagreement(heights)
	for i := range gaps {
		gaps[i] = math.Abs(gaps[i])
	}
	for _, g := range groups {
		first := g.lines[g.rows[0]]
		switch {
		case len(gaps) > 0 && numeric.Median(gaps) > slack:
			g.doubt("it is taken for control, but the runs do not agree with it")
		case len(gaps) > 0 || g.titled("held"):
		case first.lead < 0 && g.name.count[word] == 0 && g.Header == nil, len(g.lines) == 1 && !first.gap && first.row > 1 && j.follows(g.Block):
			g.doubt("it is taken for control, which no second benchmark confirms")
		}
	}
}

// Agree reports whether the given heights of a network are only some, are tied
// together by its leveling, and all fit it as closely as benchmarks do.
func Agree(n *network.Network) bool {
	const slack = 0.03 // metres
	j := newJob(nil, 1, n)
	gaps := newFrame(j.runs).disagreement(j.heights)
	return len(j.measured) == 0 && len(gaps) > 0 && len(j.heights) < len(j.leveled) && !slices.ContainsFunc(gaps, func(gap float64) bool { return math.Abs(gap) > slack })
}

// follows reports whether a block comes straight after a list of lines, of
// which it could be a faulty row.
func (j *job) follows(b *Block) bool {
	i := slices.Index(j.blocks, b)
	return i > 0 && j.blocks[i-1].Source == b.Source && j.blocks[i-1].ends != nil
}

// describeLists gives each list its parts. A point that is control is left out
// of the approximations, where it may have other values.
func (j *job) describeLists(lists []*list) {
	type coordinate struct {
		name  string
		plane bool
	}
	held := map[coordinate]bool{}
	key := func(l *list, row int) coordinate { return coordinate{l.name.cells[row].text, l.x != nil} }
	for _, l := range lists {
		for _, g := range l.groups {
			for _, row := range g.rows {
				held[key(l, row)] = held[key(l, row)] || g.control
			}
		}
	}
	for _, l := range lists {
		for _, g := range l.groups {
			rows, columns := g.rows, l.Columns
			if l.control = l.control || g.control || l.roles.has("fixed"); g.control {
				columns = append(slices.Clip(columns), "fixed=yes")
			} else if !l.roles.has("fixed") {
				rows = slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return held[key(l, row)] || j.fixed[l.name.cells[row].text] })
			}
			if l.Parts = append(l.Parts, l.parts(rows, columns)...); l.Standing == Confirmed && (l.Why == "" || g.control) {
				l.Why = g.why
			}
		}
		if l.Standing == Confirmed && (l.namesTwo() || l.namesOthers(j.marks)) {
			l.doubt("a second column looks like names, so these could be lines")
		}
		slices.SortFunc(l.Parts, func(a, b tabular.Part) int { return cmp.Compare(a.First, b.First) })
		if len(l.Parts) > mostBlocks {
			l.Reading = Reading{Columns: l.Columns, Why: "control and other points are mixed, and no column says fixed or free"}
		}
	}
}

// namesOthers reports whether a column that is not read names a mark, in the row of another.
func (l *list) namesOthers(marks map[string]bool) bool {
	return slices.ContainsFunc(l.roles.free(), func(c *column) bool {
		for row, x := range c.cells {
			if x.class == word && marks[x.text] && x.text != l.name.cells[row].text && c != l.flag && (len(c.cells) == 1 || c.few(1) == nil) {
				return true
			}
		}
		return false
	})
}

// namesTwo reports whether every row has a second name, which differs from its
// first only in the number.
func (l *list) namesTwo() bool {
	stem := func(x cell) string { return strings.TrimRight(x.text, "0123456789") }
	return slices.ContainsFunc(l.columns, func(c *column) bool {
		for row, x := range c.cells {
			if name := l.name.cells[row]; x.text == name.text || stem(x) != stem(name) || strings.Trim(stem(x), "0123456789.,+-") == "" {
				return false
			}
		}
		return true
	})
}
