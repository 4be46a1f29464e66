package campaign_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/sequential/campaign"
)

// groups returns n with the observations of the groups from first to last.
func groups(n *network.Network, first, last int) *network.Network {
	part := *n
	part.Observations, part.Blocks = nil, nil
	index := map[int]int{}
	for i, o := range n.Observations {
		if group, _ := strconv.Atoi(o.Group); first <= group && group <= last {
			index[i], part.Observations = len(part.Observations), append(part.Observations, o)
		}
	}
	for _, b := range n.Blocks {
		if _, kept := index[b.Observations[0]]; kept {
			b.Observations = slices.Clone(b.Observations)
			for k, i := range b.Observations {
				b.Observations[k] = index[i]
			}
			part.Blocks = append(part.Blocks, b)
		}
	}
	return &part
}

func add(t *testing.T, c *campaign.Campaign, step campaign.Step, o adjustment.Options) *adjustment.Result {
	t.Helper()
	r, err := c.Add(t.Context(), step, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func batch(t *testing.T, n *network.Network, o adjustment.Options) *adjustment.Result {
	t.Helper()
	r, err := adjustment.Adjust(t.Context(), n, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func sameResult(t *testing.T, got, want *adjustment.Result) {
	t.Helper()
	if got.Summary.DOF != want.Summary.DOF || !(math.Abs(got.Summary.Objective-want.Summary.Objective) <= 1e-6*want.Summary.Objective+1e-9) {
		t.Errorf("dof %d and objective %v, want %d and %v", got.Summary.DOF, got.Summary.Objective, want.Summary.DOF, want.Summary.Objective)
	}
	for p := 0; p < len(want.Points) && want.Options.Method == adjustment.LeastSquares; p++ {
		for axis, value := range want.Points[p].Coordinates {
			if !(math.Abs(got.Points[p].Coordinates[axis]-value) < 1e-6) {
				t.Errorf("point %d is at %v, want %v", p, got.Points[p].Coordinates, want.Points[p].Coordinates)
			}
		}
	}
}

func totalStation() *network.Network {
	types := []observations.Type{observations.Direction{}, observations.SlopeDistance{}, observations.Zenith{}}
	return simulate.Site{Points: 4, Fixed: 2, Types: types, Correlated: true, Seed: 1}.Survey().Network
}

func TestEveryStageEqualsTheBatchAdjustment(t *testing.T) {
	for name, n := range map[string]*network.Network{
		"leveling":      simulate.Grid{Leveling: true, Points: 100, Groups: 4, Blunders: 0.04, Seed: 1}.Survey().Network,
		"distances":     simulate.Grid{Points: 100, Groups: 4, Blunders: 0.04, Seed: 1}.Survey().Network,
		"total station": totalStation(),
	} {
		for _, o := range []adjustment.Options{
			{}, {Free: true}, {Method: adjustment.L1}, {Method: adjustment.Dikin}, {Method: adjustment.Huber}, {Method: adjustment.Huber, Free: true},
		} {
			t.Run(fmt.Sprint(name, " ", o.Method, " ", o.Free), func(t *testing.T) {
				var c campaign.Campaign
				inOneGo, err := campaign.ByGroups(t.Context(), n, o)
				if err != nil {
					t.Fatal(err)
				}
				for k := 1; k <= 4; k++ {
					want := batch(t, groups(n, 1, k), o)
					sameResult(t, add(t, &c, campaign.Step{Network: groups(n, k, k)}, o), want)
					if got := inOneGo.Stages[k-1].Objective; math.Abs(got-want.Summary.Objective) > 1e-6*got+1e-9 {
						t.Errorf("stage %d by groups has the objective %v, want %v", k, got, want.Summary.Objective)
					}
				}
			})
		}
	}
}

func TestThePapersThreeSteps(t *testing.T) {
	r, err := campaign.ByGroups(t.Context(), simulate.PaperTrilateration(), adjustment.Options{Method: adjustment.Dikin})
	if err != nil {
		t.Fatal(err)
	}
	// The absolute sums of the paper's Table 2, in millimetres. It prints no
	// coordinates, and ours reproduce its columns to about a millimetre.
	for k, printed := range []float64{109.6, 125.6, 183.4} {
		stage := r.Stages[k]
		if math.Abs(10*stage.Objective-printed) > 1.5 || math.Abs(stage.Residuals[0].Value+0.082) > 0.002 || stage.DOF != []int{5, 7, 10}[k] {
			t.Errorf("step %d: sum %v, first residual %v, dof %d", k+1, 10*stage.Objective, stage.Residuals[0], stage.DOF)
		}
	}
	if r.Stages[0].Test != nil || r.Stages[1].Residuals[18].Valid || r.Stages[2].Test.Passed {
		t.Errorf("%+v", r.Stages)
	}
}

func run(from, to int, value float64) network.Observation {
	return network.Observation{Type: observations.HeightDifference{}, From: from, To: to, Value: value, Sigma: 0.001}
}

func day(rows ...network.Observation) campaign.Step {
	return campaign.Step{Network: &network.Network{Points: []network.Point{{ID: "A"}, {ID: "B"}, {ID: "C"}, {ID: "D"}}, Observations: rows}}
}

func control(id string, height float64) campaign.Step {
	return campaign.Step{Network: &network.Network{Points: []network.Point{
		{ID: id, Coordinates: observations.Vector{2: height}, Given: observations.Vertical, Fixed: observations.Vertical},
	}}}
}

func TestAStageSaysWhatMovedAndWhatBecameSuspect(t *testing.T) {
	var c campaign.Campaign
	var o adjustment.Options
	if r := add(t, &c, control("A", 10), o); r.Summary.Observations != 0 {
		t.Fatalf("%+v", r.Summary)
	}
	stage := add(t, &c, day(run(0, 1, 1), run(2, 3, 5)), o).Stages[1]
	if !slices.Equal(stage.NewPoints, []int{1}) || !slices.Equal(stage.Waiting, []int{2, 3}) {
		t.Errorf("%+v", stage)
	}
	stage = add(t, &c, day(run(1, 0, -1.02), run(1, 2, 1)), o).Stages[2]
	if !slices.Equal(stage.NewPoints, []int{2, 3}) || stage.Waiting != nil || !slices.Equal(stage.NewSuspects, []int{0}) {
		t.Errorf("%+v", stage)
	}
	// Two runs of 1 mm that differ by 20 mm: Σt² is 200, and B moves half way.
	shift := stage.Shifts[0]
	if stage.Test.Passed || math.Abs(stage.Test.Statistic-200) > 1e-6 || math.Abs(stage.Test.Critical-3.841) > 1e-3 ||
		math.Abs(shift.Delta[2]-0.01) > 1e-9 || !shift.Significant || math.Abs(shift.SigmaBefore/shift.SigmaAfter-math.Sqrt2) > 1e-9 {
		t.Errorf("%+v, %+v", stage.Test, shift)
	}
	if r := add(t, &c, campaign.Step{Off: []int{1}}, o); math.Abs(r.Points[1].Coordinates[2]-11.02) > 1e-9 {
		t.Errorf("with the first run off, B is at %v", r.Points[1].Coordinates)
	}
	if r := add(t, &c, campaign.Step{On: []int{1}}, o); r.Summary.DOF != 1 {
		t.Errorf("%+v", r.Summary)
	}
	if _, err := c.Add(t.Context(), campaign.Step{Off: []int{5}}, o); err == nil || c.Len() != 5 {
		t.Errorf("switching what is not there: %v, with %d stages", err, c.Len())
	}
}

func TestLaterControlAndAChangeOfMethod(t *testing.T) {
	var c campaign.Campaign
	if r := add(t, &c, day(run(0, 1, 1), run(1, 2, 1), run(2, 0, -2.003)), adjustment.Options{}); r.Summary.Defect != 1 {
		t.Errorf("%+v", r.Summary)
	}
	add(t, &c, control("B", 50), adjustment.Options{Method: adjustment.Huber})
	r := add(t, &c, day(run(2, 3, 2)), adjustment.Options{})
	if r.Options.Method != adjustment.Huber || math.Abs(r.Points[3].Coordinates[2]-53.001) > 1e-6 {
		t.Errorf("by %s, D is at %v", r.Options.Method, r.Points[3].Coordinates)
	}
	r = add(t, &c, control("B", 51), adjustment.Options{})
	if !slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, "from 50.0000 m") }) {
		t.Errorf("control changed quietly: %v", r.Warnings)
	}
	first, err := c.Adjust(t.Context(), 1, adjustment.Options{})
	if err != nil || first.Options.Method != adjustment.LeastSquares || first.Summary.Defect != 1 {
		t.Errorf("%v, %+v", err, first)
	}
}

func TestNewPointsDoNotMoveAFreeNetworksOldOnes(t *testing.T) {
	var c campaign.Campaign
	add(t, &c, day(run(0, 1, 1), run(1, 0, -1.001)), adjustment.Options{})
	second := day(run(1, 2, 3), run(2, 3, 4))
	second.Network.Points[3].ID = "0" // first by name, and so the new origin
	shifts := add(t, &c, second, adjustment.Options{}).Stages[1].Shifts
	for _, shift := range shifts {
		if math.Abs(shift.Delta[2]) > 1e-9 || math.Abs(shift.SigmaAfter-shift.SigmaBefore) > 1e-12 {
			t.Errorf("%+v", shift)
		}
	}
	if len(shifts) != 2 {
		t.Errorf("%+v", shifts)
	}
}

func TestAStageThatDisplacesTheOldRowsHasNoTest(t *testing.T) {
	var c campaign.Campaign
	add(t, &c, day(run(0, 1, 1), run(1, 0, -1.02)), adjustment.Options{})
	step := day(run(2, 3, 1), run(3, 2, -1.001), run(2, 3, 1.001))
	step.Network.Points[2] = control("C", 5).Network.Points[0]
	if stage := add(t, &c, step, adjustment.Options{}).Stages[1]; stage.Test != nil || !slices.Equal(stage.Waiting, []int{0, 1}) {
		t.Errorf("%+v", stage)
	}
}

func TestAStageThatDoesNotFitIsNoPass(t *testing.T) {
	var c campaign.Campaign
	add(t, &c, day(run(0, 1, 1), run(1, 0, -1.0001), run(0, 1, 1.0002), run(1, 0, -0.9999)), adjustment.Options{})
	r := add(t, &c, day(run(0, 1, 1.0027)), adjustment.Options{})
	if !r.Summary.GlobalTest.Passed || r.Summary.Suspect > 0 || r.Verdict != adjustment.Doubtful {
		t.Errorf("%s: %+v", r.Verdict, r.Summary)
	}
}

func TestTheSameDataIsRefusedTwice(t *testing.T) {
	var c campaign.Campaign
	old := []network.Observation{run(0, 1, 1), run(1, 2, 1.5), run(2, 0, -2.503)}
	add(t, &c, day(old...), adjustment.Options{})
	for name, step := range map[string]campaign.Step{
		"sorted anew":   day(old[2], old[0], old[1]),
		"a part":        day(old[1]),
		"with new rows": day(old[0], old[1], old[2], run(2, 3, 1), run(3, 2, -1), run(3, 0, -3.5), run(1, 3, 2.5)),
	} {
		if _, err := c.Add(t.Context(), step, adjustment.Options{}); !errors.Is(err, campaign.ErrRepeated) {
			t.Errorf("%s: %v", name, err)
		}
	}
	add(t, &c, day(old[0], run(2, 3, 1)), adjustment.Options{})
	again := day(old...)
	again.AllowRepeats = true
	if r := add(t, &c, again, adjustment.Options{}); r.Summary.Observations != 8 {
		t.Errorf("%+v", r.Summary)
	}
}

func Example() {
	var site campaign.Campaign
	for _, step := range []campaign.Step{control("A", 10), day(run(0, 1, 1.250)), day(run(1, 0, -1.252))} {
		result, err := site.Add(context.Background(), step, adjustment.Options{})
		if err != nil {
			fmt.Println(err)
			return
		}
		for _, shift := range result.Stages[site.Len()-1].Shifts {
			fmt.Printf("stage %d moves %s by %.1f mm\n", site.Len(), result.Network.Points[shift.Point].ID, 1000*shift.Delta[observations.Height])
		}
	}
	// Output: stage 3 moves B by 1.0 mm
}
