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
		r.image.Stroke(path)
	}
}

func (r raster) Text(at r2.Vec, text string, font Font) {
	r.Paint(outline(at, sharedCase().glyphs(text, font.Bold), font.Size), Style{Fill: font.Colour})
}

func (r raster) Encode(w io.Writer) error { return png.Encode(w, r.image.Image()) }
