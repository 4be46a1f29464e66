package sparse_test

import (
	"fmt"
	"testing"
	"time"
)

// BenchmarkAdjust does the linear algebra of a least-squares adjustment with all
// its statistics, and reports the time of each step.
func BenchmarkAdjust(b *testing.B) {
	for _, points := range []int{10_000, 100_000, 1_000_000} {
		for _, leveling := range []bool{true, false} {
			b.Run(fmt.Sprintf("points=%d/leveling=%v", points, leveling), func(b *testing.B) {
				m, spent := grid(leveling, points), map[string]time.Duration{}
				b.ReportAllocs()
				for b.Loop() {
					last := time.Now()
					lap := func(step string) { spent[step], last = spent[step]+time.Since(last), time.Now() }
					f := m.Without(0, 0, m.Cols).NewFactor()
					lap("analyse")
					if err := f.Factorize(b.Context(), nil, nil); err != nil {
						b.Fatal(err)
					}
					lap("factorize")
					f.Solve(append([]float64(nil), m.Value[:m.Cols]...))
					lap("solve")
					invert(b, f).Leverages(make([]float64, m.Rows))
					lap("invert")
				}
				for step, total := range spent {
					b.ReportMetric(total.Seconds()*1000/float64(b.N), step+"-ms")
				}
			})
		}
	}
}
