package canvas

import (
	"image/png"
	"io"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

type raster struct{ image *vgimg.Canvas }

// PNG returns a canvas of pixels, that many to the inch.
func PNG(size r2.Vec, dpi int) Canvas {
	return raster{vgimg.NewWith(vgimg.UseWH(vg.Length(size.X), vg.Length(size.Y)), vgimg.UseDPI(dpi))}
}

func (r raster) Paint(path vg.Path, style Style) {
	if style.Fill != "" {
		colour := rgb(style.Fill)
		colour.A = uint8(255 * (1 - style.Clear))
		r.image.SetColor(colour)
		r.image.Fill(path)
	}
	if style.Stroke != "" {
		var dashes []vg.Length
		for _, d := range style.Dashes {
			dashes = append(dashes, vg.Length(d))
		}
		r.image.SetColor(rgb(style.Stroke))
		r.image.SetLineWidth(vg.Length(style.Width))
		r.image.SetLineDash(dashes, 0)
		r.stroke(path)
	}
}

// stroke paints long lines a few at a time. The rasterizer's work grows with the
// square of those that cross one row of pixels.
func (r raster) stroke(path vg.Path) {
	const most = 400 // points, up and down
	first, travelled := 0, vg.Length(0)
	for k, step := range path {
		switch {
		case step.Type == vg.LineComp && k > 0:
			travelled += max(step.Pos.Y-path[k-1].Pos.Y, path[k-1].Pos.Y-step.Pos.Y)
		case step.Type == vg.MoveComp && travelled > most:
			r.image.Stroke(path[first:k])
			first, travelled = k, 0
		}
	}
	r.image.Stroke(path[first:])
}

func (r raster) Text(at r2.Vec, text string, font Font) {
	r.Paint(outline(at, sharedCase().glyphs(text, font.Bold), font.Size), Style{Fill: font.Colour})
}

func (r raster) Encode(w io.Writer) error { return png.Encode(w, r.image.Image()) }
