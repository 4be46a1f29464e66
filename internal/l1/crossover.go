package l1

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
)

// crossOver goes from where an interior method ended to an optimal vertex.
func (j *job) crossOver(p *innerPoint, err error) (*Solution, error) {
	var s *simplex
	if err == nil {
		s, err = p.vertex()
	}
	if errors.Is(err, ErrLimit) {
		return j.conclude(&Solution{X: p.x, Dual: p.d}, err)
	}
	if err != nil {
		return nil, err
	}
	solution, err := j.conclude(s.solve())
	if errors.Is(err, ErrStalled) || errors.Is(err, ErrRank) { // the basis was too weak; build one pivot by pivot
		return j.conclude(j.simplexFrom(start{x: p.x, dual: p.d}))
	}
	return solution, err
}

// vertex returns the simplex method at a basis that is optimal or nearly so.
//
// When more rows fit exactly than a basis needs, most choices among them are all
// but singular, more so the larger the network. The optimal basis of a system
// without ties is not, so if need be the ties are broken and it is solved again.
func (p *innerPoint) vertex() (*simplex, error) {
	rows := p.exactRows()
	s := newSimplex(p.job, start{x: p.x, dual: p.d})
	if err := s.install(rows); err != nil || len(rows) == len(s.lu.basis(s.m)) || s.amplification() < 1e5 {
		return s, err
	}
	untied := p.untied()
	q, err := untied.predictorCorrector()
	if p.iterations = untied.iterations; err != nil {
		return nil, err
	}
	rows = slices.DeleteFunc(q.exactRows(), func(i int32) bool { return math.Abs(untied.Y[i]) == far })
	s = newSimplex(p.job, start{x: p.x, dual: q.d})
	return s, s.install(rows)
}

// far stands for any residual that is large in the view of untied.
const far = 1e5

// untied returns the system about p.x, magnified until its ties show, with noise
// to break them.
func (p *innerPoint) untied() *job {
	y := p.residuals(p.x)
	unit := max(1e-6*p.typical(y), p.negligible(y), 1e-200)
	random := rand.New(rand.NewPCG(1, 1))
	for i, r := range y {
		y[i] = max(-far, min(r/(unit+p.noise(i, p.x))+random.NormFloat64(), far))
	}
	untied := newJob(p.ctx, Problem{A: p.A, Y: y, Limit: p.Limit})
	untied.iterations, untied.scale = p.iterations, 1
	return untied
}

// rankedRows returns the rows, the likeliest to fit exactly first, and their
// doubts by row.
func (p *innerPoint) rankedRows() (rows []int32, doubt []float64) {
	rows, doubt = sequence(p.A.Rows), p.doubts(p.residuals(p.x))
	slices.SortFunc(rows, func(a, b int32) int { return cmp.Compare(doubt[a], doubt[b]) })
	return rows, doubt
}

// exactRows returns the rows that seem to fit exactly at the optimum. More than
// the unknowns need are returned only if they leave little doubt.
func (p *innerPoint) exactRows() []int32 {
	rows, doubt := p.rankedRows()
	for k, i := range rows {
		if doubt[i] >= 1 || k >= p.A.Cols && doubt[i] > 1.0/decided {
			rows = rows[:k]
			break
		}
	}
	slices.Sort(rows)
	return rows
}

// amplification estimates how many times an error in the basic rows may grow in
// the unknowns.
func (s *simplex) amplification() (largest float64) {
	noise := make([]float64, s.m)
	for i := range noise {
		noise[i] = s.random.NormFloat64()
	}
	for _, h := range s.lu.solve(nil, noise) {
		largest = max(largest, math.Abs(h.value))
	}
	return largest
}
