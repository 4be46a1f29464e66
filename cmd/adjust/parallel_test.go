package main

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/internal/simulate"
)

// writeVectors observes the lines of a grid as uncorrelated vectors.
func writeVectors(t *testing.T, s simulate.Survey) {
	t.Helper()
	text := []byte("from,to,de_m,dn_m,sigma_mm\n")
	for i, o := range s.Network.Observations {
		from, to, noise := s.Truth[o.From], s.Truth[o.To], 0.001*float64(i%7-3)
		text = fmt.Appendf(text, "%s,%s,%.4f,%.4f,2\n", s.Network.Points[o.From].ID, s.Network.Points[o.To].ID, to[0]-from[0]+noise, to[1]-from[1]-noise)
	}
	if err := os.WriteFile("vectors.csv", text, 0o600); err != nil {
		t.Fatal(err)
	}
}

// These jobs are large enough for every parallel loop to be split. CI also runs
// them under the race detector.
func TestParallelWorkGivesTheBytesOfOneThread(t *testing.T) {
	t.Chdir(t.TempDir())
	for folder, grid := range map[string]simulate.Grid{
		"plane": {Points: 2500}, "levels": {Leveling: true, Points: 11000}, "small": {Points: 49, Blunders: 0.05},
		"spoilt": {Points: 1500, Blunders: 0.01},
	} {
		survey := grid.Survey()
		if err := os.Mkdir(folder, 0o700); err != nil {
			t.Fatal(err)
		}
		if _, _, err := survey.WriteCSV(folder); err != nil {
			t.Fatal(err)
		}
		if folder == "plane" {
			writeVectors(t, survey)
		}
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, line := range []string{
		"plane/points.csv vectors.csv -o r.geojson", "plane/points.csv plane/observations.csv --json", "levels/points.csv levels/observations.csv --json",
		"small/points.csv small/observations.csv --method tau -o r.html", "spoilt/points.csv spoilt/observations.csv --method l1 -o r.xlsx",
	} {
		var outputs []string
		for _, threads := range []int{1, 4} {
			runtime.GOMAXPROCS(threads)
			status, stdout, stderr := command(t, append([]string{"run"}, strings.Fields(line)...)...)
			workbook, _ := os.ReadFile("r.xlsx") // if there is one
			if outputs = append(outputs, stdout+string(workbook)); status != exitOK {
				t.Fatalf("%s: %s", line, stderr)
			}
		}
		if outputs[0] != outputs[1] {
			t.Errorf("%s depends on the number of threads", line)
		}
	}
}
