package main

import (
	"fmt"
	"os"
	"os/signal"
	"strconv"
	"strings"
	"syscall"

	"github.com/netadjust/netadjust/internal/job"
	"github.com/netadjust/netadjust/internal/visible"

	"github.com/spf13/cobra"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/reports"
	"github.com/netadjust/netadjust/sequential/campaign"
)

func newStageCommand() *cobra.Command {
	reporting := func(c *cobra.Command) *cobra.Command {
		return addFlags(c, job.StageFlags, job.OutputFlags, job.StrictFlag, job.MethodFlag, job.EstimatorFlags, job.ControlFlags, job.PrecisionFlags, job.TitleFlags)
	}
	add := addFlags(reporting(&cobra.Command{
		Use:     "add SITE.campaign INPUT...",
		Short:   "Add a day's files to a campaign, or start one",
		Long:    "Add a day's files to a campaign, or start one. Settings for weighting and adjusting last until they are given anew.",
		Example: "  adjust stage add site.campaign tuesday.csv --name Tuesday -o report.xlsx",
		Args:    arguments(1, -1),
		RunE:    invoke((*invocation).addStage),
	}), job.RepeatsFlag, job.InputFlags)
	switching := func(word, short string) *cobra.Command {
		return reporting(&cobra.Command{
			Use:     word + " SITE.campaign NUMBER...",
			Short:   short,
			Long:    short + ". They are numbered as in the report. The change is a stage of its own.",
			Example: "  adjust stage " + word + " site.campaign 19",
			Args:    arguments(2, -1),
			RunE:    invoke(func(in *invocation, args []string) error { return in.switchObservations(word, args) }),
		})
	}
	release := reporting(&cobra.Command{
		Use:     "release SITE.campaign ID...",
		Short:   "Adjust control points as unknown from now on",
		Long:    "Adjust control points as unknown from now on, until a later stage gives them new coordinates as control. The change is a stage of its own.",
		Example: "  adjust stage release site.campaign BM2",
		Args:    arguments(2, -1),
		RunE:    invoke((*invocation).releasePoints),
	})
	list := addFlags(&cobra.Command{
		Use:     "list SITE.campaign",
		Short:   "List the stages",
		Example: "  adjust stage list site.campaign",
		Args:    arguments(1, 1),
		RunE:    invoke((*invocation).listStages),
	}, job.JSONFlag)
	undo := &cobra.Command{
		Use:     "undo SITE.campaign",
		Short:   "Remove the last stage",
		Example: "  adjust stage undo site.campaign",
		Args:    arguments(1, 1),
		RunE:    invoke((*invocation).undoStage),
	}
	return asGroup(&cobra.Command{
		Use:     "stage",
		Short:   "Adjust a campaign day by day",
		Long:    "Adjust a campaign day by day. The campaign file holds all its data, so the inputs are not needed again.",
		Example: add.Example + "\n" + list.Example,
	}, add, list, undo, switching("off", "Switch old observations off"), switching("on", "Switch old observations back on"), release)
}

func (in *invocation) addStage(args []string) error {
	if name := in.Amendment(); name != "" && len(args) == 1 && len(in.Settings.Inputs) == 0 {
		return in.amend(args[0], campaign.Step{Name: name})
	}
	paths, err := in.ChooseInputs(args[1:])
	if err != nil {
		return err
	}
	return in.extend(args[0], func(publish job.Publisher) (*adjustment.Result, error) { return in.AddStage(args[0], paths, publish) })
}

// amend adds a stage that has no files.
func (in *invocation) amend(path string, step campaign.Step) error {
	return in.extend(path, func(publish job.Publisher) (*adjustment.Result, error) { return in.Amend(path, step, publish) })
}

// extend adds one stage, and prints its report only once it is saved: whoever
// reads the output may stop at any line.
func (in *invocation) extend(path string, add func(job.Publisher) (*adjustment.Result, error)) error {
	in.Protect(path)
	publish, err := in.prepareReport()
	if err != nil {
		return err
	}
	// Unless it is listened for, a closed pipe ends the program at its next message.
	closed := make(chan os.Signal, 1)
	signal.Notify(closed, syscall.SIGPIPE)
	var printReport func() error
	in.postpone = func(later func() error) { printReport = later }
	result, err := add(publish)
	if signal.Stop(closed); err != nil {
		return err
	}
	if err := printReport(); err != nil {
		return fmt.Errorf("only the report could not be printed: %w", err)
	}
	return in.enforce(result)
}

func (in *invocation) switchObservations(word string, args []string) error {
	var numbers []int
	for _, arg := range args[1:] {
		number, err := strconv.Atoi(arg)
		if err != nil {
			return job.Usagef("%q is not the number of an observation", arg)
		}
		numbers = append(numbers, number)
	}
	step := campaign.Step{Name: word + " " + strings.Join(args[1:], " "), On: numbers}
	if word == "off" {
		step.On, step.Off = nil, numbers
	}
	return in.amend(args[0], step)
}

func (in *invocation) releasePoints(args []string) error {
	for _, id := range args[1:] {
		if err := in.flags.Set("release", id); err != nil {
			return err
		}
	}
	return in.amend(args[0], campaign.Step{Name: "release " + strings.Join(args[1:], " ")})
}

func (in *invocation) listStages(args []string) error {
	c, err := campaign.Load(args[0])
	if err != nil {
		return err
	}
	return reports.WriteStageList(in.stdout, c.Stages(), in.terminalFormat())
}

func (in *invocation) undoStage(args []string) error {
	if _, err := os.Stat(args[0]); err != nil {
		return err
	}
	var stages []adjustment.Stage
	err := campaign.Edit(in.ctx, args[0], func(c *campaign.Campaign) error {
		stages = c.Stages()
		return c.Undo()
	})
	if err != nil {
		return err
	}
	last := stages[len(stages)-1]
	_, err = fmt.Fprintf(in.stdout, "Removed stage %d (%s), with its %d observations.\n", last.Number, visible.Text(last.Name), last.Added)
	return err
}
