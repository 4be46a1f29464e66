// Package evidence works out what the columns of a table are from what they
// hold, where its header is missing or not understood.
//
// A table is cut into blocks of rows of one shape. Two columns that draw on one
// set of names are the ends of lines. The column that closes the loops is their
// height difference, and one that agrees with the coordinates their distance. A
// short list of the points that the lines name is control. The outcome is only
// data: headers for ranges of rows, such as the user could have given.
package evidence

import (
	"cmp"
	"math"
	"slices"

	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/tabular"
	"github.com/netadjust/netadjust/observations"
)

// A Standing says how far a reading can be trusted.
type Standing uint8

// The standings.
const (
	Unread    Standing = iota // its Columns are no more than a guess to show
	Guessed                   // read, though nothing confirms it
	Confirmed                 // by closures, control or coordinates
	Given                     // the user's columns fit it, or those of the list above
	Counts                    // a line of counts, which is not read
	Title                     // words with a number among them, which are not read
)

// A Reading is what a block was found to be.
type Reading struct {
	Standing Standing
	Why      string         // the evidence, or what is missing
	Columns  []string       // a header for each column
	Parts    []tabular.Part // the rows to read, and how
}

// Read reports whether the block is to be read.
func (r *Reading) Read() bool { return r.Standing >= Guessed && r.Standing <= Given }

func (r *Reading) confirm(why string) { r.Standing, r.Why = Confirmed, why }

// doubt keeps the first reason for doubt.
func (r *Reading) doubt(why string) {
	if r.Standing != Guessed {
		r.Standing, r.Why = Guessed, why
	}
}

// The reasons for leaving out a block that most likely holds results.
const (
	sameLines  = "it repeats the lines of another list"
	sameList   = "the job has a list of points already"
	otherNames = "no observation uses these names"
)

// Unrelated reports whether reading the block by its best guess would add nothing to the job.
func (r *Reading) Unrelated() bool { return r.Why == otherNames }

// A job is all the blocks, and what the rest of the input says.
type job struct {
	blocks []*Block
	unit   float64 // metres, of lengths that name none

	marks             map[string]bool // that observations name
	leveled, measured map[string]bool // that need a height, and a place
	fixed             map[string]bool
	held, given       observations.Axes // by any point that is not in a block
	lines             map[[2]string]bool
	runs, heights     []edge
	places            map[string][2]float64
	framed            map[string]int32 // the marks of the runs and the heights
	rise              float64          // of a usual run

	// Runs whose loops miss by far are refused, unless the job is trusting.
	trusting, refused bool
}

// Settle gives each block its reading. The networks hold what has been read by
// headers. Columns, if any, are the user's for the blocks that they fit, and
// unit is the size in metres of lengths that name none.
func Settle(blocks []*Block, columns []string, unit float64, networks ...*network.Network) {
	twins := make([]*Block, len(blocks))
	for i, b := range blocks {
		twins[i] = new(*b)
	}
	j := newJob(blocks, unit, networks...)
	if j.settle(columns); !j.refused {
		return
	}
	// The user may vouch for runs whose loops miss, and their control must then be read too.
	j = newJob(twins, unit, networks...)
	j.trusting = true
	j.settle(columns)
	for i, b := range blocks {
		if b.Standing == Unread && twins[i].Read() {
			b.IfTrusted = twins[i].Parts
		}
	}
}

func (j *job) settle(columns []string) {
	blocks := j.blocks
	j.takeBooks()
	lines, lists := j.sort()
	j.settleLines(lines, lists)
	lists = slices.DeleteFunc(lists, func(l *list) bool { return l.Origin <= Beside && columns != nil && l.Fits(columns) })
	j.settleLists(lines, lists)
	for _, b := range blocks {
		switch {
		case b.Standing != Counts && b.Origin <= Beside && columns != nil && b.Fits(columns) && (b.Rows() > 1 || len(blocks) == 1 || !j.isTitle(b)):
			b.give(columns)
		case b.Origin == Below && b.Read() && b.continues():
			b.give(b.knownAbove())
		case b.Standing == Unread:
			j.giveUp(b)
		}
	}
	j.rejoin()
}

// give reads the block by headers that were not worked out.
func (b *Block) give(columns []string) {
	b.Reading = Reading{Standing: Given, Columns: columns, Parts: []tabular.Part{{First: b.First, Last: b.Last, Columns: columns}}}
}

func newJob(blocks []*Block, unit float64, networks ...*network.Network) *job {
	j := &job{
		blocks: blocks, unit: unit, marks: map[string]bool{}, leveled: map[string]bool{}, measured: map[string]bool{},
		fixed: map[string]bool{}, lines: map[[2]string]bool{}, places: map[string][2]float64{},
	}
	for _, n := range networks {
		j.learn(n)
	}
	return j
}

// learn takes in a network, but for the rows that are in question.
func (j *job) learn(n *network.Network) {
	questioned := map[network.Source][]*Block{}
	for _, b := range j.blocks {
		questioned[b.Source] = append(questioned[b.Source], b)
	}
	open := func(s network.Source) bool {
		return slices.ContainsFunc(questioned[network.Source{File: s.File, Sheet: s.Sheet}], func(b *Block) bool { return s.Row >= b.Top && s.Row <= b.Last })
	}
	fromBook := bookHeights(n)
	for _, p := range n.Points {
		if open(p.Source) || fromBook[p.Source] {
			continue
		}
		if p.Given.Has(observations.Height) {
			j.heights = append(j.heights, edge{"", p.ID, p.Coordinates[observations.Height]})
		}
		if p.Given.Has(observations.East) {
			j.places[p.ID] = [2]float64{p.Coordinates[observations.East], p.Coordinates[observations.North]}
		}
		j.held, j.given, j.fixed[p.ID] = j.held|p.Fixed|p.Datum, j.given|p.Given, p.Fixed != 0
	}
	for i := range n.Observations {
		o := &n.Observations[i]
		traits := o.Type.Traits()
		if o.From < 0 || o.To < 0 || traits.Marks < 2 || open(o.Source) {
			continue
		}
		from, to := n.Points[o.From].ID, n.Points[o.To].ID
		if j.lines[[2]string{from, to}] = true; traits.Axes == observations.Vertical {
			j.runs = append(j.runs, edge{from, to, o.Value})
		}
		j.observe(traits.Axes, from, to)
	}
}

func (j *job) observe(axes observations.Axes, names ...string) {
	for _, name := range names {
		if j.marks[name] = true; axes&observations.Vertical != 0 {
			j.leveled[name] = true
		}
		if axes&observations.Plane != 0 {
			j.measured[name] = true
		}
	}
}

func (j *job) settleLines(lines []*Block, lists []*list) {
	short := slices.SortedStableFunc(slices.Values(lists), func(a, b *list) int { return cmp.Compare(b.Rows(), a.Rows()) })
	for _, l := range short { // the shortest come last, and are likeliest to be exact
		for _, row := range l.rows() {
			if name := l.name.cells[row].text; l.x != nil {
				j.places[name] = [2]float64{l.x.cells[row].value * l.x.metres(j.unit), l.y.cells[row].value * l.y.metres(j.unit)}
			}
		}
		if l.height != nil {
			j.heights = append(l.heights(l.height, l.rows(), j.unit), j.heights...)
		}
	}
	known := newFrame(j.runs, j.heights)
	j.framed = known.index
	for _, b := range lines {
		j.readLines(b, known)
	}
	// Some loops close only with the runs of other blocks.
	again := 0
	for _, b := range lines {
		if again >= mostBlocks || len(lines) == 1 || b.Standing == Confirmed {
			continue
		}
		others := [][]edge{j.runs}
		for _, other := range lines {
			if other != b {
				others = append(others, other.rises)
			}
		}
		again++
		j.readLines(b, newFrame(append(others, j.heights)...))
	}
	for _, b := range lines {
		j.vet(b, lines)
	}
}

// vet lets a block share the standing of its like in the same table, and leaves
// unread one that may be no data of the job.
func (j *job) vet(b *Block, lines []*Block) {
	if b.Standing == Guessed && b.Why == unconfirmed && slices.ContainsFunc(lines, func(other *Block) bool {
		return other.Source == b.Source && other.Standing == Confirmed && slices.Equal(other.Columns, b.Columns)
	}) {
		b.confirm("it is laid out like the rows that are confirmed")
	}
	repeats := 0
	for row, again := range b.chosen.again {
		if e := b.chosen; !again && j.lines[[2]string{e.names[e.from[row]], e.names[e.to[row]]}] {
			repeats++
		}
	}
	switch {
	case !b.Read():
		return
	case b.Origin == Headed && !b.amends:
		b.Standing, b.Matters = Unread, b.Standing == Guessed
	case b.Origin == Beside && 2*repeats > b.Rows() && b.Rows() > 2:
		b.Standing, b.Why = Unread, sameLines
	case b.Origin == Beside && b.Standing == Guessed && len(j.lines) > 0, b.Origin != Headed && b.Rows() == 1 && b.Standing == Guessed && (b.chosen.shared < 0.5 || b.lines[0].lead < 0):
		b.Standing = Unread
	}
	if b.Read() || b.Origin == Headed {
		j.observe(b.axes, b.chosen.names...)
	} else {
		b.rises = nil
	}
}

func (j *job) settleLists(lines []*Block, lists []*list) {
	all := [][]edge{j.runs}
	for _, b := range lines {
		all = append(all, b.rises)
	}
	var sizes []float64
	for _, e := range slices.Concat(all...) {
		sizes = append(sizes, math.Abs(e.rise))
	}
	j.rise = numeric.Median(sizes)
	runs := newFrame(all...)
	j.readAcross(runs)
	var heights, places []*list
	for _, l := range lists {
		if l.Standing != Unread || !j.readList(l, runs) {
			continue
		}
		kind, axes := &heights, observations.Vertical
		if l.x != nil && len(j.measured) > 0 {
			kind, axes = &places, observations.Plane
		}
		if l.Origin == Beside && j.given&axes != 0 {
			l.Standing, l.Why = Unread, sameList
			continue
		}
		l.divide()
		*kind = append(*kind, l)
	}
	chooseControl(heights, j.leveled, j.held&observations.Vertical != 0 || slices.ContainsFunc(j.blocks, func(b *Block) bool { return b.control }))
	chooseControl(places, j.measured, j.held&observations.Plane != 0)
	j.checkControl(slices.Concat(heights, places), runs)
	j.describeLists(slices.Concat(heights, places))
}
