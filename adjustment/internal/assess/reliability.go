package assess

import (
	"math"
	"slices"

	"github.com/netadjust/netadjust/internal/dense"
	"github.com/netadjust/netadjust/internal/parallel"
)

// NoRedundancy is the redundancy below which an observation counts as unchecked.
const NoRedundancy = 1e-6

// A RowTest is Baarda's test of one observation against all the others.
type RowTest struct {
	Redundancy float64
	W          float64 // signed like the residual
	Sigma      float64 // of the estimated blunder; 0 if the row is unchecked
	Effect     float64 // of a blunder of that sigma on the coordinates, in their sigmas
	Shift      float64 // and on the row's own marks, in metres
}

// Blunder estimates the observed value less what the other rows make of it.
func (t RowTest) Blunder() float64 { return -t.W * t.Sigma }

// TestRows tests every row. One that is set aside is tested as if taken back.
func (c *Covariance) TestRows() []RowTest {
	s := c.s
	tests := make([]RowTest, s.A.Rows)
	a := s.AsFactorized()
	blocks := s.Model.Blocks()
	correlated := make([]bool, s.A.Rows)
	for _, b := range blocks {
		for _, row := range b.Rows {
			correlated[row] = true
		}
	}
	order := slices.Clip(c.inverse.RowOrder())
	for row := range a.Rows {
		if a.Start[row] == a.Start[row+1] {
			order = append(order, int32(row))
		}
	}
	parallel.Ranges(len(order), func(lo, hi int) {
		var response []float64
		for _, next := range order[lo:hi] {
			if row := int(next); row < a.Rows && !correlated[row] {
				columns, values := a.Row(row)
				response = slices.Grow(response[:0], len(values))[:len(values)]
				tests[row] = c.testAlone(row, 1/s.Observation(row).Sigma, columns, values, response)
			}
		}
	})
	parallel.Ranges(len(blocks), func(lo, hi int) {
		tester := blockTester{Covariance: c, a: a, engine: dense.Engine{Workers: parallel.Workers()}}
		for _, b := range blocks[lo:hi] {
			tester.test(b, tests)
		}
	})
	return tests
}

// testAlone tests a row that is independent of all rows kept. whitening is
// what its observation was multiplied by.
func (c *Covariance) testAlone(row int, whitening float64, columns []int32, a, response []float64) RowTest {
	s := c.s
	h := c.respond(response, columns, a)
	if s.IsAside(row) {
		return RowTest{W: -s.Y[row] / math.Sqrt(1+h), Sigma: math.Sqrt(1+h) / whitening}
	}
	weight := s.Weights[row]
	redundancy := 1 - weight*h
	if redundancy < NoRedundancy {
		return RowTest{}
	}
	spread := math.Sqrt(redundancy)
	return RowTest{
		Redundancy: math.Min(redundancy, 1), W: -s.Y[row] / spread, Sigma: 1 / (whitening * spread),
		Effect: weight * root(h) / spread, Shift: weight * c.markShift(row, columns, a, response) / spread,
	}
}

func (c *Covariance) markShift(row int, columns []int32, a, response []float64) float64 {
	s := c.s
	o := s.Observation(row)
	traits, marks, most := o.Type.Traits(), [3]int{o.From, o.To, o.Back}, 0.0
	for _, point := range marks[:traits.Marks] {
		most = math.Max(most, c.displacement(point, traits.Axes, columns, a, response))
	}
	return most
}
