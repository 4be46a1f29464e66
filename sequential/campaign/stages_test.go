package campaign_test

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/linearize"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/robust"
	"github.com/netadjust/netadjust/sequential/campaign"
)

var recursive = []adjustment.Method{adjustment.Simplex, adjustment.Dikin, adjustment.L1, adjustment.Huber}

func byGroups(t *testing.T, n *network.Network, o adjustment.Options) []adjustment.Stage {
	t.Helper()
	r, err := campaign.ByGroups(t.Context(), n, o)
	if err != nil {
		t.Fatal(err)
	}
	return r.Stages
}

// addToFile adds a stage as the command does, with nothing kept but the file.
func addToFile(t *testing.T, path string, step campaign.Step, o adjustment.Options) (r *adjustment.Result) {
	t.Helper()
	err := campaign.Edit(t.Context(), path, func(c *campaign.Campaign) (err error) {
		r, err = c.Add(t.Context(), step, o)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// lastThroughAFile adds the groups 1 and 2 of n, and returns the second stage.
func lastThroughAFile(t *testing.T, n *network.Network, o adjustment.Options) adjustment.Stage {
	t.Helper()
	path := filepath.Join(t.TempDir(), "site.campaign")
	addToFile(t, path, campaign.Step{Network: groups(n, 1, 1)}, o)
	return addToFile(t, path, campaign.Step{Network: groups(n, 2, 2), AllowRepeats: true}, o).Stages[1]
}

// Any start leads to the optimum, so only the steps show whether a stage goes on
// from the last. Weighted control puts old rows behind the new ones.
func TestASmallStageTakesFewerSteps(t *testing.T) {
	n := simulate.Grid{Leveling: true, Points: 196, Blunders: 0.05, Seed: 3}.Survey().Network
	for p := range n.Points {
		if point := &n.Points[p]; point.Fixed != 0 {
			point.Fixed, point.Sigma[observations.Height] = 0, 0.001
		}
	}
	afresh := groups(n, 1, 1)
	for i := range 3 {
		n.Observations[i].Group = "2"
	}
	for method, share := range map[adjustment.Method]float64{adjustment.Simplex: 0.2, adjustment.L1: 0.2, adjustment.Huber: 0.6} {
		for _, free := range []bool{false, true} {
			o := adjustment.Options{Method: method, Free: free}
			cold := byGroups(t, afresh, o)[0]
			for _, warm := range []adjustment.Stage{byGroups(t, n, o)[1], lastThroughAFile(t, n, o)} {
				if !warm.Steps.Resumed || cold.Steps.Resumed || float64(warm.Steps.Count) > share*float64(cold.Steps.Count) ||
					math.Abs(warm.Objective-cold.Objective) > 1e-8*cold.Objective {
					t.Errorf("%s, free %v: %v in %+v; afresh %v in %+v", method, free, warm.Objective, warm.Steps, cold.Objective, cold.Steps)
				}
			}
		}
	}
}

// tiedGrid has equal sigmas, so that its L1 optimum is far from unique. Its
// second group is a spur and a loop, which say nothing of the old marks.
func tiedGrid(seed uint64) *network.Network {
	n := simulate.Grid{Leveling: true, Points: 36, Blunders: 0.15, Seed: seed}.Survey().Network
	for i := range n.Observations {
		n.Observations[i].Sigma = 0.001
	}
	first := len(n.Points)
	n.Points = append(n.Points, network.Point{ID: "A"}, network.Point{ID: "B"})
	for _, o := range []network.Observation{run(7, first, 1), run(first, first+1, 2), run(first+1, first, -2.001)} {
		o.Group = "2"
		n.Observations = append(n.Observations, o)
	}
	return n
}

func TestATiedOptimumStaysWithThePreviousOne(t *testing.T) {
	for seed := range uint64(4) {
		for _, method := range recursive {
			n, o := tiedGrid(seed), adjustment.Options{Method: method, Free: seed%2 == 1}
			for _, stage := range []adjustment.Stage{byGroups(t, n, o)[1], lastThroughAFile(t, n, o)} {
				moved := slices.IndexFunc(stage.Shifts, func(s adjustment.Shift) bool { return math.Abs(s.Delta[2]) > 1e-6 })
				if moved >= 0 || len(stage.Shifts) < 32 {
					t.Errorf("%s, seed %d: of %d shifts, %+v", method, seed, len(stage.Shifts), stage.Shifts[max(moved, 0)])
				}
			}
		}
	}
}

// remeasured levels the same small grid on several days, with a third of the
// stated sigma, so that chance fails no test. The error is added to each reading.
func remeasured(seed uint64, days int, err func(day, row int, o *network.Observation) float64) *network.Network {
	survey, rng := simulate.Grid{Leveling: true, Points: 16, Seed: seed}.Survey(), rand.New(rand.NewPCG(seed, 9))
	n, lines := survey.Network, survey.Network.Observations
	n.Observations = nil
	for day := 1; day <= days; day++ {
		for row, o := range lines {
			o.Group, o.Value = strconv.Itoa(day), survey.Truth[o.To][2]-survey.Truth[o.From][2]+o.Sigma*rng.NormFloat64()/3
			o.Value += err(day, row, &o)
			n.Observations = append(n.Observations, o)
		}
	}
	return n
}

func TestANewStageIsNotBlamedForAnOldBlunder(t *testing.T) {
	for seed := range uint64(4) {
		for _, method := range []adjustment.Method{adjustment.LeastSquares, adjustment.Huber, adjustment.L1} {
			o := adjustment.Options{Method: method}
			n := remeasured(seed, 3, func(day, row int, _ *network.Observation) float64 {
				return map[[2]int]float64{{1, 5}: 0.03}[[2]int{day, row}]
			})
			for _, stage := range append(byGroups(t, n, o)[1:], lastThroughAFile(t, n, o)) {
				if !stage.Test.Passed || !slices.Equal(stage.Excused, []int{5}) {
					t.Errorf("%s, seed %d, stage %d: %+v without %v", method, seed, stage.Number, stage.Test, stage.Excused)
				}
			}
			n.Observations[len(n.Observations)-1].Value += 0.01
			if stage := byGroups(t, n, o)[2]; stage.Test.Passed {
				t.Errorf("%s, seed %d: an old blunder hides a new one: %+v", method, seed, stage.Test)
			}
		}
	}
}

func TestNorIsItInTheOutlineOfALongHistory(t *testing.T) {
	n := remeasured(1, 40, func(day, row int, _ *network.Observation) float64 {
		return map[[2]int]float64{{1, 5}: 0.05, {9, 2}: 0.02}[[2]int{day, row}]
	})
	stages := byGroups(t, n, adjustment.Options{})
	for _, stage := range stages[1:] {
		if stage.Test.Passed != (stage.Number != 9) {
			t.Errorf("stage %d: %+v without %v", stage.Number, stage.Test, stage.Excused)
		}
	}
	if third := stages[2]; third.Statuses != nil || !slices.Equal(third.Excused, []int{5}) || stages[39].Statuses == nil {
		t.Errorf("%+v", third)
	}
}

// The second stage outvotes the first, whose rows at the mark were no blunders.
func TestAMarkThatMovedIsNotExcused(t *testing.T) {
	for _, method := range []adjustment.Method{adjustment.LeastSquares, adjustment.Huber, adjustment.L1} {
		n := remeasured(1, 4, func(int, int, *network.Observation) float64 { return 0 })
		mark := slices.IndexFunc(n.Points, func(p network.Point) bool { return p.Fixed == 0 })
		for i := len(n.Observations) / 4; i < len(n.Observations); i++ {
			o := &n.Observations[i]
			o.Group, o.Value = "2", o.Value+map[int]float64{o.To: 0.02, o.From: -0.02}[mark]
		}
		if stage := byGroups(t, n, adjustment.Options{Method: method})[1]; stage.Test.Passed || stage.Excused != nil {
			t.Errorf("%s: %+v without %v", method, stage.Test, stage.Excused)
		}
	}
}

// Least squares spreads a gross blunder until every old row fails its test.
func TestNorIsItBesideAGrossOldBlunder(t *testing.T) {
	n := remeasured(1, 4, func(day, row int, _ *network.Observation) float64 {
		return map[[2]int]float64{{1, 20}: 10}[[2]int{day, row}]
	})
	mark := n.Observations[5].To
	for i := len(n.Observations) / 4; i < len(n.Observations); i++ {
		o := &n.Observations[i]
		o.Group, o.Value = "2", o.Value+map[int]float64{o.To: 0.02, o.From: -0.02}[mark]
	}
	if stage := byGroups(t, n, adjustment.Options{})[1]; stage.Test.Passed || !slices.Equal(stage.Excused, []int{20}) {
		t.Errorf("%+v without %v", stage.Test, stage.Excused)
	}
}

func TestOnlyTheNewStageIsAdjusted(t *testing.T) {
	path := filepath.Join(t.TempDir(), "site.campaign")
	n := simulate.Grid{Leveling: true, Points: 900, Groups: 10, Seed: 1}.Survey().Network
	var r *adjustment.Result
	var steps []string
	o := adjustment.Options{Progress: func(step string) { steps = append(steps, step) }}
	for k := 1; k <= 10; k++ {
		if k == 10 {
			addToFile(t, path, campaign.Step{Off: []int{1}}, o)
			if err := campaign.Edit(t.Context(), path, (*campaign.Campaign).Undo); err != nil {
				t.Fatal(err)
			}
		}
		steps = nil
		r = addToFile(t, path, campaign.Step{Network: groups(n, k, k)}, o)
		if slices.ContainsFunc(steps, func(step string) bool { return !strings.HasPrefix(step, fmt.Sprintf("stage %d:", k)) }) {
			t.Errorf("adding stage %d: %v", k, steps)
		}
	}
	// The history is what adjusting every stage again gives, in detail for the latest.
	for k, want := range byGroups(t, n, adjustment.Options{Full: true}) {
		got := r.Stages[k]
		if got.DOF != want.DOF || math.Abs(got.Objective-want.Objective) > 1e-6 || got.Moved != want.Moved || !slices.Equal(got.NewPoints, want.NewPoints) ||
			k > 0 && math.Abs(got.Test.Statistic-want.Test.Statistic) > 1e-6 || k >= 8 && len(got.Shifts) != len(want.Shifts) || k < 6 && got.Shifts != nil {
			t.Errorf("stage %d: dof %d, objective %v, %d shifts; want %d, %v, %d", k+1, got.DOF, got.Objective, len(got.Shifts), want.DOF, want.Objective, len(want.Shifts))
		}
	}
	if data, _ := os.ReadFile(path); bytes.Count(data, []byte(`{"snapshot":`)) > 4 {
		t.Error("the file keeps old snapshots, and so grows with the square of its stages")
	}
}

func TestADoubtLastsUntilItIsAcceptedAndLaterOnesAreNot(t *testing.T) {
	path := filepath.Join(t.TempDir(), "site.campaign")
	doubtful := func(value float64) campaign.Step {
		step := day(run(0, 1, value), run(1, 0, -value-0.001))
		step.Network.Findings.Doubtf("axes-assumed", "x is read as east").At(network.Source{File: fmt.Sprint(value)}).Citing(1).Offer("if not", "axes=ne")
		return step
	}
	expect := func(r *adjustment.Result, verdict adjustment.Verdict, says, doesNotSay string) {
		t.Helper()
		if text := fmt.Sprint(r.Findings.Of(network.DoubtLevel)); r.Verdict != verdict || !strings.Contains(text, says) || strings.Contains(text, doesNotSay) {
			t.Errorf("%s: %s", r.Verdict, text)
		}
	}
	var plain adjustment.Options
	accepting := adjustment.Options{Accept: []network.Code{"axes-assumed"}}
	expect(addToFile(t, path, doubtful(1), plain), adjustment.Doubtful, "--axes ne", "stage 1")
	expect(addToFile(t, path, day(run(0, 1, 1.0003)), plain), adjustment.Doubtful, "--accept axes-assumed", "--axes")
	expect(addToFile(t, path, campaign.Step{}, accepting), adjustment.Passed, "", "east")
	expect(addToFile(t, path, day(run(0, 1, 1.0004)), plain), adjustment.Passed, "", "east")
	r := addToFile(t, path, doubtful(1.0001), plain)
	if expect(r, adjustment.Doubtful, "1.0001: x", "stage 1"); !slices.Equal(r.Findings[0].Observations, []int{5}) {
		t.Errorf("%+v", r.Findings[0])
	}
	c, _ := load(t, path)
	for stage, verdict := range map[int]adjustment.Verdict{2: adjustment.Doubtful, 4: adjustment.Passed, 5: adjustment.Doubtful} {
		r, err := c.Adjust(t.Context(), stage, plain)
		if err != nil {
			t.Fatal(err)
		}
		expect(r, verdict, "", "--axes")
	}
}

// A spur leaves the old basis optimal, so pivots would have next to nothing to do.
func TestADikinStageRunsAffineScaling(t *testing.T) {
	steps := lastThroughAFile(t, tiedGrid(1), adjustment.Options{Method: adjustment.Dikin}).Steps
	if !steps.Resumed || steps.Count < 8 {
		t.Errorf("%+v", steps)
	}
}

func TestPredictStillSaysWhereHuberStarts(t *testing.T) {
	n, o := tiedGrid(1), adjustment.Options{Method: adjustment.Huber}
	cold := byGroups(t, groups(n, 1, 1), o)[0]
	o.Predict = func(ctx context.Context, model *linearize.Model) []float64 {
		a, y := model.System()
		fit, err := robust.Huber(ctx, a, y, robust.HuberOptions{})
		if err != nil {
			t.Fatal(err)
		}
		return fit.X
	}
	if warm := byGroups(t, groups(n, 1, 1), o)[0]; warm.Steps.Count > 1 || cold.Steps.Count < 3 || math.Abs(warm.Objective-cold.Objective) > 1e-8 {
		t.Errorf("%v in %+v; unaided %v in %+v", warm.Objective, warm.Steps, cold.Objective, cold.Steps)
	}
}
