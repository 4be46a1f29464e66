package draft

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/netadjust/netadjust/internal/geodesy"
	"github.com/netadjust/netadjust/observations"
)

// vectorEvidence is what some vectors look like in each frame. Lines between
// marks on the ground are nearly level in the right one, and agree with the given
// coordinates of their ends. All figures are medians, in shares of a line's length.
type vectorEvidence struct {
	located    bool // the network has a place on the earth
	geographic bool
	slopes     [CentredVectors + 1]float64
	misfits    [CentredVectors + 1]float64 // NaN if no vector joins two given positions
}

// fits reports whether the given coordinates bear a frame out.
func (e vectorEvidence) fits(frame VectorFrame) bool { return e.misfits[frame] < 0.05 }

func (e vectorEvidence) frame() (frame VectorFrame, sure bool) {
	const gentle, contrast = 0.15, 2.5
	if !e.located {
		return GridVectors, e.slopes[GridVectors] < gentle || e.fits(GridVectors)
	}
	pairs := [][2]VectorFrame{{GridVectors, CentredVectors}, {CentredVectors, GridVectors}}
	for _, pair := range pairs {
		if e.fits(pair[0]) && !e.fits(pair[1]) {
			return pair[0], e.misfits[pair[1]] > 4*e.misfits[pair[0]]
		}
	}
	for _, pair := range pairs {
		if e.slopes[pair[1]] > max(gentle, contrast*e.slopes[pair[0]]) {
			// Baselines on a steep slope that faces the pole look like level grid vectors.
			return pair[0], pair[0] == CentredVectors
		}
	}
	if e.geographic || e.slopes[CentredVectors] < e.slopes[GridVectors] {
		return CentredVectors, false
	}
	return GridVectors, false
}

func (e vectorEvidence) String() string {
	text := fmt.Sprintf("read as differences on the grid, the lines slope by about %.0f°", slopeAngle(e.slopes[GridVectors]))
	if e.located {
		text += fmt.Sprintf(", and read as earth-centred by %.0f°", slopeAngle(e.slopes[CentredVectors]))
	}
	if e.fits(GridVectors) != e.fits(CentredVectors) {
		text += ", and they fit the given coordinates as they are read"
	}
	return text
}

func slopeAngle(sine float64) float64 { return math.Asin(min(sine, 1)) * 180 / math.Pi }

// weighVectors takes each vector as the indexes of its x, y and z.
func (d *Draft) weighVectors(vectors [][3]int) vectorEvidence {
	grid := d.projection()
	at, somewhere := d.somewhere()
	e := vectorEvidence{located: grid != nil && somewhere, geographic: d.Net.Frame.Geographic}
	var horizon geodesy.Horizon
	if e.located {
		horizon = geodesy.HorizonAt(grid.Inverse(at[0], at[1]))
	}
	var slopes, misfits [CentredVectors + 1]weighted
	const most = 2000 // of the vectors, evenly spread, are evidence enough
	for k := 0; k < len(vectors); k += 1 + len(vectors)/most {
		all, parts := d.Net.Observations, vectors[k]
		v := r3.Vec{X: all[parts[0]].Value, Y: all[parts[1]].Value, Z: all[parts[2]].Value}
		length := r3.Norm(v)
		if length == 0 {
			continue
		}
		slopes[GridVectors].add(math.Abs(v.Z), length)
		slopes[CentredVectors].add(math.Abs(r3.Dot(v, horizon[2])), length)
		from, fromKnown := d.position(all[parts[0]].From)
		to, toKnown := d.position(all[parts[0]].To)
		if !fromKnown || !toKnown {
			continue
		}
		misfits[GridVectors].add(gridMisfit(v, from, to), length)
		if e.located {
			centred := func(p observations.Vector) r3.Vec { return grid.Site(p[0], p[1]).Position }
			off := horizon.Local(r3.Sub(v, r3.Sub(centred(to), centred(from))))
			misfits[CentredVectors].add(math.Hypot(off[0], off[1]), length)
		}
	}
	for frame := range e.slopes {
		e.slopes[frame], e.misfits[frame] = slopes[frame].median(), misfits[frame].median()
	}
	return e
}

// gridMisfit allows for x and y to point along the grid's axes in any way.
func gridMisfit(v r3.Vec, from, to observations.Vector) float64 {
	x, y, east, north := math.Abs(v.X), math.Abs(v.Y), math.Abs(to[0]-from[0]), math.Abs(to[1]-from[1])
	return min(math.Hypot(x-east, y-north), math.Hypot(x-north, y-east))
}

// weighted holds shares of lengths, with the lengths as their weights.
type weighted [][2]float64

func (w *weighted) add(part, length float64) { *w = append(*w, [2]float64{part / length, length}) }

// median is NaN if there are no values.
func (w *weighted) median() float64 {
	slices.SortFunc(*w, func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) })
	half := 0.0
	for _, value := range *w {
		half += value[1] / 2
	}
	for _, value := range *w {
		if half -= value[1]; half <= 0 {
			return value[0]
		}
	}
	return math.NaN()
}
