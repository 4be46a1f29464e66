package workbook

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"context"
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"slices"
	"strings"
)

// An archive zips the parts of a workbook in the order of their names. Excelize
// hands streamed sheets over in a random order, which would change the bytes
// from run to run.
type archive struct {
	ctx     context.Context
	w       io.Writer
	deflate *flate.Writer
	parts   []*zipped
}

type zipped struct {
	header zip.FileHeader
	data   bytes.Buffer
}

func (a *archive) Create(name string) (io.Writer, error) {
	if err := a.finishPart(); err != nil {
		return nil, err
	}
	const version20, firstOf1980 = 20, 1<<5 | 1
	part := &zipped{header: zip.FileHeader{Name: name, Method: zip.Deflate, CreatorVersion: version20, ReaderVersion: version20}}
	part.header.ModifiedDate = firstOf1980 //nolint:staticcheck // CreateRaw ignores the newer field
	a.parts = append(a.parts, part)
	if a.deflate != nil {
		a.deflate.Reset(&part.data)
		return a, nil
	}
	var err error
	a.deflate, err = flate.NewWriter(&part.data, 2)
	return a, err
}

// Write adds to the part created last.
func (a *archive) Write(data []byte) (int, error) {
	if err := a.ctx.Err(); err != nil {
		return 0, err
	}
	header := &a.parts[len(a.parts)-1].header
	header.CRC32 = crc32.Update(header.CRC32, crc32.IEEETable, data)
	header.UncompressedSize64 += uint64(len(data))
	return a.deflate.Write(data)
}

func (a *archive) finishPart() error {
	if a.deflate == nil {
		return nil
	}
	return a.deflate.Close()
}

func (a *archive) AddFS(fs.FS) error { return errors.ErrUnsupported }

func (a *archive) Close() error {
	if err := errors.Join(a.ctx.Err(), a.finishPart()); err != nil {
		return err
	}
	slices.SortFunc(a.parts, func(x, y *zipped) int { return strings.Compare(x.header.Name, y.header.Name) })
	out := zip.NewWriter(a.w)
	for _, part := range a.parts {
		part.header.CompressedSize64 = uint64(part.data.Len())
		w, err := out.CreateRaw(&part.header)
		if err != nil {
			return err
		}
		if _, err := part.data.WriteTo(w); err != nil {
			return err
		}
	}
	return out.Close()
}
