package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A linked package is one that the build puts into the command, as go list describes it.
type linked struct {
	Dir, ImportPath string
	Standard        bool
	Module          struct {
		Path, Version, Dir string
		Main               bool
	}
}

// work returns the name and the folder of the module that a package is part of.
func (p *linked) work() (name, root string) {
	if p.Standard {
		return "The Go runtime and standard library", filepath.Dir(strings.TrimSuffix(p.Dir, filepath.FromSlash("/"+p.ImportPath)))
	}
	return strings.TrimSpace(p.Module.Path + " " + p.Module.Version), p.Module.Dir
}

func (t target) packages() (all []linked, err error) {
	out, err := t.goCommand("list", "-deps", "-json=Dir,ImportPath,Standard,Module", command).Output()
	for decoder := json.NewDecoder(bytes.NewReader(out)); err == nil && decoder.More(); {
		all = append(all, linked{})
		err = decoder.Decode(&all[len(all)-1])
	}
	return all, err
}

// notices joins the licence notices of some packages into one text. A notice covers
// the packages in its folder and below it. Every module but our own must have one.
func notices(packages []linked) ([]byte, error) {
	sections := map[string]string{} // the path of a notice, by its heading
	for _, p := range packages {
		name, root := p.work()
		covered := p.Module.Main
		for folder := p.Dir; root != "" && strings.HasPrefix(folder, root); folder = filepath.Dir(folder) {
			for _, path := range noticesIn(folder) {
				sections[name+": "+filepath.ToSlash(path[len(root)+1:])], covered = path, true
			}
		}
		if !covered {
			return nil, fmt.Errorf("found no licence for %s in %s", name, root)
		}
	}
	text := bytes.NewBufferString("The program adjust contains software, fonts and data by others. These are their notices.\n")
	rule := strings.Repeat("=", 80)
	for _, heading := range slices.Sorted(maps.Keys(sections)) {
		notice, err := os.ReadFile(sections[heading])
		if err != nil {
			return nil, err
		}
		fmt.Fprintf(text, "\n%s\n%s\n%[1]s\n\n%[3]s\n", rule, heading, bytes.TrimRight(notice, "\r\n"))
	}
	return text.Bytes(), nil
}

var noticeName = regexp.MustCompile(`(?i)^(.*licen[cs]e.*|(copying|copyright|notice|patents|authors)\b.*)$`)

// noticesIn lists a folder's notices, the files in its folders of licences, and the
// README of each of its folders of fonts, which is where fonts keep their licence.
func noticesIn(folder string) (paths []string) {
	for _, entry := range entries(folder) {
		path, named := filepath.Join(folder, entry.Name()), noticeName.MatchString(entry.Name())
		switch {
		case !entry.IsDir() && named:
			paths = append(paths, path)
		case entry.IsDir() && entry.Name() != "testdata":
			inside := entries(path)
			fonts := slices.ContainsFunc(inside, func(e os.DirEntry) bool { return filepath.Ext(e.Name()) == ".ttf" })
			for _, e := range inside {
				if !e.IsDir() && (named || fonts && strings.HasPrefix(e.Name(), "README")) {
					paths = append(paths, filepath.Join(path, e.Name()))
				}
			}
		}
	}
	return slices.DeleteFunc(paths, func(path string) bool { return filepath.Ext(path) == ".go" })
}

// entries lists a folder. One that cannot be read has no notices, which the caller reports.
func entries(folder string) []os.DirEntry {
	list, _ := os.ReadDir(folder)
	return list
}
