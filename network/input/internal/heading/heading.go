package heading

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/netadjust/netadjust/network/input/internal/notation"
)

// longest is the length, in bytes, beyond which a text is no header.
const longest = 80

// A Heading is what a header says.
type Heading struct {
	Meanings []Meaning // none if its word is not known
	Unit     notation.Unit
	Aside    string // what stood in brackets and is no unit
	word     string // the header without unit and aside
}

// Doubt reports whether the heading can mean the field, and how doubtfully.
func (h Heading) Doubt(field Field) (int, bool) { return doubtOf(h.Meanings, field) }

// Is reports whether the header, without its unit, is the given word.
func (h Heading) Is(word string) bool { return Same(h.word, word) }

// Compound reports whether the header is two known words that make one, as
// "sigma east" is.
func (h Heading) Compound() bool { return h.Meanings != nil && known().meanings[key(h.word)] == nil }

// SigmaOf returns the field of the column that gives another's sigmas.
func SigmaOf(field Field) Field { return "sigma_" + field }

// LengthOf returns the field of the column that gives a sight's lengths.
func LengthOf(sight Field) Field { return sight + "_length" }

var (
	brackets = regexp.MustCompile(`\s*[(\[{]([^()\[\]{}]*)[)\]}]`)
	// The ends of "dh in mm", "sigma_mm", "dh/m" and "高差/m".
	joint       = regexp.MustCompile(`[ _/,.\-]+`)
	preposition = regexp.MustCompile(`(?i)[ _](?:in|en|i)$`)
)

// Parse reads a header such as "sigma_mm", "Length (km)" or "Höhe in m".
func Parse(text string) Heading {
	if len(text) > longest {
		return Heading{}
	}
	h := Heading{word: strings.Join(strings.Fields(notation.Fold(text)), " ")}
	if strings.ContainsAny(h.word, "([{") {
		h.cutBrackets()
	}
	if h.Meanings = lookUp(h.word); h.Meanings == nil {
		bracketed := h
		if h.cutTrailingUnit(); bracketed.Unit.Size > 0 && h.Unit != bracketed.Unit {
			return bracketed // "sigma_mm (m)" contradicts itself
		}
	}
	if key(h.word) == "km" {
		h.Unit = notation.Kilometre
	}
	return h
}

func (h *Heading) cutBrackets() {
	for _, match := range brackets.FindAllStringSubmatch(h.word, -1) {
		unit, rest := unitIn(match[1])
		if unit.Size > 0 {
			h.Unit = unit
		}
		if strings.Trim(rest, "+- ") != "" {
			h.Aside = rest
		}
	}
	h.word = brackets.ReplaceAllString(h.word, "")
	// "σ(E)" is a sigma of east, and "Distance (slope)" a slope distance.
	for _, joined := range []string{h.word + " " + h.Aside, h.Aside + " " + h.word} {
		if h.Aside != "" && lookUp(joined) != nil {
			h.word, h.Aside = joined, ""
		}
	}
}

// unitIn finds the unit in "mm", "in mm" or "m above sea level", and returns
// the other words.
func unitIn(text string) (unit notation.Unit, rest string) {
	if unit, ok := notation.ParseUnit(text); ok {
		return unit, ""
	}
	words := slices.DeleteFunc(strings.Fields(strings.ReplaceAll(text, ",", " ")), func(word string) bool { return preposition.MatchString(" " + word) })
	for size := len(words); size > 0 && !strings.ContainsAny(text, "/√"); size-- { // the longest first: "ft US" is not "ft"
		for start := 0; start+size <= len(words); start++ {
			if unit, ok := notation.ParseUnit(strings.Join(words[start:start+size], "")); ok {
				return unit, strings.Join(slices.Delete(words, start, start+size), " ")
			}
		}
	}
	return unit, text
}

func (h *Heading) cutTrailingUnit() {
	for _, at := range joint.FindAllStringIndex(h.word, -1) {
		if unit, ok := notation.ParseUnit(h.word[at[1]:]); ok && at[0] > 0 {
			h.word, h.Unit = h.word[:at[0]], unit
			if h.Meanings = lookUp(h.word); h.Meanings == nil {
				h.word = preposition.ReplaceAllString(h.word, "")
				h.Meanings = lookUp(h.word)
			}
			return
		}
	}
	for _, suffix := range []string{"mm", "km", "usft", "ft", "°", `"`} { // "SigmaMM"
		if word, ok := strings.CutSuffix(strings.ToLower(h.word), suffix); ok && lookUp(word) != nil {
			h.word, h.Meanings = word, lookUp(word)
			h.Unit, _ = notation.ParseUnit(suffix)
			return
		}
	}
}

// lookUp finds a word, or else two that make one: "sigma east", "BS distance".
func lookUp(word string) []Meaning {
	meanings, k := known().meanings, key(word)
	if k == "s" || k == "sight" { // "+S" and "-S", whose key has lost the sign
		if strings.Contains(word, "+") {
			k = "plussight"
		} else if strings.Contains(word, "-") {
			k = "minussight"
		}
	}
	if found := meanings[k]; found != nil {
		return found
	}
	var found []Meaning
	for i := 1; i < len(k); i++ {
		if left, right := meanings[k[:i]], meanings[k[i:]]; left != nil && right != nil {
			found = append(append(found, compound(left, right, k[:i] == "s")...), compound(right, left, false)...)
		}
	}
	if found == nil {
		return qualifiedSight(k)
	}
	return found
}

// compound returns the meanings of a word that qualifies another. An initial s
// is a sigma, as in "sE".
func compound(qualifier, subject []Meaning, initialS bool) (found []Meaning) {
	is := func(fields ...Field) bool {
		return slices.ContainsFunc(qualifier, func(m Meaning) bool { return slices.Contains(fields, m.Field) })
	}
	for _, m := range subject {
		measured := slices.Contains(quantities, m.Field)
		switch {
		case measured && (is("sigma") || initialS):
			found = append(found, Meaning{SigmaOf(m.Field), m.Doubt})
		case slices.Contains([]Field{"backsight", "intermediate", "foresight"}, m.Field) && is("distance", "length", "sight_length"):
			found = append(found, Meaning{LengthOf(m.Field), m.Doubt})
		case m.Field == "dh" && is("outward"), m.Field == "azimuth" && is("grid_north", "true_north"):
			found = append(found, m)
		case m.Field == "dh" && is("homeward"):
			found = append(found, Meaning{"dh_back", m.Doubt})
		case m.Field == "back" && is("id"): // "BS station"
			found = append(found, m, Meaning{"from", 1})
		case (measured || m.Field == "sigma") && is("filler"), // "observed angle"
			measured && m.Doubt == 0 && is(m.Field),                   // "高差h"
			(m.Field == "east" || m.Field == "north") && is("x", "y"), // "X (North)"
			(m.Field == "from" || m.Field == "to") && is("id"):        // "punto origen"
			found = append(found, m)
		}
	}
	return found
}

// quantities are the fields that can have a sigma.
var quantities = []Field{
	"ellipsoidal_height", "ecef_x", "ecef_y", "ecef_z", "east", "north", "height", "x", "y", "lon", "lat", "dx", "dy", "d_east", "d_north", "d_height", "value",
	"dh", "distance", "direction", "angle", "azimuth", "slope_distance", "zenith",
}

// A spelling is a word that may be suggested, and its key.
type spelling struct {
	word string
	key  []rune
}

var spellings = sync.OnceValue(func() (all []spelling) {
	for _, word := range append(slices.Clip(known().spelled), "sigma_east", "sigma_north", "sigma_height") {
		all = append(all, spelling{word, []rune(key(word))})
	}
	return all
})

// Suggest returns the known word, with one of the fields among its meanings,
// that the heading is a slip of the hand away from; or "".
func (h Heading) Suggest(fields []Field) string {
	typed := []rune(key(h.word))
	if h.Meanings != nil || len(typed) < 2 {
		return ""
	}
	best, least := "", 2+len(typed)/7
	for _, s := range spellings() {
		word, candidate := s.word, s.key
		if max(len(candidate), len(typed)) < 3 || len(candidate) < 2 || len(candidate) > len(typed)+2 || len(typed)-len(candidate) >= least ||
			len(typed) == len(candidate) && len(typed) < 5 && typed[0] != candidate[0] && typed[0] != candidate[1] { // wind is not kind
			continue
		}
		wanted := func(m Meaning) bool { return m.Doubt == 0 && slices.Contains(fields, m.Field) }
		if slips := editDistance(typed, candidate); slips < least && slices.ContainsFunc(lookUp(word), wanted) {
			best, least = word, slips
		}
	}
	return best
}

// editDistance counts the letters to add, drop, change or swap.
func editDistance(a, b []rune) int {
	before, above, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		before, above, row = above, row, before
		row[0] = i + 1
		for j := range b {
			change := above[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, above[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], before[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
