package geoid

import (
	"cmp"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/image/tiff/lzw"
)

// A tiff is the first band of an image in a GeoTIFF file. It lies in pieces,
// strips or tiles, each packed on its own. The x/image decoder takes no floats,
// and unpacks the whole image.
type tiff struct {
	directory
	nodes     lattice
	fromNorth bool

	width, length  int // of a piece
	offsets, sizes uint16
	bytes, samples int // of a sample, and of a node within a piece
	format         int
	predictor      int
	compression    int

	scale, offset, void float64

	band   int // the row of pieces that is unpacked
	pieces map[int][]byte
}

const (
	uncompressed, lzwCompression, deflate, oldDeflate = 1, 5, 8, 32946
	unsignedSamples, signedSamples, floatSamples      = 1, 2, 3
	noPredictor, wholePredictor, floatPredictor       = 1, 2, 3
)

func openTIFF(file *io.SectionReader) (rasters []raster, err error) {
	directories, err := readDirectories(file)
	if err != nil {
		return nil, err
	}
	for _, d := range directories {
		const overview, mask = 1, 4
		if d.count(tagSubfile, 0)&(overview|mask) != 0 {
			continue
		}
		t := &tiff{directory: d}
		if err := cmp.Or(t.locate(), t.layOut(), t.readMetadata()); err != nil {
			return nil, err
		}
		rasters = append(rasters, t)
	}
	if rasters == nil {
		return nil, errCut
	}
	return rasters, nil
}

func (t *tiff) lattice() lattice { return t.nodes }

func (t *tiff) locate() error {
	const modelKey, projected, rasterKey, pixelIsPoint = 1024, 1, 1025, 2
	none := math.NaN()
	dx, dy := t.number(tagPixelScale, 0, none), -t.number(tagPixelScale, 1, none)
	x := t.number(tagTiePoint, 3, none) - dx*t.number(tagTiePoint, 0, none)
	y := t.number(tagTiePoint, 4, none) - dy*t.number(tagTiePoint, 1, none)
	if t.number(tagTransformation, 1, none) == 0 && t.number(tagTransformation, 4, none) == 0 { // it is not turned
		dx, x = t.number(tagTransformation, 0, none), t.number(tagTransformation, 3, none)
		dy, y = t.number(tagTransformation, 5, none), t.number(tagTransformation, 7, none)
	}
	if t.geoKey(rasterKey) != pixelIsPoint { // then x and y are a cell's corner
		x, y = x+dx/2, y+dy/2
	}
	t.nodes = lattice{west: x, south: y, lonStep: dx, latStep: math.Abs(dy), columns: t.count(tagWidth, 0), rows: t.count(tagLength, 0)}
	if t.fromNorth = dy < 0; t.fromNorth {
		t.nodes.south += dy * float64(t.nodes.rows-1)
	}
	if t.geoKey(modelKey) == projected || !t.nodes.valid() {
		return errors.New("is a TIFF image, but not a grid of longitude and latitude")
	}
	return nil
}

func (t *tiff) layOut() error {
	t.width, t.length, t.offsets, t.sizes = t.count(tagTileWidth, 0), t.count(tagTileLength, 0), tagTileOffsets, tagTileBytes
	if t.width == 0 {
		t.width, t.length = t.nodes.columns, min(t.count(tagStripRows, t.nodes.rows), t.nodes.rows)
		t.offsets, t.sizes = tagStripOffsets, tagStripBytes
	}
	bits := t.count(tagBits, 1)
	if t.bytes, t.samples = bits/8, t.count(tagSamples, 1); t.count(tagPlanar, 1) == 2 {
		t.samples = 1 // each band has its own pieces, and the first band's come first
	}
	t.format, t.predictor = t.count(tagFormat, unsignedSamples), t.count(tagPredictor, noPredictor)
	t.compression = t.count(tagCompression, uncompressed)
	floats, wholes := t.format == floatSamples, t.format == signedSamples || t.format == unsignedSamples
	switch known := floats && (bits == 32 || bits == 64) || wholes && (bits == 16 || bits == 32); {
	case !known || t.predictor < noPredictor || t.predictor > floatPredictor:
		return errors.New("is a TIFF image, but holds no heights")
	case !slices.Contains([]int{uncompressed, lzwCompression, deflate, oldDeflate}, t.compression):
		return fmt.Errorf("has TIFF compression %d, and only Deflate and LZW are read", t.compression)
	case t.width <= 0 || t.length <= 0 || t.samples <= 0 || float64(t.width)*float64(t.length)*float64(t.samples) > mostNodes:
		return errCut
	}
	return nil
}

var itemPattern = regexp.MustCompile(`<Item name="([^"]*)"([^>]*)>([^<]*)</Item>`)

// readMetadata reads what GDAL and PROJ say of the values.
func (t *tiff) readMetadata() (err error) {
	t.scale, t.void = 1, math.NaN()
	if void, err := strconv.ParseFloat(strings.Trim(t.text(tagNoData), " \x00"), 64); err == nil {
		t.void = void
	}
	for _, item := range itemPattern.FindAllStringSubmatch(t.text(tagMetadata), -1) {
		name, value := item[1], strings.TrimSpace(item[3])
		switch {
		case strings.Contains(item[2], "sample=") && !strings.Contains(item[2], `sample="0"`):
		case name == "SCALE":
			t.scale, err = strconv.ParseFloat(value, 64)
		case name == "OFFSET":
			t.offset, err = strconv.ParseFloat(value, 64)
		case name == "TYPE" && value != "VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL":
			return fmt.Errorf("is a grid of the type %.60q, and not a geoid", value)
		case name == "UNITTYPE" && value != "m" && !strings.HasPrefix(strings.ToLower(value), "met"):
			return fmt.Errorf("has its heights in %.60q, and not in metres", value)
		}
		if err != nil {
			return errCut
		}
	}
	return nil
}

func (t *tiff) read(row, column int, out []float32) error {
	if t.fromNorth {
		row = t.nodes.rows - 1 - row
	}
	if t.pieces == nil || row/t.length != t.band {
		t.band, t.pieces = row/t.length, map[int][]byte{}
	}
	for i := range out {
		across, within := (column+i)/t.width, (column+i)%t.width
		piece, unpacked := t.pieces[across]
		if !unpacked {
			var err error
			if piece, err = t.unpack(across); err != nil {
				return errCut
			}
			t.pieces[across] = piece
		}
		out[i] = float32(math.NaN())
		if piece != nil {
			out[i] = t.height(piece[(row%t.length*t.width+within)*t.samples*t.bytes:][:t.bytes])
		}
	}
	return nil
}

func (t *tiff) height(sample []byte) float32 {
	order := t.order
	if t.predictor == floatPredictor {
		order = binary.BigEndian
	}
	bits := unsigned(order, sample)
	value := float64(bits)
	switch spare := 64 - 8*t.bytes; {
	case t.format == signedSamples:
		value = float64(int64(bits<<spare) >> spare)
	case t.format == floatSamples && t.bytes == 4:
		value = float64(math.Float32frombits(uint32(bits)))
	case t.format == floatSamples:
		value = math.Float64frombits(bits)
	}
	if value == t.void || t.format == floatSamples && float32(value) == float32(t.void) {
		return float32(math.NaN())
	}
	return float32(value*t.scale + t.offset)
}

// unpack returns the samples of a piece in the present band, or nil for one
// that the file leaves out.
func (t *tiff) unpack(across int) ([]byte, error) {
	index := t.band*((t.nodes.columns+t.width-1)/t.width) + across
	at, size := t.number(t.offsets, index, -1), t.number(t.sizes, index, -1)
	if within := at >= 0 && size >= 0 && at+size <= float64(t.file.Size()); !within {
		return nil, errCut
	}
	if size == 0 {
		return nil, nil
	}
	var packed io.Reader = io.NewSectionReader(t.file, int64(at), int64(size))
	switch t.compression {
	case lzwCompression:
		packed = lzw.NewReader(packed, lzw.MSB, 8)
	case deflate, oldDeflate:
		var err error
		if packed, err = zlib.NewReader(packed); err != nil {
			return nil, err
		}
	}
	// Asking for a byte too many has zlib check its sum.
	line := t.width * t.samples * t.bytes
	piece, err := io.ReadAll(io.LimitReader(packed, int64(line*t.length+1)))
	rows := min(t.length, t.nodes.rows-t.band*t.length)
	if err != nil || len(piece) < line*rows {
		return nil, errCut
	}
	for row := range slices.Chunk(piece[:line*rows], line) {
		t.undoPredictor(row)
	}
	return piece, nil
}

// undoPredictor sums a row of differences. Those of floats are between bytes,
// which lie in planes, the most significant first.
func (t *tiff) undoPredictor(row []byte) {
	switch t.predictor {
	case wholePredictor:
		for step, i := t.samples*t.bytes, t.samples*t.bytes; i < len(row); i += step {
			sample := row[i:][:t.bytes]
			switch sum := unsigned(t.order, sample) + unsigned(t.order, row[i-step:][:t.bytes]); t.bytes {
			case 2:
				t.order.PutUint16(sample, uint16(sum))
			case 4:
				t.order.PutUint32(sample, uint32(sum))
			default:
				t.order.PutUint64(sample, sum)
			}
		}
	case floatPredictor:
		planes, count := slices.Clone(row), len(row)/t.bytes
		for i := t.samples; i < len(planes); i++ {
			planes[i] += planes[i-t.samples]
		}
		for i, b := range planes {
			row[i%count*t.bytes+i/count] = b
		}
	}
}
