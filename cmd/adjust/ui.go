package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/pkg/browser"
	"github.com/spf13/cobra"

	"github.com/netadjust/netadjust/internal/workbench"
)

func newUICommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "ui [INPUT... | FOLDER]",
		Short: "Open the workbench in your browser",
		Long: `Open the workbench in your browser. The job's folder is that of the inputs, or else the current one.
Your files are not changed: every choice is saved in netadjust.yaml, beside them.`,
		Example: "  adjust ui\n  adjust ui points.csv runs.csv",
	}
	noBrowser := c.Flags().Bool("no-browser", false, "only print the address")
	port := c.Flags().Int("port", 0, "the `NUMBER` of the port to use (default: any that is free)")
	c.RunE = func(c *cobra.Command, args []string) error {
		home, files, err := workbench.Home(args)
		if err != nil {
			return err
		}
		if err := os.Chdir(home); err != nil {
			return err
		}
		bench, err := workbench.Open(c.Context(), files, programVersion())
		if err != nil {
			return err
		}
		server, err := workbench.Listen(bench, *port)
		if err != nil {
			return err
		}
		fmt.Fprintln(c.OutOrStdout(), server.Address)
		c.PrintErrf("The workbench is at the address above, and works in %s.\nKeep this window open while you use it. Ctrl+C ends it.\n", home)
		if !*noBrowser {
			browser.Stdout, browser.Stderr = io.Discard, io.Discard
			go func() {
				if browser.OpenURL(server.Address) != nil {
					c.PrintErrln("No browser could be opened. Copy the address into one.")
				}
			}()
		}
		return server.Serve(c.Context())
	}
	return c
}

// fromExplorer returns the command line of the workbench if the program was
// double-clicked on Windows or had files dropped on it, and else nil. A shortcut
// that names a command is left to that.
//
// After a double click the job gets a folder among the user's documents, as the
// program's own may not be writable.
func fromExplorer(byExplorer bool, args []string, now time.Time) []string {
	if !byExplorer || len(args) > 0 && !filepath.IsAbs(args[0]) {
		return nil
	}
	if home, err := os.UserHomeDir(); len(args) == 0 && err == nil {
		folder := filepath.Join(home, "Documents", "netadjust", now.Format(time.DateOnly))
		if os.MkdirAll(folder, 0o777) == nil {
			args = []string{folder}
		}
	}
	return append([]string{"ui", "--"}, args...)
}
