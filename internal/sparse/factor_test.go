package sparse_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/internal/sparse"
)

func normals(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

// randomMatrix has rows of up to longest entries, some of them empty.
func randomMatrix(rng *rand.Rand, rows, cols, longest int) *sparse.Matrix {
	m := sparse.New(cols)
	for range rows {
		var index []int32
		for _, j := range rng.Perm(cols)[:min(cols, rng.IntN(longest+1))] {
			index = append(index, int32(j))
		}
		values := normals(rng, len(index))
		for k, v := range values {
			values[k] = math.Copysign(0.7+math.Abs(v)/2, v) // tiny entries would make it ill-conditioned
		}
		m.AppendRow(index, values)
	}
	return m
}

func grid(leveling bool, points int) *sparse.Matrix {
	m, _ := simulate.Grid{Leveling: leveling, Points: points, Seed: 1}.Survey().System()
	return m
}

func factorize(t testing.TB, m *sparse.Matrix, weights []float64) *sparse.Factor {
	t.Helper()
	f := m.NewFactor()
	if err := f.Factorize(t.Context(), weights, nil); err != nil {
		t.Fatal(err)
	}
	return f
}

func invert(t testing.TB, f *sparse.Factor) *sparse.Inverse {
	t.Helper()
	inverse, err := f.Inverse(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return inverse
}

// denseInverse inverts the normal matrix without the columns that are held.
func denseInverse(t *testing.T, m *sparse.Matrix, weights, diagonal []float64, held []int) *mat.SymDense {
	t.Helper()
	n := mat.NewSymDense(m.Cols, nil)
	for i := range m.Rows {
		m.DoRowNonZero(i, func(_, j int, u float64) {
			m.DoRowNonZero(i, func(_, k int, v float64) {
				if j <= k && !slices.Contains(held, j) && !slices.Contains(held, k) {
					n.SetSym(j, k, n.At(j, k)+weights[i]*u*v)
				}
			})
		})
	}
	for j, d := range diagonal {
		n.SetSym(j, j, n.At(j, j)+d)
	}
	for _, j := range held {
		n.SetSym(j, j, 1)
	}
	var cholesky mat.Cholesky
	if !cholesky.Factorize(n) || cholesky.InverseTo(n) != nil {
		t.Fatal("the independent columns are singular")
	}
	for _, j := range held {
		n.SetSym(j, j, 0)
	}
	return n
}

func checkSolve(t *testing.T, f *sparse.Factor, want *mat.SymDense) {
	t.Helper()
	n := want.SymmetricDim()
	b := normals(rand.New(rand.NewPCG(1, 1)), n)
	var x mat.VecDense
	x.MulVec(want, mat.NewVecDense(n, b))
	f.Solve(b)
	if d := floats.Distance(b, x.RawVector().Data, 2); !(d <= 1e-6*x.Norm(2)) {
		t.Fatalf("the solution is off by %g in %g", d, x.Norm(2))
	}
}

func checkInverse(t *testing.T, m *sparse.Matrix, f *sparse.Factor, want *mat.SymDense) {
	t.Helper()
	inverse, leverages := invert(t, f), make([]float64, m.Rows)
	inverse.Leverages(leverages)
	for i := range m.Rows {
		leverage, size := 0.0, 0.0
		m.DoRowNonZero(i, func(_, j int, u float64) {
			m.DoRowNonZero(i, func(_, k int, v float64) {
				got, known := inverse.At(j, k)
				if !known || !(math.Abs(got-want.At(j, k)) <= 1e-6*math.Sqrt(want.At(j, j)*want.At(k, k))) {
					t.Fatalf("inverse (%d, %d) = %g, %v; want %g", j, k, got, known, want.At(j, k))
				}
				leverage, size = leverage+u*v*want.At(j, k), size+math.Abs(u*v*want.At(j, k))
			})
		})
		if !(math.Abs(leverages[i]-leverage)+math.Abs(f.Leverage(i)-leverage) <= 1e-6*size) {
			t.Fatalf("leverage of row %d = %g and %g, want %g", i, leverages[i], f.Leverage(i), leverage)
		}
	}
}

func randomWeights(rng *rand.Rand, n int) []float64 {
	weights := normals(rng, n)
	for i, w := range weights {
		weights[i] = math.Exp(w)
	}
	return weights
}

// withSlabs appends runs of long rows that share their columns, as correlated
// observations do.
func withSlabs(rng *rand.Rand, m *sparse.Matrix) *sparse.Matrix {
	for _, rows := range []int{1, 40, 7} {
		var index []int32
		for _, j := range rng.Perm(m.Cols)[:30+rng.IntN(40)] {
			index = append(index, int32(j))
		}
		for range rows {
			m.AppendRow(index, normals(rng, len(index)))
		}
	}
	return m
}

func TestAFactorBeyondTheMemoryIsRefused(t *testing.T) {
	m := randomMatrix(rand.New(rand.NewPCG(3, 3)), 30000, 6000, 4)
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(200e6))
	var refusal sparse.TooLargeError
	if err := m.NewFactor().Factorize(t.Context(), nil, nil); !errors.As(err, &refusal) {
		t.Fatalf("got %v", err)
	}
	// No factor of it takes more than four dense matrices.
	if refusal.Limit != 200e6 || refusal.Needed < refusal.Limit || refusal.Needed > 4*8*6000*6000 {
		t.Errorf("got %+v", refusal)
	}
	factorize(t, grid(false, 2500), nil)
}

func TestAgainstDense(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	matrices := []*sparse.Matrix{grid(true, 400), grid(false, 225), randomMatrix(rng, 1500, 450, 12)}
	for range 150 {
		cols := 1 + rng.IntN(60)
		matrices = append(matrices, randomMatrix(rng, rng.IntN(5*cols), cols, 1+rng.IntN(6)))
	}
	for range 6 {
		matrices = append(matrices, withSlabs(rng, randomMatrix(rng, 200, 120, 3)))
	}
	for k, m := range matrices {
		weights := randomWeights(rng, m.Rows)
		var diagonal []float64
		if k%3 == 2 {
			diagonal = randomWeights(rng, m.Cols)
		}
		f := factorize(t, m, nil)
		if err := f.Factorize(t.Context(), weights, diagonal); err != nil {
			t.Fatal(err)
		}
		want := denseInverse(t, m, weights, diagonal, f.Dependent())
		checkSolve(t, f, want)
		checkInverse(t, m, f, want)
		checkGram(t, m, f, want)
	}
}

// checkGram takes the first rows of the matrix for the columns of B.
func checkGram(t *testing.T, m *sparse.Matrix, f *sparse.Factor, inverse *mat.SymDense) {
	t.Helper()
	gram, err := f.Gram(t.Context(), min(m.Rows, 6), func(k int, add func(int32, float64)) {
		m.DoRowNonZero(k, func(_, j int, v float64) { add(int32(j), v) })
	})
	if err != nil {
		t.Fatal(err)
	}
	row := func(k int) mat.Vector { return mat.NewVecDense(m.Cols, mat.Row(nil, k, m)) }
	for k := range gram {
		for j, got := range gram[k] {
			size := math.Sqrt(mat.Inner(row(k), inverse, row(k)) * mat.Inner(row(j), inverse, row(j)))
			if want := mat.Inner(row(k), inverse, row(j)); math.Abs(got-want) > 1e-6*size+1e-12 {
				t.Fatalf("entry %d, %d of the Gram matrix is %v, want %v", k, j, got, want)
			}
		}
	}
}

func checkNullVectors(t *testing.T, m *sparse.Matrix, f *sparse.Factor) {
	t.Helper()
	product := make([]float64, m.Rows)
	for _, j := range f.Dependent() {
		x := f.NullVector(j)
		m.MulVec(product, x)
		if size := floats.Norm(x, 2) * floats.Norm(m.Value, math.Inf(1)); x[j] != 1 || !(floats.Norm(product, 2) <= 1e-7*size) {
			t.Fatalf("null vector of column %d: x = %g, |Ax| = %g", j, x[j], floats.Norm(product, 2))
		}
	}
}

func TestRankAgainstSVD(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 300 {
		cols := 1 + rng.IntN(40)
		m := randomMatrix(rng, 1+rng.IntN(2*cols), cols, 4)
		for k, v := range m.Value {
			m.Value[k] = math.Copysign(math.Ceil(math.Abs(v)), v)
		}
		var svd mat.SVD
		svd.Factorize(m, mat.SVDNone)
		f := factorize(t, m, nil)
		if got, want := cols-len(f.Dependent()), svd.Rank(1e-12); got != want {
			t.Fatalf("rank = %d, want %d", got, want)
		}
		checkNullVectors(t, m, f)
	}
}

func TestUpdateAndDowndate(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for _, m := range []*sparse.Matrix{grid(true, 100), grid(false, 49), randomMatrix(rng, 200, 30, 5)} {
		weights := make([]float64, m.Rows)
		f := factorize(t, m, weights)
		for i := range weights {
			before, raises := len(f.Dependent()), f.RaisesRank(i)
			weights[i] = 1
			if err := f.Update(i, 1); err != nil || raises != (len(f.Dependent()) < before) {
				t.Fatalf("row %d: error %v, RaisesRank %v, defect from %d to %d", i, err, raises, before, len(f.Dependent()))
			}
		}
		checkInverse(t, m, f, denseInverse(t, m, weights, nil, nil))
		for _, i := range rng.Perm(m.Rows)[:m.Rows/3] {
			if f.Update(i, -1) == nil {
				weights[i] = 0
			}
		}
		checkSolve(t, f, denseInverse(t, m, weights, nil, nil))
	}
}

func TestDowndateKeepsRank(t *testing.T) {
	m := grid(true, 100)
	weights := slices.Repeat([]float64{1}, m.Rows)
	f := factorize(t, m, nil)
	for i := range weights {
		if err := f.Update(i, -1); err == nil {
			weights[i] = 0
		} else if !errors.Is(err, sparse.ErrSingular) {
			t.Fatal(err)
		}
	}
	if kept := int(floats.Sum(weights)); kept != m.Cols {
		t.Fatalf("%d rows are left, want a spanning tree of %d", kept, m.Cols)
	}
	checkSolve(t, f, denseInverse(t, m, weights, nil, nil))
}

func TestNoColumns(t *testing.T) {
	m := sparse.New(0)
	m.AppendRow(nil, nil)
	f, leverages := factorize(t, m, nil), []float64{1}
	f.Solve(nil)
	invert(t, f).Leverages(leverages)
	if leverages[0] != 0 || f.Leverage(0) != 0 || f.Dependent() != nil || f.Update(0, -1) != nil {
		t.Error("an empty row has an effect")
	}
}

func TestFailuresLeaveFactorUsable(t *testing.T) {
	m := grid(false, 36)
	f, weights := m.NewFactor(), slices.Repeat([]float64{1}, m.Rows)
	for _, bad := range []float64{math.NaN(), math.Inf(1), -1} {
		weights[3] = bad
		if err := f.Factorize(t.Context(), weights, nil); !errors.Is(err, sparse.ErrNotFinite) {
			t.Errorf("weight %g: %v", bad, err)
		}
	}
	weights[3] = 1
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if err := f.Factorize(cancelled, nil, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	if err := f.Factorize(t.Context(), nil, nil); err != nil {
		t.Fatal(err)
	}
	if _, err := f.Inverse(cancelled); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled inverse: %v", err)
	}
	checkInverse(t, m, f, denseInverse(t, m, weights, nil, nil))
}

func TestSameBitsForAnyThreadCount(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var first []float64
	for _, threads := range []int{1, 2, 7} {
		runtime.GOMAXPROCS(threads)
		m := grid(false, 10000)
		f := factorize(t, m, nil)
		got := normals(rand.New(rand.NewPCG(5, 5)), m.Cols+m.Rows)
		f.Solve(got[:m.Cols])
		invert(t, f).Leverages(got[m.Cols:])
		if sum := floats.Sum(got[m.Cols:]); math.Abs(sum-float64(m.Cols)) > 1e-6 {
			t.Errorf("leverages sum to %g, want %d", sum, m.Cols)
		}
		if first == nil {
			first = got
		} else if !slices.Equal(got, first) {
			t.Errorf("%d threads give other numbers than one", threads)
		}
	}
}

func TestExtendAgainstDense(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	m := grid(false, 100)
	sibling := factorize(t, m, nil)
	f, original := factorize(t, m, nil), denseInverse(t, m, slices.Repeat([]float64{1}, m.Rows), nil, nil)
	for fresh := range 6 {
		from, more := m.Rows, randomMatrix(rng, 30, m.Cols+fresh, 5)
		floats.Scale(300, more.Value)
		m = m.Stack(more)
		f.Extend(m, from)
		for i := from; i < m.Rows; i++ {
			if err := f.Update(i, 1); err != nil {
				t.Fatal(err)
			}
		}
		checkSolve(t, f, denseInverse(t, m, slices.Repeat([]float64{1}, m.Rows), nil, f.Dependent()))
		checkNullVectors(t, m, f)
	}
	checkSolve(t, sibling, original)
}
