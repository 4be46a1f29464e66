package robust

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// chooseLambda alternates between the estimate and the Lambda that it implies,
// and then searches all the starts again with that Lambda.
func (p *tauProblem) chooseLambda(ctx context.Context, best tauMinimum) (tauMinimum, error) {
	for range 30 {
		previous := p.Ridge.Lambda
		lambda, err := p.impliedLambda(ctx, best.x)
		if err == nil {
			err = p.setLambda(lambda)
		}
		if err == nil {
			best, err = p.descend(ctx, tauMinimum{x: best.x}, p.MaxIterations)
		}
		if err != nil {
			return best, err
		}
		if math.Abs(lambda-previous) <= 0.02*previous {
			break
		}
	}
	if p.Start != nil {
		return best, nil
	}
	p.starts = append(p.starts, best.x)
	return p.search(ctx)
}

// impliedLambda is the ratio of two variances: Σwr² for each redundant row, and
// the penalty for each penalized unknown that the rows, rather than the ridge,
// determine. Its fixed point maximizes the marginal likelihood of the weighted fit.
func (p *tauProblem) impliedLambda(ctx context.Context, x []float64) (float64, error) {
	d := p.newDescent(x)
	if err := d.reweight(ctx); err != nil {
		return 0, err
	}
	h, err := d.leverages(ctx)
	if err != nil {
		return 0, err
	}
	full := d.scale.weigh(d.weights, d.r, d.mScale)
	var misfit, rows float64
	for i, w := range d.weights {
		misfit, rows = misfit+w*d.r[i]*d.r[i], rows+w/full
	}
	unpenalized := floats.Count(func(v float64) bool { return v == 0 }, p.Ridge.Weights)
	if unpenalized == p.m.Cols {
		return 0, nil
	}
	unit, err := Ridge{Lambda: 1, Center: p.Ridge.Center, Weights: p.Ridge.Weights}.penalty(p.m.Cols)
	if err != nil {
		return 0, err
	}
	fitted, spread := floats.Dot(d.weights, h), unit.Value(x)
	variance := misfit / max(rows-fitted, 1)
	if p.Network {
		variance = max(variance, p.scale.least*p.scale.least)
	}
	determined := fitted - float64(unpenalized)
	if determined < 0.01 || spread == 0 {
		return p.Ridge.Lambda, nil // the estimate is at the center already
	}
	return max(p.leastLambda, variance*determined/spread), nil
}
