package sparse

import (
	"math/rand/v2"
	"slices"

	"github.com/netadjust/netadjust/internal/dense"
)

// A vector is scratch space for one solve. Its x is zero while in the pool.
type vector struct {
	x     []float64 // by rank
	front []float64 // by place
}

func (f *Factor) getVector() *vector {
	if v, ok := f.vectors.Get().(*vector); ok && len(v.x) == len(f.column) && len(v.front) >= f.tallest {
		return v
	}
	return &vector{make([]float64, len(f.column)), make([]float64, f.tallest)}
}

// gather copies the entries of a node's front out of x.
func (v *vector) gather(n *supernode) []float64 {
	front := v.front[:n.height()]
	copy(front, v.x[n.first:n.first+n.width])
	below := front[n.width:]
	for k, r := range n.below {
		below[k] = v.x[r]
	}
	return front
}

// scatter undoes gather.
func (v *vector) scatter(n *supernode) {
	copy(v.x[n.first:], v.front[:n.width])
	below := v.front[n.width:n.height()]
	for k, r := range n.below {
		v.x[r] = below[k]
	}
}

// Solve overwrites b with the solution of Nx = b that is zero in the dependent
// columns.
func (f *Factor) Solve(b []float64) {
	v := f.getVector()
	for r, j := range f.column {
		v.x[r] = b[j]
	}
	f.forward(v)
	f.backward(v, b)
}

// forward overwrites v with L⁻¹v. It passes over the panels that v does not reach.
func (f *Factor) forward(v *vector) {
	for s := range int32(len(f.nodes)) {
		if n := &f.nodes[s]; slices.ContainsFunc(v.x[n.first:n.first+n.width], nonzero) {
			forward(f.panel(s), v.gather(n), nil)
			v.scatter(n)
		}
	}
}

func nonzero(v float64) bool { return v != 0 }

// forward is forward substitution through one panel. What is left in a
// dependent column is set to zero, after leftover, if not nil, has seen it.
func forward(panel dense.Block, x []float64, leftover func(j int, v float64)) {
	const step = 8
	for from := 0; from < panel.Cols; from += step {
		to := min(from+step, panel.Cols)
		for j := from; j < to; j++ {
			column := panel.Col(j)[:to]
			if column[j] == 0 {
				if leftover != nil {
					leftover(j, x[j])
				}
				x[j] = 0
				continue
			}
			xj := x[j] / column[j]
			x[j] = xj
			for i := j + 1; i < to; i++ {
				x[i] -= column[i] * xj
			}
		}
		dense.SubMulVec(x[to:], panel.Slice(to, from, panel.Rows-to, to-from), x[from:])
	}
}

// backward solves Lᵀx = v into dst and gives v up. Dependent columns keep the
// values that they have in v.
func (f *Factor) backward(v *vector, dst []float64) {
	for s := int32(len(f.nodes)) - 1; s >= 0; s-- {
		n, panel := &f.nodes[s], f.panel(s)
		x := v.gather(n)
		if !slices.ContainsFunc(x, nonzero) {
			continue
		}
		for j := n.width - 1; j >= 0; j-- {
			if column := panel.Col(j); column[j] != 0 {
				x[j] = (x[j] - dense.Dot(column[j+1:], x[j+1:])) / column[j]
			}
		}
		copy(v.x[n.first:], x[:n.width])
	}
	for r, j := range f.column {
		dst[j] = v.x[r]
	}
	clear(v.x)
	f.vectors.Put(v)
}

// NullVector returns, for a dependent column, the x with Nx = 0 that is 1 in
// that column and 0 in the other dependent ones.
func (f *Factor) NullVector(col int) []float64 {
	return f.NullCombination([]int{col}, []float64{1})
}

// FreeMotion returns a null vector that moves everything that the rows leave
// free: a random combination, which is the same every time.
func (f *Factor) FreeMotion() []float64 {
	dependent := f.Dependent()
	rng, amounts := rand.New(rand.NewPCG(1, 1)), make([]float64, len(dependent))
	for k := range amounts {
		amounts[k] = 1 + rng.Float64()
	}
	return f.NullCombination(dependent, amounts)
}

// NullCombination returns a weighted sum of the null vectors of dependent
// columns, for the cost of one.
func (f *Factor) NullCombination(cols []int, amounts []float64) []float64 {
	v, x := f.getVector(), make([]float64, len(f.column))
	for k, j := range cols {
		v.x[f.rank[j]] = amounts[k]
	}
	f.backward(v, x)
	return x
}
