package plan

import (
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/netadjust/netadjust/reports/internal/canvas"
	"github.com/netadjust/netadjust/reports/internal/decimal"
	"github.com/netadjust/netadjust/reports/internal/layout"
	"github.com/netadjust/netadjust/reports/internal/table"
	"github.com/netadjust/netadjust/reports/internal/view"
)

// A key is one entry of the legend.
type key struct {
	label  string
	style  canvas.Style
	sample func(p *canvas.Pen, at r2.Vec)
}

func (s *sheet) addKey(label string, style canvas.Style, sample func(*canvas.Pen, r2.Vec)) {
	s.keys = append(s.keys, key{label, style, sample})
}

// A bar shows a scale.
type bar struct {
	title   string
	scale   float64 // points per metre
	measure view.Measure
	colour  string
}

// A panel is the column beside the frame, filled from the top.
type panel struct {
	canvas.Canvas
	at r2.Vec
}

var plain = canvas.Font{Size: 8, Colour: view.Ink}

// drawPanel writes the title, the verdict, the legend and the scales.
func (s *sheet) drawPanel() {
	p := panel{s, r2.Vec{X: s.frame.Max.X + 14, Y: s.frame.Max.Y + 2}}
	p.paragraph(s.Name(), canvas.Font{Size: 13, Bold: true, Colour: view.Ink}, 4)
	p.paragraph(s.Byline(), plain, 3)
	p.at.Y -= 6
	headline, tone := s.Headline()
	p.paragraph(headline, canvas.Font{Size: 8, Bold: true, Colour: view.Tints[tone].Text}, 5)
	p.at.Y -= 8
	for _, k := range s.keys {
		p.at.Y -= 13
		canvas.Draw(p, k.style, func(pen *canvas.Pen) { k.sample(pen, offset(p.at, 11, 2.8)) })
		p.Text(offset(p.at, 28, 0), k.label, plain)
	}
	for _, b := range s.bars {
		p.bar(b)
	}
	p.at.Y -= 10
	faint := canvas.Font{Size: 7, Colour: "555555"}
	if !s.Schematic {
		s.notes = append(s.notes, "Grid north is up. Coordinates are in "+s.Length.Value.Unit+". "+s.Net.Frame.Projection)
	}
	for _, note := range append(s.notes, s.Program()) {
		p.paragraph(note, faint, 5)
		p.at.Y -= 3
	}
}

// paragraph folds text to the panel, and cuts it short after that many lines.
func (p *panel) paragraph(text string, font canvas.Font, most int) {
	rest := []rune(strings.TrimSpace(table.Visible(text)))
	for line := 1; len(rest) > 0 && line <= most; line++ {
		end, space := 1, 0
		for end < len(rest) && font.Width(string(rest[:end+1])) <= panelWidth-6 {
			if end++; end < len(rest) && rest[end] == ' ' {
				space = end
			}
		}
		if end < len(rest) && space > 0 {
			end = space
		}
		shown := string(rest[:end])
		if rest = []rune(strings.TrimSpace(string(rest[end:]))); line == most && len(rest) > 0 {
			shown += "…"
		}
		p.at.Y -= 1.25 * font.Size
		p.Text(p.at, shown, font)
	}
}

// bar draws a round length at the scale, in four blocks.
func (p *panel) bar(b bar) {
	p.at.Y -= 12
	p.paragraph(b.title, plain, 3)
	p.at.Y -= 9
	value := layout.Round(115 / (b.scale * b.measure.Size))
	length := value * b.measure.Size * b.scale
	for block := range 4 {
		canvas.Draw(p, canvas.Style{Stroke: b.colour, Width: 0.6, Fill: []string{b.colour, view.White}[block%2]}, func(pen *canvas.Pen) {
			pen.Box(r2.Box{Min: offset(p.at, length*float64(block)/4, 0), Max: offset(p.at, length*float64(block+1)/4, 4)})
		})
	}
	p.Text(offset(p.at, length+5, -0.5), decimal.Short(value, 8)+" "+b.measure.Unit, plain)
}
