package workbench

import (
	"os"
	"strings"
	"testing"
)

const addATitle = `{"Add": [{"Name": "title", "Value": "T"}]}`

func (c *client) holds(file, text string) {
	c.Helper()
	if got, _ := os.ReadFile(file); !strings.Contains(string(got), text) {
		c.Errorf("%s lacks %q:\n%s", file, text, got)
	}
}

func TestNothingThatWasTypedInTheSettingsIsLost(t *testing.T) {
	for name, typed := range map[string]string{
		"a mistake": "inputs: [runs.csv\nclient: Harbour Board\n",
		"a comment": "inputs: [runs.csv]\n# client: Harbour Board\n",
	} {
		for _, way := range []string{"at once", "once it is seen", "after a new start"} {
			t.Run(name+" "+way, func(t *testing.T) {
				c := newClient(t)
				c.outcome()
				switch c.write(settingsName, typed); way {
				case "once it is seen":
					c.bench.refresh()
				case "after a new start":
					c.open()
				}
				c.holds(settingsName, typed)
				c.ask("POST", "change", addATitle)
				c.holds(settingsName, "title: T")
				c.holds("netadjust-by-hand.yaml", typed)
			})
		}
	}
}

func TestAnEditOfAMomentAgoIsTakenIn(t *testing.T) {
	c := newClient(t)
	saved, _ := os.ReadFile(settingsName)
	c.write(settingsName, strings.Replace(string(saved), "inputs:", "client: Harbour Board\ninputs:", 1))
	c.ask("POST", "change", addATitle)
	c.holds(settingsName, "Harbour Board")
	c.ask("POST", "undo", "")
	if all, _ := os.ReadDir("."); len(all) != 2 {
		t.Errorf("nothing needed keeping, but the folder holds %v", all)
	}
}

func TestANewJobKeepsTheChoicesOfTheLast(t *testing.T) {
	for action, body := range map[string]string{"new": "", "take": `["other.yaml"]`} {
		t.Run(action, func(t *testing.T) {
			c := newClient(t)
			c.write("other.yaml", "inputs: runs.csv\n")
			c.ask("POST", "change", addATitle)
			c.ask("POST", action, body)
			c.holds("netadjust-earlier.yaml", "title: T")
		})
	}
}

func TestAFileDroppedAgainTakesItsOwnPlace(t *testing.T) {
	c := newClient(t)
	c.ask("POST", "change", `{"Add": [{"Name": "off", "Value": "runs.csv:3:dh B-C"}]}`)
	for _, mended := range []string{"1.0007", "1.0008"} {
		_, name := c.ask("POST", "upload?name=runs.csv", strings.Replace(runs, "1.0006", mended, 1))
		c.ask("POST", "take", "["+name+"]")
	}
	if s, _ := c.bench.state(); strings.Join(append(s.Settings["inputs"], s.Settings["off"]...), " ") != "runs-3.csv runs-3.csv:3:dh B-C" || !strings.Contains(c.outcome(), "UNTESTED") {
		t.Errorf("the choices are %v, and give %s", s.Settings, c.outcome())
	}
}

func TestASwitchNeverFallsOnAnotherRow(t *testing.T) {
	c := newClient(t)
	c.outcome()
	if _, got := c.ask("POST", "cells/1", `{"Observations": [1]}`); !strings.Contains(got, `"runs.csv:3:dh B-C"`) {
		t.Fatalf("the second run is called %s", got)
	}
	c.ask("POST", "change", `{"Add": [{"Name": "off", "Value": "runs.csv:3:dh B-C"}]}`)
	c.write("runs.csv", strings.Replace(runs, "A,B", "A,C,3.0002,1\nA,B", 1))
	if c.bench.refresh(); !strings.Contains(c.outcome(), `"Level":"fault"`) {
		t.Errorf("with a row inserted, the job gives %s", c.outcome())
	}
}

func TestOnlyCellsThatExistAreGiven(t *testing.T) {
	c := newClient(t)
	c.outcome()
	for _, question := range []string{`{"Table": 99}`, `{"Table": -1}`, `{"Rows": [3]}`, `{"Columns": [99]}`, `{"Observations": [3]}`} {
		if status, text := c.ask("POST", "cells/1", question); status != 422 || !strings.Contains(text, "no such part") {
			t.Errorf("%s gives %d %s", question, status, text)
		}
	}
	if _, text := c.ask("POST", "cells/0", `{"Rows": [0]}`); text != "null\n" {
		t.Errorf("an outcome that is past is given the cells %s", text)
	}
}
