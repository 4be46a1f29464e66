package adjustment_test

import (
	"fmt"
	"testing"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/network"
)

func TestASlipInOneTableOfSeveralIsLaidAtThatTable(t *testing.T) {
	for words, factor := range map[string]float64{"multiplied by 0.3048": 1 / 0.3048, "divided by 0.3048": 0.3048, "sign of every difference": -1} {
		n := simulate.Site{Points: 6, Fixed: 2, Types: vectors, Seed: 3}.Survey().Network
		for i := range n.Observations {
			o := &n.Observations[i]
			if o.Source = (network.Source{File: fmt.Sprintf("day%d.csv", 1+o.From/2), Row: i + 2}); o.Source.File == "day2.csv" {
				o.Value *= factor
			}
		}
		for _, o := range []options{{}, {Reject: true}, {Method: adjustment.Huber}, {Free: true}} {
			r := adjust(t, n, o)
			if r.Verdict != adjustment.Failed || !warns(r, "observations of day2.csv") || !warns(r, words) || warns(r, "probably moved") {
				t.Errorf("times %g, %+v: %s with %q", factor, o, r.Verdict, r.Warnings)
			}
		}
	}
}
