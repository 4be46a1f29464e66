package adjustment

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/internal/sparse"
	"github.com/netadjust/netadjust/linearize"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// A solution is a model on its way to an estimate. Its system is always
// linearized at the model's present values.
type solution struct {
	net     *network.Network
	model   *linearize.Model
	rewind  func() // back to the approximate coordinates
	linear  bool
	a       *sparse.Matrix
	y       []float64 // observed less computed, in sigmas
	weights []float64 // by row
	aside   []bool    // rows rejected as blunders, or nil

	factor   *sparse.Factor
	factored []float64 // the matrix's values when it was factorized; nil if the factor is out of date

	iterations int
	converged  bool
	lastStep   []float64
	fit        robustFit // zero for least squares
	rejection  []blame

	notes, warnings []string
}

func newSolution(n *network.Network, start []observations.Vector) (*solution, error) {
	model, err := linearize.New(n, start)
	if err != nil {
		return nil, err
	}
	s := &solution{net: n, model: model, rewind: model.Save()}
	s.linear = !slices.ContainsFunc(model.Rows(), func(i int) bool { return !n.Observations[i].Type.Traits().Linear })
	s.relinearize()
	s.factor = s.a.NewFactor()
	s.setAside(nil)
	return s, nil
}

func (s *solution) relinearize() {
	a, y := s.model.System()
	s.a, s.y = sparse.From(a), y
}

func (s *solution) observation(row int) *network.Observation {
	return &s.net.Observations[s.model.Rows()[row]]
}

func (s *solution) isAside(row int) bool { return s.aside != nil && s.aside[row] }

// setAside gives full weight to all rows but the marked ones.
func (s *solution) setAside(aside []bool) {
	s.aside = aside
	weights := make([]float64, len(s.y))
	for row := range weights {
		if !s.isAside(row) {
			weights[row] = 1
		}
	}
	s.setWeights(weights)
	if s.model.SetAside(aside); len(s.net.Blocks) > 0 {
		s.relinearize()
	}
}

func (s *solution) setWeights(weights []float64) { s.weights, s.factored = weights, nil }

func (s *solution) free() bool { return s.model.Datum().Defect > 0 }

// dof returns the degrees of freedom of the rows kept.
func (s *solution) dof() int {
	dof := s.a.Rows - s.a.Cols
	for _, aside := range s.aside {
		if aside {
			dof--
		}
	}
	return dof
}

// criterion returns the weighted sum of squares.
func (s *solution) criterion() float64 {
	sum := 0.0
	for row, t := range s.y {
		sum += s.weights[row] * t * t
	}
	return sum
}

// save returns a function that undoes an excursion from least squares on all rows.
func (s *solution) save() (restore func()) {
	values, before := s.model.Save(), *s
	return func() {
		values()
		s.relinearize()
		s.setAside(nil)
		s.converged, s.iterations, s.lastStep = before.converged, before.iterations, before.lastStep
	}
}

// gross is a residual, in sigmas, of about a metre in an ordinary distance.
const gross = 300

// distorted reports whether blunders may have bent the figure so far that its
// linearization says little about the true one.
func (s *solution) distorted() bool {
	return !s.linear && (!s.converged || floats.Norm(s.y, math.Inf(1)) > gross)
}

// factorize brings the factor up to date, and names any undetermined points.
func (s *solution) factorize(ctx context.Context) error {
	if s.factored != nil && !s.drifted() {
		return nil
	}
	if err := s.factor.Factorize(ctx, s.weights, nil); err != nil {
		return err
	}
	if len(s.factor.Dependent()) > 0 {
		s.factored = nil
		return s.undetermined()
	}
	if s.linear {
		s.factored = s.a.Value
	} else {
		s.factored = append(s.factored[:0], s.a.Value...)
	}
	return nil
}

// drifted reports whether any row has changed noticeably since the factor was
// made. A large network, where a factorization counts, tolerates a relative
// change of 1e-5: its statistics keep about five digits.
func (s *solution) drifted() bool {
	if s.linear {
		return false
	}
	tolerance := 1e-9
	if s.a.Cols > 10000 {
		tolerance = 1e-5
	}
	for row := range s.a.Rows {
		change, size := 0.0, 0.0
		for k := s.a.Start[row]; k < s.a.Start[row+1]; k++ {
			d := s.a.Value[k] - s.factored[k]
			change, size = change+d*d, size+s.factored[k]*s.factored[k]
		}
		if change > tolerance*tolerance*size {
			return true
		}
	}
	return false
}

// asFactorized returns the matrix with the values that the factor was made
// from. Statistics use it, so that they are consistent with the inverse.
func (s *solution) asFactorized() *sparse.Matrix {
	return &sparse.Matrix{Rows: s.a.Rows, Cols: s.a.Cols, Start: s.a.Start, Index: s.a.Index, Value: s.factored}
}

// solveFor returns the weighted least-squares solution of Ax ≈ v, and the
// weighted sum of squares that it explains.
func (s *solution) solveFor(v []float64) (x []float64, explained float64) {
	weighted := floats.MulTo(make([]float64, len(v)), s.weights, v)
	gradient := make([]float64, s.a.Cols)
	s.a.MulTransVec(gradient, weighted)
	x = slices.Clone(gradient)
	s.factor.Solve(x)
	return x, floats.Dot(x, gradient)
}

func (s *solution) coordinates() []observations.Vector {
	at := make([]observations.Vector, len(s.net.Points))
	for p := range at {
		for axis := range observations.Height + 1 {
			at[p][axis] = s.model.Value(linearize.Coordinate(p, axis))
		}
	}
	return at
}
