package sparse

import "math"

// The pivot of a column is xᵀNx, where x is 1 in that column and otherwise
// minimizes the form over the columns before it. Its rounding error is about
// ε·Σ Nᵢᵢxᵢ², which can be far above ε times the column's own diagonal: when a
// large network is free to turn, or where weights differ widely.
//
// To estimate that sum, every front carries a few extra rows, the probes, that
// start as random numbers of variance Nᵢᵢ. Elimination turns a probe into its
// product with x, whose variance is the sum.
const probes = 4

const defaultTolerance = 1e-13

// roundingError bounds a pivot's error as a share of that sum, for a subtree of
// so many columns. The errors of many columns partly cancel; for a few, the bound
// leaves room for an estimate that is too low.
func roundingError(columns int32) float64 { return 1e-15 + 1e-13/math.Sqrt(float64(columns)) }

func (f *Factor) tolerance() float64 {
	if f.Tolerance > 0 {
		return f.Tolerance
	}
	return defaultTolerance
}

// seedProbes starts the probes of a column, the same way every time.
func seedProbes(dst []float64, rank int, diagonal float64) {
	bits := uint64(rank+1) * 0x9e3779b97f4a7c15 // the SplitMix64 generator
	bits = (bits ^ bits>>30) * 0xbf58476d1ce4e5b9
	bits = (bits ^ bits>>27) * 0x94d049bb133111eb
	bits ^= bits >> 31
	squares := 0.0
	for p := range probes {
		dst[p] = float64(int16(bits>>(16*p))) + 0.5
		squares += dst[p] * dst[p]
	}
	unit := math.Sqrt(probes * diagonal / squares)
	for p := range probes {
		dst[p] *= unit
	}
}

// vanished judges a column of a front, from its pivot down to its probes.
func vanished(column []float64, least, rounding float64) bool {
	variance := 0.0
	for _, v := range column[len(column)-probes:] {
		variance += v * v / probes
	}
	sound := column[0] > least && column[0] > rounding*variance // false for NaN
	return !sound
}
