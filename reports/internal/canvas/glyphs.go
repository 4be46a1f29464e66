package canvas

import (
	"fmt"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"
)

// em is the size at which glyphs are loaded.
const em = fixed.Int26_6(2048 << 6)

// A glyph is a letter's shape, in units of em, with y down.
type glyph struct {
	outline sfnt.Segments
	advance float64
	builtIn bool
}

func builtInFile(bold bool) []byte {
	if bold {
		return liberationsansbold.TTF
	}
	return liberationsansregular.TTF
}

type letter struct {
	r    rune
	bold bool
}

// A typeCase finds glyphs, and remembers them.
type typeCase struct {
	sync.Mutex
	builtIn map[bool]*sfnt.Font
	system  systemFonts
	found   map[letter][]glyph
}

var sharedCase = sync.OnceValue(func() *typeCase { return newTypeCase(fontFolders()) })

func newTypeCase(folders []string) *typeCase {
	t := &typeCase{builtIn: map[bool]*sfnt.Font{}, system: systemFonts{folders: folders}, found: map[letter][]glyph{}}
	for _, bold := range []bool{false, true} {
		t.builtIn[bold], _ = sfnt.Parse(builtInFile(bold)) // part of the program
	}
	return t
}

func (t *typeCase) glyphs(text string, bold bool) []glyph {
	t.Lock()
	defer t.Unlock()
	return t.set(text, bold)
}

func (t *typeCase) set(text string, bold bool) []glyph {
	glyphs := make([]glyph, 0, len(text))
	for _, r := range text {
		key := letter{r, bold}
		if t.found[key] == nil {
			t.found[key] = t.find(key)
		}
		glyphs = append(glyphs, t.found[key]...)
	}
	return glyphs
}

// find spells a letter that no font has by its code, as in [U+70B9].
func (t *typeCase) find(l letter) []glyph {
	if g, ok := load(t.builtIn[l.bold], l.r); ok {
		g.builtIn = true
		return []glyph{g}
	}
	if g, ok := t.system.find(l.r); ok {
		return []glyph{g}
	}
	code := t.set(fmt.Sprintf("[U+%04X]", l.r), l.bold)
	for i := range code {
		code[i].builtIn = false
	}
	return code
}

func load(f *sfnt.Font, r rune) (glyph, bool) {
	index, err := f.GlyphIndex(nil, r)
	if err != nil || index == 0 {
		return glyph{}, false
	}
	outline, err := f.LoadGlyph(nil, index, em, nil)
	if err != nil {
		return glyph{}, false
	}
	advance, err := f.GlyphAdvance(nil, index, em, font.HintingNone)
	return glyph{outline: outline, advance: float64(advance)}, err == nil
}

// Width returns the length of a line of text, in points.
func (f Font) Width(text string) float64 {
	width := 0.0
	for _, g := range sharedCase().glyphs(text, f.Bold) {
		width += g.advance
	}
	return width * f.Size / float64(em)
}

// outline returns a line of glyphs as a path to fill.
func outline(at r2.Vec, glyphs []glyph, size float64) vg.Path {
	var path vg.Path
	scale := size / float64(em)
	place := func(p fixed.Point26_6) vg.Point {
		return point(r2.Vec{X: at.X + scale*float64(p.X), Y: at.Y - scale*float64(p.Y)})
	}
	for _, g := range glyphs {
		var last vg.Point
		for _, s := range g.outline {
			a, b, c := place(s.Args[0]), place(s.Args[1]), place(s.Args[2])
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(a)
			case sfnt.SegmentOpLineTo:
				path.Line(a)
			case sfnt.SegmentOpQuadTo:
				path.CubeTo(last.Add(a.Scale(2)).Scale(1.0/3), b.Add(a.Scale(2)).Scale(1.0/3), b)
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(a, b, c)
			}
			last = path[len(path)-1].Pos
		}
		at.X += scale * g.advance
	}
	return path
}
