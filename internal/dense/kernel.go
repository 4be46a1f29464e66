package dense

// stripGo subtracts ab from the rows × cols matrix c, where cols is at most
// tileCols. Entry (i, p) of a is a[i/tileRows*aTile+i%tileRows+p*aStride].
func stripGo(rows, cols, depth int, a []float64, aTile, aStride int, b []float64, bDown, bAcross int, c []float64, cStride int) {
	for j := range cols {
		for i := 0; i < rows; {
			at, bAt, out := i/tileRows*aTile+i%tileRows, j*bAcross, c[i+j*cStride:]
			var s0, s1, s2, s3 float64
			if rows-i < 4 {
				for p := range depth {
					s0 += a[at+p*aStride] * b[bAt+p*bDown]
				}
				out[0] -= s0
				i++
				continue
			}
			for range depth {
				four, factor := a[at:at+4:at+4], b[bAt]
				s0 += four[0] * factor
				s1 += four[1] * factor
				s2 += four[2] * factor
				s3 += four[3] * factor
				at, bAt = at+aStride, bAt+bDown
			}
			out[0], out[1], out[2], out[3] = out[0]-s0, out[1]-s1, out[2]-s2, out[3]-s3
			i += 4
		}
	}
}

func dotGo(x, y []float64) float64 {
	sum := 0.0
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

func scaleGo(x []float64, factor float64) {
	for i := range x {
		x[i] *= factor
	}
}

func rotateGo(x, y []float64, xx, xy, yx, yy float64) {
	for i, v := range x {
		x[i], y[i] = xx*v+xy*y[i], yx*v+yy*y[i]
	}
}
