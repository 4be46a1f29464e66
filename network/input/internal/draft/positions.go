package draft

import (
	"math"
	"slices"

	"github.com/netadjust/netadjust/internal/geodesy"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// A Space says whether easts and norths are lengths or degrees.
type Space uint8

// The spaces. The likely ones are what a kind of file usually holds.
const (
	Plane Space = iota + 1
	Degrees
	LikelyPlane
	LikelyDegrees
)

// Positions are the easts and norths of one table or file, which are all in
// one space.
type Positions struct {
	Source network.Source
	Space  Space
	// Unit is what the coordinates were multiplied by, as if they were lengths.
	Unit float64
	// System is the one that their file names, or nil. HeightUnit is that of the
	// heights in its geometry, or 0 for Unit.
	System     *geodesy.System
	HeightUnit float64

	// Twin is a point's longitude, latitude, east and north, if a table has all four.
	Twin *[4]float64

	points []int
	lines  []int // indexes drawing.lines
}

// NewPositions returns an empty set of positions, for Define and Attach.
func (d *Draft) NewPositions(source network.Source, space Space) *Positions {
	if space >= LikelyPlane && d.Coordinates != 0 {
		space = d.Coordinates
	}
	p := &Positions{Source: source, Space: space, Unit: 1}
	d.surveys = append(d.surveys, p)
	return p
}

func (p *Positions) empty() bool { return len(p.points)+len(p.lines) == 0 }

// places returns the coordinates of the points and of the lines' ends.
func (d *Draft) places(p *Positions) []*observations.Vector {
	places := make([]*observations.Vector, 0, len(p.points)+2*len(p.lines))
	for _, i := range p.points {
		places = append(places, &d.Net.Points[i].Coordinates)
	}
	for _, i := range p.lines {
		places = append(places, &d.drawn.lines[i].ends[0], &d.drawn.lines[i].ends[1])
	}
	return places
}

func couldBeDegrees(v observations.Vector) bool { return math.Abs(v[0]) <= 360 && math.Abs(v[1]) <= 90 }

// settleSpace decides whether positions that could be either are degrees: by
// their size, then by the distances measured between them, then by their looks.
func (d *Draft) settleSpace(p *Positions) {
	if p.Space == Plane || p.empty() {
		return
	}
	places := d.places(p)
	raw := func(v *observations.Vector) observations.Vector {
		return observations.Vector{v[0] / p.Unit, v[1] / p.Unit}
	}
	outside := slices.ContainsFunc(places, func(v *observations.Vector) bool { return !couldBeDegrees(raw(v)) })
	swappable := !slices.ContainsFunc(places, func(v *observations.Vector) bool {
		r := raw(v)
		return !couldBeDegrees(observations.Vector{r[1], r[0]})
	})
	if outside && !swappable && p.Space != Degrees {
		if p.Space == LikelyDegrees {
			d.Notef(p.Source, "coordinates-kind", "the coordinates are too large for longitude and latitude, and are read as east and north")
		}
		p.Space = Plane
		return
	}
	usual, fit := p.Space, d.fitDistances(p)
	switch {
	case p.Space == Degrees:
	case fit.lines > 0 && fit.plane < math.Log(5):
		p.Space = Plane
	case fit.lines > 0 && min(fit.degrees, fit.swapped) < math.Log(5), d.lookLikeDegrees(p, places):
		p.Space = Degrees
	default:
		p.Space = Plane
	}
	swapped := fit.lines > 2 && fit.favoursSwap()
	if p.Space == Degrees && !outside && swappable && fit.lines <= 2 {
		shape := d.fitShape(p)
		if likely := shape.favoursSwap() && shape.swapped < 0.01; likely && shape.lines > 2 {
			swapped = true
		} else if likely {
			d.Doubtf(p.Source, "lonlat-order", "the survey fits these points only if longitude and latitude are swapped; check their order")
		}
	}
	switch {
	case p.Space == Degrees && (outside || swapped):
		d.Fault(p.Source, "the coordinates cannot be longitude and latitude in that order",
			"if latitude comes first, swap them").
			Offer("for columns x and y", "axes=ne").Offer("if they are lengths", "coordinates=plane")
	case p.Space == Degrees && usual == LikelyPlane:
		d.Doubtf(p.Source, "coordinates-kind", "east and north look like degrees, and are read as longitude and latitude").
			Rival("if they are lengths", "coordinates=plane").Offer("to confirm", "coordinates=lonlat")
	case p.Space == Plane && usual == LikelyDegrees:
		d.Doubtf(p.Source, "coordinates-kind", "the coordinates do not suit longitude and latitude, and are read as east and north").
			Rival("if they are degrees", "coordinates=lonlat").Offer("to confirm", "coordinates=plane")
	}
}

// lookLikeDegrees judges positions that no distance was measured between.
func (d *Draft) lookLikeDegrees(p *Positions, places []*observations.Vector) bool {
	extent, fine := 0.0, 0
	for _, v := range places {
		x, y := v[0]/p.Unit, v[1]/p.Unit
		extent = max(extent, math.Abs(math.Remainder(x-places[0][0]/p.Unit, 360)), math.Abs(y-places[0][1]/p.Unit))
		if math.Abs(math.Remainder(x, 1e-4)) > 1e-10 || math.Abs(math.Remainder(y, 1e-4)) > 1e-10 {
			fine++ // finer than 0.1 mm, if these were metres
		}
	}
	if d.Earlier != nil && (d.Earlier.Frame.Geographic || slices.ContainsFunc(d.Earlier.Points, func(q network.Point) bool { return placed(&q) })) {
		return d.Earlier.Frame.Geographic && (p.Space == LikelyDegrees || extent < 1)
	}
	if p.Space == LikelyDegrees {
		return extent < 10 || 2*fine > len(places) && extent < 50
	}
	return extent > 0 && extent < 0.5 || 2*fine > len(places) && extent < 10
}
