package dense

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func random(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

// The comparisons take in the gaps and margins, which must stay untouched.
func TestKernelsEqualTheirGoTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	a, b := random(rng, 2000), random(rng, 100)
	for rows := 1; rows <= 40; rows++ {
		for cols := 1; cols <= tileCols; cols++ {
			depth := 1 + rng.IntN(9)
			for _, layout := range [][4]int{{tileRows, rows + 3, 1, depth + 1}, {tileRows * depth, tileRows, 7, 1}} {
				got := random(rng, 200)
				want := slices.Clone(got)
				strip(rows, cols, depth, a, layout[0], layout[1], b, layout[2], layout[3], got[1:], rows+2)
				stripGo(rows, cols, depth, a, layout[0], layout[1], b, layout[2], layout[3], want[1:], rows+2)
				if !floats.EqualApprox(got, want, 1e-13) {
					t.Fatalf("strip of %d × %d × %d in layout %v", rows, cols, depth, layout)
				}
			}
		}
		got := random(rng, 100)
		want := slices.Clone(got)
		scale(got[:rows], 3)
		scaleGo(want[:rows], 3)
		Rotate(got[1:rows+1], got[50:], 1, 2, 3, 4)
		rotateGo(want[1:rows+1], want[50:], 1, 2, 3, 4)
		if !floats.EqualApprox(got, want, 1e-13) || math.Abs(Dot(a[:rows], b)-dotGo(a[:rows], b)) > 1e-13 {
			t.Fatalf("vectors of %d", rows)
		}
	}
}

func TestCholeskyAndInvertAgainstGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, n := range []int{1, 2, 5, 13, 17, 50, 530} {
		var normal mat.SymDense
		normal.SymOuterK(1/float64(n), mat.NewDense(n, 2*n, random(rng, 2*n*n)))
		var want mat.Dense
		if err := want.Inverse(&normal); err != nil {
			t.Fatal(err)
		}
		var first []float64
		for _, workers := range []int{1, 3} {
			e := Engine{Workers: workers}
			l, z := NewBlock(mat.DenseCopyOf(&normal).RawMatrix().Data, n, n), NewBlock(random(rng, n*n), n, n)
			e.Cholesky(l, func(int, []float64) bool { return false })
			e.Invert(z, l)
			if !mat.EqualApprox(mat.NewDense(n, n, z.Data), &want, 1e-10) {
				t.Errorf("the inverse of order %d is wrong", n)
			}
			if first == nil {
				first = z.Data
			} else if !slices.Equal(z.Data, first) {
				t.Errorf("order %d depends on the number of workers", n)
			}
		}
	}
}

func BenchmarkSubOuter(b *testing.B) {
	const n, depth = 1000, 500
	rng := rand.New(rand.NewPCG(3, 3))
	c, a := NewBlock(random(rng, n*n), n, n), NewBlock(random(rng, n*depth), n, depth)
	var e Engine
	for b.Loop() {
		e.SubOuter(c, a)
	}
	b.ReportMetric(n*n*depth*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOP/s")
}
