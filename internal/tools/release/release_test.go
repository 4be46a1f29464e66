package main

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"
)

func TestNoticesComeFromTheBuild(t *testing.T) {
	t.Chdir("../../..")
	packages, err := target{runtime.GOOS, runtime.GOARCH}.packages()
	if err != nil {
		t.Fatal(err)
	}
	goroot, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(filepath.Join(strings.TrimSpace(string(goroot)), "LICENSE")); err != nil {
		t.Skip("this installation of Go has moved its licence, so it cannot make a release")
	}
	text, err := notices(packages)
	if err != nil {
		t.Fatal(err)
	}
	for what, words := range map[string]string{
		"Go itself":               "The Go runtime and standard library: LICENSE",
		"a module":                "The excelize Authors",
		"a module of a module":    "github.com/spf13/afero",
		"a folder of licences":    "Cephes",
		"the font of the reports": "SIL OPEN FONT LICENSE",
		"the Go fonts":            "Bigelow & Holmes",
		"FreeType's credit":       "based in part on the work of",
		"the EPSG data":           "https://epsg.org/terms-of-use.html",
	} {
		if !strings.Contains(string(text), words) {
			t.Errorf("the notice of %s is missing: no %q", what, words)
		}
	}
	if strings.Contains(string(text), "pgregory.net/rapid") {
		t.Error("a module that only tests use has a notice")
	}
}

func TestAModuleWithNoLicenceStopsTheRelease(t *testing.T) {
	var p linked
	p.Module.Path, p.Module.Dir = "example.com/bare", t.TempDir()
	p.Dir = filepath.Join(p.Module.Dir, "sub")
	files := fstest.MapFS{"sub/license.go": {}, "copyright/check.go": {}, "testdata/README": {}, "testdata/font.ttf": {}, "unlinked/LICENSE": {}}
	if err := os.CopyFS(p.Module.Dir, files); err != nil {
		t.Fatal(err)
	}
	if _, err := notices([]linked{p}); err == nil || !strings.Contains(err.Error(), "example.com/bare") {
		t.Errorf("got %v", err)
	}
}

func TestTheArchiveHoldsAllThatItsManualLinksTo(t *testing.T) {
	folder, link := t.TempDir(), regexp.MustCompile(`\]\(([^)#:]+)[)#]`)
	t.Chdir("../../..")
	if err := copyManual(folder); err != nil {
		t.Fatal(err)
	}
	links, archive := 0, os.DirFS(folder)
	err := fs.WalkDir(archive, ".", func(page string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(page) != ".md" {
			return err
		}
		text, err := fs.ReadFile(archive, page)
		for _, match := range link.FindAllStringSubmatch(string(text), -1) {
			links++
			if _, err := os.Stat(filepath.Join(folder, filepath.Dir(page), match[1])); err != nil {
				t.Errorf("%s links to %s, which the archive lacks", page, match[1])
			}
		}
		return err
	})
	if err != nil || links == 0 {
		t.Errorf("%d links: %v", links, err)
	}
}
