package workbench

import (
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/netadjust/netadjust/examples"
	"github.com/netadjust/netadjust/internal/atomicfile"
)

// A folder is the job's, and the working directory. Nothing outside it is read or
// written, even through a link.
type folder struct{ *os.Root }

// holds refuses a file that is outside the folder or missing. A wildcard is
// missing too, since it could match a link.
func (f folder) holds(file string) error {
	info, err := f.Stat(filepath.FromSlash(file))
	switch {
	case !filepath.IsLocal(file) || err != nil && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fs.ErrPermission):
		return fmt.Errorf("%s is outside the job's folder; drop it on this window to copy it there", file)
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%s: there is no such file in the job's folder", file)
	case err == nil && !info.Mode().IsRegular():
		return fmt.Errorf("%s is not a file", file)
	}
	return err
}

// stamp changes whenever a file is saved.
func (f folder) stamp(file string) string {
	info, err := f.Stat(filepath.FromSlash(file))
	if err != nil {
		return ""
	}
	return fmt.Sprint(info.Size(), info.ModTime().UnixNano())
}

// settings returns the text of a settings file.
func (f folder) settings(file string) ([]byte, error) {
	const largest = 16 << 20
	in, err := f.Open(filepath.FromSlash(file))
	if err != nil {
		return nil, err
	}
	defer in.Close()
	data, err := io.ReadAll(io.LimitReader(in, largest+1))
	if err != nil || len(data) > largest {
		return nil, errors.Join(fmt.Errorf("%s cannot be read as settings", file), err)
	}
	return data, nil
}

// load reads a settings file.
func (f folder) load(file string) (choices, error) {
	data, err := f.settings(file)
	if err != nil {
		return choices{}, err
	}
	c, err := decode(data, path.Dir(file))
	if err != nil {
		return c, fmt.Errorf("%s: %w", file, err)
	}
	return c, nil
}

// editedByHand reports whether the job's settings file holds anything that saving
// its choices would not write again, such as a comment or a mistake.
func (f folder) editedByHand() bool {
	data, err := f.settings(settingsName)
	if err != nil {
		return !errors.Is(err, fs.ErrNotExist)
	}
	c, err := decode(data, ".")
	if err != nil {
		return true
	}
	again, _ := c.encode()
	return !bytes.Equal(again, data)
}

// keepSettings copies the job's settings file, and returns the copy's name.
func (f folder) keepSettings(name string) (string, error) {
	in, err := f.Open(settingsName)
	if err != nil {
		return "", fmt.Errorf("%s is left as it is, since no copy of it can be kept: %w", settingsName, err)
	}
	defer in.Close()
	return f.receive(name, in)
}

func (f folder) save(c choices) error {
	if info, err := f.Lstat(settingsName); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is a link or a folder, so the choices cannot be saved in it", settingsName)
	}
	data, err := c.encode()
	if err != nil {
		return err
	}
	draft, err := atomicfile.Write(settingsName, false, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
	if err != nil {
		return err
	}
	return draft.Commit()
}

// receive copies a file in, and returns its name there. It replaces nothing: if
// the name is taken by other contents, the copy is numbered.
func (f folder) receive(name string, contents io.Reader) (string, error) {
	if !filepath.IsLocal(name) || strings.ContainsAny(name, `/\:*?`) || strings.HasPrefix(name, ".") || strings.ContainsFunc(name, func(r rune) bool { return r < ' ' }) {
		return "", fmt.Errorf("%q is not a name for a file", name)
	}
	temporary, hash := ".upload-"+rand.Text(), sha256.New()
	out, err := f.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return "", err
	}
	defer f.Remove(temporary) //nolint:errcheck // it is gone once it is renamed
	_, err = io.Copy(io.MultiWriter(out, hash), contents)
	if err = errors.Join(err, out.Close()); err != nil {
		return "", err
	}
	for k := 1; ; k++ {
		candidate := numbered(name, k)
		if strings.EqualFold(candidate, settingsName) {
			continue
		}
		// Creating it first keeps the name from anyone else who wants it.
		if held, err := f.OpenFile(candidate, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err == nil {
			return candidate, errors.Join(held.Close(), f.Rename(temporary, candidate))
		} else if _, missing := f.Lstat(candidate); missing != nil {
			return "", err
		}
		if f.checksum(candidate) == string(hash.Sum(nil)) {
			return candidate, nil
		}
	}
}

// numbered returns "runs.csv", then "runs-2.csv" and so on.
func numbered(name string, k int) string {
	if k == 1 {
		return name
	}
	return fmt.Sprintf("%s-%d%s", strings.TrimSuffix(name, path.Ext(name)), k, path.Ext(name))
}

// unused returns the name, numbered if it is taken.
func (f folder) unused(name string) string {
	for k := 1; ; k++ {
		if _, err := f.Lstat(numbered(name, k)); err != nil {
			return numbered(name, k)
		}
	}
}

func (f folder) checksum(file string) string {
	if f.holds(file) != nil {
		return ""
	}
	in, err := f.Open(file)
	if err != nil {
		return ""
	}
	defer in.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, in); err != nil {
		return ""
	}
	return string(hash.Sum(nil))
}

const examplePrefix = "example-"

// unpack copies an example into a folder of its own, unless that is there already,
// and returns its settings.
func (f folder) unpack(example string) (choices, error) {
	const settings = "settings.yaml"
	if _, err := fs.Stat(examples.Jobs, example+"/"+settings); err != nil {
		return choices{}, fmt.Errorf("there is no example %q", example)
	}
	place := examplePrefix + example
	if f.holds(place+"/"+settings) != nil {
		place = f.unused(place)
		files, err := fs.Sub(examples.Jobs, example)
		if err == nil {
			err = os.CopyFS(place, files)
		}
		if err != nil {
			return choices{}, err
		}
	}
	return f.load(place + "/" + settings)
}

// Home returns the job's folder for some files or one folder, and the files' names in it.
func Home(paths []string) (home string, files []string, err error) {
	if home, err = os.Getwd(); err != nil {
		return "", nil, err
	}
	for k, given := range paths {
		file, _ := filepath.Abs(given) // it fails only where Getwd does
		switch info, err := os.Stat(file); {
		case err != nil:
			return "", nil, fmt.Errorf("%s: there is no such file", given)
		case info.IsDir() && len(paths) == 1:
			return file, nil, nil
		case k == 0:
			home = filepath.Dir(file)
		}
		for relative, _ := filepath.Rel(home, file); !filepath.IsLocal(relative); relative, _ = filepath.Rel(home, file) {
			if home == filepath.Dir(home) {
				return "", nil, fmt.Errorf("%s and %s are on different drives; put the job's files in one folder", paths[0], given)
			}
			home = filepath.Dir(home)
		}
		files = append(files, file)
	}
	for k, file := range files {
		relative, _ := filepath.Rel(home, file)
		files[k] = filepath.ToSlash(relative)
	}
	return home, files, nil
}
