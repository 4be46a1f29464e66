package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/netadjust/netadjust/internal/job"

	"github.com/spf13/cobra"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/reports"
)

func newRunCommand() *cobra.Command {
	return addFlags(&cobra.Command{
		Use:   "run INPUT...",
		Short: "Adjust a network or a campaign",
		Long: `Adjust a network from any mix of files, or a campaign.

Inputs: .xlsx, .xls, .ods, .csv and other text tables; .geojson; the files of STAR*NET and GNU Gama;
        GSI, M5, RW5, SDR33 and Nikon RAW from instruments; GNSS vectors as TDEF or G-files.
Outputs: .xlsx .html .pdf .svg .png .txt .json .csv .geojson .dxf .pnt`,
		Example: `  adjust run points.csv runs.csv
  adjust run site.xlsx --reject --report report.pdf -o report.xlsx
  adjust run site.campaign --stage 2 --method huber`,
		RunE: invoke((*invocation).run),
	}, job.OutputFlags, job.StrictFlag, job.MethodFlag, job.EstimatorFlags, job.ControlFlags, job.PrecisionFlags, job.TitleFlags, job.RunFlags, job.InputFlags)
}

func (in *invocation) run(args []string) error {
	paths, err := in.ChooseInputs(args)
	if err != nil {
		return err
	}
	publish, err := in.prepareReport()
	if err != nil {
		return err
	}
	result, err := in.Run(paths)
	if result == nil || err != nil && result.Summary.Observations == 0 {
		return err
	}
	if err := errors.Join(publish(result), err); err != nil {
		return err
	}
	return in.enforce(result)
}

// prepareReport checks the outputs, and returns what writes a result to them
// and to the terminal.
func (in *invocation) prepareReport(additions ...func(*reports.Report)) (publish job.Publisher, err error) {
	return in.prepareFiles(&reports.Report{}, nil, additions...)
}

// prepareFiles is prepareReport with further files, which read the same report.
func (in *invocation) prepareFiles(report *reports.Report, files []reports.File, additions ...func(*reports.Report)) (job.Publisher, error) {
	for _, path := range in.Settings.Outputs {
		some, err := report.Files(path)
		if err != nil {
			return nil, job.Usagef("%w", err)
		}
		files = append(files, some...)
	}
	if path := in.Settings.Report; path != "" {
		document, err := report.Document(path)
		if err != nil {
			return nil, job.Usagef("%w", err)
		}
		files = append(files, document)
	}
	return func(result *adjustment.Result) error {
		*report = in.Report(result, programVersion())
		for _, add := range additions {
			add(report)
		}
		var summary bytes.Buffer
		summarize := sync.OnceValue(func() error { return report.WriteSummary(&summary) })
		if !in.Settings.JSON {
			go summarize() //nolint:errcheck // it runs beside the files, and its error is read below
		}
		written := in.WriteFiles(files)
		in.progress.stop()
		if in.ctx.Err() != nil {
			return cmp.Or(written, in.ctx.Err())
		}
		in.Warn(result.Findings)
		printReport := func() error {
			if in.Settings.JSON {
				return report.WriteJSON(in.stdout)
			}
			summarized := summarize()
			_, err := summary.WriteTo(in.stdout)
			return errors.Join(summarized, err)
		}
		if in.postpone != nil {
			in.postpone(printReport)
			return written
		}
		return errors.Join(written, printReport())
	}, in.CheckOutputs(files)
}

// enforce turns a failed test into an error under --strict.
func (in *invocation) enforce(r *adjustment.Result) error {
	var failure string
	switch {
	case !in.Settings.Strict:
		return nil
	case r.Summary.GlobalTest != nil && !r.Summary.GlobalTest.Passed:
		failure = "the global test fails"
	case r.Verdict == adjustment.Doubtful || r.Verdict == adjustment.Failed:
		failure = "the verdict is " + string(r.Verdict)
	case slices.ContainsFunc(r.Relative, func(pair adjustment.Relative) bool { return pair.Limit.Valid && !pair.Passed }):
		failure = "relative precision is out of tolerance"
	case r.Options.ClosureTolerance+r.Options.AngularTolerance+r.Options.TraverseRatio > 0 && r.Summary.Rejected == 0 && closuresFail(r.Closures):
		failure = "a closure is out of tolerance"
	default:
		return nil
	}
	return fmt.Errorf("%w: %s", errStrict, failure)
}
