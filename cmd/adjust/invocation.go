package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input"
	"github.com/netadjust/netadjust/sequential/campaign"
)

// An invocation is one run of a command.
type invocation struct {
	ctx            context.Context
	stdout, stderr io.Writer
	progress       *progress

	layers   *layers
	settings *settings
	options  adjustment.Options
	inputs   []string // every file that is read, and so must not be written
}

// invoke adapts a command's body to cobra.
func invoke(body func(in *invocation, args []string) error) func(*cobra.Command, []string) error {
	return func(c *cobra.Command, args []string) error {
		layers, err := newLayers(c.Flags())
		if err != nil {
			return err
		}
		in := &invocation{ctx: c.Context(), stdout: c.OutOrStdout(), stderr: c.ErrOrStderr(), layers: layers}
		in.progress = startProgress(in.stderr)
		defer in.progress.stop()
		if err := in.settle(); err != nil {
			return err
		}
		for _, name := range strayVariables() {
			in.warn(name + " is not a setting, and is ignored")
		}
		return body(in, args)
	}
}

// settle reads the settings from the layers.
func (in *invocation) settle() (err error) {
	if in.settings, err = in.layers.settings(); err != nil {
		return err
	}
	in.options, err = in.settings.options()
	in.options.Progress = in.progress.step
	return err
}

// inherit falls back on the settings of a campaign's stage.
func (in *invocation) inherit(c *campaign.Campaign, stage int) error {
	earlier := c.Settings(stage)
	taken := in.layers.inherit(earlier)
	if len(taken) > 0 {
		fmt.Fprintf(in.stderr, "Settings kept from stage %d: %s\n", stage, strings.Join(taken, ", "))
	}
	err := in.settle()
	if !in.layers.IsSet("method") {
		in.options.Method = "" // the campaign's own
	}
	return err
}

func (in *invocation) warn(warnings ...string) {
	const most = 30
	for _, warning := range warnings[:min(len(warnings), most)] {
		fmt.Fprintln(in.stderr, "warning:", warning)
	}
	if len(warnings) > most {
		fmt.Fprintf(in.stderr, "warning: and %d more, which -o report.txt lists\n", len(warnings)-most)
	}
}

// chooseInputs takes the arguments, or else the settings file's inputs. It
// expands wildcards, which the shells of Windows leave to the program.
func (in *invocation) chooseInputs(args []string) ([]string, error) {
	if len(args) == 0 {
		args = in.settings.Inputs
	}
	if len(args) == 0 {
		return nil, usagef("name the input files, or a settings file with --config")
	}
	var paths []string
	for _, arg := range args {
		matches := []string{arg}
		if _, err := os.Stat(arg); err != nil && strings.ContainsAny(arg, "*?") {
			if found, _ := filepath.Glob(arg); len(found) > 0 {
				matches = found
			}
		}
		paths = append(paths, matches...)
	}
	in.inputs = append(in.inputs, paths...)
	return paths, nil
}

func isCampaign(path string) bool { return strings.EqualFold(filepath.Ext(path), ".campaign") }

// openCampaign returns the campaign that the paths name, or nil if they name none.
func openCampaign(paths []string) (*campaign.Campaign, error) {
	if !slices.ContainsFunc(paths, isCampaign) {
		return nil, nil
	}
	if len(paths) > 1 {
		return nil, usagef("a campaign stands alone; to try files against it, use: adjust stage add --dry-run")
	}
	return campaign.Load(paths[0])
}

// read returns the network of some files, or all of one campaign.
func (in *invocation) read(paths []string) (*network.Network, error) {
	in.progress.step("reading")
	c, err := openCampaign(paths)
	switch {
	case err != nil:
		return nil, err
	case c == nil:
		return input.Read(in.ctx, paths, in.settings.Input)
	}
	if err := in.adopt(c, c.Len()); err != nil {
		return nil, err
	}
	in.options.DropUnsolvable = true // its points wait
	return c.Network()
}

// adopt prepares to adjust a campaign as it stands, with no file to read.
func (in *invocation) adopt(c *campaign.Campaign, stage int) error {
	var reading []string
	flagSet(addInputFlags).VisitAll(func(f *pflag.Flag) {
		if in.layers.flags.Changed(f.Name) {
			reading = append(reading, "--"+f.Name)
		}
	})
	if reading != nil {
		return usagef("%s cannot change a campaign, whose files were read when they were added", strings.Join(reading, " and "))
	}
	return in.inherit(c, stage)
}
