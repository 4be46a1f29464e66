package l1

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// overload is the share by which a basic row's dual may pass its bound.
	overload  = 1e-10
	maxRounds = 40
)

// A start is a guess at the optimum. Any part but x may be short or missing.
type start struct {
	x    []float64
	dual []float64
	rows []int32 // likely to fit exactly
}

// A simplex is the method of Barrodale and Roberts (1973) in revised form.
//
// It works on a copy of the matrix whose rows and columns are scaled to order
// 1, so that it minimizes Σ costᵢ|rᵢ| and the dual is bounded by the cost.
// Outside the basis, a row's dual is at the bound on the side of its residual,
// or anywhere between if the residual is zero. The basic duals balance the rest,
// and one that passes its bound shows a way downhill.
//
// An unknown that the basis does not yet hold is pinned by a row of no cost.
// Ties are broken by shifting y at random, far below any accuracy that matters;
// the shifts are taken back before the optimum is accepted.
type simplex struct {
	*job
	m, n          int
	rows, columns vectors
	everyColumn   []int32
	unit          []float64 // by column: the unknown is x · unit
	cost, dual    []float64 // by row, and then by pin
	x, r          []float64
	zero          []float64 // by row: a residual up to this is zero
	shift         []float64 // by row: what has been added to y
	nudge         float64   // the size of a shift, as a share of zero
	frozen        []bool    // by row: its residual is taken never to change sign
	probing       bool      // uniqueness is being tested

	lu     lu
	prices pricing
	edge   edge
	pivots int
	random *rand.Rand
}

// simplexFrom pivots from a guess to the optimum.
func (j *job) simplexFrom(from start) (*Solution, error) {
	s := newSimplex(j, from)
	if err := s.install(from.rows); err != nil {
		return nil, err
	}
	return s.solve()
}

func (s *simplex) solve() (*Solution, error) {
	err := s.optimize()
	solution := s.solution()
	if err == nil {
		solution.Unique, err = s.unique()
	}
	return solution, err
}

func newSimplex(j *job, from start) *simplex {
	m, n := j.A.Dims()
	s := &simplex{
		job: j, m: m, n: n, x: make([]float64, n), r: j.residuals(from.x),
		cost: make([]float64, m+n), dual: make([]float64, m+n),
		zero: make([]float64, m), shift: make([]float64, m), frozen: make([]bool, m),
		nudge: 0.01, random: rand.New(rand.NewPCG(1, 1)),
	}
	s.edge.rate = make([]float64, m)
	s.prices.listed, s.prices.sketch = make([]bool, m+n), make([]sketch, m+n)
	s.unit = units(j.A)
	s.rows = scaledRows(j.A, s.unit, s.cost)
	s.columns.transpose(&s.rows, n)
	s.everyColumn = sequence(n)
	floats.DivTo(s.x, from.x, s.unit)
	for i, d := range from.dual {
		s.dual[i] = max(-1, min(d, 1)) * s.cost[i]
	}
	small := j.negligible(s.r)
	for i, r := range s.r {
		noise := j.noise(i, from.x)
		s.zero[i] = max((small+noise)/s.cost[i], 1e-200)
		if s.r[i] = r / s.cost[i]; math.Abs(r) <= noise {
			s.r[i] = 0
		}
	}
	return s
}

func (s *simplex) basic(i int32) bool { return s.lu.slot[i] >= 0 }

func (s *simplex) pin(i int32) bool { return int(i) >= s.m }

// install factorizes a basis chosen among the candidates.
func (s *simplex) install(candidates []int32) error {
	s.prices.sketched = false
	clear(s.dual[s.m:])
	return s.lu.factorize(s.ctx, &s.rows, s.n, candidates)
}

// optimize descends in rounds, each from the true y, until one has nothing to do.
func (s *simplex) optimize() error {
	for range maxRounds {
		floats.Sub(s.r, s.shift)
		clear(s.shift)
		s.settle()
		before := s.pivots
		if err := s.descend(); err != nil || s.pivots == before {
			return err
		}
		s.nudge = max(s.nudge/10, 1e-6)
	}
	return ErrStalled
}

// descend pivots until no basic row is overloaded.
func (s *simplex) descend() error {
	for p := s.mostOverloaded(); p >= 0; p = s.mostOverloaded() {
		if s.patience > 0 && s.pivots >= s.patience && len(s.prices.overloaded) > 2*warmPivots {
			return ErrLimit
		}
		sound, err := s.pivot(p)
		if err != nil {
			return err
		}
		if !sound || s.lu.stale() {
			if err := s.install(s.lu.basis(s.m)); err != nil {
				return err
			}
			s.settle()
		}
	}
	return nil
}

// settle moves to the vertex of the basis and makes the duals agree with it.
func (s *simplex) settle() {
	s.edge.move = s.lu.solve(s.edge.move, s.r)
	for _, h := range s.edge.move {
		s.x[h.at] += h.value
		s.columns.addTo(s.r, int(h.at), -h.value)
	}
	for i := range int32(s.m) {
		if !s.basic(i) && !s.frozen[i] {
			s.dual[i] = dualFor(s.r[i], s.zero[i], s.cost[i], s.dual[i])
			s.keepSide(i)
		}
	}
	for range 2 { // the second pass refines the first
		s.addColumnSums(s.dual, -1)
		s.lu.add(s.everyColumn, s.dual[s.m:], -1)
		s.rebalance()
	}
	for _, i := range s.lu.row {
		s.review(i)
	}
}

// addColumnSums adds a multiple of Aᵀv to what the basis will next express.
func (s *simplex) addColumnSums(v []float64, multiple float64) {
	for col := range s.n {
		s.lu.add(s.everyColumn[col:col+1], []float64{s.columns.dot(col, v)}, multiple)
	}
}

// rebalance changes the basic duals so that Aᵀd changes by what has been added.
func (s *simplex) rebalance() {
	s.edge.column = s.lu.express(s.edge.column, 0)
	for _, z := range s.edge.column {
		s.dual[z.at] += z.value
		s.review(z.at)
	}
}

// keepSide breaks a tie by shifting y.
func (s *simplex) keepSide(i int32) {
	if !onSide(s.r[i], s.cost[i], s.dual[i]) {
		r := nudged(s.cost[i], s.dual[i], s.nudge*s.zero[i], s.random)
		s.r[i], s.shift[i] = r, s.shift[i]+r-s.r[i]
	}
}

// solution returns the present vertex in the problem's own units.
func (s *simplex) solution() *Solution {
	x := floats.MulTo(make([]float64, s.n), s.x, s.unit)
	dual := floats.DivTo(make([]float64, s.m), s.dual[:s.m], s.cost[:s.m])
	return &Solution{X: s.polish(x), Dual: dual, Basis: s.lu.basis(s.m)}
}

// polish removes what is left in the basic rows, unless the others lose by it.
func (s *simplex) polish(x []float64) []float64 {
	r := s.residuals(x)
	before := floats.Norm(r, 1)
	floats.Div(r, s.cost[:s.m])
	polished := slices.Clone(x)
	for _, h := range s.lu.solve(nil, r) {
		polished[h.at] += h.value * s.unit[h.at]
	}
	if floats.Norm(s.residuals(polished), 1) <= before*(1+1e-12) {
		return polished
	}
	return x
}

// unique reports whether the optimum just reached is the only one, and spoils
// the state. That is so if every move from it costs something at once: if the
// vertex is still optimal when the rows that fit exactly are slightly cheaper.
func (s *simplex) unique() (bool, error) {
	if !slices.ContainsFunc(s.lu.basis(s.m), func(i int32) bool { return tight(s.cost[i], s.dual[i]) }) {
		return true, nil
	}
	for i := range s.m {
		if s.frozen[i] = math.Abs(s.r[i]-s.shift[i]) > s.zero[i]+tie/s.cost[i] && !s.basic(int32(i)); !s.frozen[i] {
			s.cost[i] *= 1 - flat
			s.dual[i] *= 1 - flat
			s.r[i] = 0
		}
	}
	s.job = newJob(s.ctx, Problem{A: s.A, Y: s.Y}) // these pivots are no part of the solution
	s.nudge, s.probing = 1e-6, true
	s.settle()
	if err := s.descend(); err != nil {
		if errors.Is(err, errEndless) {
			err = nil
		}
		return false, err
	}
	return true, nil
}
