// Package input reads survey files into a network.
//
// It reads tables (text, xlsx, xls and ods) of points, observations and
// level books; GeoJSON; GNU Gama's XML; STAR*NET's files; and those of digital
// levels, total stations and GNSS processors. A file is known by its contents, not by its name. Whatever has to be
// assumed is said in the network's Findings, and what cannot safely be assumed
// is refused.
package input

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/level"
)

// Read reads any mix of files, in any order, into one network. Unless ctx ends
// first, its error is a [network.Faults] that lists what is wrong in all of them.
func Read(ctx context.Context, paths []string, options Options) (*network.Network, error) {
	r, err := newReader(ctx, options, draft.DefaultLimits)
	if err != nil {
		return nil, err
	}
	return r.readAll(paths, load)
}

// readAll reads the files, and once more if their tables had to be worked out.
func (r *reader) readAll(paths []string, load func(path string, limit int64) (string, error)) (*network.Network, error) {
	piped := map[string]string{} // which cannot be loaded twice
	for {
		if len(paths) == 0 {
			r.draft.Fault(network.Source{}, "no input file is given", "")
		}
		for _, path := range paths {
			if r.draft.BeginFile(); r.draft.Stopped() {
				break
			}
			data, kept := piped[path]
			if !kept {
				var err error
				if data, err = load(path, r.draft.Limits.Bytes); err != nil {
					r.refuse(network.Source{File: path}, err)
					continue
				}
			}
			if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
				piped[path] = data
			}
			r.read(path, data)
		}
		n, err := r.finish()
		if !r.layouts.open || r.layouts.settled || r.ctx.Err() != nil {
			return r.concludeLayouts(n, err)
		}
		r.settle()
		r.begin(r.draft.Limits)
	}
}

// A reader hands each file to the decoder of its format.
type reader struct {
	ctx    context.Context
	draft  *draft.Draft
	levels *level.Survey
	field  fieldFiles
	sizes  []int // of the inputs so far
	config

	layouts layouts
	show    bool             // the layouts are to be described
	places  []network.Source // whose rows a description must have
}

func newReader(ctx context.Context, options Options, limits draft.Limits) (*reader, error) {
	c, faults := configure(options)
	if len(faults) > 0 {
		return nil, faults
	}
	r := &reader{ctx: ctx, config: c, layouts: layouts{bySource: map[network.Source]*layout{}}}
	r.begin(limits)
	return r, nil
}

// begin starts from an empty draft.
func (r *reader) begin(limits draft.Limits) {
	r.draft = draft.New(r.ctx, r.settings, limits)
	r.draft.Correct(r.corrections)
	r.levels, r.sizes = level.NewSurvey(r.draft), nil
	r.field = r.newFieldFiles()
}

// read takes the contents of one file.
func (r *reader) read(path, data string) {
	source, net := network.Source{File: path}, &r.draft.Net
	sum := make(chan string, 1)
	go func() { sum <- checksum(data) }()
	for i, earlier := range net.Inputs {
		if r.sizes[i] != len(data) {
			continue
		}
		own := <-sum
		if sum <- own; own == earlier.SHA256 {
			r.draft.Warnf(source, "rows-repeated", "is the same as %s, and is read only once", network.Source{File: earlier.Name})
			return
		}
	}
	if err := r.decode(source, data); err != nil {
		r.refuse(source, err)
	}
	net.Inputs, r.sizes = append(net.Inputs, network.Input{Name: path, SHA256: <-sum}), append(r.sizes, len(data))
}

func checksum(data string) string {
	hash, buffer := sha256.New(), make([]byte, 1<<15)
	for data != "" {
		n := copy(buffer, data)
		hash.Write(buffer[:n])
		data = data[n:]
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// refuse records an error that ends the reading of a file or a sheet.
func (r *reader) refuse(source network.Source, err error) {
	fault := network.Fault{Cause: err.Error()}
	errors.As(err, &fault)
	r.draft.Fault(source, fault.Cause, fault.Cure).Remedies = fault.Remedies
}

func (r *reader) finish() (*network.Network, error) {
	r.field.starnet.Finish()
	if r.draft.Faults() == 0 {
		r.reportIdleMaps()
	}
	return r.draft.Finish()
}

func tooLarge(limit int64) error {
	return network.Fault{Cause: fmt.Sprintf("is larger than the limit of %g GB, unzipped", float64(limit)/(1<<30)), Cure: "split it"}
}

// load returns a file's bytes. It looks at the first before it reads them all.
func load(path string, limit int64) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", explain(err)
	}
	defer file.Close()
	info, err := file.Stat()
	switch {
	case err != nil:
		return "", explain(err)
	case info.IsDir():
		return "", network.Fault{Cause: "is a folder", Cure: "name the files in it"}
	case info.Size() > limit:
		return "", tooLarge(limit)
	}
	var data strings.Builder
	if _, err := io.CopyN(&data, file, 1<<12); err != nil && !errors.Is(err, io.EOF) {
		return "", explain(err)
	}
	if err := unreadable(data.String()); err != nil {
		return "", err
	}
	data.Grow(max(0, int(info.Size())-data.Len()))
	// A pipe has no size to go by.
	if _, err := io.Copy(&data, io.LimitReader(file, limit)); err != nil {
		return "", explain(err)
	}
	if int64(data.Len()) > limit {
		return "", tooLarge(limit)
	}
	return data.String(), nil
}

// explain words an error of the file system without the path, which the fault has.
func explain(err error) error {
	var onPath *fs.PathError
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return errors.New("there is no such file")
	case errors.As(err, &onPath):
		err = onPath.Err
	}
	return fmt.Errorf("cannot be read: %w", err)
}
