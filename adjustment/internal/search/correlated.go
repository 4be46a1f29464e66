package search

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/netadjust/netadjust/adjustment/internal/assess"
	"github.com/netadjust/netadjust/adjustment/internal/solve"
	"github.com/netadjust/netadjust/network"
)

// searchCorrelated searches as if the observations were independent, and then
// corrects that set by tests that know the covariances.
func (f Finder) searchCorrelated(s *solve.Solution, how Way) error {
	independent := *s.Net
	independent.Blocks = nil
	first, err := f.Again(s, &independent, nil)
	if err == nil {
		err = f.Blunders(first, how)
	}
	if err != nil {
		return err
	}
	aside, alternatives := first.Aside, map[int][]int{}
	for _, b := range first.Rejection {
		alternatives[b.Row] = b.Alternatives
	}
	tests, err := f.correct(s, aside, f.W()*how.Scale, 20+2*len(first.Rejection))
	if err != nil {
		return err
	}
	s.Rejection = []solve.Blunder{}
	for row, test := range tests {
		if aside[row] {
			s.Rejection = append(s.Rejection, solve.Blunder{
				Row: row, Size: test.Blunder(), Sigma: test.Sigma * how.Scale, Alternatives: slices.DeleteFunc(alternatives[row], s.IsAside),
			})
		}
	}
	return nil
}

// correct rejects and takes back rows while that lowers the search's criterion, and
// returns the last tests. Each round costs an adjustment, so a large system moves
// many rows at once: fewer, whenever that does not pay.
func (f Finder) correct(s *solve.Solution, aside []bool, bound float64, rounds int) (tests []assess.RowTest, err error) {
	const largeFrom, mostRounds = 20000, 30 // entries of the matrix
	most, least := 1, math.Inf(1)
	if len(s.A.Index) >= largeFrom {
		most, rounds = s.A.Rows, mostRounds
	}
	var moves []int
	for ; ; rounds-- {
		s.SetAside(aside)
		err := s.Iterate(f.Ctx, f.MaxIterations)
		cost := s.Criterion() - bound*bound*float64(s.DOF())
		if len(moves) > 1 && (errors.As(err, &network.Faults{}) || err == nil && cost > least) {
			most = len(moves) / 2
			for _, row := range moves[most:] {
				aside[row] = !aside[row]
			}
			moves = moves[:most]
			continue
		} else if err != nil {
			return nil, err
		}
		c, err := assess.NewCovariance(f.Ctx, s)
		if err != nil {
			return nil, err
		}
		tests, least = c.TestRows(), cost
		if moves = misjudged(s, tests, bound, most); len(moves) == 0 || rounds <= 0 {
			return tests, nil
		}
		for _, row := range moves {
			aside[row] = !aside[row]
		}
	}
}

// misjudged returns the rows whose rejection or return lowers the criterion most,
// the best first. No two share a mark, unless very many observations hold it.
func misjudged(s *solve.Solution, tests []assess.RowTest, bound float64, most int) (moves []int) {
	const firmFrom = 40 // redundancy
	gains, checks := make([]float64, len(tests)), make([]float64, len(s.Net.Points))
	var rows []int
	for row, test := range tests {
		if gains[row] = test.W*test.W - bound*bound; s.Aside[row] {
			gains[row] = -gains[row]
		}
		if gains[row] > 1e-6 {
			rows = append(rows, row)
		}
		marks, count := s.Observation(row).Marks()
		for _, p := range marks[:count] {
			checks[p] += test.Redundancy
		}
	}
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(gains[b], gains[a]) })
	taken := make([]bool, len(checks))
	for _, row := range rows {
		if len(moves) == most || gains[row] < gains[rows[0]]/1000-bound*bound { // it may be the smear of the best
			break
		}
		marks, count := s.Observation(row).Marks()
		if !slices.ContainsFunc(marks[:count], func(p int) bool { return taken[p] }) {
			moves = append(moves, row)
		}
		for _, p := range marks[:count] {
			taken[p] = checks[p] < firmFrom
		}
	}
	return moves
}
