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

func TestRejectFindsThePapersBlunders(t *testing.T) {
	r := adjust(t, simulate.PaperLeveling(), options{Reject: true})
	if !slices.Equal(rejected(r), []int{1}) || r.Verdict != adjustment.Cleaned {
		t.Errorf("rejected %v: %s", rejected(r), r.Verdict)
	}
	near(t, "the blunder", r.Suspects[0].Blunder, 0.070, r.Suspects[0].Sigma)
	if rows := rejected(adjust(t, simulate.PaperTrilateration(), options{Reject: true})); !slices.Equal(rows, []int{0, 18}) {
		t.Errorf("rejected %v", rows)
	}
}

func TestEveryRouteToOneCriterionAgrees(t *testing.T) {
	site := simulate.Site{Points: 6, Fixed: 2, Types: totalStation, Correlated: true, Seed: 3}.Survey().Network
	site.Observations[40].Value += 0.2
	for name, n := range map[string]*network.Network{
		"leveling":      simulate.Grid{Leveling: true, Points: 64, Blunders: 0.05, Seed: 1}.Survey().Network,
		"distances":     simulate.Grid{Points: 64, Blunders: 0.05, Seed: 1}.Survey().Network,
		"total station": site,
	} {
		for _, free := range []bool{false, true} {
			objective := func(o options) float64 { o.Free = free; return adjust(t, n, o).Summary.Objective }
			l1, huber := objective(options{Method: adjustment.Simplex}), objective(options{Method: adjustment.Huber})
			what := fmt.Sprint(name, " free ", free)
			near(t, what+" dikin", objective(options{Method: adjustment.Dikin}), l1, 1e-6*l1)
			near(t, what+" l1", objective(options{Method: adjustment.L1}), l1, 1e-6*l1)
			near(t, what+" path to 0", objective(options{Method: adjustment.HuberPath, Tuning: observations.Some(0)}), l1, 1e-6*l1)
			near(t, what+" irls l1", objective(options{Method: adjustment.IRLS}), l1, 1e-3*l1)
			near(t, what+" irls huber", objective(options{Method: adjustment.IRLS, Loss: "huber"}), huber, 1e-6*huber)
			near(t, what+" path", objective(options{Method: adjustment.HuberPath}), huber, 1e-6*huber)
		}
	}
}

func worstError(r *adjustment.Result, truth []observations.Vector) (worst float64) {
	for p, point := range r.Points {
		for axis := range observations.Height + 1 {
			if point.Adjusted.Has(axis) {
				worst = math.Max(worst, math.Abs(point.Coordinates[axis]-truth[p][axis]))
			}
		}
	}
	return worst
}

// A wrong name puts a distance off by hundreds of metres, and bends the
// least-squares figure out of shape.
func TestEveryMethodSurvivesAWrongStation(t *testing.T) {
	survey := simulate.Site{Points: 9, Fixed: 3, Types: []observations.Type{observations.Distance{}}, Seed: 8}.Survey()
	n := survey.Network
	const wrong = 35
	meant := n.Observations[wrong].To
	n.Observations[wrong].To = (meant + 4) % 9
	runs := []options{{Reject: true}, {}}
	for _, method := range adjustment.Methods()[1:] {
		runs = append(runs, options{Method: method})
	}
	for _, loss := range []string{"huber", "hampel", "tukey", "andrews", "cauchy", "danish", "igg3"} {
		runs = append(runs, options{Method: adjustment.IRLS, Loss: loss, Influence: "schweppe", Scale: "mad"},
			options{Method: adjustment.IRLS, Loss: loss, Influence: "mallows", Scale: "chi"})
	}
	for _, o := range runs {
		r := adjust(t, n, o)
		if plain := o.Method == "" && !o.Reject; plain != (worstError(r, survey.Truth) > 0.01) || plain != (r.Verdict == adjustment.Failed) {
			t.Errorf("%+v: off by %g m, %s", o, worstError(r, survey.Truth), r.Verdict)
		}
		suspect := r.Suspects[0]
		if suspect.Observation != wrong || len(suspect.Explanations) == 0 || suspect.Explanations[0].Cause != adjustment.WrongTo || suspect.Explanations[0].Point != meant {
			t.Errorf("%+v: %+v", o, suspect)
		}
	}
}

func TestSlipsAreRecognized(t *testing.T) {
	const dh, distance, direction, zenith = 16, 17, 18, 19
	for _, c := range []struct {
		row  int
		want adjustment.Cause
		slip func(float64) float64
	}{
		{dh, adjustment.ReversedSign, func(v float64) float64 { return -v }},
		{dh, adjustment.WholeUnit, func(v float64) float64 { return v + 1 }},
		{distance, adjustment.FeetForMetres, func(v float64) float64 { return v / 0.3048 }},
		{distance, adjustment.MetresForFeet, func(v float64) float64 { return v * 0.3048 }},
		{distance, adjustment.SwappedDigits, func(v float64) float64 {
			tens, ones := math.Mod(math.Floor(v/10), 10), math.Mod(math.Floor(v), 10)
			return v + 9*(ones-tens)
		}},
		{direction, adjustment.OtherFace, func(v float64) float64 { return math.Mod(v+math.Pi, 2*math.Pi) }},
		{zenith, adjustment.OtherFace, func(v float64) float64 { return 2*math.Pi - v }},
		{distance, "", func(v float64) float64 { return v + 0.4373 }},
	} {
		n := simulate.Site{Points: 6, Fixed: 2, Seed: 6, Types: []observations.Type{
			observations.HeightDifference{}, observations.Distance{}, observations.Direction{}, observations.Zenith{},
		}}.Survey().Network
		right := n.Observations[c.row].Value
		n.Observations[c.row].Value = c.slip(right)
		suspect := adjust(t, n, options{Reject: true}).Suspects[0]
		k := slices.IndexFunc(suspect.Explanations, func(e adjustment.Explanation) bool { return e.Cause == c.want })
		switch {
		case suspect.Observation != c.row, c.want == "" && len(suspect.Explanations) > 0, c.want != "" && k < 0:
			t.Errorf("want %q, got %+v", c.want, suspect)
		case k >= 0:
			near(t, string(c.want), suspect.Explanations[k].Value, right, 1e-5*math.Abs(right))
		}
	}
}

func TestRunsInOneLineCannotBeToldApart(t *testing.T) {
	n := simulate.PaperLeveling()
	n.Observations[1].Value -= 0.07
	n.Points = append(n.Points, network.Point{ID: "TP"})
	n.Observations = append(n.Observations, n.Observations[0], n.Observations[0])
	n.Observations[8].To, n.Observations[9].From, n.Observations[9].Value = 5, 5, 0.3
	r := adjust(t, n, options{Reject: true})
	blamed := append([]int{r.Suspects[0].Observation}, r.Suspects[0].Alternatives...)
	if slices.Sort(blamed); len(rejected(r)) != 1 || r.Verdict != adjustment.Doubtful || !slices.Equal(blamed, []int{8, 9}) {
		t.Errorf("rejected %v and blamed %v", rejected(r), blamed)
	}
}

func TestWrongControlIsToldFromWrongObservations(t *testing.T) {
	for _, leveling := range []bool{true, false} {
		for _, off := range []float64{0, 0.08, 90} {
			for _, o := range []options{{}, {Reject: true}, {Method: adjustment.Huber}} {
				n := simulate.Site{Points: 7, Fixed: 4, Types: []observations.Type{observations.Distance{}}, Seed: 9}.Survey().Network
				axis := observations.East
				if leveling {
					n, axis = simulate.Site{Points: 7, Fixed: 4, Types: []observations.Type{observations.HeightDifference{}}, Seed: 9}.Survey().Network, observations.Height
				}
				n.Points[2].Coordinates[axis] += off
				n.Observations[13].Value += 0.1 // from the same point
				r := adjust(t, n, o)
				switch {
				case off == 0 && len(r.Control) == 0:
				case off == 0 || len(r.Control) != 1 || r.Control[0].Point != 2 || r.Verdict == adjustment.Cleaned:
					t.Errorf("leveling %v, off %v, %+v: %s, %+v", leveling, off, o, r.Verdict, r.Control)
				default:
					near(t, "the shift", r.Control[0].Shift[axis], -off, 0.005)
				}
			}
		}
	}
}

func TestOptimisticSigmasDoNotCondemnASoundSurvey(t *testing.T) {
	for _, assumed := range []bool{false, true} {
		survey := simulate.Grid{Points: 100, Blunders: 0.02, Seed: 4}.Survey()
		n := survey.Network
		honest := rejected(adjust(t, n, options{Reject: true}))
		for i := range n.Observations {
			n.Observations[i].Sigma /= 5
			n.Observations[i].SigmaAssumed = assumed
		}
		r := adjust(t, n, options{Reject: true})
		near(t, "the robust scale", r.Summary.TestScale, 5, 0.75)
		near(t, "the number rejected", float64(len(rejected(r))), float64(len(honest)), 1)
		if !warns(r, "robust scale") {
			t.Error(r.Warnings)
		}
	}
}

func TestRegularizationPullsTowardTheGivenCoordinates(t *testing.T) {
	n := simulate.Grid{Points: 49, Seed: 2}.Survey().Network
	r := adjust(t, n, options{Method: adjustment.Tau, Lambda: 1e12})
	for p, point := range r.Points {
		near(t, "east", point.Coordinates[0], n.Points[p].Coordinates[0], 1e-5)
	}
	if !warns(r, "toward their given coordinates") {
		t.Error(r.Warnings)
	}
}
