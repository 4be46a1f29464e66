package workbook

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"maps"
	"slices"

	"github.com/klauspost/compress/flate"
)

// packed is a piece of a part, deflated so that pieces can follow one another.
type packed struct {
	data []byte
	size int
	crc  uint32
}

// A packer is the scratch space of one goroutine.
type packer struct {
	text    []byte
	buffer  bytes.Buffer
	deflate *flate.Writer
}

func (p *packer) pack(text []byte, last bool) packed {
	if p.buffer.Reset(); p.deflate == nil {
		p.deflate, _ = flate.NewWriter(nil, 2) // the level is valid
	}
	p.deflate.Reset(&p.buffer)
	end := p.deflate.Flush
	if last {
		end = p.deflate.Close
	}
	_, _ = p.deflate.Write(text) // a buffer takes all
	_ = end()
	return packed{bytes.Clone(p.buffer.Bytes()), len(text), crc32.ChecksumIEEE(text)}
}

// followedBy returns the checksum of some bytes and then a piece. A checksum is
// linear, so the piece can be stood in for by zeros.
func followedBy(crc uint32, piece packed) uint32 {
	zeros, plain := make([]byte, min(piece.size, 1<<15)), uint32(0)
	for rest := piece.size; rest > 0; rest -= len(zeros) {
		zeros = zeros[:min(rest, len(zeros))]
		crc, plain = crc32.Update(crc, crc32.IEEETable, zeros), crc32.Update(plain, crc32.IEEETable, zeros)
	}
	return crc ^ plain ^ piece.crc
}

// An archive zips the parts of a workbook in the order of their names, with the
// rows put into their sheets. Excelize hands streamed sheets over in a random
// order, which would change the bytes from run to run.
type archive struct {
	w     io.Writer
	rows  map[string][]packed // by the name of the part
	parts map[string]*bytes.Buffer
}

func (a *archive) Create(name string) (io.Writer, error) {
	a.parts[name] = &bytes.Buffer{}
	return a.parts[name], nil
}

func (a *archive) AddFS(fs.FS) error { return errors.ErrUnsupported }

func (a *archive) Close() error {
	out, p := zip.NewWriter(a.w), &packer{}
	for _, name := range slices.Sorted(maps.Keys(a.parts)) {
		text, pieces := a.parts[name].Bytes(), []packed(nil)
		if rows, isSheet := a.rows[name]; isSheet {
			end := bytes.Index(text, []byte("</sheetData>"))
			if end < 0 {
				return fmt.Errorf("the part %s of the workbook has no place for its rows", name)
			}
			pieces, text = append([]packed{p.pack(text[:end], false)}, rows...), text[end:]
			delete(a.rows, name)
		}
		if err := writePart(out, name, append(pieces, p.pack(text, true))); err != nil {
			return err
		}
	}
	if len(a.rows) > 0 {
		return errors.New("the workbook lacks a sheet for some of its rows")
	}
	return out.Close()
}

func writePart(out *zip.Writer, name string, pieces []packed) error {
	const version20, firstOf1980 = 20, 1<<5 | 1
	header := zip.FileHeader{Name: name, Method: zip.Deflate, CreatorVersion: version20, ReaderVersion: version20}
	header.ModifiedDate = firstOf1980 //nolint:staticcheck // CreateRaw ignores the newer field
	for _, piece := range pieces {
		header.CRC32 = followedBy(header.CRC32, piece)
		header.UncompressedSize64 += uint64(piece.size) //nolint:gosec // it is a length
		header.CompressedSize64 += uint64(len(piece.data))
	}
	w, err := out.CreateRaw(&header)
	for k := 0; k < len(pieces) && err == nil; k++ {
		_, err = w.Write(pieces[k].data)
	}
	return err
}
