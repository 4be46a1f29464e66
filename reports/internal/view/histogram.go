package view

import (
	"math"

	"github.com/netadjust/netadjust/reports/internal/decimal"
)

// A Histogram counts the observations by w. Its slices run over the bins.
type Histogram struct {
	Labels         []string
	Within, Beyond []int     // the limit of the test
	Expected       []float64 // what the normal distribution would give
}

// Histogram has bins of half a unit from −4 to 4, and one for each tail. Its
// unit is the scale of the test. It is empty if nothing could be tested.
func (v *View) Histogram() Histogram {
	const reach, step = 4.0, 0.5
	const bins = int(2*reach/step) + 3
	h := Histogram{make([]string, bins), make([]int, bins), make([]int, bins), make([]float64, bins)}
	scale, total := v.testScale(), 0
	for i := range v.Observations {
		if w := v.Observations[i].W; w.Valid && !math.IsNaN(w.Value) {
			counts := h.Within
			if math.Abs(w.Value) > v.Limit() {
				counts = h.Beyond
			}
			counts[int(min(max(math.Round((w.Value/scale+reach)/step)+1, 0), float64(bins-1)))]++
			total++
		}
	}
	if total == 0 {
		return Histogram{}
	}
	below := func(w float64) float64 { return math.Erfc(-w/math.Sqrt2) / 2 }
	decimals := min(max(1-int(math.Floor(math.Log10(scale))), 0), 6)
	for bin := range bins {
		middle := float64(bin-1)*step - reach
		h.Labels[bin] = decimal.Short(middle*scale, decimals)
		h.Expected[bin] = decimal.Round(float64(total)*(below(middle+step/2)-below(middle-step/2)), 3)
	}
	h.Labels[0], h.Labels[bins-1] = "less", "more"
	return h
}
