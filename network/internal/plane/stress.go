package plane

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// notUnique lists the marks, of those that have only distances, that the same
// distances would also allow somewhere else, whether or not a trial found where.
// They are the support of the kernel of a random stress matrix (the theorem of
// Connelly, and of Gortler, Healy and Thurston). That matrix is dense here, so
// large parts go untested.
func (f *figure) notUnique(ctx context.Context, marks []int) ([]int, error) {
	const most = 500
	marks = slices.DeleteFunc(slices.Clone(marks), f.tellsSides)
	if len(marks) == 0 || len(marks) > most {
		return nil, nil
	}
	a := f.newPatch(marks)
	defer a.close()
	tensions, err := a.selfStress(ctx)
	if err != nil {
		return nil, ctx.Err()
	}
	stress := mat.NewSymDense(len(marks), nil)
	add := func(i, j int, value float64) {
		if i >= 0 && j >= 0 {
			stress.SetSym(i, j, stress.At(i, j)+value)
		}
	}
	for k, r := range a.rows {
		i, j := int(f.scratch.column[r.from])-1, int(f.scratch.column[r.to])-1
		perLength := tensions[k] * a.rows[0].length / abs(f.at[r.to]-f.at[r.from])
		add(i, i, perLength)
		add(j, j, perLength)
		add(i, j, -perLength)
	}
	var eigen mat.EigenSym
	var vectors mat.Dense
	if !eigen.Factorize(stress, true) {
		return nil, nil
	}
	eigen.VectorsTo(&vectors)
	var loose []int
	for k, value := range eigen.RawValues() {
		for i, p := range marks {
			if math.Abs(value) < 1e-10 && math.Abs(vectors.At(i, k)) > 1e-4 {
				loose = append(loose, p)
			}
		}
	}
	return loose, nil
}

// selfStress returns random tensions in the patch's lengths, of the order of 1,
// that are in equilibrium at every mark of its window.
func (a *patch) selfStress(ctx context.Context) ([]float64, error) {
	a.linearize()
	m, rng := a.matrix, rand.New(rand.NewPCG(1, 1))
	weights, tensions := make([]float64, m.Rows), make([]float64, m.Rows)
	for i := range tensions {
		tensions[i], weights[i] = rng.NormFloat64(), math.Pow(a.misfit[i].allowed(tight), 2)
	}
	factor := m.NewFactor()
	if err := factor.Factorize(ctx, weights, nil); err != nil {
		return nil, err
	}
	for i := range weights {
		weights[i] = math.Sqrt(weights[i]) // this makes each row a unit vector
	}
	force, change := make([]float64, m.Cols), make([]float64, m.Rows)
	for range 3 { // the second and third times remove rounding
		m.MulTransVec(force, floats.MulTo(change, weights, tensions))
		factor.Solve(force)
		m.MulVec(change, force)
		floats.Sub(tensions, floats.MulTo(change, weights, change))
	}
	return tensions, nil
}
