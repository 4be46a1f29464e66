package draft

import (
	"errors"
	"io/fs"
	"math"
	"path/filepath"
	"strings"

	"github.com/netadjust/netadjust/internal/geodesy"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/geoid"
	"github.com/netadjust/netadjust/observations"
)

// chooseGeoid applies the setting, and reads the part of a grid that the network can reach.
func (d *Draft) chooseGeoid() {
	if d.twoHeights.Count > 0 {
		d.Warnf(network.Source{}, "height-kind", "where both heights are given, the height above the geoid is held and the ellipsoidal one is not used: %s", d.twoHeights)
	}
	frame, file := &d.Net.Frame, network.Source{File: d.Geoid}
	if strings.EqualFold(d.Geoid, "plane") {
		frame.Geoid, frame.GeoidPlane = nil, true
		return
	}
	if d.Geoid == "" {
		return
	}
	grid := d.projection()
	if _, located := d.somewhere(); grid == nil || !located {
		d.Fault(file, "a geoid grid needs to know where on the earth the points lie", "give their longitude and latitude").Offer("or name their grid", "crs")
		return
	}
	const metresPerDegree, leastMargin = 110e3, 0.25 // for marks that only angles reach
	box := d.box(grid)
	window, err := geoid.ReadFile(d.Geoid, box, leastMargin+d.reach()/metresPerDegree)
	switch {
	case errors.Is(err, fs.ErrNotExist) && frame.Geoid != nil && frame.Geoid.Name == filepath.Base(d.Geoid):
		d.Notef(file, "geoid", "is no longer there, so the part of it that the campaign has stored is used")
	case errors.Is(err, fs.ErrNotExist):
		d.Fault(file, "there is no such file", "").Offer("to estimate the geoid from the survey", "geoid=plane")
	case err != nil:
		d.Fault(file, err.Error(), "")
	default:
		frame.Geoid, frame.GeoidPlane = window, false
		d.Notef(file, "geoid", "gives the geoid at nodes %.3g′ apart; where no deflection of the vertical is given, it is taken from the geoid's slope", 60*window.LatStep)
	}
}

// box returns the range of the given positions.
func (d *Draft) box(grid *geodesy.Projection) geoid.Box {
	at, _ := d.somewhere()
	start, _ := grid.Inverse(at[0], at[1])
	box := geoid.Box{West: start, East: start, South: 90, North: -90}
	for _, n := range []*network.Network{d.Earlier, &d.Net} {
		for i := 0; n != nil && i < len(n.Points); i++ {
			if p := &n.Points[i]; placed(p) {
				lon, lat := grid.Inverse(p.Coordinates[observations.East], p.Coordinates[observations.North])
				lon = start + math.Remainder(lon-start, 360)
				box = geoid.Box{West: min(box.West, lon), East: max(box.East, lon), South: min(box.South, lat), North: max(box.North, lat)}
			}
		}
	}
	return box
}

// reach bounds how far a mark can lie from those with positions, by the lengths
// that were measured on the way to it.
func (d *Draft) reach() (farthest float64) {
	type line struct {
		to     string
		length float64
	}
	lines, reached := map[string][]line{}, map[string]float64{}
	var queue []string
	for _, n := range []*network.Network{d.Earlier, &d.Net} {
		for i := 0; n != nil && i < len(n.Points); i++ {
			if p := &n.Points[i]; placed(p) {
				reached[p.ID], queue = 0, append(queue, p.ID)
			}
		}
		for i := 0; n != nil && i < len(n.Observations); i++ {
			o := &n.Observations[i]
			if traits := o.Type.Traits(); !o.Unused && !traits.Angular && traits.Marks == 2 && traits.Axes&observations.Plane != 0 {
				from, to, length := n.Points[o.From].ID, n.Points[o.To].ID, max(math.Abs(o.Value), vectorLength(n.Observations, i))
				lines[from], lines[to] = append(lines[from], line{to, length}), append(lines[to], line{from, length})
			}
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, l := range lines[queue[0]] {
			if _, seen := reached[l.to]; !seen {
				reached[l.to], queue = reached[queue[0]]+l.length, append(queue, l.to)
				farthest = max(farthest, reached[l.to])
			}
		}
	}
	return farthest
}
