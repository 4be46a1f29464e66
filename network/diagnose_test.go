package network_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/observations"
)

func TestDiagnose(t *testing.T) {
	unused := yard(1).fix(plane, "A B").read("A-P B-P A-B", distance)
	unused.Observations[1].Unused = true
	weighted := yard(1).read("A-B B-C P-Q", dh).read("P", observations.Coordinate{Axis: observations.Height})
	for _, c := range []struct {
		name string
		site *site
		want string // kind, axes and points of each fault
	}{
		{"sound", yard(1).fix(space, "A B").all("A B P Q", distance).read("A-P P-Q", dh), ""},
		{"an island", yard(1).fix(vertical, "A").read("A-B P-Q Q-R", dh), "island h P, Q, R"},
		{"parts with their own control", yard(1).fix(vertical, "A P").read("A-B P-Q", dh), ""},
		{"no control", yard(1).read("A-B P-Q Q-R S-T", dh), "island h A, B; island h S, T"},
		{"control that nothing observes", yard(1).fix(vertical, "A").read("P-Q", dh), ""},
		{"weighted control", weighted, "island h A, B, C"},
		{"heights apart from the plane", yard(1).fix(space, "A B").all("A B P Q", distance).read("A-B P-Q", dh), "island h P, Q"},
		{"an island is not peeled too", yard(1).fix(plane, "A B").read("A-B P-Q Q-R", distance), "island en P, Q, R"},
		{"one distance", yard(1).fix(plane, "A B").read("A-B A-P P-A A-P", distance), "undetermined en P"},
		{"an unused distance", unused, "undetermined en P"},
		{"peeled in turn", yard(1).fix(plane, "A B").read("A-B A-R R-Q Q-P", distance), "undetermined en P; undetermined en Q; undetermined en R"},
		{"a resection from two", yard(1).fix(plane, "A B").read("P-A P-B", direction), "undetermined en P"},
		{"a set of one", yard(1).fix(plane, "A B").read("A-B A-P", distance).read("A-P", direction), "undetermined en P"},
		{"a set left with one", yard(1).fix(plane, "A B").read("A-B A-P", distance).read("A-P A-Q", direction), "undetermined en Q; undetermined en P"},
		{"two slopes", yard(1).fix(space, "A B C").read("A-U B-U B-C", slope), "undetermined enh U"},
		{"a free line", yard(1).read("A-B", distance), ""},
		{"a free triangle in space", yard(1).all("A B U", slope), ""},
		{"a spur on a free network", yard(1).all("A B C", distance).read("C-P", distance), "undetermined en P"},
	} {
		for _, s := range []*site{c.site, c.site.shuffled()} {
			var got []string
			for _, f := range s.Diagnose() {
				got = append(got, fmt.Sprint(f.Kind, " ", f.Axes, " ", s.Names(f.Points)))
				if f.Cure == "" || !strings.Contains(f.Cause, s.Names(f.Points)) {
					t.Errorf("%s: the message is %q", c.name, f.Error())
				}
			}
			if strings.Join(got, "; ") != c.want {
				t.Errorf("%s: got %q, want %q", c.name, got, c.want)
			}
		}
	}
}

// free returns the coordinates that the null space of the design matrix moves.
func (s *site) free() []observations.Axes {
	size := len(s.Points)
	design := mat.NewDense(len(s.Observations)+4*size, 4*size, nil) // three coordinates and an orientation each
	for i, o := range s.Observations {
		_, g := o.Type.Evaluate(&observations.Geometry{From: s.truth[o.From], To: s.truth[o.To], Back: s.truth[o.Back],
			InstrumentHeight: o.InstrumentHeight, TargetHeight: o.TargetHeight})
		marks, count := o.Marks()
		for k, by := range []observations.Vector{g.From, g.To, g.Back}[:count] {
			for axis, d := range by {
				design.Set(i, 4*marks[k]+axis, d/o.Sigma)
			}
		}
		if o.Type.Traits().Oriented {
			design.Set(i, 4*o.From+3, g.Orientation/o.Sigma/500)
		}
	}
	for p, point := range s.Points {
		for axis := observations.East; axis <= observations.Height; axis++ {
			if column := 4*p + int(axis); point.Fixed.Has(axis) {
				design.Set(len(s.Observations)+column, column, 1000)
			}
		}
	}
	var svd mat.SVD
	var v mat.Dense
	svd.Factorize(design, mat.SVDThinV)
	svd.VTo(&v)
	free, observed := make([]observations.Axes, size), s.ObservedAxes()
	for k, value := range svd.Values(nil) {
		for column := range 4 * size {
			if value < 1e-9 && math.Abs(v.At(column, k)) > 1e-7 {
				free[column/4] |= observations.Axis(column%4).Axes() & observed[column/4]
			}
		}
	}
	return free
}

func TestDiagnoseRaisesNoFalseAlarm(t *testing.T) {
	alarms := 0
	for seed := range uint64(1500) {
		s := randomSite(seed)
		faults := s.Diagnose()
		if faults == nil {
			continue
		}
		free := s.free()
		for _, f := range faults {
			if alarms++; slices.ContainsFunc(f.Points, func(p int) bool { return free[p]&f.Axes == 0 }) {
				t.Errorf("seed %d: %v", seed, f)
			}
		}
	}
	if alarms < 500 {
		t.Errorf("only %d alarms were tested", alarms)
	}
}
