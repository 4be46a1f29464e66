package layout

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/observations"
)

// Enlargement returns the factor at which nearly all of the sizes come out no
// longer than the target. One far larger than the rest may shrink them all, but
// only so far. It is 0 if there is nothing to see.
func Enlargement(sizes []float64, target float64) float64 {
	const negligible = 1e-7 // metres
	sorted := slices.DeleteFunc(slices.Sorted(slices.Values(sizes)), func(v float64) bool { return !(v > negligible) })
	if len(sorted) == 0 {
		return 0
	}
	usual, largest := sorted[(len(sorted)-1)*9/10], sorted[len(sorted)-1]
	return target / min(max(usual, largest/1.5), 4*usual)
}

// Arrow returns a shift as maps draw it: in plan, or else with a rise as up.
func Arrow(shift adjustment.Shift) r2.Vec {
	if shift.Axes&observations.Plane == 0 {
		return r2.Vec{Y: shift.Delta[observations.Height]}
	}
	return r2.Vec{X: shift.Delta[observations.East], Y: shift.Delta[observations.North]}
}

// Round returns the largest of 1, 2 and 5 times a power of ten up to v.
func Round(v float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(v)))
	for _, step := range []float64{5, 2} {
		if step*power <= v {
			return step * power
		}
	}
	return power
}

// SemiAxes returns those of an ellipse as vectors, enlarged by the factor.
func SemiAxes(e adjustment.Ellipse, factor float64) (major, minor r2.Vec) {
	sin, cos := math.Sincos(e.Azimuth)
	return r2.Scale(e.Major*factor, r2.Vec{X: sin, Y: cos}), r2.Scale(e.Minor*factor, r2.Vec{X: -cos, Y: sin})
}
