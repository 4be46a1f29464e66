// Package charset turns the bytes of a text file into UTF-8.
package charset

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ErrBinary says that a file is no text in any encoding.
var ErrBinary = errors.New("holds binary data, not text")

// Lookup finds an encoding by any of its usual names.
func Lookup(name string) (encoding.Encoding, error) {
	name = strings.Replace(strings.ToLower(name), "cp-", "cp", 1)
	for _, prefix := range []string{"", "cp", "windows-"} {
		if e, err := htmlindex.Get(prefix + name); err == nil && e != encoding.Replacement {
			return e, nil
		}
		if e, err := ianaindex.IANA.Encoding(prefix + name); err == nil && e != nil {
			return e, nil
		}
	}
	if strings.TrimPrefix(name, "cp") == "936" {
		return simplifiedchinese.GBK, nil
	}
	return nil, fmt.Errorf("%q is no encoding known, such as utf-8, windows-1252 or gbk", name)
}

// Decode returns data as UTF-8 with no byte-order mark. What the data shows
// itself to be wins; otherwise it is in the fallback encoding. If that is nil
// a code page is guessed, and its name returned.
func Decode(data string, fallback encoding.Encoding) (text, guess string, err error) {
	e := wide(data)
	if e == nil && !utf8.ValidString(data) {
		if e = fallback; e == nil {
			if e, guess, err = guessCodePage(data); err != nil {
				return "", "", err
			}
		}
	}
	if text = data; e != nil {
		if text, err = e.NewDecoder().String(data); err != nil {
			return "", "", fmt.Errorf("cannot be decoded: %w", err)
		}
		if i := strings.IndexRune(text, utf8.RuneError); i >= 0 && guess == "" {
			return "", "", fmt.Errorf("has bytes on line %d that are not of its encoding", lineAt(text, i))
		}
	}
	// Old programs end a file with Ctrl-Z, or pad it with zeros.
	text = strings.TrimRight(strings.TrimLeft(text, "\uFEFF"), "\x1a\x00")
	if strings.IndexByte(text, 0) >= 0 {
		return "", "", ErrBinary
	}
	return text, guess, nil
}

// Binary reports whether the start of a file shows that it is no text.
func Binary(start string) bool {
	return wide(start) == nil && strings.IndexByte(start[:min(len(start), 32)], 0) >= 0
}

// wide recognises UTF-16 and UTF-32, by a mark or by where the zeros fall.
func wide(data string) encoding.Encoding {
	var zeros [2]int
	start := data[:min(len(data), 512)]
	for i := range len(start) {
		if start[i] == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case strings.HasPrefix(data, "\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(data, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(data, "\xff\xfe"), zeros[1] > len(start)/5 && zeros[0] <= zeros[1]/10:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case strings.HasPrefix(data, "\xfe\xff"), zeros[0] > len(start)/5 && zeros[1] <= zeros[0]/10:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

func guessCodePage(data string) (encoding.Encoding, string, error) {
	if looksChinese(data) {
		return simplifiedchinese.GB18030, "GBK", nil
	}
	valid, invalid, first := 0, 0, 0
	for i, r := range data {
		switch {
		case r == utf8.RuneError && invalid == 0:
			first, invalid = i, 1
		case r == utf8.RuneError:
			invalid++
		case r >= utf8.RuneSelf:
			valid++
		}
	}
	if valid >= invalid {
		return nil, "", fmt.Errorf("is UTF-8, but has other bytes on line %d", lineAt(data, first))
	}
	if looksCyrillic(data) {
		return charmap.Windows1251, "Windows-1251", nil
	}
	return charmap.Windows1252, "Windows-1252", nil
}

// looksCyrillic reports whether the bytes above ASCII make whole words.
func looksCyrillic(data string) bool {
	all, inWords := 0, 0
	for i := range len(data) {
		if data[i] >= 0x80 {
			if all++; i >= 2 && data[i] >= 0xe0 && data[i-1] >= 0xc0 && data[i-2] >= 0xc0 {
				inWords++
			}
		}
	}
	return 3*inWords > all
}

// looksChinese reports whether the bytes above ASCII pair up as GBK's common
// characters do. Western accents stand alone or inside a word.
func looksChinese(data string) bool {
	letter := func(i int) bool { return i >= 0 && i < len(data) && data[i]|0x20 >= 'a' && data[i]|0x20 <= 'z' }
	common, rare := 0, 0
	for i := 0; i < len(data); i++ {
		if data[i] < 0x80 {
			continue
		}
		if i++; i == len(data) || data[i] < 0x40 {
			return false
		}
		if data[i-1] >= 0xa1 && data[i-1] <= 0xd7 && data[i] >= 0xa1 && (!letter(i-2) || !letter(i+1)) {
			common++
		} else {
			rare++
		}
	}
	return common > rare
}

// Sample returns the first word of text that is not ASCII, by which a reader
// can judge a guess.
func Sample(text string) string {
	const breaks = " \t\r\n,;|\"<>"
	i := max(0, strings.IndexFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }))
	word := text[strings.LastIndexAny(text[:i], breaks)+1:]
	if end := strings.IndexAny(word, breaks); end >= 0 {
		word = word[:end]
	}
	return fmt.Sprintf("%.24s", word)
}

func lineAt(text string, offset int) int { return 1 + strings.Count(text[:offset], "\n") }
