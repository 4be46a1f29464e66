package assess

import (
	"context"
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/adjustment/internal/solve"
	"github.com/netadjust/netadjust/internal/sparse"
	"github.com/netadjust/netadjust/linearize"
	"github.com/netadjust/netadjust/observations"
)

// A Covariance gives entries of the parameters' a priori covariance matrix.
//
// The factor's inverse Q belongs to the held coordinates. With G the open
// motions and B their part on the datum's coordinates, so that BᵀG = I, the
// S-transformation gives (I − GBᵀ) Q (I − BGᵀ). That needs only U = QB, one
// solution per motion.
type Covariance struct {
	s       *solve.Solution
	inverse *sparse.Inverse
	g, u    [][]float64 // by motion, then by parameter
	core    [][]float64 // BᵀU

	mutex  sync.Mutex
	solved map[int][]float64 // whole columns of Q, for pairs off the factor's pattern
}

// NewCovariance inverts the normal matrix of s, as far as its pattern goes.
func NewCovariance(ctx context.Context, s *solve.Solution) (*Covariance, error) {
	if err := s.Factorize(ctx); err != nil {
		return nil, err
	}
	inverse, err := invert(ctx, s)
	if err != nil {
		return nil, err
	}
	c := &Covariance{s: s, inverse: inverse, g: s.Model.Motions()}
	datum := s.Model.Datum().Coordinates
	for _, g := range c.g {
		b := make([]float64, s.A.Cols)
		for _, p := range datum {
			if column := s.Model.Column(p); column >= 0 {
				b[column] = g[p]
			}
		}
		s.Factor.Solve(b)
		u := make([]float64, len(g))
		for column, p := range s.Model.Columns() {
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

// At returns the covariance of two parameters. Unless their points share an
// observation it costs a solution.
func (c *Covariance) At(p, q linearize.Parameter) float64 {
	value := 0.0
	if i, j := c.s.Model.Column(p), c.s.Model.Column(q); i >= 0 && j >= 0 {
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

func (c *Covariance) column(i int) []float64 {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if column, ok := c.solved[i]; ok {
		return column
	}
	if len(c.solved) >= 6 || c.solved == nil { // the coordinates of one pair of points
		c.solved = map[int][]float64{}
	}
	column := make([]float64, c.s.A.Cols)
	column[i] = 1
	c.s.Factor.Solve(column)
	c.solved[i] = column
	return column
}

// Sigma returns the standard deviation of a parameter.
func (c *Covariance) Sigma(p linearize.Parameter) float64 { return root(c.At(p, p)) }

// root is the square root of a variance that rounding may have pushed below zero.
func root(variance float64) float64 { return math.Sqrt(math.Max(variance, 0)) }

// respond sets response to Q·a on a's own columns, and returns aᵀQa.
func (c *Covariance) respond(response []float64, columns []int32, a []float64) float64 {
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

// displacement returns how far the response to a moves one point along the
// given axes, in the network's own datum.
func (c *Covariance) displacement(point int, axes observations.Axes, columns []int32, a, response []float64) float64 {
	sum := 0.0
	for axis := range observations.Height + 1 {
		if !axes.Has(axis) {
			continue
		}
		p, moved := linearize.Coordinate(point, axis), 0.0
		own := c.s.Model.Column(p)
		for k, column := range columns {
			if int(column) == own {
				moved += response[k]
			}
			for m, g := range c.g {
				moved -= g[p] * c.u[m][c.s.Model.Columns()[column]] * a[k]
			}
		}
		sum += moved * moved
	}
	return math.Sqrt(sum)
}

// An Ellipse gives semi-axes, and the major one's azimuth in [0, π).
type Ellipse struct{ Major, Minor, Azimuth float64 }

// NewEllipse returns the standard ellipse of a plane covariance, times factor.
func NewEllipse(ee, nn, en, factor float64) Ellipse {
	mean, spread := (ee+nn)/2, math.Hypot((nn-ee)/2, en)
	azimuth := math.Mod(math.Atan2(2*en, nn-ee)/2+math.Pi, math.Pi)
	return Ellipse{Major: factor * root(mean+spread), Minor: factor * root(mean-spread), Azimuth: azimuth}
}
