package level

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/observations"
)

var (
	gsiRecord = regexp.MustCompile(`(?m)^ *\*?(?:11|41)[\d.]{4}[+-][^\s,;]{8}`)
	gsiMethod = regexp.MustCompile(`(?m)^ *\*?41[\d.]{4}[+-]0*\?`)
)

// IsGSI reports whether the start of a text holds Leica GSI records.
func IsGSI(start string) bool { return gsiRecord.MatchString(start) }

// A gsiWord is an index such as 331, a digit for the unit, a sign and data.
type gsiWord struct {
	index string
	text  string // all of it
}

func (w gsiWord) data() string { return w.text[7:] }

// splitGSI splits a record into words. Their data may hold spaces.
func splitGSI(record string) (words []gsiWord, ok bool) {
	for field := range strings.FieldsSeq(strings.TrimPrefix(record, "*")) {
		starts := len(field) >= 7 && strings.Trim(field[:6], "0123456789.") == "" && field[0] != '.' && (field[6] == '+' || field[6] == '-')
		switch {
		case starts && len(words) == 0 && (field[:2] == "11" || field[:2] == "41"): // the record's number follows
			words = append(words, gsiWord{field[:2], field})
		case starts:
			words = append(words, gsiWord{strings.TrimRight(field[:3], "."), field})
		case len(words) == 0 || len(words[len(words)-1].text) > 64:
			return nil, false
		default:
			words[len(words)-1].text += " " + field
		}
	}
	return words, true
}

// ReadGSI reads Leica's GSI-8 and GSI-16, as digital levels write them.
func (s *Survey) ReadGSI(source network.Source, text string) {
	const format = "Leica GSI"
	b, faults := newLogbook(s.draft, source), s.draft.Faults()
	// Word 41 is also a user's code, where lines are begun by a method's "?".
	methods, row, checking := gsiMethod.MatchString(text), 0, false
	for record := range strings.Lines(text) {
		if row++; s.draft.Stopped() {
			return
		}
		switch words, ok := splitGSI(strings.TrimSpace(record)); {
		case !ok && strings.ContainsAny(record, "+-") && (notation.StartsAsNumber(record) || record[0] == '*'):
			b.faultf(row, "%s is not a GSI record", draft.Quote(strings.TrimSpace(record)))
		case !ok:
			s.draft.Warnf(b.at(row), "skipped-rows", "skipped %s, which is not a GSI record", draft.Quote(strings.TrimSpace(record)))
		case len(words) == 0:
		case words[0].index == "41" && (!methods || strings.Contains(words[0].text, "?")):
			b.gsiCount(words[0])
			if checking = strings.HasSuffix(words[0].text, ".10"); checking {
				s.draft.Notef(b.at(row), "passed-over", "passed over a check of the instrument")
			}
			b.begin(row, true)
		case checking && find(words, "83") == nil:
		case find(words, "514") != nil:
			b.gsiClosure(row, words)
		case words[0].index == "41":
			b.gsiCount(words[0])
			b.passed.AddRow(row)
		default:
			checking = false
			b.gsiPoint(row, words)
		}
	}
	if s.draft.Faults() == faults {
		s.take(b, format)
	}
}

func find(words []gsiWord, index string) *gsiWord {
	if i := slices.IndexFunc(words, func(w gsiWord) bool { return w.index == index }); i >= 0 {
		return &words[i]
	}
	return nil
}

// gsiClosure reads the record that follows a line which the level has closed.
// Word 514 is the known height of its end, and 510 the height that it began at.
func (b *logbook) gsiClosure(row int, words []gsiWord) {
	var start observations.Optional
	if w := find(words, "510"); w != nil {
		start = observations.Some(b.gsiValue(row, *w).value)
	}
	b.closeOn(row, b.gsiValue(row, *find(words, "514")).value, start)
}

func (b *logbook) gsiCount(w gsiWord) {
	if number, err := strconv.Atoi(w.text[2:6]); err == nil {
		b.count(number)
	}
}

func (b *logbook) gsiPoint(row int, words []gsiWord) {
	name, length, used := "", 0.0, false
	if words[0].index == "11" {
		b.gsiCount(words[0])
		name = draft.Name(cmp.Or(strings.TrimLeft(words[0].data(), "0 "), "0"))
	}
	if w := find(words, "32"); w != nil {
		length = b.gsiValue(row, *w).value
	}
	for _, w := range words {
		r, sighted := map[string]role{"331": backsight, "335": backsight, "332": foresight, "336": foresight, "333": intermediate}[w.index]
		if sighted {
			value := b.gsiValue(row, w)
			value.length, used = length, true
			b.read(row, name, r, w.index < "335", value)
		}
	}
	if w := find(words, "83"); w != nil {
		b.height(row, name, b.gsiValue(row, *w))
	} else if !used {
		b.passed.AddRow(row)
	}
}

func (b *logbook) gsiValue(row int, w gsiWord) reading {
	foot := b.draft.Foot()
	step, known := map[byte]float64{'0': 1e-3, '6': 1e-4, '8': 1e-5, '1': 1e-3 * foot.Size, '7': 1e-4 * foot.Size}[w.text[5]]
	digits, err := strconv.ParseInt(w.text[6:], 10, 64)
	switch size := len(w.data()); {
	case err != nil || size != 8 && size != 16:
		b.faultf(row, "the word %s is damaged or cut short", draft.Quote(w.text))
	case !known:
		b.faultf(row, "the word %s has no unit of length", draft.Quote(w.text))
	case w.text[5] == '1' || w.text[5] == '7':
		b.unit = b.draft.ResolveFoot().Size
		b.draft.UseUnit(foot)
	}
	return reading{value: float64(digits) * step, step: step}
}
