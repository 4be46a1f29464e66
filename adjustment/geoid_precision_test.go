package adjustment_test

import (
	"math"
	"slices"
	"testing"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input"
	"github.com/netadjust/netadjust/observations"
)

// A reported figure and its sigma, which is 0 if none is reported.
type figure struct {
	name         string
	value, sigma float64
}

func reportedHeights(r *adjustment.Result) (all []figure) {
	for p, point := range r.Points {
		id := r.Network.Points[p].ID
		height := figure{name: "the height of " + id, value: point.Coordinates[observations.Height]}
		if point.Adjusted.Has(observations.Height) {
			height.sigma = point.Sigma[observations.Height]
		}
		if all = append(all, height); point.Earth != nil {
			all = append(all, figure{"the ellipsoidal height of " + id, point.Earth.EllipsoidalHeight.Value, point.Earth.SigmaEllipsoidal.Value},
				figure{"the geoid at " + id, point.Earth.Geoid.Value, point.Earth.SigmaGeoid.Value})
		}
	}
	for _, pair := range r.Relative {
		rise := r.Points[pair.To].Coordinates[observations.Height] - r.Points[pair.From].Coordinates[observations.Height]
		all = append(all, figure{"the rise from " + r.Network.Points[pair.From].ID + " to " + r.Network.Points[pair.To].ID, rise, pair.SigmaHeight.Value})
	}
	return all
}

// Each reading is moved by its sigma in turn. The squares of what that does to a
// reported figure add up to its variance, whatever the unknowns are.
func TestHeightsThroughAnEstimatedGeoidCarryItsVariance(t *testing.T) {
	e := alps
	e.Side, e.Spacing, e.Noise, e.Slope = 3, 800, 0, [2]float64{}
	last := func(n *network.Network) *network.Point { return &n.Points[1] }
	for name, change := range map[string]func(*network.Network){
		"a plane":         func(*network.Network) {},
		"an offset alone": func(n *network.Network) { n.Frame.GeoidPlane = false },
		"a tilt alone":    func(n *network.Network) { last(n).Fixed = observations.Plane },
		"weighted control": func(n *network.Network) {
			n.Points[0].Fixed, n.Points[0].Sigma[observations.Height] = observations.Plane, 0.004
		},
		"over given values": func(n *network.Network) {
			n.Points[0].Geoid, last(n).Geoid = observations.Some(39), observations.Some(39)
		},
	} {
		n := onEarth(t, e, input.Options{Geoid: "plane"}, "baselines.csv", "leveling.csv")
		change(n)
		n.Blocks = nil
		for i := range n.Observations {
			if o := &n.Observations[i]; o.Type != (observations.HeightDifference{}) {
				o.Sigma = 0.005
			}
		}
		options := adjustment.Options{Variance: adjustment.APriori, Pairs: [][2]string{{"M1", "M9"}, {"M1", "M5"}, {"M2", "M1"}, {"M3", "M7"}}}
		want := reportedHeights(adjustOnEarth(t, n, options))
		variances := make([]float64, len(want))
		move := func(value *float64, by float64) {
			*value += by
			for k, f := range reportedHeights(adjustOnEarth(t, n, options)) {
				variances[k] += (f.value - want[k].value) * (f.value - want[k].value)
			}
			*value -= by
		}
		for i := range n.Observations {
			move(&n.Observations[i].Value, n.Observations[i].Sigma)
		}
		if held := &n.Points[0]; held.Sigma[observations.Height] > 0 {
			move(&held.Coordinates[observations.Height], held.Sigma[observations.Height])
		}
		if !slices.ContainsFunc(want, func(f figure) bool { return f.name == "the height of M1" && f.sigma > 0.001 }) {
			t.Errorf("%s: the mark held by its ellipsoidal height has no sigma", name)
		}
		for k, f := range want {
			if propagated := math.Sqrt(variances[k]); math.Abs(f.sigma-propagated) > 1e-5 {
				t.Errorf("%s: %s has the sigma %.5f, not %.5f", name, f.name, f.sigma, propagated)
			}
		}
	}
}
