package workbench

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/network"
)

// The true heights are A 100, B 101, C 103, D 106 and E 110.
const (
	marks  = "id,height (m),fixed\nA,100.000,h\nC,103.000,h\nE,110.000,h\n"
	spring = "from,to,dh (m),sigma (mm)\nA,B,1.0006,1\nB,C,1.9992,1\nC,D,3.0009,1\nD,E,3.9995,1\nE,A,-10.0007,1\nA,C,3.0010,1\nB,D,4.9989,1\nC,E,7.0004,1\nD,A,-5.9993,1\nE,B,-9.0008,1\n"
	// Its run from B to D has the wrong sign.
	autumn = "from,to,dh (m),sigma (mm)\nA,B,0.9996,1\nB,C,2.0007,1\nC,D,2.9992,1\nD,E,4.0008,1\nE,A,-9.9991,1\nA,C,2.9993,1\nB,D,-5.0004,1\nC,E,6.9991,1\nD,A,-6.0008,1\nE,B,-8.9994,1\n"
)

func (c *client) change(wanted change) {
	c.Helper()
	body, _ := json.Marshal(wanted)
	if status, text := c.ask("POST", "change", string(body)); status != 200 {
		c.Fatal(text)
	}
}

// press applies the first remedy whose label begins so.
func (c *client) press(label string) {
	c.Helper()
	var o struct {
		Cards []card
		Scene struct{ Cards []card }
	}
	_ = json.Unmarshal([]byte(c.outcome()), &o)
	for _, shown := range append(o.Cards, o.Scene.Cards...) {
		for _, remedy := range shown.Remedies {
			if strings.HasPrefix(remedy.Label, label) {
				c.change(change{Add: remedy.Settings})
				return
			}
		}
	}
	c.Fatalf("there is no remedy %q in %+v", label, o)
}

func (c *client) says(texts ...string) {
	c.Helper()
	for _, text := range texts {
		if !strings.Contains(c.outcome(), text) {
			c.Errorf("the outcome lacks %q: %s", text, c.outcome())
		}
	}
}

func withSpring(t *testing.T) *client {
	c := newClient(t)
	for name, text := range map[string]string{"marks.csv": marks, "spring.csv": spring, "autumn.csv": autumn} {
		c.write(name, text)
	}
	c.ask("POST", "new", "")
	c.ask("POST", "take", `["marks.csv", "spring.csv"]`)
	return c
}

func TestADayIsCorrectedWhileItIsATrial(t *testing.T) {
	c := withSpring(t)
	c.ask("POST", "keep-stage", "")
	c.outcome()
	c.ask("POST", "take", `["autumn.csv"]`)
	c.press("read -5.0004")
	c.says("PASSED")
	c.ask("POST", "keep-stage", "")
	c.says("PASSED", "Stage 2")
	c.ask("POST", "take", `["spring.csv"]`)
	if strings.Contains(c.outcome(), " --") {
		t.Errorf("the window is told of a flag: %s", c.outcome())
	}
	c.press("if they were really measured again")
	c.says("Stage 3")
}

func TestAnEpochIsCorrectedAlone(t *testing.T) {
	c := withSpring(t)
	c.change(change{Task: deforming, Add: []network.Setting{{Name: "epoch", Value: "autumn.csv"}}})
	c.press("to make it one")
	c.press("read -5.0004")
	c.says("PASSED", "which a setting corrects")
	c.change(change{Add: []network.Setting{{Name: "correct", Value: "winter.csv:2:A=B"}}})
	c.says("a file of no epoch")
	c.change(change{Task: adjusting})
	c.says("the files of the epochs are left out")
}

func TestADoubtIsAcceptedOnlyForTheFilesThatWereSeen(t *testing.T) {
	c := withSpring(t)
	c.change(change{Add: []network.Setting{{Name: "accept", Value: "rows-repeated"}}})
	c.write("copy.csv", spring+"\n")
	c.ask("POST", "take", `["copy.csv"]`)
	c.says("DOUBTFUL")
}

func TestASlipInASettingIsExplained(t *testing.T) {
	c := withSpring(t)
	c.change(change{Add: []network.Setting{{Name: "sigma-km", Value: "0,7"}}})
	c.says("PASSED", "sigma-km 0.7")
	c.change(change{Add: []network.Setting{{Name: "sigma-km", Value: "1mm"}}})
	c.says("must be a number with no unit")
	c.change(change{Remove: []network.Setting{{Name: "sigma-km"}}, Add: []network.Setting{{Name: "crs", Value: "Gauss"}}})
	c.says(`"Name":"scale-factor"`)
}

func TestARowFarDownAFileCanBeShown(t *testing.T) {
	c := newClient(t)
	c.write("runs.csv", runs+strings.Repeat("A,B,1.0001,1\n", 300)+"A,B,7.7777,1\n"+strings.Repeat("A,B,1.0001,1\n", 300))
	for query, want := range map[string]bool{"": false, "?File=runs.csv&Row=305": true} {
		if _, tables := c.ask("GET", "tables"+query, ""); strings.Contains(tables, "7.7777") != want {
			t.Errorf("tables%s has row 305: %v", query, !want)
		}
	}
}

func TestACampaignLeavesTheJobWithItsOnlyStage(t *testing.T) {
	c := withSpring(t)
	for _, action := range []string{"keep-stage", "remove-stage"} {
		c.ask("POST", action, "")
		c.outcome()
	}
	if s, _ := c.bench.state(); s.Campaign != "" || strings.Contains(c.outcome(), "fault") {
		t.Errorf("the choices are %v, and give %s", s.Settings, c.outcome())
	}
}
