package tabular

import (
	"cmp"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/heading"
	"github.com/netadjust/netadjust/network/input/internal/table"
	"github.com/netadjust/netadjust/observations"
)

// classify also takes, for a plan, a header that has the ends of lines and no values.
func (m Map) classify(headers []string) []*layout {
	if found := classify(headers); found != nil || !m.Planning {
		return found
	}
	l := planLayout(parseHeaders(headers))
	if !l.has("from", "at") || !l.has("to") && (!l.has("type") || l.first("type").index == absent) {
		return nil
	}
	l.width = len(headers)
	return []*layout{l}
}

// absent is the index of a column that the table lacks, and that reads as empty.
const absent = table.MaxColumns + 1

// planLayout lays out a table with no column of values as if it had an empty one,
// and likewise one of types.
func planLayout(columns []column) *layout {
	if l := observationLayout(columns); l.has("type") && l.has("value") || l.has(typedFields...) && !l.has("type") {
		return l
	}
	for _, header := range []string{"type", "value"} {
		if !slices.ContainsFunc(columns, func(c column) bool { return c.can(heading.Field(header)) }) {
			columns = append(slices.Clip(columns), column{Heading: heading.Parse(header), index: absent, header: header})
		}
	}
	l := observationLayout(columns)
	l.columns = slices.DeleteFunc(l.columns, func(c *column) bool { return c.index == absent })
	return l
}

// typeWords splits a text such as "direction+distance". A vector is its three components.
func typeWords(text string) (words []string) {
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("+,;", r) }) {
		if word = strings.TrimSpace(word); slices.Contains([]string{"vector", "baseline", "gnss"}, strings.ToLower(word)) {
			words = append(words, "d_east", "d_north", "d_height")
		} else if word != "" {
			words = append(words, word)
		}
	}
	return words
}

// TypesOf returns the types that a text names, or else the word that is none.
func TypesOf(text string) (types []observations.Type, unknown string) {
	for _, word := range typeWords(text) {
		kind, ok := observations.ByName(string(typeNames{}.field(word)))
		if !ok {
			return nil, word
		}
		if !slices.Contains(types, kind) {
			types = append(types, kind)
		}
	}
	return types, ""
}

// A planReader reads the rows of a list of observations that have no value.
type planReader struct {
	*observationReader
	cost   *column
	named  map[string]*measure
	setsOf map[[2]string]int // by group and label
}

func (r *observationReader) newPlanReader() *planReader {
	if !r.Draft.Planning {
		return nil
	}
	return &planReader{r, r.adopt("cost", 1), map[string]*measure{}, map[[2]string]int{}}
}

func unfilled(c *column, row *table.Row) bool {
	text := c.peek(row)
	return text == "" || text == "?" || heading.Means(text, "nothing")
}

// takes reports whether a row is a planned one, and if so finds what it is to measure.
func (r *planReader) takes(row *table.Row) bool {
	if r == nil || !unfilled(r.value, row) {
		return false
	}
	wide := slices.DeleteFunc(slices.Clone(r.measures[:r.wide]), func(m *measure) bool { return m.field == "distance" && r.lengthOfRun() != nil })
	if slices.ContainsFunc(wide, func(m *measure) bool { return !unfilled(m.value, row) }) {
		return false
	}
	if r.typeColumn != nil && (r.wide == 0 || r.typeColumn.peek(row) != "") {
		wide = r.measuresNamed(cmp.Or(r.text(row, r.typeColumn), r.Draft.PlannedTypes))
	}
	r.numbers = r.numbers || row.Vertices != nil // a drawn line is never a note
	cost, _, priced := r.number(row, r.cost)
	if cost < 0 || cost > 1e15 {
		r.problemf("", "a cost of %g is not possible", cost)
	}
	for _, m := range wide {
		f := found{measure: m, planned: &network.Planned{Cost: observations.Optional{Value: cost, Valid: priced}}}
		text, unit := m.sigma.peek(row), r.rowUnit(row, m)
		if m.traits.Angular && unit.Size > 0 {
			r.Draft.UseUnit(unit)
		}
		if constant, ppm, err := observations.ParsePPM(text); err == nil && m.traits.Positive && strings.HasSuffix(text, "ppm") && constant+ppm > 0 {
			f.planned.Model, f.deviation = observations.SigmaModel{Constant: constant, PPM: ppm}, constant+ppm/1000
		} else {
			f.deviation = r.readSigma(row, m, 0, unit)
		}
		r.found = append(r.found, f)
	}
	return true
}

// lengthOfRun returns the column of distances, if they are only the lengths of
// leveling runs. So they are where no run has its height difference yet.
func (r *planReader) lengthOfRun() *column {
	if c := r.first("distance"); r.run.borrowed && (c.census.withRise == 0 || !r.run.alsoDistances) {
		if r.run.length.column == nil {
			r.run.length = lengthColumn{c, r.runUnit(c)}
			r.Draft.Notef(r.Source, "column-meaning", "beside a height difference, %s is the length of the run", draft.Quote(c.header))
		}
		return c
	}
	return nil
}

func (r *planReader) measuresNamed(text string) (measures []*measure) {
	if text == "" {
		r.problemf("write dh, distance, direction or the like in a column headed type, or name the type with "+network.Setting{Name: "type"}.String(),
			"the row does not say what is to be measured")
	}
	for _, word := range typeWords(text) {
		if r.named[word] == nil {
			field := r.types.field(word)
			if field == "" {
				r.problemf("write dh, distance, direction, angle, azimuth, slope_distance, zenith or vector", "%s is not a type of observation", draft.Quote(word))
				return nil
			}
			r.named[word] = r.newNamedMeasure(field, r.value, heading.Parse(word))
			r.measures = append(r.measures, r.named[word])
		}
		measures = append(measures, r.named[word])
	}
	return measures
}

// add adds one planned observation. A station's directions are one set, unless
// their groups or labels differ.
func (r *planReader) add(o *network.Observation, f found, label string) (index int, ok bool) {
	if b, lettered := o.Type.(observations.Baseline); lettered {
		o.Type = observations.CoordinateDifference{Axis: b.Axis}
		r.warnOnce("vector-frame", "dx, dy and dz have no values, and are planned as differences east, north and in height, with the sigmas in that order")
	}
	if key := [2]string{o.Group, label}; f.traits.Oriented {
		if r.setsOf[key] == 0 {
			r.setsOf[key] = r.Draft.NewSet()
		}
		o.Set = r.setsOf[key]
	}
	return r.Draft.AddPlanned(o, *f.planned)
}

// isPlanned reports whether a row is plainly one to plan. With no number in it, a
// row such as "distance,P,H" would pass for the header of a list of points.
func (w *walker) isPlanned(row *table.Row) bool {
	layouts := w.waiting.layouts
	if layouts == nil {
		layouts = w.current.layouts
	}
	return w.job.Map.Planning && slices.ContainsFunc(layouts, func(l *layout) bool {
		from, to := l.first("from", "at").peek(row), l.first("to").peek(row)
		if l.kind != Observations || from == "" {
			return false
		}
		if types, _ := TypesOf(l.first("type").peek(row)); types == nil {
			return len(from) == 1 && len(to) == 1
		}
		return !slices.ContainsFunc(row.Cells, func(cell table.Cell) bool { return len(cell.Text) > 1 && heading.Means(cell.Text, "to") })
	})
}
