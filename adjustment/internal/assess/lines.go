package assess

import (
	"math"
	"slices"

	"github.com/netadjust/netadjust/adjustment/internal/solve"
	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/internal/parallel"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// A Line is the adjusted bearing and distance from one point to another.
type Line struct {
	From, To                    int
	Bearing, Distance           float64
	Azimuth, Ground             observations.Optional
	SigmaBearing, SigmaDistance observations.Optional
}

// measureLines inverses the lines that are observed in the plane, and then the
// named pairs that are not among them.
func (a *Assessment) measureLines(s *solve.Solution, c *Covariance, observed, named []pair) {
	var pairs []pair
	if observedInPlane(s.Net) {
		pairs = slices.Clone(observed)
	}
	outOfPlane := func(p pair) bool { return p.axes&observations.Plane != observations.Plane }
	pairs = slices.DeleteFunc(pairs, outOfPlane)
	if len(named) > 0 {
		listed := map[[2]int32]bool{}
		pairs = slices.DeleteFunc(append(pairs, named...), func(p pair) bool {
			drop := outOfPlane(p) || listed[p.key()]
			listed[p.key()] = listed[p.key()] || !drop
			return drop
		})
	}
	a.Lines = make([]Line, len(pairs))
	parallel.Ranges(len(pairs), func(lo, hi int) {
		for k := lo; k < hi; k++ {
			a.Lines[k] = a.line(s, c, pairs[k])
		}
	})
	a.Lines = slices.DeleteFunc(a.Lines, func(line Line) bool { return line.Distance == 0 })
}

func observedInPlane(n *network.Network) bool {
	for i := range n.Observations {
		if n.Observations[i].Type.Traits().Axes&observations.Plane != 0 {
			return true
		}
	}
	return false
}

func (a *Assessment) line(s *solve.Solution, c *Covariance, p pair) Line {
	from, to := s.Position(p.from), s.Position(p.to)
	east, north := to[observations.East]-from[observations.East], to[observations.North]-from[observations.North]
	line := Line{From: p.from, To: p.to, Bearing: numeric.OnCircle(math.Atan2(east, north)), Distance: math.Hypot(east, north)}
	reading := func(kind observations.Type) observations.Optional {
		return observations.Some(s.Model.Reading(&network.Observation{Type: kind, From: p.from, To: p.to}))
	}
	if frame := &s.Net.Frame; frame.Projection != "" {
		line.Azimuth, line.Ground = reading(observations.Azimuth{}), reading(observations.Distance{})
	} else if frame.ScaleFactor != 0 {
		line.Ground = reading(observations.Distance{})
	}
	if (a.Points[p.from].Adjusted|a.Points[p.to].Adjusted)&observations.Plane != 0 {
		const e, n = observations.East, observations.North
		ee, nn, en := c.difference(p, e, e), c.difference(p, n, n), c.difference(p, e, n)
		sin, cos := math.Sincos(line.Bearing)
		line.SigmaDistance = observations.Some(a.Scale * root(ee*sin*sin+2*en*sin*cos+nn*cos*cos))
		line.SigmaBearing = observations.Some(a.Scale * root(ee*cos*cos-2*en*sin*cos+nn*sin*sin) / line.Distance)
	}
	return line
}
