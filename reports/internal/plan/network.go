package plan

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/netadjust/netadjust/reports/internal/canvas"
	"github.com/netadjust/netadjust/reports/internal/layout"
	"github.com/netadjust/netadjust/reports/internal/view"
)

// drawLines draws the observations, the most alarming on top.
func (s *sheet) drawLines() {
	for class, look := range view.Looks {
		alarming := view.Class(class) >= view.Wrong
		lines := view.Where(len(s.Lines), func(i int) bool {
			line := s.Lines[i]
			return line.Class == view.Class(class) && s.Drawn(line) && (alarming || line.From != line.To)
		})
		if len(lines) == 0 {
			continue
		}
		style := canvas.Style{Stroke: look.Colour, Width: look.Weight * s.sized(0.02, 0.25, 0.9), Dashes: look.Dashes}
		var short []r2.Vec
		canvas.Draw(s, style, func(p *canvas.Pen) {
			for _, i := range lines {
				from, to := s.spots[s.Lines[i].From], s.spots[s.Lines[i].To]
				if from != to {
					p.Line(from, to)
					s.room.cross(from, to)
				}
				if alarming && r2.Norm(r2.Sub(to, from)) < 9 {
					short = append(short, r2.Scale(0.5, r2.Add(from, to)))
				}
			}
		})
		s.ring(short, style)
		style.Width = 0.9 * look.Weight
		s.addKey(look.Label, style, func(p *canvas.Pen, at r2.Vec) { p.Line(offset(at, -10.5, 0), offset(at, 10.5, 0)) })
	}
}

// ring draws the eye to lines that are too short to see, unless they are so
// many that rings would hide the map.
func (s *sheet) ring(spots []r2.Vec, style canvas.Style) {
	if len(spots) > 100 {
		return
	}
	style.Width = 1.2
	canvas.Draw(s, style, func(p *canvas.Pen) {
		for _, spot := range spots {
			p.Circle(spot, 9)
		}
	})
}

// A symbol is one way to mark a point.
type symbol struct {
	label  string
	shape  func(p *canvas.Pen, at r2.Vec, radius float64)
	fill   string
	stroke string
	large  bool // it stays in sight on a crowded map
}

func disc(p *canvas.Pen, at r2.Vec, r float64) {
	if r < 1 {
		square(p, at, r)
	} else {
		p.Circle(at, r)
	}
}

func square(p *canvas.Pen, at r2.Vec, r float64) {
	p.Box(r2.Box{Min: offset(at, -r, -r), Max: offset(at, r, r)})
}

func triangle(p *canvas.Pen, at r2.Vec, r float64) {
	p.Polygon(offset(at, 0, 2*r), offset(at, -1.73*r, -r), offset(at, 1.73*r, -r))
}

func cross(p *canvas.Pen, at r2.Vec, r float64) {
	p.Line(offset(at, -r, -r), offset(at, r, r))
	p.Line(offset(at, -r, r), offset(at, r, -r))
}

// The symbols, in the order of drawing.
const (
	newPoint = iota
	sketchedPoint
	idlePoint
	datumPoint
	weightedPoint
	fixedPoint
	droppedPoint
	wrongPoint
)

var symbols = [...]symbol{
	newPoint:      {"new point", disc, view.Ink, "", false},
	sketchedPoint: {"new point, position sketched", disc, white, view.Ink, false},
	idlePoint:     {"point not observed", disc, "B4B4B4", "", false},
	datumPoint:    {"datum point", square, white, view.Ink, false},
	weightedPoint: {"weighted control", triangle, white, view.Ink, true},
	fixedPoint:    {"fixed control", triangle, view.Ink, "", true},
	droppedPoint:  {"point not determined", cross, "", view.Vermilion, true},
	wrongPoint:    {"control that disagrees", triangle, view.Vermilion, view.Ink, true},
}

// symbolsOf returns the symbol of each point.
func (s *sheet) symbolsOf() []int {
	byRole := [...]int{view.Adjusted: newPoint, view.Fixed: fixedPoint, view.PartlyFixed: fixedPoint, view.Weighted: weightedPoint,
		view.Datum: datumPoint, view.Unobserved: idlePoint, view.Dropped: droppedPoint}
	of := make([]int, len(s.Points))
	for p := range of {
		of[p] = byRole[s.Role(p)]
		if of[p] == newPoint && s.Places[p] == layout.Sketched && !s.Schematic {
			of[p] = sketchedPoint
		}
	}
	for _, finding := range s.Control {
		of[finding.Point] = wrongPoint
	}
	return of
}

func (s *sheet) radius(sym symbol) float64 {
	if sym.large {
		return s.sized(0.07, 2, 3)
	}
	return s.sized(0.05, 0.3, 2.2)
}

func (s *sheet) drawPoints() {
	of := s.symbolsOf()
	for kind, sym := range symbols {
		style, radius, used := canvas.Style{Fill: sym.fill, Stroke: sym.stroke, Width: min(0.8, s.radius(sym)/2)}, s.radius(sym), false
		canvas.Draw(s, style, func(pen *canvas.Pen) {
			for _, p := range s.shown {
				if of[p] == kind {
					sym.shape(pen, s.spots[p], radius)
					s.room.take(r2.Box{Min: offset(s.spots[p], -radius, -radius), Max: offset(s.spots[p], radius, radius)}, marked)
					used = true
				}
			}
		})
		if used {
			style.Width = 0.8
			s.addKey(sym.label, style, func(p *canvas.Pen, at r2.Vec) { sym.shape(p, at, 2.4) })
		}
	}
	if !s.Schematic && slices.Contains(s.Places, layout.Sketched) {
		s.notes = append(s.notes, "Points without coordinates are sketched near their neighbours.")
	}
}
