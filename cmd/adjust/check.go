package main

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/reports"
)

func newCheckCommand() *cobra.Command {
	return addFlags(&cobra.Command{
		Use:     "check INPUT...",
		Short:   "Show what was read and assumed, the network's faults and its closures",
		Example: "  adjust check site.xlsx --tolerance 4",
		RunE:    invoke((*invocation).check),
	}, addOutputFlags, addStrictFlag, addControlFlags, addInputFlags)
}

func (in *invocation) check(args []string) error {
	paths, err := in.chooseInputs(args)
	if err != nil {
		return err
	}
	var inspection *adjustment.Inspection
	write := func(w io.Writer, format reports.Format) error {
		return reports.WriteInspection(w, inspection, format, inspection.Network.Units)
	}
	files, err := in.plainOutputs([]reports.Format{reports.Text, reports.JSON}, write)
	if err != nil {
		return err
	}
	n, err := in.read(paths)
	if err != nil {
		return err
	}
	if inspection, err = adjustment.Check(in.ctx, n, in.options); err != nil {
		return err
	}
	if err := errors.Join(in.writeFiles(files), write(in.stdout, in.terminalFormat())); err != nil {
		return err
	}
	if len(inspection.Faults) > 0 {
		return inspection.Faults
	}
	if in.settings.Strict && closuresFail(inspection.Closures) {
		return fmt.Errorf("%w: a closure fails", errStrict)
	}
	return nil
}

func closuresFail(closures *network.Closures) bool {
	return closures != nil && slices.ContainsFunc(closures.Checks, func(c network.Closure) bool { return !c.Passed })
}
