package l1

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/netadjust/netadjust/internal/sparse"
)

// enumerate tries every vertex of a small system of integers. It returns the
// least objective, which is infinite if there is no vertex, and whether only one
// point has it.
func enumerate(p Problem) (least float64, unique bool) {
	m, n := p.A.Dims()
	least = math.Inf(1)
	var best []float64
	for _, rows := range combin.Combinations(m, n) {
		b, y := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
		for k, i := range rows {
			b.SetRow(k, mat.Row(nil, i, p.A))
			y.SetVec(k, p.Y[i])
		}
		var x mat.VecDense
		if math.Abs(mat.Det(b)) < 0.5 || x.SolveVec(b, y) != nil {
			continue
		}
		r := make([]float64, m)
		p.A.Residuals(r, p.Y, x.RawVector().Data)
		switch objective := floats.Norm(r, 1); {
		case objective < least-1e-9:
			least, best, unique = objective, x.RawVector().Data, true
		case objective < least+1e-9 && !floats.EqualApprox(best, x.RawVector().Data, 1e-9):
			unique = false
		}
	}
	return least, unique
}

// tiny returns a few rows of small integers, which may form a graph.
func tiny(rng *rand.Rand, graph bool) Problem {
	n := 1 + rng.IntN(3)
	p := Problem{A: sparse.New(n)}
	for range n + rng.IntN(7) {
		row, weight := make([]float64, n+1), float64(1+rng.IntN(2))
		if graph {
			row[rng.IntN(n+1)] += weight
			row[rng.IntN(n+1)] -= weight
		} else {
			for j := range row {
				row[j] = float64(rng.IntN(3) - 1)
			}
		}
		p.A.AppendRow([]int32{0, 1, 2}[:n], row[:n])
		p.Y = append(p.Y, weight*float64(rng.IntN(3)-1))
	}
	return p
}

func TestUniquenessAndRankAgainstEveryVertex(t *testing.T) {
	seen := map[string]int{}
	for seed := range uint64(300 * *systems) {
		p := tiny(rand.New(rand.NewPCG(seed, 3)), seed%2 == 0)
		least, unique := enumerate(p)
		for _, method := range methods {
			s, err := method.solve(t.Context(), p)
			switch {
			case math.IsInf(least, 1):
				if seen["deficient"]++; !errors.Is(err, ErrRank) {
					t.Fatalf("seed %d, %s: %v, want ErrRank", seed, method.name, err)
				}
			case err != nil || math.Abs(s.Objective-least) > 1e-9 || s.Unique != unique:
				t.Fatalf("seed %d, %s: %+v, %v; want objective %v, unique %v", seed, method.name, s, err, least, unique)
			default:
				seen[fmt.Sprint(unique)]++
			}
		}
	}
	if len(seen) != 3 {
		t.Errorf("the systems were not of every kind: %v", seen)
	}
}
