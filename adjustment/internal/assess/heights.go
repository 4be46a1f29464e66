package assess

import (
	"github.com/netadjust/netadjust/adjustment/internal/solve"
	"github.com/netadjust/netadjust/linearize"
	"github.com/netadjust/netadjust/observations"
)

// An Earth is the precision of a mark's ellipsoidal height, and of the geoid there.
type Earth struct{ Ellipsoidal, Geoid observations.Optional }

// measureHeights carries the uncertainty of an estimated geoid into the heights
// that are reported through it. A mark that is held by its ellipsoidal height so
// has an adjusted height above the geoid.
func (a *Assessment) measureHeights(s *solve.Solution, c *Covariance) {
	if s.Model.GeoidPlane() == nil {
		return
	}
	a.Earth = make([]Earth, len(a.Points))
	for p := range a.Points {
		h, out := s.Model.Heights(p), &a.Points[p]
		a.Earth[p].Geoid = observations.Some(a.Scale * root(c.variance(h.Geoid)))
		if !(out.Adjusted | s.Net.Points[p].Fixed).Has(observations.Height) {
			continue
		}
		if out.Adjusted.Has(observations.Height) || len(h.AboveEllipsoid) > 1 {
			a.Earth[p].Ellipsoidal = observations.Some(a.Scale * root(c.variance(h.AboveEllipsoid)))
		}
		if len(h.AboveGeoid) > 1 {
			out.Sigma[observations.Height] = a.Scale * root(c.variance(h.AboveGeoid))
			out.Adjusted |= observations.Vertical
		}
	}
}

// riseVariance returns the variance of the difference of a pair's reported heights.
func (c *Covariance) riseVariance(p pair) float64 {
	from := c.s.Model.Heights(p.from)
	if from == nil {
		return c.difference(p, observations.Height, observations.Height)
	}
	rise := c.s.Model.Heights(p.to).AboveGeoid
	for _, term := range from.AboveGeoid {
		rise = append(rise, linearize.Term{Parameter: term.Parameter, By: -term.By})
	}
	return c.variance(rise)
}

// variance returns that of a sum of terms.
func (c *Covariance) variance(terms []linearize.Term) (sum float64) {
	for _, s := range terms {
		for _, t := range terms {
			// The geoid's parameters come last, and their few columns serve every mark.
			sum += s.By * t.By * c.At(max(s.Parameter, t.Parameter), min(s.Parameter, t.Parameter))
		}
	}
	return sum
}
