package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/internal/atomicfile"
	"github.com/netadjust/netadjust/reports"
)

// checkOutputs refuses, before any work is done, what could not or must not be written.
func (in *invocation) checkOutputs(files []reports.File) error {
	var errs []error
	for k, file := range files {
		same := func(other string) bool { return sameFile(file.Path, other) }
		folder, err := os.Stat(filepath.Dir(file.Path))
		switch {
		case slices.ContainsFunc(in.inputs, same) || same(in.settings.Config):
			errs = append(errs, fmt.Errorf("%s is an input, and is never overwritten; choose another name", file.Path))
		case slices.ContainsFunc(files[:k], func(earlier reports.File) bool { return same(earlier.Path) }):
			errs = append(errs, usagef("%s would be written twice", file.Path))
		case err != nil || !folder.IsDir():
			errs = append(errs, fmt.Errorf("cannot write %s: its folder does not exist", file.Path))
		}
	}
	return errors.Join(errs...)
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	if firstErr == nil && secondErr == nil {
		return os.SameFile(first, second)
	}
	return filepath.Clean(a) == filepath.Clean(b)
}

// writeFiles drafts every file before it puts any in place, so that a failure or
// Ctrl-C while writing leaves all the old ones.
func (in *invocation) writeFiles(files []reports.File) error {
	var drafts []*atomicfile.Draft
	for _, file := range files {
		in.progress.step("writing " + file.Path)
		draft, err := atomicfile.Write(file.Path, false, func(w io.Writer) error { return file.Write(in.ctx, w) })
		if err != nil {
			return err
		}
		defer draft.Discard()
		drafts = append(drafts, draft)
	}
	if err := in.ctx.Err(); err != nil {
		return err
	}
	in.progress.stop()
	var errs []error
	for k, draft := range drafts {
		if err := draft.Commit(); err != nil {
			errs = append(errs, err)
		} else {
			fmt.Fprintln(in.stderr, "Wrote", files[k].Path)
		}
	}
	return errors.Join(errs...)
}

// plainOutputs returns the files for a command that has a few formats of its
// own. It takes only the -o flags, since a settings file's outputs are meant
// for the adjustment's report.
func (in *invocation) plainOutputs(formats []reports.Format, write func(io.Writer, reports.Format) error) ([]reports.File, error) {
	paths, err := in.layers.flags.GetStringArray("output")
	if err != nil {
		return nil, err
	}
	var files []reports.File
	for _, path := range paths {
		format := reports.Format(strings.ToLower(filepath.Ext(path)))
		if !slices.Contains(formats, format) {
			return nil, usagef("%s: this command writes only %v", path, formats)
		}
		files = append(files, reports.File{Path: path, Write: func(_ context.Context, w io.Writer) error { return write(w, format) }})
	}
	return files, in.checkOutputs(files)
}

// terminalFormat is the format for standard output.
func (in *invocation) terminalFormat() reports.Format {
	if in.settings.JSON {
		return reports.JSON
	}
	return reports.Text
}
