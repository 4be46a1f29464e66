package adjustment_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

func TestASlipInOneTableOfSeveralIsLaidAtThatTable(t *testing.T) {
	for words, factor := range map[string]float64{"multiplied by 0.3048": 1 / 0.3048, "divided by 0.3048": 0.3048, "sign of every difference": -1, "divided by 1,000": 1000} {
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

func TestRunsInMillimetresAreNotLaidAtTheControl(t *testing.T) {
	n := simulate.Grid{Leveling: true, Points: 16, Seed: 2}.Survey().Network
	for i := range n.Observations {
		n.Observations[i].Value *= 1000
	}
	if r := adjust(t, n, options{}); r.Verdict != adjustment.Failed || !warns(r, "in millimetres") || r.Control != nil {
		t.Errorf("%s with %q", r.Verdict, r.Warnings)
	}
}

// Dividing by 1,000 also makes any blunder small, and level ground then fits.
func TestABlunderOnLevelGroundIsNotTakenForMillimetres(t *testing.T) {
	n := simulate.Grid{Leveling: true, Points: 16, Seed: 2}.Survey().Network
	for p := range n.Points {
		n.Points[p].Coordinates[observations.Height] = 5
	}
	for i := range n.Observations {
		n.Observations[i].Value = 0.0005 * float64(i%3-1)
	}
	n.Observations[7].Value += 0.5
	if r := adjust(t, n, options{Reject: true}); r.Verdict != adjustment.Cleaned || !slices.Equal(rejected(r), []int{7}) {
		t.Errorf("%s with %q", r.Verdict, r.Warnings)
	}
}
