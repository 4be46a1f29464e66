// Package atomicfile writes files that appear whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// A Draft is a file that is written but not yet in its place.
type Draft struct {
	path, temporary string
	durable         bool
}

// Write drafts a file beside path. A durable one is also flushed to the disk,
// so that after Commit it survives a loss of power.
func Write(path string, durable bool, write func(io.Writer) error) (*Draft, error) {
	d := &Draft{path: path, durable: durable}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		d.path = target
	}
	old, err := os.Stat(d.path)
	switch {
	case err != nil:
	case !old.Mode().IsRegular():
		return nil, fmt.Errorf("cannot write %s: it is not an ordinary file", path)
	case old.Mode().Perm()&0o200 == 0:
		return nil, fmt.Errorf("cannot write %s: it is read-only", path)
	}
	d.temporary = filepath.Join(filepath.Dir(d.path), draftPrefix(d.path)+rand.Text()[:8]+".tmp")
	file, err := drafts.create(d.temporary)
	if err != nil {
		return nil, explain(path, err)
	}
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	if err := errors.Join(fill(file, durable, write), file.Close()); err != nil {
		d.Discard()
		return nil, explain(path, err)
	}
	return d, nil
}

func draftPrefix(path string) string { return "." + filepath.Base(path) + "." }

func fill(file *os.File, durable bool, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, 1<<16)
	if err := write(buffer); err != nil {
		return err
	}
	if err := buffer.Flush(); err != nil || !durable {
		return err
	}
	return file.Sync()
}

// Commit puts the draft in its place. If it fails, the old file is untouched.
func (d *Draft) Commit() error {
	defer d.Discard()
	if err := replace(d.temporary, d.path, d.durable); err != nil {
		return explain(d.path, err)
	}
	return nil
}

// Discard removes the draft. After Commit it does nothing.
func (d *Draft) Discard() { drafts.remove(d.temporary) }

// Sweep removes the drafts that killed writers of path left behind. The caller
// must be the only writer.
func Sweep(path string) {
	entries, _ := os.ReadDir(filepath.Dir(path))
	prefix := draftPrefix(path)
	for _, entry := range entries {
		name := entry.Name()
		if len(name) == len(prefix)+len("12345678.tmp") && name[:len(prefix)] == prefix && filepath.Ext(name) == ".tmp" {
			_ = os.Remove(filepath.Join(filepath.Dir(path), name))
		}
	}
}

// explain names the user's file rather than the draft, and says what to do.
func explain(path string, err error) error {
	var onPath *fs.PathError
	var onLink *os.LinkError
	switch {
	case errors.As(err, &onPath):
		err = onPath.Err
	case errors.As(err, &onLink):
		err = onLink.Err
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("cannot write %s: its folder does not exist", path)
	case errors.Is(err, fs.ErrPermission) || inUse(err):
		return fmt.Errorf("cannot write %s (%w); if it is open in Excel or another program, close it or choose another name", path, err)
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
