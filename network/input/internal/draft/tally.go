package draft

import (
	"fmt"
	"strconv"
	"strings"
)

// A Tally gathers cases of one kind, so that a single remark covers them.
type Tally struct {
	Count int
	first []string
}

// Add counts a case. Only the first few are described.
func (t *Tally) Add(describe func() string) {
	const most = 8
	if t.Count++; t.Count <= most {
		t.first = append(t.first, describe())
	}
}

// AddText counts a case that is described by a text.
func (t *Tally) AddText(text string) { t.Add(func() string { return text }) }

// AddRow counts a row.
func (t *Tally) AddRow(number int) { t.Add(func() string { return strconv.Itoa(number) }) }

// String returns "3, 7, 9", or the first few and a count of the rest.
func (t Tally) String() string {
	text := strings.Join(t.first, ", ")
	if rest := t.Count - len(t.first); rest > 0 {
		text += " and " + thousands(rest) + " more"
	}
	return text
}

// Of returns "row 3" or "rows 3, 7".
func (t Tally) Of(noun string) string {
	if t.Count != 1 {
		noun += "s"
	}
	return noun + " " + t.String()
}

// Count returns "1 point" or "1,200 points".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return thousands(n) + " " + noun
}

func thousands(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", thousands(n/1000), n%1000)
}

// Quote returns a user's text for a message: in quotes, short, and with
// nothing in it that a terminal would act on.
func Quote(text string) string {
	const most = 48
	if short := fmt.Sprintf("%.*s", most, text); len(short) < len(text) {
		text = short + "…"
	}
	return strings.ReplaceAll(strconv.QuoteToGraphic(text), `\"`, `"`)
}
