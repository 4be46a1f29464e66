package design

import (
	"context"
	"math"
	"slices"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/adjustment/internal/solve"
	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/linearize"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// A sketch is the survey as it would be with every candidate measured, and with
// no error in any reading.
type sketch struct {
	Options
	ctx      context.Context
	net      *network.Network
	at       []observations.Vector // by point
	leveled  []bool                // by point: its height is given or measured, and not made up
	findings network.Findings
}

func newSketch(ctx context.Context, n *network.Network, o Options) (*sketch, error) {
	d := &sketch{Options: o, ctx: ctx, net: solve.Without(n.Localized())}
	d.net.Points = slices.Clone(n.Points)
	for _, p := range n.Points {
		d.at, d.leveled = append(d.at, p.Coordinates), append(d.leveled, p.Given.Has(observations.Height))
	}
	for _, step := range []func() error{d.takeMeasured, d.propose, d.place, d.imply} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	d.weigh()
	return d, nil
}

func (d *sketch) begin(step string) { solve.Solver{Progress: d.Adjustment.Progress}.Begin(step) }

func (d *sketch) placed(point int) bool {
	return d.net.Points[point].Given&observations.Plane == observations.Plane
}

// between returns the horizontal distance of two points, or 0 if it is not known.
func (d *sketch) between(a, b int) float64 {
	if !d.placed(a) || !d.placed(b) {
		return 0
	}
	return math.Hypot(d.at[b][0]-d.at[a][0], d.at[b][1]-d.at[a][1])
}

// takeMeasured adjusts the rows that have values. That places their points, and
// shows whether the plan can build on them.
func (d *sketch) takeMeasured() error {
	if !slices.ContainsFunc(d.net.Observations, func(o network.Observation) bool { return !o.Unused }) {
		return nil
	}
	o := d.Adjustment
	o.DropUnsolvable, o.Pairs, o.RelativeTolerance = true, nil, adjustment.Tolerance{}
	r, err := adjustment.Adjust(d.ctx, d.net, o)
	if err != nil { // they may need the candidates to hold together
		d.findings.Notef("measured-rows", "the rows already measured cannot be adjusted by themselves, and are taken to be sound")
		return d.ctx.Err()
	}
	var rejected []int
	for i := range d.net.Observations {
		if r.Observations[i].Status == adjustment.Rejected {
			d.net.Observations[i].Unused, rejected = true, append(rejected, i)
		}
	}
	if rejected != nil {
		d.findings.Notef("measured-rows", "the plan leaves out the blunders among the rows already measured (%d in all)", len(rejected)).Citing(rejected...)
	}
	if s := r.Summary; r.Verdict == adjustment.Failed || s.Suspect > 0 && r.Verdict != adjustment.Passed || s.GlobalTest != nil && s.Sigma0.Value > s.GlobalTest.Upper {
		f := d.findings.Warnf("measured-rows", "the plan counts on the rows already measured, but they fit worse than their sigmas allow, with a sigma0 of %.3g; adjust them to see why", s.Sigma0.Value)
		if r.Verdict != adjustment.Passed && r.Verdict != adjustment.Cleaned {
			f.Level = network.DoubtLevel
		}
		if s.Suspect > 0 && !o.Reject {
			f.Offer("to plan without their blunders", "reject=true")
		}
	}
	d.takeCoordinates(r)
	return nil
}

func (d *sketch) takeCoordinates(r *adjustment.Result) {
	given, tied := 0, 0
	for p := range r.Points {
		if d.placed(p) {
			if given++; r.Points[p].Adjusted&observations.Plane != 0 || r.Network.Points[p].Fixed&observations.Plane != 0 {
				tied++
			}
		}
	}
	// A free figure that fewer than two given points turn lies in axes of its own.
	sameAxes := r.Summary.Defect == 0 || tied >= min(2, given)
	for p, found := range r.Points {
		point := &d.net.Points[p]
		open := found.Adjusted &^ point.Control()
		if open&observations.Plane == observations.Plane && sameAxes {
			copy(d.at[p][:2], found.Coordinates[:2])
			copy(point.Coordinates[:2], found.Coordinates[:2])
			point.Given |= observations.Plane
		}
		if open.Has(observations.Height) && !point.Ellipsoidal && (r.Summary.Defect == 0 || !d.leveled[p]) {
			d.at[p][2], d.leveled[p] = found.Coordinates[2], true
		}
	}
}

// place switches the candidates on, and makes sure that their points have the
// coordinates that the geometry depends on.
func (d *sketch) place() error {
	sloped := make([]bool, len(d.at))
	for i := range d.net.Observations {
		o := &d.net.Observations[i]
		if o.Planned != nil {
			o.Unused = o.Planned.Off
		}
		if marks, count := o.Marks(); !o.Unused && o.Type.Traits().Axes == observations.Space {
			for _, p := range marks[:count] {
				sloped[p] = true
			}
		}
	}
	var lost, flat []int
	var heights []float64
	for p, axes := range d.net.ObservedAxes() {
		if axes&observations.Plane != 0 && !d.placed(p) {
			lost = append(lost, p)
		}
		if d.leveled[p] {
			heights = append(heights, d.at[p][2])
		} else if sloped[p] {
			flat = append(flat, p)
		}
	}
	if lost != nil {
		return network.Faults{{Kind: network.BadInput, Points: lost, Axes: observations.Plane,
			Cause: "a plan needs the rough position of " + d.net.Names(lost), Cure: "check the names, or give east and north in a table of points; as read from a map will do"}}
	}
	usual := 0.0
	if heights != nil {
		usual = numeric.Median(heights)
	}
	for p := range d.at {
		if !d.leveled[p] {
			d.at[p][2] = usual
		}
	}
	if flat != nil {
		d.findings.Warnf("height-assumed", "no height is given for %s, so their sights are planned as if they lay at %.0f m; steep sights need rough heights", d.net.Names(flat), usual).About(d.net, flat...)
	}
	return nil
}

// imply gives every row the reading of an instrument with no error.
func (d *sketch) imply() error {
	held := *d.net // with all points held, there is no datum to settle
	held.Points = slices.Clone(held.Points)
	for p := range held.Points {
		point := &held.Points[p]
		point.Coordinates, point.Given = d.at[p], point.Given|observations.Vertical
		point.Fixed = point.Given
	}
	var together []int
	for i := range d.net.Observations {
		o := &d.net.Observations[i]
		marks, count := o.Marks()
		traits := o.Type.Traits()
		for _, far := range marks[1:count] {
			if !o.Unused && o.Planned != nil && !traits.Linear && d.between(o.From, far) < 1e-6 && (traits.Axes == observations.Plane || d.at[o.From][2] == d.at[far][2]) {
				together = append(together, o.From, far)
			}
		}
	}
	if slices.Sort(together); together != nil {
		return network.Faults{{Kind: network.BadInput, Cause: d.net.Names(slices.Compact(together)) + " are to be observed from one another, but have the same coordinates", Cure: "give each its rough position"}}
	}
	model, err := linearize.New(&held, d.at)
	if err != nil {
		return err
	}
	for _, i := range model.Rows() {
		o := &d.net.Observations[i]
		o.Value = model.Reading(o)
	}
	return nil
}

// weigh gives the candidates the sigmas that their models have for lines so long.
func (d *sketch) weigh() {
	var straight, unknown []int
	for i := range d.net.Observations {
		o := &d.net.Observations[i]
		if o.Planned == nil || o.Planned.Model == (observations.SigmaModel{}) {
			continue
		}
		model, traits, length, setups := o.Planned.Model, o.Type.Traits(), d.length(o), o.Setups
		switch {
		case traits.Marks == 3:
			length = observations.EquivalentSight(d.between(o.From, o.To), d.between(o.From, o.Back), o.Value)
		case traits.Angular:
			length = d.between(o.From, o.To)
		case traits.Positive && !o.Unused:
			length = o.Value
		case o.Type == observations.HeightDifference{} && o.Length == 0 && setups == 0:
			if o.Length = length; length == 0 {
				length, unknown = 1000, append(unknown, i)
			} else {
				straight = append(straight, i)
			}
			if model.Sigma(traits, length, 0) == 0 {
				const usualSetup = 100 // metres
				setups = int(math.Ceil(length / usualSetup))
			}
		}
		if sigma := model.Sigma(traits, length, setups); sigma > 0 {
			o.Sigma = sigma
		}
	}
	if straight != nil {
		d.findings.Warnf("length-missing", "runs with no length (%d in all) are taken to go straight; a longer way round is less precise", len(straight)).Citing(straight...)
	}
	if unknown != nil {
		d.findings.Warnf("length-missing", "runs with neither a length nor ends with a position (%d in all) are taken to be 1 km long", len(unknown)).Citing(unknown...)
	}
}

// length returns how far one goes or sees for an observation, or 0 if that is not known.
func (d *sketch) length(o *network.Observation) float64 {
	switch traits := o.Type.Traits(); {
	case o.Length > 0:
		return o.Length
	case traits.Marks == 1:
		return 0
	case traits.Marks == 3:
		return d.between(o.From, o.To) + d.between(o.From, o.Back)
	case d.leveled[o.From] && d.leveled[o.To] && traits.Axes != observations.Plane && o.Type != observations.HeightDifference{}:
		return math.Hypot(d.between(o.From, o.To), d.at[o.To][2]-d.at[o.From][2])
	}
	return d.between(o.From, o.To)
}
