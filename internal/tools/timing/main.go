//go:build unix

// Command timing measures whole runs of adjust on simulated networks, from CSV
// to the finished file, and prints the tables of docs/performance.md. Run it from
// the root of the checkout:
//
//	go run ./internal/tools/timing -most 1000000
//	go run ./internal/tools/timing -shapes . -runs 'run|check'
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
	shapes := flag.String("shapes", "", "measure instead how the cost grows in the shapes that match this pattern")
	runs := flag.String("runs", ".", "with -shapes, only the runs that match this pattern")
	flag.Parse()
	measure := func(folder string) error { return measureGrids(folder, *most) }
	if *shapes != "" {
		measure = func(folder string) error { return measureGrowth(folder, *shapes, *runs) }
	}
	if err := withCommand(measure); err != nil {
		log.Fatal(err)
	}
}

// withCommand builds adjust into a folder that lasts while measure runs.
func withCommand(measure func(folder string) error) error {
	folder, err := os.MkdirTemp("", "timing")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	if out, err := exec.Command("go", "build", "-o", folder, "./cmd/adjust").CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}
	return measure(folder)
}

func measureGrids(folder string, most int) error {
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
				if !strings.Contains(run, "-o ") {
					run += " -o result.json"
				}
				c, err := bestRun(folder, "run points.csv observations.csv "+run, 3)
				if err != nil {
					return err
				}
				cells[k] += fmt.Sprintf(" %.2f s, %.0f MB |", c.wall.Seconds(), c.megabytes)
			}
		}
		for k, run := range w.runs {
			fmt.Printf("| %d | %g %% | `%s` |%s\n", w.points, 100*w.blunders, run, cells[k])
		}
	}
	return nil
}

// A cost is what one run took.
type cost struct {
	wall, processor time.Duration
	megabytes       float64
}

// bestRun returns the quickest of so many runs, or of fewer if they are long.
func bestRun(folder, arguments string, tries int) (best cost, err error) {
	for try := 0; try < tries && best.wall < 8*time.Second; try++ {
		command := exec.Command(filepath.Join(folder, "adjust"), strings.Fields(arguments)...)
		command.Dir = folder
		start := time.Now()
		if out, err := command.CombinedOutput(); err != nil {
			return best, fmt.Errorf("%s: %w: %s", arguments, err, out)
		}
		c := cost{wall: time.Since(start), processor: command.ProcessState.UserTime() + command.ProcessState.SystemTime()}
		if usage, ok := command.ProcessState.SysUsage().(*syscall.Rusage); ok {
			c.megabytes = float64(usage.Maxrss) / 1e3
		}
		if runtime.GOOS == "darwin" {
			c.megabytes /= 1e3 // it counts bytes, where Linux counts kilobytes
		}
		if try == 0 || c.wall < best.wall {
			best = c
		}
		results, _ := filepath.Glob(filepath.Join(folder, "result.*")) // the pattern is sound
		for _, name := range results {
			if err := os.Remove(name); err != nil { // or the next run would pay for freeing it
				return best, err
			}
		}
	}
	return best, nil
}
