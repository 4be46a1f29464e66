package l1

import (
	"math"
	"math/rand/v2"

	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/internal/sparse"
)

// A family makes systems of full rank with about the given number of unknowns.
type family func(rng *rand.Rand, size int) Problem

// A trait makes a system harder.
type trait func(rng *rand.Rand, p Problem) Problem

var families = map[string]family{
	"leveling":      func(rng *rand.Rand, size int) Problem { return grid(true, max(size, 9), rng.Uint64()) },
	"trilateration": func(rng *rand.Rand, size int) Problem { return grid(false, max(size/2, 9), rng.Uint64()) },
	"chain":         chain,
	"regression": func(rng *rand.Rand, size int) Problem {
		return table(rng, min(size, 12), 2*size, rng.NormFloat64)
	},
	"integers": func(rng *rand.Rand, size int) Problem {
		return table(rng, min(size, 8), rng.IntN(3*size), func() float64 { return float64(rng.IntN(5) - 2) })
	},
	"equal weights": func(rng *rand.Rand, size int) Problem {
		p := grid(true, max(size, 9), rng.Uint64())
		for k, v := range p.A.Value {
			p.A.Value[k] = math.Copysign(1, v)
		}
		return rounded(rng, p)
	},
	"square bracing": func(rng *rand.Rand, size int) Problem {
		p := grid(false, max(size/2, 9), rng.Uint64())
		for k, v := range p.A.Value {
			p.A.Value[k] = math.Round(v / 150)
		}
		return rounded(rng, p)
	},
}

var traits = map[string]trait{
	"plain":   func(_ *rand.Rand, p Problem) Problem { return p },
	"rounded": rounded,
	"error-free": func(rng *rand.Rand, p Problem) Problem {
		return exact(rng, p, 0)
	},
	"only blunders": func(rng *rand.Rand, p Problem) Problem {
		return exact(rng, p, 0.05)
	},
	"blunders in rounding": func(rng *rand.Rand, p Problem) Problem {
		p = exact(rng, p, 0.02)
		for i := range p.Y {
			p.Y[i] += 1e-7 * rng.NormFloat64()
		}
		return p
	},
	"repeated rows": func(rng *rand.Rand, p Problem) Problem {
		for i := range p.A.Rows {
			for range rng.IntN(3) {
				p.A.AppendRow(p.A.Row(i))
				p.Y = append(p.Y, p.Y[i]+float64(rng.IntN(2)))
			}
		}
		return p
	},
	"empty rows": func(rng *rand.Rand, p Problem) Problem {
		p.A.AppendRow(nil, nil)
		p.A.AppendRow([]int32{0}, []float64{0})
		p.Y = append(p.Y, rng.NormFloat64(), 0)
		return p
	},
	"wide weights": func(rng *rand.Rand, p Problem) Problem {
		for i := range p.Y {
			scale := math.Pow(10, 6*rng.Float64()-3)
			_, value := p.A.Row(i)
			for k := range value {
				value[k] *= scale
			}
			p.Y[i] *= scale
		}
		return p
	},
	"wide units": func(_ *rand.Rand, p Problem) Problem {
		for k, j := range p.A.Index {
			p.A.Value[k] *= math.Pow(10, float64(j%5*3-6))
		}
		return p
	},
	"huge blunder": func(rng *rand.Rand, p Problem) Problem {
		p.Y[rng.IntN(len(p.Y))] += 1e7
		return p
	},
	"far origin": func(rng *rand.Rand, p Problem) Problem {
		x := make([]float64, p.A.Cols)
		for j := range x {
			x[j] = float64(rng.IntN(1000))
		}
		p.A.Residuals(p.Y, p.Y, x)
		return p
	},
}

func grid(leveling bool, points int, seed uint64) Problem {
	a, y := simulate.Grid{Leveling: leveling, Points: points, Blunders: 0.02, Seed: seed}.Survey().System()
	return Problem{A: a, Y: y}
}

// chain is a strip of braced quadrilaterals, held at one end.
func chain(rng *rand.Rand, size int) Problem {
	marks := make([][2]float64, 2*(size/4+2))
	p := Problem{A: sparse.New(2*len(marks) - 4)}
	for to := range marks {
		marks[to] = [2]float64{float64(to/2) + rng.Float64()/2, float64(to%2) + rng.Float64()/2}
		for from := to/2*2 - 2; from >= 0 && from < to; from++ {
			north, east := math.Sincos(math.Atan2(marks[to][1]-marks[from][1], marks[to][0]-marks[from][0]))
			a, b := int32(2*from-4), int32(2*to-4)
			index, value := []int32{b, b + 1, a, a + 1}, []float64{east, north, -east, -north}
			if from < 2 {
				index, value = index[:2], value[:2]
			}
			p.A.AppendRow(index, value)
			p.Y = append(p.Y, rng.NormFloat64())
		}
	}
	return p
}

// table is a dense system whose first rows are triangular.
func table(rng *rand.Rand, n, redundancy int, draw func() float64) Problem {
	p := Problem{A: sparse.New(n)}
	for i := range n + redundancy {
		var index []int32
		var value []float64
		for j := range min(i, n) {
			index, value = append(index, int32(j)), append(value, draw())
		}
		if i < n {
			index, value = append(index, int32(i)), append(value, float64(2+rng.IntN(2)))
		}
		p.A.AppendRow(index, value)
		p.Y = append(p.Y, draw())
	}
	return p
}

func rounded(_ *rand.Rand, p Problem) Problem {
	for i, y := range p.Y {
		p.Y[i] = math.Round(y)
	}
	return p
}

func exact(rng *rand.Rand, p Problem, blunders float64) Problem {
	x := make([]float64, p.A.Cols)
	for j := range x {
		x[j] = rng.NormFloat64() / 10
	}
	p.A.MulVec(p.Y, x)
	for i := range p.Y {
		if rng.Float64() < blunders {
			p.Y[i] += 20 * rng.NormFloat64()
		}
	}
	return p
}
