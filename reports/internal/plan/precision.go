package plan

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/reports/internal/canvas"
	"github.com/netadjust/netadjust/reports/internal/layout"
	"github.com/netadjust/netadjust/reports/internal/view"
)

const (
	crowded = 13.0 // the spacing below which ellipses and arrows would be a blur
	thinned = 30.0 // the spacing of those that are drawn then
)

// thin returns the points at which to draw something of a size, and the room
// for it. On a crowded map it keeps only the largest in each neighbourhood.
func (s *sheet) thin(what string, size func(point int) float64) (points []int, sizes []float64, room float64) {
	points, room = slices.DeleteFunc(slices.Clone(s.shown), func(p int) bool { return !(size(p) > 0) }), s.spacing
	if all := len(points); room < crowded {
		room = thinned
		largest := map[[2]int]int{}
		for _, p := range points {
			cell := [2]int{int(s.spots[p].X / room), int(s.spots[p].Y / room)}
			if rival, seen := largest[cell]; !seen || size(p) > size(rival) {
				largest[cell] = p
			}
		}
		if points = slices.Sorted(maps.Values(largest)); len(points) < all {
			s.notes = append(s.notes, "Where points are crowded, only the largest "+what+" is drawn.")
		}
	}
	for _, p := range points {
		sizes = append(sizes, size(p))
	}
	return points, sizes, room
}

// drawPrecision draws each point's ellipse, or a column for a height alone.
func (s *sheet) drawPrecision() {
	points, sizes, room := s.thin("error", func(p int) float64 { return s.Spread(p).Major })
	scale := layout.Enlargement(sizes, min(0.3*room, 26))
	if scale == 0 {
		return
	}
	style := canvas.Style{Stroke: view.Blue, Width: s.sized(0.02, 0.3, 0.9)}
	ellipses, heights, oversize := 0, 0, 0
	// A height's error is a shaded column, which cannot be taken for a line on the ground.
	columns := canvas.Pen{Canvas: s, Style: canvas.Style{Fill: view.Blue, Clear: 0.62}}
	canvas.Draw(s, style, func(pen *canvas.Pen) {
		for _, p := range points {
			e := s.Spread(p)
			switch {
			case e.Major*scale > s.clearance(s.spots[p]):
				oversize++
			case s.Points[p].Adjusted&observations.Plane != 0:
				s.ellipse(pen, s.spots[p], e, scale)
				ellipses++
			default:
				column(&columns, s.spots[p], e.Major*scale, s.sized(0.08, 1.6, 4))
				s.room.cross(offset(s.spots[p], 0, -e.Major*scale), offset(s.spots[p], 0, e.Major*scale))
				heights++
			}
		}
	})
	columns.Lift()
	style.Width = 0.9
	if ellipses > 0 {
		s.addKey("error ellipse", style, func(p *canvas.Pen, at r2.Vec) { p.Ellipse(at, r2.Vec{X: 8, Y: 2}, r2.Vec{X: -0.9, Y: 3.6}) })
	}
	if heights > 0 {
		s.addKey("error of the height", columns.Style, func(p *canvas.Pen, at r2.Vec) { column(p, at, 5, 3) })
	}
	if oversize > 0 {
		s.notes = append(s.notes, "The error is too large to draw at "+view.Counted(oversize, "point")+".")
	}
	s.bars = append(s.bars, bar{"Errors (" + s.ConfidenceBasis() + ")", scale, s.Length.Small, view.Blue})
}

func (s *sheet) ellipse(pen *canvas.Pen, at r2.Vec, e adjustment.Ellipse, scale float64) {
	major, minor := layout.SemiAxes(e, scale)
	pen.Ellipse(at, major, minor)
	last := r2.Add(at, major)
	for step := 1.0; step <= 12; step++ {
		sin, cos := math.Sincos(step * math.Pi / 6)
		next := r2.Add(at, r2.Add(r2.Scale(cos, major), r2.Scale(sin, minor)))
		s.room.cross(last, next)
		last = next
	}
}

func column(p *canvas.Pen, at r2.Vec, reach, half float64) {
	p.Box(r2.Box{Min: offset(at, -half, -reach), Max: offset(at, half, reach)})
}

// drawShifts draws an arrow for how the latest stage moved each point.
func (s *sheet) drawShifts() {
	stage := s.Latest()
	if stage == nil {
		return
	}
	places := s.LatestShifts()
	points, sizes, room := s.thin("shift", func(p int) float64 {
		if places[p] < 0 {
			return 0
		}
		return r2.Norm(layout.Arrow(stage.Shifts[places[p]]))
	})
	var shifts []adjustment.Shift
	for _, p := range points {
		shifts = append(shifts, stage.Shifts[places[p]])
	}
	scale := layout.Enlargement(sizes, min(0.4*room, 30))
	if scale == 0 {
		return
	}
	s.drawArrows(shifts, scale, false, "shift, not significant", canvas.Style{Stroke: view.Green, Width: s.sized(0.02, 0.4, 0.9)})
	s.drawArrows(shifts, scale, true, "significant shift", canvas.Style{Stroke: view.Plum, Width: s.sized(0.04, 0.8, 1.9)})
	title := "Shifts at " + view.StageName(stage)
	if shifts[0].Axes&observations.Plane == 0 {
		title += "; up is a rise"
	}
	s.bars = append(s.bars, bar{title, scale, s.Length.Small, view.Green})
}

func (s *sheet) drawArrows(shifts []adjustment.Shift, scale float64, significant bool, label string, style canvas.Style) {
	drawn, oversize := 0, 0
	canvas.Draw(s, style, func(pen *canvas.Pen) {
		for _, shift := range shifts {
			from := s.spots[shift.Point]
			to := r2.Add(from, r2.Scale(scale, layout.Arrow(shift)))
			switch {
			case shift.Significant != significant || r2.Norm(r2.Sub(to, from)) < 0.1:
			case s.clearance(to) < 0:
				oversize++
			default:
				arrow(pen, from, to)
				s.room.cross(from, to)
				drawn++
			}
		}
	})
	if drawn > 0 {
		s.addKey(label, style, func(p *canvas.Pen, at r2.Vec) { arrow(p, offset(at, -10, 0), offset(at, 10, 0)) })
	}
	if oversize > 0 {
		s.notes = append(s.notes, "Too long to draw: "+view.Counted(oversize, "shift")+".")
	}
}

func arrow(p *canvas.Pen, from, to r2.Vec) {
	shaft := r2.Sub(from, to)
	barb := r2.Add(to, r2.Scale(min(5/r2.Norm(shaft), 0.4), shaft))
	p.Line(from, to)
	p.Line(r2.Rotate(barb, 0.45, to), to, r2.Rotate(barb, -0.45, to))
}
