// Package job layers a job's settings, reads its files, adjusts them and writes
// its outputs. It prints nothing, so that any front end can call it.
package job

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/reports"
	"github.com/netadjust/netadjust/sequential/campaign"
)

// A Job is one piece of work, with its settings.
type Job struct {
	Settings *Settings
	Options  adjustment.Options

	ctx      context.Context
	listener Listener
	layers   *layers
	inputs   []string // every file that is read, and so must not be written
	epochal  bool     // the files are read one epoch at a time
	planning bool     // rows with no values are read too
}

// A Listener hears how a job is getting on.
type Listener interface {
	Step(name string)               // a step begins
	Tell(news string)               // something was done that no report shows
	Warn(findings network.Findings) // of a job that may never come to a report
}

// A UsageError is a mistake in the command line or the settings, not in the survey.
type UsageError struct{ error }

// Unwrap gives a front end the faults within, with their remedies.
func (e UsageError) Unwrap() error { return e.error }

// Usagef makes a UsageError.
func Usagef(format string, args ...any) error { return UsageError{fmt.Errorf(format, args...)} }

// New layers the settings under the flags, which may be any of [AllFlags].
func New(ctx context.Context, flags *pflag.FlagSet, listener Listener) (*Job, error) {
	layers, err := newLayers(flags)
	if err != nil {
		return nil, err
	}
	j := &Job{ctx: ctx, listener: listener, layers: layers}
	if err := j.settle(); err != nil {
		return nil, err
	}
	if stray := strayVariables(); stray != nil {
		listener.Warn(stray)
	}
	return j, nil
}

// settle reads the settings from the layers.
func (j *Job) settle() (err error) {
	if j.Settings, err = j.layers.settings(); err != nil {
		return err
	}
	j.Options, err = j.Settings.options()
	j.Options.Progress = j.listener.Step
	return err
}

// inherit falls back on the settings of a campaign's stage.
func (j *Job) inherit(c *campaign.Campaign, stage int) error {
	earlier := c.Settings(stage)
	taken := j.layers.inherit(earlier)
	if len(taken) > 0 {
		j.listener.Tell(fmt.Sprintf("Settings kept from stage %d: %s", stage, strings.Join(taken, ", ")))
	}
	err := j.settle()
	if !j.layers.IsSet("method") {
		j.Options.Method = "" // the campaign's own
	}
	return err
}

// Report returns a result with what its reader should know about the job.
func (j *Job) Report(result *adjustment.Result, version string) reports.Report {
	return reports.Report{
		Result: result, Title: j.Settings.Title, Surveyor: j.Settings.Surveyor, Date: j.Settings.Date,
		Client: j.Settings.Client, Project: j.Settings.Project, Datum: j.Settings.Datum, Paper: j.Settings.paper(),
		Version: version, Settings: listSettings(j.layers.chosen()), Units: result.Network.Units,
	}
}
