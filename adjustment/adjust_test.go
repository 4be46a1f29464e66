package adjustment_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/property"
	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// The paper's residuals are observed less adjusted, in millimetres.
func TestThePapersLeastSquaresColumns(t *testing.T) {
	for _, c := range []struct {
		n         *network.Network
		printed   []float64
		tolerance float64
	}{
		{simulate.PaperLeveling(), []float64{12.23, 39.05, 23.94, -2.24, -2.88, -15.11, -0.64, -26.18}, 0.015},
		{simulate.PaperTrilateration(), []float64{
			52.1, -17.8, -9.1, 7.2, 8.6, 26.1, 8.1, 13.1, 10.7, -6.7, -13.6, -9.1, -8.8, -27.0, -4.0, 5.3, 9.1, -10.5, 29.1, -7.3,
		}, 0.95},
	} {
		r := adjust(t, c.n, options{})
		for i, want := range c.printed {
			near(t, fmt.Sprint("residual ", i+1), -1000*r.Observations[i].Residual.Value, want, c.tolerance)
		}
		if r.Verdict != adjustment.Failed || r.Summary.GlobalTest.Passed {
			t.Errorf("the verdict on a network with a blunder is %s", r.Verdict)
		}
	}
}

// The values are those of any table of chi-square, t, F and Pope's tau.
func TestCriticalValuesForTenDegreesOfFreedom(t *testing.T) {
	sum := adjust(t, simulate.PaperTrilateration(), options{Alpha: 0.05}).Summary
	near(t, "lower", sum.GlobalTest.Lower, math.Sqrt(3.247/10), 1e-4)
	near(t, "upper", sum.GlobalTest.Upper, math.Sqrt(20.483/10), 1e-4)
	near(t, "w", sum.CriticalW, 1.960, 1e-3)
	near(t, "tau", sum.CriticalTau.Value, 1.904, 1e-3)
	near(t, "line factor", sum.LineFactor, 2.228, 1e-3)
	near(t, "ellipse factor", sum.EllipseFactor, math.Sqrt(2*4.103), 1e-3)
}

func TestRowOrderAndOriginDoNotMatter(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		grid := simulate.Grid{Leveling: rapid.Bool().Draw(rt, "leveling"), Points: 25, Blunders: 0.03, Seed: rapid.Uint64().Draw(rt, "seed")}
		o := options{Free: rapid.Bool().Draw(rt, "free")}
		n, moved := grid.Survey().Network, grid.Survey().Network
		shift := observations.Vector{rapid.Float64Range(-3e6, 3e7).Draw(rt, "east"), -4e6, 3000}
		for p := range moved.Points {
			for axis := range shift {
				moved.Points[p].Coordinates[axis] += shift[axis]
			}
		}
		moved.Observations = rapid.Permutation(moved.Observations).Draw(rt, "rows")
		a, b := adjust(t, n, o), adjust(t, moved, o)
		near(t, "the objective", b.Summary.Objective, a.Summary.Objective, 1e-5*a.Summary.Objective)
		for p, point := range a.Points {
			for axis := range observations.Height + 1 {
				if point.Adjusted.Has(axis) {
					near(t, "a coordinate", b.Points[p].Coordinates[axis]-shift[axis], point.Coordinates[axis], 1e-7)
					near(t, "a sigma", b.Points[p].Sigma[axis], point.Sigma[axis], 1e-7)
				}
			}
		}
	})
}

func TestTheResultIsTheSameOnAnyNumberOfThreads(t *testing.T) {
	n := simulate.Grid{Points: 2500, Blunders: 0.005, Seed: 1}.Survey().Network
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := adjust(t, n, options{})
	runtime.GOMAXPROCS(5)
	if !reflect.DeepEqual(one, adjust(t, n, options{})) {
		t.Error("the results differ")
	}
	sum := 0.0
	for _, o := range one.Observations {
		sum += o.Redundancy.Value
	}
	near(t, "the sum of redundancies", sum, float64(one.Summary.DOF), 1e-6)
}

func TestTheCallersNetworkIsUnchanged(t *testing.T) {
	build := func() *network.Network {
		n := simulate.Site{Points: 5, Fixed: 2, Types: totalStation, Correlated: true}.Survey().Network
		n.Points[2].Sigma = observations.Vector{0.1, 0.1, 0.1}
		addPoint(n, "spur", 0, 0, 1)
		return n
	}
	n := build()
	adjust(t, n, options{Reject: true, VarianceFactors: true, DropUnsolvable: true})
	adjust(t, n, options{Free: true, Fix: []string{"S3", "S4"}, DropUnsolvable: true})
	if !reflect.DeepEqual(n, build()) {
		t.Error("Adjust changed its input")
	}
}

func TestZeroRedundancyIsSaid(t *testing.T) {
	n := simulate.PaperLeveling()
	n.Observations = n.Observations[:4]
	for _, method := range adjustment.Methods() {
		r := adjust(t, n, options{Method: method})
		if r.Verdict != adjustment.Untested || r.Summary.Sigma0.Valid || r.Summary.Variance != adjustment.APriori || !warns(r, "no redundancy") {
			t.Errorf("%s: %s, %+v, %v", method, r.Verdict, r.Summary, r.Warnings)
		}
		if o := r.Observations[3]; o.Status != adjustment.Unchecked || o.W.Valid || o.MDB.Valid {
			t.Errorf("%s: %+v", method, o)
		}
		near(t, "the sigma after four runs", r.Points[4].Sigma[2], 0.02, 1e-12)
	}
}

func TestAllPointsFixed(t *testing.T) {
	n := simulate.Site{Points: 4, Fixed: 4, Types: vectors, Seed: 1}.Survey().Network
	n.Observations[5].Value++
	for _, o := range []options{{}, {Reject: true}, {Method: adjustment.L1}, {Method: adjustment.Huber}, {Method: adjustment.IRLS}, {Method: adjustment.HuberPath}, {Method: adjustment.Tau}} {
		r := adjust(t, n, o)
		if r.Summary.Unknowns != 0 || r.Suspects[0].Observation != 5 {
			t.Errorf("%+v: %+v", o, r.Summary)
		}
		near(t, "the residual", r.Observations[5].Residual.Value, -1, 0.01)
	}
}

func TestEveryFaultIsNamedInOneGo(t *testing.T) {
	n := simulate.PaperTrilateration()
	addPoint(n, "spur", 900, 900, 0)
	addPoint(n, "isle2", 5100, 5000, addPoint(n, "isle1", 5000, 5000))
	addPoint(n, "inline", 1400, 1000, 0, 1)
	var named []string
	for _, fault := range refusal(t, n, options{}) {
		if fault.Cure == "" {
			t.Errorf("%v has no cure", fault)
		}
		for _, p := range fault.Points {
			named = append(named, n.Points[p].ID)
		}
	}
	slices.Sort(named)
	if want := []string{"inline", "isle1", "isle2", "spur"}; !slices.Equal(slices.Compact(named), want) {
		t.Errorf("named %v, want %v", named, want)
	}
	r := adjust(t, n, options{DropUnsolvable: true})
	near(t, "the objective of the rest", r.Summary.Objective, adjust(t, simulate.PaperTrilateration(), options{}).Summary.Objective, 1e-9)
	if r.Summary.Unused != 4 || !r.Points[7].Dropped || !warns(r, "spur") {
		t.Errorf("%+v, %v", r.Summary, r.Warnings)
	}
}

func TestAFlapOnOneHingeIsNamed(t *testing.T) {
	for _, free := range []bool{false, true} {
		n := simulate.PaperTrilateration()
		a := addPoint(n, "A", 1200, 1300, 2)
		b := addPoint(n, "B", 1300, 1250, 2, a)
		c := addPoint(n, "C", 1320, 1380, 2, a, b)
		faults := refusal(t, n, options{Free: free})
		if len(faults) != 1 || faults[0].Kind != network.Undetermined || !slices.Equal(faults[0].Points, []int{a, b, c}) {
			t.Errorf("free %v: %v", free, faults)
		}
	}
}

func TestOneFixedPointLeavesTheRotationOpen(t *testing.T) {
	n := simulate.PaperTrilateration()
	n.Points[1].Fixed = 0
	if faults := refusal(t, n, options{}); faults[0].Kind != network.NoDatum {
		t.Fatal(faults)
	}
	n.Points[1].Datum = observations.Plane
	r := adjust(t, n, options{})
	if !slices.Equal(r.Summary.Datum, []string{"rotation"}) {
		t.Errorf("open: %v", r.Summary.Datum)
	}
	near(t, "P2 across the line", r.Points[1].Coordinates[1], 1000, 1e-7)

	n.Points[1].Datum, n.Points[1].Fixed = 0, observations.North.Axes()
	near(t, "the objective with one axis fixed", adjust(t, n, options{}).Summary.Objective, r.Summary.Objective, 1e-7)
}

func TestAFreeNetworkKeepsTheOneHeightGiven(t *testing.T) {
	r := adjust(t, simulate.PaperLeveling(), options{Free: true})
	near(t, "P1", r.Points[0].Coordinates[2], 100, 1e-7)
	if r.Summary.DatumPoints != 5 || r.Points[0].Sigma[2] == 0 {
		t.Errorf("%+v", r.Summary)
	}
}

func TestBadApproximationsAreReplaced(t *testing.T) {
	survey := simulate.Grid{Points: 49, Seed: 5}.Survey()
	want := adjust(t, survey.Network, options{}).Summary.Objective
	for name, spoil := range map[string]func(*observations.Vector){
		"zeros":   func(v *observations.Vector) { *v = observations.Vector{} },
		"swapped": func(v *observations.Vector) { v[0], v[1] = v[1], v[0] },
	} {
		n := simulate.Grid{Points: 49, Seed: 5}.Survey().Network
		for p := range n.Points {
			if n.Points[p].Fixed == 0 {
				spoil(&n.Points[p].Coordinates)
			}
		}
		r := adjust(t, n, options{})
		near(t, name, r.Summary.Objective, want, 1e-6)
	}
}

func TestFailureToConvergeNamesThePoints(t *testing.T) {
	n := simulate.PaperTrilateration()
	n.Points[4].Coordinates[0] += 40
	r, err := adjustment.Adjust(t.Context(), n, options{MaxIterations: 1})
	var faults network.Faults
	if !errors.As(err, &faults) || faults[0].Kind != network.Diverged || faults[0].Points[0] != 4 || r.Verdict != adjustment.NotConverged {
		t.Errorf("%v", err)
	}
}

func TestBadOptionsAndCancellation(t *testing.T) {
	n := simulate.PaperLeveling()
	for _, o := range []options{{Method: "best"}, {Alpha: 5}, {Confidence: math.NaN()}, {Method: adjustment.Huber, Tuning: observations.Some(0)}, {Lambda: -1}} {
		if _, err := adjustment.Adjust(t.Context(), n, o); !errors.Is(err, adjustment.ErrOption) {
			t.Errorf("%+v: %v", o, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := adjustment.Adjust(ctx, n, options{}); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestAScaleErrorIsRecognizedAndAFactorCuresIt(t *testing.T) {
	n := simulate.Grid{Points: 49, Seed: 2}.Survey().Network
	clean := adjust(t, n, options{})
	for i := range n.Observations {
		n.Observations[i].Value /= 0.9996
	}
	if r := adjust(t, n, options{}); !warns(r, "ppm longer") || warns(clean, "scale error") || len(r.Control) > 0 {
		t.Errorf("%v", r.Warnings)
	}
	n.Frame.ScaleFactor = 0.9996
	near(t, "the objective", adjust(t, n, options{}).Summary.Objective, clean.Summary.Objective, 1e-3*clean.Summary.Objective)
}

func TestVarianceFactorsRecoverAGroupsTrueSigma(t *testing.T) {
	for _, blunders := range []float64{0, 0.02} {
		n := simulate.Grid{Points: 400, Groups: 2, Blunders: blunders, Seed: 7}.Survey().Network
		for i := range n.Observations {
			if n.Observations[i].Group == "2" {
				n.Observations[i].Sigma /= 4
			}
		}
		r := adjust(t, n, options{VarianceFactors: true, Reject: blunders > 0})
		near(t, "the first factor", r.ByGroup[0].Applied.Value, 1, 0.12)
		near(t, "the second factor", r.ByGroup[1].Applied.Value, 4, 0.48)
		near(t, "sigma0", r.Summary.Sigma0.Value, 1, 0.01)
	}
}

func TestPartsThatOnlyControlJoinedAreEachFree(t *testing.T) {
	n, second := simulate.PaperTrilateration(), simulate.Grid{Points: 16, Seed: 1}.Survey().Network
	apart := []*adjustment.Result{adjust(t, n, options{Free: true, Variance: adjustment.APriori}), adjust(t, second, options{Free: true, Variance: adjustment.APriori})}
	offset := len(n.Points)
	for _, p := range second.Points {
		p.ID = "far " + p.ID
		n.Points = append(n.Points, p)
	}
	for _, o := range second.Observations {
		o.From, o.To = o.From+offset, o.To+offset
		n.Observations = append(n.Observations, o)
	}
	r := adjust(t, n, options{Free: true, Variance: adjustment.APriori})
	if r.Summary.Defect != 6 || !warns(r, "falls into parts") || warns(r, "scale error") {
		t.Errorf("%+v, %v", r.Summary, r.Warnings)
	}
	for p, want := range slices.Concat(apart[0].Points, apart[1].Points) {
		near(t, "north", r.Points[p].Coordinates[1], want.Coordinates[1], 1e-7)
		near(t, "a major axis", r.Points[p].Ellipse.Major, want.Ellipse.Major, 1e-8)
	}
	addPoint(n, "isle2", 5100, 5000, addPoint(n, "isle1", 5000, 5000))
	if faults := refusal(t, n, options{Free: true}); len(faults) != 1 || len(faults[0].Points) != 2 {
		t.Error(faults)
	}
}

func TestPartsWithNoControlAtAllAreEachFree(t *testing.T) {
	n := simulate.PaperLeveling()
	n.Points = append([]network.Point{{ID: "P1"}}, append(n.Points[1:], network.Point{ID: "Q1"}, network.Point{ID: "Q2"})...)
	n.Observations = append(n.Observations, network.Observation{Type: observations.HeightDifference{}, From: 5, To: 6, Value: 2, Sigma: 0.01})
	if r := adjust(t, n, options{}); r.Summary.Defect != 2 || r.Summary.DOF != 4 || !warns(r, "joins Q1, Q2") || !warns(r, "free") {
		t.Errorf("%+v, %v", r.Summary, r.Warnings)
	}
}

func Example() {
	dh := func(from, to int, value float64) network.Observation {
		return network.Observation{Type: observations.HeightDifference{}, From: from, To: to, Value: value, Sigma: 0.002}
	}
	n := &network.Network{
		Points: []network.Point{
			{ID: "BM", Coordinates: observations.Vector{observations.Height: 50}, Given: observations.Vertical, Fixed: observations.Vertical},
			{ID: "A"}, {ID: "B"},
		},
		Observations: []network.Observation{dh(0, 1, 1.204), dh(1, 2, -0.350), dh(2, 0, -0.851)},
	}
	result, err := adjustment.Adjust(context.Background(), n, adjustment.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	a := result.Points[1]
	fmt.Printf("%s: A is at %.4f ± %.4f m\n", result.Verdict, a.Coordinates[observations.Height], a.Sigma[observations.Height])
	// Output: passed: A is at 51.2030 ± 0.0014 m
}
