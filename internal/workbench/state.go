package workbench

import (
	"cmp"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/netadjust/netadjust/internal/job"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input"
)

// A state is all that the window shows, but for the outcome.
type state struct {
	Revision         int
	Outcome          int // its number
	Folder           string
	Task             task
	Settings         map[string][]string
	Nested           []string // the settings that only their file can show
	Campaign         string
	Step             string // of the work under way; empty if there is none
	Seconds          int    // that it has taken so far
	CanUndo, CanRedo bool
	Notice           notice
}

// serveState answers once there is news after a revision, or soon while work is under way.
func (b *Bench) serveState(w http.ResponseWriter, r *http.Request) error {
	s, changed := b.state()
	if r.URL.Query().Get("after") == strconv.Itoa(s.Revision) {
		patience := 25 * time.Second
		if s.Step != "" {
			patience = 300 * time.Millisecond
		}
		select {
		case <-changed:
		case <-time.After(patience):
		case <-r.Context().Done():
		}
	}
	// Quick work is waited for, so that the window is painted once and not twice.
	if left, changed := b.young(); left > 0 {
		select {
		case <-changed:
		case <-time.After(left):
		}
	}
	s, _ = b.state()
	return answer(w, s)
}

// young returns for how much longer the work under way counts as quick.
func (b *Bench) young() (time.Duration, <-chan struct{}) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.work == nil {
		return 0, nil
	}
	return 250*time.Millisecond - time.Since(b.work.began), b.changed
}

func (b *Bench) state() (state, <-chan struct{}) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	s := state{
		Revision: b.revision, Outcome: b.outcome.Number, Folder: b.folder.Name(), Task: b.now.task, Settings: b.now.clone().values,
		Nested: slices.Sorted(maps.Keys(b.now.nested)), CanUndo: len(b.past) > 0, CanRedo: len(b.future) > 0, Notice: b.notice,
	}
	if s.Campaign, _ = b.now.parted(); b.work != nil {
		s.Step, s.Seconds = cmp.Or(b.work.step, "working"), int(time.Since(b.work.began).Seconds())
	}
	return s, b.changed
}

// An entry describes a setting to the window.
type entry struct {
	Name, Help, Default string
	List, Switch        bool
}

func catalogue() (entries []entry) {
	for name, f := range choosable() {
		word, help := pflag.UnquoteUsage(f)
		if word == strings.ToUpper(word) && !strings.ContainsAny(word, "=:,") {
			help = strings.Replace(help, word, strings.ToLower(word), 1) // capitals mark a flag's value
		}
		e := entry{Name: name, Help: strings.TrimSuffix(help, "; repeatable"), List: job.IsList(f), Switch: f.Value.Type() == "bool"}
		if !e.List && !e.Switch && f.DefValue != "0" {
			e.Default = f.DefValue
		}
		entries = append(entries, e)
	}
	slices.SortFunc(entries, func(a, b entry) int { return strings.Compare(a.Name, b.Name) })
	return entries
}

// serveTables gives the job's tables as they are read. What is wrong with them is
// in the outcome. It gives null if the settings keep them from being read.
func (b *Bench) serveTables(w http.ResponseWriter, r *http.Request) error {
	b.mutex.Lock()
	j, err := b.newJob(r.Context(), &work{bench: b}, false)
	b.mutex.Unlock()
	var sheets []input.Sheet
	if err == nil {
		query := r.URL.Query()
		row, _ := strconv.Atoi(query.Get("Row")) // 0 is no row
		sheets = append([]input.Sheet{}, j.Sheets(network.Source{File: query.Get("File"), Sheet: query.Get("Sheet"), Row: row})...)
	}
	return answer(w, sheets)
}
