package draft

import (
	"slices"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// guesses are what is judged once the network is complete.
type guesses struct {
	reviews []func(*Whole)
	asides  []aside

	marksControl  notes // tables with a column for it
	calledControl notes
	asLengths     notes
	assumedAxes   notes // tables whose x was taken for east
}

// Review runs a step once the network is complete, to judge whether a guess
// could matter. The step may add findings, and nothing else.
func (d *Draft) Review(step func(*Whole)) { d.reviews = append(d.reviews, step) }

// A Whole is a complete network, with what reviews ask about it.
type Whole struct {
	*Draft
	// Free holds the observed axes on which the network has neither control nor
	// datum points.
	Free observations.Axes

	observed []observations.Axes
	weights  map[network.Source]Weighting
}

func (d *Draft) review() {
	w := &Whole{Draft: d, observed: d.Net.ObservedAxes()}
	w.findFree()
	for _, step := range d.reviews {
		step(w)
	}
	w.reviewAxes()
	w.reviewLengths()
	w.reviewCalledControl()
	w.reviewAsides()
	w.reviewListed()
	d.reviews = nil // they hold the files' text
}

func (w *Whole) findFree() {
	var held observations.Axes
	for i := range w.Net.Points {
		p, reach := &w.Net.Points[i], w.observed[i]
		if w.Earlier != nil {
			reach = observations.Space // a later stage may observe it
		}
		w.Free, held = w.Free|w.observed[i], held|(p.Control()|p.Datum)&reach
	}
	lists := [][]network.Observation{w.Net.Observations}
	if w.Earlier != nil {
		lists = append(lists, w.Earlier.Observations)
		for i := range w.Earlier.Points {
			held |= w.Earlier.Points[i].Control() | w.Earlier.Points[i].Datum
		}
	}
	for _, list := range lists {
		for i := 0; i < len(list) && w.Free&^held != 0; i++ {
			if traits := list[i].Type.Traits(); traits.Marks == 1 && !list[i].Unused {
				held |= traits.Axes
			}
		}
	}
	if held&observations.Plane != 0 {
		held |= observations.Plane
	}
	w.Free &^= held
}

// Observed returns the point with a name, and the axes on which observations
// depend on it; nil and none if there is no such point.
func (w *Whole) Observed(name string) (*network.Point, observations.Axes) {
	i, ok := w.index.find(name)
	if !ok {
		return nil, 0
	}
	return &w.Net.Points[i], w.observed[i]
}

// A Weighting says how well a table's observations are weighted.
type Weighting uint8

// The weightings, from the best.
const (
	BySigma    Weighting = iota // the user's own, on every row
	ByLength                    // assumed, from the lengths or setups of leveling runs
	Unweighted                  // assumed, from nothing in the table
)

// Weighting returns that of a table's worst row.
func (w *Whole) Weighting(table network.Source) Weighting {
	if w.weights == nil {
		w.weights = map[network.Source]Weighting{}
		for i := range w.Net.Observations {
			if o := &w.Net.Observations[i]; o.SigmaAssumed && (o.Length > 0 || o.Setups > 0) {
				w.weights[tableOf(o.Source)] = max(ByLength, w.weights[tableOf(o.Source)])
			} else if o.SigmaAssumed {
				w.weights[tableOf(o.Source)] = Unweighted
			}
		}
	}
	return w.weights[table]
}

// MissedControl raises the doubt that a network is free only by mistake. Its
// last remedy is to say that it is meant to be.
func (w *Whole) MissedControl(source network.Source, remedies []network.Remedy, format string, args ...any) {
	f := w.Doubtf(source, "no-control", "nothing is fixed, but "+format, args...)
	f.Remedies = remedies
	f.Offer("if the network is meant to be free", "free=true")
}

const mostHeld = 12

// Holding returns the settings that hold some points, or nil for too many to type.
func Holding(names []string) (settings []string) {
	for _, name := range names {
		if settings = append(settings, "fix="+name); len(settings) > mostHeld {
			return nil
		}
	}
	return settings
}

// reviewListed doubts a free network whose lists of points look like control:
// they name none of its points, or only a few.
func (w *Whole) reviewListed() {
	if w.Earlier != nil && len(w.Earlier.Observations) > 0 || slices.ContainsFunc(w.Net.Findings, func(f network.Finding) bool { return f.Code == "no-control" }) {
		return
	}
	for _, axes := range []observations.Axes{w.Free & observations.Plane, w.Free & observations.Vertical} {
		var listed, idle, idleControl []int
		unlisted := 0
		for i := 0; i < len(w.Net.Points) && axes != 0; i++ {
			switch p, seen := &w.Net.Points[i], w.observed[i]&axes != 0; {
			case p.Given&axes == 0 && seen:
				unlisted++
			case p.Given&axes == 0:
			case seen:
				listed = append(listed, i)
			case p.Control()&axes != 0:
				idleControl = append(idleControl, i)
			default:
				idle = append(idle, i)
			}
		}
		if (listed == nil || unlisted > 0 && len(listed) == 1) && w.Earlier == nil {
			idleControl = append(idleControl, idle...)
		}
		switch {
		case idleControl != nil:
			w.MissedControl(tableOf(w.Net.Points[idleControl[0]].Source), nil, "no observation uses the known %s; check how they are spelt", w.tally(idleControl).Of("point"))
		case len(listed) > 1 && unlisted > 0 && !w.marksControl.has(w.Net.Points[listed[0]].Source):
			w.doubtShortList(listed)
		default:
			continue
		}
		return
	}
}

func (w *Whole) doubtShortList(listed []int) {
	var names []string
	for _, i := range listed {
		names = append(names, w.Net.Points[i].ID)
	}
	var hold network.Finding
	if settings := Holding(names); settings != nil {
		hold.Probe("to hold them", settings...)
	}
	w.MissedControl(tableOf(w.Net.Points[listed[0]].Source), hold.Remedies,
		"only the %s have coordinates, which are taken as approximate; a column headed fixed marks control", w.tally(listed).Of("point"))
}

func (w *Whole) tally(points []int) (names Tally) {
	for _, i := range points {
		names.AddText(w.Net.Points[i].ID)
	}
	return names
}

// MarksControl records that a table says which of its points are control.
func (d *Draft) MarksControl(table network.Source) { d.marksControl.add(table, "") }

// AssumeAxes records that a table's x and y were read as east and north.
func (d *Draft) AssumeAxes(table network.Source) { d.assumedAxes.add(table, "") }

// reviewAxes doubts that x is east, unless the other way would give the same
// numbers under the same headers.
func (w *Whole) reviewAxes() {
	if w.assumedAxes.tables == nil {
		return
	}
	named := func(source network.Source) bool { return !w.assumedAxes.has(source) }
	matters := w.Net.Frame.Projection != "" || w.Earlier != nil && slices.ContainsFunc(w.Earlier.Points, func(p network.Point) bool { return placed(&p) })
	for i := 0; i < len(w.Net.Points) && !matters; i++ {
		matters = placed(&w.Net.Points[i]) && named(w.Net.Points[i].Source)
	}
	for i := 0; i < len(w.Net.Observations) && !matters; i++ {
		o := &w.Net.Observations[i]
		traits := o.Type.Traits()
		matters = traits.Axes&observations.Plane != 0 && !traits.Positive && o.Type != observations.Zenith{} && (traits.Angular || named(o.Source))
	}
	f := w.Warnf(w.assumedAxes.tables[0], "axes-assumed", "reading %s", Compass("en")).Rival("if x is north and y east", "axes=ne").Offer("to confirm", "axes=en")
	if matters {
		f.Level = network.DoubtLevel
	}
}
