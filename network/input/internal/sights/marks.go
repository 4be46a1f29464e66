package sights

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/observations"
)

// defineMarks gives the points the coordinates that the logs hold. No instrument's
// file says which points are control, so all are approximate, and yield to any table.
func (s *Survey) defineMarks() {
	d := s.draft
	var given observations.Axes // on which some point has a coordinate
	placed, controlled := map[string]bool{}, false
	for _, n := range []*network.Network{&d.Net, d.Earlier} {
		for i := 0; n != nil && s.logs != nil && i < len(n.Points); i++ {
			given, controlled = given|n.Points[i].Given, controlled || n.Points[i].Control() != 0
			placed[n.Points[i].ID] = placed[n.Points[i].ID] || n.Points[i].Given&observations.Plane != 0
		}
	}
	// A file of coordinates alone comes first, as a table does.
	slices.SortStableFunc(s.logs, func(a, b *Log) int { return cmp.Compare(min(len(a.Setups), 1), min(len(b.Setups), 1)) })
	for _, l := range s.logs {
		points, usable := l.points(d), observations.Space
		for _, axes := range []observations.Axes{observations.Plane, observations.Vertical} {
			if given&axes != 0 && !sameFrame(d, points, axes) {
				usable &^= axes
			}
		}
		positions := d.NewPositions(l.Source, draft.Plane)
		var hold []string
		for _, p := range points {
			if p.Given &= usable; p.Given != 0 {
				d.DefineRough(p, positions)
				given |= p.Given
			}
			if l.keyed[p.ID] && p.Given&observations.Plane != 0 && l.begins(p.ID) {
				hold = append(hold, "fix="+p.ID)
			}
		}
		switch l.framed = l.framed && usable&observations.Plane != 0; {
		case points != nil && usable&observations.Plane == 0:
			d.Notef(l.Source, "passed-over", "the coordinates stored in it are not used, since they may be in another system than those of the other files")
		case hold != nil && !controlled:
			d.Notef(l.Source, "stored-points", "does not say which of its points are control, so its coordinates are only approximate").
				Offer("to hold the first station and its backsight as they are stored", hold...)
		}
	}
	if s.logs != nil {
		d.Defer(func() { s.orient(placed) })
	}
}

// begins reports whether a point is the first station or its backsight.
func (l *Log) begins(name string) bool {
	k := slices.IndexFunc(l.Setups, func(s *Setup) bool { return s.Sights != nil })
	return k >= 0 && (l.Setups[k].Station == name || l.Setups[k].Backsight.Name == name)
}

// sameFrame reports whether points lie where the network already has them.
func sameFrame(d *draft.Draft, points []network.Point, axes observations.Axes) bool {
	const slack = 1 // metre
	var gaps []float64
	for _, p := range points {
		if known := d.Known(p.ID); known.Given&p.Given&axes == axes {
			gap := 0.0
			for axis := range observations.Height + 1 {
				if axes.Has(axis) {
					gap = math.Hypot(gap, known.Coordinates[axis]-p.Coordinates[axis])
				}
			}
			gaps = append(gaps, gap)
		}
	}
	return gaps != nil && numeric.Median(gaps) < slack
}

// points returns the marks that the survey uses, each with its last stored value.
func (l *Log) points(d *draft.Draft) (points []network.Point) {
	backsights := map[string]bool{}
	for _, setup := range l.Setups {
		backsights[setup.Backsight.Name] = backsights[setup.Backsight.Name] || setup.Sights != nil
	}
	at, stored := map[string]int{}, map[string]bool{}
	l.keyed, l.framed = stored, true
	var changed draft.Tally
	for _, m := range l.Marks {
		p, ok := l.point(m)
		if !ok || !d.Knows(m.Name) && !backsights[m.Name] {
			continue
		}
		k, again := at[m.Name]
		switch {
		case !again:
			at[m.Name], points = len(points), append(points, p)
		case m.Computed:
		default:
			before := points[k]
			for axis := range observations.Height + 1 {
				if !p.Given.Has(axis) {
					p.Coordinates[axis] = before.Coordinates[axis]
				} else if !before.Given.Has(axis) {
					before.Coordinates[axis] = p.Coordinates[axis]
				}
			}
			if gap := distance(before.Coordinates, p.Coordinates); stored[m.Name] && gap > 0.002 && d.Known(m.Name).Given == 0 {
				changed.AddText(fmt.Sprintf("%s (by %.3f m, on line %d)", m.Name, gap, m.Row))
			}
			p.Given, p.Description = p.Given|before.Given, cmp.Or(p.Description, before.Description)
			points[k] = p
		}
		stored[m.Name] = stored[m.Name] || !m.Computed
	}
	if changed.Count > 0 {
		d.Warnf(l.Source, "point-redefined", "points are stored again with other coordinates, and the last are taken: %s", changed)
	}
	return l.withoutDummies(d, points)
}

func distance(a, b observations.Vector) float64 {
	return math.Hypot(math.Hypot(a[0]-b[0], a[1]-b[1]), a[2]-b[2])
}

func (l *Log) point(m Mark) (p network.Point, ok bool) {
	p = network.Point{ID: m.Name, Source: l.at(m.Row), Description: m.Description}
	if m.Coordinates[observations.East].Valid && m.Coordinates[observations.North].Valid {
		p.Given = observations.Plane
	}
	if m.Coordinates[observations.Height].Valid {
		p.Given |= observations.Vertical
	}
	for axis, c := range m.Coordinates {
		p.Coordinates[axis] = c.Value
	}
	return p, p.Given != 0
}

// withoutDummies keeps only the first station of a file that puts several on one
// spot, as an instrument does that was given no coordinates. Whatever it computed
// from them is then worthless.
func (l *Log) withoutDummies(d *draft.Draft, points []network.Point) []network.Point {
	stations := map[string]bool{}
	for _, setup := range l.Setups {
		stations[setup.Station] = true
	}
	spots := map[observations.Vector]int{}
	for k, p := range points {
		if !stations[p.ID] || p.Given&observations.Plane == 0 {
			continue
		}
		spot := observations.Vector{p.Coordinates[0], p.Coordinates[1]}
		if first, taken := spots[spot]; taken {
			d.Notef(p.Source, "passed-over", "the stations %s and %s have the same coordinates, so only those of the first are used", points[first].ID, p.ID)
			l.keyed, l.framed = map[string]bool{points[first].ID: true}, false
			return points[first : first+1]
		}
		spots[spot] = k
	}
	return points
}
