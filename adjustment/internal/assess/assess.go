// Package assess takes a solution to its precision, its redundancy and its tests.
package assess

import (
	"context"
	"math"

	"github.com/netadjust/netadjust/adjustment/internal/critical"
	"github.com/netadjust/netadjust/adjustment/internal/solve"
	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/internal/parallel"
	"github.com/netadjust/netadjust/linearize"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// Options say how to test a solution, and what to scale its precision by.
type Options struct {
	critical.Levels
	TestScale float64 // what the sigmas have to be multiplied by to be trusted
	APriori   bool    // do not scale precision by sigma0
	Pairs     Pairs
}

// A Status is the outcome of a row's test.
type Status uint8

// The statuses.
const (
	OK Status = iota
	Suspected
	Rejected
	Unchecked
)

// An Assessment is plain data about a solution, which it outlasts.
type Assessment struct {
	Options

	DOF         int
	Objective   float64
	Sigma0      observations.Optional
	Approximate bool // it follows a robust fit
	// Scale multiplies the a priori precision. It is sigma0 if Estimated, or else 1,
	// and after a robust fit somewhat more.
	Scale                     float64
	Estimated                 bool
	LineFactor, EllipseFactor float64

	Tests    []RowTest // by row
	Statuses []Status  // by row

	Points          []Point
	Earth           []Earth // by point; nil unless part of the geoid is estimated
	Orientations    []Orientation
	Relative        []Relative
	Lines           []Line
	ByType, ByGroup []VarianceFactor
	Grid            *linearize.Grid
	Findings        network.Findings

	scatter scatter
}

// A Point is the precision of a mark.
type Point struct {
	Adjusted observations.Axes
	Sigma    observations.Vector
	Ellipse  Ellipse
}

// An Orientation is the bearing of a direction set's zero.
type Orientation struct {
	Station      int
	Set          int
	Value, Sigma float64
}

// Solution tests every row of s, and finds the precision of all its unknowns.
func Solution(ctx context.Context, s *solve.Solution, options Options) (*Assessment, error) {
	a := &Assessment{Options: options, DOF: s.DOF(), Objective: s.Criterion(), Grid: s.Model.Grid()}
	if s.Fit.Method != "" {
		a.Approximate, a.Objective = !s.Fit.Exact, s.Fit.Objective
	}
	if a.Approximate {
		if err := a.testRobustFit(ctx, s); err != nil {
			return nil, err
		}
	}
	c, err := NewCovariance(ctx, s)
	if err != nil {
		return nil, err
	}
	if a.Tests == nil {
		a.test(s, c)
	}
	if a.Scale, a.Estimated = 1, !a.APriori && a.Sigma0.Value >= 1e-3; a.Estimated {
		a.Scale = a.Sigma0.Value
	}
	a.Scale = a.scatter.widen(a.Scale)
	a.LineFactor, a.EllipseFactor = a.ConfidenceFactors(a.Estimated, a.DOF)
	a.measurePoints(s, c)
	a.measureHeights(s, c)
	return a, a.measurePairs(s, c)
}

// test sets the tests of a least-squares solution, and its sigma0 in all and by class.
func (a *Assessment) test(s *solve.Solution, c *Covariance) {
	a.Tests, a.Statuses, a.Sigma0 = c.TestRows(), make([]Status, s.A.Rows), observations.Optional{}
	limit := a.W() * a.TestScale
	for row := range a.Statuses {
		a.Statuses[row] = a.status(s, row, limit)
	}
	if dof := s.DOF(); dof > 0 {
		a.Sigma0 = observations.Some(math.Sqrt(s.Criterion() / float64(dof)))
	}
	a.splitVariance(s)
}

func (a *Assessment) status(s *solve.Solution, row int, limit float64) Status {
	switch {
	case s.IsAside(row):
		return Rejected
	case a.Tests[row].Sigma == 0:
		return Unchecked
	case math.Abs(a.Tests[row].W) > limit:
		return Suspected
	}
	return OK
}

func (a *Assessment) measurePoints(s *solve.Solution, c *Covariance) {
	a.Points = make([]Point, len(s.Net.Points))
	parallel.Ranges(len(a.Points), func(lo, hi int) {
		for p := lo; p < hi; p++ {
			a.measurePoint(s, c, p)
		}
	})
	for _, set := range s.Model.Sets() {
		value := numeric.OnCircle(s.Model.Value(set.Orientation))
		a.Orientations = append(a.Orientations, Orientation{set.Station, set.Number, value, a.Scale * c.Sigma(set.Orientation)})
	}
}

func (a *Assessment) measurePoint(s *solve.Solution, c *Covariance, p int) {
	out := &a.Points[p]
	for axis := range observations.Height + 1 {
		if parameter := linearize.Coordinate(p, axis); s.Model.Estimated(parameter) {
			out.Sigma[axis] = a.Scale * c.Sigma(parameter)
			out.Adjusted |= axis.Axes()
		}
	}
	if out.Adjusted&observations.Plane != 0 {
		e, n := linearize.Coordinate(p, observations.East), linearize.Coordinate(p, observations.North)
		ee, nn, en := c.At(e, e), c.At(n, n), c.At(e, n)
		if s.Net.Frame.Geographic && s.Net.Frame.Projection != "" && out.Adjusted&observations.Plane == observations.Plane {
			t := s.Model.TrueAxes(p)
			between := func(u, v [2]float64) float64 { return u[0]*v[0]*ee + (u[0]*v[1]+u[1]*v[0])*en + u[1]*v[1]*nn }
			ee, nn, en = between(t[0], t[0]), between(t[1], t[1]), between(t[0], t[1])
			out.Sigma[observations.East], out.Sigma[observations.North] = a.Scale*root(ee), a.Scale*root(nn)
		}
		out.Ellipse = NewEllipse(ee, nn, en, a.Scale)
	}
}
