package suspect

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A candidate is a mark or a row in a tableau.
type candidate struct {
	mark, row int    // one is -1
	axes      [3]int // its columns by axis, or -1
	columns   []int  // those of them that are independent
	cost      float64
}

// A tableau holds the normal equations of the candidates' columns, with all other
// unknowns eliminated and the right side last. Releasing a candidate sweeps its
// columns (Goodnight 1979), after which every move can be priced from a few entries.
type tableau struct {
	candidates []candidate
	size       []float64 // by column
	t          [][]float64
	released   []bool
	unit       float64 // the penalty of a height
	criterion  float64 // the penalties less the fall in misfit
}

// reduce returns the tableau of some marks and rows, none of them released. The
// other suspects stay as the state has them.
func (s *System) reduce(ctx context.Context, state State, marks, rows []int) (*tableau, error) {
	state = state.clone()
	t, columns := &tableau{unit: s.MarkCost[1]}, [][]Entry(nil)
	for _, m := range marks {
		c := candidate{mark: m, row: -1, axes: [3]int{-1, -1, -1}}
		for axis, column := range s.Marks[m].Columns {
			if len(column) > 0 {
				c.axes[axis], columns = len(columns), append(columns, column)
			}
		}
		state.Released[m], t.candidates = false, append(t.candidates, c)
	}
	for _, row := range rows {
		t.candidates = append(t.candidates, candidate{mark: -1, row: row, axes: [3]int{len(columns), -1, -1}})
		state.Aside[row], columns = false, append(columns, []Entry{{row, 1}})
	}
	p, err := s.projector(ctx, state)
	if err != nil {
		return nil, err
	}
	if err := t.fill(ctx, p, columns, s.Y); err != nil {
		return nil, err
	}
	for k := range t.candidates {
		c := &t.candidates[k]
		for _, column := range c.axes {
			for _, other := range c.axes {
				if column >= 0 && other >= 0 {
					t.size[column] = max(t.size[column], t.size[other])
				}
			}
		}
		if t.chooseColumns(c); c.mark >= 0 {
			c.cost = s.MarkCost[len(c.columns)] + s.Marks[c.mark].Surcharge
		} else {
			c.cost = s.RowCost
		}
	}
	return t, ctx.Err()
}

// spare is the number of columns kept free for a block.
const spare = 3

// fill sets the tableau to CᵀWC − BᵀN⁻¹B, with B = AᵀWC for the columns C.
func (t *tableau) fill(ctx context.Context, p projector, columns [][]Entry, y []float64) error {
	n := len(columns) + spare
	t.t, t.size, t.released = square(n+1), make([]float64, n), make([]bool, len(t.candidates))
	absorbed, err := p.factor.Gram(ctx, len(columns), func(k int, add func(int32, float64)) {
		for _, e := range columns[k] {
			index, values := p.a.Row(e.Row)
			for i, j := range index {
				add(j, p.weights[e.Row]*e.Value*values[i])
			}
		}
	})
	if err != nil {
		return err
	}
	v := slices.Clone(y)
	along := func(column []Entry) (sum float64) {
		for _, e := range column {
			sum += e.Value * v[e.Row]
		}
		return sum
	}
	p.solve(v)
	for k, column := range columns {
		t.t[n][k] = along(column)
		t.t[k][n] = t.t[n][k]
	}
	clear(v)
	for k, column := range columns {
		for _, e := range column {
			v[e.Row] = p.weights[e.Row] * e.Value
		}
		for j, other := range columns[:k+1] {
			t.t[k][j] = along(other) - absorbed[k][j]
			t.t[j][k] = t.t[k][j]
		}
		t.size[k] = along(column)
		for _, e := range column {
			v[e.Row] = 0
		}
	}
	return nil
}

func square(n int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, n*n), n))
}

func (t *tableau) chooseColumns(c *candidate) {
	tested, _, _ := t.normal(c).tested()
	for axis, column := range c.axes {
		if tested[axis] {
			c.columns = append(c.columns, column)
		}
	}
}

// normal returns the equations of a candidate that is not released.
func (t *tableau) normal(c *candidate) (n normal) {
	for i, row := range c.axes {
		for j, column := range c.axes {
			if row >= 0 && column >= 0 {
				n.p[i][j], n.g[i], n.size[i] = t.t[row][column], t.t[row][len(t.size)], t.size[row]
			}
		}
	}
	return n
}

// estimate returns what the tableau says of a candidate.
func (t *tableau) estimate(k int) Estimate {
	if t.released[k] {
		t.toggle(k)
		defer t.toggle(k)
	}
	return t.normal(&t.candidates[k]).estimate()
}

func (t *tableau) clone() *tableau {
	c := *t
	c.t, c.released = square(len(t.t)), slices.Clone(t.released)
	for i, row := range t.t {
		copy(c.t[i], row)
	}
	return &c
}

// gain returns how far the criterion falls if one or two candidates change
// sides, in that order. It is −∞ if that would leave an unknown undetermined.
func (t *tableau) gain(moves ...int) float64 {
	var columns [6]int
	var m [6][7]float64
	var least [6]float64
	n, gain := 0, 0.0
	for _, k := range moves {
		c := &t.candidates[k]
		if len(c.columns) == 0 {
			return math.Inf(-1)
		}
		for _, column := range c.columns {
			if columns[n], least[n] = column, unseen*t.size[column]; t.released[k] {
				least[n] = math.Inf(-1)
			}
			n++
		}
		if gain -= c.cost; t.released[k] {
			gain += 2 * c.cost
		}
	}
	for i, row := range columns[:n] {
		for j := i; j < n; j++ {
			m[i][j] = t.t[row][columns[j]]
		}
		m[i][n] = t.t[row][len(t.size)]
	}
	for k := range n {
		if m[k][k] <= least[k] {
			return math.Inf(-1)
		}
		gain += m[k][n] * m[k][n] / m[k][k]
		for i := k + 1; i < n; i++ {
			for j, share := i, m[k][i]/m[k][k]; j <= n; j++ {
				m[i][j] -= share * m[k][j]
			}
		}
	}
	return gain
}

// toggle releases a candidate or ties it again, and reports whether it could.
func (t *tableau) toggle(k int) bool {
	gain := t.gain(k)
	if math.IsInf(gain, -1) {
		return false
	}
	for _, column := range t.candidates[k].columns {
		row, pivot := t.t[column], t.t[column][column]
		scale := 1 / math.Abs(pivot)
		for i, other := range t.t {
			if share := other[column]; i != column && share != 0 {
				floats.AddScaled(other, -share/pivot, row)
				other[column] = share * scale
			}
		}
		floats.Scale(scale, row)
		row[column] = -1 / pivot
	}
	t.released[k], t.criterion = !t.released[k], t.criterion-gain
	return true
}

// moveTo releases the chosen candidates and no others, as far as it can.
func (t *tableau) moveTo(chosen func(k int) bool) *tableau {
	for _, release := range []bool{false, true} {
		for k := range t.candidates {
			if chosen(k) == release && t.released[k] != release {
				t.toggle(k)
			}
		}
	}
	return t
}

// descend releases, ties and exchanges candidates while that lowers the
// criterion. The pinned one, or -1, stays as it is.
func (t *tableau) descend(pinned int) *tableau {
	for range 10 * len(t.candidates) { // every move gains, so this only guards against rounding
		best, other, most := -1, -1, 1e-6
		for k := range t.candidates {
			if gain := t.gain(k); gain > most && k != pinned {
				best, most = k, gain
			}
		}
		if best < 0 {
			t.exchanges(func(out, in int, gain float64) {
				if gain > most && out != pinned && in != pinned {
					best, other, most = out, in, gain
				}
			})
		}
		if best < 0 {
			break
		}
		if t.toggle(best); other >= 0 {
			t.toggle(other)
		}
	}
	return t
}

// exchanges prices tying each released candidate and releasing another.
func (t *tableau) exchanges(visit func(out, in int, gain float64)) {
	for out := range t.candidates {
		for in := 0; t.released[out] && in < len(t.candidates); in++ {
			if !t.released[in] {
				visit(out, in, t.gain(out, in))
			}
		}
	}
}

// marks returns the marks that are released.
func (t *tableau) marks() (marks []int) {
	for k, c := range t.candidates {
		if t.released[k] && c.mark >= 0 {
			marks = append(marks, c.mark)
		}
	}
	return marks
}
