package evidence

import (
	"math"
	"slices"
)

// convincing is the logarithm of the odds that settle a question.
var convincing = math.Log(50)

// steepest is the height difference, in metres, that few runs exceed.
const steepest = 100

// levels is a forest of marks, each with its height over its tree's root.
type levels struct {
	above []int32 // a root holds its size, negated
	rise  []float64
}

func newLevels(marks int) *levels {
	l := &levels{make([]int32, marks), make([]float64, marks)}
	for i := range l.above {
		l.above[i] = -1
	}
	return l
}

// find returns a mark's root and its height over it. Joining the smaller tree
// to the larger keeps the way short.
func (l *levels) find(mark int32) (root int32, height float64) {
	for ; l.above[mark] >= 0; mark = l.above[mark] {
		height += l.rise[mark]
	}
	return mark, height
}

// join adds a run. If it closes a loop, it returns the misclosure.
func (l *levels) join(from, to int32, rise float64) (misclosure float64, closes bool) {
	a, start := l.find(from)
	b, end := l.find(to)
	misclosure = start + rise - end
	switch {
	case a == b:
		return misclosure, true
	case l.above[a] <= l.above[b]:
		l.above[a], l.above[b], l.rise[b] = l.above[a]+l.above[b], a, misclosure
	default:
		l.above[b], l.above[a], l.rise[a] = l.above[a]+l.above[b], b, -misclosure
	}
	return 0, false
}

// An edge is a height difference in metres. The empty name is the datum, from
// which heights count.
type edge struct {
	from, to string
	rise     float64
}

// A frame is the heights that the rest of a job gives, in as many separate
// parts as it has.
type frame struct {
	index map[string]int32
	*levels
	rounding float64 // the coarsest that a height may have: a metre, a tenth or else 0
}

func newFrame(lists ...[]edge) *frame {
	f := &frame{index: map[string]int32{}, levels: newLevels(0)}
	for _, edges := range lists {
		for _, e := range edges {
			f.join(f.mark(e.from), f.mark(e.to), e.rise)
			for _, step := range [...]float64{1, 0.1} {
				if e.from == "" && math.Abs(math.Remainder(e.rise, step)) < 1e-9 {
					f.rounding = max(f.rounding, step)
				}
			}
		}
	}
	return f
}

func (f *frame) mark(name string) int32 {
	i, ok := f.index[name]
	if !ok {
		i = int32(len(f.above))
		f.index[name], f.above, f.rise = i, append(f.above, -1), append(f.rise, 0)
	}
	return i
}

// gaps compares heights with the frame's. Heights have the same zero if they
// have the same root. It returns the differences that no shift takes up.
func (f *frame) gaps(names []string, height func(i int) (root int32, height float64)) (gaps []float64) {
	shifts := map[[2]int32]float64{}
	for i, name := range names {
		mark, known := f.index[name]
		if !known {
			continue
		}
		own, value := height(i)
		root, given := f.find(mark)
		if shift, met := shifts[[2]int32{own, root}]; met {
			gaps = append(gaps, value-given-shift)
		} else {
			shifts[[2]int32{own, root}] = value - given
		}
	}
	return gaps
}

// odds weighs misclosures as those of measurements against those of numbers
// that are unrelated, whose sums would scatter by chance. Both are taken as
// Cauchy-distributed, the first at the best of a few scales that are no finer
// than the numbers are written, and one loop in five may hold a blunder. It
// returns the logarithm of the likelihood ratio, and the highest that it was on
// the way: by Ville's inequality chance seldom lifts either, and the second is
// not spoiled by the long loops that come last.
func odds(misclosures []float64, chance, finest float64) (total, peak float64) {
	const enough = 500
	if len(misclosures) == 0 || chance <= finest {
		return 0, 0
	}
	total = math.Inf(-1)
	for share := 0.05; share > 1e-4; share /= 3 {
		scale, sum := max(share*chance, finest), 0.0
		for _, w := range misclosures[:min(len(misclosures), enough)] {
			ratio := chance / scale * (1 + w*w/(chance*chance)) / (1 + w*w/(scale*scale))
			sum += math.Log(0.2 + 0.8*ratio)
			peak = max(peak, sum)
		}
		total = max(total, sum)
	}
	return total, peak
}

// A trial is how well one column does as the height differences of a block.
type trial struct {
	*column
	fore *column // if the column is a backsight

	loops    float64 // the odds of its own loops
	ties     float64 // the odds that it agrees with the frame
	reversed bool    // it agrees only if the second name is the start
	roughly  bool    // as written, it misses the frame by no more than rounding could explain
	refuted  bool    // it has loops, and they do not close
	scale    float64 // metres in its unit
}

func (t *trial) value(row int) float64 {
	if t.fore != nil {
		return t.cells[row].value - t.fore.cells[row].value
	}
	return t.cells[row].value
}

func (t *trial) odds() float64 { return max(t.loops, 0) + max(t.ties, 0) }

// try closes the loops of a block with a column, and then ties it to a frame.
func (t *trial) try(e *ends, f *frame, usual float64) {
	own := newLevels(len(e.names))
	var misclosures []float64
	for row, again := range e.again {
		// A line that is measured twice agrees with itself, whatever is measured.
		if rise := t.value(row); !again && !math.IsNaN(rise) {
			if w, closes := own.join(e.from[row], e.to[row], rise); closes {
				misclosures = append(misclosures, w)
			}
		}
	}
	finest, chance := math.Pow10(-t.places), 2*t.spread
	for t.places == 0 && finest < 1000 && !slices.ContainsFunc(t.cells, func(c cell) bool { return c.number() && math.Mod(c.value, 10*finest) != 0 }) {
		finest *= 10 // as lengths in round hundreds are
	}
	if t.negative {
		chance = max(chance, 2*t.size)
	}
	total, peak := odds(misclosures, chance, finest)
	if t.loops = total; t.negative { // lengths can close some loops, as in a rectangle
		t.loops = peak
	}
	if !t.negative && t.places == 0 {
		t.loops = min(t.loops, 0)
	}
	t.scale, t.refuted = t.metres(usual), total < -2 && peak < convincing/2
	scales := []float64{t.scale, -t.scale}
	if t.Unit.Size == 0 && t.places <= 2 && t.size > 10 {
		scales = append(scales, 1e-3, -1e-3)
	}
	for i, scale := range scales {
		gaps := f.gaps(e.names, func(mark int) (int32, float64) {
			root, height := own.find(int32(mark))
			return root, scale * height
		})
		if i == 0 {
			t.roughly = !slices.ContainsFunc(gaps, func(gap float64) bool { return math.Abs(gap) > f.rounding })
		}
		unit := math.Abs(scale)
		ties, _ := odds(gaps, max(chance, 2*t.size)*unit, finest*unit)
		if !t.negative && t.size*unit > steepest { // two equal lengths seem to close any loop
			ties = min(ties, 0)
		}
		// Benchmarks of nearly one height fit either way, and prove nothing.
		// Nor do rough heights, which fit some of the runs by chance.
		misses := len(slices.DeleteFunc(slices.Clone(gaps), func(gap float64) bool { return math.Abs(gap) < slack/2 }))
		if i == 0 || t.ties <= 0 && ties > convincing/2 && 3*misses <= len(gaps) {
			t.ties, t.scale, t.reversed = ties, unit, scale < 0
		}
	}
}
