// Package heading knows the words of tables in six languages: what a header
// says that its column holds, and in which unit.
package heading

import (
	_ "embed" // for the vocabulary
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/netadjust/netadjust/network/input/internal/notation"
)

//go:embed words.txt
var words string

// A Field is a meaning, as words.txt names it. Those of observed values are the
// names of the observation types.
type Field string

// A Meaning is one thing that a word may stand for.
type Meaning struct {
	Field Field
	Doubt int // 0 for a word that is plain, more for one that gives way to others
}

type vocabulary struct {
	meanings map[string][]Meaning // by key
	spelled  []string             // every word as written, in the table's order
}

var known = sync.OnceValue(func() *vocabulary {
	v := &vocabulary{meanings: map[string][]Meaning{}}
	for line := range strings.Lines(words) {
		parts := strings.Split(strings.TrimSpace(line), " | ")
		if len(parts) != 3 || line[0] == '#' {
			continue
		}
		for entry := range strings.SplitSeq(parts[2], ", ") {
			word := strings.TrimLeft(entry, "?")
			v.add(word, Meaning{Field(parts[0]), len(entry) - len(word)})
		}
	}
	return v
})

// digraphs spells letters as a keyboard without them does.
var digraphs = strings.NewReplacer("ä", "ae", "ö", "oe", "ü", "ue", "ø", "oe", "å", "aa")

func (v *vocabulary) add(word string, m Meaning) {
	v.spelled = append(v.spelled, word)
	plain, spelledOut := key(word), key(digraphs.Replace(word))
	v.meanings[plain] = append(v.meanings[plain], m)
	if spelledOut != plain {
		v.meanings[spelledOut] = append(v.meanings[spelledOut], m)
	}
}

// key reduces a text to its letters and digits, in lower case and without
// accents. A text that has none, such as a tick, is its own key.
func key(text string) string {
	var b strings.Builder
	for _, r := range norm.NFKD.String(notation.Fold(text)) {
		switch r = unicode.ToLower(r); {
		case r == 'δ' || r == '∆':
			if len(text) > len("δ") { // alone it is no abbreviation of "difference"
				b.WriteByte('d')
			}
		case r == 'ß':
			b.WriteString("ss")
		case r == 'æ':
			b.WriteString("ae")
		case r == 'ø':
			b.WriteByte('o')
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			b.WriteRune(r)
		}
	}
	if b.Len() == 0 {
		return notation.Fold(text)
	}
	return b.String()
}

// Means reports whether the text of a cell is a word for the field.
func Means(text string, field Field) bool {
	if len(text) > longest {
		return false
	}
	if len(text) > 1 && notation.StartsAsNumber(text) { // a yes may be saved as 1.0
		n, ok := notation.ParseNumber(text)
		return ok && (field == "yes" && n.Value == 1 || field == "no" && n.Value == 0)
	}
	_, ok := doubtOf(known().meanings[key(text)], field)
	return ok
}

// Same reports whether two headers differ only in case, accents and punctuation.
func Same(a, b string) bool { return key(a) == key(b) }

func doubtOf(meanings []Meaning, field Field) (int, bool) {
	for _, m := range meanings {
		if m.Field == field {
			return m.Doubt, true
		}
	}
	return 0, false
}
