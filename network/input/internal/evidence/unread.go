package evidence

import (
	"slices"
	"strings"

	"github.com/netadjust/netadjust/network/input/internal/tabular"
)

// giveUp says what a block lacks, and makes the best guess at it.
func (j *job) giveUp(b *Block) {
	b.Parts = nil
	if b.Origin == Headed {
		return
	}
	if j.isTitle(b) {
		if b.Standing, b.Matters = Title, slices.ContainsFunc(b.lines[0].cells, couldBeHeight); b.Matters && b.Origin == Alone && !j.hasControl() && len(j.leveled)+len(j.measured) > 0 {
			b.Reading = Reading{Columns: newRoles(b).list(), Why: "they may give the control that the job lacks"}
		}
		return
	}
	b.Matters = j.matters(b)
	words := slices.DeleteFunc(slices.Clone(b.columns), func(c *column) bool { return !c.nameable() || c.count[word] == 0 || c.says("remark") })
	if b.ends == nil && len(words) >= 2 && words[1].index == words[0].index+1 && words[1].few(1) == nil {
		if e := newEnds(words[0], words[1], func(string) bool { return false }); e != nil {
			b.ends = []*ends{e}
			j.readLines(b, newFrame())
			b.Reading = Reading{Columns: b.Columns, Why: "no two columns hold the same point names, as the ends of lines would"}
		}
	}
	if b.Columns == nil {
		b.Columns, b.Why = newRoles(b).list(), "no column names the points"
		if len(words) > 0 {
			b.Why = "no column of numbers stands beside the names"
		}
	}
}

// couldBeHeight rules out an ordinal such as "2." and a sigma, among the numbers of a title.
func couldBeHeight(c cell) bool {
	return c.odd || c.class == decimal && !strings.HasSuffix(c.text, ".") && (c.value <= 0 || c.value > 0.1)
}

// isTitle reports whether a short block is words that name no mark.
func (j *job) isTitle(b *Block) bool {
	for _, l := range b.lines {
		words, numbers := 0, 0
		for _, c := range l.cells {
			switch {
			case c.class == word && j.marks[c.text] && (l.lead >= 0 || j.marks[l.cell(0).text] && j.marks[l.cell(1).text]):
				return false
			case c.class == word:
				words++
			case c.number():
				numbers++
			}
		}
		if words < numbers || l.lead >= 0 && (len(j.marks) == 0 || numbers > 1 || b.Rows() > 1) {
			return false
		}
	}
	return b.Rows() <= 3
}

// matters reports whether a block that is left out could hold observations of
// the job's marks, or the control that it lacks.
func (j *job) matters(b *Block) bool {
	held := j.hasControl()
	named := slices.ContainsFunc(b.columns, func(c *column) bool {
		count := 0
		for _, x := range c.cells {
			if _, from, to := tabular.CutNames(x.text); j.marks[x.text] || x.class == word && (j.marks[from] || j.marks[to]) {
				count++
			}
		}
		return count > 0 && c.count[word] > 0 || 2*count > len(c.cells) && !c.serial
	})
	switch {
	case b.ends != nil && b.Why != sameLines && slices.ContainsFunc(b.ends[0].names, func(name string) bool { return j.leveled[name] || j.measured[name] }) && b.lines[0].lead >= 0:
		return true
	case b.Why == sameLines, b.Why == sameList && held:
		return false
	case b.Origin == Alone:
		return named || b.Rows() > 2 && (b.Source.Sheet == "" || b.ends != nil) || !held
	}
	return named && (b.ends != nil || !held || b.Header == nil)
}

func (j *job) hasControl() bool {
	return j.held != 0 || slices.ContainsFunc(j.blocks, func(b *Block) bool { return b.control })
}
