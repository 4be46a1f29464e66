package regress

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestLineSearchIsExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for k := range 500 {
		l := line{tuning: rng.Float64(), stiffness: float64(k % 2), pull: float64(k%2) * rng.NormFloat64()}
		for range 1 + rng.IntN(12) {
			l.residuals = append(l.residuals, rng.NormFloat64()/rng.Float64())
			l.change = append(l.change, math.Round(3*rng.NormFloat64())/8)
		}
		value := func(t float64) float64 {
			sum := l.stiffness*t*t/2 - l.pull*t
			for i, r := range l.residuals {
				size := math.Abs(r - t*l.change[i])
				inside := min(size, l.tuning)
				sum += inside*inside/2 + l.tuning*(size-inside)
			}
			return sum
		}
		best := l.minimum()
		for _, other := range []float64{best + 1e-4, max(best-1e-4, 0)} {
			if !(best >= 0 && value(best) <= value(other)+1e-12) {
				t.Fatalf("%+v: lower at %g than at %g", l, other, best)
			}
		}
	}
}
