package simulate

import (
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// A Site describes a small network in hilly ground, in which every mark sees
// every other.
type Site struct {
	Points     int
	Fixed      int                 // the first so many points are held
	Types      []observations.Type // each is observed along every line, from both ends
	Correlated bool                // the readings along one line have correlated errors
	Seed       uint64
}

// Survey observes the site with sigmas of 2 mm and 10 µrad. Approximate
// coordinates are a few centimetres off.
func (site Site) Survey() Survey {
	rng := rand.New(rand.NewPCG(site.Seed, 0x73697465))
	s := Survey{Network: &network.Network{}}
	for p := range site.Points {
		sin, cos := math.Sincos(2 * math.Pi * (float64(p) + within(rng, 0.3)) / float64(site.Points))
		radius := 200 + within(rng, 80)
		truth := observations.Vector{5000 + radius*sin, 8000 + radius*cos, 100 + within(rng, 40)}
		point := network.Point{ID: "S" + strconv.Itoa(p+1), Coordinates: truth, Given: observations.Space, Fixed: observations.Space}
		if p >= site.Fixed {
			point.Fixed = 0
			for axis := range point.Coordinates {
				point.Coordinates[axis] += within(rng, 0.05)
			}
		}
		s.Truth, s.Network.Points = append(s.Truth, truth), append(s.Network.Points, point)
	}
	for from := range site.Points {
		orientation := 2 * math.Pi * rng.Float64()
		for to := range site.Points {
			if to != from {
				site.sight(rng, &s, from, to, orientation)
			}
		}
	}
	s.Blunders = make([]bool, len(s.Network.Observations))
	return s
}

func (site Site) sight(rng *rand.Rand, s *Survey, from, to int, orientation float64) {
	n := s.Network
	back := (to + 1) % site.Points
	if back == from {
		back = (back + 1) % site.Points
	}
	shared, correlation := rng.NormFloat64(), 0.0
	if site.Correlated {
		correlation = 0.5
	}
	var block network.Block
	for _, kind := range site.Types {
		o := network.Observation{Type: kind, From: from, To: to, Back: back, Sigma: 0.002, Group: strconv.Itoa(from + 1)}
		if kind.Traits().Angular {
			o.Sigma = 1e-5
		}
		o.Value, _ = kind.Evaluate(&observations.Geometry{From: s.Truth[from], To: s.Truth[to], Back: s.Truth[back], Orientation: orientation})
		o.Value += o.Sigma * (math.Sqrt(correlation)*shared + math.Sqrt(1-correlation)*rng.NormFloat64())
		block.Observations, n.Observations = append(block.Observations, len(n.Observations)), append(n.Observations, o)
	}
	if !site.Correlated {
		return
	}
	for _, i := range block.Observations {
		for _, k := range block.Observations {
			covariance := n.Observations[i].Sigma * n.Observations[k].Sigma
			if i != k {
				covariance *= correlation
			}
			block.Covariance = append(block.Covariance, covariance)
		}
	}
	n.Blocks = append(n.Blocks, block)
}
