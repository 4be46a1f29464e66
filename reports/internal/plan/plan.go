// Package plan draws the map of a network.
package plan

import (
	"context"
	"io"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/netadjust/netadjust/reports/internal/canvas"
	"github.com/netadjust/netadjust/reports/internal/layout"
	"github.com/netadjust/netadjust/reports/internal/table"
	"github.com/netadjust/netadjust/reports/internal/view"
)

// Sheets, in points.
var (
	a4 = r2.Vec{X: 842, Y: 595}
	a3 = r2.Vec{X: 1191, Y: 842}
)

const (
	edge       = 30.0  // of the sheet, round the frame
	panelWidth = 172.0 // of the legend
	padding    = 46.0  // inside the frame, for labels and ellipses
)

// SVG writes the map as SVG.
func SVG(ctx context.Context, w io.Writer, v *view.View) error {
	return write(ctx, w, v, paper(v), canvas.SVG(paper(v), table.Visible(v.Name())))
}

// PDF writes the map as PDF.
func PDF(ctx context.Context, w io.Writer, v *view.View) error {
	return write(ctx, w, v, paper(v), canvas.PDF(paper(v), table.Visible(v.Name())))
}

// PNG writes the map as PNG.
func PNG(ctx context.Context, w io.Writer, v *view.View) error {
	return write(ctx, w, v, paper(v), canvas.PNG(paper(v), 200))
}

// InsetWidth is that of the picture that Inset writes, in pixels.
const InsetWidth = 1870

// Inset writes the map as a PNG whose legend can be read at a small size.
func Inset(ctx context.Context, w io.Writer, v *view.View) error {
	size := a4
	if len(v.Points) <= 40 {
		size = r2.Vec{X: 680, Y: 480}
	}
	return write(ctx, w, v, size, canvas.PNG(size, int(InsetWidth*72/size.X+0.5)))
}

func paper(v *view.View) r2.Vec {
	if len(v.Points) > 300 {
		return a3
	}
	return a4
}

// A sheet is a map being drawn.
type sheet struct {
	*view.View
	*layout.Layout
	canvas.Canvas

	size    r2.Vec
	frame   r2.Box
	centre  r2.Vec   // of the frame, on the ground
	scale   float64  // points per metre
	spots   []r2.Vec // by point, on the sheet
	shown   []int    // the points inside the frame
	spacing float64  // between neighbouring points, on the sheet
	room    *room

	// What the layers leave for the legend.
	keys  []key
	bars  []bar
	notes []string
}

func write(ctx context.Context, w io.Writer, v *view.View, size r2.Vec, c canvas.Canvas) error {
	l, err := layout.New(ctx, v)
	if err != nil {
		return err
	}
	s := &sheet{View: v, Layout: l, Canvas: c, size: size, room: newRoom(size)}
	s.fit()
	for _, layer := range []func(){s.drawFrame, s.drawLines, s.drawPrecision, s.drawPoints, s.drawShifts, s.drawLabels, s.drawPanel} {
		if err := ctx.Err(); err != nil {
			return err
		}
		layer()
	}
	return c.Encode(w)
}

// fit chooses the scale, and puts the points on the sheet.
func (s *sheet) fit() {
	s.frame = r2.NewBox(edge, edge, s.size.X-panelWidth-edge-4, s.size.Y-edge+8)
	ground, inner := s.Bounds(), r2.Sub(s.frame.Size(), r2.Vec{X: 2 * padding, Y: 2 * padding})
	s.centre = ground.Center()
	s.scale = min(inner.X/max(ground.Size().X, 1e-2), inner.Y/max(ground.Size().Y, 1e-2))
	s.spacing = s.Spacing() * s.scale
	s.spots = make([]r2.Vec, len(s.Positions))
	for p, position := range s.Positions {
		s.spots[p] = r2.Add(s.frame.Center(), r2.Scale(s.scale, r2.Sub(position, s.centre)))
	}
	s.shown = view.Where(len(s.spots), func(p int) bool { return s.Places[p] != layout.Absent && s.clearance(s.spots[p]) > 4 })
	if off := len(s.spots) - len(s.shown); off > 0 {
		s.notes = append(s.notes, "Not shown, for lack of coordinates or lying far off: "+view.Counted(off, "point")+".")
	}
}

// clearance returns how far inside the frame a spot lies.
func (s *sheet) clearance(spot r2.Vec) float64 {
	return min(spot.X-s.frame.Min.X, s.frame.Max.X-spot.X, spot.Y-s.frame.Min.Y, s.frame.Max.Y-spot.Y)
}

// sized returns a share of the spacing, within limits: a symbol's size.
func (s *sheet) sized(share, least, most float64) float64 {
	return min(max(s.spacing*share, least), most)
}

func offset(v r2.Vec, dx, dy float64) r2.Vec { return r2.Vec{X: v.X + dx, Y: v.Y + dy} }
