package adjustment_test

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// slippedTraverse winds from one pair of fixed points to another. One distance
// is 100 m too long, or one direction half a turn out.
func slippedTraverse(seed uint64) simulate.Survey {
	const points = 12
	rng := rand.New(rand.NewPCG(seed, 2))
	s, n := simulate.Survey{}, &network.Network{}
	var at observations.Vector
	heading := 0.0
	for p := range points {
		point := network.Point{ID: "T" + strconv.Itoa(p), Coordinates: at, Given: observations.Plane}
		if p < 2 || p >= points-2 {
			point.Fixed = observations.Plane
		} else if point.Coordinates[0] += rng.Float64(); seed%2 == 0 {
			point.Given = 0
		}
		s.Truth, n.Points = append(s.Truth, at), append(n.Points, point)
		heading += rng.NormFloat64() * 0.6
		at = observations.Vector{at[0] + 200*math.Sin(heading), at[1] + 200*math.Cos(heading)}
	}
	observe := func(kind observations.Type, from, to int, sigma float64) {
		value, _ := kind.Evaluate(&observations.Geometry{From: s.Truth[from], To: s.Truth[to], Orientation: float64(from)})
		n.Observations = append(n.Observations, network.Observation{Type: kind, From: from, To: to, Value: value + sigma*rng.NormFloat64(), Sigma: sigma})
	}
	for p := 1; p < points-1; p++ {
		observe(observations.Distance{}, p, p+1, 0.003)
		observe(observations.Direction{}, p, p-1, 1.5e-5)
		observe(observations.Direction{}, p, p+1, 1.5e-5)
	}
	if o := &n.Observations[rng.IntN(len(n.Observations))]; o.Type.Traits().Angular {
		o.Value = math.Mod(o.Value+math.Pi, 2*math.Pi)
	} else {
		o.Value += 100
	}
	s.Network = n
	return s
}

func TestAGrossSlipInATraverseIsFoundOrDoubted(t *testing.T) {
	const traverses = 120
	right := 0
	for seed := range uint64(traverses) {
		survey := slippedTraverse(seed)
		r, err := adjustment.Adjust(t.Context(), survey.Network, options{Reject: true})
		switch {
		case err != nil:
			t.Errorf("seed %d: %v", seed, err)
		case worstError(r, survey.Truth) < 0.1:
			right++
		case r.Verdict == adjustment.Cleaned || r.Verdict == adjustment.Passed:
			t.Errorf("seed %d: %s, but off by %.1f m", seed, r.Verdict, worstError(r, survey.Truth))
		}
	}
	// Parallel legs cannot be told apart, so a few must be left in doubt.
	if right < traverses*9/10 {
		t.Errorf("only %d of %d came out right", right, traverses)
	}
}
