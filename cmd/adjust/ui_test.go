package main

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/netadjust/netadjust/internal/browsertest"
	"github.com/netadjust/netadjust/internal/simulate"
)

// A user works in the workbench, in a browser of a laptop's size.
type user struct {
	*browsertest.Browser
	stop func()
}

// start runs adjust ui, and opens the address that it prints.
func (u *user) start(args ...string) {
	u.T.Helper()
	u.quit()
	ctx, cancel := context.WithCancel(context.Background())
	printed, stdout := io.Pipe()
	ended := make(chan int)
	go func() {
		status := execute(ctx, append([]string{"ui", "--no-browser"}, args...), stdout, io.Discard)
		stdout.Close()
		ended <- status
	}()
	u.stop = func() {
		if cancel(); <-ended != exitOK {
			u.T.Error("the workbench did not end well")
		}
	}
	address, _ := bufio.NewReader(printed).ReadString('\n')
	u.Open(strings.TrimSpace(address))
	u.Until(`byId("folder").textContent && !document.body.matches(".stale")`)
}

func (u *user) quit() {
	if u.stop != nil {
		u.Open("about:blank")
		u.stop()
	}
	u.stop = nil
}

// command runs one in a terminal, beside the workbench.
func (u *user) command(line string) string { return succeed(u.T.(*testing.T), line) }

// drop drops files on the window: each a name and its text.
func (u *user) drop(files ...string) {
	u.T.Helper()
	script := "{ const dataTransfer = new DataTransfer();"
	for k := 0; k < len(files); k += 2 {
		script += fmt.Sprintf("dataTransfer.items.add(new File([%q], %q));", files[k+1], files[k])
	}
	u.Value(script + `return dispatchEvent(new DragEvent("drop", {dataTransfer})); }`)
}

func (u *user) press(text string) {
	u.T.Helper()
	u.Until(fmt.Sprintf(`[...document.querySelectorAll("button:enabled")].some(b => b.textContent.startsWith(%q) && b.checkVisibility())`, text))
	u.Click(u.Pixel(fmt.Sprintf(`{
		const found = [...document.querySelectorAll("button:enabled")].find(b => b.textContent.startsWith(%q) && b.checkVisibility());
		found.scrollIntoView({block: "nearest"});
		const box = found.getBoundingClientRect();
		return {X: box.left + box.width / 2, Y: box.top + box.height / 2};
	}`, text)))
}

func (u *user) set(selector, value string) {
	u.T.Helper()
	u.Want(fmt.Sprintf(`{ const e = document.querySelector(%q); e.value = %q; e.dispatchEvent(new Event("change")); return e.value; }`, selector, value), value)
}

// sees waits for the job to be done, and for a part of the window to say something.
func (u *user) sees(id, text string) {
	u.T.Helper()
	u.Until(fmt.Sprintf(`!document.body.matches(".stale") && byId(%q).innerText.includes(%q)`, id, text))
}

// The true heights are A 100, B 101, C 103, D 106 and E 110.
const (
	benchmarks = "id,height (m),fixed\nA,100.000,h\nC,103.000,h\nE,110.000,h\n"
	levelled   = "from,to,dh (m),sigma (mm)\nA,B,1.0006,1\nB,C,1.9992,1\nC,D,3.0009,1\nD,E,3.9995,1\nE,A,-10.0007,1\nA,C,3.0010,1\nB,D,4.9989,1\nC,E,7.0004,1\nD,A,-5.9993,1\nE,B,-9.0008,1\n"
)

func TestTheWorkbenchInABrowser(t *testing.T) {
	u := &user{Browser: browsertest.Start(t, 1366, 768)}
	u.Call("Emulation.setDeviceMetricsOverride", browsertest.Params{"width": 1366, "height": 650, "deviceScaleFactor": 1, "mobile": false})
	for _, path := range []struct {
		name string
		walk func(*user)
	}{
		{"layout", mapsATable}, {"column", changesOneColumn}, {"name", correctsAName}, {"control", releasesABenchmark}, {"stage", addsAStage},
		{"download", downloadsWhatTheCommandWrites}, {"examples", opensEveryExample}, {"text", keepsNamesAsText}, {"plan", plansASurvey},
		{"explorer", opensFromExplorer}, {"large", pagesAndCancels},
	} {
		t.Run(path.name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			u.T = t
			defer u.quit()
			u.start()
			path.walk(u)
		})
	}
}

func mapsATable(u *user) {
	u.Picture("empty")
	u.drop("marks.csv", benchmarks, "notes.txt", "Tuesday, dry\nA 7 1000.4 B\nC 9 3000.2 D\nsigned\n")
	u.sees("verdict", "REFUSED")
	u.sees("sheets", "Tuesday")
	u.Picture("refused")
	const sheet = ".sheet:last-child "
	for string(u.Value(`!!document.querySelector("`+sheet+`.range")`)) == "true" {
		u.Click(u.Find(sheet+".range button", "Leave"))
	}
	u.Click(u.Find(sheet+"h2 button", "Add a range"))
	u.set(sheet+"[name=first]", "2")
	u.set(sheet+"[name=last]", "3")
	for column, role := range map[int]string{1: "from", 3: "dh", 4: "to"} {
		u.set(fmt.Sprintf(`%s[aria-label="Role of column %d"]`, sheet, column), role)
	}
	u.set(sheet+`[aria-label="Unit of column 3"]`, "mm")
	u.Want(`document.querySelectorAll("`+sheet+`.skipped").length`, 2.0)
	u.Picture("mapping")
	u.press("Read it this way")
	u.sees("verdict", "UNTESTED")
	u.sees("table", "101.0004")
	u.sees("table", "106.0002")
}

// The columns that say what is held are known only by their own headers.
func changesOneColumn(u *user) {
	u.drop("marks.csv", "id,height (m),fixed_e,fixed_h\nA,100.000,no,yes\nB,101.3,no,no\n", "runs.csv", levelled)
	u.sees("table", "101.000")
	u.press("Files as read")
	u.sees("sheets", "fixed_h")
	u.set(`[aria-label="Unit of column 2"]`, "cm")
	u.press("Read it this way")
	u.sees("choices", "marks.csv:height (m)=height (cm)")
	u.press("Map and tables")
	u.Want(`[...document.querySelector("#table tr[data-row]").cells].slice(0, 3).map(cell => parseFloat(cell.textContent) || cell.textContent).join()`, "A,1,h")
}

func correctsAName(u *user) {
	wrong := strings.Replace(levelled, "B,D,4.9989", "B,E,4.9989", 1)
	u.drop("marks.csv", benchmarks, "runs.csv", wrong)
	u.sees("verdict", "FAILED")
	u.press("Show in the file")
	u.Until(`document.querySelector(".sheet [aria-selected=true]")?.innerText.includes("4.9989")`)
	u.Picture("in-file")
	u.press("Show on the map")
	u.sees("selection", "Observation 7")
	u.Picture("suspect")
	u.press("Read E as D")
	u.sees("verdict", "PASSED")
	u.sees("cards", "the file says E, which a setting corrects to D")
	u.press("Undo")
	u.sees("verdict", "FAILED")
	u.press("Switch off")
	u.sees("verdict", "PASSED")
	u.sees("choices", "runs.csv:8:dh B-E")
	u.press("Switch on")
	u.sees("verdict", "FAILED")
	if kept, _ := os.ReadFile("runs.csv"); string(kept) != wrong {
		u.T.Errorf("the file was changed to:\n%s", kept)
	}
	if err := os.WriteFile("runs.csv", []byte(levelled+"\n"), 0o600); err != nil {
		u.T.Fatal(err)
	}
	u.sees("verdict", "PASSED")
	u.sees("notice", "runs.csv changed")
}

func releasesABenchmark(u *user) {
	u.drop("marks.csv", strings.Replace(benchmarks, "103.000", "103.040", 1), "runs.csv", levelled)
	u.sees("cards", "Control point C")
	u.Picture("control")
	u.press("Release C")
	u.sees("verdict", "PASSED")
	u.start()
	u.sees("verdict", "PASSED")
	u.sees("choices", "Released C")
	// Tab leads through the table's headings, and out of them.
	u.Value(`document.querySelector("#table th:last-child").focus()`)
	u.Call("Input.dispatchKeyEvent", browsertest.Params{"type": "rawKeyDown", "key": "Tab", "windowsVirtualKeyCode": 9})
	u.Want(`document.activeElement.id`, "all")
	// The same mark is held again from the keyboard.
	u.Value(`byId("scroller").focus()`)
	for !bytes.Contains(u.Value(`byId("selection").innerText`), []byte("Point C")) {
		u.Call("Input.dispatchKeyEvent", browsertest.Params{"type": "rawKeyDown", "key": "ArrowDown"})
	}
	for range 2 {
		u.Call("Input.dispatchKeyEvent", browsertest.Params{"type": "keyDown", "key": "Enter", "text": "\r"})
	}
	u.sees("cards", "Control point C")
}

func addsAStage(u *user) {
	stages := func() int { return strings.Count(u.command("adjust stage list site.campaign --json"), `"added"`) }
	u.drop("marks.csv", benchmarks, "monday.csv", levelled)
	u.press("Start a campaign")
	u.sees("campaign", "Add a day's files")
	u.drop("tuesday.csv", "from,to,dh (m),sigma (mm)\nE,F,2.0004,1\nF,D,-6.0009,1\n")
	u.sees("campaign", "This is a trial")
	u.sees("table", "112.0006")
	u.sees("day", "Stage 2")
	u.Picture("trial")
	if stages() != 1 {
		u.T.Error("the trial changed the campaign")
	}
	u.press("Keep this day")
	u.sees("campaign", "Add a day's files")
	if u.sees("verdict", "PASSED"); stages() != 2 {
		u.T.Error("the day was not kept")
	}
}

func downloadsWhatTheCommandWrites(u *user) {
	u.press("Distances")
	u.sees("verdict", "FAILED")
	u.set("#method", "reject")
	u.sees("verdict", "PASSED after rejecting 2")
	u.press("Settings")
	u.Until(`byId("settings").open`)
	u.set("[name=client]", "Harbour Board")
	u.Picture("settings")
	u.press("Apply")
	u.sees("choices", "Harbour Board")
	u.Picture("passed")
	ours, theirs := u.T.TempDir(), u.T.TempDir()
	u.Call("Browser.setDownloadBehavior", browsertest.Params{"behavior": "allow", "downloadPath": ours})
	u.command(fmt.Sprintf(`adjust run --config netadjust.yaml --report "%s" -o "%s"`, filepath.Join(theirs, "report.pdf"), filepath.Join(theirs, "report.xlsx")))
	for name, label := range map[string]string{"report.pdf": "The report to sign", "report.xlsx": "The workbook"} {
		u.Until(`!byId("downloads").matches(":popover-open")`)
		u.press("Download")
		u.Picture("downloads")
		u.press(label)
		want, _ := os.ReadFile(filepath.Join(theirs, name))
		var got []byte
		for deadline := time.Now().Add(time.Minute); len(got) == 0 && time.Now().Before(deadline); time.Sleep(30 * time.Millisecond) {
			got, _ = os.ReadFile(filepath.Join(ours, name))
		}
		if len(got) == 0 || !bytes.Equal(got, want) {
			u.T.Errorf("%s has %d bytes, and is not the command's, which has %d", name, len(got), len(want))
		}
	}
	u.press("Compare methods")
	u.sees("table", "huber (mm)")
	// The first row has the command's residuals, in an order of its own.
	printed := strings.Fields(regexp.MustCompile(`203\.2370.*`).FindString(u.command("adjust compare --config netadjust.yaml")))
	slices.Sort(printed)
	u.Want(`[...document.querySelector("#table tr[data-row]").cells].slice(-8).map(cell => cell.textContent).sort().join()`, strings.Join(printed, ","))
	u.Picture("methods")
}

func opensEveryExample(u *user) {
	for _, example := range [][2]string{{"Leveling", "Leveling network"}, {"Total station", "Four bolts"}, {"GNSS", "Control for a dam"}, {"PlanWhich", "Plan for five"}, {"Monitoring", "Weir Valley"}} {
		u.press(example[0])
		u.sees("name", example[1])
		u.Picture(strings.ToLower(example[0]))
		u.press("New job")
	}
	u.press("Undo")
	u.sees("verdict", "marks moved")
	u.press("Summary")
	u.Until(`document.querySelectorAll("#summary svg text").length > 10`)
	u.Picture("movement")
}

func keepsNamesAsText(u *user) {
	const name = `<img src=x onerror=alert(1)>`
	u.drop("marks.csv", benchmarks, "a&b.csv", strings.ReplaceAll(strings.Replace(levelled, "1.0006", "1.0606", 1), "B", name))
	u.sees("cards", name)
	u.sees("table", name)
	u.press("Files as read")
	u.sees("sheets", name)
	u.Want(`document.images.length`, 0.0)
}

func plansASurvey(u *user) {
	u.drop("marks.csv", "id,height (m),fixed\nA,100.000,h\n", "lines.csv", "type,from,to,sigma_mm\ndh,A,B,1\ndh,B,C,1\ndh,C,A,1\n")
	u.sees("verdict", "REFUSED")
	u.press("Plan")
	u.sees("verdict", "PLAN")
	u.sees("table", "0.8") // the root of 2/3
	u.Picture("plan")
	u.press("Download")
	u.sees("downloads", "The table to fill in")
}

// opensFromExplorer starts the program as Windows would, with a double click and
// then with files dropped on it.
func opensFromExplorer(u *user) {
	home, day := u.T.TempDir(), time.Date(2026, 5, 31, 9, 0, 0, 0, time.UTC)
	u.T.Setenv("HOME", home)
	u.start(fromExplorer(true, nil, day)[1:]...)
	u.sees("folder", filepath.Join(home, "Documents", "netadjust", "2026-05-31"))
	files := []string{filepath.Join(home, "-marks.csv"), filepath.Join(home, "day 1, north.csv")}
	for k, text := range []string{benchmarks, levelled} {
		if err := os.WriteFile(files[k], []byte(text), 0o600); err != nil {
			u.T.Fatal(err)
		}
	}
	u.start(fromExplorer(true, files, day)[1:]...)
	u.sees("verdict", "PASSED")
	u.start(fromExplorer(true, []string{filepath.Join(home, "netadjust.yaml")}, day)[1:]...)
	u.sees("files", "day 1, north.csv")
}

func TestOnlyExplorerOpensTheWorkbenchUnasked(t *testing.T) {
	file := filepath.Join(t.TempDir(), "runs.csv")
	for _, c := range []struct {
		byExplorer bool
		args, want []string
	}{
		{false, nil, nil}, {false, []string{file}, nil},
		{true, []string{"run", file}, nil}, {true, []string{"--version"}, nil}, // shortcuts
		{true, []string{file, file}, []string{"ui", "--", file, file}},
	} {
		if got := fromExplorer(c.byExplorer, c.args, time.Now()); !slices.Equal(got, c.want) {
			t.Errorf("%v, by Explorer %v, gives %q, want %q", c.args, c.byExplorer, got, c.want)
		}
	}
}

// pagesAndCancels works on a table of which the window never has more than a little.
func pagesAndCancels(u *user) {
	survey := simulate.Grid{Points: 10_000, Seed: 1}.Survey()
	survey.Network.Observations[20_000].Value += 0.5
	marks, rows, err := survey.WriteCSV(".")
	if err != nil {
		u.T.Fatal(err)
	}
	u.start(marks, rows)
	u.press("Observations")
	u.sees("table", "Residual")
	u.Click(u.Find("#table th", "Residual"))
	const first = `document.querySelector("#table tr[data-row]")?.cells[0].textContent`
	u.Until(first + ` === "20001"`)
	u.Click(u.Find("#table tr[data-row]", "20001"))
	u.press("Switch off")
	u.sees("selection", "Switch on")
	u.Until(first + ` === "20001" && byId("table").innerText.includes("unused") && byId("table").rows.length < 50`)
	u.Picture("large")
	u.press("Compare methods")
	u.Until(`!byId("busy").hidden`)
	u.Picture("progress")
	u.press("Cancel")
	u.sees("verdict", "CANCELLED")
	u.Want(`byId("openDownloads").disabled && byId("result").hidden`, true)
	u.Picture("cancelled")
}
