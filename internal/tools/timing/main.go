//go:build unix

// Command timing measures whole runs of adjust on simulated networks, from CSV
// to the finished file, and prints the table of docs/performance.md. Run it from
// the root of the checkout:
//
//	go run ./internal/tools/timing -most 1000000
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"
	"time"

	"github.com/netadjust/netadjust/internal/simulate"
)

// A workload is a size of network, and the runs to time on it.
type workload struct {
	points   int
	blunders float64
	runs     []string
}

var workloads = []workload{
	{2500, 0.02, []string{"--method simplex", "--method huber-path", "--method tau"}},
	{10000, 0, []string{"--method ls", "-o result.xlsx"}},
	{10000, 0.02, []string{"--method l1", "--method dikin", "--method huber", "--reject"}},
	{100000, 0, []string{"--method ls"}},
	{100000, 0.02, []string{"--method l1", "--method huber", "--reject"}},
	{1000000, 0, []string{"--method ls"}},
}

func main() {
	log.SetFlags(0)
	most := flag.Int("most", 100000, "the largest number of points")
	flag.Parse()
	if err := measure(*most); err != nil {
		log.Fatal(err)
	}
}

func measure(most int) error {
	folder, err := os.MkdirTemp("", "timing")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	if out, err := exec.Command("go", "build", "-o", folder, "./cmd/adjust").CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}
	fmt.Println("| Points | Blunders | Run | Leveling | Trilateration |\n|--:|--:|---|--:|--:|")
	for _, w := range workloads {
		if w.points > most {
			continue
		}
		cells := make([]string, len(w.runs))
		for _, leveling := range []bool{true, false} {
			grid := simulate.Grid{Leveling: leveling, Points: w.points, Blunders: w.blunders, Seed: 1}
			if _, _, err := grid.Survey().WriteCSV(folder); err != nil {
				return err
			}
			debug.FreeOSMemory()
			for k, run := range w.runs {
				cell, err := bestRun(folder, run)
				if err != nil {
					return err
				}
				cells[k] += " " + cell + " |"
			}
		}
		for k, run := range w.runs {
			fmt.Printf("| %d | %g %% | `%s` |%s\n", w.points, 100*w.blunders, run, cells[k])
		}
	}
	return nil
}

// bestRun returns the least time of three runs, or of one that is long, and the
// peak memory.
func bestRun(folder, flags string) (string, error) {
	best, peak := time.Hour, 0.0
	for try := 0; try < 3 && (try == 0 || best < 8*time.Second); try++ {
		args := append(strings.Fields("run points.csv observations.csv -o result.json"), strings.Fields(flags)...)
		command := exec.Command(filepath.Join(folder, "adjust"), args...)
		command.Dir = folder
		start := time.Now()
		if out, err := command.CombinedOutput(); err != nil {
			return "", fmt.Errorf("%s: %w: %s", flags, err, out)
		}
		best = min(best, time.Since(start))
		if usage, ok := command.ProcessState.SysUsage().(*syscall.Rusage); ok {
			peak = float64(usage.Maxrss) / 1e3
		}
	}
	if runtime.GOOS == "darwin" {
		peak /= 1e3 // it counts bytes, where Linux counts kilobytes
	}
	return fmt.Sprintf("%.2f s, %.0f MB", best.Seconds(), peak), nil
}
