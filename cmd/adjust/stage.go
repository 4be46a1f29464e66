package main

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network/input"
	"github.com/netadjust/netadjust/reports"
	"github.com/netadjust/netadjust/sequential/campaign"
)

func newStageCommand() *cobra.Command {
	reporting := func(c *cobra.Command) *cobra.Command {
		return addFlags(c, addStageFlags, addOutputFlags, addStrictFlag, addMethodFlag, addEstimatorFlags, addControlFlags, addPrecisionFlags, addTitleFlags)
	}
	add := addFlags(reporting(&cobra.Command{
		Use:     "add SITE.campaign INPUT...",
		Short:   "Add a day's files to a campaign, or start one",
		Long:    "Add a day's files to a campaign, or start one. Settings for weighting and adjusting last until they are given anew.",
		Example: "  adjust stage add site.campaign tuesday.csv --name Tuesday -o report.xlsx",
		Args:    arguments(1, -1),
		RunE:    invoke((*invocation).addStage),
	}), addRepeatsFlag, addInputFlags)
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
	list := addFlags(&cobra.Command{
		Use:     "list SITE.campaign",
		Short:   "List the stages",
		Example: "  adjust stage list site.campaign",
		Args:    arguments(1, 1),
		RunE:    invoke((*invocation).listStages),
	}, addJSONFlag)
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
	}, add, list, undo, switching("off", "Switch old observations off"), switching("on", "Switch old observations back on"))
}

func (in *invocation) addStage(args []string) error {
	paths, err := in.chooseInputs(args[1:])
	if err != nil {
		return err
	}
	return in.extend(args[0], func(c *campaign.Campaign) (step campaign.Step, err error) {
		options := in.settings.Input
		if options.Earlier, err = c.Network(); err != nil {
			return step, err
		}
		in.progress.step("reading")
		step.Network, err = input.Read(in.ctx, paths, options)
		step.Name, step.AllowRepeats = in.settings.Name, in.settings.AllowRepeats
		return step, err
	})
}

func (in *invocation) switchObservations(word string, args []string) error {
	var numbers []int
	for _, arg := range args[1:] {
		number, err := strconv.Atoi(arg)
		if err != nil {
			return usagef("%q is not the number of an observation", arg)
		}
		numbers = append(numbers, number)
	}
	if _, err := os.Stat(args[0]); err != nil {
		return err
	}
	return in.extend(args[0], func(*campaign.Campaign) (campaign.Step, error) {
		step := campaign.Step{Name: in.settings.Name, On: numbers}
		if word == "off" {
			step.On, step.Off = nil, numbers
		}
		if step.Name == "" {
			step.Name = word + " " + strings.Join(args[1:], " ")
		}
		return step, nil
	})
}

// extend adds one stage. The reports are written before the campaign is saved,
// so that after any failure the same command can simply be given again.
func (in *invocation) extend(path string, makeStep func(*campaign.Campaign) (campaign.Step, error)) error {
	if !isCampaign(path) {
		return usagef("%s: the campaign comes first, and its name must end in .campaign", path)
	}
	in.inputs = append(in.inputs, path)
	publish, err := in.prepareReport()
	if err != nil {
		return err
	}
	var result *adjustment.Result
	change := func(c *campaign.Campaign) error {
		if err := in.inherit(c, c.Len()); err != nil {
			return err
		}
		step, err := makeStep(c)
		if err != nil {
			return err
		}
		step.Settings = in.layers.chosen()
		if result, err = c.Add(in.ctx, step, in.options); err != nil {
			return err
		}
		return publish(result)
	}
	if in.settings.DryRun {
		err = rehearse(path, change)
	} else {
		err = campaign.Edit(in.ctx, path, change)
	}
	switch {
	case err != nil:
		return errors.Join(err, fmt.Errorf("%s is unchanged", path))
	case in.settings.DryRun:
		fmt.Fprintf(in.stderr, "Dry run: %s is unchanged\n", path)
	default:
		fmt.Fprintf(in.stderr, "Saved stage %d in %s\n", len(result.Stages), path)
	}
	return in.enforce(result)
}

// rehearse is campaign.Edit without the saving.
func rehearse(path string, change func(*campaign.Campaign) error) error {
	c, err := campaign.Load(path)
	if errors.Is(err, os.ErrNotExist) {
		return change(&campaign.Campaign{})
	} else if err != nil {
		return err
	}
	return change(c)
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
	_, err = fmt.Fprintf(in.stdout, "Removed stage %d (%s), with its %d observations.\n", last.Number, last.Name, last.Added)
	return err
}
