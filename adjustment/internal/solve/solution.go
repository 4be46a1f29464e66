package solve

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/adjustment/internal/critical"
	"github.com/netadjust/netadjust/internal/sparse"
	"github.com/netadjust/netadjust/linearize"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// The sizes, in observations, above which costly diagnoses are spared and
// above which long lists are left out.
const (
	SmallNetwork = 5000
	LargeNetwork = 100000
)

// A Solution is a model on its way to an estimate. Its system is always
// linearized at the model's present values.
type Solution struct {
	Net     *network.Network
	Model   *linearize.Model
	Linear  bool
	A       *sparse.Matrix
	Y       []float64 // observed less computed, in sigmas
	Weights []float64 // by row
	Aside   []bool    // rows rejected as blunders, or nil
	Factor  *sparse.Factor

	Iterations int
	Converged  bool
	Fit        RobustFit // zero for least squares
	Rejection  []Blunder // nil unless the blunders were searched for

	Dropped  network.Faults   // what it goes on without
	Findings network.Findings // of finding its start

	rewind   func()    // back to the approximate coordinates
	factored []float64 // the matrix's values when it was factorized; nil if the factor is out of date
	lastStep []float64
}

// A Blunder is a row that is set aside.
type Blunder struct {
	Row          int
	Size, Sigma  float64 // in the observation's unit
	Alternatives []int   // rows
}

func newSolution(n *network.Network, start []observations.Vector) (*Solution, error) {
	model, err := linearize.New(n, start)
	if err != nil {
		return nil, err
	}
	s := &Solution{Net: n, Model: model, rewind: model.Save()}
	s.Linear = model.GeoidPlane() == nil && n.Frame.Geoid == nil && !slices.ContainsFunc(model.Rows(), func(i int) bool { return !n.Observations[i].Type.Traits().Linear })
	s.Relinearize()
	s.Factor = s.A.NewFactor()
	s.SetAside(nil)
	return s, nil
}

// Relinearize brings the system up to date with the model.
func (s *Solution) Relinearize() {
	a, y := s.Model.System()
	s.A, s.Y = sparse.From(a), y
}

// Observation returns the observation of a row.
func (s *Solution) Observation(row int) *network.Observation {
	return &s.Net.Observations[s.Model.Rows()[row]]
}

// IsAside reports whether a row is rejected.
func (s *Solution) IsAside(row int) bool { return s.Aside != nil && s.Aside[row] }

// SetAside gives full weight to all rows but the marked ones.
func (s *Solution) SetAside(aside []bool) {
	s.Aside = aside
	weights := make([]float64, len(s.Y))
	for row := range weights {
		if !s.IsAside(row) {
			weights[row] = 1
		}
	}
	s.setWeights(weights)
	if s.Model.SetAside(aside); len(s.Net.Blocks) > 0 {
		s.Relinearize()
	}
}

func (s *Solution) setWeights(weights []float64) { s.Weights, s.factored = weights, nil }

// Free reports whether the control leaves the datum open.
func (s *Solution) Free() bool { return s.Model.Datum().Defect > 0 }

// DOF returns the degrees of freedom of the rows kept.
func (s *Solution) DOF() int {
	dof := s.A.Rows - s.A.Cols
	for _, aside := range s.Aside {
		if aside {
			dof--
		}
	}
	return dof
}

// Criterion returns the weighted sum of squares.
func (s *Solution) Criterion() float64 {
	sum := 0.0
	for row, t := range s.Y {
		sum += s.Weights[row] * t * t
	}
	return sum
}

// Save returns a function that undoes an excursion from least squares on all rows.
func (s *Solution) Save() (restore func()) {
	values, before := s.Model.Save(), *s
	return func() {
		values()
		s.Relinearize()
		s.SetAside(nil)
		s.Converged, s.Iterations, s.lastStep = before.Converged, before.Iterations, before.lastStep
	}
}

// Gross is a residual, in sigmas, of about a metre in an ordinary distance.
const Gross = 300

// Distorted reports whether blunders may have bent the figure so far that its
// linearization says little about the true one.
func (s *Solution) Distorted() bool {
	return !s.Linear && (!s.Converged || floats.Norm(s.Y, math.Inf(1)) > Gross)
}

// Factorize brings the factor up to date, and names any undetermined points.
func (s *Solution) Factorize(ctx context.Context) error {
	if s.factored != nil && !s.drifted() {
		return nil
	}
	if err := s.Factor.Factorize(ctx, s.Weights, nil); errors.As(err, &sparse.TooLargeError{}) {
		return network.Faults{{
			Kind: network.BadInput, Cause: "the network is too large: " + err.Error(),
			Cure: "adjust it in parts, or on a larger computer; if its lines should join only neighbours, check that from and to have not been sorted apart",
		}}
	} else if err != nil {
		return err
	}
	if len(s.Factor.Dependent()) > 0 {
		s.factored = nil
		return s.undetermined()
	}
	if s.Linear {
		s.factored = s.A.Value
	} else {
		s.factored = append(s.factored[:0], s.A.Value...)
	}
	return nil
}

// drifted reports whether any row has changed noticeably since the factor was
// made. A large network, where a factorization counts, tolerates a relative
// change of 1e-5: its statistics keep about five digits.
func (s *Solution) drifted() bool {
	if s.Linear {
		return false
	}
	tolerance := 1e-9
	if s.A.Cols > 10000 {
		tolerance = 1e-5
	}
	for row := range s.A.Rows {
		change, size := 0.0, 0.0
		for k := s.A.Start[row]; k < s.A.Start[row+1]; k++ {
			d := s.A.Value[k] - s.factored[k]
			change, size = change+d*d, size+s.factored[k]*s.factored[k]
		}
		if change > tolerance*tolerance*size {
			return true
		}
	}
	return false
}

// AsFactorized returns the matrix with the values that the factor was made
// from. Statistics use it, so that they are consistent with the inverse.
func (s *Solution) AsFactorized() *sparse.Matrix {
	return &sparse.Matrix{Rows: s.A.Rows, Cols: s.A.Cols, Start: s.A.Start, Index: s.A.Index, Value: s.factored}
}

// SolveFor returns the weighted least-squares solution of Ax ≈ v, and the
// weighted sum of squares that it explains.
func (s *Solution) SolveFor(v []float64) (x []float64, explained float64) {
	weighted := floats.MulTo(make([]float64, len(v)), s.Weights, v)
	gradient := make([]float64, s.A.Cols)
	s.A.MulTransVec(gradient, weighted)
	x = slices.Clone(gradient)
	s.Factor.Solve(x)
	return x, floats.Dot(x, gradient)
}

// Coordinates returns the present coordinates, by point.
func (s *Solution) Coordinates() []observations.Vector {
	at := make([]observations.Vector, len(s.Net.Points))
	for p := range at {
		at[p] = s.At(p)
	}
	return at
}

// Overfull reports whether Σt² is larger than sound data leave it once in a
// thousand networks.
func (s *Solution) Overfull() bool {
	return s.DOF() > 0 && s.Criterion() > critical.ChiSquare(1e-3, s.DOF())
}

// Residual returns a row's adjusted reading, and that less the observed one.
func (s *Solution) Residual(row int) (adjusted, residual float64) {
	given := s.Observation(row)
	if traits := given.Type.Traits(); traits.Angular || len(s.Net.Blocks) > 0 {
		adjusted = s.Model.Reading(given)
		return adjusted, traits.Difference(adjusted, given.Value)
	}
	residual = -s.Y[row] * given.Sigma
	return given.Value + residual, residual
}

// Position returns a point's coordinates: as estimated, or else exactly as given.
func (s *Solution) Position(point int) observations.Vector {
	at := s.Net.Points[point].Coordinates
	for axis := range observations.Height + 1 {
		if parameter := linearize.Coordinate(point, axis); s.Model.Estimated(parameter) || s.Model.Follows(parameter) {
			at[axis] = s.Model.Value(parameter)
		}
	}
	return at
}
