package draft

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/network"
)

// Correlate gives observations their covariance matrix, row by row, and with it
// their sigmas. If the matrix is diagonal they stay independent.
func (d *Draft) Correlate(source network.Source, members []int, covariance []float64) {
	n, diagonal := len(members), true
	for i, member := range members {
		variance := covariance[i*n+i]
		if usable := variance > 0 && !math.IsInf(variance, 0); !usable {
			d.Fault(source, "a variance is not above zero", "")
			return
		}
		d.Net.Observations[member].Sigma = math.Sqrt(variance)
		diagonal = diagonal && !slices.ContainsFunc(covariance[i*n:i*n+i], func(c float64) bool { return c != 0 })
	}
	if diagonal {
		return
	}
	var factor mat.Cholesky
	if !factor.Factorize(mat.NewSymDense(n, covariance)) {
		d.Fault(source, "the covariance matrix is not positive definite", "check the order and the units of its entries")
		return
	}
	d.Net.Blocks = append(d.Net.Blocks, network.Block{Observations: members, Covariance: covariance})
}
