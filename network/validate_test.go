package network_test

import (
	"math"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/network"
)

func TestValidate(t *testing.T) {
	block := func(covariance []float64, rows ...int) func(*site) {
		return func(s *site) { s.Blocks = []network.Block{{Observations: rows, Covariance: covariance}} }
	}
	for want, spoil := range map[string]func(s *site){
		"point 2 has no name":                                        func(s *site) { s.Points[1].ID = " " },
		"point A is listed twice, first at marks.csv:2":              func(s *site) { s.Points[1].ID = "A" },
		"marks.csv:2: the east of point A is NaN":                    func(s *site) { s.Points[0].Coordinates[0] = math.NaN() },
		"height of point B is fixed but has no value":                func(s *site) { s.Points[1].Fixed = vertical },
		"north of point A has the sigma -1":                          func(s *site) { s.Points[0].Sigma[1] = -1 },
		"site.csv:2: observation 1 has no type":                      func(s *site) { s.Observations[0].Type = nil },
		"point index 10, and there are 10":                           func(s *site) { s.Observations[0].To = 10 },
		"point index -1":                                             func(s *site) { s.Observations[2].Back, s.Observations[2].Unused = -1, true },
		"site.csv:3: observation 2 (distance) goes from A to itself": func(s *site) { s.Observations[1].To = 0 },
		"B as both backsight and foresight":                          func(s *site) { s.Observations[2].Back = 1 },
		"has the value +Inf":                                         func(s *site) { s.Observations[2].Value = math.Inf(1) },
		"has the value 0":                                            func(s *site) { s.Observations[0].Value = 0 },
		"has the sigma 0":                                            func(s *site) { s.Observations[0].Sigma = 0 },
		"target height NaN":                                          func(s *site) { s.Observations[0].TargetHeight = math.NaN() },
		"has the length -5":                                          func(s *site) { s.Observations[0].Length = -5 },
		"the scale factor is -1":                                     func(s *site) { s.Frame.ScaleFactor = -1 },
		"refraction is NaN":                                          func(s *site) { s.Frame.Refraction = math.NaN() },
		"is unknown":                                                 func(s *site) { s.Units.Length = 9 },
		"observation index 3":                                        block([]float64{1}, 3),
		"in a block already":                                         block([]float64{9e-6, 0, 0, 9e-6}, 0, 0),
		"has 3 entries for 2 observations":                           block([]float64{9e-6, 0, 9e-6}, 0, 1),
		"site.csv:2: covariance block 1 is not symmetric":            block([]float64{9e-6, 1e-6, 0, 9e-6}, 0, 1),
		"holds NaN":                                                  block([]float64{math.NaN()}, 0),
		"not positive definite":                                      block([]float64{9e-6, 1e-5, 1e-5, 9e-6}, 0, 1),
		"the sigma 0.002, but its own is 0.003":                      block([]float64{4e-6}, 0),
	} {
		s := yard(1).fix(plane, "A").read("A-B A-C", distance).read("A-B-C", angle)
		s.Points[0].Source = network.Source{File: "marks.csv", Row: 2}
		if faults := s.Validate(); faults != nil {
			t.Fatal(faults)
		}
		spoil(s)
		if faults := s.Validate(); len(faults) != 1 || faults[0].Kind != network.BadInput || !strings.Contains(faults.Error(), want) {
			t.Errorf("got %q, want %q", faults, want)
		}
	}
}

func TestValidateListsAllButPassesOverUnusedValues(t *testing.T) {
	s := yard(1).read("A-B A-C A-D", distance)
	for i := range s.Observations {
		s.Observations[i].Sigma, s.Observations[i].Unused = 0, i == 1
	}
	if faults := s.Validate(); len(faults) != 2 {
		t.Errorf("got %v", faults)
	}
}
