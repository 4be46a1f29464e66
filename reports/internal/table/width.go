package table

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Width returns how many fixed-pitch columns the text takes.
func Width(text string) int {
	total := 0
	for _, r := range text {
		switch {
		case r < 0x300:
			total++
		case unicode.Is(unicode.Mn, r):
		case width.LookupRune(r).Kind() == width.EastAsianWide, width.LookupRune(r).Kind() == width.EastAsianFullwidth:
			total += 2
		default:
			total++
		}
	}
	return total
}

// Visible spells out control characters, as in \n, for formats in which they
// would break a line or drive a terminal.
func Visible(text string) string {
	hidden := func(r rune) bool { return unicode.IsControl(r) || r == 0xfffe || r == 0xffff }
	text = strings.ToValidUTF8(text, "\ufffd")
	if !strings.ContainsFunc(text, hidden) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		if hidden(r) {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
