// Package charset turns the bytes of a text file into UTF-8.
package charset

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ErrBinary says that a file is no text in any encoding.
var ErrBinary = errors.New("holds binary data, not text")

// eastAsianPages are the names of the code pages that Windows knows by number.
var eastAsianPages = map[string]string{"932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5"}

// Lookup finds an encoding by any of its usual names.
func Lookup(name string) (encoding.Encoding, error) {
	name = strings.Replace(strings.ToLower(name), "cp-", "cp", 1)
	for _, prefix := range []string{"", "cp", "windows-"} {
		if known, ok := eastAsianPages[strings.TrimPrefix(name, prefix)]; ok {
			return Lookup(known)
		}
		if e, err := htmlindex.Get(prefix + name); err == nil && e != encoding.Replacement {
			return e, nil
		}
		if e, err := ianaindex.IANA.Encoding(prefix + name); err == nil && e != nil {
			return e, nil
		}
	}
	return nil, fmt.Errorf("%q is not a known encoding, such as utf-8, windows-1252, gbk, shift_jis or euc-kr", name)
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
			return "", "", fmt.Errorf("has characters on line %d that do not belong to its encoding", lineAt(text, i))
		}
	}
	// Old programs end a file with Ctrl-Z, or pad it with zeros.
	text = strings.TrimRight(strings.TrimLeft(text, "\uFEFF"), "\x1a\x00")
	if strings.IndexByte(text, 0) >= 0 {
		return "", "", ErrBinary
	}
	return text, guess, nil
}

// Fragment returns one text out of a binary file as UTF-8. If the file names no
// code page, one is guessed.
func Fragment(data string, page encoding.Encoding) (text string, err error) {
	if page == nil {
		if utf8.ValidString(data) {
			return data, nil
		}
		if page, _, err = guessCodePage(data); err != nil {
			return "", err
		}
	}
	return page.NewDecoder().String(data)
}

var declaration = regexp.MustCompile(`^\x{FEFF}?\s*<\?xml(?:[^>]*?encoding\s*=\s*["']([^"']+))?[^>]*>`)

// XML returns a stream of XML as UTF-8, without the declaration of its version
// and encoding. An error of the source comes back from the stream.
func XML(source io.Reader) io.Reader {
	start, rest := behead(source)
	e := wide(start)
	if e != nil {
		start, rest = behead(e.NewDecoder().Reader(io.MultiReader(strings.NewReader(start), rest)))
	}
	name := "utf-8"
	if declared := declaration.FindStringSubmatch(start); declared != nil {
		start, name = start[len(declared[0]):], cmp.Or(strings.ToLower(declared[1]), name)
	}
	rest = io.MultiReader(strings.NewReader(start), rest)
	if page, err := Lookup(name); err == nil && e == nil && !strings.HasPrefix(name, "utf") {
		return page.NewDecoder().Reader(rest)
	}
	return rest
}

// behead parts the start of a stream from the rest.
func behead(source io.Reader) (start string, rest io.Reader) {
	head, err := io.ReadAll(io.LimitReader(source, 512))
	if err != nil {
		source = failing{err}
	}
	return string(head), source
}

// failing is a stream that has only an error to give.
type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }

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
