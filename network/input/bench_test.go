package input_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/netadjust/netadjust/network/input"
)

// largeTables returns a list of points in no order, and four times as many distances.
func largeTables(points int) (marks, distances string) {
	rng := rand.New(rand.NewPCG(1, 2))
	var m, d strings.Builder
	m.WriteString("id,east,north,height,fixed\n")
	d.WriteString("type,from,to,value,sigma_mm,group\n")
	for _, i := range rng.Perm(points) {
		fmt.Fprintf(&m, "P%d,%.3f,%.3f,,\n", i, 5e5+1e5*rng.Float64(), 4e6+1e5*rng.Float64())
	}
	for range 4 * points {
		from := rng.IntN(points)
		fmt.Fprintf(&d, "distance,P%d,P%d,%.5f,%.3f,1\n", from, (from+1+rng.IntN(points-1))%points, 300+400*rng.Float64(), 2+rng.Float64())
	}
	return m.String(), d.String()
}

func benchmarkRead(b *testing.B, texts ...string) {
	var paths []string
	for i, text := range texts {
		paths = append(paths, filepath.Join(b.TempDir(), fmt.Sprint(i)))
		must(os.WriteFile(paths[i], []byte(text), 0o600))
	}
	b.ReportAllocs()
	for b.Loop() {
		_, err := input.Read(b.Context(), paths, input.Options{})
		must(err)
	}
}

func BenchmarkReadCSV(b *testing.B) {
	for _, points := range []int{10_000, 100_000, 1_000_000} {
		b.Run(fmt.Sprintf("points=%d", points), func(b *testing.B) {
			marks, distances := largeTables(points)
			benchmarkRead(b, marks, distances)
		})
	}
}

func BenchmarkReadDecimalCommas(b *testing.B) {
	marks, distances := largeTables(100_000)
	german := strings.NewReplacer(",", ";", ".", ",")
	benchmarkRead(b, german.Replace(marks), german.Replace(distances))
}

// BenchmarkReadWorkbook reads 100,000 observations.
func BenchmarkReadWorkbook(b *testing.B) {
	benchmarkRead(b, book(func(f *excelize.File) {
		must(f.SetSheetRow("Sheet1", "A1", &[]any{"from", "to", "distance", "sigma_mm"}))
		for i := range 100_000 {
			must(f.SetSheetRow("Sheet1", fmt.Sprint("A", i+2), &[]any{fmt.Sprint("P", i/4), fmt.Sprint("P", i/4+1+i%4), 300 + float64(i)/1e3, 2.5}))
		}
	}))
}

// BenchmarkReadGeoJSON reads 25,000 points, and 100,000 lines that name none.
func BenchmarkReadGeoJSON(b *testing.B) {
	const points = 25_000
	place := func(i int) string { return fmt.Sprintf("[%d,%d]", 1000+i%points/160*100, 1000+i%points%160*100) }
	var features []string
	for i := range points {
		features = append(features, feature("Point", place(i), fmt.Sprintf(`"id":"P%d"`, i)))
		for step := 1; step <= 4; step++ {
			features = append(features, feature("LineString", "["+place(i)+","+place(i+step)+"]", `"distance":100.001,"sigma_mm":2`))
		}
	}
	benchmarkRead(b, collection(features...))
}
