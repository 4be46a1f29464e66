package canvas

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/image/font/sfnt"
)

func fontFolders() []string {
	home, _ := os.UserHomeDir() // without one, the system's folders remain
	switch runtime.GOOS {
	case "windows":
		return []string{filepath.Join(os.Getenv("WINDIR"), "Fonts"), filepath.Join(os.Getenv("LOCALAPPDATA"), "Microsoft", "Windows", "Fonts")}
	case "darwin":
		return []string{"/System/Library/Fonts", "/Library/Fonts", filepath.Join(home, "Library", "Fonts")}
	}
	return []string{"/usr/share/fonts", "/usr/local/share/fonts", filepath.Join(home, ".local", "share", "fonts"), filepath.Join(home, ".fonts")}
}

// preferred begins the names of plain fonts that hold many scripts.
var preferred = []string{"segoeui.", "msyh.", "malgun.", "nirmala.", "pingfang", "arial unicode", "dejavusans.", "notosanscjk-regular", "notosans"}

// systemFonts looks through the installed fonts, only once a letter needs it.
type systemFonts struct {
	folders []string
	files   []string
	useful  []*sfnt.Font // those that have served before
}

func (s *systemFonts) find(r rune) (glyph, bool) {
	for _, f := range s.useful {
		if g, ok := load(f, r); ok {
			return g, true
		}
	}
	s.list()
	for _, name := range s.files {
		if f := openIfHolds(name, r); f != nil {
			s.useful = append(s.useful, f)
			return load(f, r)
		}
	}
	return glyph{}, false
}

func (s *systemFonts) list() {
	if len(s.folders) == 0 {
		return
	}
	for _, folder := range s.folders {
		// A folder that cannot be read has no fonts for us.
		_ = filepath.WalkDir(folder, func(name string, _ fs.DirEntry, _ error) error {
			if slices.Contains([]string{".ttf", ".otf", ".ttc"}, strings.ToLower(filepath.Ext(name))) {
				s.files = append(s.files, name)
			}
			return nil
		})
	}
	s.folders = nil
	rank := func(name string) int {
		base := strings.ToLower(filepath.Base(name))
		if at := slices.IndexFunc(preferred, func(start string) bool { return strings.HasPrefix(base, start) }); at >= 0 {
			return at
		}
		return len(preferred)
	}
	slices.SortStableFunc(s.files, func(a, b string) int { return rank(a) - rank(b) })
}

// openIfHolds reads the whole of a font file only if it has the letter.
func openIfHolds(name string, r rune) *sfnt.Font {
	file, err := os.Open(name)
	if err != nil {
		return nil
	}
	defer file.Close()
	holding := func(fonts *sfnt.Collection, err error) *sfnt.Font {
		if err != nil {
			return nil
		}
		if f, err := fonts.Font(0); err == nil {
			if _, ok := load(f, r); ok {
				return f
			}
		}
		return nil
	}
	if holding(sfnt.ParseCollectionReaderAt(file)) == nil {
		return nil
	}
	data, err := os.ReadFile(name)
	if err != nil {
		return nil
	}
	return holding(sfnt.ParseCollection(data))
}
