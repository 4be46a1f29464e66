package evidence

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/observations"
)

// tryColumns returns the columns that could be height differences, the best first.
func (r *lineReading) tryColumns(e *ends, f *frame) (trials []*trial) {
	const longestStaff, most = 5, 12
	for i, c := range r.columns {
		if e.holds(c) || !unsaid(c) || !c.full() || c.serial && c.index < e.first.index || c.Unit == notation.Kilometre || len(trials) >= most {
			continue
		}
		trials = append(trials, &trial{column: c})
		if next := r.columns[min(i+1, len(r.columns)-1)]; next != c && unsaid(next) && !c.negative && !next.negative && min(c.places, next.places) >= 3 && max(c.size, next.size) < longestStaff {
			trials = append(trials, &trial{column: c, fore: next})
		}
	}
	for _, t := range trials {
		t.try(e, f, r.job.unit)
	}
	// Where nothing closes, the looks of a column decide.
	merit := func(t *trial) (merit float64) {
		if t.odds() > convincing {
			return 100 + t.odds()
		}
		for weight, clue := range []bool{t.places >= 3, t.odds() > convincing/2, t.negative, t.hints("dh"), t.fore == nil} {
			if clue {
				merit += float64(int(1) << weight)
			}
		}
		return merit
	}
	slices.SortStableFunc(trials, func(a, b *trial) int { return cmp.Compare(merit(b), merit(a)) })
	return trials
}

// readRises takes the first trial as the height differences.
func (r *lineReading) readRises(trials []*trial) {
	t := trials[0]
	reversed := t.reversed && !r.ends.said()
	r.nameEnds(reversed)
	role := t.as
	millimetres := t.Unit.Size == 0 && (t.scale == 1e-3 && t.ties > 0 || t.ties <= 0 && t.places <= 1 && t.negative && t.size > steepest)
	if millimetres {
		t.scale, role = 1e-3, func(role string) string { return role + "_mm" }
	}
	switch {
	case t.fore != nil:
		r.roles.set(t.column, role("backsight"))
		r.roles.set(t.fore, role("foresight"))
	case r.roles.column("dh") == nil || millimetres:
		r.roles.set(t.column, role("dh"))
	}
	agrees := t.ties > convincing/2 && t.reversed == reversed
	switch {
	case t.odds() <= convincing && (!r.roles.kept(t.column) || t.odds() < convincing/3) && (!t.negative || t.odds() < convincing/2):
		r.doubt(unconfirmed)
	case reversed && t.roughly:
		r.doubt("only heights that may be rounded say that each run starts at its second name")
	case agrees && t.loops > 0:
		r.confirm("the loops close, and agree with the known heights")
	case agrees:
		r.confirm("the runs agree with the heights of the rest of the job")
	case t.Unit.Size == 0 && (t.size > steepest || t.places <= 1):
		r.doubt("the loops close, but nothing confirms the unit")
	case r.ends.said():
		r.confirm("the loops close")
	default:
		r.confirm("the loops close; each run is taken to start at its first name")
	}
	for _, other := range trials[1:] {
		switch {
		case other.odds() < max(convincing, t.odds()/3) || other.column == t.column || other.fore != nil || t.fore != nil:
		case opposed(t.column, other.column) && !r.roles.has("dh_back"):
			forward, back := t.column, other.column
			if back.index < forward.index && !agrees { // each would close, and the first is the forward run
				forward, back, t = back, forward, other
			}
			if reversed && back.index < forward.index {
				forward, back, t, reversed = back, forward, other, false
			}
			r.nameEnds(reversed)
			r.roles.set(forward, role("dh"))
			r.roles.set(back, role("dh_back"))
		default:
			r.doubt(fmt.Sprintf("columns %d and %d both close the loops", min(t.index, other.index)+1, max(t.index, other.index)+1))
		}
	}
	r.readLengths(t.column)
	r.axes = observations.Vertical
	if !r.job.trusting && r.Origin != Headed && !agrees && !t.hints("dh") && !r.roles.has("sigma") && r.contradicted(t) {
		r.job.refused = true
		r.Standing, r.Why = Unread, fmt.Sprintf("no column closes the loops: with column %d as the height differences, most miss by more than %g mm·√km", t.index+1, 1000*loosest)
	}
	switch length := r.roles.column("length"); {
	case r.Origin != Headed:
	case t.Meanings == nil || !t.hints("dh"):
		r.amends = r.Standing == Confirmed || t.plausible()
	case length != nil && !r.roles.kept(length):
		if r.amends = true; r.roles.kept(t.column) {
			r.confirm("a column of positive numbers beside the height differences has a unit of length")
		}
	}
	r.recordRises(t, reversed)
}

// opposed reports whether one column is the other with the opposite sign.
func opposed(a, b *column) bool {
	count := 0
	for i := range a.cells {
		if math.Abs(a.cells[i].value+b.cells[i].value) < 0.1*math.Abs(a.cells[i].value-b.cells[i].value) {
			count++
		}
	}
	return 2*count > len(a.cells)
}

func (r *lineReading) recordRises(t *trial, reversed bool) {
	scale := t.scale
	if reversed {
		scale = -scale
	}
	r.rises = []edge{}
	for row, again := range r.ends.again {
		if rise := t.value(row); !again && !math.IsNaN(rise) {
			r.rises = append(r.rises, edge{r.ends.names[r.ends.from[row]], r.ends.names[r.ends.to[row]], scale * rise})
		}
	}
}

// readLengths finds what weights the runs.
func (r *lineReading) readLengths(rises *column) {
	const shortest = 0.04 // km; anything less is a sigma in metres
	found := r.positives(rises)
	for i, c := range found {
		longer := slices.ContainsFunc(found[i+1:], func(other *column) bool {
			return other.size > shortest && (!other.integral() || other.size > 100)
		})
		measured := r.roles.has("length", "distance")
		switch {
		case c.hints("sigma") || c.Unit != notation.Kilometre && c.size*c.metres(1) < shortest && !c.hints("length", "distance"):
			if !r.roles.has("sigma") {
				r.roles.set(c, c.as("sigma"))
			}
		case c.integral() && c.Unit.Size == 0 && c.size < 100 && (c.hints("setups") || longer && !c.hints("length", "distance") || measured):
			if !r.roles.has("setups") {
				r.roles.set(c, "setups")
			}
		case !measured:
			r.roles.set(c, c.as("length"))
		}
	}
}
