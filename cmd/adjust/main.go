// Command adjust adjusts survey networks by least squares and by robust methods.
// Run "adjust help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/inconshreveable/mousetrap"
	"github.com/spf13/cobra"

	"github.com/netadjust/netadjust/internal/job"
	"github.com/netadjust/netadjust/internal/visible"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/atomicfile"
)

// The exit statuses.
const (
	exitOK = iota
	exitRefused
	exitUsage
	exitTestFailed
)

// errStrict is wrapped by the error for a test that fails under --strict.
var errStrict = errors.New("--strict")

func main() {
	prepareMemory(os.Args[1:])
	ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		// Most steps stop by themselves. One that does not is not waited for.
		time.Sleep(500 * time.Millisecond)
		atomicfile.Abandon(func() {
			fmt.Fprintln(os.Stderr, "\nerror: interrupted")
			os.Exit(exitRefused)
		})
	})
	cobra.MousetrapHelpText = "" // which would send the user of a double click to a terminal
	ui := fromExplorer(mousetrap.StartedByExplorer(), os.Args[1:], time.Now())
	if ui == nil {
		os.Exit(execute(ctx, os.Args[1:], os.Stdout, os.Stderr))
	}
	if execute(ctx, ui, os.Stdout, os.Stderr) != exitOK {
		fmt.Fprint(os.Stderr, "Press Enter to close this window.")
		_, _ = fmt.Scanln() // anything will do
		os.Exit(exitRefused)
	}
}

func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := newRootCommand()
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	command, err := root.ExecuteContextC(ctx)
	if err == nil {
		return exitOK
	}
	if ctx.Err() != nil {
		err = errors.New("interrupted")
	}
	for line := range strings.SplitSeq(strings.TrimSpace(err.Error()), "\n") {
		fmt.Fprintln(stderr, "error:", visible.Text(line))
	}
	switch {
	case errors.As(err, &job.UsageError{}), errors.Is(err, adjustment.ErrOption):
		fmt.Fprintf(stderr, "See \"%s --help\".\n", command.CommandPath())
		return exitUsage
	case errors.Is(err, errStrict):
		return exitTestFailed
	}
	return exitRefused
}
