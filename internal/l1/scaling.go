package l1

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/internal/sparse"
)

// units returns a factor for each column that makes the entries within a row
// alike, whatever the units of the unknowns and the weights of the rows. It
// evens out columns and rows in turn, as Sinkhorn's iteration does.
func units(a *sparse.Matrix) []float64 {
	unit, sum, count := make([]float64, a.Cols), make([]float64, a.Cols), make([]float64, a.Cols)
	floats.AddConst(1, unit)
	for k, col := range a.Index {
		if a.Value[k] != 0 {
			sum[col] += math.Abs(a.Value[k])
			count[col]++
		}
	}
	for sweep := range 30 {
		change := 1.0
		for col, s := range sum {
			if s > 0 {
				unit[col] *= count[col] / s
				change = max(change, count[col]/s, s/count[col])
			}
		}
		if sweep > 0 && change < 1.5 {
			break
		}
		sumEvenRows(sum, a, unit)
	}
	for col := range unit {
		unit[col] = powerOfTwo(unit[col])
	}
	return unit
}

// sumEvenRows sums the sizes in each column, once those in every row have been
// brought to a mean of 1.
func sumEvenRows(sum []float64, a *sparse.Matrix, unit []float64) {
	clear(sum)
	for i := range a.Rows {
		index, value := a.Row(i)
		var total, count float64
		for k, col := range index {
			if value[k] != 0 {
				total, count = total+math.Abs(value[k])*unit[col], count+1
			}
		}
		if total > 0 {
			for k, col := range index {
				sum[col] += math.Abs(value[k]) * unit[col] * (count / total)
			}
		}
	}
}

// scaledRows returns the rows in the given units, each divided by a size that
// it stores, so that its largest entry is about 1.
func scaledRows(a *sparse.Matrix, unit, size []float64) vectors {
	rows := vectors{make([]int, 1, a.Rows+1), make([]int32, 0, len(a.Index)), make([]float64, 0, len(a.Index))}
	for i := range a.Rows {
		index, value := a.Row(i)
		largest := 0.0
		for k, col := range index {
			largest = max(largest, math.Abs(value[k])*unit[col])
		}
		size[i] = powerOfTwo(largest)
		for k, col := range index {
			if value[k] != 0 {
				rows.push(col, value[k]*unit[col]/size[i])
			}
		}
		rows.finish()
	}
	return rows
}

// powerOfTwo returns a scale near size that divides without rounding; 1 for 0.
func powerOfTwo(size float64) float64 {
	_, exponent := math.Frexp(size * math.Sqrt2 / 2)
	return math.Ldexp(1, exponent)
}
