package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"regexp"
	"testing"

	"github.com/netadjust/netadjust/internal/browsertest"
	"github.com/netadjust/netadjust/internal/simulate"
)

// painted is a script that gives the milliseconds from an action to the frame after
// the one that shows its result.
const painted = `new Promise(done => {
	const start = performance.now(), shown = document.body.dataset.outcome;
	const watcher = new MutationObserver(() => {
		if (document.body.matches(".stale") || document.body.dataset.outcome === shown) return;
		watcher.disconnect();
		requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
	});
	watcher.observe(document.body, {attributes: true});
	%s;
})`

// BenchmarkWorkbench switches an observation off and on again, with the table of
// observations open, and gives the time from the click to the painted window.
func BenchmarkWorkbench(b *testing.B) {
	u := &user{Browser: browsertest.Start(b, 1366, 768)}
	for _, points := range []int{1024, 100_000} {
		for _, kind := range []string{"leveling", "schematic", "plane"} {
			b.Run(fmt.Sprint(kind, "/", points), func(b *testing.B) {
				b.Chdir(b.TempDir())
				marks, rows, err := simulate.Grid{Leveling: kind != "plane", Points: points, Seed: 1}.Survey().WriteCSV(".")
				if err != nil {
					b.Fatal(err)
				}
				if kind == "schematic" { // no point has a position, so the map has to be laid out
					text, _ := os.ReadFile(marks)
					text = regexp.MustCompile(`(?m)^([^,]*),[^,]*,[^,]*`).ReplaceAll(text, []byte("$1"))
					if err := os.WriteFile(marks, text, 0o600); err != nil {
						b.Fatal(err)
					}
				}
				u.T = b
				defer u.quit()
				u.start(marks, rows)
				u.press("Observations")
				u.Until(`document.querySelector("#table tr[data-row]")`)
				u.Click(u.Find("#table tr[data-row]", ""))
				u.Until(`byId("selection").querySelector("button")`)
				total, best, spent := 0.0, math.Inf(1), u.CPU()
				for b.Loop() {
					var taken float64
					if err := json.Unmarshal(u.Value(fmt.Sprintf(painted, `byId("selection").querySelector("button").click()`)), &taken); err != nil {
						b.Fatal(err)
					}
					total, best = total+taken, min(best, taken)
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(total/float64(b.N), "ms/change")
				b.ReportMetric(best, "best-ms")
				b.ReportMetric(float64((u.CPU()-spent).Milliseconds())/float64(b.N), "browser-cpu-ms/change")
			})
		}
	}
}
