package adjustment_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

type options = adjustment.Options

var (
	totalStation = []observations.Type{observations.Direction{}, observations.SlopeDistance{}, observations.Zenith{}}
	vectors      = []observations.Type{
		observations.CoordinateDifference{Axis: observations.East}, observations.CoordinateDifference{Axis: observations.North},
		observations.CoordinateDifference{Axis: observations.Height},
	}
)

func adjust(t testing.TB, n *network.Network, o options) *adjustment.Result {
	t.Helper()
	r, err := adjustment.Adjust(t.Context(), n, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.10g, want %.10g within %g", what, got, want, tolerance)
	}
}

func warns(r *adjustment.Result, words string) bool {
	return slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, words) })
}

func rejected(r *adjustment.Result) (rows []int) {
	for i, o := range r.Observations {
		if o.Status == adjustment.Rejected {
			rows = append(rows, i)
		}
	}
	return rows
}

func refusal(t *testing.T, n *network.Network, o options) network.Faults {
	t.Helper()
	_, err := adjustment.Adjust(t.Context(), n, o)
	var faults network.Faults
	if !errors.As(err, &faults) {
		t.Fatalf("got %v, want faults", err)
	}
	return faults
}

// addPoint adds a plane point with error-free distances to others.
func addPoint(n *network.Network, id string, east, north float64, seen ...int) int {
	p := len(n.Points)
	n.Points = append(n.Points, network.Point{ID: id, Coordinates: observations.Vector{east, north}, Given: observations.Plane})
	for _, q := range seen {
		at := n.Points[q].Coordinates
		n.Observations = append(n.Observations, network.Observation{
			Type: observations.Distance{}, From: q, To: p, Value: math.Hypot(east-at[0], north-at[1]), Sigma: 0.01,
		})
	}
	return p
}
