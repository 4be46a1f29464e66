package starnet

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
)

// gather lists the records of a file and of those that it includes, which must lie
// in the job's folder. Options last to the end of their own file.
func (j *Job) gather(f file, folder string, inherited scope) {
	d, current, off, before := j.draft, &inherited, false, len(j.records)
	j.seen[realPath(f.source.File)], d.Columnless = true, append(d.Columnless, f.source.File)
	for l := range lines(f.text) {
		at := network.Source{File: f.source.File, Row: l.row}
		name := optionName(l.code)
		if d.Stopped() || name == ".END" && !off {
			break
		}
		switch {
		case name == ".DATA":
			if off = strings.EqualFold(l.text, "OFF"); !off && !strings.EqualFold(l.text, "ON") {
				d.Fault(at, ".DATA is neither ON nor OFF", "")
			}
		case off:
		case name == ".INCLUDE":
			j.include(at, strings.Trim(l.text, `"'`), folder, *current)
		case strings.HasPrefix(l.code, "."):
			next := *current
			j.option(at, l, &next)
			current = &next
		case l.code == "": // a description alone
		default:
			j.addRecord(at, l, current)
		}
	}
	d.Notef(f.source, "read", "STAR*NET data: %s", draft.Count(len(j.records)-before, "line"))
}

func (j *Job) addRecord(at network.Source, l line, s *scope) {
	r, ok := l.record(s.or(j.defaults.scope).separator)
	r.source, r.scope = at, s
	for k, name := range r.names {
		r.names[k] = j.draft.Resolve(name)
	}
	switch want, known := shapes[l.code]; {
	case !known:
		j.draft.Fault(at, fmt.Sprintf("%s is not a STAR*NET code that this program reads", draft.Quote(l.code)), "put # before a comment")
	case l.hasDecimalComma():
		j.draft.Fault(at, "a number has a comma in it, which STAR*NET takes for the end of a field", "write a decimal point")
	case !ok:
		j.draft.Fault(at, fmt.Sprintf("a %s line needs %s and at least %s", l.code, draft.Count(want.names, "station"), draft.Count(want.least, "value")), "")
	default:
		j.records = append(j.records, r)
	}
}

// include reads a file that a line names. No file is read twice, so none can loop.
func (j *Job) include(at network.Source, name, folder string, s scope) {
	path, err := locate(filepath.Dir(at.File), name, folder)
	text := ""
	if err == nil && j.seen[realPath(path)] {
		err = errors.New("has been read already")
	} else if err == nil {
		text, err = j.open(path)
	}
	if err != nil {
		j.draft.Fault(at, fmt.Sprintf("the file %s that it names: %v", draft.Quote(name), err), "")
		return
	}
	j.gather(file{network.Source{File: path}, text}, folder, s)
}

var errOutside = errors.New("lies outside the job's folder; copy it there, or name it as an input of its own")

// locate finds a file by a name that was written on Windows, where case does not matter.
func locate(from, name, folder string) (string, error) {
	name = filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
	path := filepath.Join(from, name)
	if filepath.IsAbs(name) {
		path = filepath.Clean(name)
	} else if strings.Contains(name, ":") {
		return "", errOutside
	}
	// The name is judged before the disk is touched, and again once links are followed.
	within := func(folder, path string) (string, bool) {
		relative, err := filepath.Rel(folder, path)
		return relative, err == nil && filepath.IsLocal(relative)
	}
	relative, ok := within(absolute(folder), absolute(path))
	if !ok {
		return "", errOutside
	}
	path = folder
	for part := range strings.SplitSeq(relative, string(filepath.Separator)) {
		path = filepath.Join(path, spelling(path, part))
	}
	switch info, err := os.Stat(path); {
	case err != nil:
		return "", errors.New("there is no such file")
	case !info.Mode().IsRegular():
		return "", errors.New("is not an ordinary file")
	}
	if _, ok := within(realPath(folder), realPath(path)); !ok {
		return "", errOutside
	}
	return path, nil
}

// spelling returns a name as a folder has it.
func spelling(folder, name string) string {
	if _, err := os.Lstat(filepath.Join(folder, name)); err == nil {
		return name
	}
	entries, _ := os.ReadDir(folder) // if it cannot be read, neither can the file
	for _, entry := range entries {
		if strings.EqualFold(entry.Name(), name) {
			return entry.Name()
		}
	}
	return name
}

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}

func realPath(path string) string {
	path = absolute(path)
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}
