package l1

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestFactorsFollowExchanges(t *testing.T) {
	a := grid(false, 49, 1).A
	rng := rand.New(rand.NewPCG(1, 4))
	rows := scaledRows(a, units(a), make([]float64, a.Rows))
	var f lu
	if err := f.factorize(t.Context(), &rows, a.Cols, sequence(a.Rows)); err != nil || len(f.basis(a.Rows)) != a.Cols {
		t.Fatalf("%d basic rows for %d columns: %v", len(f.basis(a.Rows)), a.Cols, err)
	}
	for f.etas.len() < 200 {
		entering := rng.IntN(a.Rows)
		if f.slot[entering] >= 0 {
			continue
		}
		index, value := rows.get(entering)
		f.add(index, value, 1)
		z := f.express(nil, dust)
		rest := make([]float64, a.Cols)
		rows.addTo(rest, entering, -1)
		for _, e := range z {
			rows.addTo(rest, int(e.at), e.value)
		}
		if size := floats.Norm(rest, 1); size > 1e-9 {
			t.Fatalf("exchange %d: the combination is off by %g", f.etas.len(), size)
		}

		pivot := slices.MaxFunc(z, func(a, b entry) int { return cmp.Compare(math.Abs(a.value), math.Abs(b.value)) })
		move := make([]float64, a.Cols)
		for _, h := range f.release(nil, pivot.at) {
			move[h.at] = h.value
		}
		for _, i := range f.basis(a.Rows) {
			change := rows.dot(int(i), move)
			if i == pivot.at {
				change--
			}
			if math.Abs(change) > 1e-9 {
				t.Fatalf("exchange %d: row %d is off by %g", f.etas.len(), i, change)
			}
		}
		f.exchange(pivot.at, int32(entering), pivot.value)
	}
}
