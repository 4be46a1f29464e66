package jsonout

import (
	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/reports/internal/view"
)

func (e *encoder) suspect(v *view.View, s *adjustment.Suspect) {
	value, small := scales(v.Net.Observations[s.Observation].Type)
	e.count("observation", s.Observation+1)
	e.text("status", string(v.Observations[s.Observation].Status))
	e.flag("primary", s.Primary)
	e.number("blunder", s.Blunder, small)
	e.number("sigma", s.Sigma, small)
	e.numbers("alternatives", s.Alternatives)
	e.objects("explanations", len(s.Explanations), func(i int) {
		x := s.Explanations[i]
		e.text("cause", string(x.Cause))
		if view.WrongName(x.Cause) {
			e.text("point", v.ID(x.Point))
		} else {
			e.number("value", x.Value, value)
		}
		e.number("residual", x.Residual, small)
		e.text("text", v.Explain(s.Observation, x))
	})
	e.source(v.Net.Observations[s.Observation].Source)
}

func (e *encoder) controlFinding(v *view.View, c *adjustment.ControlFinding) {
	e.text("point", v.ID(c.Point))
	e.vector(shiftKeys, c.Axes, c.Shift, smallMetres)
	e.vector(sigmaKeys, c.Axes, c.Sigma, smallMetres)
	e.number("statistic", c.Statistic, statistic)
	e.number("critical", c.Critical, statistic)
	e.ids("alternatives", v.Net, c.Alternatives)
}

func (s *stream) varianceFactors(key string, factors []adjustment.VarianceFactor) {
	s.someRows(key, len(factors), func(e *encoder, i int) {
		f := factors[i]
		e.text("name", f.Name)
		e.count("observations", f.Observations)
		e.number("redundancy", f.Redundancy, share)
		e.optional("sigma0", f.Sigma0, share)
		e.optional("applied", f.Applied, share)
	})
}

func (e *encoder) relative(v *view.View, r *adjustment.Relative) {
	e.text("from", v.ID(r.From))
	e.text("to", v.ID(r.To))
	e.optional("distance", r.Distance, metres)
	e.optional("sigma_dh", r.SigmaHeight, smallMetres)
	e.optional("confidence_dh", r.Height, smallMetres)
	if r.Ellipse != nil {
		e.object("confidence_ellipse", func() { e.semiAxes(ellipseKeys, *r.Ellipse) })
	}
	e.optional("ppm", r.PPM, statistic)
	if r.Limit.Valid {
		e.number("limit", r.Limit.Value, smallMetres)
		e.flag("within_limit", r.Passed)
		e.flag("passed", r.Passed && !v.InDoubt())
	}
}

func (s *stream) path(path *adjustment.Path) {
	if path == nil {
		return
	}
	s.object("path", func() {
		s.rows("events", len(path.Events), func(e *encoder, i int) {
			e.number("tuning", path.Events[i].Tuning, share)
			e.count("observation", path.Events[i].Observation+1)
			e.flag("outlier", path.Events[i].Outlier)
		})
		s.rows("traces", len(path.Traces), func(e *encoder, i int) {
			t := path.Traces[i]
			e.count("observation", t.Observation+1)
			e.list("tuning", len(t.Tuning), func(k int) { e.number("", t.Tuning[k], statistic) })
			e.list("residual", len(t.Residual), func(k int) { e.number("", t.Residual[k], statistic) })
		})
	})
}

// stageFigures writes what can be said of a stage without its network.
func (e *encoder) stageFigures(stage *adjustment.Stage) {
	e.count("number", stage.Number)
	e.text("name", stage.Name)
	e.text("method", string(stage.Method))
	e.inputs(stage.Inputs)
	e.count("added", stage.Added)
	e.count("dof", stage.DOF)
	e.exact("objective", stage.Objective)
	e.exactOptional("sigma0", stage.Sigma0)
	if t := stage.Test; t != nil {
		e.object("test", func() {
			e.number("statistic", t.Statistic, statistic)
			e.count("dof", t.DOF)
			e.number("critical", t.Critical, statistic)
			e.flag("passed", t.Passed)
			if t.Alone {
				e.flag("alone", true)
			}
			if len(stage.Excused) > 0 {
				e.numbers("without", stage.Excused)
			}
		})
	}
	if steps := stage.Steps; steps != nil {
		e.count("steps", steps.Count)
		e.flag("resumed", steps.Resumed)
	}
	e.exactOptional("significant_shifts", stage.Moved)
}

func (s *stream) stages(v *view.View) {
	s.someRows("stages", len(v.Stages), func(e *encoder, k int) {
		stage := &v.Stages[k]
		e.stageFigures(stage)
		e.ids("new_points", v.Net, stage.NewPoints)
		e.ids("waiting", v.Net, stage.Waiting)
		e.numbers("new_suspects", stage.NewSuspects)
		e.objects("shifts", len(stage.Shifts), func(i int) {
			s.spill(e)
			shift := &stage.Shifts[i]
			e.text("point", v.ID(shift.Point))
			e.vector(shiftKeys, shift.Axes, shift.Delta, smallMetres)
			e.flag("significant", shift.Significant)
			e.number("sigma_before", shift.SigmaBefore, smallMetres)
			e.number("sigma_after", shift.SigmaAfter, smallMetres)
		})
		if stage.Statuses == nil {
			return
		}
		e.list("residuals", len(stage.Residuals), func(i int) {
			s.spill(e)
			_, small := scales(v.Net.Observations[i].Type)
			e.optional("", stage.Residuals[i], small)
		})
		e.list("statuses", len(stage.Statuses), func(i int) {
			s.spill(e)
			e.text("", string(stage.Statuses[i]))
		})
	})
}

// controlTest sets a control point's published values beside the survey's.
func (e *encoder) controlTest(v *view.View, c *adjustment.ControlFinding) {
	point := &v.Net.Points[c.Point]
	if c.Axes == 0 {
		e.text("point", point.ID)
	} else {
		e.controlFinding(v, c)
		e.flag("passed", !v.Disagrees(c.Point))
	}
	e.vector(publishedKeys, point.Control(), point.Coordinates, metres)
	e.vector(surveyedKeys, c.Axes, v.Surveyed(c), metres)
}

var publishedKeys, surveyedKeys = axisKeys("published"), axisKeys("surveyed")
