package view

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/reports/internal/decimal"
	"github.com/netadjust/netadjust/reports/internal/table"
)

var methodNames = map[adjustment.Method]string{
	adjustment.LeastSquares: "least squares",
	adjustment.Simplex:      "L1 by simplex",
	adjustment.Dikin:        "L1 by Dikin's method",
	adjustment.L1:           "L1",
	adjustment.IRLS:         "M-estimate by reweighting",
	adjustment.Huber:        "Huber's estimate",
	adjustment.HuberPath:    "Huber's estimate by continuation",
	adjustment.Tau:          "tau estimate",
}

// method names the estimator and its settings.
func (v *View) method() string {
	o, s := v.Options, v.Summary
	text := cmp.Or(methodNames[o.Method], string(o.Method))
	if o.Method == adjustment.IRLS {
		text += fmt.Sprintf(" (loss %s, influence %s, scale %s)", cmp.Or(o.Loss, "l1"), cmp.Or(o.Influence, "huber"), cmp.Or(o.Scale, "fixed"))
	}
	if s.Tuning.Valid {
		text += ", tuning constant " + decimal.Short(s.Tuning.Value, 3)
	}
	if s.Scale.Valid {
		text += ", scale " + figure(s.Scale.Value)
	}
	if s.Lambda.Valid {
		text += ", lambda " + strconv.FormatFloat(s.Lambda.Value, 'g', 4, 64)
	}
	if o.Reject {
		text += ", with a search for blunders"
	}
	if !v.Converged {
		return text + "; NOT converged in " + Counted(v.Iterations, "iteration")
	}
	return text + "; " + Counted(v.Iterations, "iteration")
}

// FiguresHeading names what [View.Figures] are of.
func (v *View) FiguresHeading() string {
	if v.Plan != nil {
		return "Plan"
	}
	return "Adjustment"
}

// Figures lists the figures of the whole adjustment.
func (v *View) Figures() []Fact {
	if v.Plan != nil {
		return Planner{v}.figures()
	}
	s := v.Summary
	facts := []Fact{
		{"Method", v.method()},
		{"Points", v.census()},
		{"Observations", v.Inventory() + v.exceptions()},
		{"Redundancy", redundancy(s)},
		{"Datum", v.anchorage()},
		{"Grid", v.grid(s)},
		{"Sigma0", v.sigma0()},
		{"Objective", v.objective()},
	}
	return Stated(append(facts, v.weakest()...))
}

// Stated drops the facts that have no value.
func Stated(facts []Fact) []Fact {
	var kept []Fact
	for _, f := range facts {
		if f.Value != "" {
			kept = append(kept, f)
		}
	}
	return kept
}

func (v *View) census() string {
	var tally [len(roleNames)]int
	for p := range v.Points {
		tally[v.Role(p)]++
	}
	present := Where(len(tally), func(r int) bool { return tally[r] > 0 })
	return Grouped(len(v.Points)) + ": " + listed(present, len(tally), func(r int) string { return Grouped(tally[r]) + " " + Role(r).String() })
}

// exceptions counts the observations that did not simply pass, after a semicolon.
func (v *View) exceptions() (text string) {
	s := v.Summary
	tally := []int{s.Suspect, s.Rejected, s.Unchecked, s.Unused}
	statuses := []adjustment.Status{adjustment.Suspected, adjustment.Rejected, adjustment.Unchecked, adjustment.Unused}
	if present := Where(len(tally), func(i int) bool { return tally[i] > 0 }); len(present) > 0 {
		text = "; " + listed(present, len(tally), func(i int) string { return Grouped(tally[i]) + " " + string(statuses[i]) })
	}
	return text
}

func redundancy(s adjustment.Summary) string {
	text := fmt.Sprintf("%s of freedom: %s, %s", Counted(s.DOF, "degree"), Counted(s.Observations, "observation"), Counted(s.Unknowns, "unknown"))
	if s.Defect > 0 {
		text += fmt.Sprintf(", datum defect %d", s.Defect)
	}
	return text
}

// anchorage says what holds the network in place.
func (v *View) anchorage() string {
	if v.Movement != nil {
		return Monitor{v}.ground()
	}
	return v.datum(v.Summary)
}

func (s *Survey) datum(summary adjustment.Summary) string {
	points := s.Net.Points
	var parts []string
	observed := s.Net.ObservedAxes()
	if fixed := Where(len(points), func(p int) bool { return points[p].Fixed&observed[p] != 0 }); len(fixed) > 0 {
		parts = append(parts, "fixed at "+listed(fixed, 6, s.ID))
	}
	if weighted := Where(len(points), func(p int) bool { return s.weighted(p) && observed[p] != 0 }); len(weighted) > 0 {
		parts = append(parts, "weighted control at "+listed(weighted, 6, s.ID))
	}
	if summary.Defect > 0 {
		parts = append(parts, fmt.Sprintf("free network on %s (%s)", Counted(summary.DatumPoints, "datum point"), strings.Join(summary.Datum, ", ")))
	}
	return strings.Join(parts, "; ")
}

func (s *Survey) weighted(point int) bool { return s.Net.Points[point].Weighted() != 0 }

func (s *Survey) grid(summary adjustment.Summary) string {
	var parts []string
	if s.Net.Frame.Projection != "" {
		parts = append(parts, SystemName(s.Net.Frame.Projection))
	}
	if summary.GridScale != nil {
		parts = append(parts, gridScale(summary))
	}
	if summary.Convergence != nil {
		parts = append(parts, s.convergence(summary))
	}
	return strings.Join(parts, "; ")
}

func gridScale(summary adjustment.Summary) string {
	least, most := decimal.String(summary.GridScale[0], 7), decimal.String(summary.GridScale[1], 7)
	if most != least {
		least += " to " + most
	}
	return "scale factor " + least + ", grid per ground"
}

// unitWeight shows sigma0 or its limits, which close in as the network grows.
func (v *View) unitWeight(sigma0 float64) string {
	if v.Summary.DOF > 500 && sigma0 > 0.5 && sigma0 < 2 {
		return decimal.String(sigma0, 3)
	}
	return figure(sigma0)
}

func (v *View) sigma0() string {
	s := v.Summary
	switch {
	case !s.Sigma0.Valid:
		return "none, since there is no redundancy"
	case s.GlobalTest == nil:
		return v.unitWeight(s.Sigma0.Value) + " (a robust estimate)"
	}
	result := "failed"
	if s.GlobalTest.Passed {
		result = "passed"
	} else if s.Sigma0.Value < s.GlobalTest.Lower {
		result = "failed on the low side"
	}
	return fmt.Sprintf("%s; global test %s (%s to %s at %s)", v.unitWeight(s.Sigma0.Value), result,
		v.unitWeight(s.GlobalTest.Lower), v.unitWeight(s.GlobalTest.Upper), Percent(v.Options.Confidence))
}

func (v *View) objective() string {
	text := figure(v.Summary.Objective)
	if v.Summary.Gap.Valid {
		text += "; duality gap " + strconv.FormatFloat(v.Summary.Gap.Value, 'g', 2, 64)
	}
	if v.Summary.NotUnique {
		text += "; not unique: other coordinates fit as well"
	}
	return text
}

// weakest names the least precise position and height.
func (v *View) weakest() []Fact {
	worst := func(axes observations.Axes, factor float64, size func(*adjustment.Point) float64) string {
		at := -1
		for p := range v.Points {
			if v.Points[p].Adjusted&axes != 0 && !v.SideShot(p) && (at < 0 || size(&v.Points[p]) > size(&v.Points[at])) {
				at = p
			}
		}
		if at < 0 {
			return ""
		}
		return fmt.Sprintf("%s, ±%s (%s)", v.ID(at), v.Length.Small.Text(factor*size(&v.Points[at])), v.ConfidenceBasis())
	}
	return []Fact{
		{"Weakest position", worst(observations.Plane, v.Summary.EllipseFactor, func(p *adjustment.Point) float64 { return p.Ellipse.Major })},
		{"Weakest height", worst(observations.Vertical, v.Summary.LineFactor, func(p *adjustment.Point) float64 { return p.Sigma[observations.Height] })},
	}
}

// VarianceTable gives sigma0 by type and by group. It has no rows if it would
// only repeat the sigma0 of the whole.
func (v *View) VarianceTable() table.Table {
	var factors []adjustment.VarianceFactor
	if len(v.ByType) > 1 {
		factors = append(factors, v.ByType...)
	}
	types := len(factors)
	factors = append(factors, v.ByGroup...)
	return table.Table{Name: "Sigma0 by type and group", Rows: len(factors), Keys: 2, Columns: []table.Column{
		words("By", func(i int) string {
			if i < types {
				return "type"
			}
			return "group"
		}),
		words("Name", func(i int) string { return cmp.Or(factors[i].Name, "(none)") }),
		counts("Observations", func(i int) int { return factors[i].Observations }),
		ratio.column("Redundancy", func(i int) observations.Optional { return some(factors[i].Redundancy) }),
		ratio.column("Sigma0", func(i int) observations.Optional { return factors[i].Sigma0 }),
		ratio.column("Sigmas multiplied by", func(i int) observations.Optional { return factors[i].Applied }),
	}}.Compact()
}
