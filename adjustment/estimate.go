package adjustment

import (
	"context"

	"github.com/netadjust/netadjust/adjustment/internal/assess"
	"github.com/netadjust/netadjust/adjustment/internal/blame"
	"github.com/netadjust/netadjust/adjustment/internal/critical"
	"github.com/netadjust/netadjust/adjustment/internal/search"
	"github.com/netadjust/netadjust/adjustment/internal/solve"
	"github.com/netadjust/netadjust/network"
)

func (o Options) levels() critical.Levels {
	return critical.Levels{Alpha: o.Alpha, Power: o.Power, Confidence: o.Confidence}
}

func (o Options) finder(ctx context.Context) search.Finder {
	return search.Finder{Solver: solve.Solver{Ctx: ctx, MaxIterations: o.MaxIterations, Progress: o.Progress}, Levels: o.levels()}
}

func (o Options) assessing(n *network.Network, testScale float64) assess.Options {
	pairs := assess.Pairs{Named: o.Pairs, Observed: o.detailed(n) || o.RelativeTolerance != Tolerance{}, Waiting: o.DropUnsolvable}
	return assess.Options{Levels: o.levels(), TestScale: testScale, APriori: o.Variance == APriori, Pairs: pairs}
}

// leastSquares solves n with all its observations, and with variance factors if
// they are asked for.
func leastSquares(f search.Finder, n *network.Network, o Options) (s *solve.Solution, factors search.Factors, err error) {
	if s, err = f.LeastSquares(n, o.DropUnsolvable); err != nil || !o.VarianceFactors || s.DOF() == 0 {
		return s, factors, err
	}
	factors.Findings = s.Findings
	s, err = f.WeighGroups(s, &factors)
	return s, factors, err
}

// An estimation is what was learnt on the way to the estimate.
type estimation struct {
	screening blame.Screening
	control   search.Control // tested beside the blunders, if those were set aside
	testScale float64
	findings  network.Findings
}

// estimate takes s on from least squares to the estimate that was asked for.
// Sigmas that were rescaled by variance factors need no test scale.
func estimate(f search.Finder, s *solve.Solution, o Options, rescaled bool) (e estimation, err error) {
	if e.screening, err = blame.Screen(f, s); err != nil {
		return e, err
	}
	e.testScale = 1
	testable := (s.DOF() > 0 || !s.Converged) && !e.screening.Explains()
	if testable && !rescaled {
		if !o.Reject && o.Method != LeastSquares && o.Method != IRLS && s.A.Rows > solve.SmallNetwork && !s.Distorted() { // only IRLS uses the scale
			e.testScale, e.findings, err = f.ChooseScaleBeside(s, func() error { return refit(f, s, o, 1) })
			return e, err
		}
		if e.testScale, e.findings, err = f.ChooseScale(s, o.Reject); err != nil {
			return e, err
		}
	}
	switch {
	case o.Reject && testable:
		// Blunders that hardly raise sigma0 are too few to hide one another.
		how := e.screening.Way(e.testScale)
		how.Quick = s.A.Rows > solve.SmallNetwork && s.Criterion() < 1.1*e.testScale*e.testScale*float64(s.DOF())
		if e.control, err = f.Suspects(s, how); err != nil {
			return e, err
		}
		return e, f.WholeBaselines(s, e.testScale)
	case o.Method == LeastSquares:
		return e, nil
	}
	return e, refit(f, s, o, e.testScale)
}

func refit(f search.Finder, s *solve.Solution, o Options, testScale float64) error {
	defer s.AdoptWeights()
	return f.Refit(s, solve.Method{
		Name: string(o.Method), Loss: o.Loss, Influence: o.Influence, Scale: o.Scale, Tuning: o.Tuning,
		Lambda: o.Lambda, AutoLambda: o.AutoLambda, Seed: o.Seed, Predict: o.Predict, TestScale: testScale,
	})
}
