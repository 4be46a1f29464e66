package layout

import (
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
