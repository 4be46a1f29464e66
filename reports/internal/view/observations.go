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
	return words("Status", func(i int) string { return string(v.Observations[i].Status) })
}

func (v *View) w() table.Column {
	return ratio.column("w", func(i int) observations.Optional { return v.Observations[i].W })
}

// ObservationTable lists the observations in input order, and weighted control
// after them.
func (v *View) ObservationTable() table.Table {
	given, out := v.Net.Observations, v.Observations
	r := v.readings(len(given), v.kind)
	detection := "power " + Percent(v.Options.Power) + " a priori"
	columns := append(v.identity(),
		v.observed(r),
		r.value("Adjusted", func(i int) observations.Optional { return out[i].Adjusted }),
		r.small("Residual", func(i int) observations.Optional { return out[i].Residual }),
		based("a priori", r.small("Sigma", func(i int) observations.Optional { return some(given[i].Sigma) })),
		r.unit(),
		ratio.column("Redundancy", func(i int) observations.Optional { return out[i].Redundancy }),
		v.w(),
		ratio.column("Tau", func(i int) observations.Optional { return out[i].Tau }),
		v.status(),
		based(detection, r.small("MDB", func(i int) observations.Optional { return out[i].MDB })),
		v.Length.Small.column("MDB shift", func(i int) observations.Optional { return out[i].Shift }),
		Measure{"sigmas", 1, 1}.column("MDB effect", func(i int) observations.Optional { return out[i].Effect }),
		ratio.column("Weight", func(i int) observations.Optional {
			return when(out[i].Weight.Valid && v.Summary.Approximate, out[i].Weight.Value)
		}),
		words("Group", func(i int) string { return given[i].Group }),
		v.source(),
	)
	t := table.Table{Name: "Observations", Rows: len(given), Columns: columns, Marks: v.Marks, Tones: statusTones, Notes: []string{
		"Residual is adjusted less observed, and Sigma the standard deviation given (1 sigma a priori).",
		fmt.Sprintf("w is the residual over its own sigma; above %s the observation is suspect (alpha %s).", figure(v.Limit()), Percent(v.Options.Alpha)),
		fmt.Sprintf("MDB is the smallest blunder that this test finds (%s); shift and effect are what it would do to the points.", detection),
	}}.Compact()
	t.Keys = max(t.Index("To"), t.Index("From")) + 1
	if v.Summary.Approximate {
		t.Notes = append(t.Notes, v.robustReason())
	}
	return t
}
