package tabular

import (
	"math"
	"slices"

	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/heading"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/network/input/internal/table"
)

// vectorColumns are the variances, covariances and correlations of vectors.
type vectorColumns struct {
	unit notation.Unit // of covariances that name none; zero until the first row
}

// components gives each component's word in the field of its variance, and its
// letter in those of its covariances.
var components = map[heading.Field][2]string{
	"d_east": {"east", "e"}, "d_north": {"north", "n"}, "dx": {"x", "x"}, "dy": {"y", "y"}, "d_height": {"height", "h"},
}

func (r *observationReader) newVectorColumns() *vectorColumns {
	var usable fields
	for _, a := range r.measures {
		usable = append(usable, "var_"+heading.Field(components[a.field][0]))
		for _, b := range r.measures {
			pair := heading.Field(components[a.field][1] + components[b.field][1])
			usable = append(usable, "cov_"+pair, "corr_"+pair)
		}
	}
	for _, field := range covarianceFields {
		if !slices.Contains(usable, field) {
			r.drop(field)
		}
	}
	if !r.has(covarianceFields...) {
		return nil
	}
	return &vectorColumns{}
}

// readCovariance returns the matrix of the vector on a row, or nil if the row
// gives none.
func (r *observationReader) readCovariance(row *table.Row) []float64 {
	if r.vectors == nil || !slices.ContainsFunc(r.columns, func(c *column) bool {
		return slices.Contains(covarianceFields, c.field) && row.Cell(c.index).Text != ""
	}) {
		return nil
	}
	parts := slices.DeleteFunc(slices.Clone(r.found), func(f found) bool { return draft.FamilyOf(f.kind) != draft.Vectors })
	n := len(parts)
	if n == 0 {
		return nil
	}
	matrix := make([]float64, n*n)
	for i, f := range parts {
		matrix[i*n+i] = f.deviation * f.deviation
		if variance, ok := r.square(row, r.first("var_"+heading.Field(components[f.field][0])), f.measure); ok {
			matrix[i*n+i] = variance
		}
		if matrix[i*n+i] <= 0 && len(r.problems) == 0 {
			r.problemf("", "the %s has covariances, but no sigma or variance above zero", f.field)
		}
	}
	for i, a := range parts {
		for j, b := range parts[:i] {
			x, y := heading.Field(components[a.field][1]), heading.Field(components[b.field][1])
			covariance, ok := r.square(row, r.first("cov_"+x+y, "cov_"+y+x), a.measure)
			if correlation, _, given := r.number(row, r.first("corr_"+x+y, "corr_"+y+x)); given && !ok {
				if covariance = correlation * math.Sqrt(matrix[i*n+i]*matrix[j*n+j]); math.Abs(correlation) >= 1 {
					r.problemf("", "a correlation of %g is not between -1 and 1", correlation)
				}
			}
			matrix[i*n+j], matrix[j*n+i] = covariance*a.sign*b.sign, covariance*a.sign*b.sign
		}
	}
	return matrix
}

// square reads a variance or a covariance. One that names no unit has that of
// the variances, or the square of that of the sigmas.
func (r *observationReader) square(row *table.Row, c *column, m *measure) (float64, bool) {
	if c == nil {
		return 0, false
	}
	if c.Unit.Size > 0 {
		return r.quantity(row, c, r.varianceUnit(c, m.unit))
	}
	if r.vectors.unit.Size == 0 {
		if variance := r.first(covarianceFields[:5]...); variance != nil {
			r.vectors.unit = r.varianceUnit(variance, m.unit)
		} else {
			r.vectors.unit = squared(m.sigmaUnit)
			r.warnOnce("covariances name no unit, and are taken to be in %s, like the sigmas; put the unit in the header", r.vectors.unit.Name)
		}
	}
	return r.quantity(row, c, r.vectors.unit)
}
