package blame

import (
	"fmt"
	"math"
	"slices"

	"github.com/netadjust/netadjust/adjustment/internal/critical"
	"github.com/netadjust/netadjust/adjustment/internal/search"
	"github.com/netadjust/netadjust/adjustment/internal/solve"
	"github.com/netadjust/netadjust/linearize"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// The geoid's slope against the ellipsoid, in ordinary country and in the worst.
const usualSlope, steepestSlope = 25e-6, 400e-6

// heightKinds says which surfaces a network's heights are counted from.
type heightKinds struct {
	baselines, vectors bool // above the ellipsoid: earth-centred, and on the grid
	leveled            bool // above the geoid: leveling, zenith angles or observed heights

	ellipsoidal, orthometric bool  // of the given heights
	gnss                     []int // the marks of baselines and vectors
}

func kindsOf(s *solve.Solution) (k heightKinds) {
	if !slices.ContainsFunc(s.Net.Observations, func(o network.Observation) bool { return o.Type.Traits().Reference.Geometric() }) {
		k.ellipsoidal = slices.ContainsFunc(s.Net.Points, func(p network.Point) bool { return p.Ellipsoidal })
		return k
	}
	touched := make([]bool, len(s.Net.Points))
	for row := range s.A.Rows {
		o := s.Observation(row)
		switch traits := o.Type.Traits(); {
		case !traits.Axes.Has(observations.Height) || o.Control || traits.Positive:
		case traits.Reference.Geometric():
			centred := traits.Reference == observations.EarthCentre
			k.baselines, k.vectors, touched[o.From], touched[o.To] = k.baselines || centred, k.vectors || !centred, true, true
		default:
			k.leveled = true
		}
	}
	for p, observed := range s.Net.ObservedAxes() {
		if point := &s.Net.Points[p]; (point.Given & observed).Has(observations.Height) {
			k.ellipsoidal, k.orthometric = k.ellipsoidal || point.Ellipsoidal, k.orthometric || !point.Ellipsoidal
		}
		if touched[p] {
			k.gnss = append(k.gnss, p)
		}
	}
	return k
}

// A geoidTrial is what a tilted geoid does for a network that has none.
type geoidTrial struct {
	plane    *linearize.GeoidPlane // nil if the network cannot show a tilt
	needed   bool                  // it explains a misfit, at least as well as any one blunder
	suffices bool                  // and leaves nothing of note
	harmless bool                  // it gains no more than chance would
}

func tryGeoid(f search.Finder, s *solve.Solution) (t geoidTrial) {
	if k := kindsOf(s); k.gnss == nil || !k.leveled && !k.orthometric || !s.Converged || s.Net.Frame.GeoidPlane || s.Net.GeoidGiven() {
		return t
	}
	n := *s.Net
	n.Frame.GeoidPlane = true
	tilted, err := f.Again(s, &n, nil)
	if err != nil || !tilted.Converged || tilted.A.Cols == s.A.Cols {
		return t
	}
	t.plane = tilted.Model.GeoidPlane()
	gain, variance := s.Criterion()-tilted.Criterion(), max(1, tilted.Criterion()/float64(max(tilted.DOF(), 1)))
	if t.harmless = gain < variance*critical.ChiSquare(f.Alpha, t.plane.Tilts); t.harmless {
		return t
	}
	t.needed = math.Hypot(t.plane.Slopes[0], t.plane.Slopes[1]) < steepestSlope && gain > largestSquaredW(s)-4*variance
	t.suffices = t.needed && (!tilted.Overfull() || largestSquaredW(tilted) < f.W()*f.W()*variance)
	return t
}

// describeTilt returns "rises 15 mm per km toward the azimuth 270°".
func describeTilt(plane *linearize.GeoidPlane) string {
	azimuth := math.Mod(math.Round(math.Atan2(plane.Slopes[0], plane.Slopes[1])*180/math.Pi)+360, 360)
	return fmt.Sprintf("rises %.1f mm per km toward the azimuth %.0f°", 1e6*math.Hypot(plane.Slopes[0], plane.Slopes[1]), azimuth)
}

func offerGeoid(f *network.Finding) {
	f.Offer("to give a geoid grid", "geoid").Offer("to estimate a tilted plane from the survey", "geoid=plane")
}

// geoidMisfit blames the geoid, where none is given and a tilt explains the misfit.
func geoidMisfit(c *Case) (found network.Findings) {
	t := c.Screening.geoid
	if !t.needed {
		return nil
	}
	offerGeoid(found.Doubtf("geoid-misfit", "the GNSS heights disagree with the heights above the geoid as if the geoid %s; "+
		"no geoid is given, so that is more likely the cause than any vector or control point", describeTilt(t.plane)))
	if c.Rejecting && t.suffices {
		found.Warnf("nothing-rejected", "nothing is rejected, since no single observation is to blame")
	}
	return found
}

// geoidAssumed says what was taken for the geoid, where it was not given.
func geoidAssumed(c *Case) (found network.Findings) {
	s := c.Solution
	k, plane := kindsOf(s), s.Model.GeoidPlane()
	switch {
	case plane != nil && plane.Tilts > 0:
		c.reportPlane(&found, plane, k)
	case s.Net.GeoidGiven():
		c.reportGaps(&found, k)
	case k.baselines && !k.ellipsoidal && !k.orthometric:
		found.Doubtf("height-assumed", "no height is given, so the baselines are taken to lie on the ellipsoid; each 6.4 m of error in that height changes the scale by 1 ppm; give the rough height of a point")
	case plane != nil || k.gnss != nil && (k.leveled || k.orthometric):
		c.reportLevelGeoid(&found, plane, k)
	}
	if s.Net.Frame.GeoidPlane && (plane == nil || plane.Tilts == 0) && found == nil {
		found.Warnf("idle-setting", "no plane is estimated for the geoid, since that needs marks with both a GNSS height and a leveled or held one")
	}
	if k.ellipsoidal && plane == nil && !s.Net.GeoidGiven() {
		found.Warnf("height-kind", "no geoid is given, so the heights in the results are above the ellipsoid, like those given, and not above sea level").
			Offer("for heights above the geoid", "geoid")
	}
	return found
}

func (c *Case) reportPlane(found *network.Findings, plane *linearize.GeoidPlane, k heightKinds) {
	f := found.Warnf("geoid", "the geoid is estimated as a plane that %s", describeTilt(plane))
	if plane.Offset.Valid {
		f.Message += fmt.Sprintf(", and lies %.3f m above the ellipsoid at the centre of the marks that have both heights", plane.Offset.Value)
	} else if k.ellipsoidal {
		f.Message += "; no height above the geoid is held, so it is taken to meet the ellipsoid there, and heights are not above sea level"
	}
	if plane.Tilts == 1 && plane.Across*usualSlope > c.usualHeightSigma(k.gnss) {
		found.Doubtf("geoid-missing", "the marks that have both heights lie in a line, so the geoid's tilt across it is not known, and other marks lie up to %.0f m beside it; "+
			"level to one of those", plane.Across).Offer("to give a geoid grid", "geoid")
	}
}

// reportLevelGeoid speaks of a geoid that is taken to be parallel to the ellipsoid.
func (c *Case) reportLevelGeoid(found *network.Findings, plane *linearize.GeoidPlane, k heightKinds) {
	s, trial, reach := c.Solution, c.Screening.geoid, 0.0
	for _, p := range k.gnss {
		a, b := s.Position(k.gnss[0]), s.Position(p)
		reach = max(reach, math.Hypot(a[0]-b[0], a[1]-b[1]))
	}
	matters := reach*usualSlope > c.usualHeightSigma(k.gnss)
	// Vectors on a small or local grid need not be from GNSS at all.
	gnss := plane != nil || k.baselines || s.Net.Frame.GeoidPlane || matters && (k.leveled || s.Net.Frame.Projection != "")
	if trial.needed || !gnss {
		return
	}
	f := found.Warnf("geoid-missing", "the job has both GNSS heights and heights above the geoid, but no geoid is given, so it is taken to be parallel to the ellipsoid")
	if plane != nil {
		f.Message += fmt.Sprintf(" and %.3f m above it", plane.Offset.Value)
	}
	if offerGeoid(f); trial.plane == nil {
		f.Message, f.Remedies = f.Message+"; too few marks have both heights to estimate its tilt", f.Remedies[:1]
	}
	switch {
	case trial.harmless && trial.plane.Across*usualSlope <= c.usualHeightSigma(k.gnss):
		f.Message += "; the survey shows no tilt"
	case matters && (k.baselines || s.Net.Frame.GeoidPlane):
		f.Level = network.DoubtLevel
		f.Message += fmt.Sprintf("; an ordinary slope of the geoid would change heights by %.2f m", reach*usualSlope)
	}
}

// usualHeightSigma returns the mean sigma of the adjusted heights among some points.
func (c *Case) usualHeightSigma(points []int) float64 {
	sum, count := 0.0, 0.0
	for _, p := range points {
		if precision := &c.Assessed.Points[p]; precision.Adjusted.Has(observations.Height) {
			sum, count = sum+precision.Sigma[observations.Height], count+1
		}
	}
	return sum / count // NaN, which nothing exceeds, if none is adjusted
}

// reportGaps names the points that the columns of geoid heights and deflections leave out.
func (c *Case) reportGaps(found *network.Findings, k heightKinds) {
	s, n := c.Solution, c.Solution.Net
	if n.Frame.Geoid != nil {
		return
	}
	if gaps := slices.DeleteFunc(k.gnss, func(p int) bool { return n.Points[p].Geoid.Valid }); len(gaps) > 0 {
		found.Doubtf("geoid-missing", "no geoid height is given for %s, so it is taken from a plane through those of the other points", n.Names(gaps)).
			About(n, gaps...).Offer("to give a geoid grid", "geoid")
	}
	if !slices.ContainsFunc(n.Points, func(p network.Point) bool { return p.Deflection.Valid }) {
		return
	}
	var gaps []int
	for row := range s.A.Rows {
		if o := s.Observation(row); o.Type.Traits().Angular && o.Type.Traits().Axes == observations.Space && !n.Points[o.From].Deflection.Valid {
			gaps = append(gaps, o.From)
		}
	}
	if slices.Sort(gaps); gaps != nil {
		gaps = slices.Compact(gaps)
		found.Warnf("deflection-missing", "zenith angles were read at %s, where no deflection of the vertical is given, so it is taken as 0", n.Names(gaps)).About(n, gaps...)
	}
}
