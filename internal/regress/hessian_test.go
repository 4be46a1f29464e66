package regress

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/internal/sparse"
)

// The first unknown has an active row, the second none.
func TestRemedyKeepsSmallestResidualThatRaisesRank(t *testing.T) {
	s := System{A: sparse.From(mat.NewDense(5, 2, []float64{1, 0, 1, 0, 0, 1, -1, 1, 0, 1})), Y: make([]float64, 5)}
	r := []float64{0.5, 2, 9, -4, 7}
	var factorized, downdated Hessian
	if _, err := downdated.leastSquares(t.Context(), s); err != nil {
		t.Fatal(err)
	}
	for _, h := range []*Hessian{&factorized, &downdated} {
		if err := h.follow(t.Context(), s, r, 1); err != nil {
			t.Fatal(err)
		}
		if err := h.restoreRank(t.Context(), s.A, r, h.factor.Dependent()); err != nil {
			t.Fatal(err)
		}
		if want := []float64{1, 0, 0, 1, 0}; !slices.Equal(h.weights, want) {
			t.Errorf("rows are in with weights %v, want %v", h.weights, want)
		}
	}
}

func TestFrozenRowsStayAsTheyWere(t *testing.T) {
	s := System{A: sparse.From(mat.NewDense(3, 1, []float64{1, 1, 1})), Y: []float64{0, 0.1, 3}}
	all := System{A: s.A.Stack(s.A).Stack(s.A), Y: append(s.Y, 3, 3, 3, 3, 3, 3)}
	for freeze, want := range map[bool][]float64{true: {1, 1, 0}, false: {0, 0, 1}} {
		var h Hessian
		first, err := Huber{1, 50}.Solve(t.Context(), s, &h, nil)
		if err != nil {
			t.Fatal(err)
		}
		h.Extend(all.A, freeze)
		second, err := Huber{1, 50}.Solve(t.Context(), all, &h, first.X)
		if err != nil || !slices.Equal(h.weights[:3], want) || second.X[0] < 2.71428 || second.X[0] > 2.71429 {
			t.Errorf("freeze %v: weights %v, estimate %v, want 3 − 2/7; %v", freeze, h.weights, second, err)
		}
	}
}
