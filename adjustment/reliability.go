package adjustment

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/internal/parallel"
	"github.com/netadjust/netadjust/internal/sparse"
	"github.com/netadjust/netadjust/linearize"
)

// noRedundancy is the redundancy below which an observation counts as unchecked.
const noRedundancy = 1e-6

// A rowTest is Baarda's test of one observation against all the others.
type rowTest struct {
	redundancy float64
	w          float64 // signed like the residual
	sigma      float64 // of the estimated blunder; 0 if the row is unchecked
	effect     float64 // of a blunder of that sigma on the coordinates, in their sigmas
	shift      float64 // and on the row's own marks, in metres
}

// blunder estimates the observed value less what the other rows make of it.
func (t rowTest) blunder() float64 { return -t.w * t.sigma }

// testRows tests every row. One that is set aside is tested as if taken back.
func (s *solution) testRows(c *covariance) []rowTest {
	tests := make([]rowTest, s.a.Rows)
	a := s.asFactorized()
	blocks := s.model.Blocks()
	correlated := make([]bool, s.a.Rows)
	for _, b := range blocks {
		for _, row := range b.Rows {
			correlated[row] = true
		}
	}
	parallel.Ranges(a.Rows, func(lo, hi int) {
		var response []float64
		for row := lo; row < hi; row++ {
			if !correlated[row] {
				columns, values := a.Row(row)
				response = slices.Grow(response[:0], len(values))[:len(values)]
				tests[row] = s.testAlone(c, row, 1/s.observation(row).Sigma, columns, values, response)
			}
		}
	})
	for _, b := range blocks {
		s.testBlock(c, a, b, tests)
	}
	return tests
}

// testAlone tests a row that is independent of all rows kept. whitening is
// what its observation was multiplied by.
func (s *solution) testAlone(c *covariance, row int, whitening float64, columns []int32, a, response []float64) rowTest {
	h := c.respond(response, columns, a)
	if s.isAside(row) {
		return rowTest{w: -s.y[row] / math.Sqrt(1+h), sigma: math.Sqrt(1+h) / whitening}
	}
	weight := s.weights[row]
	redundancy := 1 - weight*h
	if redundancy < noRedundancy {
		return rowTest{}
	}
	spread := math.Sqrt(redundancy)
	return rowTest{
		redundancy: math.Min(redundancy, 1), w: -s.y[row] / spread, sigma: 1 / (whitening * spread),
		effect: weight * root(h) / spread, shift: weight * s.markShift(c, row, columns, a, response) / spread,
	}
}

func (s *solution) markShift(c *covariance, row int, columns []int32, a, response []float64) float64 {
	o := s.observation(row)
	traits, marks, most := o.Type.Traits(), [3]int{o.From, o.To, o.Back}, 0.0
	for _, point := range marks[:traits.Marks] {
		most = math.Max(most, c.displacement(point, traits.Axes, columns, a, response))
	}
	return most
}

// testBlock tests correlated rows. A blunder in member i shows in the whitened
// rows as column i of the whitening matrix, and the test is along that column.
func (s *solution) testBlock(c *covariance, a *sparse.Matrix, b linearize.Block, tests []rowTest) {
	columns, _ := a.Row(b.Rows[0])
	combined, plain, response := make([]float64, len(columns)), make([][]float64, len(b.Rows)), make([]float64, len(columns))
	q := c.among(columns)
	for i, row := range b.Rows {
		_, values := a.Row(row)
		if s.isAside(row) {
			tests[row] = s.testAlone(c, row, b.Whitening.At(i, i), columns, values, response)
			continue
		}
		// Undo the whitening, which is triangular over the rows kept.
		plain[i] = slices.Clone(values)
		for k, earlier := range plain[:i] {
			if earlier != nil && b.Whitening.At(i, k) != 0 {
				floats.AddScaled(plain[i], -b.Whitening.At(i, k), earlier)
			}
		}
		floats.Scale(1/b.Whitening.At(i, i), plain[i])

		clear(combined)
		size, misfit := 0.0, 0.0
		for k, other := range b.Rows {
			t := b.Whitening.At(k, i)
			if t == 0 {
				continue
			}
			_, values := a.Row(other)
			floats.AddScaled(combined, s.weights[other]*t, values)
			size, misfit = size+s.weights[other]*t*t, misfit+s.weights[other]*t*s.y[other]
		}
		for k := range response {
			response[k] = floats.Dot(q[k], combined)
		}
		h := floats.Dot(response, combined)
		if size-h < noRedundancy*size {
			continue
		}
		spread := math.Sqrt(size - h)
		tests[row] = rowTest{
			redundancy: 1 - floats.Dot(plain[i], response), w: -misfit / spread, sigma: 1 / spread,
			effect: root(h) / spread, shift: s.markShift(c, row, columns, combined, response) / spread,
		}
	}
}
