package linearize

import (
	"slices"

	"gonum.org/v1/gonum/mat"
)

// By returns the whitened derivatives of every row by some parameters, a column
// for each, whether they are unknowns or not.
func (m *Model) By(parameters []Parameter) mat.Matrix {
	view := *m
	view.derivativesOnly = true
	view.parameters, view.column = parameters, slices.Repeat([]int32{-1}, len(m.column))
	for c, p := range parameters {
		view.column[p] = int32(c)
	}
	view.layOut()
	a, _ := view.System()
	return a
}
