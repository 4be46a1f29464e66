//go:build unix

package main

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/netadjust/netadjust/internal/simulate"
)

// A trial is one way to run a shape.
type trial struct {
	name, arguments string
	blunders        float64
}

func trials() []trial {
	const files = " points.csv observations.csv"
	all := []trial{
		{"run", "run" + files + " -o result.json", 0},
		{"check", "check" + files, 0},
		{"deform", "deform points.csv --epoch observations.csv --epoch again.csv -o result.json", 0},
		{"report", "run" + files + " --report result.pdf", 0},
	}
	for _, extension := range strings.Fields("xlsx html pdf png svg dxf geojson csv pnt txt") {
		all = append(all, trial{extension, "run" + files + " -o result." + extension, 0})
	}
	return append(all, trial{"reject", "run" + files + " --reject -o result.json", 0.005}, trial{"huber", "run" + files + " --method huber -o result.json", 0.005})
}

// measureGrowth prints what a shape costs at a size of 20,000, and how many times
// the cost at 2,000 that is.
func measureGrowth(folder, shapes, runs string) error {
	shapePattern, shapeErr := regexp.Compile(shapes)
	runPattern, runErr := regexp.Compile(runs)
	if err := errors.Join(shapeErr, runErr); err != nil {
		return err
	}
	fmt.Println("| Shape | Run | Processor time | Growth | Memory | Growth |\n|---|---|--:|--:|--:|--:|")
	for _, shape := range simulate.Shapes {
		for _, t := range trials() {
			if !shapePattern.MatchString(shape.Name) || !runPattern.MatchString(t.name) {
				continue
			}
			small, smallErr := runShape(folder, shape, t, 2000)
			large, largeErr := runShape(folder, shape, t, 20000)
			if err := cmp.Or(smallErr, largeErr); err != nil {
				fmt.Printf("| %s | %s | %.200q |\n", shape.Name, t.name, err)
				continue
			}
			fmt.Printf("| %s | %s | %.1f s | %.1f | %.0f MB | %.1f |\n", shape.Name, t.name,
				large.processor.Seconds(), large.processor.Seconds()/small.processor.Seconds(), large.megabytes, large.megabytes/small.megabytes)
		}
	}
	return nil
}

func runShape(folder string, shape simulate.Shape, t trial, size int) (cost, error) {
	if err := shape.Write(folder, size, t.blunders); err != nil {
		return cost{}, err
	}
	return bestRun(folder, t.arguments, 1)
}
