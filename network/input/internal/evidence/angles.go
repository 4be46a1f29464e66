package evidence

import (
	"cmp"
	"math"
	"slices"
)

// hasBacksights reports whether a third column holds the names too.
func (r *lineReading) hasBacksights() bool { return r.backsights() != nil }

func (r *lineReading) backsights() *column {
	names := map[string]bool{}
	for _, name := range r.ends.names {
		names[name] = true
	}
	for _, c := range r.roles.free() {
		named := 0
		for row, x := range c.cells {
			if names[x.text] && x.text != r.ends.first.cells[row].text && x.text != r.ends.second.cells[row].text {
				named++
			}
		}
		if c.nameable() && 4*named > 3*len(c.cells) && c.few(1) == nil && c.index <= max(r.ends.first.index, r.ends.second.index)+1 && !c.serial {
			return c
		}
	}
	return nil
}

// readAngles reads three names and a value. Only coordinates can tell which name
// is the station, so without them the reading is no more than a guess to show.
func (r *lineReading) readAngles() {
	three := []*column{r.ends.first, r.ends.second, r.backsights()}
	slices.SortFunc(three, func(a, b *column) int { return cmp.Compare(a.index, b.index) })
	r.Reading = Reading{Why: "three columns hold names, as for angles, but nothing says which is the station"}
	after := slices.DeleteFunc(r.roles.free(), func(c *column) bool { return c.index <= three[2].index || !c.full() })
	value := after[:min(len(after), 1)]
	if len(after) >= 3 && after[0].count[whole] == after[0].filled() && after[1].count[whole] == after[1].filled() && after[2].size < 60 {
		value = after[:3]
		for i, role := range []string{"angle_deg", "min", "sec"} {
			r.roles.set(value[i], role)
		}
	} else if len(value) > 0 {
		r.roles.set(value[0], "angle")
	}
	station := r.findStation(three, value)
	at := three[max(station, 0)]
	for i, c := range slices.Insert(slices.DeleteFunc(three, func(c *column) bool { return c == at }), 0, at) {
		r.roles.set(c, []string{"at", "back", "to"}[i])
	}
	if station < 0 {
		return
	}
	if len(value) == 1 && !value[0].angles {
		r.Why = "they look like angles, but nothing says their unit"
		return
	}
	r.confirm("the angles agree with the coordinates")
	if found := r.positives(value[0]); len(found) == 1 && found[0].size >= 0.1 && found[0].size <= 60 && found[0].Unit.Size == 0 {
		r.roles.set(found[0], "sigma_sec")
	}
}

// findStation returns the only one of three columns at whose points the coordinates
// give most of the angles, or else -1. The angles may turn either way, since the
// order of the axes is not known yet.
func (r *lineReading) findStation(three, value []*column) int {
	const slack = 2 // degrees
	var near [3]int
	tested := 0
	for row := range r.lines {
		var at [3][2]float64
		placed, degrees := len(value) > 0, 0.0
		for k, c := range three {
			place, ok := r.job.places[c.cells[row].text]
			at[k], placed = place, placed && ok
		}
		for k, c := range value {
			degrees += c.cells[row].value / math.Pow(60, float64(k))
		}
		if !placed {
			continue
		}
		tested++
		for k, station := range at {
			bearing := func(to [2]float64) float64 { return math.Atan2(to[0]-station[0], to[1]-station[1]) * 180 / math.Pi }
			turn := math.Abs(math.Remainder(bearing(at[(k+1)%3])-bearing(at[(k+2)%3]), 360))
			if math.Abs(turn-math.Abs(math.Remainder(degrees, 360))) < slack {
				near[k]++
			}
		}
	}
	most := func(count int) bool { return 2*count > tested && count > 1 }
	station := slices.IndexFunc(near[:], most)
	if slices.ContainsFunc(near[station+1:], most) {
		return -1
	}
	return station
}
