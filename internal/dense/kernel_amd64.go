//go:build !purego

package dense

import "golang.org/x/sys/cpu"

//go:generate go run -C gen . -out ../avx2_amd64.s -stubs ../avx2_amd64.go -pkg dense

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// strip is stripGo, for sizes that are not zero.
func strip(rows, cols, depth int, a []float64, aTile, aStride int, b []float64, bDown, bAcross int, c []float64, cStride int) {
	if !hasAVX2 {
		stripGo(rows, cols, depth, a, aTile, aStride, b, bDown, bAcross, c, cStride)
		return
	}
	// The assembly checks no bounds.
	_ = a[(rows-1)/tileRows*aTile+(rows-1)%tileRows+(depth-1)*aStride]
	_ = b[(depth-1)*bDown+(cols-1)*bAcross]
	_ = c[rows-1+(cols-1)*cStride]
	if cols == tileCols {
		strip4AVX2(rows, depth, &a[0], aTile, aStride, &b[0], bDown, bAcross, &c[0], cStride)
		return
	}
	for j := range cols {
		strip1AVX2(rows, depth, &a[0], aTile, aStride, &b[j*bAcross], bDown, bAcross, &c[j*cStride], cStride)
	}
}

// Dot returns the product of x and the start of y.
func Dot(x, y []float64) float64 {
	if !hasAVX2 || len(x) < 4 {
		return dotGo(x, y)
	}
	return dotAVX2(len(x), &x[0], &y[:len(x)][0])
}

func scale(x []float64, factor float64) {
	if !hasAVX2 || len(x) < 4 {
		scaleGo(x, factor)
		return
	}
	scaleAVX2(len(x), &x[0], factor)
}

// Rotate replaces x by xx·x + xy·y, and the start of y by yx·x + yy·y.
func Rotate(x, y []float64, xx, xy, yx, yy float64) {
	if !hasAVX2 || len(x) < 4 {
		rotateGo(x, y, xx, xy, yx, yy)
		return
	}
	rotateAVX2(len(x), &x[0], &y[:len(x)][0], xx, xy, yx, yy)
}
