package draft

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/netadjust/netadjust/internal/geodesy"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// earthly is what the readers have told of datums, norths, vectors and heights.
type earthly struct {
	named      *geodesy.Datum // that of a grid made or turned for the network, which its definition does not name
	trueNorth  map[network.Source]bool
	lettered   []*lettered
	SaysUp     bool  // a vector's third component is headed "up", as in a station's own horizon
	twoHeights Tally // the points with one height too many
}

// somewhere returns the east and north of a point, the campaign's before these
// files'. It must not be called while any are still degrees.
func (d *Draft) somewhere() (at [2]float64, ok bool) {
	for _, n := range []*network.Network{d.Earlier, &d.Net} {
		for i := 0; n != nil && i < len(n.Points); i++ {
			if placed(&n.Points[i]) {
				return [2]float64(n.Points[i].Coordinates[:2]), true
			}
		}
	}
	return at, false
}

// projection returns the network's grid with the datum shift that suits it, or nil.
func (d *Draft) projection() *geodesy.Projection {
	grid, err := geodesy.Parse(d.Net.Frame.Projection)
	if err != nil {
		return nil
	}
	if at, ok := d.somewhere(); ok {
		return grid.Near(at[0], at[1])
	}
	return grid
}

// faceGrid follows the sign of the coordinates on a grid that is written both ways.
func (d *Draft) faceGrid(plane *Positions) {
	grid, err := geodesy.Parse(d.Frame.Projection)
	if err != nil {
		return
	}
	at, ok := d.somewhere()
	if fresh := d.Earlier == nil || d.Earlier.Frame.Projection == ""; fresh && plane != nil {
		at = [2]float64(d.places(plane)[0][:2])
	} else if fresh {
		ok = false
	}
	southward, _ := grid.Southward()
	if definition, turned := grid.Facing(at[0], at[1]); ok && turned {
		d.Warnf(network.Source{}, "grid", "the coordinates have the opposite signs to those of %s, so that grid is turned by 180° to suit them", d.Frame.Projection)
		d.Frame.Projection, d.named, southward = definition, new(grid.Datum()), !southward
	}
	if southward {
		d.Notef(network.Source{}, "grid", "on this grid, east stands for Y, which grows to the west, and north for X, which grows to the south")
	}
}

// compareGrids holds the grids that files name against the one that the job is on.
func (d *Draft) compareGrids(plane *Positions) {
	frame := d.Net.Frame
	if plane != nil && !frame.Geographic {
		d.Net.Grid = frame.Projection
	}
	if d.Earlier != nil {
		d.Net.Grid = cmp.Or(d.Net.Grid, d.Earlier.Grid)
	}
	for _, p := range d.surveys {
		if p.System == nil || p.Space != Plane || p.empty() {
			continue
		}
		d.Net.Grid = cmp.Or(d.Net.Grid, p.System.Name)
		chosen, err := geodesy.Parse(d.Net.Grid)
		if p.System.Grid == nil || err != nil {
			continue
		}
		own, at := p.System.Grid.Unshifted(), d.places(p)[0]
		if definition, turned := own.Facing(at[0], at[1]); turned {
			own, _ = geodesy.Parse(definition)
		}
		if definition, turned := chosen.Facing(at[0], at[1]); turned && frame.Projection == "" {
			chosen, _ = geodesy.Parse(definition)
		}
		east, north := chosen.Unshifted().Forward(own.Unshifted().Inverse(at[0], at[1]))
		switch same := own.Datum().Same(chosen.Datum()); {
		case !same && (own.Shifted() || chosen.Shifted()), !(math.Hypot(east-at[0], north-at[1]) < 0.01):
			d.Fault(p.Source, fmt.Sprintf("is on the grid %s, and not on %s", p.System.Name, d.Net.Grid), "export it on that grid").
				Offer("if the whole job is on the file's grid", "crs="+p.System.Name)
		case !same:
			d.Warnf(p.Source, "datum-shift", "is on %s and the job on %s, which may lie a metre or two apart; its coordinates are taken as they stand",
				own.Datum().Name, chosen.Datum().Name)
		}
	}
}

// reportUnreduced speaks up where a file names a grid that distances are not reduced to.
func (d *Draft) reportUnreduced() {
	grid, err := geodesy.Parse(d.Net.Grid)
	at, ok := d.somewhere()
	if err != nil || !ok || d.Net.Frame.Projection != "" || d.Net.Frame.ScaleFactor != 0 {
		return
	}
	scale, _ := grid.Reduce(at, at)
	measured, matters := false, false
	for i := range d.Net.Observations {
		if o := &d.Net.Observations[i]; FamilyOf(o.Type) == Distances && !o.Unused {
			measured, matters = true, matters || math.Abs(scale-1)*o.Value > o.Sigma
		}
	}
	if !measured {
		return
	}
	f := d.Warnf(network.Source{}, "grid-not-applied", "the points are on the grid %s, whose scale is %.6f there, but distances are taken as they stand", d.Net.Grid, scale).
		Rival("if distances were measured on the ground", "crs="+d.Net.Grid).Offer("if they are reduced to the grid already", "scale-factor=1")
	if matters {
		f.Level = network.DoubtLevel
	}
}

// systemOf returns the system that some longitudes and latitudes are said to be in, or nil.
func (d *Draft) systemOf(p *Positions) *geodesy.System {
	if p.System == nil && d.System != nil && d.System.Kind != geodesy.Grid {
		return d.System
	}
	return p.System
}

// datumOfDegrees returns the datum for a grid that is made for the network.
func (d *Draft) datumOfDegrees(first *Positions) geodesy.Datum {
	if d.System != nil {
		return d.System.Datum
	} else if first.System != nil {
		return first.System.Datum
	}
	return geodesy.WGS84()
}

// checkDatum refuses longitudes and latitudes that would reach the grid only
// through a shift between datums, which is never good enough for control.
func (d *Draft) checkDatum(p *Positions, grid geodesy.Datum) {
	own, name := geodesy.WGS84(), "WGS 84"
	if system := d.systemOf(p); system != nil {
		own, name = system.Datum, cmp.Or(system.Datum.Name, system.Name)
	} else if d.Net.Frame.Geographic && (d.Earlier != nil || !grid.Older()) {
		return // they go on as the job began
	}
	switch {
	case own.Same(grid) || len(p.points) == 0:
	case own.Older() || grid.Older():
		d.Fault(p.Source, fmt.Sprintf("holds longitude and latitude on %s, which can be shifted to the datum of %s only to within some metres",
			name, cmp.Or(d.CRS, "the other points")), "give all points in one system")
	case own.Name != geodesy.WGS84().Name && grid.Name != geodesy.WGS84().Name:
		d.Doubtf(p.Source, "datum-shift", "holds longitude and latitude on %s, which are taken to be on %s, though the two may lie a metre or two apart", name, grid.Name)
	}
}

// reportShift says how good the longitudes and latitudes of the results are.
func (d *Draft) reportShift(datum geodesy.Datum, grid *geodesy.Projection) {
	if !datum.Older() {
		return
	}
	var all network.Source
	const lead = "the coordinates are on %s, and the longitudes and latitudes in the results "
	switch name, accuracy := cmp.Or(datum.Name, "another datum than WGS 84"), datum.Accuracy(); {
	case !datum.Shifts():
		d.Warnf(all, "datum-shift", lead+"stay on it, since no shift to WGS 84 is known: on a web map they may be hundreds of metres off", name).
			Offer("to give parameters with a shift (+towgs84)", "crs")
	case math.IsNaN(accuracy):
		d.Warnf(all, "datum-shift", lead+"are shifted to WGS 84 by the parameters given, and are only as good as those, usually to some metres", name)
	case math.IsInf(accuracy, 0):
		d.Warnf(all, "datum-shift", lead+"are shifted to WGS 84 by parameters that were made for another area: they may be hundreds of metres off", name)
	default:
		f := d.Warnf(all, "datum-shift", lead+"are shifted to WGS 84 by EPSG's shift for the area %q, where they are good only to about %.0f m",
			name, datum.Area(), math.Ceil(accuracy))
		d.offerNeighbours(f, datum.Neighbours(), grid)
	}
	unplaced := !datum.Shifts() || math.IsInf(datum.Accuracy(), 0)
	if !slices.ContainsFunc(d.Net.Observations, func(o network.Observation) bool { return o.Type.Traits().Reference == observations.EarthCentre }) {
		return
	}
	if f := d.Warnf(all, "datum-shift", "baselines are brought to that datum by the same shift, which may leave them turned, tilted or stretched by 10 ppm or more"); unplaced {
		f.Level, f.Message = network.DoubtLevel, "since no datum shift is known for this place, baselines may be tilted against the datum by 100 ppm"
	}
}

// offerNeighbours names the other areas that the network may lie in, each with its shift.
func (d *Draft) offerNeighbours(f *network.Finding, neighbours []geodesy.Neighbour, grid *geodesy.Projection) {
	const mostOffered = 3
	farthest := 0.0
	for i, n := range neighbours {
		definition := grid.On(n.Datum)
		if d.Net.Frame.Geographic && (d.System == nil || d.System.Kind != geodesy.Grid) {
			definition = n.Datum.Geographic()
		}
		if farthest = max(farthest, n.Apart); i < mostOffered {
			f.Offer(fmt.Sprintf("for the shift of %q, %.1f m away", n.Area, n.Apart), "crs="+definition)
		}
	}
	if neighbours != nil {
		f.Message += fmt.Sprintf("; no borders are built in, and if the network lies outside that area they may be a further %.0f m off", math.Ceil(farthest))
	}
}

// reportFrame runs once the types and sigmas of all observations are settled.
func (d *Draft) reportFrame() {
	d.reportUnreduced()
	grid := d.projection()
	d.settleNorth(grid)
	if grid == nil {
		return
	}
	d.reportGridVectors()
	datum := grid.Datum()
	if at, ok := d.somewhere(); ok && d.named != nil && d.named.Older() {
		datum = d.named.Near(grid.Unshifted().Inverse(at[0], at[1]))
	}
	d.reportShift(datum, grid)
}

// reportGridVectors says that they are not reduced. Beside longitudes and
// latitudes they can hardly be on the grid, which was made only now.
func (d *Draft) reportGridVectors() {
	const radius = 6371e3
	some, curved := false, false
	for i := range d.Net.Observations {
		switch o := &d.Net.Observations[i]; o.Type {
		case observations.CoordinateDifference{Axis: observations.East}:
			length := vectorLength(d.Net.Observations, i)
			some, curved = true, curved || length*length/(2*radius) > o.Sigma
		case observations.Coordinate{Axis: observations.East}:
			some = true
		}
	}
	if !some {
		return
	}
	f := d.Warnf(network.Source{}, "vector-frame", "vectors and observed coordinates are not reduced: they must already be on the grid %s", d.Net.Frame.Projection)
	if curved && d.Net.Frame.Geographic {
		f.Message += "; if yours are in each station's own true east, north and up, export earth-centred ones instead"
		f.Offer("if they are on a map grid, to name it", "crs").Level = network.DoubtLevel
	} else if d.SaysUp && !d.Net.Frame.Geographic && d.Vectors != GridVectors {
		f.Message += "; these are headed east, north and up, and if that means true north at each station, export earth-centred ones instead"
		f.Offer("if they are on the grid", "vectors=grid").Level = network.DoubtLevel
	}
}
