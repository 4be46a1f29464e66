//go:build !amd64 || purego

package dense

func strip(rows, cols, depth int, a []float64, aTile, aStride int, b []float64, bDown, bAcross int, c []float64, cStride int) {
	stripGo(rows, cols, depth, a, aTile, aStride, b, bDown, bAcross, c, cStride)
}

// Dot returns the product of x and the start of y.
func Dot(x, y []float64) float64 { return dotGo(x, y) }

func scale(x []float64, factor float64) { scaleGo(x, factor) }

// Rotate replaces x by xx·x + xy·y, and the start of y by yx·x + yy·y.
func Rotate(x, y []float64, xx, xy, yx, yy float64) { rotateGo(x, y, xx, xy, yx, yy) }
