package sparse_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/internal/sparse"
)

func tie(m *sparse.Matrix, from, to int) {
	m.AppendRow([]int32{int32(from), int32(to)}, []float64{-1, 1})
}

// checkLargeSolve holds a system that is too large for a dense solver against
// a solution that is known.
func checkLargeSolve(t *testing.T, m *sparse.Matrix, f *sparse.Factor) {
	t.Helper()
	want := normals(rand.New(rand.NewPCG(6, 6)), m.Cols)
	for _, j := range f.Dependent() {
		want[j] = 0
	}
	y, got := make([]float64, m.Rows), make([]float64, m.Cols)
	m.MulVec(y, want)
	m.MulTransVec(got, y)
	if f.Solve(got); !floats.EqualApprox(got, want, 1e-6) {
		t.Errorf("the solution is off by %g", floats.Distance(got, want, math.Inf(1)))
	}
}

func TestAnyPositionsGiveAGoodOrder(t *testing.T) {
	base := grid(false, 6400)
	byDegree, byDissection, _ := sparse.Work(base)
	if byDissection > 0.75*byDegree {
		t.Errorf("dissection leaves %g, minimum degree %g", byDissection, byDegree)
	}
	for name, spoil := range map[string]func(p [][2]float64) [][2]float64{
		"none":     func([][2]float64) [][2]float64 { return nil },
		"too few":  func(p [][2]float64) [][2]float64 { return p[:10] },
		"equal":    func(p [][2]float64) [][2]float64 { clear(p); return p },
		"half":     func(p [][2]float64) [][2]float64 { clear(p[:len(p)/2]); return p },
		"shuffled": func(p [][2]float64) [][2]float64 { slices.Reverse(p); return p },
		"NaN":      func(p [][2]float64) [][2]float64 { p[8][0] = math.NaN(); return p },
		"one far":  func(p [][2]float64) [][2]float64 { p[0] = [2]float64{1e30, -1e9}; return p },
	} {
		t.Run(name, func(t *testing.T) {
			m := base.Without(0, 0, base.Cols)
			m.Position = spoil(m.Position)
			if _, _, work := sparse.Work(m); work > 1.4*byDissection {
				t.Errorf("work is %g, against %g with true positions", work, byDissection)
			}
			checkLargeSolve(t, m, factorize(t, m, nil))
		})
	}
}

func TestChainsHubsAndIslandsNeedLittleWork(t *testing.T) {
	const n = 20000
	for name, other := range map[string]func(j int) int{
		"chain":   func(j int) int { return j - 1 },
		"star":    func(int) int { return 0 },
		"hubs":    func(j int) int { return j % min(j, 5) },
		"islands": func(j int) int { return j - 1 - (j+1)%2 },
	} {
		t.Run(name, func(t *testing.T) {
			m := sparse.New(n)
			for j := 2; j < n; j++ {
				tie(m, j, other(j))
				if name == "hubs" {
					tie(m, j, j-1)
				}
			}
			if _, _, work := sparse.Work(m); work > 60*n {
				t.Errorf("work is %g", work)
			}
			checkLargeSolve(t, m, factorize(t, m, nil))
		})
	}
}

// freeGrid returns a grid with no control, and rows scaled by up to spread.
func freeGrid(rng *rand.Rand, side int, leveling bool, spread float64) *sparse.Matrix {
	m := sparse.New(2 * side * side)
	if leveling {
		m.Cols /= 2
	}
	east, north := normals(rng, side*side), normals(rng, side*side)
	for p := range side * side {
		for _, step := range [][2]int{{0, 1}, {1, 0}, {1, 1}, {1, -1}} {
			row, col := p/side+step[0], p%side+step[1]
			if row == side || col < 0 || col == side {
				continue
			}
			q, w := row*side+col, math.Pow(spread, rng.Float64())
			e, n := w*(float64(step[1])+(east[q]-east[p])/8), w*(float64(step[0])+(north[q]-north[p])/8)
			if p, q := int32(p), int32(q); leveling {
				m.AppendRow([]int32{p, q}, []float64{-w, w})
			} else {
				m.AppendRow([]int32{2 * p, 2*p + 1, 2 * q, 2*q + 1}, []float64{-e, -n, e, n})
			}
		}
	}
	return m
}

func TestDefectOfFreeNetworks(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for _, side := range append(slices.Repeat([]int{2, 2, 3, 4}, 100), 5, 7, 10, 20, 90) {
		for _, spread := range []float64{1, 1e2, 1e5} {
			for k, defect := range []int{1, 3} {
				if got := factorize(t, freeGrid(rng, side, k == 0, spread), nil).Dependent(); len(got) != defect {
					t.Errorf("side %d, spread %g: dependent columns %v, want %d", side, spread, got, defect)
				}
			}
		}
	}
}

func TestWeakTieIsNoDefect(t *testing.T) {
	m := freeGrid(rand.New(rand.NewPCG(8, 8)), 20, true, 1)
	m.AppendRow([]int32{0}, []float64{1e-5})
	f := factorize(t, m, nil)
	if leverage := f.Leverage(m.Rows - 1); f.Dependent() != nil || math.Abs(leverage-1) > 0.01 {
		t.Errorf("dependent columns %v, and the tie's leverage is %g", f.Dependent(), leverage)
	}
	f.Tolerance = 1e-8
	if err := f.Factorize(t.Context(), nil, nil); err != nil || len(f.Dependent()) != 1 {
		t.Errorf("with a wide tolerance, dependent columns %v; %v", f.Dependent(), err)
	}
}
