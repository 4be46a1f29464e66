package adjustment

import (
	"fmt"
	"math"

	"github.com/netadjust/netadjust/internal/parallel"
	"github.com/netadjust/netadjust/linearize"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// A pair is two points, and the axes along which to compare them.
type pair struct {
	from, to int
	axes     observations.Axes
	length   float64 // of a leveling run between them, or 0
}

func (j *job) describeRelative(s *solution, c *covariance) error {
	pairs, err := j.chosenPairs()
	if err != nil {
		return err
	}
	each := func(n int, body func(lo, hi int)) { body(0, n) }
	if pairs == nil && (j.detailed() || j.options.RelativeTolerance != Tolerance{}) {
		pairs, each = j.observedPairs(s), parallel.Ranges
	}
	relative := make([]Relative, len(pairs))
	each(len(pairs), func(lo, hi int) {
		for k := lo; k < hi; k++ {
			relative[k] = j.relative(c, pairs[k])
		}
	})
	j.result.Relative = relative
	failed := 0
	for _, r := range relative {
		if r.Limit.Valid && !r.Passed {
			failed++
		}
	}
	if failed > 0 {
		j.warn("%d of %d pairs of points fail the tolerance on relative precision", failed, len(relative))
	}
	return nil
}

func (j *job) chosenPairs() ([]pair, error) {
	if len(j.options.Pairs) == 0 {
		return nil, nil
	}
	index := make(map[string]int, len(j.net.Points))
	for p, point := range j.net.Points {
		index[point.ID] = p
	}
	settled := func(p int) observations.Axes { return j.result.Points[p].Adjusted | j.net.Points[p].Fixed }
	pairs := []pair{}
	var faults network.Faults
	for _, ids := range j.options.Pairs {
		from, fromKnown := index[ids[0]]
		to, toKnown := index[ids[1]]
		switch {
		case (!fromKnown || !toKnown || from == to) && !j.options.DropUnsolvable:
			faults = append(faults, network.Fault{
				Kind: network.BadInput, Cause: fmt.Sprintf("--pair %s,%s does not name two points of the network", ids[0], ids[1]),
			})
		case !fromKnown || !toKnown || settled(from)&settled(to) == 0:
			j.warn("%s and %s have no adjusted coordinates in common, so they have no relative precision", ids[0], ids[1])
		default:
			pairs = append(pairs, pair{from: from, to: to, axes: settled(from) & settled(to)})
		}
	}
	if faults != nil {
		return nil, faults
	}
	return pairs, nil
}

// observedPairs lists, once each, the lines observed that have an adjusted end.
func (j *job) observedPairs(s *solution) []pair {
	pairs := make([]pair, 0, s.a.Rows)
	index := make(map[[2]int32]int32, s.a.Rows)
	for row := range s.a.Rows {
		o := s.observation(row)
		marks, count := o.Marks()
		for _, to := range marks[1:count] {
			axes := o.Type.Traits().Axes
			if (j.result.Points[o.From].Adjusted|j.result.Points[to].Adjusted)&axes == 0 {
				continue
			}
			key := [2]int32{int32(min(o.From, to)), int32(max(o.From, to))}
			k, seen := index[key]
			if !seen {
				k, index[key] = int32(len(pairs)), int32(len(pairs))
				pairs = append(pairs, pair{from: o.From, to: to, length: o.Length})
			}
			pairs[k].axes |= axes
		}
	}
	return pairs
}

func (j *job) relative(c *covariance, p pair) Relative {
	sum, scale, some := &j.result.Summary, j.precisionScale(), observations.Some
	difference := func(a, b observations.Axis) float64 {
		fa, fb, ta, tb := linearize.Coordinate(p.from, a), linearize.Coordinate(p.from, b), linearize.Coordinate(p.to, a), linearize.Coordinate(p.to, b)
		return c.at(fa, fb) + c.at(ta, tb) - c.at(fa, tb) - c.at(fb, ta)
	}
	out := Relative{From: p.from, To: p.to}
	from, to := &j.result.Points[p.from], &j.result.Points[p.to]
	if from.Known&to.Known&observations.Plane == observations.Plane {
		out.Distance = some(math.Hypot(to.Coordinates[0]-from.Coordinates[0], to.Coordinates[1]-from.Coordinates[1]))
	} else if p.length > 0 {
		out.Distance = some(p.length)
	}
	var worst float64
	if p.axes.Has(observations.Height) {
		out.SigmaHeight = some(scale * root(difference(observations.Height, observations.Height)))
		out.Height = some(sum.LineFactor * out.SigmaHeight.Value)
		worst = out.Height.Value
	}
	if p.axes&observations.Plane == observations.Plane {
		e, n := observations.East, observations.North
		shape := ellipse(difference(e, e), difference(n, n), difference(e, n), scale*sum.EllipseFactor)
		out.Ellipse, worst = &shape, shape.Major
	} else if !out.Height.Valid {
		return out
	}
	if out.Distance.Value > 0 {
		out.PPM = some(1e6 * worst / out.Distance.Value)
	}
	if t := j.options.RelativeTolerance; t != (Tolerance{}) && (out.Distance.Valid || t.Constant > 0) {
		out.Limit = some(t.Constant + t.PPM*1e-6*out.Distance.Value)
		out.Passed = worst <= out.Limit.Value
	}
	return out
}
