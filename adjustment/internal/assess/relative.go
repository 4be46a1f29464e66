package assess

import (
	"fmt"
	"math"

	"github.com/netadjust/netadjust/adjustment/internal/solve"
	"github.com/netadjust/netadjust/internal/parallel"
	"github.com/netadjust/netadjust/linearize"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// Pairs says which points to give the relative precision of.
type Pairs struct {
	Named    [][2]string
	Observed bool // with none named, take the ends of every observation
	Waiting  bool // a name that the network lacks is no fault
}

// Relative is the precision of one point against another.
type Relative struct {
	From, To    int
	Distance    observations.Optional // horizontal, or else the length of the run
	SigmaHeight observations.Optional // one sigma
	Ellipse     Ellipse               // at the confidence level, if InPlane
	InPlane     bool
}

// A pair is two points, and the axes along which to compare them.
type pair struct {
	from, to int
	axes     observations.Axes
	adjusted observations.Axes // those of its observations that have an adjusted end
	length   float64           // of a leveling run between them, or 0
}

func (a *Assessment) measurePairs(s *solve.Solution, c *Covariance) error {
	pairs, err := a.chosenPairs(s.Net)
	var observed []pair
	if a.Pairs.Observed {
		observed = a.observedPairs(s)
	}
	if a.measureLines(s, c, observed, pairs); pairs == nil {
		pairs = observed[:0]
		for _, p := range observed {
			if p.axes = p.adjusted; p.axes != 0 {
				pairs = append(pairs, p)
			}
		}
	}
	a.Relative = make([]Relative, len(pairs))
	parallel.Ranges(len(pairs), func(lo, hi int) {
		for k := lo; k < hi; k++ {
			a.Relative[k] = a.relative(s, c, pairs[k])
		}
	})
	return err
}

func (a *Assessment) chosenPairs(n *network.Network) ([]pair, error) {
	if len(a.Pairs.Named) == 0 {
		return nil, nil
	}
	index := make(map[string]int, len(n.Points))
	for p, point := range n.Points {
		index[point.ID] = p
	}
	settled := func(p int) observations.Axes { return a.Points[p].Adjusted | n.Points[p].Fixed }
	pairs := []pair{}
	var faults network.Faults
	for _, ids := range a.Pairs.Named {
		from, fromKnown := index[ids[0]]
		to, toKnown := index[ids[1]]
		switch {
		case (!fromKnown || !toKnown || from == to) && !a.Pairs.Waiting:
			faults = append(faults, network.Fault{
				Kind: network.BadInput, Cause: fmt.Sprintf("the pair %s,%s does not name two points of the network", ids[0], ids[1]),
				Remedies: []network.Remedy{network.NewRemedy("to name another", "pair")},
			})
		case !fromKnown || !toKnown || settled(from)&settled(to) == 0:
			a.Findings.Warnf("pair-unrelated", "%s and %s have no adjusted coordinates in common, so they have no relative precision", ids[0], ids[1])
		default:
			pairs = append(pairs, pair{from: from, to: to, axes: settled(from) & settled(to)})
		}
	}
	if faults != nil {
		return nil, faults
	}
	return pairs, nil
}

func (p pair) key() [2]int32 { return [2]int32{int32(min(p.from, p.to)), int32(max(p.from, p.to))} }

// observedPairs lists the lines observed, once each.
func (a *Assessment) observedPairs(s *solve.Solution) []pair {
	pairs := make([]pair, 0, s.A.Rows)
	index := make(map[[2]int32]int32, s.A.Rows)
	for row := range s.A.Rows {
		o := s.Observation(row)
		marks, count := o.Marks()
		for _, to := range marks[1:count] {
			p := pair{from: o.From, to: to, length: o.Length}
			k, seen := index[p.key()]
			if !seen {
				k, index[p.key()] = int32(len(pairs)), int32(len(pairs))
				pairs = append(pairs, p)
			}
			axes := o.Type.Traits().Axes
			if pairs[k].axes |= axes; (a.Points[o.From].Adjusted|a.Points[to].Adjusted)&axes != 0 {
				pairs[k].adjusted |= axes
			}
		}
	}
	return pairs
}

// difference returns the covariance of two components of the line between a pair.
func (c *Covariance) difference(p pair, a, b observations.Axis) float64 {
	fa, fb, ta, tb := linearize.Coordinate(p.from, a), linearize.Coordinate(p.from, b), linearize.Coordinate(p.to, a), linearize.Coordinate(p.to, b)
	return c.At(fa, fb) + c.At(ta, tb) - c.At(fa, tb) - c.At(fb, ta)
}

func (a *Assessment) relative(s *solve.Solution, c *Covariance, p pair) Relative {
	known := func(point int) observations.Axes { return s.Net.Points[point].Given | a.Points[point].Adjusted }
	out := Relative{From: p.from, To: p.to, InPlane: p.axes&observations.Plane == observations.Plane}
	if known(p.from)&known(p.to)&observations.Plane == observations.Plane {
		from, to := s.Position(p.from), s.Position(p.to)
		out.Distance = observations.Some(math.Hypot(to[0]-from[0], to[1]-from[1]))
	} else if p.length > 0 {
		out.Distance = observations.Some(p.length)
	}
	if p.axes.Has(observations.Height) {
		out.SigmaHeight = observations.Some(a.Scale * root(c.riseVariance(p)))
	}
	if e, n := observations.East, observations.North; out.InPlane {
		out.Ellipse = NewEllipse(c.difference(p, e, e), c.difference(p, n, n), c.difference(p, e, n), a.Scale*a.EllipseFactor)
	}
	return out
}
