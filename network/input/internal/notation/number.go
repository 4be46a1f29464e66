// Package notation reads numbers, angles and units as people write them.
package notation

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Mark is a character that parts a number's units from its decimals.
type Mark uint8

// The decimal marks.
const (
	NoMark Mark = iota
	Point
	Comma
)

// Other returns the mark that groups thousands where m is the decimal mark.
func (m Mark) Other() Mark { return [...]Mark{NoMark, Comma, Point}[m] }

// A Number is a numeral that has been read.
type Number struct {
	Value float64
	Mark  Mark // the decimal mark that it shows or implies
	// Grouped says that the other mark was seen grouping its thousands.
	Grouped bool
	// Ambiguous says that Mark could be grouping thousands too, as in 1,234.
	// The number would then be a thousand times Value.
	Ambiguous bool
}

// Plain reads digits with an optional minus sign and decimal point. It is the
// quick way through for the cells of a clean file, and declines all else.
func Plain(text string) (value float64, ok bool) {
	digits := strings.TrimPrefix(text, "-")
	if len(digits) > 15 { // beyond this the whole number below might not be exact
		return 0, false
	}
	whole, point := 0, -1
	for i := range len(digits) {
		switch c := digits[i]; {
		case isDigit(c):
			whole = 10*whole + int(c-'0')
		case c == '.' && point < 0:
			point = i
		default:
			return 0, false
		}
	}
	if digits == "" || digits == "." {
		return 0, false
	}
	value = float64(whole)
	if point >= 0 {
		value /= powersOfTen[len(digits)-1-point]
	}
	if len(digits) < len(text) {
		value = -value
	}
	return value, true
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14}

// ParseNumber reads a finite number with either decimal mark, any usual
// grouping of thousands, any style of minus sign and an optional exponent.
func ParseNumber(text string) (Number, bool) {
	text, negative := cutSign(Fold(text))
	exponent := ""
	if i := strings.IndexAny(text, "eE"); i > 0 {
		text, exponent = text[:i], text[i:]
	}
	n, whole, decimals := splitAtMark(text)
	digits, ok := ungroup(whole)
	if !ok || !allDigits(decimals) || digits+decimals == "" || strings.Contains(exponent, "_") {
		return Number{}, false
	}
	n.Ambiguous = len(decimals) == 3 && exponent == "" && len(whole) >= 1 && len(whole) <= 3 && whole[0] != '0'
	if n.Value, ok = 0, true; exponent == "" {
		n.Value, ok = Plain(digits + "." + decimals)
	}
	if exponent != "" || !ok {
		var err error
		if n.Value, err = strconv.ParseFloat(digits+"."+decimals+exponent, 64); err != nil {
			return Number{}, false
		}
	}
	if negative {
		n.Value = -n.Value
	}
	return n, true
}

// splitAtMark finds the decimal mark: the last point or comma, unless it repeats.
func splitAtMark(text string) (n Number, whole, decimals string) {
	i := strings.LastIndexAny(text, ".,")
	if i < 0 {
		return n, text, ""
	}
	if n.Mark = Point; text[i] == ',' {
		n.Mark = Comma
	}
	if strings.IndexByte(text, text[i]) < i {
		return Number{Mark: n.Mark.Other(), Grouped: true}, text, ""
	}
	n.Grouped = strings.ContainsAny(text[:i], ".,")
	return n, text[:i], text[i+1:]
}

// ungroup removes the separators from "1 234 567", or the Indian "12,34,567".
func ungroup(whole string) (string, bool) {
	i := strings.IndexAny(whole, "., '")
	if i < 0 {
		return whole, allDigits(whole)
	}
	groups := strings.Split(whole, whole[i:i+1])
	last := len(groups) - 1
	ok := i >= 1 && i <= 3 && whole[0] != '0' && len(groups[last]) == 3
	for _, group := range groups[1:last] {
		ok = ok && (len(group) == 3 || len(group) == 2 && whole[i] == ',')
	}
	digits := strings.Join(groups, "")
	return digits, ok && allDigits(digits)
}

// cutSign removes a sign: before the number, after it, or as an accountant's
// brackets.
func cutSign(text string) (rest string, negative bool) {
	switch last := len(text) - 1; {
	case last < 1:
		return text, false
	case text[0] == '-' || text[0] == '+':
		return strings.TrimLeft(text[1:], " "), text[0] == '-'
	case text[0] == '(' && text[last] == ')':
		return text[1:last], true
	case text[last] == '-':
		return text[:last], true
	}
	return strings.TrimLeft(strings.TrimPrefix(text, "±"), " "), false
}

// Fold replaces typographic and full-width characters by their plain forms.
func Fold(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r < 0x80:
			return r
		case r >= '！' && r <= '～':
			return r - '！' + '!'
		case r == '−' || unicode.Is(unicode.Pd, r):
			return '-'
		case unicode.IsSpace(r):
			return ' '
		case unicode.Is(unicode.Cf, r):
			return -1
		case strings.ContainsRune("’‘′´", r):
			return '\''
		case strings.ContainsRune("”“″", r):
			return '"'
		case r == 'º' || r == '˚':
			return '°'
		}
		return r
	}, text)
}

// StartsAsNumber reports whether text opens with a digit, perhaps after a sign
// or a decimal mark.
func StartsAsNumber(text string) bool {
	if text == "" || text[0] >= '0' && text[0] < utf8.RuneSelf {
		return text != "" && isDigit(text[0])
	}
	text = strings.TrimLeft(Fold(text[:min(len(text), 12)]), "+-.,±")
	return text != "" && isDigit(text[0])
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func allDigits(text string) bool {
	for i := range len(text) {
		if !isDigit(text[i]) {
			return false
		}
	}
	return true
}
