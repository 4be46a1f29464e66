package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/reports/internal/table"
)

// StageName returns "Stage 2 (Tuesday)", or only "Stage 2".
func StageName(stage *adjustment.Stage) string {
	number := fmt.Sprint(stage.Number)
	if stage.Name == "" || stage.Name == number || stage.Name == "stage "+number {
		return "Stage " + number
	}
	return "Stage " + number + " (" + stage.Name + ")"
}

// recorded reports whether only the figures of a stage are known, as for the
// early stages of a long campaign.
func recorded(stage adjustment.Stage) bool { return stage.Statuses == nil }

// Replayed returns the stages of which every detail is known.
func (v *View) Replayed() []adjustment.Stage {
	return slices.DeleteFunc(slices.Clone(v.Stages), recorded)
}

// StageTable lists the stages of a campaign, a row each.
func StageTable(stages []adjustment.Stage) table.Table {
	test := func(name string, pick func(*adjustment.StageTest) float64) table.Column {
		return ratio.column(name, func(i int) observations.Optional {
			if stages[i].Test == nil {
				return observations.Optional{}
			}
			return some(pick(stages[i].Test))
		})
	}
	tally := func(name string, list func(*adjustment.Stage) []int) table.Column {
		return detail(Measure{Size: 1}.column(name, func(i int) observations.Optional {
			count := len(list(&stages[i]))
			return when(count > 0 || !recorded(stages[i]), float64(count))
		}))
	}
	return table.Table{
		Name: "Stages", Rows: len(stages), Keys: 2, Tones: failTones,
		Notes: []string{"The test asks whether a stage's observations fit the earlier ones."},
		Columns: []table.Column{
			counts("Stage", func(i int) int { return stages[i].Number }),
			words("Name", func(i int) string { return stages[i].Name }),
			words("Method", func(i int) string { return string(stages[i].Method) }),
			counts("Added", func(i int) int { return stages[i].Added }),
			tally("New points", func(s *adjustment.Stage) []int { return s.NewPoints }),
			tally("Waiting points", func(s *adjustment.Stage) []int { return s.Waiting }),
			counts("DOF", func(i int) int { return stages[i].DOF }),
			detail(ratio.column("Objective", func(i int) observations.Optional { return some(stages[i].Objective) })),
			ratio.column("Sigma0", func(i int) observations.Optional { return stages[i].Sigma0 }),
			test("Test", func(t *adjustment.StageTest) float64 { return t.Statistic }),
			test("Limit", func(t *adjustment.StageTest) float64 { return t.Critical }),
			words("Verdict", func(i int) string {
				if stages[i].Test == nil {
					return ""
				}
				return outcome(stages[i].Test.Passed)
			}),
			detail(words("Tested alone", func(i int) string {
				if t := stages[i].Test; t != nil && t.Alone {
					return "yes"
				}
				return ""
			})),
			detail(prose("Tested without", func(i int) string { return listed(stages[i].Excused, 20, number) })),
			Measure{Size: 1}.column("Steps", func(i int) observations.Optional {
				if stages[i].Steps == nil {
					return observations.Optional{}
				}
				return some(float64(stages[i].Steps.Count))
			}),
			detail(Measure{Size: 1}.column("Significant shifts", func(i int) observations.Optional {
				if recorded(stages[i]) {
					return stages[i].Moved
				}
				return some(float64(len(significant(&stages[i]))))
			})),
			detail(prose("Newly suspect", func(i int) string { return listed(stages[i].NewSuspects, 20, number) })),
			prose("Inputs", func(i int) string {
				return listed(stages[i].Inputs, 10, func(in network.Input) string { return in.Name })
			}),
		},
	}.Compact()
}

func significant(stage *adjustment.Stage) []int {
	return Where(len(stage.Shifts), func(i int) bool { return stage.Shifts[i].Significant })
}

// StageStory says what a stage did, a sentence for each thing.
func (v *View) StageStory(stage *adjustment.Stage) []string {
	story := []string{"It adds " + Counted(stage.Added, "observation") + "."}
	if n := len(stage.NewPoints); n > 0 {
		story[0] = fmt.Sprintf("It adds %s and determines %s.", Counted(stage.Added, "observation"), Counted(n, "new point"))
	}
	if t := stage.Test; t != nil {
		fit := "DO NOT FIT"
		if t.Passed {
			fit = "fit"
		}
		against := "the earlier ones"
		if t.Alone {
			story, against = append(story, "The earlier observations are far worse than their sigmas, so the new ones are tested by themselves."), "one another"
		}
		story = append(story, fmt.Sprintf("The new observations %s %s: test %s, limit %s at %s with %s of freedom.",
			fit, against, figure(t.Statistic), figure(t.Critical), Percent(v.Options.Confidence), Counted(t.DOF, "degree")))
	} else if stage.Number > 1 && v.Options.VarianceFactors {
		story = append(story, "With variance factors every stage would fit, so it is not tested against the earlier ones.")
	} else if stage.Number > 1 {
		story = append(story, "It adds no redundancy, so it cannot be tested against the earlier stages.")
	}
	if n := len(stage.Excused); n > 0 {
		story = append(story, fmt.Sprintf("The test leaves out the earlier %s %s, which failed before this stage came.",
			agree(n, "observation", "observations"), listed(stage.Excused, 10, number)))
	}
	if steps := stage.Steps; steps != nil && stage.DOF > 0 {
		start := "least squares"
		if steps.Resumed {
			start = "the optimum of the stage before"
		}
		story = append(story, fmt.Sprintf("The method %s took %s from %s.", stage.Method, Counted(steps.Count, "step"), start))
	}
	if len(stage.Shifts) > 0 {
		moved := significant(stage)
		sentence := "No earlier point moves significantly."
		if len(moved) > 0 {
			sentence = fmt.Sprintf("%s significantly: %s.", Counted(len(moved), "point")+agree(len(moved), " moves", " move"),
				listed(moved, 10, func(i int) string { return v.ID(stage.Shifts[i].Point) }))
		}
		story = append(story, sentence)
	}
	if n := len(stage.NewSuspects); n > 0 {
		story = append(story, fmt.Sprintf("Earlier %s now suspect: %s.", agree(n, "observation", "observations"), listed(stage.NewSuspects, 10, number)))
	}
	if n := len(stage.Waiting); n > 0 {
		story = append(story, fmt.Sprintf("%s for a later stage to tie %s in: %s.", Counted(n, "point")+agree(n, " waits", " wait"),
			agree(n, "it", "them"), listed(stage.Waiting, 10, v.ID)))
	}
	return story
}

func (v *View) shiftColumns(shift func(row int) *adjustment.Shift) []table.Column {
	var columns []table.Column
	for _, axis := range Axes {
		columns = append(columns, v.along(axis).Small.column("Shift "+axis.String(), func(row int) observations.Optional {
			return when(shift(row).Axes.Has(axis), shift(row).Delta[axis])
		}))
	}
	return columns
}

// ShiftTable lists how the given stages moved the points, within each stage the
// significant and the large shifts first.
func (v *View) ShiftTable(stages []adjustment.Stage) table.Table {
	type entry struct {
		stage int
		*adjustment.Shift
		rank float64
	}
	var rows []entry
	for _, stage := range stages {
		for i := range stage.Shifts {
			s := &stage.Shifts[i]
			rank := math.Atan(math.Hypot(math.Hypot(s.Delta[0], s.Delta[1]), s.Delta[2])) // below 2, however large
			if s.Significant {
				rank += 2
			}
			rows = append(rows, entry{stage.Number, s, rank})
		}
	}
	slices.SortStableFunc(rows, func(a, b entry) int { return cmp.Or(a.stage-b.stage, cmp.Compare(b.rank, a.rank)) })
	return table.Table{
		Name: "Shifts", Rows: len(rows), Keys: 2, Marks: func(i int) []int { return []int{rows[i].Point} },
		Notes: []string{"SD is the root of the sum of a point's variances (" + givenBasis + "), and Gain how much it fell."},
		Tones: []table.Rule{{Column: "Significant", Text: "yes", Tone: table.Warning}},
		Columns: slices.Concat(
			[]table.Column{
				detail(counts("Stage", func(i int) int { return rows[i].stage })),
				words("Point", func(i int) string { return v.ID(rows[i].Point) }),
			},
			v.shiftColumns(func(i int) *adjustment.Shift { return rows[i].Shift }),
			[]table.Column{
				words("Significant", func(i int) string { return yesNo(rows[i].Significant) }),
				based(givenBasis, v.Length.Small.column("SD before", func(i int) observations.Optional { return some(rows[i].SigmaBefore) })),
				based(givenBasis, v.Length.Small.column("SD after", func(i int) observations.Optional { return some(rows[i].SigmaAfter) })),
				Measure{"%", 0.01, 0}.column("Gain", func(i int) observations.Optional {
					gain := 1 - rows[i].SigmaAfter/rows[i].SigmaBefore
					return when(numeric.Finite(gain), gain)
				}),
			}),
	}.Compact()
}

func yesNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

// StageResidualTable gives each observation's residual stage by stage.
func (v *View) StageResidualTable() table.Table {
	stages := v.Replayed()
	if len(stages) == 0 {
		return table.Table{}
	}
	all := make([]series, len(stages))
	for k := range stages {
		stage := &stages[k]
		all[k] = series{StageName(stage), stage.Objective, stage.Sigma0, func(i int) observations.Optional {
			if i >= len(stage.Residuals) {
				return observations.Optional{}
			}
			return stage.Residuals[i]
		}}
	}
	return v.sideBySide("Stage residuals", all)
}
