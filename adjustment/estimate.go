package adjustment

import (
	"math"

	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/robust"
)

// estimate goes on from least squares to the estimate that was asked for.
func (j *job) estimate(s *solution) error {
	if s.dof() == 0 && s.converged {
		s.fit.exact = true // every method fits the observations exactly
		return nil
	}
	if err := j.screen(s); err != nil {
		return err
	}
	switch {
	case j.options.Reject && j.findings.wholesale:
		j.warn("nothing is rejected, since no single observation is to blame")
	case j.options.Reject:
		return j.searchBlunders(s, search{scale: j.result.Summary.TestScale})
	case j.options.Method != LeastSquares:
		return j.refit(s)
	}
	return nil
}

// A robustFit is what a robust method leaves behind.
type robustFit struct {
	exact     bool
	weights   []float64
	objective float64
	failure   error // why it did not converge

	gap, scale, tuning, lambda Optional
	unsupported                []int // columns
	notUnique                  bool
}

// An estimator is a robust method on one linearization after another.
type estimator struct {
	// solve fits the present linearization. After the first pass, the last fit
	// has become the origin.
	solve func(first bool) (*robust.Fit, error)
	// loss is each row's share of the criterion; nil if that is not a fixed sum.
	loss func(t float64) float64
}

// refit iterates a robust method with relinearization.
func (j *job) refit(s *solution) error {
	if s.distorted() {
		if err := s.straighten(j.ctx); err != nil {
			return err
		}
	}
	j.begin("adjusting by " + string(j.options.Method))
	e := j.estimator(s)
	criterion := func() (sum float64) {
		for _, t := range s.y {
			sum += e.loss(t)
		}
		return sum
	}
	s.converged = false
	for pass := 0; pass < j.options.MaxIterations && !s.converged && s.fit.failure == nil; pass++ {
		fit, err := e.solve(pass == 0)
		if fit == nil || !tolerable(err) {
			return err
		}
		s.iterations++
		s.lastStep, s.fit.weights, s.fit.objective, s.fit.failure = fit.X, fit.Weights, fit.Objective, err
		if e.loss == nil || pass < 3 {
			s.model.Move(fit.X, 1)
			s.relinearize()
		} else {
			// An optimum that lies between two vertices makes full steps rock.
			before := criterion()
			s.descend(fit.X, criterion)
			s.converged = before-criterion() <= 1e-9*before
		}
		s.converged = err == nil && (s.converged || s.bearsOut(fit.Residuals))
	}
	if e.loss != nil {
		s.fit.objective = criterion()
	}
	if j.scaleCanWait(s) && j.manyFail(s) {
		if err := j.chooseTestScale(s); err != nil {
			return err
		}
	}
	s.adoptWeights()
	return nil
}

// bearsOut reports whether the true residuals are those that the linear system
// foretold, so that linearizing again would change nothing.
func (s *solution) bearsOut(foretold []float64) bool {
	miss, size := 0.0, 0.0
	for row, t := range s.y {
		miss, size = miss+math.Abs(t-foretold[row]), size+1+math.Abs(t)
	}
	return miss <= 5e-8*size
}

// adoptWeights takes the fit's final weights for the statistics. None is quite
// zero, so that a point whose every observation was discounted gets a huge
// sigma rather than none.
func (s *solution) adoptWeights() {
	weights := make([]float64, len(s.y))
	for row := range weights {
		weights[row] = math.Min(1, math.Max(s.fit.weights[row], 1e-6))
	}
	s.setWeights(weights)
}

func (s *solution) reportedWeight(row int) float64 {
	if s.fit.weights != nil {
		return s.fit.weights[row]
	}
	return s.weights[row]
}

// describeRobustFit takes sigma0 from the rows that the fit did not discount as
// blunders, each of which costs a degree of freedom.
func (j *job) describeRobustFit(s *solution) {
	sum := &j.result.Summary
	sum.Approximate, sum.Objective = !s.fit.exact, s.fit.objective
	sum.Gap, sum.NotUnique, sum.Scale, sum.Tuning, sum.Lambda = s.fit.gap, s.fit.notUnique, s.fit.scale, s.fit.tuning, s.fit.lambda
	squares, dof := 0.0, sum.DOF
	for _, t := range s.y {
		if math.Abs(t) <= sum.CriticalW*sum.TestScale {
			squares += t * t
		} else {
			dof--
		}
	}
	if dof > 0 {
		sum.Sigma0 = observations.Some(math.Sqrt(squares / float64(dof)))
	}
	j.warnOfUnsupported(s)
	if sum.NotUnique {
		j.warn("the L1 optimum is not unique: other coordinates fit exactly as well")
	}
	if len(s.model.Blocks()) > 0 {
		j.warn("method %s weighs correlated observations after decorrelating them, so a blunder also lowers the weight "+
			"of the later ones in its block; --reject tests each by itself", j.options.Method)
	}
}
