package level

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/observations"
)

var (
	m5Record = regexp.MustCompile(`(?m)^ *For[ _]M5 *\|`)
	m5Value  = regexp.MustCompile(`^([A-Za-z][A-Za-z_]?) *(\S*?) *([a-zA-Z]*)$`)
	m5Bound  = regexp.MustCompile(`(?i)^(?:(start[- ]line|zugbeginn|zuganfang)|(cont[- .]+line|zugfort)|(end[- ]line|zugende))`)
	m5Method = regexp.MustCompile(` a?((?:[BF]{2}){1,2}|(?:[RV]{2}){1,2}) `)
	m5Units  = regexp.MustCompile(`(?i)^(?:measurement units?|ma(?:ss|ß)einheit) +(\pL+)`)

	// A listing has the records of M5 without their frame, as Zeiss's REC 500 does.
	listedRecord = regexp.MustCompile(`^[ |]*(?:For[ _]M5[ |]*)?(?:Adr *)?(\d{1,6})[ |](?:[ |]*(?:KD\d|PI\d|TO) )?(.*)$`)
	listedValue  = regexp.MustCompile(`[ |]((?:[RL][bfrvz]?|HD|E|Z|Sh|dz|D[bfrv]|S[rv]) +[-+]?\d\S*[.,][^\s|]+(?: +(?:m|ft|in)\b)?)`)
	listedSight  = regexp.MustCompile(`(?m)^[ |]*(?:For[ _]M5 *)?(?:Adr *)?\d{1,6}[ |].*[ |](?:R[bf]|L[rv]) +-?\d+[.,]\d+`)
)

// IsM5 reports whether the start of a text holds Trimble or Zeiss M5 records, or
// a listing of them.
func IsM5(start string) bool {
	start = restoreBars(start)
	return m5Record.MatchString(start) || len(listedSight.FindAllStringIndex(start, 2)) == 2
}

var m5Resaved = regexp.MustCompile(`(?m)^"?For[ _]M5 *"?([\t;,|])`)

// restoreBars undoes what a spreadsheet or a word processor does to the records.
func restoreBars(text string) string {
	text = strings.ReplaceAll(text, "\u00a0", " ")
	if found := m5Resaved.FindStringSubmatch(text); found != nil && (found[1] != "|" || found[0][0] == '"') {
		text = strings.NewReplacer(found[1], "|", `"`, "").Replace(text)
	}
	return strings.ReplaceAll(text, "\t", " ")
}

// m5Roles gives the types of staff readings, in English and in German.
var m5Roles = map[string]role{
	"Rb": backsight, "Rf": foresight, "Rz": intermediate,
	"Lr": backsight, "Lv": foresight, "Lz": intermediate,
}

type m5Reader struct {
	*logbook
	numbered map[string]*line // by the number that Start-Line gave
	listing  bool
	bare     notation.Unit // of a listing's numbers that name none
}

// An m5Entry is a record taken apart.
type m5Entry struct {
	address     string
	information string // a text, or a point's name and more
	text        bool
	values      []string
	cancelled   bool
}

// ReadM5 reads the M5 format of Trimble's and Zeiss's DiNi levels.
func (s *Survey) ReadM5(source network.Source, text string) {
	text = restoreBars(text)
	r := m5Reader{logbook: newLogbook(s.draft, source), numbered: map[string]*line{}, listing: !m5Record.MatchString(text)}
	row, faults := 0, s.draft.Faults()
	for record := range strings.Lines(text) {
		if row++; s.draft.Stopped() {
			return
		}
		if record = strings.TrimRight(record, " \t\r\n"); strings.Trim(record, " -=") == "" {
			continue
		}
		switch entry, ok := r.split(record); {
		case !ok:
			r.Suspect(r.at(row), nil, "skipped-rows", "skipped %s, which is not an M5 record", draft.Quote(strings.TrimSpace(record)))
		case entry.values == nil && !entry.text:
			r.faultf(row, "the record is cut short")
		default:
			r.readEntry(row, entry)
		}
	}
	if s.draft.Faults() == faults {
		s.take(r.logbook, map[bool]string{false: "Trimble M5", true: "a listing of a Trimble or Zeiss level"}[r.listing])
	}
}

// split takes a record apart. Between its bars are the format, an address, a
// type of three characters with a space and its text, three values, and a flag.
func (r *m5Reader) split(record string) (e m5Entry, ok bool) {
	if r.listing {
		return splitListed(record)
	}
	blocks := strings.SplitN(record, "|", 7)
	if !m5Record.MatchString(record) || len(blocks) < 6 {
		return e, m5Record.MatchString(record)
	}
	information := []rune(strings.TrimPrefix(blocks[2], " "))
	return m5Entry{
		address:     strings.Trim(blocks[1], "Adr "),
		information: strings.TrimPrefix(string(information[min(3, len(information)):]), " "),
		text:        strings.HasPrefix(string(information), "T"),
		values:      blocks[3:6],
		cancelled:   strings.Contains(record, "#####") || len(blocks) == 7 && strings.EqualFold(strings.TrimSpace(blocks[6]), "e"),
	}, true
}

var clockTime = regexp.MustCompile(`^ *\d\d:\d\d:\d`)

func splitListed(record string) (e m5Entry, ok bool) {
	parts := listedRecord.FindStringSubmatch(record)
	if parts == nil {
		return e, false
	}
	e = m5Entry{address: parts[1], information: parts[2], text: true}
	for _, at := range listedValue.FindAllStringSubmatchIndex(parts[2], -1) {
		e.information, e.text, e.values = e.information[:min(at[0], len(e.information))], false, append(e.values, parts[2][at[2]:at[3]])
	}
	e.cancelled = strings.Contains(record, "#####") || !e.text && (strings.HasSuffix(record, " e") || strings.HasSuffix(record, "|e"))
	if clockTime.MatchString(e.information) && !e.text {
		e.information = ""
	}
	return e, true
}

// name returns the first eight characters, against whose right edge a name
// stands. Programs that write the format are less exact, so a word that runs on
// is taken whole, unless it fills the five characters of the code as well.
func (e m5Entry) name(listed bool) string {
	const width, code = 8, 5
	text, end := []rune(e.information), width
	for end < len(text) && end < width+code && text[end-1] != ' ' && text[end] != ' ' {
		end++
	}
	if end == width+code {
		end = width
	}
	name := strings.TrimSpace(string(text[:min(end, len(text))]))
	if listed {
		name, _, _ = strings.Cut(name, "  ")
	}
	return draft.Name(name)
}

func (r *m5Reader) readEntry(row int, e m5Entry) {
	if address, err := strconv.Atoi(e.address); err == nil {
		r.count(address)
	}
	switch {
	case e.cancelled:
		r.passed.AddRow(row)
	case e.text:
		r.readText(row, strings.Trim(e.information, " |"))
	default:
		r.point(row, e.name(r.listing), e.values)
	}
}

// readText follows the records that start, continue and end a line. The last
// word of the first two is the line's number.
func (r *m5Reader) readText(row int, text string) {
	if units := m5Units.FindStringSubmatch(text); units != nil {
		r.bare, _ = notation.ParseUnit(units[1])
	}
	parts := m5Bound.FindStringSubmatch(text)
	if parts == nil {
		return
	}
	number := text[strings.LastIndexByte(text, ' ')+1:]
	switch {
	case parts[3] != "":
		r.line = nil
	case parts[2] != "" && r.numbered[number] != nil:
		r.line = r.numbered[number]
	case parts[2] != "" && len(r.lines) > 0 && !notation.StartsAsNumber(number):
		r.line = r.lines[len(r.lines)-1]
	default:
		r.begin(row, true)
		r.numbered[number] = r.line
		if method := m5Method.FindStringSubmatch(text + " "); method != nil {
			r.line.each = len(method[1]) / 2
		}
	}
}

func (r *m5Reader) point(row int, name string, blocks []string) {
	values, sighted := map[string]reading{}, ""
	for _, block := range blocks {
		kind, value := r.value(row, strings.TrimSpace(block))
		if _, ok := m5Roles[kind]; ok {
			sighted = kind
		}
		values[kind] = value
	}
	height, hasHeight := values["Z"]
	_, summed := values["Sh"]
	_, missed := values["dz"]
	delete(values, "")
	switch {
	case sighted != "":
		value, role := values[sighted], m5Roles[sighted]
		value.length = values["HD"].value + values["E"].value
		if hasHeight && role == backsight {
			r.height(row, name, height)
		}
		if r.read(row, name, role, false, value); hasHeight && role != backsight {
			r.height(row, name, height)
		}
	case hasHeight && len(values) == 1:
		r.height(row, name, height)
	case hasHeight && summed && missed: // beside a line's rise and misclosure, Z is the known height
		r.closeOn(row, height.value, observations.Optional{})
	case !hasHeight:
		r.passed.AddRow(row)
	}
}

// value reads a block such as "Rb        1.23456 m". Only the types that are
// used must make sense.
func (r *m5Reader) value(row int, block string) (kind string, value reading) {
	parts := m5Value.FindStringSubmatch(block)
	if kind, _, _ = strings.Cut(block, " "); parts != nil {
		kind = parts[1]
	}
	if _, sighted := m5Roles[kind]; !sighted && kind != "HD" && kind != "E" && kind != "Z" {
		return kind, value
	}
	if parts == nil {
		parts = make([]string, 4)
	}
	number, ok := notation.Plain(strings.TrimPrefix(strings.Replace(parts[2], ",", ".", 1), "+"))
	unit, _ := notation.ParseUnit(parts[3])
	if r.listing && parts[3] == "" {
		unit = r.bareUnit()
	}
	if !ok || unit.Dimension != notation.Length || math.Abs(number) > draft.Farthest {
		r.faultf(row, "%s is not a number with a unit of length", draft.Quote(strings.Join(strings.Fields(block), " ")))
		return kind, value
	}
	if unit == notation.Foot {
		unit = r.draft.ResolveFoot()
	}
	if r.unit = unit.Size; unit.IsFoot() {
		r.draft.UseUnit(unit)
	}
	decimals := len(parts[2]) - 1 - strings.IndexAny(parts[2]+".", ".,")
	return kind, reading{value: number * unit.Size, step: unit.Size / math.Pow10(max(decimals, 0))}
}

func (r *m5Reader) bareUnit() notation.Unit {
	switch {
	case r.bare.Size > 0:
	case r.draft.Units.Size > 0:
		r.bare = r.draft.Units
		r.draft.AssumeUnits(r.Source)
	default:
		r.bare = notation.Metre
		r.draft.AssumeMetres(r.Source)
	}
	return r.bare
}
