package robust

import "math"

// fallingRoot finds where f, which falls on the positive numbers, crosses zero,
// to a relative tolerance. It returns 0 if f is nowhere positive.
func fallingRoot(f func(float64) float64, guess, tolerance float64) float64 {
	const reach = 100 // quadruplings: sixty powers of ten
	low, high, fLow := guess, guess, f(guess)
	fHigh := fLow
	for k := 0; fHigh > 0; k++ {
		if k == reach {
			return high
		}
		low, fLow, high = high, fHigh, 4*high
		fHigh = f(high)
	}
	for k := 0; !(fLow > 0); k++ {
		if k == reach {
			return 0
		}
		high, fHigh, low = low, fLow, low/4
		fLow = f(low)
	}
	return rootBetween(f, low, high, fLow, fHigh, tolerance)
}

// rootBetween narrows a bracket with fLow > 0 ≥ fHigh by the Illinois variant
// of false position.
func rootBetween(f func(float64) float64, low, high, fLow, fHigh, tolerance float64) float64 {
	x, side := high, 0
	for k := 0; k < 200 && fHigh != 0 && high-low > tolerance*high; k++ {
		x = low + (high-low)*fLow/(fLow-fHigh)
		if fx := f(x); fx > 0 {
			if side > 0 {
				fHigh /= 2
			}
			low, fLow, side = x, fx, 1
		} else {
			if side < 0 {
				fLow /= 2
			}
			high, fHigh, side = x, fx, -1
		}
	}
	return x
}

// normalMean returns the mean of f over the standard normal distribution.
func normalMean(f func(float64) float64) float64 {
	const reach, steps = 8, 4000
	sum, step := 0.0, 2.0*reach/steps
	for k := range steps {
		z := (float64(k)+0.5)*step - reach
		sum += f(z) * math.Exp(-z*z/2)
	}
	return sum * step / math.Sqrt(2*math.Pi)
}
