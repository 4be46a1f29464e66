package draft

import (
	"cmp"
	"slices"

	"github.com/netadjust/netadjust/internal/visible"
	"github.com/netadjust/netadjust/network"
)

// A deferral is a step of reading that needs every file to have been seen.
type deferral struct {
	at   int // the number of observations that came before it
	step func()
}

// Defer runs a step once all files have been read. Observations that it adds
// take the place, in input order, that they would have taken now.
func (d *Draft) Defer(step func()) {
	d.deferred = append(d.deferred, deferral{len(d.Net.Observations), step})
}

// Check runs a check once all names are known, whatever faults there are.
func (d *Draft) Check(check func()) { d.checks = append(d.checks, check) }

// Finish returns the network, or [network.Faults], or the context's error. A
// step runs only if no fault before it could cause one of its own.
func (d *Draft) Finish() (*network.Network, error) {
	for _, check := range d.checks {
		d.BeginFile()
		check()
	}
	for _, step := range []func(){d.limitNames, d.chooseFrame, d.attachLines, d.runDeferred, d.settleVectors, d.correctRest, d.chooseGeoid, d.chooseCurvature, d.fillSigmas, d.reportFrame} {
		if d.BeginFile(); len(d.faults) == 0 && d.ctx.Err() == nil {
			step()
		}
	}
	if err := d.ctx.Err(); err != nil {
		return nil, err
	}
	if len(d.faults) > 0 {
		return nil, d.sortedFaults()
	}
	d.listDefinedFirst()
	pasted := make(chan network.Findings, 1) // the observations no longer change
	go func() { pasted <- pastedRows(d.Net.Observations) }()
	d.chooseUnits()
	d.checkNames()
	d.checkRepeats()
	d.review()
	for i := range d.Net.Inputs {
		d.Net.Inputs[i].Name = visible.Text(d.Net.Inputs[i].Name)
	}
	d.Net.Findings = append(d.Net.Findings, <-pasted...)
	d.Net.Notes, d.Net.Warnings = d.Net.Findings.Sentences()
	return &d.Net, nil
}

// sortedFaults puts the faults that were found late among those of their table.
func (d *Draft) sortedFaults() network.Faults {
	first := map[network.Source]int{}
	for i, f := range slices.Backward(d.faults) {
		first[tableOf(f.Source)] = i
	}
	slices.SortStableFunc(d.faults, func(a, b network.Fault) int {
		return cmp.Or(cmp.Compare(first[tableOf(a.Source)], first[tableOf(b.Source)]), cmp.Compare(a.Source.Row, b.Source.Row))
	})
	return d.faults
}

func (d *Draft) runDeferred() {
	early := len(d.Net.Observations)
	ends := make([]int, len(d.deferred))
	for i, deferred := range d.deferred {
		d.BeginFile()
		deferred.step()
		ends[i] = len(d.Net.Observations)
	}
	all := d.Net.Observations
	if len(all) == early {
		return
	}
	merged, moved := make([]network.Observation, 0, len(all)), make([]int, len(all))
	take := func(from, to int) int {
		for i := from; i < to; i++ {
			moved[i], merged = len(merged), append(merged, all[i])
		}
		return to
	}
	next, late := 0, early
	for i, deferred := range d.deferred {
		next = take(next, deferred.at)
		late = take(late, ends[i])
	}
	take(next, early)
	d.Net.Observations = merged
	for _, block := range d.Net.Blocks {
		for k, i := range block.Observations {
			block.Observations[k] = moved[i]
		}
	}
}

// listDefinedFirst puts the points that lists define before those that only
// observations name, and in the lists' order, whichever file came first. It
// drops those that corrections have left with no row.
func (d *Draft) listDefinedFirst() {
	order, gone := d.defined, d.correctedAway()
	for i := range d.Net.Points {
		if d.Net.Points[i].Source.File == "" && !gone[i] {
			order = append(order, i)
		}
	}
	if len(gone) > 0 {
		d.index = newIndex(len(order))
	} else if slices.IsSorted(order) {
		return
	}
	points, moved := make([]network.Point, len(order)), make([]int, len(d.Net.Points))
	for to, from := range order {
		points[to], moved[from] = d.Net.Points[from], to
		d.index.set(points[to].ID, to)
	}
	d.Net.Points = points
	for i := range d.Net.Observations {
		o := &d.Net.Observations[i]
		for _, mark := range []*int{&o.From, &o.To, &o.Back}[:o.Type.Traits().Marks] {
			*mark = moved[*mark]
		}
	}
}
