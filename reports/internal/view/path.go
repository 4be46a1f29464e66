package view

import (
	"slices"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/reports/internal/table"
)

// PathTable lists the observations in the order in which they turn into
// outliers as Huber's tuning constant falls.
func (v *View) PathTable() table.Table {
	var events []adjustment.PathEvent
	if v.Path != nil {
		events = v.Path.Events
	}
	observation := func(row int) int { return events[row].Observation }
	return table.Table{
		Name: "Huber path", Rows: len(events), Keys: 1, Marks: func(row int) []int { return v.Marks(observation(row)) },
		Notes: []string{"As the tuning constant falls, observations turn into outliers in this order. Blunders come early."},
		Columns: slices.Concat(
			[]table.Column{
				Measure{"sigmas", 1, 3}.column("Tuning constant", func(row int) observations.Optional { return some(events[row].Tuning) }),
				words("Event", func(row int) string {
					if events[row].Outlier {
						return "turns outlier"
					}
					return "returns"
				}),
			},
			table.Through(append(v.identity(), v.source()), observation)),
	}.Compact()
}

// A Trace is one observation's residual, in sigmas, against the tuning constant.
type Trace struct {
	Label            string
	Tuning, Residual []float64
}

// Traces returns the curves of the path's plot: as many as colours tell apart.
func (v *View) Traces() []Trace {
	if v.Path == nil {
		return nil
	}
	var traces []Trace
	for _, t := range v.Path.Traces {
		if len(t.Tuning) > 0 && len(traces) < len(SeriesColours) {
			traces = append(traces, Trace{number(t.Observation) + ": " + v.Describe(t.Observation), t.Tuning, t.Residual})
		}
	}
	return traces
}
