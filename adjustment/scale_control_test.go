package adjustment_test

import (
	"fmt"
	"testing"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// Two loops that close are all that speaks for the sigmas here.
func TestADisturbedBenchmarkInAThinNetworkIsNotTakenForPoorSigmas(t *testing.T) {
	n := &network.Network{}
	for p := range 6 {
		point := network.Point{ID: fmt.Sprint("P", p)}
		if p < 3 {
			point.Given, point.Fixed = observations.Vertical, observations.Vertical
		}
		n.Points = append(n.Points, point)
	}
	n.Points[0].Coordinates[observations.Height] = 0.015
	for k, run := range [][2]int{{3, 0}, {0, 4}, {4, 1}, {1, 5}, {5, 4}, {3, 4}, {0, 2}} {
		n.Observations = append(n.Observations, network.Observation{
			Type: observations.HeightDifference{}, From: run[0], To: run[1], Value: 0.0003 * float64(k%3-1), Sigma: 0.0005,
		})
	}
	r := adjust(t, n, options{})
	if r.Summary.TestScale != 1 || len(r.Control) != 1 || r.Control[0].Point != 0 {
		t.Errorf("the scale is %v, and the control blamed %+v", r.Summary.TestScale, r.Control)
	}
}
