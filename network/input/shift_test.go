package input_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/internal/geodesy"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input"
)

func shiftFinding(t *testing.T, n *network.Network) network.Finding {
	t.Helper()
	i := slices.IndexFunc(n.Findings, func(f network.Finding) bool { return f.Code == "datum-shift" })
	if i < 0 {
		t.Fatalf("the shift is not mentioned: %v", n.Warnings)
	}
	return n.Findings[i]
}

// The place lies in the boxes of both Czechia and Slovakia. The longitude and
// latitude are what PROJ gives with Slovakia's shift.
func TestNearABorderTheShiftIsNamedAndTheOtherOffered(t *testing.T) {
	const lon, lat = 17.196450808, 48.790176979
	const lines = "from,to,distance_m,sigma_mm\nA,B,100,3\n"
	for _, c := range []struct{ crs, points string }{
		{"EPSG:5514", "id,east_m,north_m,fixed\nA,-560000,-1210000,en\nB,-560100,-1210000,en\n"},
		{"EPSG:5514", "id,east_m,north_m,fixed\nA,560000,1210000,en\nB,560100,1210000,en\n"},
		{"EPSG:4156", "id,lon,lat,fixed\nA,17.197812081,48.790718297,en\nB,17.2,48.8,en\n"},
	} {
		f := shiftFinding(t, mustRead(t, input.Options{CRS: c.crs}, c.points, lines))
		if !strings.Contains(f.Message, `"Czechia"`) || !strings.Contains(f.Message, "a further") || len(f.Remedies) == 0 || !strings.Contains(f.Remedies[0].Label, "Slovakia") {
			t.Fatalf("%s: %v", c.crs, f)
		}
		n := mustRead(t, input.Options{CRS: f.Remedies[0].Settings[0].Value}, c.points, lines)
		grid, err := geodesy.Parse(n.Frame.Projection)
		if err != nil {
			t.Fatal(err)
		}
		if gotLon, gotLat := grid.Inverse(n.Points[0].Coordinates[0], n.Points[0].Coordinates[1]); math.Hypot(gotLon-lon, gotLat-lat) > 2e-8 {
			t.Errorf("%s: with the other shift, A lies at %.9f, %.9f", c.crs, gotLon, gotLat)
		}
	}
	f := shiftFinding(t, mustRead(t, input.Options{CRS: "EPSG:5514"}, "id,east_m,north_m,fixed\nA,-260000,-1240000,en\nB,-260100,-1240000,en\n", lines))
	if !strings.Contains(f.Message, `"Slovakia"`) || f.Remedies != nil {
		t.Errorf("far from the border: %v", f)
	}
}
