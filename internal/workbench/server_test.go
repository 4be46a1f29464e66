package workbench

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/netadjust/netadjust/internal/job"
	"github.com/netadjust/netadjust/internal/parallel"
	"github.com/netadjust/netadjust/network"
)

const runs = "from,to,dh (m),sigma (mm)\nA,B,1.0006,1\nB,C,1.9992,1\nC,A,-3.0009,1\n"

// A client asks a bench in a folder of its own, beside which lies secret.csv.
type client struct {
	*testing.T
	bench   *Bench
	handler http.Handler
	quit    func()
}

func newClient(t *testing.T) *client {
	outer := t.TempDir()
	if err := os.Mkdir(filepath.Join(outer, "job"), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Chdir(filepath.Join(outer, "job"))
	c := &client{T: t}
	c.write("runs.csv", runs)
	c.write("../secret.csv", strings.ReplaceAll(runs, "B", "SECRET"))
	c.open("runs.csv")
	return c
}

// open ends the bench, if there is one, and starts another.
func (c *client) open(files ...string) {
	if c.quit != nil {
		c.quit()
	}
	ctx, quit := context.WithCancel(c.Context())
	var err error
	if c.bench, err = Open(ctx, files, "test"); err != nil {
		c.Fatal(err)
	}
	c.handler, c.quit = guarded(c.bench.routes(1000), "8000", "KEY"), quit
}

func (c *client) write(name, text string) {
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		c.Fatal(err)
	}
}

func (c *client) send(r *http.Request) (int, string) {
	w := httptest.NewRecorder()
	c.handler.ServeHTTP(w, r)
	return w.Code, w.Body.String()
}

func (c *client) ask(method, path, body string) (int, string) {
	return c.send(httptest.NewRequest(method, "http://127.0.0.1:8000/KEY/"+path, strings.NewReader(body)))
}

// outcome waits for the work to end.
func (c *client) outcome() string {
	for s, changed := c.bench.state(); s.Step != ""; s, changed = c.bench.state() {
		<-changed
	}
	_, text := c.ask("GET", "outcome", "")
	return text
}

func TestOnlyItsOwnWindowIsAnswered(t *testing.T) {
	c := newClient(t)
	for _, r := range []struct {
		url, origin string
		want        int
	}{
		{"http://127.0.0.1:8000/KEY/state", "", 200}, {"http://localhost:8000/KEY/state", "http://localhost:8000", 200},
		{"http://127.0.0.1:8000/state", "", 403}, {"http://127.0.0.1:8000/", "", 403}, {"http://127.0.0.1:8000/KEYS/state", "", 403},
		{"http://site.example:8000/KEY/state", "", 403}, {"http://127.0.0.1:8001/KEY/state", "", 403},
		{"http://127.0.0.1:8000/KEY/state", "http://site.example", 403}, {"http://127.0.0.1:8000/KEY/state", "null", 403},
		{"http://127.0.0.1:8000/KEY/state", "http://127.0.0.1:8001", 403}, {"http://127.0.0.1:8000/KEY/undo", "", 404},
		{"http://127.0.0.1:8000/KEY/runs.csv", "", 404}, {"http://127.0.0.1:8000/KEY/download/..%2Fsecret.csv", "", 422},
	} {
		request := httptest.NewRequest("GET", r.url, nil)
		if r.origin != "" {
			request.Header.Set("Origin", r.origin)
		}
		if got, _ := c.send(request); got != r.want {
			t.Errorf("%s from %q: status %d, want %d", r.url, r.origin, got, r.want)
		}
	}
}

func TestItListensOnTheLoopbackAddressWithAFreshKey(t *testing.T) {
	c, keys := newClient(t), map[string]bool{}
	for range 2 {
		s, err := Listen(c.bench, 0)
		if err != nil {
			t.Fatal(err)
		}
		defer s.listener.Close()
		key := strings.Split(s.Address, "/")[3]
		if !strings.HasPrefix(s.listener.Addr().String(), "127.0.0.1:") || len(key) < 26 || keys[key] {
			t.Errorf("it listens at %s, as %s", s.listener.Addr(), s.Address)
		}
		keys[key] = true
	}
}

func TestNothingOutsideTheFolderIsReadOrWritten(t *testing.T) {
	c := newClient(t)
	outside, _ := filepath.Abs("../secret.csv")
	ways := []string{"../secret.csv", outside, "../*.csv", "l*.csv"}
	if os.Symlink(outside, "link.csv") == nil && os.Symlink("..", "up") == nil {
		ways = append(ways, "link.csv", "up/secret.csv")
	}
	for _, way := range ways {
		for _, name := range []string{"inputs", "epoch", "geoid", "output", "report", "config"} {
			if status, _ := c.ask("POST", "change", fmt.Sprintf(`{"Add": [{"Name": %q, "Value": %q}]}`, name, way)); status == 200 {
				t.Errorf("%s may be %s", name, way)
			}
		}
		if status, _ := c.ask("POST", "take", fmt.Sprintf(`[%q]`, way)); status == 200 {
			t.Errorf("%s may be taken", way)
		}
	}
	for _, way := range ways {
		c.write(settingsName, fmt.Sprintf("inputs: [%q]\n", way))
		c.bench.refresh()
		outcome := c.outcome()
		if _, tables := c.ask("GET", "tables", ""); strings.Contains(outcome+tables, "SECRET") || !strings.Contains(outcome, "job's folder") {
			t.Errorf("a settings file that names %s gives %s", way, outcome)
		}
	}
	for _, name := range []string{"../new.csv", "..%5Cnew.csv", outside, "up/new.csv", ".hidden", ""} {
		if status, _ := c.ask("POST", "upload?name="+name, "x"); status == 200 {
			t.Errorf("a file may be named %q", name)
		}
	}
	if status, _ := c.ask("POST", "example/..%2F..", ""); status == 200 {
		t.Error("any folder is an example")
	}
	if beside, _ := os.ReadDir(".."); len(beside) != 2 {
		t.Errorf("beside the job there is now %v", beside)
	}
}

func TestAnUploadReplacesNothingAndHasALimit(t *testing.T) {
	c := newClient(t)
	for _, u := range [][3]string{{"runs.csv", runs, "runs.csv"}, {"runs.csv", "other", "runs-2.csv"}, {settingsName, "x: y", "netadjust-2.yaml"}} {
		if _, got := c.ask("POST", "upload?name="+u[0], u[1]); strings.TrimSpace(got) != `"`+u[2]+`"` {
			t.Errorf("%s is kept as %s, want %s", u[0], got, u[2])
		}
	}
	// A stream tells its length only at its end.
	for _, body := range []io.Reader{strings.NewReader(strings.Repeat("x", 1001)), io.MultiReader(strings.NewReader(strings.Repeat("x", 1001)))} {
		if status, _ := c.send(httptest.NewRequest("POST", "http://127.0.0.1:8000/KEY/upload?name=big.csv", body)); status != http.StatusRequestEntityTooLarge {
			t.Errorf("a file over the limit gets status %d", status)
		}
	}
	kept, _ := os.ReadFile("runs.csv")
	if all, _ := os.ReadDir("."); string(kept) != runs || len(all) != 4 {
		t.Errorf("the folder holds %v, and runs.csv %q", all, kept)
	}
}

func TestAJobThatFailsOrIsCancelledLeavesTheServerUp(t *testing.T) {
	c := newClient(t)
	_ = c.bench.edit(func(choices) (edit, error) {
		return func(*job.Job) (choices, error) {
			begun := make(chan bool)
			parallel.For(2, 2, func(worker, _ int) {
				if worker == 0 {
					<-begun
					return
				}
				begun <- true
				panic("in a worker")
			})
			return choices{}, nil
		}, nil
	})
	if got := c.outcome(); !strings.Contains(got, "a fault of its own: in a worker") {
		t.Errorf("a panic gives %s", got)
	}
	c.bench.mutex.Lock()
	c.bench.start(nil)
	ctx := c.bench.work.ctx
	c.bench.mutex.Unlock()
	if c.ask("POST", "cancel", ""); ctx.Err() == nil {
		t.Error("the work goes on")
	}
	if c.ask("POST", "again", ""); !strings.Contains(c.outcome(), "PASSED") {
		t.Errorf("afterwards the job gives %s", c.outcome())
	}
}

func TestAReportOfAnEarlierStateIsNeverGiven(t *testing.T) {
	c := newClient(t)
	c.outcome()
	c.write("runs.csv", strings.ReplaceAll(runs, "B", "BETTER"))
	if status, text := c.ask("GET", "download/report.txt", ""); status == 200 && !strings.Contains(text, "BETTER") {
		t.Errorf("the report is still:\n%s", text)
	}
}

func TestChoicesComeBackFromTheirFileAsTheCommandReadsThem(t *testing.T) {
	c := newClient(t)
	c.outcome()
	text := rapid.OneOf(rapid.SampledFrom([]string{"007", "1e3", "10.10", "null", "~", "yes", "a: b", "- x", "#1", `"`, "a,b", " A"}), rapid.StringMatching(`[\pL\pN\pP ]{1,8}`))
	rapid.Check(t, func(t *rapid.T) {
		title, one, two := text.Draw(t, "title"), text.Draw(t, "one"), text.Draw(t, "two")
		want, err := c.bench.now.with(change{Task: comparing, Add: []network.Setting{{Name: "title", Value: title}, {Name: "fix", Value: one}, {Name: "fix", Value: two}}})
		c.bench.mutex.Lock()
		defer c.bench.mutex.Unlock()
		if err != nil || c.bench.folder.save(want) != nil {
			t.Fatal(err)
		}
		c.bench.stamps = nil
		if got, err := c.bench.folder.load(settingsName); err != nil || got.task != want.task || !maps.EqualFunc(got.values, want.values, slices.Equal) {
			t.Fatalf("%v comes back as %v, %v", want, got, err)
		}
		j, err := c.bench.newJob(context.Background(), &work{bench: c.bench}, false)
		if err != nil || j.Settings.Title != title || !slices.Equal(j.Settings.Fix, want.values["fix"]) {
			t.Fatalf("the job reads %v as %+v, %v", want, j, err)
		}
	})
}

func TestNestedSettingsAreKept(t *testing.T) {
	c := newClient(t)
	c.write("mine.yaml", "inputs: runs.csv\nsigma-models:\n  - {type: dh, km: 1.50}\n")
	c.ask("POST", "take", `["mine.yaml"]`)
	c.ask("POST", "change", `{"Add": [{"Name": "title", "Value": "T"}]}`)
	var o struct{ Scene struct{ Name string } }
	saved, _ := os.ReadFile(settingsName)
	if err := json.Unmarshal([]byte(c.outcome()), &o); err != nil || o.Scene.Name != "T" || !strings.Contains(string(saved), "km: 1.50") {
		t.Errorf("the settings are:\n%s\nand give %s", saved, c.outcome())
	}
}
