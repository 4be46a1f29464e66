package campaign_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/sequential/campaign"
)

// afterABadDay levels a grid with 40 times its sigmas, and then twice properly
// as one stage, but for an error in one run.
func afterABadDay(seed uint64, assumed bool, err float64) *network.Network {
	rng := rand.New(rand.NewPCG(seed, 1))
	n := remeasured(seed, 3, func(day, row int, o *network.Observation) float64 {
		if o.SigmaAssumed = assumed; day == 1 {
			return 40 * o.Sigma * rng.NormFloat64()
		}
		return map[[2]int]float64{{2, 5}: err * o.Sigma}[[2]int{day, row}]
	})
	for i := len(n.Observations) / 3; i < len(n.Observations); i++ {
		n.Observations[i].Group = "2"
	}
	return n
}

func TestABadFirstStageExcusesNoBadSecondOne(t *testing.T) {
	for seed := range uint64(4) {
		for _, o := range []adjustment.Options{{}, {Method: adjustment.Huber}, {Free: true}} {
			for _, err := range []float64{0, 15} {
				n := afterABadDay(seed, seed%2 == 1, err)
				for _, stage := range []adjustment.Stage{byGroups(t, n, o)[1], lastThroughAFile(t, n, o)} {
					if stage.Test.Passed != (err == 0) || err == 0 && !stage.Test.Alone {
						t.Errorf("seed %d, %+v, an error of %v sigmas: %+v", seed, o, err, stage.Test)
					}
				}
			}
		}
	}
}

func TestNorOneThatDoesNotCheckItself(t *testing.T) {
	n := afterABadDay(1, false, 40)
	lines := len(n.Observations) / 3
	n.Observations = append(n.Observations[:lines], n.Observations[lines+5])
	if test := byGroups(t, n, adjustment.Options{})[1].Test; test.Passed || test.Alone || test.Critical > 3.85 {
		t.Errorf("%+v", test)
	}
}

// Neither day has the redundancy to say what assumed sigmas should be.
func TestNorASmallOneWithAssumedSigmas(t *testing.T) {
	for err, fits := range map[float64]bool{0: true, 0.015: false} {
		var c campaign.Campaign
		var r *adjustment.Result
		for k, errs := range [][6]float64{{1, -2, 0, 0.7}, {0.0003, 0, -0.0002, 0.0001, err, 0.0004}} {
			step := day(run(0, 1, 1), run(1, 2, 1), run(2, 3, 1), run(0, 2, 2), run(1, 3, 2), run(0, 3, 3))
			for i := range errs {
				o := &step.Network.Observations[i]
				o.Value, o.SigmaAssumed = o.Value+errs[i]+1e-5*float64(k), true
			}
			r = add(t, &c, step, adjustment.Options{})
			if k == 0 && r.Summary.TestScale < 100 {
				t.Fatalf("%+v", r.Summary)
			}
		}
		if test := r.Stages[1].Test; test.Passed != fits || !test.Alone {
			t.Errorf("an error of %v m: %+v", err, test)
		}
	}
}

// Sigmas that were only assumed may be far too small for every day.
func TestDaysThatAreAllAlikeFitOneAnother(t *testing.T) {
	failed := 0
	for seed := range uint64(5) {
		rng := rand.New(rand.NewPCG(seed, 2))
		n := remeasured(seed, 5, func(_, _ int, o *network.Observation) float64 {
			o.SigmaAssumed = true
			return 8 * o.Sigma * rng.NormFloat64()
		})
		failed += len(slices.DeleteFunc(byGroups(t, n, adjustment.Options{})[1:], func(s adjustment.Stage) bool { return s.Test.Passed }))
	}
	if failed > 4 {
		t.Errorf("%d stages of 20 fail", failed)
	}
}

func TestAStageThatSwitchesAnOldRowOffIsStillTested(t *testing.T) {
	for value, fits := range map[float64]bool{1.0005: true, 1.01: false} {
		var c campaign.Campaign
		add(t, &c, day(run(0, 1, 1), run(1, 0, -1.0002), run(0, 1, 1.05)), adjustment.Options{})
		test := add(t, &c, day(run(0, 1, value)), adjustment.Options{Off: []string{"3"}}).Stages[1].Test
		if test == nil || test.Passed != fits || test.DOF != 1 {
			t.Errorf("%v: %+v", value, test)
		}
	}
}
