package view

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/reports/internal/table"
)

// ControlFindings describes the control points that disagree with the survey, at
// most that many.
func (v *View) ControlFindings(most int) []Finding {
	findings := make([]Finding, min(len(v.Control), most))
	for i, c := range v.Control[:len(findings)] {
		var shifts []string
		for _, axis := range Axes {
			if c.Axes.Has(axis) {
				shifts = append(shifts, axis.String()+" "+v.Length.Small.Estimate(c.Shift[axis], c.Sigma[axis]))
			}
		}
		heading := v.sourced("Control point "+v.ID(c.Point), v.Net.Points[c.Point].Source)
		sentences := []string{fmt.Sprintf("Surveyed minus published: %s (%s; test %s, limit %s).",
			strings.Join(shifts, ", "), v.blunderBasis(), figure(c.Statistic), figure(c.Critical)),
			"Check its coordinates and whether the mark has moved, or release it."}
		if len(c.Alternatives) > 0 {
			sentences = append(sentences, "Releasing "+listed(c.Alternatives, 5, v.ID)+" instead would do about as well.")
		}
		findings[i] = Finding{heading, sentences, "Points", c.Point}
	}
	return findings
}

// Disagrees reports whether a control point is one that the survey contradicts.
func (v *View) Disagrees(point int) bool {
	return slices.ContainsFunc(v.Control, func(c adjustment.ControlFinding) bool { return c.Point == point })
}

// Surveyed returns where the survey puts a control point.
func (v *View) Surveyed(c *adjustment.ControlFinding) observations.Vector {
	at := v.Net.Points[c.Point].Coordinates
	floats.Add(at[:], c.Shift[:])
	return at
}

// ControlTable sets the published values of the control beside the survey's.
func (v *View) ControlTable() table.Table {
	all, value, small := v.ControlTests, v.Length.Value, v.Length.Small
	if all == nil {
		all = v.Control
	}
	columns := []table.Column{words("Point", func(i int) string { return v.ID(all[i].Point) })}
	for _, axis := range Axes {
		tested := func(value func(c *adjustment.ControlFinding) float64) func(int) observations.Optional {
			return func(i int) observations.Optional { return when(all[i].Axes.Has(axis), value(&all[i])) }
		}
		columns = append(columns,
			value.column("Published "+axis.String(), func(i int) observations.Optional {
				point := &v.Net.Points[all[i].Point]
				return when(point.Control().Has(axis), point.Coordinates[axis])
			}),
			spare(2, detail(value.column("Surveyed "+axis.String(), tested(func(c *adjustment.ControlFinding) float64 { return v.Surveyed(c)[axis] })))),
			small.column("Shift "+axis.String(), tested(func(c *adjustment.ControlFinding) float64 { return c.Shift[axis] })),
			spare(3, detail(based(v.blunderBasis(), small.column("SD "+axis.String(), tested(func(c *adjustment.ControlFinding) float64 { return c.Sigma[axis] }))))))
	}
	outcome := func(i int) string {
		switch {
		case all[i].Axes == 0:
			return "not tested"
		case v.Disagrees(all[i].Point):
			return "DISAGREES"
		case all[i].Statistic > all[i].Critical:
			return "unsure"
		}
		return "agrees"
	}
	return table.Table{
		Name: "Control", Rows: len(all), Keys: 1, Marks: func(i int) []int { return []int{all[i].Point} },
		Tones: []table.Rule{{Column: "Outcome", Text: "DISAGREES", Tone: table.Bad}, {Column: "Outcome", Text: "unsure", Tone: table.Warning}},
		Notes: []string{"The surveyed value is computed from the observations and the other sound control. The shift is that minus the published value, " +
			"and SD is that of the shift (" + v.blunderBasis() + "). If the network depends on one point alone, that point cannot be tested."},
		Columns: append(columns,
			ratio.column("Test", func(i int) observations.Optional { return when(all[i].Axes != 0, all[i].Statistic) }),
			ratio.column("Limit", func(i int) observations.Optional { return when(all[i].Axes != 0, all[i].Critical) }),
			words("Outcome", outcome),
			prose("Or else release", func(i int) string { return listed(all[i].Alternatives, 20, v.ID) })),
	}.Compact()
}
