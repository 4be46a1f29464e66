// Package geoid reads a window of a geoid grid, from a GTX or GeoTIFF file.
package geoid

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"

	"github.com/netadjust/netadjust/network"
)

// A Box is a range of longitude and latitude, in degrees. East is not less than
// West, so it may pass 180.
type Box struct{ West, East, South, North float64 }

// mostNodes bounds a window, and any one piece of a file that must be unpacked whole.
const mostNodes = 64 << 20

var errCut = errors.New("is cut short or damaged")

// A lattice says where a file's nodes lie.
type lattice struct {
	west, south      float64
	lonStep, latStep float64
	columns, rows    int
}

// A raster is a file's grid. Rows are counted from the south.
type raster interface {
	lattice() lattice
	// read fills out with the nodes of a row, from a column on. It gives NaN for no value.
	read(row, column int, out []float32) error
}

// ReadFile is [Read] for the file at a path.
func ReadFile(path string, box Box, margin float64) (*network.GeoidGrid, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot be read: %w", errors.Unwrap(err))
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil || info.IsDir() {
		return nil, errors.New("is not a file that can be read")
	}
	grid, err := Read(file, info.Size(), box, margin)
	if err == nil {
		grid.Name = filepath.Base(path)
	}
	return grid, err
}

// Read returns the part of a file's grid that covers the box grown by a margin,
// in degrees of latitude. It is empty if they do not meet. Of a file with
// several grids it takes the finest that holds the box. An error reads as a
// sentence after the file's name.
func Read(file io.ReaderAt, size int64, box Box, margin float64) (*network.GeoidGrid, error) {
	var magic [4]byte
	if _, err := file.ReadAt(magic[:], 0); err != nil {
		return nil, errCut
	}
	open := openGTX
	if bytes.HasPrefix(magic[:], []byte("II")) || bytes.HasPrefix(magic[:], []byte("MM")) {
		open = openTIFF
	}
	rasters, err := open(io.NewSectionReader(file, 0, size))
	if err != nil {
		return nil, err
	}
	best := rasters[0]
	for _, r := range rasters[1:] {
		if l, b := r.lattice(), best.lattice(); l.holds(box) && (!b.holds(box) || l.latStep < b.latStep) {
			best = r
		}
	}
	wide := margin / math.Max(math.Cos(math.Max(box.North, -box.South)*math.Pi/180), 0.01)
	return window(best, Box{box.West - wide, box.East + wide, box.South - margin, box.North + margin})
}

func (l lattice) valid() bool {
	width, north := float64(l.columns-1)*l.lonStep, l.south+float64(l.rows-1)*l.latStep
	return l.columns > 1 && l.rows > 1 && l.lonStep > 1e-6 && l.latStep > 1e-6 &&
		math.Abs(l.west) <= 720 && width <= 370 && l.south >= -95 && north <= 95
}

// period returns the number of columns that go round the earth, or 0 if they do not.
func (l lattice) period() int {
	if count := math.Round(360 / l.lonStep); float64(l.columns) >= count && math.Abs(count*l.lonStep-360) < l.lonStep/100 {
		return int(count)
	}
	return 0
}

// span returns the box in columns and rows.
func (l lattice) span(box Box) (left, right, bottom, top float64) {
	middle, half := float64(l.columns-1)*l.lonStep/2, min(box.East-box.West, 360)/2
	centre := math.Remainder((box.West+box.East)/2-l.west-middle, 360) + middle
	return (centre - half) / l.lonStep, (centre + half) / l.lonStep, (box.South - l.south) / l.latStep, (box.North - l.south) / l.latStep
}

func (l lattice) holds(box Box) bool {
	left, right, bottom, top := l.span(box)
	return bottom >= 0 && top <= float64(l.rows-1) && (l.period() > 0 || left >= 0 && right <= float64(l.columns-1))
}

func window(r raster, box Box) (*network.GeoidGrid, error) {
	l := r.lattice()
	left, right, bottom, top := l.span(box)
	first, last := int(math.Ceil(left))-1, int(math.Floor(right))+1
	low, high := max(int(math.Ceil(bottom))-1, 0), min(int(math.Floor(top))+1, l.rows-1)
	period := l.period()
	if period == 0 {
		first, last, period = max(first, 0), min(last, l.columns-1), l.columns
	}
	g := &network.GeoidGrid{West: l.west + float64(first)*l.lonStep, South: l.south + float64(low)*l.latStep, LonStep: l.lonStep, LatStep: l.latStep}
	if last <= first || high <= low {
		return g, nil
	}
	if g.Columns = last - first + 1; g.Columns*(high-low+1) > mostNodes {
		return nil, fmt.Errorf("has more than %d million nodes around the network", mostNodes>>20)
	}
	g.Heights = make([]float32, g.Columns*(high-low+1))
	for row := low; row <= high; row++ {
		out := g.Heights[(row-low)*g.Columns:][:g.Columns]
		for column := (first%period + period) % period; len(out) > 0; column = 0 {
			count := min(len(out), period-column)
			if err := r.read(row, column, out[:count]); err != nil {
				return nil, err
			}
			out = out[count:]
		}
	}
	for i, height := range g.Heights {
		if likely := height > -120 && height < 120; !likely { // the geoid spans -107 m to 86 m
			g.Heights[i] = network.NoGeoid
		}
	}
	return g, nil
}
