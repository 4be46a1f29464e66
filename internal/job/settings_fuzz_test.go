package job

import (
	"os"
	"path/filepath"
	"testing"
)

// FuzzSettings checks that a settings file is either refused with a reason, or gives settings.
func FuzzSettings(f *testing.F) {
	kinds := []string{"job.yaml", "job.toml", "job.json"}
	f.Add("inputs: [a.csv]\nreject: yes\nalpha: 0.01\nfix: [007, B]\ngeoid: plane\ntables:\n  - {file: a.csv, rows: 2-, columns: [from, to, dh]}\n", uint8(0))
	f.Add("method = \"l1\"\noutputs = [\"a.xlsx\"]\nepoch = [\"one=a.csv\"]\n[[sigma-models]]\ngroup = \"a\"\n", uint8(1))
	f.Add(`{"free": true, "sigma-km": 2, "pair": ["A,B"], "tables": [{"file": "a.csv", "skip": true}]}`, uint8(2))
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, text string, kind uint8) {
		path, flags := filepath.Join(folder, kinds[int(kind)%len(kinds)]), AllFlags()
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if err := flags.Set("config", path); err != nil {
			t.Fatal(err)
		}
		l, err := newLayers(flags)
		if err != nil {
			return
		}
		s, err := l.settings()
		if (s == nil) == (err == nil) {
			t.Fatalf("got the settings %v and the error %v", s, err)
		}
		if err == nil {
			_, _ = s.options() // it may refuse them, but must return
			l.chosen()
		}
	})
}
