package draft

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/observations"
)

// A Correction reads a name or a value of one row as another. It holds what the
// row must say, so that it cannot fall on another row when the file is edited.
//
// It is made as the row is added, so that sigmas, sets and the readers' checks
// follow from it as they would from a mended file.
type Correction struct {
	Place    string
	Row      int
	Old, New string

	changed int // observations
	renamed bool
	trouble string
}

// corrections are those of a draft, in the order given and by their rows.
type corrections struct {
	all   []Correction
	byRow map[int][]*Correction
}

// Correct gives the corrections to make in what is read from now on.
func (d *Draft) Correct(all []Correction) {
	d.corrections = corrections{slices.Clone(all), map[int][]*Correction{}}
	for k := range all {
		d.corrections.byRow[all[k].Row] = append(d.corrections.byRow[all[k].Row], &d.corrections.all[k])
	}
}

// Corrected returns a distance as it will be added, for a sigma that depends on it.
func (d *Draft) Corrected(source network.Source, distance float64) float64 {
	o := network.Observation{Type: observations.Distance{}, Value: distance, Source: source}
	for _, c := range d.corrections.byRow[source.Row] {
		if trial := *c; trial.covers(&o) {
			trial.revalue(&o)
		}
	}
	return o.Value
}

// correct makes the corrections of an observation that is being added. The
// value of a vector waits for its frame, which may change its sign.
func (d *Draft) correct(o *network.Observation) {
	for _, c := range d.corrections.byRow[o.Source.Row] {
		if c.covers(o) && o.From != Unattached && !d.rename(c, o) && FamilyOf(o.Type) != Vectors {
			c.revalue(o)
		}
	}
}

// correctRest makes the corrections whose name or value was not yet what the
// report gives when their row was added, and refuses those that do not fit.
func (d *Draft) correctRest() {
	for k := range d.corrections.all {
		c := &d.corrections.all[k]
		rows := d.Net.ObservationsNamed(c.Place)
		if c.changed == 0 {
			for _, i := range rows {
				if o := &d.Net.Observations[i]; !d.rename(c, o) {
					c.revalue(o)
				}
			}
		}
		switch {
		case rows == nil:
			c.trouble = "that row gives no observation"
		case c.changed == 0:
			c.trouble = cmp.Or(c.trouble, "the row has no such name, and no such value with its unit")
		case c.renamed && !d.knownBeyond(c.New, rows):
			c.trouble = "no point has that name"
		case !c.renamed && c.changed > 1:
			c.trouble = "the row has that value more than once"
		}
		if c.trouble != "" {
			d.Fault(network.Source{}, fmt.Sprintf("%s cannot be read as %s in %s: %s", Quote(c.Old), Quote(c.New), c.Place, c.trouble),
				"if the file has been edited, take the correction away").Offer("to give another", "correct")
			continue
		}
		d.Warnf(d.Net.Observations[rows[0]].Source, "corrected", "the file says %s, which a setting corrects to %s", c.Old, c.New).Citing(rows...)
	}
}

func (c *Correction) covers(o *network.Observation) bool {
	alone := network.Network{Observations: []network.Observation{*o}}
	return o.Planned == nil && alone.ObservationsNamed(c.Place) != nil
}

// rename reports whether the observation has the old name at one of its ends.
func (d *Draft) rename(c *Correction, o *network.Observation) bool {
	ends := []*int{&o.From, &o.To, &o.Back}[:o.Type.Traits().Marks]
	at := func(name string) int {
		return slices.IndexFunc(ends, func(end *int) bool { return d.Net.Points[*end].ID == d.Resolve(name) })
	}
	switch k := at(c.Old); {
	case k < 0:
		return false
	case at(c.New) >= 0:
		c.trouble = "the row would then name one point twice"
	default:
		*ends[k], c.changed, c.renamed = d.Point(c.New), c.changed+1, true
	}
	return true
}

func (c *Correction) revalue(o *network.Observation) {
	old, slack, dimension := quantity(c.Old)
	traits, gap, wanted := o.Type.Traits(), o.Value-old, notation.Length
	if traits.Angular {
		gap, wanted = math.Remainder(gap, 2*math.Pi), notation.Angle
	}
	switch value, _, same := quantity(c.New); {
	case slack == 0 || dimension != wanted || math.Abs(gap) > slack:
	case same != dimension:
		c.trouble = "the new value needs a unit like the old one's"
	case value <= 0 && traits.Positive:
		c.trouble = "the value must be above zero"
	case math.Abs(value) > Farthest:
		c.trouble = "the value is larger than the earth"
	default:
		if o.Value, c.changed = value, c.changed+1; traits.Angular {
			o.Value = numeric.OnCircle(value)
		}
	}
}

// knownBeyond reports whether a list, the campaign or any but some observations name a point.
func (d *Draft) knownBeyond(name string, rows []int) bool {
	p := d.Point(name)
	if d.Net.Points[p].Source.File != "" || d.KnewEarlier(d.Net.Points[p].ID) {
		return true
	}
	for i := range d.Net.Observations {
		if marks, count := d.Net.Observations[i].Marks(); slices.Contains(marks[:count], p) && !slices.Contains(rows, i) {
			return true
		}
	}
	return false
}

// correctedAway returns the points that were no more than a slip in a name.
func (d *Draft) correctedAway() map[int]bool {
	gone := map[int]bool{}
	for _, c := range d.corrections.all {
		if p, found := d.index.find(d.Resolve(c.Old)); c.renamed && found && d.Net.Points[p].Source.File == "" {
			gone[p] = true
		}
	}
	for i := 0; i < len(d.Net.Observations) && len(gone) > 0; i++ {
		marks, count := d.Net.Observations[i].Marks()
		for _, p := range marks[:count] {
			delete(gone, p)
		}
	}
	return gone
}

// quantity reads a number with its unit, or degrees, minutes and seconds. The slack
// is what a report's rounding may have cost it. What is neither has no dimension.
func quantity(text string) (value, slack float64, dimension notation.Dimension) {
	const degree = math.Pi / 180
	numeral, unit := notation.CutUnit(text)
	if number, ok := notation.Plain(strings.TrimSpace(numeral)); ok && unit.Size > 0 {
		return number * unit.Size, 1e-4 * min(unit.Size, 1), unit.Dimension
	}
	if degrees, err := notation.ParseSexagesimal(text); err == nil && strings.Contains(text, "°") {
		return degrees * degree, 1e-4 * degree, notation.Angle
	}
	return 0, 0, dimension
}
