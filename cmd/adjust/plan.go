package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/netadjust/netadjust/internal/job"
	"github.com/netadjust/netadjust/reports"
)

func newPlanCommand() *cobra.Command {
	return addFlags(&cobra.Command{
		Use:   "plan INPUT...",
		Short: "Say what a survey will deliver, and choose what to measure",
		Long: `Say what a survey will deliver, from rough coordinates and rows that have no values yet.
With targets, choose a cheap set of rows that meets them. Rows with values, and a campaign,
count as already measured. With no rows to plan, lines between nearby marks are proposed.`,
		Example: `  adjust plan points.csv candidates.csv -o plan.pdf
  adjust plan points.csv candidates.csv --target-sigma 0.6mm --target-redundancy 0.25 --fill-in field.xlsx
  adjust plan site.campaign --target-sigma 3mm`,
		RunE: invoke((*invocation).plan),
	}, job.PlanFlags, job.OutputFlags, job.StrictFlag, job.TitleFlags, job.InputFlags)
}

func (in *invocation) plan(args []string) error {
	paths, err := in.ChooseInputs(args)
	if err != nil {
		return err
	}
	report := &reports.Report{}
	var table []reports.File
	if path := in.Settings.FillIn; path != "" {
		file, err := report.FillIn(path)
		if err != nil {
			return job.Usagef("%w", err)
		}
		table = append(table, file)
	}
	if err := in.CheckFillIn(); err != nil {
		return err
	}
	if _, err := in.prepareFiles(report, table); err != nil {
		return err
	}
	result, short := in.Plan(paths)
	if result == nil {
		return short
	} else if short != nil {
		table = nil // there is nothing to take to the field
	}
	publish, err := in.prepareFiles(report, table, func(r *reports.Report) { r.Plan = result })
	if err != nil {
		return err
	}
	expected := result.Expected
	if err := errors.Join(publish(expected), short); err != nil {
		return err
	}
	if in.Settings.Strict && expected.Summary.Unchecked > 0 {
		return fmt.Errorf("%w: nothing would check some of the observations", errStrict)
	}
	return in.enforce(expected)
}
