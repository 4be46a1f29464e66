package robust_test

import "gonum.org/v1/gonum/mat"

// stackloss returns the data of Brownlee (1965): an intercept, air flow, water
// temperature and acid concentration, against the loss of ammonia.
func stackloss() (*mat.Dense, []float64) {
	a := mat.NewDense(21, 4, []float64{
		1, 80, 27, 89, 1, 80, 27, 88, 1, 75, 25, 90, 1, 62, 24, 87, 1, 62, 22, 87, 1, 62, 23, 87, 1, 62, 24, 93,
		1, 62, 24, 93, 1, 58, 23, 87, 1, 58, 18, 80, 1, 58, 18, 89, 1, 58, 17, 88, 1, 58, 18, 82, 1, 58, 19, 93,
		1, 50, 18, 89, 1, 50, 18, 86, 1, 50, 19, 72, 1, 50, 19, 79, 1, 50, 20, 80, 1, 56, 20, 82, 1, 70, 20, 91,
	})
	return a, []float64{42, 37, 37, 28, 18, 18, 19, 20, 15, 14, 14, 13, 11, 12, 8, 7, 8, 8, 9, 15, 15}
}
