package evidence

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/heading"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/network/input/internal/table"
	"github.com/netadjust/netadjust/network/input/internal/tabular"
	"github.com/netadjust/netadjust/observations"
)

// An Origin says how a block stands to the headers that are known.
type Origin uint8

// The origins, from the block that must be read to the one that needs the most proof.
const (
	Alone  Origin = iota // nothing else in its file is read
	Beside               // other rows or sheets of its file are read, and it may be no data
	Below                // it follows a headed list, into which it does not fit
	Headed               // it is read by its header, which leaves a column of numbers unread
)

// A Block is rows of one shape, and what they were found to be.
type Block struct {
	Source      network.Source // with no row
	Origin      Origin
	Top         int // the first row of its titles, or else First
	First, Last int
	Header      []string // by column; nil if it has none
	Above       []string // the headers of the list that it follows, if it is Below one
	Reading
	// Matters says, of a block that is not read, that it could move a point.
	// Of one that is read by its header, it says that nothing confirms that.
	Matters bool
	// IfTrusted is how a block that is not read would be, were loops allowed to miss.
	IfTrusted []tabular.Part
	// Foreign says that it is left under the header Above, though it has one of its own.
	Foreign bool

	only    bool // in its table
	lines   []line
	columns []*column
	ends    []*ends // the ways in which it could be a list of lines, the likeliest first

	// What it is as a list of lines.
	chosen  *ends
	axes    observations.Axes
	rises   []edge // if it is leveling
	control bool   // as a list of points, it has some that are fixed
	amends  bool   // it reads a column that its header left unread

	across []edge // if it is one row of heights, under their names
}

// Split returns the blocks in a part of a table. Their headers pass through rename.
func Split(source network.Source, t table.Table, part tabular.Part, origin Origin, rename func([]string) []string) (blocks []*Block) {
	stretches := divide(scan(t, part), t.Size)
	if len(stretches) > mostBlocks { // it is no stack of lists, but one that is ragged
		for i := range stretches[1:] {
			stretches[0].extend(&stretches[i+1])
		}
		stretches, stretches[0].counts = stretches[:1], false
	}
	var titles []title
	for _, s := range stretches {
		titles = append(titles, s.lines[0].titles...)
		b := newBlock(source, origin, s.lines, rename(findHeader(titles, s.lines, t.Separator == ' ')))
		if blocks = append(blocks, b); s.counts {
			b.Standing, b.Why = Counts, "it only counts the rows"
			continue
		}
		if titles != nil {
			b.Top = titles[0].row
		}
		b.lines[0].titles, titles, b.only = titles, nil, len(stretches) == 1
	}
	return blocks
}

// Under returns the rows of a section as one block, or nil if it has none.
func Under(source network.Source, t table.Table, s tabular.Section) *Block {
	lines := scan(t, tabular.Part{First: s.First, Last: s.Last})
	if lines == nil {
		return nil
	}
	b := newBlock(source, Headed, lines, s.Headers)
	b.Top, b.First, b.Last = s.Header, s.First, s.Last
	return b
}

func newBlock(source network.Source, origin Origin, lines []line, header []string) *Block {
	b := &Block{Source: source, Origin: origin, Top: lines[0].row, First: lines[0].row, Last: lines[len(lines)-1].row, Header: header, lines: lines}
	parts := tabular.AnglesInParts(header)
	for i := range width(lines) {
		text := ""
		if i < len(header) {
			text = cmp.Or(parts[i], header[i])
		}
		c := newColumn(i, lines, text)
		c.part = i < len(parts) && parts[i] != ""
		if c.Meanings == nil && c.Unit.Size == 0 && len(text) > 1 {
			c.Unit, _ = notation.ParseUnit(text)
		}
		if texts := c.few(1); i > 0 && c.count[word] > 0 && len(texts) == 1 && b.columns[i-1].count[decimal] > 0 {
			if unit, _ := notation.ParseUnit(c.cells[0].text); unit.Dimension == notation.Length {
				b.columns[i-1].Unit = unit // "1.204 m", split at its space
			}
		}
		b.columns = append(b.columns, c)
	}
	return b
}

func width(lines []line) (width int) {
	for _, l := range lines {
		for i := width; i < len(l.cells); i++ {
			if l.cells[i].class != empty {
				width = i + 1
			}
		}
	}
	return width
}

// Gap reports whether a blank row or a title comes before the block.
func (b *Block) Gap() bool { return b.lines[0].gap }

// Rows returns the number of rows that hold data.
func (b *Block) Rows() int { return len(b.lines) }

// Row returns the number of one of them.
func (b *Block) Row(i int) int { return b.lines[i].row }

// Sample returns the texts of the first rows.
func (b *Block) Sample(rows int) (sample [][]string) {
	for i := range min(rows, len(b.lines)) {
		texts := make([]string, len(b.columns))
		for k, c := range b.columns {
			texts[k] = c.cells[i].text
		}
		sample = append(sample, texts)
	}
	return sample
}

// findHeader returns the nearest title that has a text for each column, with
// the units of a row under it.
func findHeader(titles []title, lines []line, spaced bool) []string {
	var units []string
	wide, end := width(lines), lines[0].end
	for _, t := range slices.Backward(titles) {
		texts := slices.Clone(t.texts)
		if texts[0] = strings.TrimLeft(texts[0], "#/%! "); spaced {
			texts = joinUnits(texts)
		}
		filled := slices.DeleteFunc(slices.Clone(texts), func(text string) bool { return text == "" })
		if spaced && len(texts) > 1 && lines[0].lead != 0 && (&column{Heading: heading.Parse(texts[0])}).says("x", "y", "east", "north") {
			texts = slices.Insert(texts, 0, "") // no word stands over the names
			texts = texts[:min(len(texts), max(wide, 3))]
		}
		switch {
		case len(filled) > 0 && !slices.ContainsFunc(filled, func(text string) bool { return !isUnit(text) }):
			units = filled
		case len(filled) >= 2 && (len(texts) == wide || len(texts) == end || !spaced && len(texts) > end):
			return withUnits(texts, units, lines)
		case units == nil && spaced:
			// The words do not tell which column they are over, but the units come in order.
			for _, text := range texts {
				if unit := heading.Parse(text).Unit; unit.Size > 0 && !notation.StartsAsNumber(text) {
					units = append(units, unit.Name)
				}
			}
		}
	}
	if units == nil || end-len(units) < min(lines[0].lead, 2) { // names have no unit
		return nil
	}
	return withUnits(make([]string, wide), units, lines)
}

func isUnit(text string) bool {
	_, ok := notation.ParseUnit(text)
	return ok
}

// joinUnits puts "(m)" back with the word before it.
func joinUnits(words []string) (joined []string) {
	for _, w := range words {
		switch last := len(joined) - 1; {
		case w == "":
		case last >= 0 && !isUnit(joined[last]) && (strings.ContainsAny(w[:1], "([") || strings.HasSuffix(joined[last], ",") && isUnit(w)):
			joined[last] += " " + w
		default:
			joined = append(joined, w)
		}
	}
	return joined
}

// withUnits gives units to the last columns of numbers, if there are as many of
// them as it takes to reach the first with decimals.
func withUnits(header, units []string, lines []line) []string {
	first := lines[0].end - len(units)
	if first < 1 || lines[0].lead >= 0 && first > lines[0].lead || lines[0].end > len(header) {
		return header
	}
	for i, unit := range units {
		header[first+i] = strings.TrimSpace(header[first+i] + " (" + strings.Trim(unit, "()[]") + ")")
	}
	return header
}

// titled reports whether the block's titles or header, or the name of a table
// that holds nothing else, have a word for a field.
func (b *Block) titled(field heading.Field) bool {
	name := cmp.Or(b.Source.Sheet, draft.BaseName(b.Source.File))
	if b.only && slices.ContainsFunc(strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) }), func(w string) bool {
		return w != "all" && w != "new" && heading.Means(w, field)
	}) {
		return true
	}
	for _, t := range b.lines[0].titles[max(0, len(b.lines[0].titles)-2):] {
		for w := range strings.FieldsSeq(strings.Join(t.texts, " ")) {
			// Chinese has no spaces, and its word comes first.
			if letters := []rune(strings.TrimLeft(w, "#/[【")); w != "all" && w != "All" && heading.Means(w, field) || len(letters) > 2 && letters[0] > 0x2e80 && heading.Means(string(letters[:2]), field) {
				return true
			}
		}
	}
	return false
}
