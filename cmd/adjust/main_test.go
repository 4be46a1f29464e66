package main

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"
)

const repository = "../.."

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"adjust": main}) }

// TestScripts runs the scripts in testdata/script, each beside a copy of the
// examples. "status N ARGS..." runs adjust and requires that exit status.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			return os.CopyFS(env.WorkDir, os.DirFS(filepath.Join(repository, "examples")))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": func(ts *testscript.TestScript, _ bool, args []string) {
				got := 0
				if exit, failed := ts.Exec("adjust", args[1:]...).(interface{ ExitCode() int }); failed {
					got = exit.ExitCode()
				}
				if strconv.Itoa(got) != args[0] {
					ts.Fatalf("exit status %d, want %s", got, args[0])
				}
			},
		},
	})
}

// command runs adjust in this process.
func command(t *testing.T, args ...string) (status int, stdout, stderr string) {
	var out, errs bytes.Buffer
	return execute(t.Context(), args, &out, &errs), out.String(), errs.String()
}

// inCopyOf moves the test into a copy of a folder of the repository.
func inCopyOf(t *testing.T, folder, as string) {
	t.Helper()
	work := t.TempDir()
	if err := os.CopyFS(filepath.Join(work, as), os.DirFS(filepath.Join(repository, folder))); err != nil {
		t.Fatal(err)
	}
	t.Chdir(work)
}

func eachCommand(c *cobra.Command, visit func(*cobra.Command)) {
	visit(c)
	for _, child := range c.Commands() {
		eachCommand(child, visit)
	}
}

func TestEveryCommandsHelpHasAnExample(t *testing.T) {
	eachCommand(newRootCommand(), func(c *cobra.Command) {
		status, help, _ := command(t, append(strings.Fields(c.CommandPath())[1:], "--help")...)
		if status != exitOK || !strings.Contains(help, "Examples:\n  "+c.CommandPath()) {
			t.Errorf("%s:\n%s", c.CommandPath(), help)
		}
	})
}

func TestAnInterruptedRunLeavesNoFile(t *testing.T) {
	inCopyOf(t, "examples/leveling", ".")
	before, _ := os.ReadDir(".")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, line := range []string{"run network.xlsx -o r.json -o r.xlsx", "stage add s.campaign network.xlsx"} {
		var out bytes.Buffer
		status := execute(ctx, strings.Fields(line), &out, &out)
		if after, _ := os.ReadDir("."); status != exitRefused || len(after) != len(before) || !strings.Contains(out.String(), "interrupted") {
			t.Errorf("%s: status %d, files %v, %s", line, status, after, &out)
		}
	}
}
