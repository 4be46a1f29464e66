package workbook

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/netadjust/netadjust/network/input/internal/charset"
	"github.com/netadjust/netadjust/network/input/internal/markup"
)

// An archive is the zip file that holds the XML parts of an xlsx or ods file.
type archive struct {
	ctx   context.Context
	parts map[string]*zip.File // by name, in lower case
	depth int
}

func openArchive(ctx context.Context, data string, size int64, depth int) (*archive, error) {
	zipped, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is extracted
		return nil, errors.New("its zip container is cut short or damaged")
	}
	a := &archive{ctx: ctx, parts: map[string]*zip.File{}, depth: depth}
	left := uint64(size)
	for _, file := range zipped.File {
		// The zip reader refuses a part that is longer than it says.
		if file.UncompressedSize64 > left {
			return nil, ErrTooLarge
		}
		left -= file.UncompressedSize64
		a.parts[partName("", file.Name)] = file
	}
	return a, nil
}

func partName(folder, name string) string {
	if name = strings.ToLower(strings.ReplaceAll(name, `\`, "/")); strings.HasPrefix(name, "/") {
		folder = ""
	}
	return strings.TrimPrefix(path.Join(folder, name), "/")
}

func (a *archive) has(name string) bool { return a.parts[name] != nil }

// read calls visit for each element under a part's root, and reads the part to
// its end, so that its checksum is verified.
func (a *archive) read(name string, visit func(*markup.Reader, markup.Element)) error {
	if !a.has(name) {
		return fmt.Errorf("its part %s is missing", name)
	}
	stream, err := a.parts[name].Open()
	if err != nil {
		return fmt.Errorf("its part %s: %w", name, err)
	}
	defer stream.Close()
	r, roots := markup.NewReader(charset.XML(watched{a.ctx, stream}), a.depth), 0
	for range r.Children() {
		roots++
		for e := range r.Children() {
			visit(r, e)
		}
	}
	if roots != 1 {
		r.Fail(errors.New("it is not an XML document"))
	}
	if r.Err() != nil {
		return fmt.Errorf("its part %s: %w", name, r.Err())
	}
	return nil
}

// watched is a stream that fails once its context is done.
type watched struct {
	ctx context.Context
	io.Reader
}

func (s watched) Read(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.Reader.Read(p)
}

func isTrue(text string) bool { return text == "1" || text == "true" }
