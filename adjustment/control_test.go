package adjustment_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// controlled returns a grid in which every so many points are control, of which
// some are published 4 to 8 cm out. Rows far from those are blunders.
func controlled(grid simulate.Grid, every, wrong int, weighted bool) (n *network.Network, moved, blunders []int) {
	s, axes := grid.Survey(), observations.Plane
	if n = s.Network; grid.Leveling {
		axes = observations.Vertical
	}
	for p := 0; p < len(n.Points); p += every {
		point := &n.Points[p]
		point.Coordinates, point.Given, point.Fixed = s.Truth[p], point.Given|axes, axes
		if weighted {
			point.Fixed, point.Sigma = 0, observations.Vector{0.001, 0.001, 0.001}
		}
		if len(moved) < wrong {
			off := (0.04 + 0.01*float64(len(moved)%5)) * float64(1-2*(len(moved)%2))
			point.Coordinates[observations.East], point.Coordinates[observations.Height], moved = point.Coordinates[0]+off, point.Coordinates[2]+off/4, append(moved, p)
		}
	}
	for i := 7; len(blunders) < 2; i += 61 {
		if o := &n.Observations[i]; n.Points[o.From].Control()|n.Points[o.To].Control() == 0 {
			o.Value, blunders = o.Value+40*o.Sigma, append(blunders, i)
		}
	}
	return n, moved, blunders
}

func named(r *adjustment.Result) (points []int) {
	for _, c := range r.Control {
		points = append(points, c.Point)
	}
	return slices.Sorted(slices.Values(points))
}

func TestEveryWrongControlPointIsNamedAndItsRowsAreKept(t *testing.T) {
	for _, c := range []struct {
		grid         simulate.Grid
		every, wrong int
		weighted     bool
	}{
		{simulate.Grid{Leveling: true, Points: 400, Seed: 1}, 10, 9, false},
		{simulate.Grid{Points: 100, Seed: 2}, 8, 3, false},
		{simulate.Grid{Points: 100, Seed: 2}, 8, 3, true},
		{simulate.Grid{Leveling: true, Points: 3600, Seed: 3}, 12, 20, false}, // too many for one tableau
	} {
		t.Run(fmt.Sprintf("%+v", c), func(t *testing.T) {
			n, moved, blunders := controlled(c.grid, c.every, c.wrong, c.weighted)
			var ids []string
			for _, p := range moved {
				ids = append(ids, n.Points[p].ID)
			}
			released := adjust(t, n, options{Reject: true, Release: ids})
			if len(released.Control) > 0 || slices.ContainsFunc(blunders, func(i int) bool { return !slices.Contains(rejected(released), i) }) {
				t.Fatalf("once released: %v, and rejected %v of %v", named(released), rejected(released), blunders)
			}
			for _, o := range []options{{}, {Reject: true}, {Method: adjustment.Huber}} {
				r := adjust(t, n, o)
				if !slices.Equal(named(r), moved) || r.Verdict != adjustment.Failed {
					t.Errorf("%+v: %s, named %v of %v", o, r.Verdict, named(r), moved)
				}
				for _, s := range r.Suspects {
					if s.Primary && s.Observation < len(n.Observations) && math.Abs(released.Observations[s.Observation].W.Value) < 2.5 {
						t.Errorf("%+v: the sound observation %d is blamed", o, s.Observation)
					}
				}
			}
		})
	}
}

// Each line of the table must be what adjusting without that one point gives.
func TestTheControlTableAgreesWithReleasingEachPoint(t *testing.T) {
	n := simulate.Site{Points: 7, Fixed: 4, Types: totalStation, Correlated: true, Seed: 4}.Survey().Network
	n.Points[3].Fixed, n.Points[3].Sigma = 0, observations.Vector{0.003, 0.003, 0.003}
	held := adjust(t, n, options{})
	if len(held.ControlTests) != 4 || len(held.Control) != 0 {
		t.Fatalf("%+v", held.ControlTests)
	}
	for _, test := range held.ControlTests {
		variant := *n
		variant.Points = slices.Clone(n.Points)
		point := &variant.Points[test.Point]
		point.Fixed, point.Sigma[0], point.Sigma[1] = point.Fixed&observations.Vertical, 0, 0
		free := adjust(t, &variant, options{Variance: adjustment.APriori}).Points[test.Point]
		for axis := range 2 {
			near(t, "the shift", test.Shift[axis], free.Coordinates[axis]-point.Coordinates[axis], 1e-6)
			near(t, "its sigma", test.Sigma[axis], math.Hypot(free.Sigma[axis], n.Points[test.Point].Sigma[axis]), 1e-6)
		}
	}
}

func TestAMarkThatMovedBetweenGroupsIsNoPass(t *testing.T) {
	site := simulate.Site{Points: 6, Fixed: 3, Types: []observations.Type{observations.HeightDifference{}}, Seed: 1}
	n := site.Survey().Network
	for i := range n.Observations {
		n.Observations[i].Group = "May"
	}
	for _, o := range n.Observations[:12] {
		if o.Group = "June"; o.To == 4 {
			o.Value -= 0.02
		}
		n.Observations = append(n.Observations, o)
	}
	if r := adjust(t, n, options{Reject: true}); r.Verdict != adjustment.Doubtful || !warns(r, "S5 has probably moved") || !warns(r, "before group June") {
		t.Errorf("%s: %v", r.Verdict, r.Warnings)
	}
}

// A name that is used again for another mark looks like a move of metres.
func TestTwoMarksThatMovedByMetresAreBothNamed(t *testing.T) {
	site := simulate.Site{Points: 8, Fixed: 3, Types: []observations.Type{observations.HeightDifference{}}, Seed: 1}
	n := site.Survey().Network
	for i := range n.Observations {
		n.Observations[i].Group = "May"
	}
	shift := map[int]float64{5: 3, 6: -4}
	for _, o := range n.Observations[:14] {
		o.Group, o.Value = "June", o.Value+shift[o.To]-shift[o.From]
		n.Observations = append(n.Observations, o)
	}
	if r := adjust(t, n, options{Reject: true}); r.Verdict != adjustment.Doubtful || !warns(r, "S6 has probably moved") || !warns(r, "S7 has probably moved") {
		t.Errorf("%s: %v", r.Verdict, r.Warnings)
	}
}

func TestACloseCallIsSettledBySwitchingOneRowOff(t *testing.T) {
	n := simulate.Grid{Leveling: true, Points: 25, Seed: 1}.Survey().Network
	run := n.Observations[0]
	n.Points = append(n.Points, network.Point{ID: "spur"})
	run.To, run.Source = 25, network.Source{File: `field\runs.csv`, Row: 9}
	n.Observations = append(n.Observations, run, run)
	last := len(n.Observations) - 1
	n.Observations[last].Value, n.Observations[last].Source.Row = run.Value+7*run.Sigma, 10 // w is about 5
	if r := adjust(t, n, options{Reject: true}); r.Verdict != adjustment.Doubtful || !warns(r, "spur would move") {
		t.Errorf("%s: %v", r.Verdict, r.Warnings)
	}
	for _, row := range []string{fmt.Sprint(last + 1), "runs.csv:10"} {
		if r := adjust(t, n, options{Reject: true, Off: []string{row}}); r.Verdict != adjustment.Passed || r.Observations[last].Status != adjustment.Unused {
			t.Errorf("%s: %s, %v", row, r.Verdict, r.Warnings)
		}
	}
	if faults := refusal(t, n, options{Off: []string{"runs.csv:11"}, Release: []string{"nobody"}}); len(faults) != 2 {
		t.Error(faults)
	}
}

func TestAFreeNetworkHasNoScaleError(t *testing.T) {
	n := simulate.Site{Points: 5, Types: totalStation, Seed: 1}.Survey().Network
	for i := range n.Observations {
		if o := &n.Observations[i]; o.From == 0 {
			o.InstrumentHeight = 1.6 // which was not in fact there
		}
	}
	if r := adjust(t, n, options{}); warns(r, "scale error") {
		t.Error(r.Warnings)
	}
}
