package table

import (
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/netadjust/netadjust/network/input/internal/notation"
)

// A word is a stretch of a line with no space in it, or one in quotes.
type word struct {
	text       string
	start, end int // where it shows on a screen
}

// alignedRows splits lines at their spaces. Under a header, a word belongs to
// the column that it stands in, so that cells may be empty or hold spaces.
func alignedRows(text string, headers Headers) iter.Seq[*Row] {
	return func(yield func(*Row) bool) {
		var row Row
		var words, columns []word
		for line := range strings.Lines(text) {
			row.Number++
			row.Cells, row.Damage, row.Comment = row.Cells[:0], "", isComment(strings.TrimLeft(line, " \t"))
			if words = splitWords(words[:0], line); len(words) > MaxColumns {
				words, row.Damage = words[:MaxColumns], TooWide
			}
			if columns == nil && !row.Comment {
				words = cutComment(words)
			}
			if header := asHeader(words, headers); header != nil && (columns == nil || mostlyKnown(header, headers)) {
				if !row.Comment || columns == nil {
					columns = header
				}
				row.inOrder(header)
			} else {
				row.place(words, columns)
			}
			if !yield(&row) {
				return
			}
		}
	}
}

// cutComment drops what follows a lone comment sign after a number. Under a
// header there is no need, as a remark joins the last column.
func cutComment(words []word) []word {
	for i := 2; i < len(words); i++ {
		if sign := words[i].text; len(sign) <= 2 && (sign == "%" || sign == "#" || sign == "//" || sign == "!") && notation.StartsAsNumber(words[i-1].text) && strings.ContainsAny(words[i-1].text, ".,") {
			return words[:i]
		}
	}
	return words
}

func splitWords(words []word, line string) []word {
	from, start, screen, quoted := -1, 0, 0, false
	for i, r := range line {
		space := r == ' ' || r == '\t' || r == '\r' || r == '\n' || r == '　'
		switch {
		case from < 0 && !space:
			from, start = i, screen
			quoted = r == '"' && strings.IndexByte(line[i+1:], '"') >= 0
		case quoted:
			quoted = r != '"'
		case from >= 0 && space:
			if words = append(words, word{line[from:i], start, screen}); len(words) > MaxColumns {
				return words
			}
			from = -1
		}
		if screen++; r == '\t' {
			screen += 8 - screen%8
		} else if r > 0x2e80 && unicode.Is(unicode.Han, r) {
			screen++
		}
	}
	if from >= 0 {
		words = append(words, word{line[from:], start, screen})
	}
	return words
}

// asHeader joins the words of a header into its columns, or returns nil.
func asHeader(words []word, headers Headers) []word {
	if len(words) < 2 || len(words) > 100 || slices.ContainsFunc(words, func(w word) bool { return notation.StartsAsNumber(w.text) }) {
		return nil
	}
	if words[0].text == "#" {
		words = words[1:]
	}
	wide := widelySpaced(words)
	var columns []word
	var texts []string
	for len(words) > 0 {
		size := headingSize(words, wide, headers)
		columns = append(columns, join(words[:size]))
		texts, words = append(texts, unquote(join(words[:size]).text)), words[size:]
	}
	if !headers.Header(texts) {
		return nil
	}
	return columns
}

// widelySpaced reports whether some words are parted by more than one space.
func widelySpaced(words []word) bool {
	for i := 1; i < len(words); i++ {
		if words[i].start > words[i-1].end+1 {
			return true
		}
	}
	return false
}

// mostlyKnown tells a second header from a note that holds a header's words.
func mostlyKnown(columns []word, headers Headers) bool {
	count := 0
	for _, c := range columns {
		if known, _ := headers.Heading(unquote(c.text)); known {
			count++
		}
	}
	return 3*count >= 2*len(columns)
}

// headingSize counts the words of the first column's header: the most that
// make a known one, and else the first with any brackets after it.
func headingSize(words []word, wide bool, headers Headers) int {
	near := 1
	for near < min(len(words), 6) && words[near].start == words[near-1].end+1 {
		near++
	}
	known := func(words ...word) bool {
		known, compound := headers.Heading(join(words).text)
		return known && (wide || !compound || len(words) == 1) // with no gaps to go by, "dh sigma" is two columns
	}
	size := near
	for size > 0 && !known(words[:size]...) {
		size--
	}
	if size == 0 && wide && !slices.ContainsFunc(words[1:near], func(w word) bool { return known(w) }) {
		return near
	}
	for size = max(size, 1); size < near && strings.ContainsAny(words[size].text[:1], "(["); {
		size++
	}
	return size
}

func join(words []word) word {
	joined := words[0]
	for _, w := range words[1:] {
		joined.text, joined.end = joined.text+" "+w.text, w.end
	}
	return joined
}

func unquote(text string) string {
	if len(text) >= 2 && text[0] == '"' && text[len(text)-1] == '"' {
		return text[1 : len(text)-1]
	}
	return text
}

func (r *Row) inOrder(words []word) {
	for _, w := range words {
		r.add(unquote(w.text))
	}
}

// place puts words in their columns: by where they stand if that is plain or
// the only way, and else one to a column.
func (r *Row) place(words, columns []word) {
	spaced := len(words) > 0 && words[0].start > 0 || widelySpaced(words)
	if len(columns) > 0 && spaced && !r.Comment && r.byPosition(words, columns, len(words) == len(columns)) {
		return
	}
	r.Cells = r.Cells[:0]
	last := len(columns) - 1
	if last > 0 && len(words) > len(columns) && !notation.StartsAsNumber(words[last].text) && !notation.StartsAsNumber(words[last+1].text) {
		words[last] = join(words[last:]) // a remark
		words = words[:last+1]
	}
	r.inOrder(words)
}

// byPosition puts each word in the nearest column, and reports whether that
// makes sense. If strict, each word must stand under just one header.
func (r *Row) byPosition(words, columns []word, strict bool) bool {
	column := 0
	for i, w := range words {
		for column+1 < len(columns) && gap(w, columns[column+1]) < gap(w, columns[column]) {
			column++
		}
		beyond := column == len(columns)-1 && w.start >= columns[column].start
		straddles := column > 0 && gap(w, columns[column-1]) < 0 || column+1 < len(columns) && gap(w, columns[column+1]) < 0
		if strict && (straddles || gap(w, columns[column]) >= 0 && !beyond) {
			return false
		}
		if column < len(r.Cells) {
			if w.start > words[i-1].end+1 || strict && notation.StartsAsNumber(w.text) {
				return false
			}
			r.Cells[column].Text += " " + w.text
			continue
		}
		for len(r.Cells) < column {
			r.add("")
		}
		r.add(unquote(w.text))
	}
	return true
}

// gap returns the space between two words, which is negative if they overlap.
func gap(a, b word) int { return max(a.start, b.start) - min(a.end, b.end) }
