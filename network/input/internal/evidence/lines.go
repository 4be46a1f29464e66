package evidence

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/network/input/internal/heading"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/network/input/internal/tabular"
	"github.com/netadjust/netadjust/observations"
)

// Headers that are believed, whatever their columns hold.
var (
	otherValues = []heading.Field{"direction", "angle", "azimuth", "zenith", "slope_distance", "d_east", "d_north", "dx", "dy", "dh_back", "backsight", "foresight"}
	companions  = []heading.Field{"length", "setups", "sigma", "sigma_dh", "sigma_distance", "sigma_height", "sigma_slope_distance", "sigma_direction", "sigma_angle", "sigma_azimuth", "sigma_zenith",
		"instrument_height", "target_height"}
	labels = []heading.Field{"type", "group", "set", "use", "skip", "unit"}
)

const unconfirmed = "no loop and no control confirms that"

// A lineReading gives roles to the columns of a block of observations.
type lineReading struct {
	*Block
	job   *job
	ends  *ends
	roles roles
}

// readLines works out a block that has ends.
func (j *job) readLines(b *Block, f *frame) {
	r := &lineReading{Block: b, job: j, ends: b.ends[0]}
	var trials []*trial
	for _, e := range b.ends {
		tried := r.tryColumns(e, f)
		if len(tried) > 0 && (trials == nil && e == r.ends || tried[0].odds() > convincing && (trials == nil || tried[0].odds() > 1.5*trials[0].odds())) {
			r.ends, trials = e, tried
		}
	}
	r.roles, b.rises, b.chosen, b.axes, b.Reading = newRoles(b), nil, r.ends, observations.Plane, Reading{}
	r.nameEnds(false)
	r.believeHeaders()
	distances, matched := r.matchCoordinates()
	closing := len(trials) > 0 && trials[0].odds() > convincing && (trials[0].negative || !matched || trials[0].column != distances)
	switch said := r.roles.column("dh"); {
	case r.roles.has("type") && r.roles.has("value"), r.roles.has(otherValues...) && said == nil:
		r.readAsHeaded()
	case said != nil:
		t := &trial{column: said}
		t.try(r.ends, f, j.unit)
		r.readRises([]*trial{t})
	case closing:
		r.readRises(trials)
	case r.hasBacksights():
		if r.readAngles(); r.Standing == Unread {
			b.Columns = r.roles.list()
			return
		}
	case distances != nil && (matched || !slices.ContainsFunc(trials, (*trial).plausible) && (r.roles.has("distance") || r.likelyDistances(distances))):
		r.readDistances(distances, matched)
	case len(trials) > 0:
		r.readRises(trials)
	default:
		if i := slices.IndexFunc(r.roles.free(), func(c *column) bool { return c.angles }); i >= 0 {
			r.roles.set(r.roles.free()[i], "direction")
		}
		b.Reading = Reading{Columns: r.roles.list(), Why: "no column holds a height difference or a distance"}
		return
	}
	if r.Standing != Unread {
		r.accountForColumns()
	}
	if b.Columns = r.roles.list(); !(tabular.Map{}).Header(tabular.Spelled(b.Columns)) {
		b.Standing, b.Why, b.amends = Unread, "the known headers cover only a part of a value", false
	}
	b.Parts = []tabular.Part{{First: b.First, Last: b.Last, Columns: b.Columns}}
}

// unsaid reports whether a column holds numbers of which its header says nothing sure.
func unsaid(c *column) bool {
	return c.numeric() && !c.says(otherValues...) && !c.says(companions...) && !c.says(labels...) && !c.says("remark", "result", "distance", "weight") &&
		!c.angles && !c.part && c.Unit.Dimension != notation.Angle && c.header != tabular.PassOver
}

func (r *lineReading) nameEnds(reversed bool) {
	from, to := "from", "to"
	if reversed {
		from, to = to, from
	}
	if r.ends.joined() {
		r.roles.set(r.ends.first, from+"-"+to)
		return
	}
	r.roles.set(r.ends.first, from)
	r.roles.set(r.ends.second, to)
}

// believeHeaders keeps the headers that are known, if they suit their columns.
func (r *lineReading) believeHeaders() {
	for _, c := range r.roles.free() {
		switch {
		case c.part, c.says(labels...), c.says("dh", "distance") && c.numeric(), c.says(companions...) && c.filled() > 0,
			c.says(otherValues...) && (c.count[whole] < c.filled() || c.Unit.Size > 0):
			r.roles.keep(c)
		case c.count[word] == len(c.cells) && namesTypes(c) && !r.roles.has("type"):
			r.roles.set(c, "type")
		}
	}
	if types := r.roles.column("type"); types != nil && !r.roles.has("dh", "distance") {
		i := slices.IndexFunc(r.roles.free(), func(c *column) bool { return c.says("value") })
		if i < 0 {
			i = slices.IndexFunc(r.roles.free(), func(c *column) bool { return c.count[decimal] > 0 })
		}
		if i >= 0 && namesTypes(types) {
			r.roles.set(r.roles.free()[i], r.roles.free()[i].as("value"))
		} else {
			r.roles.set(types, "group")
		}
	}
}

// namesTypes reports whether a column holds more than one type of observation.
// With only one, the values tell more than a letter does.
func namesTypes(c *column) bool {
	texts := c.few(8)
	for text := range texts {
		parsed := &column{Heading: heading.Parse(text)}
		if text != "" && !parsed.says("dh", "distance", "slope_distance", "direction", "angle", "azimuth", "zenith") {
			return false
		}
	}
	return len(texts) > 1 || len(texts) == 1 && c.says("type")
}

// readAsHeaded serves a block whose header names the values, but not the ends.
func (r *lineReading) readAsHeaded() {
	r.axes, r.amends = observations.Space, true
	r.confirm("two columns hold the same point names, as the ends of lines do")
	if r.hasBacksights() || r.ends.shared < 0.5 || len(r.lines) < len(r.ends.names)-1 {
		r.doubt("nothing checks which columns name the ends")
	}
}

// positives returns the unread columns of positive numbers after the names,
// the nearest to a column first.
func (r *lineReading) positives(near *column) (found []*column) {
	const finestSigma = 1e-4 // metres; what is less may be a variance
	for _, c := range r.roles.free() {
		if unsaid(c) && !c.negative && c.size > finestSigma && c.size < 1e6 && !c.switches() && !c.hints("weight") && (c.index > r.ends.first.index || c.count[decimal] > 0) &&
			(!c.serial || len(c.cells) < 5) && (r.Origin != Headed || c.Unit == notation.Kilometre || c.Unit == notation.Metre && c.size > 15) {
			found = append(found, c)
		}
	}
	away := func(c *column) int { return max(2*(c.index-near.index), 2*(near.index-c.index)+1) }
	slices.SortStableFunc(found, func(a, b *column) int { return cmp.Compare(away(a), away(b)) })
	return found
}

// plausible reports whether a column looks like height differences, and no loop
// says otherwise.
func (t *trial) plausible() bool {
	return t.fore == nil && (t.hints("dh") || t.negative && t.places >= 2 && !t.refuted)
}

// mayCountRows reports whether an end is a first column that counts upward, as
// it does in the second part of a list, while other columns could be the ends.
func (r *lineReading) mayCountRows() bool {
	first := r.columns[0]
	for row, x := range first.cells {
		if x.class != whole || x.value != first.cells[0].value+float64(row) {
			return false
		}
	}
	return r.ends.holds(first) && !r.ends.said() && slices.ContainsFunc(r.Block.ends, func(e *ends) bool {
		return !e.holds(first) && e.first.index <= 2 && e.second.index <= 2
	})
}

// accountForColumns doubts a reading that leaves out what could change it.
func (r *lineReading) accountForColumns() {
	weighted := r.rises != nil && r.roles.has("length", "distance", "setups", "sigma")
	for _, c := range []*column{r.ends.first, r.ends.second} {
		if c.count[decimal] > 0 && !c.hints("from", "at", "to") {
			r.doubt(fmt.Sprintf("column %d holds both names and decimal numbers", c.index+1))
		}
	}
	if r.mayCountRows() {
		r.doubt("column 1 may only number the rows, with the ends of the lines after it")
	}
	var numbers []string
	for _, c := range r.roles.free() {
		switch harmless := c.filled() == 0 || c.serial || c.says("remark", "result") || c.few(1) != nil && len(c.cells) > 1 && c.count[decimal] == 0; {
		case r.Origin == Headed && c.header != "":
			r.roles.keep(c) // to be reported like any other header that is not known
		case harmless:
		case c.switches():
			r.doubt(fmt.Sprintf("column %d is not read, and may switch rows off", c.index+1))
		case c.numeric() && (c.index > r.ends.first.index || c.count[decimal] > 0) && (!weighted || c.count[decimal] > 0 && !c.negative && !r.roles.keptAny("length", "distance", "sigma")),
			c.angles, c.cells[0].odd && notation.StartsAsNumber(c.cells[0].text):
			numbers = append(numbers, fmt.Sprint(c.index+1))
		}
	}
	if numbers != nil {
		r.doubt("nothing says what the numbers in column " + strings.Join(numbers, " and ") + " are")
	}
}
