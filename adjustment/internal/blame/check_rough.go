package blame

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// roughCoordinates holds the result against the approximate coordinates. They
// may be poor, but if they make the same figure in another size, sense or place,
// then a unit, a sign or the control is wrong in a way that no residual shows.
func roughCoordinates(c *Case) (found network.Findings) {
	if !c.Solution.Converged || c.Screening.Slip != nil {
		return nil
	}
	observed := c.Solution.Net.ObservedAxes()
	for _, axes := range []observations.Axes{observations.Plane, observations.Vertical} {
		if what := newFigures(c, observed, axes).disagreement(); what != "" {
			found.Doubtf("bad-approximations", "%s", what)
		}
	}
	return found
}

// figures are the same points as given and as adjusted: east + i·north, or heights.
type figures struct {
	given, adjusted []complex128
	plane           bool
	control         int // points that hold the network
}

func newFigures(c *Case, observed []observations.Axes, axes observations.Axes) figures {
	f := figures{plane: axes == observations.Plane}
	at := func(v observations.Vector) complex128 {
		if f.plane {
			return complex(v[observations.East], v[observations.North])
		}
		return complex(v[observations.Height], 0)
	}
	if slices.ContainsFunc(observed, func(a observations.Axes) bool { return a&axes == axes }) {
		f.given, f.adjusted = make([]complex128, 0, len(observed)), make([]complex128, 0, len(observed))
	}
	var held []int
	for i := range c.Solution.Net.Points {
		switch p := &c.Solution.Net.Points[i]; {
		case observed[i]&axes != axes, p.Given&axes != axes:
		case p.Control()&axes != 0:
			held = append(held, i)
		case at(p.Coordinates) != 0: // zero often stands for none
			f.given, f.adjusted = append(f.given, at(p.Coordinates)), append(f.adjusted, at(c.Solution.Position(i)))
		}
	}
	if f.control = len(held); len(f.given) < fewestRough {
		for _, i := range held {
			f.given, f.adjusted = append(f.given, at(c.Solution.Net.Points[i].Coordinates)), append(f.adjusted, at(c.Solution.Position(i)))
		}
	}
	return f
}

const fewestRough = 3

// disagreement says how the figures differ, or "" if they are alike or unrelated.
func (f figures) disagreement() string {
	if len(f.given) < fewestRough {
		return ""
	}
	given, givenMiddle := centred(f.given)
	adjusted, middle := centred(f.adjusted)
	size, shift := spread(given, adjusted, 0), cmplx.Abs(givenMiddle-middle)
	asTheyAre := spread(given, adjusted, 1)
	factor, left := similarity(given, adjusted)
	mirror := slices.Clone(adjusted)
	for i, z := range mirror {
		mirror[i] = cmplx.Conj(z)
	}
	_, leftMirrored := similarity(given, mirror)
	const least = 0.05 // metres
	differ := asTheyAre > max(least, size/10)
	footApart := math.Abs(math.Abs(math.Log(cmplx.Abs(factor)))+math.Log(numeric.Foot)) < 0.05
	what := map[bool]string{true: "coordinates", false: "heights"}[f.plane]
	switch {
	case f.plane && differ && 10*leftMirrored < min(size, asTheyAre, 2*left):
		return "the result is the mirror image of the approximate coordinates: east and north may be swapped in a file, or the angles run counterclockwise"
	case f.control > 1 || 10*left >= size:
		return "" // the control has checked it, or the approximations are poor
	case differ && 10*left < asTheyAre && footApart:
		return "the result and the approximate " + what + " differ in size as feet and metres do: check the unit of each file"
	case differ && 10*left < asTheyAre && !f.plane && real(factor) < 0:
		return "the heights rise where the approximate ones fall: a height difference is the height of to minus that of from, so the signs may be reversed"
	case f.control == 0:
		return "" // a sketch may have any size
	case differ && 10*left < asTheyAre:
		return "the result has the shape of the approximate " + what + ", but not their size or bearing: check the units, and any azimuth"
	case shift > max(1, 10*asTheyAre):
		return "the result has the shape of the approximate " + what + ", but lies elsewhere: check the one control point that places it"
	}
	return ""
}

func centred(points []complex128) (about []complex128, middle complex128) {
	for _, z := range points {
		middle += z
	}
	about, middle = make([]complex128, len(points)), middle/complex(float64(len(points)), 0)
	for i, z := range points {
		about[i] = z - middle
	}
	return about, middle
}

// spread returns the root mean square of a − factor·b.
func spread(a, b []complex128, factor complex128) float64 {
	sum := 0.0
	for i := range a {
		d := a[i] - factor*b[i]
		sum += real(d)*real(d) + imag(d)*imag(d)
	}
	return math.Sqrt(sum / float64(len(a)))
}

// similarity returns the factor that best takes b to a, and the spread that it leaves.
func similarity(a, b []complex128) (factor complex128, left float64) {
	var product, norm complex128
	for i := range a {
		product, norm = product+a[i]*cmplx.Conj(b[i]), norm+b[i]*cmplx.Conj(b[i])
	}
	if norm != 0 {
		factor = product / norm
	}
	return factor, spread(a, b, factor)
}
