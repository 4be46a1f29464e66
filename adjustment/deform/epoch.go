package deform

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/adjustment/internal/critical"
	"github.com/netadjust/netadjust/adjustment/internal/solve"
	"github.com/netadjust/netadjust/internal/sparse"
	"github.com/netadjust/netadjust/linearize"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// A comparison is the work on one survey.
type comparison struct {
	ctx     context.Context
	net     *network.Network
	options Options
	levels  critical.Levels

	epochs []*epoch
	base   []observations.Vector // by point: where it was first seen
	seen   []observations.Axes   // by point: the coordinates that base holds

	moved  []bool // by point
	block  []int
	rivals []Rival
	last   *solved // the latest system
}

// An epoch is one survey, cleaned, and linearized at its own solution.
type epoch struct {
	EpochFit
	result     *adjustment.Result
	parameters []linearize.Parameter // the unknowns, which are the columns of a
	points     int                   // so many of them are coordinates, and come first
	a          *sparse.Matrix
	y          []float64 // about the comparison's base
	aside      []bool
}

func (c *comparison) adjustEpochs(epochs []Epoch) error {
	c.base, c.seen = make([]observations.Vector, len(c.net.Points)), make([]observations.Axes, len(c.net.Points))
	for _, given := range epochs {
		e, err := c.adjustEpoch(given, func(p int) bool { return c.seen[p] != 0 })
		if err != nil {
			return err
		}
		c.epochs = append(c.epochs, e)
	}
	o := c.epochs[0].result.Options
	c.levels = critical.Levels{Alpha: o.Alpha, Power: o.Power, Confidence: o.Confidence}
	return nil
}

// adjustEpoch fits an epoch to the chosen points as they were first seen, so that
// one linear system serves all epochs. If those are too few, all points serve.
func (c *comparison) adjustEpoch(given Epoch, datum func(point int) bool) (*epoch, error) {
	from := c.options.Adjustment
	options := adjustment.Options{
		Reject: true, DropUnsolvable: true, Alpha: from.Alpha, Power: from.Power, Confidence: from.Confidence,
		Variance: from.Variance, MaxIterations: from.MaxIterations, Accept: from.Accept,
	}
	if from.Progress != nil {
		options.Progress = func(step string) { from.Progress(fmt.Sprintf("epoch %s: %s", given.Name, step)) }
	}
	r, err := adjustment.Adjust(c.ctx, c.freeNetwork(given, datum), options)
	if err != nil || len(r.Dropped) > 0 {
		r, err = adjustment.Adjust(c.ctx, c.freeNetwork(given, func(int) bool { return true }), options)
	}
	var faults network.Faults
	if errors.As(err, &faults) {
		for k := range faults {
			faults[k].Cause = fmt.Sprintf("in epoch %s, %s", given.Name, faults[k].Cause)
		}
		return nil, faults
	} else if err != nil {
		return nil, err
	}
	e := &epoch{EpochFit: EpochFit{given, r.Summary.Rejected, r.Summary.DOF, r.Summary.Sigma0, r.Summary.TestScale}, result: r}
	if from.VarianceFactors && e.DOF >= 3 && e.Sigma0.Value > errorFree {
		e.Scale = e.Sigma0.Value
	}
	return e, c.linearize(e)
}

// freeNetwork returns one epoch with all the points, and with no control.
func (c *comparison) freeNetwork(e Epoch, datum func(point int) bool) *network.Network {
	n := &network.Network{Points: slices.Clone(c.net.Points), Frame: c.net.Frame, Units: c.net.Units, Observations: make([]network.Observation, len(e.Observations))}
	for k, i := range e.Observations {
		n.Observations[k] = c.net.Observations[i]
	}
	for _, b := range c.net.Blocks {
		if own := blockWithin(b, e.Observations); len(own.Observations) > 1 {
			n.Blocks = append(n.Blocks, own)
		}
	}
	for p := range n.Points {
		point := &n.Points[p]
		if point.Fixed, point.Datum, point.Sigma = 0, 0, (observations.Vector{}); datum(p) {
			point.Datum = observations.Space
		}
		if c.seen[p]&observations.Plane == observations.Plane {
			point.Coordinates[0], point.Coordinates[1], point.Given = c.base[p][0], c.base[p][1], point.Given|observations.Plane
		}
	}
	return n
}

// blockWithin returns the part of a block that lies among some observations.
func blockWithin(b network.Block, observations []int) (own network.Block) {
	var members []int
	for k, i := range b.Observations {
		if at, found := slices.BinarySearch(observations, i); found {
			members, own.Observations = append(members, k), append(own.Observations, at)
		}
	}
	for _, i := range members {
		for _, j := range members {
			own.Covariance = append(own.Covariance, b.Covariance[i*len(b.Observations)+j])
		}
	}
	return own
}

func (c *comparison) linearize(e *epoch) error {
	r := e.result
	at := make([]observations.Vector, len(r.Points))
	for p := range at {
		at[p] = r.Points[p].Coordinates
	}
	for _, o := range r.Observations {
		if o.Status != adjustment.Unused {
			e.aside = append(e.aside, o.Status == adjustment.Rejected)
		}
	}
	s, err := solve.At(r.Network, at, e.aside)
	if err == nil && r.Network.Frame.Projection != "" { // the result's heights may not be the model's
		err = s.Iterate(c.ctx, r.Options.MaxIterations)
	}
	if err != nil {
		return err
	}
	var offsets []float64
	for p := range at {
		for axis, value := range s.At(p) {
			if axis := observations.Axis(axis); r.Points[p].Adjusted.Has(axis) {
				if !c.seen[p].Has(axis) {
					c.base[p][axis], c.seen[p] = value, c.seen[p]|axis.Axes()
				}
				e.parameters, offsets = append(e.parameters, linearize.Coordinate(p, axis)), append(offsets, value-c.base[p][axis])
			} else if !c.seen[p].Has(axis) {
				c.base[p][axis] = value
			}
		}
	}
	e.points = len(e.parameters)
	for _, parameter := range s.Model.Columns() {
		if _, _, isCoordinate := s.Model.Locate(parameter); !isCoordinate {
			e.parameters, offsets = append(e.parameters, parameter), append(offsets, 0)
		}
	}
	e.a, e.y = sparse.From(s.Model.By(e.parameters)), make([]float64, len(s.Y))
	for row := range e.y {
		e.y[row] = (s.Y[row] + e.a.Dot(row, offsets)) / e.Scale
	}
	for k := range e.a.Value {
		e.a.Value[k] /= e.Scale
	}
	return nil
}

// axes returns the coordinates of a point that the epoch determines.
func (e *epoch) axes(point int) observations.Axes { return e.result.Points[point].Adjusted }

// turned reports whether an epoch's points lie so far from where they were first
// seen that the epoch as a whole may have been turned by them.
func (c *comparison) turned(e *epoch) bool {
	const far = 0.05 // metres
	for p, point := range e.result.Points {
		if point.Adjusted&observations.Plane != 0 && math.Hypot(point.Coordinates[0]-c.base[p][0], point.Coordinates[1]-c.base[p][1]) > far {
			return true
		}
	}
	return false
}
