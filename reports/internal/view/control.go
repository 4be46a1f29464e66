package view

import (
	"fmt"
	"strings"

	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/reports/internal/table"
)

// ControlFindings describes the fixed points that disagree with the survey, at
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
		heading := v.sourced("Fixed point "+v.ID(c.Point), v.Net.Points[c.Point].Source)
		sentences := []string{fmt.Sprintf("The survey would move it by %s (1 sigma a priori; test %s, limit %s).",
			strings.Join(shifts, ", "), figure(c.Statistic), figure(c.Critical)),
			"Check its coordinates and whether the mark has moved, or release it."}
		if len(c.Alternatives) > 0 {
			sentences = append(sentences, "Releasing "+listed(c.Alternatives, 5, v.ID)+" instead would do about as well.")
		}
		findings[i] = Finding{heading, sentences, "Points", c.Point}
	}
	return findings
}

// ControlTable lists the fixed points that disagree with the survey.
func (v *View) ControlTable() table.Table {
	all, small := v.Control, v.Length.Small
	columns := []table.Column{words("Point", func(i int) string { return v.ID(all[i].Point) })}
	for _, axis := range Axes {
		columns = append(columns,
			small.column("Shift "+axis.String(), func(i int) observations.Optional { return when(all[i].Axes.Has(axis), all[i].Shift[axis]) }),
			based(givenBasis, small.column("SD "+axis.String(), func(i int) observations.Optional {
				return when(all[i].Axes.Has(axis), all[i].Sigma[axis])
			})))
	}
	return table.Table{
		Name: "Control", Rows: len(all), Keys: 1, Marks: func(i int) []int { return []int{all[i].Point} },
		Notes: []string{"Fixed points that disagree. The shift is where the survey puts a point, less its given coordinates, and SD that of the shift (" + givenBasis + ")."},
		Columns: append(columns,
			ratio.column("Test", func(i int) observations.Optional { return some(all[i].Statistic) }),
			ratio.column("Limit", func(i int) observations.Optional { return some(all[i].Critical) }),
			prose("Or else release", func(i int) string { return listed(all[i].Alternatives, 20, v.ID) })),
	}.Compact()
}
