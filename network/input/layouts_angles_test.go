package input_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input"
)

// The triangle has sides of 300, 400 and 500 m, and its right angle at A.
const rightTriangle = "id,east_m,north_m,fixed\nA,0,0,en\nB,0,300,en\nC,400,0,\n"

// The setting that confirms a reading must keep the minutes and the seconds.
func TestAnglesWithNoKnownHeader(t *testing.T) {
	const degree = math.Pi / 180
	atB := (53 + 7.0/60 + 48.4/3600) * degree
	for name, c := range map[string]struct{ text, kind string }{
		"the station first":    {"A B C 90 00 00.0\nB C A 53 07 48.4\nC A B 36 52 11.6\n", "angle"},
		"the station between":  {"B A C 90 00 00.0 2.0\nC B A 53 07 48.4 2.0\nA C B 36 52 11.6 2.0\n", "angle"},
		"in one cell":          {"B,C,A,90-00-00.0\nC,A,B,53-07-48.4\nA,B,C,36-52-11.6\n", "angle"},
		"ends in another word": {"Od,Kuda,HzD,HzM,HzS\nB,C,0,0,0.0\nB,A,53,7,48.4\nA,B,0,0,0.0\nA,C,90,0,0.0\n", "direction"},
	} {
		n := mustRead(t, input.Options{}, rightTriangle, c.text)
		if doubts := doubtsOf(n); doubts != "" {
			t.Errorf("%s: %s", name, doubts)
		}
		var confirming input.Options
		for _, setting := range n.Findings[slices.IndexFunc(n.Findings, func(f network.Finding) bool { return f.Code == "layout" })].Remedies[0].Settings {
			confirming.Layout = append(confirming.Layout, setting.Value)
		}
		for _, n := range []*network.Network{n, mustRead(t, confirming, rightTriangle, c.text)} {
			if o := n.Observations[1]; o.Type.Traits().Name != c.kind || n.Points[o.From].ID != "B" || n.Points[o.To].ID != "A" || math.Abs(o.Value-atB) > 1e-12 {
				t.Errorf("%s: %s, by %q", name, describe(n), confirming.Layout)
			}
		}
	}
}

func TestAnglesThatNothingPlacesAreNotRead(t *testing.T) {
	_, err := read(t, input.Options{}, "A B C 90 00 00.0\nB C A 53 07 48.4\nC A B 36 52 11.6\n")
	if err == nil || !strings.Contains(err.Error(), "=at,back,to,angle_deg,min,sec") {
		t.Errorf("got %v", err)
	}
}

func TestZerosForATypeThatARowLacks(t *testing.T) {
	const header = "from,to,distance_m,direction_deg,sigma_distance_mm,sigma_direction_sec\n"
	n := mustRead(t, input.Options{}, rightTriangle, header+"A,B,0,0,0,2\nA,C,0,90,0,2\nB,C,500.001,0,3,0\n")
	var kinds []string
	for _, o := range n.Observations {
		kinds = append(kinds, o.Type.Traits().Name)
	}
	if !slices.Equal(kinds, []string{"direction", "direction", "distance"}) {
		t.Errorf("got %s", describe(n))
	}
}
