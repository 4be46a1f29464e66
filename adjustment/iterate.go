package adjustment

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// settled is the correction, in metres, below which iteration stops. The last
// correction is still applied, so the error left is far smaller.
const settled = 1e-6

// iterate runs damped Gauss-Newton at the present weights. Running out of
// iterations is no error; it leaves s.converged false.
func (s *solution) iterate(ctx context.Context, limit int) error {
	s.converged = false
	for count := 1; count <= limit && !s.converged; count++ {
		if err := s.factorize(ctx); err != nil {
			return err
		}
		before := s.criterion()
		step, gain := s.solveFor(s.y)
		s.iterations++
		s.lastStep = step
		descended := s.descend(step, s.criterion)
		// With gross residuals Gauss-Newton only creeps, or rocks about the
		// minimum. It has arrived once the criterion has nothing left to lose.
		creeping := (count > 10 || !descended) && gain <= 1e-8*before
		s.converged = floats.Norm(step, math.Inf(1)) < settled || gain < 1e-14 || creeping
		if !descended {
			break
		}
	}
	return ctx.Err()
}

// descend takes the step, halving it while it raises the criterion. It reports
// whether any part of the step would do.
func (s *solution) descend(step []float64, criterion func() float64) bool {
	before, restore := criterion(), s.model.Save()
	for fraction := 1.0; fraction > 1e-6; fraction /= 2 {
		s.model.Move(step, fraction)
		s.relinearize()
		if s.linear || criterion() <= before*(1+1e-9)+1e-9 {
			return true
		}
		restore()
	}
	s.relinearize()
	return false
}

// straighten gives a robust method a sound figure to linearize at, when gross
// blunders have bent the least-squares one. It starts again from the
// approximate coordinates and reweights, with Huber's weights, as it iterates.
func (s *solution) straighten(ctx context.Context) error {
	s.rewind()
	s.relinearize()
	for range 40 {
		sizes := make([]float64, len(s.y))
		for row, t := range s.y {
			sizes[row] = math.Abs(t)
		}
		bound := math.Max(3, 2*median(slices.Clone(sizes)))
		for row, size := range sizes {
			sizes[row] = math.Min(1, bound/size)
		}
		s.setWeights(sizes)
		if err := s.iterate(ctx, 1); err != nil {
			return err
		}
		if floats.Norm(s.lastStep, math.Inf(1)) < 1e-3 {
			break
		}
	}
	s.setAside(nil)
	return nil
}

// median sorts values and returns the middle one.
func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}
