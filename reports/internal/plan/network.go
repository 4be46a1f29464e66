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
		if alarming {
			style.Width = max(style.Width, 1.5)
		}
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

var shapes = map[string]func(p *canvas.Pen, at r2.Vec, radius float64){"disc": disc, "square": square, "triangle": triangle, "cross": cross}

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

func (s *sheet) radius(sym layout.Symbol) float64 {
	if sym.Large {
		return s.sized(0.07, 2, 3)
	}
	return s.sized(0.05, 0.3, 2.2)
}

func (s *sheet) drawPoints() {
	for kind, sym := range layout.Symbols {
		style, radius, used := canvas.Style{Fill: sym.Fill, Stroke: sym.Stroke, Width: min(0.8, s.radius(sym)/2)}, s.radius(sym), false
		canvas.Draw(s, style, func(pen *canvas.Pen) {
			for _, p := range s.shown {
				if s.Symbols[p] == kind {
					shapes[sym.Shape](pen, s.spots[p], radius)
					s.room.take(r2.Box{Min: offset(s.spots[p], -radius, -radius), Max: offset(s.spots[p], radius, radius)}, marked)
					used = true
				}
			}
		})
		if used {
			style.Width = 0.8
			s.addKey(sym.Label, style, func(p *canvas.Pen, at r2.Vec) { shapes[sym.Shape](p, at, 2.4) })
		}
	}
	if !s.Schematic && slices.Contains(s.Places, layout.Sketched) {
		s.notes = append(s.notes, "Points without coordinates are sketched near their neighbours.")
	}
}
