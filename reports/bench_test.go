package reports_test

import (
	"fmt"
	"io"
	"runtime"
	"testing"

	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/reports"
)

// benchmark writes a format, and reports the heap that the process has taken
// from the system by then, the adjustment's included.
func benchmark(b *testing.B, r *reports.Report, format reports.Format) {
	files, err := r.Files("out" + string(format))
	for b.Loop() {
		for i := 0; i < len(files) && err == nil; i++ {
			err = files[i].Write(b.Context(), io.Discard)
		}
	}
	if err != nil {
		b.Fatal(err)
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.HeapSys)/1e6, "peak-MB")
	b.ReportMetric(float64(len(r.Result.Observations)), "observations")
}

// BenchmarkWorkbook writes 100,000 observations, and as many pairs of points.
func BenchmarkWorkbook(b *testing.B) {
	benchmark(b, simulated(b, simulate.Grid{Points: 160 * 160, Seed: 1}), reports.XLSX)
}

// BenchmarkFormats shows how each format grows with the network.
func BenchmarkFormats(b *testing.B) {
	for _, points := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(points), func(b *testing.B) {
			r := simulated(b, simulate.Grid{Points: points, Seed: 1})
			r.Result.Relative = nil // which only the smaller would have by default
			for _, format := range formats {
				b.Run(string(format[1:]), func(b *testing.B) { benchmark(b, r, format) })
			}
		})
	}
}
