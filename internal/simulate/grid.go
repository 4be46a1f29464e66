// Package simulate makes survey networks with known truth, for tests and
// benchmarks.
package simulate

import (
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// A Grid describes a network of marks about 500 m apart with its four corners
// fixed. Points and rows are shuffled, so that their order helps no solver.
type Grid struct {
	Leveling bool    // height differences at 1 mm per √km, or else distances at 2 mm + 2 ppm
	Points   int     // rounded down to a square
	Blunders float64 // the share of observations that are off by 8 to 50 sigma
	Groups   int     // strips from south to north, named "1", "2", …
	Seed     uint64
}

// A Survey is a simulated network and the truth about it.
type Survey struct {
	Network  *network.Network
	Truth    []observations.Vector // by point
	Blunders []bool                // by observation
}

// Survey observes the grid. The same Grid always gives the same Survey.
func (g Grid) Survey() Survey {
	rng := rand.New(rand.NewPCG(g.Seed, 0x6e6574))
	side := int(math.Sqrt(float64(g.Points)))
	slot := rng.Perm(side * side)
	s := Survey{Network: &network.Network{Points: make([]network.Point, len(slot))}, Truth: make([]observations.Vector, len(slot))}
	for cell, p := range slot {
		row, col := cell/side, cell%side
		s.Truth[p] = observations.Vector{
			500000 + 500*(float64(col)+within(rng, 0.3)), 4000000 + 500*(float64(row)+within(rng, 0.3)), 200 + within(rng, 20),
		}
		corner := (row == 0 || row == side-1) && (col == 0 || col == side-1)
		s.Network.Points[p] = g.point(rng, p, s.Truth[p], corner)
	}
	for _, line := range g.lines(rng, side) {
		o, blunder := g.observe(rng, s.Truth, slot[line.from], slot[line.to])
		o.Group = strconv.Itoa(1 + line.group)
		o.Source = network.Source{File: "observations.csv", Row: len(s.Blunders) + 2}
		s.Network.Observations, s.Blunders = append(s.Network.Observations, o), append(s.Blunders, blunder)
	}
	return s
}

func within(rng *rand.Rand, bound float64) float64 { return bound * (2*rng.Float64() - 1) }

func (g Grid) point(rng *rand.Rand, index int, truth observations.Vector, fixed bool) network.Point {
	p := network.Point{ID: "P" + strconv.Itoa(index+1), Given: observations.Plane}
	copy(p.Coordinates[:2], truth[:2])
	switch {
	case fixed && g.Leveling:
		p.Coordinates, p.Given, p.Fixed = truth, observations.Space, observations.Vertical
	case fixed:
		p.Fixed = observations.Plane
	case !g.Leveling:
		p.Coordinates[observations.East] += within(rng, 0.2)
		p.Coordinates[observations.North] += within(rng, 0.2)
	}
	return p
}

type line struct{ from, to, group int }

// lines joins each cell to its neighbours, group by group. Leveling takes one
// diagonal in five.
func (g Grid) lines(rng *rand.Rand, side int) []line {
	groups := make([][]line, max(g.Groups, 1))
	for cell := range side * side {
		for k, step := range [][2]int{{0, 1}, {1, 0}, {1, 1}, {1, -1}} {
			row, col := cell/side+step[0], cell%side+step[1]
			if row == side || col < 0 || col == side || g.Leveling && k > 1 && rng.Float64() > 0.2 {
				continue
			}
			l := line{cell, row*side + col, row * len(groups) / side}
			if rng.IntN(2) == 0 {
				l.from, l.to = l.to, l.from
			}
			groups[l.group] = append(groups[l.group], l)
		}
	}
	var all []line
	for _, lines := range groups {
		rng.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
		all = append(all, lines...)
	}
	return all
}

func (g Grid) observe(rng *rand.Rand, truth []observations.Vector, from, to int) (o network.Observation, blunder bool) {
	geometry := observations.Geometry{From: truth[from], To: truth[to]}
	length, _ := observations.Distance{}.Evaluate(&geometry)
	o = network.Observation{Type: observations.Distance{}, From: from, To: to, Sigma: 0.002 + 2e-6*length}
	if g.Leveling {
		o.Type, o.Sigma, o.Length = observations.HeightDifference{}, 0.001*math.Sqrt(length/1000), length
	}
	o.Value, _ = o.Type.Evaluate(&geometry)
	o.Value += rng.NormFloat64() * o.Sigma
	if blunder = rng.Float64() < g.Blunders; blunder {
		o.Value += math.Copysign(8+42*rng.Float64(), within(rng, 1)) * o.Sigma
	}
	return o, blunder
}
