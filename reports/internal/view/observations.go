package view

import (
	"fmt"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/reports/internal/table"
)

var statusTones = []table.Rule{
	{Column: "Status", Text: string(adjustment.Rejected), Tone: table.Bad},
	{Column: "Status", Text: string(adjustment.Suspected), Tone: table.Warning},
	{Column: "Status", Text: string(adjustment.Unused), Tone: table.Muted},
}

func (v *View) status() table.Column {
	return words("Status", v.statusWord)
}

func (v *View) w() table.Column {
	return ratio.column("w", func(i int) observations.Optional { return v.Observations[i].W })
}

// ObservationTable lists the observations in input order, and weighted control
// after them. It is for programs, and names points as the readers do.
func (v *View) ObservationTable() table.Table {
	identity := v.identity()[:2]
	identity = append(identity, v.mark("From", 0), v.mark("Back", 2), v.mark("To", 1))
	return v.observationTable(v.readings(len(v.Observations), v.kind), identity).Compact()
}

func (v *View) observationTable(r readings, columns []table.Column) table.Table {
	given, out := v.Net.Observations, v.Observations
	detection := "power " + Percent(v.Options.Power) + " a priori"
	columns = append(columns,
		v.observed(r),
		spare(1, r.value("Adjusted", func(i int) observations.Optional { return out[i].Adjusted })),
		r.small("Residual", func(i int) observations.Optional { return out[i].Residual }),
		based("a priori", r.small("Sigma", func(i int) observations.Optional { return when(!given[i].Held, given[i].Sigma) })),
		r.unit(),
		spare(2, ratio.column("Redundancy", func(i int) observations.Optional { return out[i].Redundancy })),
		v.w(),
		detail(ratio.column("Tau", func(i int) observations.Optional { return out[i].Tau })),
		v.status(),
		spare(4, based(detection, r.small("MDB", func(i int) observations.Optional { return out[i].MDB }))),
		detail(v.Length.Small.column("MDB shift", func(i int) observations.Optional { return out[i].Shift })),
		detail(Measure{"sigmas", 1, 1}.column("MDB effect", func(i int) observations.Optional { return out[i].Effect })),
		ratio.column("Weight", func(i int) observations.Optional {
			return when(out[i].Weight.Valid && v.Summary.Approximate, out[i].Weight.Value)
		}),
		spare(5, words("Group", func(i int) string { return given[i].Group })),
		detail(v.source()),
	)
	t := table.Table{Name: "Observations", Rows: len(given), Columns: columns, Marks: v.Marks, Tones: statusTones, Notes: []string{
		"Residual is adjusted minus observed, and Sigma the standard deviation given (1 sigma a priori).",
		fmt.Sprintf("w is the residual over its own sigma; above %s the observation is suspect (alpha %s).", figure(v.Limit()), Percent(v.Options.Alpha)),
		fmt.Sprintf("MDB is the smallest blunder that this test finds (%s); shift and effect are what it would do to the points.", detection),
	}}
	if v.Plan != nil {
		return Planner{v}.observationTable(t)
	}
	if v.Summary.Approximate {
		t.Notes = append(t.Notes, v.robustReason())
	}
	return t
}
