package adjustment

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/internal/sparse"
	"github.com/netadjust/netadjust/linearize"
	"github.com/netadjust/netadjust/observations"
)

// A covariance gives entries of the parameters' a priori covariance matrix.
//
// The factor's inverse Q belongs to the held coordinates. With G the open
// motions and B their part on the datum's coordinates, so that BᵀG = I, the
// S-transformation gives (I − GBᵀ) Q (I − BGᵀ). That needs only U = QB, one
// solution per motion.
type covariance struct {
	s       *solution
	inverse *sparse.Inverse
	g, u    [][]float64 // by motion, then by parameter
	core    [][]float64 // BᵀU

	solved map[int][]float64 // whole columns of Q, for pairs off the factor's pattern
}

func (s *solution) covariance(ctx context.Context) (*covariance, error) {
	if err := s.factorize(ctx); err != nil {
		return nil, err
	}
	inverse, err := s.factor.Inverse(ctx)
	if err != nil {
		return nil, err
	}
	c := &covariance{s: s, inverse: inverse, g: s.model.Motions()}
	datum := s.model.Datum().Coordinates
	for _, g := range c.g {
		b := make([]float64, s.a.Cols)
		for _, p := range datum {
			if column := s.model.Column(p); column >= 0 {
				b[column] = g[p]
			}
		}
		s.factor.Solve(b)
		u := make([]float64, len(g))
		for column, p := range s.model.Columns() {
			u[p] = b[column]
		}
		core := make([]float64, len(c.g))
		for k, other := range c.g {
			for _, p := range datum {
				core[k] += other[p] * u[p]
			}
		}
		c.u, c.core = append(c.u, u), append(c.core, core)
	}
	return c, nil
}

// at returns the covariance of two parameters. Unless they share an
// observation it costs a solution, and is not safe for concurrent use.
func (c *covariance) at(p, q linearize.Parameter) float64 {
	value := 0.0
	if i, j := c.s.model.Column(p), c.s.model.Column(q); i >= 0 && j >= 0 {
		var known bool
		if value, known = c.inverse.At(i, j); !known {
			value = c.column(i)[j]
		}
	}
	for k, g := range c.g {
		value -= g[p]*c.u[k][q] + c.u[k][p]*g[q]
		for l, other := range c.g {
			value += g[p] * c.core[k][l] * other[q]
		}
	}
	return value
}

func (c *covariance) column(i int) []float64 {
	if column, ok := c.solved[i]; ok {
		return column
	}
	if len(c.solved) >= 6 || c.solved == nil { // the coordinates of one pair of points
		c.solved = map[int][]float64{}
	}
	column := make([]float64, c.s.a.Cols)
	column[i] = 1
	c.s.factor.Solve(column)
	c.solved[i] = column
	return column
}

func (c *covariance) sigma(p linearize.Parameter) float64 { return root(c.at(p, p)) }

// root is the square root of a variance that rounding may have pushed below zero.
func root(variance float64) float64 { return math.Sqrt(math.Max(variance, 0)) }

// respond sets response to Q·a on a's own columns, and returns aᵀQa.
func (c *covariance) respond(response []float64, columns []int32, a []float64) float64 {
	clear(response)
	for k, i := range columns {
		for l, j := range columns[:k+1] {
			q, _ := c.inverse.At(int(i), int(j))
			response[k] += q * a[l]
			if l < k {
				response[l] += q * a[k]
			}
		}
	}
	return floats.Dot(response, a)
}

// among returns Q on columns that all share a row.
func (c *covariance) among(columns []int32) [][]float64 {
	q := make([][]float64, len(columns))
	for k, i := range columns {
		q[k] = make([]float64, len(columns))
		for l, j := range columns {
			q[k][l], _ = c.inverse.At(int(i), int(j))
		}
	}
	return q
}

// displacement returns how far the response to a moves one point along the
// given axes, in the network's own datum.
func (c *covariance) displacement(point int, axes observations.Axes, columns []int32, a, response []float64) float64 {
	sum := 0.0
	for axis := range observations.Height + 1 {
		if !axes.Has(axis) {
			continue
		}
		p, moved := linearize.Coordinate(point, axis), 0.0
		own := c.s.model.Column(p)
		for k, column := range columns {
			if int(column) == own {
				moved += response[k]
			}
			for m, g := range c.g {
				moved -= g[p] * c.u[m][c.s.model.Columns()[column]] * a[k]
			}
		}
		sum += moved * moved
	}
	return math.Sqrt(sum)
}

// ellipse returns the standard ellipse of a plane covariance, times factor.
func ellipse(ee, nn, en, factor float64) Ellipse {
	mean, spread := (ee+nn)/2, math.Hypot((nn-ee)/2, en)
	azimuth := math.Mod(math.Atan2(2*en, nn-ee)/2+math.Pi, math.Pi)
	return Ellipse{Major: factor * root(mean+spread), Minor: factor * root(mean-spread), Azimuth: azimuth}
}
