package robust

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/internal/regress"
)

// penalty checks the ridge and spells it out for cols unknowns. With Lambda
// zero it is the zero Penalty, whose Diagonal is nil.
func (r Ridge) penalty(cols int) (regress.Penalty, error) {
	negative := func(v float64) bool { return v < 0 }
	switch {
	case !nonNegative(r.Lambda):
		return regress.Penalty{}, fmt.Errorf("%w: the ridge's lambda is %g", ErrArgument, r.Lambda)
	case !absentOrFinite(r.Center, cols):
		return regress.Penalty{}, fmt.Errorf("%w: the ridge's center must be %d finite values", ErrArgument, cols)
	case !absentOrFinite(r.Weights, cols) || slices.ContainsFunc(r.Weights, negative):
		return regress.Penalty{}, fmt.Errorf("%w: the ridge's weights must be %d finite values, none negative", ErrArgument, cols)
	case r.Lambda == 0:
		return regress.Penalty{}, nil
	}
	p := regress.Penalty{Diagonal: r.Weights, Center: r.Center}
	if p.Diagonal == nil {
		p.Diagonal = allOnes(cols)
	}
	if p.Center == nil {
		p.Center = make([]float64, cols)
	}
	return p.Scaled(r.Lambda), nil
}

// system checks a regression and its ridge.
func (r Ridge) system(a mat.Matrix, y []float64) (regress.System, error) {
	m, err := design(a, y)
	if err != nil {
		return regress.System{}, err
	}
	penalty, err := r.penalty(m.Cols)
	return regress.System{A: m, Y: y, Penalty: penalty}, err
}
