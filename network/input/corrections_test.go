package input_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input"
)

const sights = `from,to,direction (deg),distance (m)
S,A,10.5,782.1311
S,B,90.0,100.0000
A,C,0.0,50.0000
`

func TestACorrectionChangesItsRowAlone(t *testing.T) {
	n := mustRead(t, input.Options{Correct: []string{"a.txt:2:782.1311m=782.3111m", `a.txt:2:10°30'00.00"=100gon`, "a.txt:3:B=C"}}, sights)
	var got []string
	for _, o := range n.Observations {
		got = append(got, n.Points[o.From].ID+n.Points[o.To].ID)
		want := map[bool][]float64{true: {math.Pi / 2, math.Pi / 2, 0}, false: {782.3111, 100, 50}}[o.Type.Traits().Angular][o.Source.Row-2]
		if math.Abs(o.Value-want) > 1e-12 {
			t.Errorf("%v: %s is %v, want %v", o.Source, o.Type.Traits().Name, o.Value, want)
		}
	}
	if got := strings.Join(got, " "); got != "SA SA SC SC AC AC" {
		t.Errorf("the ends are %s", got)
	}
	if said := strings.Join(n.Warnings, "\n"); !strings.Contains(said, "a.txt:2: the file says 782.1311m, which a setting corrects to 782.3111m") {
		t.Errorf("the old value is not given in:\n%s", said)
	}
}

func TestACorrectionThatDoesNotFitItsRowIsRefused(t *testing.T) {
	for setting, cause := range map[string]string{
		"a.txt:3:782.1311m=782.3111m": "no such value",
		"a.txt:2:782.1311=782.3111":   "no such value with its unit",
		"a.txt:2:782.1311m=782.3111":  "needs a unit",
		"a.txt:2:782.1311m=-1m":       "above zero",
		"a.txt:9:A=B":                 "gives no observation",
		"a.txt:2:A=Z":                 "no point has that name",
		"a.txt:2:A=S":                 "one point twice",
		"A=B":                         "is not a correction",
	} {
		if _, err := read(t, input.Options{Correct: []string{setting}}, sights); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want %q", setting, err, cause)
		}
	}
}

// Whatever a reader derives from a name or a value must follow its correction.
func TestACorrectionGivesWhatMendingTheFileWould(t *testing.T) {
	const (
		marks = "id,east (m),north (m),fixed\nS,0,0,en\nA,0,100,en\n"
		round = "from,to,direction (deg),distance (m)\nS,A,0.0,100.0000\nS,B,90.0,782.1311\nS,C,180.0,50.0000\n"
		gama  = `<gama-local><network><points-observations distance-stdev="2 5 1"><point id="S" x="0" y="0" fix="xy"/><point id="B" adj="xy"/>` +
			"\n" + `<obs from="S"><distance to="B" val="782.1311"/></obs></points-observations></network></gama-local>`
	)
	for name, c := range map[string]struct {
		right, word, slip, place, unit string
		options                        input.Options
	}{
		"a model, and centring along the line": {round, "782.1311", "7821.311", "3", "m", input.Options{SigmaCentring: 2}},
		"a sigma in ppm":                       {"from,to,distance (m),sigma\nS,B,782.1311,2mm+5ppm\n", "782.1311", "7821.311", "2", "m", input.Options{}},
		"a vector":                             {"from,to,de (m),dn (m),du (m)\nS,B,782.1311,20.000,1.000\n", "782.1311", "7821.311", "2", "m", input.Options{}},
		"Gama's implicit sigma":                {gama, "782.1311", "7821.311", "2", "m", input.Options{}},
		"a target that no other row names":     {round + "A,B,0.0,788.5000\n", "B", "B8", "3", "", input.Options{SigmaCentring: 2}},
		"a station within a set":               {round, "S,B", "A,B", "3", "", input.Options{}},
	} {
		t.Run(name, func(t *testing.T) {
			files := func(text string) []string {
				return map[bool][]string{true: {text}, false: {text, marks}}[c.right == gama]
			}
			want := mustRead(t, c.options, files(c.right)...)
			c.options.Correct = []string{"a.txt:" + c.place + ":" + strings.TrimSuffix(c.slip, ",B") + c.unit + "=" + strings.TrimSuffix(c.word, ",B") + c.unit}
			got := mustRead(t, c.options, files(strings.Replace(c.right, c.word, c.slip, 1))...)
			if a, b := spelledOut(got), spelledOut(want); a != b {
				t.Errorf("the correction gives\n%s\nand the mended file\n%s", a, b)
			}
		})
	}
}

// spelledOut leaves out only the order of the points, and the word of a correction.
func spelledOut(n *network.Network) string {
	text := fmt.Sprintln(len(n.Points), "points")
	for _, o := range n.Observations {
		text += fmt.Sprintf("%s, sigma %.9g, set %d\n", describeObservation(n, o), o.Sigma, o.Set)
	}
	for _, f := range n.Findings {
		if f.Code != "corrected" {
			text += f.String() + "\n"
		}
	}
	return text
}

func TestACorrectionNamesAValueAsTheReportGivesIt(t *testing.T) {
	n := mustRead(t, input.Options{Axes: "sw", Vectors: "grid", Correct: []string{"a.txt:2:-30m=-3000m"}}, "from,to,dx (m),dy (m),dz (m)\nS,B,30.000,4000.000,0.000\n")
	if o := n.Observations[0]; o.Value != -3000 || math.Abs(o.Sigma-0.015) > 1e-12 {
		t.Errorf("it is %v with a sigma of %v, want -3000 and 10mm+1ppm of 5 km", o.Value, o.Sigma)
	}
}
