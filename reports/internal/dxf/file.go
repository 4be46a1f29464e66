// Package dxf writes a network as a drawing for CAD, in the R12 form of DXF,
// which every program reads.
package dxf

import (
	"bufio"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/netadjust/netadjust/reports/internal/decimal"
)

// A file writes DXF's pairs of code and value.
type file struct {
	out     *bufio.Writer
	unit    float64 // of the drawing, in metres
	page    codePage
	scratch []byte
}

// begin returns the line with a code, for the value to be added to.
func (f *file) begin(code int) []byte {
	return append(strconv.AppendInt(f.scratch[:0], int64(code), 10), '\r', '\n')
}

func (f *file) end(pair []byte) {
	pair = append(pair, '\r', '\n')
	_, _ = f.out.Write(pair) // Flush returns any error
	f.scratch = pair
}

func (f *file) pair(code int, value string) { f.end(append(f.begin(code), value...)) }

func (f *file) whole(code, value int) { f.pair(code, strconv.Itoa(value)) }

func (f *file) length(code int, metres float64) {
	f.end(decimal.AppendShort(f.begin(code), metres/f.unit, 6))
}

func (f *file) position(code int, at r3.Vec) {
	f.length(code, at.X)
	f.length(code+10, at.Y)
	f.length(code+20, at.Z)
}

func (f *file) section(name string, content func()) {
	f.pair(0, "SECTION")
	f.pair(2, name)
	content()
	f.pair(0, "ENDSEC")
}

func (f *file) table(name string, entries int, entry func(i int)) {
	f.pair(0, "TABLE")
	f.pair(2, name)
	f.whole(70, entries)
	for i := range entries {
		f.pair(0, name)
		entry(i)
	}
	f.pair(0, "ENDTAB")
}

func (f *file) entity(kind, layer string) {
	f.pair(0, kind)
	f.pair(8, layer)
}

func (f *file) line(layer string, from, to r3.Vec) {
	f.entity("LINE", layer)
	f.position(10, from)
	f.position(11, to)
}

// polygon writes a closed, level outline.
func (f *file) polygon(layer string, corners ...r3.Vec) {
	f.entity("POLYLINE", layer)
	f.whole(66, 1)
	f.position(10, r3.Vec{Z: corners[0].Z})
	f.whole(70, 1)
	for _, corner := range corners {
		f.entity("VERTEX", layer)
		f.position(10, corner)
	}
	f.entity("SEQEND", layer)
}

func (f *file) text(layer string, at r3.Vec, height float64, text string) {
	f.entity("TEXT", layer)
	f.position(10, at)
	f.length(40, height)
	f.pair(1, f.page.encode(text))
}
