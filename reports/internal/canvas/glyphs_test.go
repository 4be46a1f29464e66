package canvas

import (
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"codeberg.org/go-fonts/liberation/liberationserifregular"
)

func TestALetterThatNoFontHasIsSpelledOut(t *testing.T) {
	fonts := newTypeCase(nil)
	got, want := fonts.glyphs("点", false), fonts.glyphs("[U+70B9]", false)
	if len(got) != len(want) {
		t.Fatalf("%d glyphs, want %d", len(got), len(want))
	}
	for i := range got {
		if !reflect.DeepEqual(got[i].outline, want[i].outline) || got[i].builtIn {
			t.Errorf("glyph %d is wrong", i)
		}
	}
}

func TestInstalledFontsAreSearchedPastADamagedOne(t *testing.T) {
	folder := t.TempDir()
	for name, data := range map[string][]byte{"a.ttf": []byte("no font"), "b.TTF": liberationserifregular.TTF} {
		if err := os.WriteFile(filepath.Join(folder, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	fonts := systemFonts{folders: []string{filepath.Join(folder, "missing"), folder}}
	if g, ok := fonts.find('Ж'); !ok || len(g.outline) == 0 {
		t.Error("a letter of the installed font was not found")
	}
	if _, ok := fonts.find('点'); ok {
		t.Error("a letter was found that the font lacks")
	}
}
