package adjustment

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/netadjust/netadjust/observations"
)

// twoSided returns the bound that a standard normal value exceeds, in either
// direction, with the chance alpha.
func twoSided(alpha float64) float64 { return -distuv.UnitNormal.Quantile(alpha / 2) }

// chiSquare returns the value that is exceeded with the chance alpha.
func chiSquare(alpha float64, dof int) float64 {
	k := float64(dof)
	if dof > 1000 {
		// Wilson and Hilferty (1931): good to a few parts in a million here, and
		// it stays quick with millions of degrees of freedom.
		return k * math.Pow(1-2/(9*k)-distuv.UnitNormal.Quantile(alpha)*math.Sqrt(2/(9*k)), 3)
	}
	return distuv.ChiSquared{K: k}.Quantile(1 - alpha)
}

// student is twoSided for Student's t.
func student(alpha float64, dof int) float64 {
	if dof > 100000 {
		return twoSided(alpha)
	}
	return distuv.StudentsT{Sigma: 1, Nu: float64(dof)}.Quantile(1 - alpha/2)
}

// popesTau returns the critical value of w / sigma0. With one degree of freedom
// every such ratio is ±1, and there is no test.
func popesTau(alpha float64, dof int) Optional {
	if dof < 2 {
		return Optional{}
	}
	t := student(alpha, dof-1)
	return observations.Some(t * math.Sqrt(float64(dof)/(float64(dof-1)+t*t)))
}

func globalTest(sigma0, confidence float64, dof int) *GlobalTest {
	tail := (1 - confidence) / 2
	test := &GlobalTest{Lower: math.Sqrt(chiSquare(1-tail, dof) / float64(dof)), Upper: math.Sqrt(chiSquare(tail, dof) / float64(dof))}
	test.Passed = test.Lower <= sigma0 && sigma0 <= test.Upper
	return test
}

// confidenceFactors returns what widens a sigma and a standard ellipse to the
// confidence level. An estimated variance widens them further: by Student's t,
// and by √(2F) with 2 and dof degrees of freedom.
func confidenceFactors(confidence float64, variance Variance, dof int) (line, plane float64) {
	alpha := 1 - confidence
	if variance == APriori {
		return twoSided(alpha), math.Sqrt(-2 * math.Log(alpha))
	}
	return student(alpha, dof), math.Sqrt(float64(dof) * math.Expm1(-2*math.Log(alpha)/float64(dof)))
}

// criticalW is the bound on one observation's w.
func (o Options) criticalW() float64 { return twoSided(o.Alpha) }

// beyondChance is the bound that the largest of count sound w values exceeds
// only once in a hundred networks.
func (o Options) beyondChance(count int) float64 {
	return twoSided(math.Min(o.Alpha, 0.01/float64(max(count, 1))))
}

// detectable is Baarda's δ₀: the size, in its own sigmas, of the blunder that
// the test finds with the chance Power.
func (o Options) detectable() float64 { return o.criticalW() + distuv.UnitNormal.Quantile(o.Power) }
