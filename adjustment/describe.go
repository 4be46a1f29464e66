package adjustment

import (
	"slices"
	"sync"

	"github.com/netadjust/netadjust/adjustment/internal/assess"
	"github.com/netadjust/netadjust/adjustment/internal/critical"
	"github.com/netadjust/netadjust/adjustment/internal/solve"
	"github.com/netadjust/netadjust/internal/parallel"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/robust"
)

// startBlanks makes the result's tables, with every Observation unused. For a large
// network it does so in the background, since first touching that much memory costs
// as much as filling it.
func startBlanks(observations, points int) (wait func() ([]Observation, []Point)) {
	blanks := sync.OnceValues(func() ([]Observation, []Point) {
		return slices.Repeat([]Observation{{Status: Unused}}, observations), slices.Repeat([]Point{{}}, points)
	})
	if observations > solve.LargeNetwork {
		go blanks()
	}
	return blanks
}

// describe fills the result with a solution and its assessment.
func (r *Result) describe(s *solve.Solution, a *assess.Assessment, applied map[string]float64) {
	r.Network, r.Dropped, r.Converged, r.Iterations = s.Net, s.Dropped, s.Converged, s.Iterations
	r.describeFit(s, a)
	r.describeDatum(s)
	r.describeObservations(s, a)
	r.describeUnused(s)
	r.describeRelative(a.Relative)
	r.ByType, r.ByGroup = varianceFactors(a.ByType, applied, a.ByGroup == nil), varianceFactors(a.ByGroup, applied, true)
	for _, o := range a.Orientations {
		r.Orientations = append(r.Orientations, Orientation(o))
	}
	r.Lines = slices.Grow(r.Lines, len(a.Lines))
	for _, line := range a.Lines {
		r.Lines = append(r.Lines, Line(line))
	}
	if s.Fit.Path != nil {
		r.Path = newPath(s.Fit.Path, s.Model.Rows())
	}
	r.describePoints(s, a)
}

func (r *Result) describeFit(s *solve.Solution, a *assess.Assessment) {
	sum := &r.Summary
	sum.Objective, sum.Sigma0, sum.Approximate, sum.CriticalW, sum.TestScale = a.Objective, a.Sigma0, a.Approximate, a.W(), a.TestScale
	sum.Gap, sum.NotUnique, sum.Scale, sum.Tuning, sum.Lambda = s.Fit.Gap, s.Fit.NotUnique, s.Fit.Scale, s.Fit.Tuning, s.Fit.Lambda
	sum.LineFactor, sum.EllipseFactor, sum.Variance = a.LineFactor, a.EllipseFactor, APriori
	if a.Estimated {
		sum.Variance = APosteriori
	}
	if r.Options.Method == LeastSquares && a.DOF > 0 {
		lower, upper := a.Sigma0Limits(a.DOF)
		sum.GlobalTest = &GlobalTest{lower <= a.Sigma0.Value && a.Sigma0.Value <= upper, lower, upper}
		sum.CriticalTau = critical.PopesTau(a.Alpha, a.DOF)
	}
	if sum.Convergence = s.Model.Convergence(); a.Grid != nil {
		sum.GridScale = &[2]float64{a.Grid.Least, a.Grid.Greatest}
	}
}

func (r *Result) describeDatum(s *solve.Solution) {
	sum, datum := &r.Summary, s.Model.Datum()
	sum.Datum, sum.Defect, sum.DatumPoints = datum.Open, datum.Defect, solve.DatumPoints(s)
	sum.Unknowns, sum.DOF = s.A.Cols+sum.Defect, s.DOF()
}

var statuses = [...]Status{assess.OK: OK, assess.Suspected: Suspected, assess.Rejected: Rejected, assess.Unchecked: Unchecked}

func (r *Result) describeObservations(s *solve.Solution, a *assess.Assessment) {
	detectable, some, weights := a.Detectable(), observations.Some, s.Weights
	if s.Fit.Weights != nil {
		weights = s.Fit.Weights
	}
	parallel.Ranges(s.A.Rows, func(lo, hi int) {
		for row := lo; row < hi; row++ {
			test, out := a.Tests[row], &r.Observations[s.Model.Rows()[row]]
			adjusted, residual := s.Residual(row)
			*out = Observation{Status: statuses[a.Statuses[row]], Adjusted: some(adjusted), Residual: some(residual), Weight: some(weights[row])}
			if out.Status != Rejected {
				out.Redundancy = some(test.Redundancy)
			}
			if out.Status != Unchecked {
				out.W = some(test.W)
			}
			if out.Status == Rejected || out.Status == Unchecked {
				continue
			}
			out.MDB, out.Effect, out.Shift = some(detectable*test.Sigma), some(detectable*test.Effect), some(detectable*test.Shift)
			if r.Summary.CriticalTau.Valid && r.Summary.Sigma0.Value > 1e-6 {
				out.Tau = some(test.W / r.Summary.Sigma0.Value)
			}
		}
	})
}

// describeUnused shows how the observations that are switched off would fit,
// where the adjustment has all that they depend on.
func (r *Result) describeUnused(s *solve.Solution) {
	var observed []observations.Axes
	for i := range s.Net.Observations {
		o := &s.Net.Observations[i]
		if !o.Unused {
			continue
		}
		if observed == nil {
			observed = s.Net.ObservedAxes()
		}
		traits := o.Type.Traits()
		marks, count := o.Marks()
		known := !traits.Oriented && (count > 1 || !r.Options.Free)
		for _, p := range marks[:count] {
			known = known && traits.Axes&^(observed[p]|s.Net.Points[p].Fixed) == 0
		}
		if known {
			adjusted, out := s.Model.Reading(o), &r.Observations[i]
			out.Adjusted, out.Residual = observations.Some(adjusted), observations.Some(traits.Difference(adjusted, o.Value))
		}
	}
}

func (r *Result) describePoints(s *solve.Solution, a *assess.Assessment) {
	onEarth := s.Net.Frame.Projection != "" || s.Model.GeoidPlane() != nil || slices.ContainsFunc(s.Net.Points, func(p network.Point) bool {
		return p.Ellipsoidal || p.Geoid.Valid
	})
	for p, precision := range a.Points {
		out := &r.Points[p]
		out.Coordinates, out.Known = s.Position(p), s.Net.Points[p].Given|precision.Adjusted
		out.Adjusted, out.Sigma, out.Ellipse = precision.Adjusted, precision.Sigma, Ellipse(precision.Ellipse)
		if !onEarth {
			continue
		}
		place := s.Model.Place(p)
		if out.Lon, out.Lat = place.Lon, place.Lat; place.Height.Valid {
			out.Coordinates[observations.Height] = place.Height.Value
		}
		if place.Ellipsoidal.Valid || place.Geoid.Valid {
			out.Earth = &EarthPoint{EllipsoidalHeight: place.Ellipsoidal, Geoid: place.Geoid, Centred: place.Centred}
		}
		if a.Earth != nil && place.Ellipsoidal.Valid {
			out.Earth.SigmaEllipsoidal = a.Earth[p].Ellipsoidal
		}
		if a.Earth != nil && place.Geoid.Valid {
			out.Earth.SigmaGeoid = a.Earth[p].Geoid
		}
	}
	for _, fault := range r.Dropped {
		for _, p := range fault.Points {
			r.Points[p].Dropped = r.Points[p].Dropped || fault.Axes&^s.Net.Points[p].Fixed != 0
		}
	}
}

// describeRelative holds each pair against the tolerance.
func (r *Result) describeRelative(pairs []assess.Relative) {
	r.Relative = make([]Relative, len(pairs))
	failed, some := 0, observations.Some
	for k := range pairs {
		pair, out, worst := &pairs[k], &r.Relative[k], Optional{}
		*out = Relative{From: pair.From, To: pair.To, Distance: pair.Distance, SigmaHeight: pair.SigmaHeight}
		if pair.SigmaHeight.Valid {
			out.Height = some(r.Summary.LineFactor * pair.SigmaHeight.Value)
			worst = out.Height
		}
		if pair.InPlane {
			out.Ellipse, worst = (*Ellipse)(&pair.Ellipse), some(pair.Ellipse.Major)
		}
		if worst.Valid && out.Distance.Value > 0 {
			out.PPM = some(1e6 * worst.Value / out.Distance.Value)
		}
		if t := r.Options.RelativeTolerance; worst.Valid && t != (Tolerance{}) && (out.Distance.Valid || t.Constant > 0) {
			out.Limit = some(t.Constant + t.PPM*1e-6*out.Distance.Value)
			if out.Passed = worst.Value <= out.Limit.Value; !out.Passed {
				failed++
			}
		}
	}
	if failed > 0 {
		r.Findings.Warnf("out-of-tolerance", "%d of %d pairs of points fail the tolerance on relative precision", failed, len(pairs))
	}
}

// varianceFactors adds what was applied, if it was applied to these classes.
func varianceFactors(found []assess.VarianceFactor, applied map[string]float64, rescaled bool) (factors []VarianceFactor) {
	for _, f := range found {
		factor := VarianceFactor{Name: f.Name, Observations: f.Observations, Redundancy: f.Redundancy, Sigma0: f.Sigma0}
		if by, ok := applied[f.Name]; ok && rescaled {
			factor.Applied = observations.Some(by)
		}
		factors = append(factors, factor)
	}
	return factors
}

func newPath(fit *robust.PathFit, observationOf []int) *Path {
	path := &Path{}
	for _, e := range fit.Events {
		path.Events = append(path.Events, PathEvent{e.Tuning, observationOf[e.Row], e.Outlier})
	}
	for _, t := range fit.Traces {
		residuals := slices.Clone(t.Residual)
		for k := range residuals {
			residuals[k] = -residuals[k] // robust's are observed less adjusted
		}
		path.Traces = append(path.Traces, PathTrace{observationOf[t.Row], t.Tuning, residuals})
	}
	return path
}
