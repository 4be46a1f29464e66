package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/job"
	"github.com/netadjust/netadjust/network"
)

// An invocation is one run of a command: a job, and the terminal that hears of it.
type invocation struct {
	*job.Job
	ctx            context.Context
	flags          *pflag.FlagSet
	stdout, stderr io.Writer
	progress       *progress
	// postpone, if it is set, is handed the printing of the report.
	postpone func(printReport func() error)
}

// invoke adapts a command's body to cobra.
func invoke(body func(in *invocation, args []string) error) func(*cobra.Command, []string) error {
	return func(c *cobra.Command, args []string) (err error) {
		in := &invocation{ctx: c.Context(), flags: c.Flags(), stdout: c.OutOrStdout(), stderr: c.ErrOrStderr()}
		in.progress = startProgress(in.stderr)
		defer in.progress.stop()
		if in.Job, err = job.New(in.ctx, in.flags, in); err != nil {
			return err
		}
		if o := in.Options; o.Reject || cmp.Or(o.Method, adjustment.LeastSquares) != adjustment.LeastSquares {
			expectGarbage()
		}
		return body(in, args)
	}
}

// Step shows the step that begins.
func (in *invocation) Step(name string) { in.progress.step(name) }

// Tell prints news beside the report.
func (in *invocation) Tell(news string) { in.progress.print(in.stderr, news) }

// Warn prints the doubts and warnings among the findings, with their remedies as flags.
func (in *invocation) Warn(findings network.Findings) {
	const most = 30
	findings = slices.DeleteFunc(findings.Ranked(), func(f network.Finding) bool { return f.Level == network.NoteLevel })
	for _, f := range findings[:min(len(findings), most)] {
		in.Tell(fmt.Sprintf("%s: %s", f.Level, f))
	}
	if len(findings) > most {
		in.Tell(fmt.Sprintf("warning: and %d more, which -o report.txt lists", len(findings)-most))
	}
}
