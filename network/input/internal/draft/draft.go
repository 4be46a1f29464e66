// Package draft holds a network while its files are being read.
//
// Readers add points, observations, faults and remarks. Finish then settles
// what no single file can: the coordinate system, the points under drawn lines,
// and the sigmas of rows that had none.
package draft

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// Limits bound what is read.
type Limits struct {
	Points, Observations int
	Bytes                int64 // of a file, after unzipping
	Depth                int   // of JSON and XML
}

// DefaultLimits are those of the design.
var DefaultLimits = Limits{Points: 2_000_000, Observations: 10_000_000, Bytes: 2 << 30, Depth: 64}

// faultsPerFile is where a file is given up as being something else altogether.
const faultsPerFile = 1000

// A Draft is a network under construction.
type Draft struct {
	Settings
	Limits Limits
	Net    network.Network
	// Columnless are the files that are no tables, and cannot be given a column.
	Columnless []string

	ctx     context.Context
	index   *index          // of Net.Points, by name
	earlier *index          // of Earlier.Points
	aliased map[string]bool // the aliases that were met
	defined []int           // the points that lists define, in order

	faults     network.Faults
	fileFaults int
	overLimit  bool
	tick       int

	sets    int
	zeniths bool             // some have been read
	flat    []network.Source // files that are in flat space by definition
	units   unitUse
	surveys []*Positions
	earthly
	drawn    drawing
	deferred []deferral
	checks   []func()
	guesses
	corrections corrections
}

// New returns an empty draft.
func New(ctx context.Context, settings Settings, limits Limits) *Draft {
	d := &Draft{Settings: settings, Limits: limits, ctx: ctx, index: newIndex(0), earlier: newIndex(0)}
	if settings.Earlier != nil {
		for i := range settings.Earlier.Points {
			d.earlier.set(settings.Earlier.Points[i].ID, i)
		}
		for i := range settings.Earlier.Observations {
			d.sets = max(d.sets, settings.Earlier.Observations[i].Set)
		}
	}
	d.Check(func() { d.Defer(d.reportAliases) }) // after the names of all other deferred steps
	return d
}

// BeginFile starts the count of faults afresh.
func (d *Draft) BeginFile() { d.fileFaults = 0 }

// Stopped reports whether a reader should give up its file. It is cheap enough
// to ask for every row.
func (d *Draft) Stopped() bool {
	if d.tick++; d.tick%1024 == 1 && d.ctx.Err() != nil {
		d.overLimit = true
	}
	return d.overLimit || d.fileFaults >= faultsPerFile
}

// Fault records why the input cannot be used, and returns the record for
// remedies to be added. The cure may be empty.
func (d *Draft) Fault(source network.Source, cause, cure string) *network.Fault {
	switch d.fileFaults++; {
	case d.fileFaults > faultsPerFile:
		return &network.Fault{}
	case d.fileFaults == faultsPerFile:
		d.faults = append(d.faults, network.Fault{Kind: network.BadInput, Source: network.Source{File: source.File},
			Cause: fmt.Sprintf("not read further, after %d faults", faultsPerFile)})
	}
	d.faults = append(d.faults, network.Fault{Kind: network.BadInput, Source: source, Cause: cause, Cure: cure})
	return &d.faults[len(d.faults)-1]
}

// Faults returns the number of faults so far.
func (d *Draft) Faults() int { return len(d.faults) }

// Notef records what was read, and how.
func (d *Draft) Notef(source network.Source, code network.Code, format string, args ...any) *network.Finding {
	return d.Net.Findings.Notef(code, format, args...).At(source)
}

// Warnf records what was assumed or passed over, and could be wrong.
func (d *Draft) Warnf(source network.Source, code network.Code, format string, args ...any) *network.Finding {
	return d.Net.Findings.Warnf(code, format, args...).At(source)
}

// Doubtf records a guess that nothing confirms, and that could move a point.
func (d *Draft) Doubtf(source network.Source, code network.Code, format string, args ...any) *network.Finding {
	return d.Net.Findings.Doubtf(code, format, args...).At(source)
}

// Reserve makes room for more points and observations, or refuses them if they
// would pass a limit.
func (d *Draft) Reserve(source network.Source, points, observed int) {
	if d.Within(source, points, len(d.Net.Observations)+observed) {
		d.Net.Points = slices.Grow(d.Net.Points, points)
		d.Net.Observations = slices.Grow(d.Net.Observations, observed)
		if len(d.Net.Points) == 0 {
			d.index = newIndex(points)
		}
	}
}

// Within reports whether so many points and observations are within the limits,
// and ends all reading if not.
func (d *Draft) Within(source network.Source, points, observed int) bool {
	switch source.Row = 0; {
	case d.overLimit:
	case points > d.Limits.Points:
		d.refuse(source, fmt.Sprintf("there are more than the limit of %s points", thousands(d.Limits.Points)))
	case observed > d.Limits.Observations:
		d.refuse(source, fmt.Sprintf("there are more than the limit of %s observations", thousands(d.Limits.Observations)))
	}
	return !d.overLimit
}

func (d *Draft) refuse(source network.Source, cause string) {
	d.BeginFile()
	d.Fault(source, cause, "split the network")
	d.overLimit = true
}

// Point returns the index of the point with a name, which is added if it is new.
func (d *Draft) Point(name string) int {
	name = d.Resolve(name)
	i, ok := d.index.find(name)
	if !ok {
		i, name = len(d.Net.Points), strings.Clone(name) // let go of the file's text
		d.index.set(name, i)
		d.Net.Points = append(roomy(d.Net.Points, d.Limits.Points), network.Point{ID: name})
	}
	return i
}

// roomy doubles a full list, up to about its limit. Append alone would grow it
// by quarters, and leave four times its size behind as garbage.
func roomy[T any](list []T, limit int) []T {
	if len(list) < cap(list) {
		return list
	}
	return append(make([]T, 0, len(list)+16+max(0, min(len(list), limit-len(list)))), list...)
}

// Knows reports whether the name is that of a point, here or in the campaign so far.
func (d *Draft) Knows(name string) bool {
	name = d.Resolve(name)
	_, here := d.index.find(name)
	return here || d.KnewEarlier(name)
}

// KnewEarlier reports whether the name is that of a point in the campaign so far.
func (d *Draft) KnewEarlier(name string) bool {
	_, ok := d.earlier.find(name)
	return ok
}

// Define adds a row of a list of points to what is known of that point. Its
// east and north, if any, are among the positions.
func (d *Draft) Define(row *network.Point, positions *Positions) int {
	i := d.Point(row.ID)
	d.Within(row.Source, len(d.Net.Points), 0)
	p := &d.Net.Points[i]
	d.joinEarth(p, row)
	if cause := conflict(p, row); cause != "" {
		d.Fault(row.Source, fmt.Sprintf("point %s has another %s at %s", p.ID, cause, p.Source), "remove one of the two")
		return i
	}
	if row.Given&^p.Given&observations.Plane != 0 {
		positions.points = append(positions.points, i)
	}
	for axis := observations.East; axis <= observations.Height; axis++ {
		if row.Given.Has(axis) && !p.Given.Has(axis) {
			p.Coordinates[axis] = row.Coordinates[axis] + 0 // no negative zero
		}
		p.Sigma[axis] = max(p.Sigma[axis], row.Sigma[axis])
	}
	p.Given, p.Fixed, p.Datum = p.Given|row.Given, p.Fixed|row.Fixed, p.Datum|row.Datum
	if row.Description != "" && (p.Description == "" || p.Source.File == "") {
		p.Description = row.Description
	}
	if p.Source.File == "" {
		p.Source, d.defined = row.Source, append(d.defined, i)
	}
	return i
}

// conflict names the value in which two rows of a point differ, if any.
func conflict(a, b *network.Point) string {
	for axis := observations.East; axis <= observations.Height; axis++ {
		slack := 1e-6
		if axis != observations.Height && couldBeDegrees(a.Coordinates) {
			slack = 1e-10
		}
		if (a.Given & b.Given).Has(axis) && math.Abs(a.Coordinates[axis]-b.Coordinates[axis]) > slack {
			return fmt.Sprintf("%s, %.12g and not %.12g,", axis, a.Coordinates[axis], b.Coordinates[axis])
		}
		if a.Sigma[axis] > 0 && b.Sigma[axis] > 0 && math.Abs(a.Sigma[axis]-b.Sigma[axis]) > 1e-9 {
			return "sigma of its " + axis.String()
		}
	}
	return ""
}

// Farthest bounds any length or coordinate, in metres: more than a northing
// with its zone before it, and little enough that squares stay exact to a mm.
const Farthest = 1e8

// Add appends an observation, unless no such reading can exist. One with no
// Sigma gets that of a model later. A From of Unattached awaits Attach.
func (d *Draft) Add(o *network.Observation) (index int, ok bool) {
	traits := o.Type.Traits()
	if o.From != Unattached && !d.distinct(o, traits.Marks) {
		return 0, false
	}
	switch size := math.Abs(o.Value); {
	case traits.Positive && o.Value <= 0:
		d.Fault(o.Source, fmt.Sprintf("a %s of %.10g m is not above zero", traits.Name, o.Value), "")
	case size > Farthest || math.IsNaN(size):
		d.Fault(o.Source, fmt.Sprintf("a %s of %.4g m is larger than the earth", traits.Name, o.Value), "")
	case d.Within(o.Source, len(d.Net.Points), len(d.Net.Observations)+1):
		d.correct(o)
		d.Net.Observations = append(roomy(d.Net.Observations, d.Limits.Observations), *o)
		d.zeniths = d.zeniths || o.Type == observations.Zenith{}
		return len(d.Net.Observations) - 1, true
	}
	return 0, false
}

func (d *Draft) distinct(o *network.Observation, marks int) bool {
	twice := o.From
	switch {
	case marks > 1 && o.From == o.To, marks > 2 && o.From == o.Back:
	case marks > 2 && o.To == o.Back:
		twice = o.To
	default:
		return true
	}
	d.Fault(o.Source, fmt.Sprintf("the %s runs from %s to itself", o.Type.Traits().Name, d.Net.Points[twice].ID), "check the names")
	return false
}

// NewSet returns a number for a set of directions, which no other has.
func (d *Draft) NewSet() int {
	d.sets++
	return d.sets
}

// Flat says that a file's zenith angles are in flat space by its definition.
func (d *Draft) Flat(source network.Source) { d.flat = append(d.flat, source) }
