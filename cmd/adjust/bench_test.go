package main

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/internal/simulate"
)

// BenchmarkRun is the whole job, from CSV to JSON with every statistic. It is
// the one to profile; internal/tools/timing measures the process from outside.
func BenchmarkRun(b *testing.B) {
	for _, c := range []struct {
		points   int
		blunders float64
		flags    string
	}{
		{10000, 0, "--method=ls"}, {100000, 0, "--method=ls"},
		{10000, 0.02, "--method=ls"}, {10000, 0.02, "--method=l1"}, {10000, 0.02, "--method=dikin"},
		{10000, 0.02, "--method=huber"}, {10000, 0.02, "--reject"},
	} {
		for _, kind := range []string{"leveling", "trilateration"} {
			b.Run(fmt.Sprintf("%s/%d/%g/%s", kind, c.points, c.blunders, strings.TrimLeft(c.flags, "-")), func(b *testing.B) {
				folder := b.TempDir()
				points, rows, err := simulate.Grid{Leveling: kind == "leveling", Points: c.points, Blunders: c.blunders, Seed: 1}.Survey().WriteCSV(folder)
				if err != nil {
					b.Fatal(err)
				}
				b.ReportAllocs()
				for b.Loop() {
					args := []string{"run", points, rows, c.flags, "-o", filepath.Join(folder, "result.json")}
					if status := execute(b.Context(), args, io.Discard, io.Discard); status != exitOK {
						b.Fatalf("exit status %d", status)
					}
				}
			})
		}
	}
}
