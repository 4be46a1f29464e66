package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/reports"
)

func newCompareCommand() *cobra.Command {
	c := addFlags(&cobra.Command{
		Use:     "compare INPUT...",
		Short:   "Set the residuals of several methods side by side",
		Long:    "Set the residuals of several methods side by side. --reject adds a column.",
		Example: "  adjust compare site.xlsx --methods ls,l1,huber -o comparison.xlsx",
		RunE:    invoke((*invocation).compare),
	}, addOutputFlags, addMethodsFlag, addEstimatorFlags, addControlFlags, addPrecisionFlags, addInputFlags)
	c.Flags().SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		if name == "method" {
			name = "methods"
		}
		return pflag.NormalizedName(name)
	})
	return c
}

func (in *invocation) compare(args []string) error {
	paths, err := in.chooseInputs(args)
	if err != nil {
		return err
	}
	var methods []adjustment.Method
	for name := range strings.SplitSeq(strings.ToLower(strings.Join(in.settings.Methods, ",")), ",") {
		methods = append(methods, adjustment.Method(strings.TrimSpace(name)))
	}
	var results []*adjustment.Result
	write := func(w io.Writer, format reports.Format) error {
		return reports.WriteComparison(w, results, format, results[0].Network.Units)
	}
	files, err := in.plainOutputs([]reports.Format{reports.Text, reports.XLSX, reports.JSON}, write)
	if err != nil {
		return err
	}
	n, err := in.read(paths)
	if err != nil {
		return err
	}
	if results, err = adjustment.Compare(in.ctx, n, methods, in.options); err != nil {
		return err
	}
	errs := []error{in.writeFiles(files)}
	var warnings []string
	for _, result := range results {
		for _, warning := range result.Warnings {
			if !slices.Contains(warnings, warning) {
				warnings = append(warnings, warning)
			}
		}
		if !result.Converged {
			errs = append(errs, fmt.Errorf("method %s did not converge", result.Options.Method))
		}
	}
	in.warn(warnings...)
	return errors.Join(append(errs, write(in.stdout, in.terminalFormat()))...)
}
