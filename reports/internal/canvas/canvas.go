// Package canvas draws one picture as SVG, PNG or PDF.
//
// It builds on the paths and the rasterizer of gonum/plot, but sets text itself:
// that library's PDF knows only Western letters, and carries the time of day.
package canvas

import (
	"image/color"
	"io"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"
)

// A Canvas is a sheet measured in points, from its lower left corner.
type Canvas interface {
	// Paint fills and strokes a path, which it does not keep.
	Paint(path vg.Path, style Style)
	// Text sets one line, whose baseline begins at the given place.
	Text(at r2.Vec, text string, font Font)
	// Encode writes the finished picture.
	Encode(w io.Writer) error
}

// A Style says how to paint. Colours are RRGGBB, or empty for none.
type Style struct {
	Stroke, Fill string
	Width        float64
	Dashes       []float64
	Clear        float64 // how far the fill lets the picture through, from 0 to 1
}

// A Font is a size in points, a weight and a colour.
type Font struct {
	Size   float64
	Bold   bool
	Colour string
}

func rgb(colour string) color.NRGBA {
	n, _ := strconv.ParseUint(colour, 16, 32) // colours are constants of ours
	return color.NRGBA{R: uint8(n >> 16), G: uint8(n >> 8), B: uint8(n), A: 255}
}

func point(v r2.Vec) vg.Point { return vg.Point{X: vg.Length(v.X), Y: vg.Length(v.Y)} }

// A Pen gathers shapes of one style, to paint many at a stroke.
type Pen struct {
	Canvas Canvas
	Style  Style
	path   vg.Path
}

// Line adds an open line through the points.
func (p *Pen) Line(points ...r2.Vec) {
	// The rasterizer slows down on long paths.
	if len(p.path) > 200 {
		p.Lift()
	}
	p.path.Move(point(points[0]))
	for _, next := range points[1:] {
		p.path.Line(point(next))
	}
}

// Polygon adds a closed shape.
func (p *Pen) Polygon(points ...r2.Vec) {
	p.Line(points...)
	p.path.Close()
}

// Box adds a rectangle.
func (p *Pen) Box(box r2.Box) { p.Polygon(box.Vertices()...) }

// Ellipse adds the ellipse with two conjugate semi-axes, as four curves.
func (p *Pen) Ellipse(centre, a, b r2.Vec) {
	const bulge = 0.5522847498
	p.Line(r2.Add(centre, a))
	for range 4 {
		from, to := r2.Add(centre, a), r2.Add(centre, b)
		p.path.CubeTo(point(r2.Add(from, r2.Scale(bulge, b))), point(r2.Add(to, r2.Scale(bulge, a))), point(to))
		a, b = b, r2.Scale(-1, a)
	}
	p.path.Close()
}

// Circle adds a circle.
func (p *Pen) Circle(centre r2.Vec, radius float64) {
	p.Ellipse(centre, r2.Vec{X: radius}, r2.Vec{Y: radius})
}

// Lift paints what has been gathered.
func (p *Pen) Lift() {
	if len(p.path) > 0 {
		p.Canvas.Paint(p.path, p.Style)
	}
	p.path = p.path[:0]
}

// Draw paints the shapes that a function adds.
func Draw(c Canvas, style Style, shapes func(*Pen)) {
	pen := Pen{Canvas: c, Style: style}
	shapes(&pen)
	pen.Lift()
}
