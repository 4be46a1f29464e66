package main

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/network/input"
	"github.com/netadjust/netadjust/sequential/campaign"
)

// A diary is a grid that is surveyed from south to north, an equal share each day.
type diary struct {
	points, rows string   // files; the rows have their day as their group
	days         []string // a file for each
}

// newDiary makes a leveling network, or else a plane one. Blunders, if it has them,
// are in 1 row of 500; in the plane, one of those on the tenth day is of 10 m.
func newDiary(b *testing.B, kind string, points, days int) diary {
	grid := simulate.Grid{Leveling: strings.HasPrefix(kind, "leveling"), Points: points, Groups: points, Seed: 1}
	if strings.HasSuffix(kind, "blunders") {
		grid.Blunders = 0.002
	}
	survey := grid.Survey()
	all := survey.Network.Observations
	for i := range all {
		all[i].Group = strconv.Itoa(1 + i*days/len(all))
	}
	if kind == "plane-blunders" {
		all[10*len(all)/days-1].Value += 10
	}
	write := func(from, to int) (points, rows string) {
		survey.Network.Observations = all[from:to]
		points, rows, err := survey.WriteCSV(b.TempDir())
		if err != nil {
			b.Fatal(err)
		}
		return points, rows
	}
	var d diary
	d.points, d.rows = write(0, len(all))
	for day := range days {
		_, rows := write((day*len(all)+days-1)/days, ((day+1)*len(all)+days-1)/days)
		d.days = append(d.days, rows)
	}
	return d
}

// enter makes a campaign of the first days, without adjusting them.
func (d diary) enter(b *testing.B, path string, days int) {
	err := campaign.Edit(b.Context(), path, func(c *campaign.Campaign) error {
		files := []string{d.points}
		for _, day := range d.days[:days] {
			n, err := input.Read(b.Context(), append(files, day), input.Options{})
			if err != nil {
				return err
			}
			grown, err := c.Extended(n)
			if err != nil {
				return err
			}
			*c, files = *grown, nil
		}
		return nil
	})
	if err != nil {
		b.Fatal(err)
	}
}

// timed runs the command as a process, and returns its seconds of processor time.
func timed(b *testing.B, args ...string) float64 {
	var messages bytes.Buffer
	command := exec.CommandContext(b.Context(), "adjust", append(args, "--json")...) // TestMain has put it on the path
	command.Stderr = &messages
	if err := command.Run(); err != nil {
		b.Fatalf("%v: %s", err, &messages)
	}
	return (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds()
}

// A trial is a kind of campaign, and the methods that are timed on it.
type trial struct {
	days, points  int
	kind, methods string
}

const everyMethod = "ls reject huber l1 dikin simplex irls huber-path tau variance-factors"

// eachTrial reports the least time of what prepare returns, as a multiple of the
// least time of one run of all the days. What is quick is timed several times.
func eachTrial(b *testing.B, trials []trial, prepare func(b *testing.B, d diary, method string) (staged func() float64)) {
	for _, t := range trials {
		b.Run(fmt.Sprintf("%dx%d/%s", t.days, t.points, t.kind), func(b *testing.B) {
			d := newDiary(b, t.kind, t.points, t.days)
			for name := range strings.FieldsSeq(t.methods) {
				b.Run(name, func(b *testing.B) {
					method := "--" + name
					if slices.Contains(adjustment.Methods(), adjustment.Method(name)) {
						method = "--method=" + name
					}
					run, staged, batch := prepare(b, d, method), math.Inf(1), math.Inf(1)
					for b.Loop() {
						for count, spent := 0, 0.0; count < 3 && spent < 1.5; count++ {
							staged, batch = min(staged, run()), min(batch, timed(b, "run", d.points, d.rows, method))
							spent += staged + batch
						}
					}
					b.ReportMetric(0, "ns/op")
					b.ReportMetric(1000*staged, "ms")
					b.ReportMetric(1000*batch, "batch-ms")
					b.ReportMetric(staged/batch, "times-batch")
				})
			}
		})
	}
}

// BenchmarkStageAdd adds a campaign's last day.
func BenchmarkStageAdd(b *testing.B) {
	eachTrial(b, []trial{
		{80, 900, "leveling", everyMethod},
		{80, 900, "plane-blunders", "ls reject huber l1 dikin"},
		{40, 5041, "leveling", "ls reject huber l1 dikin simplex irls"},
		{40, 5041, "plane", "ls huber dikin"},
	}, func(b *testing.B, d diary, method string) func() float64 {
		path, last := filepath.Join(b.TempDir(), "site.campaign"), len(d.days)-1
		d.enter(b, path, last-1)
		timed(b, "stage", "add", path, d.days[last-1], method)
		before, err := os.ReadFile(path)
		return func() float64 {
			if err := cmp.Or(err, os.WriteFile(path, before, 0o600)); err != nil {
				b.Fatal(err)
			}
			return timed(b, "stage", "add", path, d.days[last], method)
		}
	})
}

// BenchmarkSequential takes a network by its groups. All but the last have days of the same size.
func BenchmarkSequential(b *testing.B) {
	eachTrial(b, []trial{
		{80, 900, "leveling", everyMethod},
		{160, 1764, "leveling", everyMethod},
		{320, 3600, "leveling", "ls reject huber l1 dikin"},
		{80, 900, "plane-blunders", "ls reject l1"},
		{160, 1764, "plane-blunders", "ls reject l1"},
		{40, 5041, "leveling", "ls reject huber l1 dikin"},
	}, func(b *testing.B, d diary, method string) func() float64 {
		return func() float64 { return timed(b, "run", d.points, d.rows, method, "--sequential") }
	})
}
