package jsonout

import (
	"context"
	"io"
	"math"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/reports/internal/decimal"
	"github.com/netadjust/netadjust/reports/internal/view"
)

// Result writes a whole result, in metres and decimal degrees.
func Result(ctx context.Context, w io.Writer, v *view.View) error {
	if v.Movement != nil {
		return movement(ctx, w, v)
	}
	return document(ctx, w, func(s *stream) {
		s.count("format", version)
		s.headline(v)
		if v.Plan != nil {
			s.plan(v)
		} else {
			s.outcome(v.Result)
		}
		s.rows("points", len(v.Points), func(e *encoder, p int) { e.point(v, p) })
		s.observations(v)
		s.someRows("orientations", len(v.Orientations), func(e *encoder, i int) {
			o := v.Orientations[i]
			e.text("station", v.ID(o.Station))
			e.count("set", o.Set)
			e.number("value", o.Value, degrees)
			e.number("sigma", o.Sigma, smallDegrees)
		})
		s.rows("suspects", len(v.Suspects), func(e *encoder, i int) { e.suspect(v, &v.Suspects[i]) })
		s.someRows("control_findings", len(v.Control), func(e *encoder, i int) { e.controlFinding(v, &v.Control[i]) })
		s.someRows("control", len(v.ControlTests), func(e *encoder, i int) { e.controlTest(v, &v.ControlTests[i]) })
		s.varianceFactors("by_type", v.ByType)
		s.varianceFactors("by_group", v.ByGroup)
		s.closures(v.Net, v.Closures)
		s.someRows("relative", len(v.Relative), func(e *encoder, i int) { e.relative(v, &v.Relative[i]) })
		s.someRows("lines", len(v.Lines), func(e *encoder, i int) { e.line(v, &v.Lines[i]) })
		s.path(v.Path)
		s.stages(v)
		s.someRows("dropped", len(v.Dropped), func(e *encoder, i int) { e.fault(v.Net, v.Dropped[i]) })
		s.remarks(v.Net, v.AllFindings())
		s.heading(v.Heading)
	})
}

func (e *encoder) heading(h view.Heading) {
	e.text("title", h.Title)
	e.text("client", h.Client)
	e.text("project", h.Project)
	e.text("datum_name", h.Datum)
	e.text("surveyor", h.Surveyor)
	e.text("date", h.Date)
	e.text("version", h.Version)
	e.objects("settings", len(h.Settings), func(i int) {
		e.text("name", h.Settings[i].Name)
		e.text("value", h.Settings[i].Value)
	})
}

// headline gives the verdict in words, and what keeps it from being a pass.
func (e *encoder) headline(v *view.View) {
	const most = 20
	headline, _ := v.Headline()
	e.text("headline", headline)
	if why := v.Why(most); why != nil {
		e.texts("why", why)
	}
	e.newline()
}

// outcome writes the method and the figures of the whole network.
func (e *encoder) outcome(r *adjustment.Result) {
	o := r.Options
	e.text("method", string(o.Method))
	if o.Method == adjustment.IRLS {
		e.text("loss", o.Loss)
		e.text("influence", o.Influence)
	}
	e.flag("reject", o.Reject)
	e.flag("converged", r.Converged)
	e.count("iterations", r.Iterations)
	e.text("verdict", string(r.Verdict))
	e.newline()
	e.object("summary", func() {
		e.counts(r.Summary)
		e.fit(r.Summary)
		e.tests(r.Summary, o)
	})
}

func (e *encoder) counts(s adjustment.Summary) {
	e.count("observations", s.Observations)
	e.count("unknowns", s.Unknowns)
	e.count("defect", s.Defect)
	e.count("dof", s.DOF)
	e.count("unused", s.Unused)
	if s.Defect > 0 {
		e.texts("datum", s.Datum)
		e.count("datum_points", s.DatumPoints)
	}
	if s.Convergence != nil {
		e.object("convergence", func() {
			e.number("min", s.Convergence[0], degrees)
			e.number("max", s.Convergence[1], degrees)
		})
	}
	if s.GridScale != nil {
		e.object("grid_scale", func() {
			e.exact("min", s.GridScale[0])
			e.exact("max", s.GridScale[1])
		})
	}
}

func (e *encoder) fit(s adjustment.Summary) {
	e.exact("objective", s.Objective)
	e.exactOptional("sigma0", s.Sigma0)
	e.text("variance", string(s.Variance))
	e.flag("approximate", s.Approximate)
	if t := s.GlobalTest; t != nil {
		e.object("global_test", func() {
			e.flag("passed", t.Passed)
			e.number("lower", t.Lower, share)
			e.number("upper", t.Upper, share)
		})
	}
	e.exactOptional("gap", s.Gap)
	if s.Gap.Valid || s.NotUnique {
		e.flag("unique", !s.NotUnique)
	}
	e.exactOptional("scale", s.Scale)
	e.exactOptional("tuning", s.Tuning)
	e.exactOptional("lambda", s.Lambda)
}

func (e *encoder) tests(s adjustment.Summary, o adjustment.Options) {
	e.count("suspect", s.Suspect)
	e.count("rejected", s.Rejected)
	e.count("unchecked", s.Unchecked)
	e.exact("alpha", o.Alpha)
	e.exact("power", o.Power)
	e.exact("confidence", o.Confidence)
	e.number("critical_w", s.CriticalW, statistic)
	e.number("test_scale", s.TestScale, statistic)
	e.optional("critical_tau", s.CriticalTau, statistic)
	e.number("line_factor", s.LineFactor, statistic)
	e.number("ellipse_factor", s.EllipseFactor, statistic)
}

func (e *encoder) point(v *view.View, i int) {
	p := &v.Points[i]
	e.pointPosition(v, i)
	if p.Adjusted&observations.Plane != 0 {
		e.ellipse(p.Ellipse)
	}
}

// pointPosition writes all of a point but its ellipse.
func (e *encoder) pointPosition(v *view.View, i int) {
	p := &v.Points[i]
	e.text("id", v.ID(i))
	e.text("description", v.Description(i))
	e.vector(coordinateKeys, p.Known, p.Coordinates, metres)
	e.optional("lon", p.Lon, geographic)
	e.optional("lat", p.Lat, geographic)
	if p.Earth != nil {
		e.optional("ellipsoidal_height", p.Earth.EllipsoidalHeight, metres)
		e.optional("geoid", p.Earth.Geoid, metres)
		for axis, key := range [...]string{"ecef_x", "ecef_y", "ecef_z"} {
			e.optional(key, p.Earth.Centred[axis], metres)
		}
	}
	e.text("fixed", v.FixedWord(i))
	e.vector(sigmaKeys, p.Adjusted, p.Sigma, smallMetres)
	if p.Earth != nil {
		e.optional("sigma_ellipsoidal_height", p.Earth.SigmaEllipsoidal, smallMetres)
		e.optional("sigma_geoid", p.Earth.SigmaGeoid, smallMetres)
	}
	if p.Dropped {
		e.flag("dropped", true)
	}
}

func (e *encoder) ellipse(ellipse adjustment.Ellipse) {
	e.open("ellipse", '{')
	e.semiAxes(ellipseKeys, ellipse)
	e.close('}')
}

func (e *encoder) semiAxes(keys [3]string, ellipse adjustment.Ellipse) {
	e.number(keys[0], ellipse.Major, smallMetres)
	e.number(keys[1], ellipse.Minor, smallMetres)
	const decimals = 4
	e.number(keys[2], math.Mod(decimal.Round(ellipse.Azimuth*degrees.factor, decimals), 180), scale{1, decimals})
}

// observations lists the rows of the input, and weighted control apart.
func (s *stream) observations(v *view.View) {
	all := v.Net.Observations
	input := make([]int, 0, len(all))
	var control []int
	for i := range all {
		if all[i].Control {
			control = append(control, i)
		} else {
			input = append(input, i)
		}
	}
	s.rows("observations", len(input), func(e *encoder, i int) { e.observation(v, input[i]) })
	s.someRows("control_observations", len(control), func(e *encoder, i int) { e.observation(v, control[i]) })
}

func (e *encoder) observation(v *view.View, i int) {
	given, o := &v.Net.Observations[i], &v.Observations[i]
	value, small := e.identity(&v.Survey, i)
	if v.Plan != nil {
		e.planned(v, i)
	} else {
		e.number("observed", given.Value, value)
	}
	e.optional("adjusted", o.Adjusted, value)
	e.optional("residual", o.Residual, small)
	e.number("sigma", given.Sigma, small)
	e.optional("redundancy", o.Redundancy, share)
	e.optional("w", o.W, statistic)
	e.optional("tau", o.Tau, statistic)
	e.optional("mdb", o.MDB, small)
	e.optional("mdb_effect", o.Effect, statistic)
	e.optional("mdb_shift", o.Shift, metres)
	e.optional("weight", o.Weight, share)
	e.text("status", string(o.Status))
	if given.Held {
		e.flag("held", true)
	}
	e.text("group", given.Group)
	e.source(given.Source)
}
