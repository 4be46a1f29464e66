package solve

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/robust"
	"github.com/netadjust/netadjust/sequential"
)

var (
	influences = map[string]robust.Influence{"huber": robust.HuberType, "mallows": robust.MallowsType, "schweppe": robust.SchweppeType}
	scaleRules = map[string]robust.ScaleRule{"fixed": robust.FixedScale, "mad": robust.MADScale, "chi": robust.ChiScale}
)

// A fitter makes the estimator of a method.
type fitter struct {
	ctx context.Context
	Method
}

func (f fitter) estimator(s *Solution) estimator {
	switch f.Name {
	case "simplex":
		return f.exactL1(s, robust.Simplex)
	case "dikin":
		return f.exactL1(s, robust.Dikin)
	case "irls":
		return f.reweighting(s)
	case "huber":
		return f.newton(s)
	case "huber-path":
		return f.continuation(s)
	case "tau":
		return f.tau(s)
	default:
		return f.exactL1(s, robust.L1)
	}
}

func (f fitter) tuning(usual float64) float64 {
	if f.Tuning.Valid {
		return f.Tuning.Value
	}
	return usual
}

func (f fitter) exactL1(s *Solution, solve func(context.Context, mat.Matrix, []float64, robust.L1Options) (*robust.L1Fit, error)) estimator {
	var options robust.L1Options
	return estimator{loss: math.Abs, solve: func(first bool) (_ *robust.Fit, err error) {
		var fit *robust.L1Fit
		if earlier := s.Fit.Earlier; first && earlier != nil {
			fit, err = sequential.NewL1(solve).Resume(f.ctx, sequential.Group{A: s.A, Y: s.Y}, *earlier)
			options.Prefer = earlier.Preferred()
		} else {
			if options.Recentre = nil; first && !s.Linear && s.A.Rows > SmallNetwork {
				options.Recentre = func(x []float64) {
					s.Model.Move(x, 1)
					s.Relinearize()
				}
			}
			fit, err = solve(f.ctx, s.A, s.Y, options)
		}
		if fit == nil {
			return nil, err
		}
		options.Warm, s.Fit.Gap, s.Fit.NotUnique = fit, observations.Some(math.Max(fit.Gap, 0)), !fit.Unique
		s.Fit.vertex = fit
		return &fit.Fit, err
	}}
}

func (f fitter) newton(s *Solution) estimator {
	c := f.tuning(numeric.HuberTuning)
	s.Fit.Tuning = observations.Some(c)
	return estimator{
		loss: func(t float64) float64 { return numeric.HuberLoss(t, c) },
		solve: func(first bool) (*robust.Fit, error) {
			if earlier := s.Fit.Earlier; first && earlier != nil {
				return sequential.NewHuber(sequential.HuberOptions{Tuning: c}).Resume(f.ctx, sequential.Group{A: s.A, Y: s.Y}, *earlier)
			}
			var start []float64
			if first && f.Predict != nil {
				start = f.Predict(f.ctx, s.Model)
			}
			if len(start) != s.A.Cols {
				start = make([]float64, s.A.Cols)
			}
			return robust.Huber(f.ctx, s.A, s.Y, robust.HuberOptions{Tuning: c, Start: start})
		},
	}
}

func (f fitter) reweighting(s *Solution) estimator {
	o := f.Method
	loss, _ := robust.LossByName(o.Loss) // Validate has seen the name
	if loss.Tuning > 0 {
		loss.Tuning = f.tuning(loss.Tuning)
		s.Fit.Tuning = observations.Some(loss.Tuning)
	} else if o.Tuning.Valid {
		s.Fit.Findings.Warnf("idle-setting", "a tuning constant has no effect with the loss %s", o.Loss)
	}
	options := robust.IRLSOptions{Loss: loss, Influence: influences[o.Influence], Scale: scaleRules[o.Scale], Network: true}
	if loss.Redescends && options.Scale == robust.FixedScale {
		// Against sigmas that are too small, such a loss would drop sound rows.
		options.Sigma = math.Max(1, f.TestScale)
	}
	e := estimator{solve: func(first bool) (*robust.Fit, error) {
		if !first {
			options.Start = make([]float64, s.A.Cols)
		}
		fit, err := robust.IRLS(f.ctx, s.A, s.Y, options)
		if fit == nil {
			return nil, err
		}
		s.Fit.Scale, s.Fit.Unsupported = observations.Some(fit.Scale), fit.Unsupported
		f.warnOfHeldScale(s, fit.ScaleHeld)
		return &fit.Fit, err
	}}
	if options.Influence == robust.HuberType && options.Scale == robust.FixedScale && !loss.Redescends {
		e.loss = func(t float64) float64 { return loss.Rho(t, loss.Tuning) }
	}
	return e
}

func (f fitter) warnOfHeldScale(s *Solution, held bool) {
	if held {
		s.Fit.Findings.Warnf("scale-held", "the rule %s cannot estimate a scale from these residuals, so the sigmas are taken as they are", f.Scale)
	}
}

// continuation follows the path once, at the least-squares linearization. What
// relinearizing changes is a small step from the path's end, which Newton's
// method or L1 takes.
func (f fitter) continuation(s *Solution) estimator {
	c, scale := f.tuning(numeric.HuberTuning), 1.0
	s.Fit.Tuning = observations.Some(c)
	finish := f.exactL1(s, robust.L1)
	if c > 0 {
		finish = estimator{
			loss: func(t float64) float64 { return numeric.HuberLoss(t/scale, c) },
			solve: func(bool) (*robust.Fit, error) {
				return robust.Huber(f.ctx, s.A, s.Y, robust.HuberOptions{Tuning: c * scale, Start: make([]float64, s.A.Cols)})
			},
		}
	}
	return estimator{loss: finish.loss, solve: func(first bool) (*robust.Fit, error) {
		if !first {
			return finish.solve(false)
		}
		fit, err := robust.HuberPath(f.ctx, s.A, s.Y, robust.PathOptions{Tuning: c, Scale: scaleRules[f.Scale], Network: true})
		if fit == nil {
			return nil, err
		}
		scale, s.Fit.Scale = fit.Scale, observations.Some(fit.Scale)
		f.warnOfHeldScale(s, fit.ScaleHeld)
		s.Fit.Path = fit
		return &fit.Fit, err
	}}
}
