package adjustment_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// flap returns a network in which Q hangs on two sound distances, and on a
// blunder that comes nearer to fitting Q's mirror image.
func flap() (n *network.Network, q int) {
	n = simulate.Site{Points: 6, Fixed: 6, Types: []observations.Type{observations.Distance{}}, Seed: 1}.Survey().Network
	n.Points[0].Coordinates, n.Points[1].Coordinates, n.Points[2].Coordinates = observations.Vector{0, 0}, observations.Vector{400, 0}, observations.Vector{200, -700}
	for i := range n.Observations {
		o := &n.Observations[i]
		o.Value, _ = o.Type.Evaluate(&observations.Geometry{From: n.Points[o.From].Coordinates, To: n.Points[o.To].Coordinates})
	}
	q = addPoint(n, "Q", 200, 300, 0, 0, 1, 1, 2)
	n.Observations[len(n.Observations)-1].Value = 430 // 1000 to Q, and 400 to its image
	return n, q
}

func TestABlunderDoesNotChooseBetweenMirrorPositions(t *testing.T) {
	n, q := flap()
	r := adjust(t, n, options{Reject: true})
	near(t, "north, with a rough coordinate", r.Points[q].Coordinates[1], 300, 1e-6)

	n.Points[q].Given = 0
	r, err := adjustment.Adjust(t.Context(), n, options{Reject: true})
	var faults network.Faults
	switch {
	case errors.As(err, &faults) && faults[0].Kind == network.Mirror:
	case err != nil:
		t.Errorf("with none: %v", err)
	case r.Verdict != adjustment.Failed || !warns(r, "mirror"):
		t.Errorf("with none: %s, %v", r.Verdict, r.Warnings)
	}
}

func TestControlThatNothingTouchesIsNamed(t *testing.T) {
	n := simulate.PaperLeveling()
	n.Points = append(n.Points, n.Points[0])
	n.Points[5].ID = "p 04"
	if r := adjust(t, n, options{}); !warns(r, "the control p 04 is not observed") || !warns(r, `"P4" is adjusted as a new point`) {
		t.Error(r.Warnings)
	}
}

func TestAVarianceFactorHidesNoBlunder(t *testing.T) {
	n := simulate.Grid{Leveling: true, Points: 16, Seed: 1}.Survey().Network
	n.Observations[3].Value += 30 * n.Observations[3].Sigma
	if r := adjust(t, n, options{VarianceFactors: true}); r.Verdict != adjustment.Failed || r.Suspects[0].Observation != 3 {
		t.Errorf("%s: %+v", r.Verdict, r.ByGroup)
	}
}

func TestAWrongInstrumentHeightIsNoPass(t *testing.T) {
	n := simulate.Site{Points: 6, Fixed: 2, Types: totalStation, Seed: 2}.Survey().Network
	for i := range n.Observations {
		if o := &n.Observations[i]; o.From == 4 {
			o.InstrumentHeight = 0.15
		}
	}
	if r := adjust(t, n, options{Reject: true}); r.Verdict == adjustment.Cleaned || !warns(r, "blamed at S5") {
		t.Errorf("%s: %v", r.Verdict, r.Warnings)
	}
}

func TestSwappedAxesAreRecognized(t *testing.T) {
	n := simulate.Site{Points: 6, Fixed: 3, Types: totalStation, Seed: 2}.Survey().Network
	for p := range n.Points {
		at := &n.Points[p].Coordinates
		at[0], at[1] = at[1], at[0]
	}
	r, _ := adjustment.Adjust(t.Context(), n, options{}) // it need not converge
	if r == nil || !warns(r, "probably swapped") || len(r.Control) > 0 || warns(r, "scale error") {
		t.Errorf("%+v", r)
	}
}

func TestASlipThroughTheWholeFileIsNotBlamedOnControl(t *testing.T) {
	for _, c := range []struct {
		leveling bool
		factor   float64
		words    string
	}{{true, -1, "reversed"}, {true, 1 / 0.3048, "in feet"}, {false, 1 / 0.3048, "in feet"}, {false, 0.3048, "control is probably in feet"}} {
		n := simulate.Grid{Leveling: c.leveling, Points: 36, Seed: 1}.Survey().Network
		for i := range n.Observations {
			n.Observations[i].Value *= c.factor
		}
		r, _ := adjustment.Adjust(t.Context(), n, options{Reject: true}) // it need not converge
		if r == nil || !warns(r, c.words) || len(r.Control) > 0 || r.Summary.Rejected > 0 {
			t.Errorf("%+v: %+v", c, r)
		}
	}
}

func TestLengthsInFeetAreNamedWhenNoFigureFitsTheControl(t *testing.T) {
	n := simulate.Grid{Points: 400, Seed: 1}.Survey().Network
	for p := range n.Points {
		n.Points[p].Given = n.Points[p].Fixed
	}
	for i := range n.Observations {
		n.Observations[i].Value /= 0.3048
	}
	r, err := adjustment.Adjust(t.Context(), n, options{})
	if r != nil && !warns(r, "in feet") || r == nil && !strings.Contains(err.Error(), "in feet") {
		t.Error(err)
	}
}

func TestSoundSurveysSeldomFail(t *testing.T) {
	verdicts := map[adjustment.Verdict]float64{}
	const surveys = 400
	for seed := range uint64(surveys) {
		n := simulate.Grid{Leveling: seed%2 == 0, Points: 25, Seed: seed}.Survey().Network
		for i := range n.Observations {
			n.Observations[i].SigmaAssumed = seed%4 < 2
		}
		verdicts[adjust(t, n, options{Method: []adjustment.Method{adjustment.LeastSquares, adjustment.L1}[seed/4%2]}).Verdict]++
	}
	// The global test's upper tail and the w-tests are 2.5 % and under 5 %.
	if verdicts[adjustment.Failed] > 0 || verdicts[adjustment.Doubtful] > 0.075*surveys+math.Sqrt(surveys) {
		t.Error(verdicts)
	}
}

func TestADoubtBarsAPassUntilItIsAccepted(t *testing.T) {
	n := simulate.Grid{Leveling: true, Points: 25, Seed: 1}.Survey().Network
	n.Findings.Doubtf("hidden-rows", "row 3 is hidden")
	if r := adjust(t, n, options{}); r.Verdict != adjustment.Doubtful || !warns(r, "--accept hidden-rows") {
		t.Errorf("%s: %v", r.Verdict, r.Warnings)
	}
	if r := adjust(t, n, options{Accept: []network.Code{"hidden-rows"}}); r.Verdict != adjustment.Passed || !warns(r, "row 3 is hidden (the user") {
		t.Errorf("%s: %v", r.Verdict, r.Warnings)
	}
}

func TestRobustTestsAreAlikeOnBothSidesOfTheSizeThreshold(t *testing.T) {
	for _, points := range []int{1156, 1369} { // about 4,400 and 5,250 observations
		n := simulate.Grid{Points: points, Seed: 1}.Survey().Network
		for i := range n.Observations {
			n.Observations[i].Sigma /= 1.6
		}
		r := adjust(t, n, options{Method: adjustment.Huber})
		if near(t, "the test scale", r.Summary.TestScale, 1.6, 0.1); r.Verdict != adjustment.Doubtful || r.Summary.Suspect > 15 {
			t.Errorf("%d points: %s, with %d suspects", points, r.Verdict, r.Summary.Suspect)
		}
	}
}
