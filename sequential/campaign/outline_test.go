package campaign

import (
	"cmp"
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
)

const days = 20

// daily deals the observations out to the days. Those cut across the rows of a
// grid, so that points often have to wait.
func daily(n *network.Network, options adjustment.Options) *grouping {
	g := &grouping{net: n, history: newHistory(options)}
	for day := range days {
		g.stages = append(g.stages, adjustment.Stage{Number: day + 1})
	}
	for i := range n.Observations {
		day := i * days / len(n.Observations)
		n.Observations[i].Group, g.stageOf = strconv.Itoa(day+1), append(g.stageOf, day)
		g.stages[day].Added++
	}
	return g
}

func weighControl(n *network.Network) {
	for p := range n.Points {
		if point := &n.Points[p]; point.Fixed != 0 {
			point.Fixed, point.Sigma = 0, [3]float64{0.002, 0.002, 0.002}
		}
	}
}

// blunders spoils two observations that are well checked, by so many sigmas.
func blunders(size float64) func(*network.Network) {
	return func(n *network.Network) {
		for _, i := range []int{len(n.Observations) / 3, len(n.Observations) / 2} {
			o := &n.Observations[i]
			n.Observations[i+1], n.Observations[i+2] = *o, *o
			o.Value += size * o.Sigma
		}
	}
}

func noControl(n *network.Network) {
	for p := range n.Points {
		n.Points[p].Fixed = 0
	}
}

// lateControl leaves the network free until its last days.
func lateControl(n *network.Network) {
	noControl(n)
	point := &n.Points[n.Observations[len(n.Observations)*9/10].To]
	point.Given, point.Fixed = point.Given|observations.Vertical, observations.Vertical
}

func optimistic(n *network.Network) {
	for i := range n.Observations {
		n.Observations[i].Sigma /= 8
	}
}

func TestAnOutlineAgreesWithAdjustingEveryStage(t *testing.T) {
	type options = adjustment.Options
	for k, c := range []struct {
		leveling bool
		change   func(*network.Network)
		options  options
		method   adjustment.Method // of the outline, if it is not the one asked for
		oneByOne int               // the most stages, if more than 5
	}{
		{leveling: true},
		{leveling: true, change: weighControl, options: options{Method: adjustment.Dikin}},
		{leveling: true, change: noControl, options: options{Method: adjustment.L1}},
		{change: weighControl},
		{options: options{Method: adjustment.Huber}},
		{options: options{Method: adjustment.Simplex, Free: true}},
		{leveling: true, change: blunders(30), options: options{Reject: true}},
		{change: blunders(3000), options: options{Reject: true}},
		{change: blunders(1000)},
		{leveling: true, change: blunders(30), options: options{Method: adjustment.HuberPath}, method: adjustment.LeastSquares},
		{leveling: true, options: options{Method: adjustment.IRLS}, method: adjustment.LeastSquares},
		{leveling: true, change: lateControl, oneByOne: 8},
		{leveling: true, change: optimistic, oneByOne: 14},
	} {
		t.Run(fmt.Sprint(k), func(t *testing.T) {
			n := simulate.Grid{Leveling: c.leveling, Points: 100, Groups: 100, Seed: uint64(k)}.Survey().Network
			if c.change != nil {
				c.change(n)
			}
			g := daily(n, c.options)
			c.options.Full = true
			full, err := ByGroups(t.Context(), n, c.options)
			found, skimErr := g.skim(t.Context(), days)
			if err := cmp.Or(err, skimErr); err != nil {
				t.Fatal(err)
			}
			if len(found) != 1 || strings.Contains(found[0].Message, "in place of") != (c.method != "") {
				t.Errorf("the reader is told %v", found)
			}
			oneByOne := 0
			for day, got := range g.stages {
				if got.Moved.Valid { // an outline knows no shifts
					oneByOne++
				}
				want := full.Stages[day]
				if c.method != "" {
					want.Method, want.Objective = c.method, got.Objective
				}
				if want.Shifts, want.Residuals, want.Statuses = nil, nil, nil; !sameFigures(got, want) {
					t.Errorf("got  %+v %v\nwant %+v %v", got, got.Test, want, want.Test)
				}
			}
			if oneByOne > cmp.Or(c.oneByOne, 5) {
				t.Errorf("%d stages were adjusted one by one", oneByOne)
			}
		})
	}
}

func sameFigures(got, want adjustment.Stage) bool {
	near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-2*(1+b) }
	if (got.Test == nil) != (want.Test == nil) {
		return false
	}
	// A row that is barely a blunder may be one to the anchor alone, and the scale is a later stage's.
	if a, b := got.Test, want.Test; a != nil && slices.Equal(got.Excused, want.Excused) &&
		(a.Passed != b.Passed || a.Alone == b.Alone && (a.DOF != b.DOF || !near(a.Statistic, b.Statistic))) {
		return false
	} else if a != nil && a.Passed != b.Passed && math.Abs(a.Statistic/a.Critical-1) > 0.1 {
		return false
	}
	return got.DOF == want.DOF && math.Abs(got.Objective-want.Objective) <= 1e-3*(1+want.Objective) && got.Method == want.Method &&
		(got.Steps == nil) == (want.Steps == nil) && slices.Equal(got.NewPoints, want.NewPoints) && slices.Equal(got.Waiting, want.Waiting)
}

// Whatever the method, a long history has it adjust only the latest stages.
func TestALongHistoryEndsAsOneRunDoes(t *testing.T) {
	n := simulate.Grid{Leveling: true, Points: 1600, Groups: 1600, Blunders: 0.002, Seed: 1}.Survey().Network
	for i := range n.Observations {
		n.Observations[i].Group = strconv.Itoa(i * 60 / len(n.Observations))
	}
	for _, o := range []adjustment.Options{{Reject: true}, {Method: adjustment.Dikin}, {VarianceFactors: true}} {
		want, err := adjustment.Adjust(t.Context(), n, o)
		if err != nil {
			t.Fatal(err)
		}
		got, err := ByGroups(t.Context(), n, o)
		if err != nil {
			t.Fatal(err)
		}
		if math.Abs(got.Summary.Objective/want.Summary.Objective-1) > 1e-7 || got.Summary.Rejected != want.Summary.Rejected {
			t.Errorf("%+v: got %+v, want %+v", o, got.Summary, want.Summary)
		}
		adjusted := slices.DeleteFunc(slices.Clone(got.Stages), func(s adjustment.Stage) bool { return !s.Moved.Valid })
		if said := slices.ContainsFunc(got.Findings, func(f network.Finding) bool { return f.Code == "outlined" }); !said || len(adjusted) > 8 ||
			got.Stages[30].Method != adjustment.LeastSquares || (got.Stages[30].Test == nil) != o.VarianceFactors {
			t.Errorf("%+v: %d stages were adjusted; %+v; %v", o, len(adjusted), got.Stages[30], got.Notes)
		}
	}
}
