package input_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input"
	"github.com/netadjust/netadjust/observations"
)

// read writes each text to a file, a.txt, b.txt and so on, and reads them.
func read(t *testing.T, options input.Options, texts ...string) (*network.Network, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	var paths []string
	for i, text := range texts {
		paths = append(paths, string(rune('a'+i))+".txt")
		if err := os.WriteFile(paths[i], []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return input.Read(t.Context(), paths, options)
}

func mustRead(t *testing.T, options input.Options, texts ...string) *network.Network {
	t.Helper()
	n, err := read(t, options, texts...)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// describe lists the points that files define, then the observations, in
// metres and degrees with sigmas in mm and seconds. What is zero is left out,
// and so are assumed sigmas.
func describe(n *network.Network) string {
	var lines []string
	for _, p := range n.Points {
		if p.Source.File != "" {
			lines = append(lines, describePoint(p))
		}
	}
	for _, o := range n.Observations {
		lines = append(lines, describeObservation(n, o))
	}
	return strings.Join(lines, "; ")
}

func describePoint(p network.Point) string {
	text := p.ID
	for axis := observations.East; axis <= observations.Height; axis++ {
		if p.Given.Has(axis) {
			text += fmt.Sprintf(" %s=%.10g", axis.Axes(), p.Coordinates[axis]) + unlessZero("±%.4g", p.Sigma[axis]*1e3)
		}
	}
	return text + unlessZero(" fixed %s", p.Fixed) + unlessZero(" datum %s", p.Datum)
}

func describeObservation(n *network.Network, o network.Observation) string {
	marks, count := o.Marks()
	value, sigma := o.Value, o.Sigma*1e3
	if o.Type.Traits().Angular {
		value, sigma = value*180/math.Pi, o.Sigma*648000/math.Pi
	}
	if o.SigmaAssumed {
		sigma = 0
	}
	return fmt.Sprintf("%s %s %.8g", o.Type.Traits().Name, strings.ReplaceAll(n.Names(marks[:count]), ", ", ">"), math.Round(value*1e9)/1e9+0) +
		unlessZero("±%.4g", sigma) + unlessZero(" over %.7g", o.Length) + unlessZero(" in %d", o.Setups) + unlessZero(" set %d", o.Set) +
		unlessZero(" hi %.5g", o.InstrumentHeight) + unlessZero(" ht %.5g", o.TargetHeight) + unlessZero(" group %s", o.Group) + unlessZero(" unused=%v", o.Unused)
}

func unlessZero[T comparable](format string, value T) string {
	if value == *new(T) {
		return ""
	}
	return fmt.Sprintf(format, value)
}

// A trial is some files, and either what they hold or why they are refused.
type trial struct {
	name    string
	options input.Options
	files   []string
	want    string // as describe gives it
	warns   string // phrases of the warnings, between bars; "-" for no warning at all
	faults  string // a phrase of each fault, between bars
}

func files(texts ...string) []string { return texts }

func try(t *testing.T, trials []trial) {
	t.Helper()
	for _, c := range trials {
		t.Run(c.name, func(t *testing.T) {
			n, err := read(t, c.options, c.files...)
			if c.faults != "" {
				checkFaults(t, err, strings.Split(c.faults, "|"))
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if got := describe(n); got != c.want {
				t.Errorf("\n got %s\nwant %s\n%s", got, c.want, strings.Join(n.Warnings, "\n"))
			}
			warnings := strings.Join(n.Warnings, "\n")
			for phrase := range strings.SplitSeq(c.warns, "|") {
				if phrase == "-" && warnings != "" || phrase != "-" && !strings.Contains(warnings, phrase) {
					t.Errorf("want the warning %q, got:\n%s", phrase, warnings)
				}
			}
		})
	}
}

func checkFaults(t *testing.T, err error, phrases []string) {
	t.Helper()
	var faults network.Faults
	if !errors.As(err, &faults) || len(faults) != len(phrases) {
		t.Fatalf("want the faults %q, got:\n%v", phrases, err)
	}
	for i, phrase := range phrases {
		if !strings.Contains(faults[i].Error(), phrase) {
			t.Errorf("want the fault %q, got: %v", phrase, faults[i])
		}
	}
}
