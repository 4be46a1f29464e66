package view

import (
	"math"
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

// A Trace is a curve of the path's plot: the size of a residual, in sigmas,
// against the tuning constant.
type Trace struct {
	Label, Colour    string
	Tuning, Residual []float64
}

// Traces returns as many curves as colours tell apart, and last the bound above
// which an observation is an outlier.
func (v *View) Traces() []Trace {
	if v.Path == nil {
		return nil
	}
	var traces []Trace
	largest := 0.0
	for _, t := range v.Path.Traces {
		if len(t.Tuning) == 0 || len(traces) == len(SeriesColours) {
			continue
		}
		sizes := make([]float64, len(t.Residual))
		for i, r := range t.Residual {
			sizes[i] = math.Abs(r)
		}
		traces = append(traces, Trace{number(t.Observation) + ": " + v.Describe(t.Observation), SeriesColours[len(traces)], t.Tuning, sizes})
		largest = max(largest, slices.Max(t.Tuning))
	}
	if traces == nil {
		return nil
	}
	return append(traces, Trace{"outliers lie above this line", Silver, []float64{0, largest}, []float64{0, largest}})
}
