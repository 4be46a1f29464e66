package csvout

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// monthStarts begin the names of the months in the languages that we read.
var monthStarts = strings.Fields("jan ene feb fev fév mar mär mrz apr avr abr may mai maj jun jui jul aug aoû ago sep oct okt nov dec dez déc dic")

// fragile reports whether Excel would run the text, or turn it into a number, a
// date, a time or a truth value. A whole number such as 12 comes to no harm.
func fragile(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	last, _ := utf8.DecodeLastRuneInString(text)
	switch {
	case strings.ContainsRune("=+-@#'＝＋－＠−", first) || unicode.IsSpace(first) || unicode.IsSpace(last):
		return true
	case unicode.IsLetter(first):
		return strings.EqualFold(text, "true") || strings.EqualFold(text, "false") || unicode.IsDigit(last) && likeMonth(text)
	case strings.Trim(text, "0123456789") == "":
		const longestPlain = 11 // more digits are shown as 1.2E+11
		return first == '0' && len(text) > 1 || len(text) > longestPlain
	}
	return strings.ContainsFunc(text, unicode.IsDigit)
}

func likeMonth(text string) bool {
	word := strings.ToLower(strings.TrimRight(text, "0123456789 -/.,"))
	return !strings.ContainsFunc(word, func(r rune) bool { return !unicode.IsLetter(r) }) &&
		slices.ContainsFunc(monthStarts, func(start string) bool { return strings.HasPrefix(word, start) })
}
