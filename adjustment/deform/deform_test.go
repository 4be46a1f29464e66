package deform_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/adjustment/deform"
	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

type vector = observations.Vector

var (
	aPriori      = deform.Options{Adjustment: adjustment.Options{Variance: adjustment.APriori}}
	levels       = []observations.Type{observations.HeightDifference{}}
	distances    = []observations.Type{observations.Distance{}}
	totalStation = []observations.Type{observations.Direction{}, observations.SlopeDistance{}, observations.Zenith{}}
	vectors      = []observations.Type{
		observations.CoordinateDifference{Axis: observations.East}, observations.CoordinateDifference{Axis: observations.North},
		observations.CoordinateDifference{Axis: observations.Height},
	}
)

// observe surveys the marks once a year.
func observe(s simulate.Survey, count int, seed uint64, displacement func(epoch, point int) vector) (*network.Network, []deform.Epoch) {
	n, members := s.Epochs(count, seed, displacement)
	epochs := make([]deform.Epoch, count)
	for k := range epochs {
		date := time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC).Add(time.Duration(k) * 8766 * time.Hour)
		epochs[k] = deform.Epoch{Name: strconv.Itoa(k + 1), Date: date, Observations: members[k]}
	}
	return n, epochs
}

func steadily(rates map[int]vector) func(epoch, point int) vector {
	return func(epoch, point int) vector {
		v, t := rates[point], float64(epoch)
		return vector{t * v[0], t * v[1], t * v[2]}
	}
}

func compare(t testing.TB, n *network.Network, epochs []deform.Epoch, o deform.Options) *deform.Result {
	t.Helper()
	r, err := deform.Compare(t.Context(), n, epochs, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func moved(r *deform.Result) (points []int) {
	for p, mark := range r.Marks {
		if mark.Moved {
			points = append(points, p)
		}
	}
	return points
}

func says(r *deform.Result, code network.Code) bool {
	return slices.ContainsFunc(r.Joint.Findings, func(f network.Finding) bool { return f.Code == code })
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.9g, want %.9g within %g", what, got, want, tolerance)
	}
}

// renamed adjusts both epochs as one free network, in which the moved marks have
// new names the second time. Those follow the old points.
func renamed(t *testing.T, n *network.Network, later []int, points []int) *adjustment.Result {
	both := &network.Network{Points: slices.Clone(n.Points), Observations: slices.Clone(n.Observations)}
	var pairs [][2]string
	for _, p := range points {
		twin := n.Points[p]
		twin.ID += "'"
		for _, i := range later {
			for o := &both.Observations[i]; o.From == p || o.To == p; {
				if o.From == p {
					o.From = len(both.Points)
				} else {
					o.To = len(both.Points)
				}
			}
		}
		both.Points, pairs = append(both.Points, twin), append(pairs, [2]string{n.Points[p].ID, twin.ID})
	}
	r, err := adjustment.Adjust(t.Context(), both, adjustment.Options{Free: true, Variance: adjustment.APriori, Pairs: pairs})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestShiftsAreThoseOfOneAdjustmentWithTheMovedMarksRenamed(t *testing.T) {
	for name, types := range map[string][]observations.Type{"levels": levels, "distances": distances, "total station": totalStation, "vectors": vectors} {
		for _, size := range []float64{0.02, 3} { // the second is a landslide
			t.Run(fmt.Sprint(name, size), func(t *testing.T) {
				site := simulate.Site{Points: 8, Fixed: 3, Types: types, Seed: 5}.Survey()
				n, epochs := observe(site, 2, 3, steadily(map[int]vector{1: {size, -size, size}, 5: {0, size, -size}}))
				r := compare(t, n, epochs, aPriori)
				if !slices.Equal(moved(r), []int{1, 5}) {
					t.Fatalf("moved %v", moved(r))
				}
				for i, o := range r.Joint.Observations {
					n.Observations[i].Unused = o.Status == adjustment.Rejected // a false alarm
				}
				want := renamed(t, n, epochs[1].Observations, moved(r))
				near(t, "the objective", r.Joint.Summary.Objective, want.Summary.Objective, 1e-3*want.Summary.Objective)
				near(t, "the degrees of freedom", float64(r.Joint.Summary.DOF), float64(want.Summary.DOF), 0)
				for k, p := range moved(r) {
					shift, before, after := r.Marks[p].Shift, want.Points[p].Coordinates, want.Points[8+k].Coordinates
					near(t, "the length in plan", math.Hypot(shift.Value[0], shift.Value[1]), math.Hypot(after[0]-before[0], after[1]-before[1]), 1e-5)
					near(t, "the rise", shift.Value[2], after[2]-before[2], 1e-5)
					near(t, "its sigma", shift.Sigma[2], want.Relative[k].SigmaHeight.Value, 1e-6)
					if e := want.Relative[k].Ellipse; e != nil {
						near(t, "the ellipse", shift.Ellipse.Major*r.Joint.Summary.EllipseFactor, e.Major, 0.01*e.Major)
					}
				}
			})
		}
	}
}

func TestQuietSurveysSeldomAlarmAndDetectableShiftsAreFound(t *testing.T) {
	const surveys = 150
	grid, alarms, found := simulate.Grid{Leveling: true, Points: 16, Seed: 1}.Survey(), 0.0, 0.0
	for seed := range uint64(surveys) {
		n, epochs := observe(grid, 2, seed, steadily(nil))
		quiet := compare(t, n, epochs, aPriori)
		alarms += float64(min(1, len(moved(quiet))))
		n, epochs = observe(grid, 2, seed, steadily(map[int]vector{3: {2: quiet.Marks[3].Shift.DetectableHeight.Value}}))
		if compare(t, n, epochs, aPriori).Marks[3].Moved {
			found++
		}
	}
	near(t, "the share of false alarms", alarms/surveys, 0.016, 0.03)
	near(t, "the power", found/surveys, 0.8, 0.1)
}

func TestABlockIsFoundInSmallAndLargeNetworks(t *testing.T) {
	for points, sinking := range map[int]float64{36: -0.003, 900: -0.012} {
		grid := simulate.Grid{Leveling: true, Points: points, Seed: 2}.Survey()
		easts := make([]float64, points)
		for p := range easts {
			easts[p] = grid.Truth[p][0]
		}
		edge, rates := slices.Sorted(slices.Values(easts))[points/3], map[int]vector{}
		for p, east := range easts {
			if east < edge {
				rates[p] = vector{2: sinking}
			}
		}
		n, epochs := observe(grid, 2, 1, steadily(rates))
		r, wrong := compare(t, n, epochs, aPriori), 0
		for p, mark := range r.Marks {
			if mark.Moved != (easts[p] < edge) {
				wrong++
			}
		}
		if wrong > points/100 || len(r.Block) == 0 {
			t.Errorf("%d wrong of %d, with a block of %d", wrong, points, len(r.Block))
		}
	}
}

func TestVelocitiesAndAJumpAreToldApart(t *testing.T) {
	site := simulate.Site{Points: 9, Types: levels, Seed: 3}.Survey()
	n, epochs := observe(site, 6, 1, func(epoch, point int) vector {
		return vector{2: map[int]float64{2: -0.001 * float64(epoch), 6: map[int]float64{3: 0.01}[epoch]}[point]}
	})
	epochs[1], epochs[4] = epochs[4], epochs[1]
	r := compare(t, n, epochs, aPriori)
	slow, jumping := r.Marks[2], r.Marks[6]
	if !slices.Equal(moved(r), []int{2, 6}) || slow.Steady.Fails() || !jumping.Steady.Fails() || !r.Steady.Fails() || !says(r, "not-steady") {
		t.Fatalf("moved %v; %+v and %+v", moved(r), slow.Steady, jumping.Steady)
	}
	// With equal epochs, the rate is the slope of a line through the six heights.
	slope := 0.0
	for k, shift := range slow.History {
		slope += (float64(k+1) - 2.5) * shift.Value[2] / 17.5
	}
	near(t, "the velocity", slow.Velocity.Value[2], slope, 1e-8)
	near(t, "its sigma", slow.Velocity.Sigma[2], slow.Shift.Sigma[2]/math.Sqrt(2*17.5), 1e-8)
	near(t, "the jump", jumping.History[2].Value[2], 0.01, 3*jumping.History[2].Sigma[2])
	if r.Joint.Verdict != adjustment.Passed && r.Joint.Verdict != adjustment.Cleaned {
		t.Errorf("%s: %v", r.Joint.Verdict, r.Joint.Warnings)
	}
}

func TestOnlyTheUserCanSayWhichHalfStoodStill(t *testing.T) {
	site := simulate.Site{Points: 6, Types: levels, Seed: 3}.Survey()
	n, epochs := observe(site, 2, 1, steadily(map[int]vector{0: {2: 0.02}, 1: {2: 0.02}, 2: {2: 0.02}}))
	if r := compare(t, n, epochs, aPriori); r.Joint.Verdict != adjustment.Doubtful || len(r.Rivals) == 0 {
		t.Errorf("%s: %v", r.Joint.Verdict, r.Joint.Warnings)
	}
	r := compare(t, n, epochs, deform.Options{Reference: []string{"S4", "S5"}})
	if !slices.Equal(moved(r), []int{0, 1, 2}) || r.Joint.Verdict != adjustment.Passed {
		t.Errorf("%s, moved %v: %v", r.Joint.Verdict, moved(r), r.Joint.Warnings)
	}
}

func TestAnEpochIsCleanedAndItsSigmasAreChecked(t *testing.T) {
	n, epochs := observe(simulate.Grid{Points: 36, Seed: 1}.Survey(), 2, 3, steadily(nil))
	blunder := epochs[0].Observations[40]
	n.Observations[blunder].Value += 0.1
	for _, i := range epochs[1].Observations {
		n.Observations[i].Sigma /= 4
	}
	r := compare(t, n, epochs, deform.Options{})
	if moved(r) != nil || r.Joint.Observations[blunder].Status != adjustment.Rejected || !says(r, "epoch-sigmas") || !says(r, "epochs-differ") {
		t.Errorf("moved %v: %v", moved(r), r.Joint.Warnings)
	}
	near(t, "the second epoch's scale", r.Epochs[1].Scale, 4, 1)
}

func TestSigmasThatHideAMovementAreNoPass(t *testing.T) {
	n, epochs := observe(simulate.Site{Points: 7, Types: levels}.Survey(), 2, 1, steadily(map[int]vector{3: {0, 0, -0.02}}))
	for _, i := range epochs[0].Observations {
		n.Observations[i].Sigma *= 2000
	}
	if r := compare(t, n, epochs, deform.Options{}); r.Joint.Verdict != adjustment.Doubtful {
		t.Errorf("%s, with %v moved", r.Joint.Verdict, moved(r))
	}
	r := compare(t, n, epochs, deform.Options{Adjustment: adjustment.Options{VarianceFactors: true}})
	if r.Joint.Verdict != adjustment.Passed || !slices.Equal(moved(r), []int{3}) {
		t.Errorf("with the remedy: %s, with %v moved: %v", r.Joint.Verdict, moved(r), r.Joint.Warnings)
	}
}

func TestWhatCannotBeComparedIsRefused(t *testing.T) {
	n, epochs := observe(simulate.Site{Points: 4, Types: levels}.Survey(), 2, 1, steadily(nil))
	apart := &network.Network{Points: slices.Clone(n.Points), Observations: slices.Clone(n.Observations)}
	for _, point := range n.Points {
		point.ID += "b"
		apart.Points = append(apart.Points, point)
	}
	for _, i := range epochs[1].Observations {
		apart.Observations[i].From, apart.Observations[i].To = apart.Observations[i].From+4, apart.Observations[i].To+4
	}
	for words, c := range map[string]struct {
		n         *network.Network
		epochs    []deform.Epoch
		reference []string
	}{
		"two epochs": {n, epochs[:1], nil}, "another epoch": {n, []deform.Epoch{epochs[0], epochs[0]}, nil},
		`"X"`: {n, epochs, []string{"X"}}, "in common": {apart, epochs, nil},
	} {
		_, err := deform.Compare(t.Context(), c.n, c.epochs, deform.Options{Reference: c.reference})
		if !errors.As(err, &network.Faults{}) || !strings.Contains(err.Error(), words) {
			t.Errorf("want %s, got %v", words, err)
		}
	}
}

func ExampleCompare() {
	n, epochs := observe(simulate.Site{Points: 6, Types: levels, Seed: 1}.Survey(), 2, 1, steadily(map[int]vector{4: {2: -0.012}}))
	r, err := deform.Compare(context.Background(), n, epochs, deform.Options{})
	if err != nil {
		panic(err)
	}
	for p, mark := range r.Marks {
		if mark.Moved {
			fmt.Printf("%s sank by %.0f cm\n", n.Points[p].ID, -100*mark.Shift.Value[observations.Height])
		}
	}
	// Output: S5 sank by 1 cm
}

// One mark in fifty moves. "adjust" is the least-squares adjustment of one epoch.
func BenchmarkTwoEpochsOf10000Points(b *testing.B) {
	for _, leveling := range []bool{true, false} {
		grid, rates := simulate.Grid{Leveling: leveling, Points: 10000, Seed: 1}.Survey(), map[int]vector{}
		for p := 0; p < 10000; p += 50 {
			rates[p] = vector{0.03, -0.02, -0.006}
		}
		n, epochs := observe(grid, 2, 1, steadily(rates))
		b.Run(fmt.Sprintf("leveling=%v/adjust", leveling), func(b *testing.B) {
			for b.Loop() {
				if _, err := adjustment.Adjust(b.Context(), grid.Network, adjustment.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(fmt.Sprintf("leveling=%v/compare", leveling), func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(len(moved(compare(b, n, epochs, aPriori)))), "moved")
			}
		})
	}
}
