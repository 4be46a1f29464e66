package main

import (
	"runtime/debug"
	"strings"

	"github.com/netadjust/netadjust/internal/job"

	"github.com/spf13/cobra"
)

// version is set by the release build; other builds take the module's.
var version string

func programVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "development"
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "adjust",
		Short: "Adjust survey networks, find their blunders and write the report",
		Long: `Adjust survey networks, find their blunders and write the report.

Any flag can also be a key in the --config file, or a variable such as
ADJUST_SIGMA_KM. A flag overrules a variable, which overrules the file.

Exit status: 0 adjusted, 1 refused or not converged, 2 usage,
3 a test failed under --strict.`,
		Example: `  adjust ui
  adjust template site.xlsx
  adjust check site.xlsx
  adjust run site.xlsx --reject -o report.xlsx -o map.pdf`,
		Version:       programVersion(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.SetFlagErrorFunc(func(_ *cobra.Command, err error) error { return job.Usagef("%w", err) })
	return asGroup(root, newRunCommand(), newCheckCommand(), newCompareCommand(), newStageCommand(), newDeformCommand(), newPlanCommand(), newTemplateCommand(), newUICommand())
}

// asGroup makes a command that only holds others, and for which anything else
// is a usage error.
func asGroup(group *cobra.Command, commands ...*cobra.Command) *cobra.Command {
	group.AddCommand(commands...)
	group.Args, group.SuggestionsMinimumDistance = cobra.ArbitraryArgs, 2
	group.RunE = func(c *cobra.Command, args []string) error {
		if len(args) == 0 {
			c.PrintErr(c.Long, "\n\n", c.UsageString(), "\n")
			return job.Usagef("name a command")
		}
		if near := c.SuggestionsFor(args[0]); len(near) > 0 {
			return job.Usagef("there is no command %q; did you mean %s?", args[0], strings.Join(near, " or "))
		}
		if strings.Contains(args[0], ".") && !c.HasParent() {
			return job.Usagef("there is no command %q; to adjust it, use: adjust run %s", args[0], args[0])
		}
		return job.Usagef("there is no command %q", args[0])
	}
	return group
}

// arguments accepts from least to most arguments; most is -1 for no limit.
func arguments(least, most int) cobra.PositionalArgs {
	return func(c *cobra.Command, args []string) error {
		if len(args) < least || most >= 0 && len(args) > most {
			return job.Usagef("the form is: %s", c.UseLine())
		}
		return nil
	}
}
