// Package design plans a survey: it says what rows with no values yet will
// deliver, and chooses the cheapest of them that meet some targets.
//
// Every figure is that of [adjustment.Foresee], on the readings that the rough
// coordinates imply. Lengths are metres.
package design

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/adjustment/internal/assess"
	"github.com/netadjust/netadjust/adjustment/internal/blame"
	"github.com/netadjust/netadjust/adjustment/internal/critical"
	"github.com/netadjust/netadjust/adjustment/internal/solve"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// Verdict is that of a plan about whose input there is no doubt.
const Verdict adjustment.Verdict = "planned"

// Options say how to plan.
type Options struct {
	Adjustment adjustment.Options // for the control, the tests and relative precision
	Targets

	// Weigh, unless nil, has lines proposed for a network with no planned rows. It
	// gives each its [network.Planned.Model], and says which.
	Weigh func(proposed []network.Observation) network.Findings
	// Types are what is proposed; nil for what the survey or its control suggests.
	Types []observations.Type
}

// Targets are what a choice of rows must meet. With neither, all rows are taken.
type Targets struct {
	Sigma      float64 // the most for a height, and for the semi-major axis of a standard ellipse
	Redundancy float64 // the least for an observation
}

// A Result is a plan.
type Result struct {
	// Expected is the survey as it will come out, a priori. It has no residuals,
	// tests or closures, and the values in its network were never measured. The
	// rows that were not chosen are unused.
	Expected *adjustment.Result
	Targets

	Candidates int   // the rows to choose from
	Rows       []Row // those to measure
	Cost       float64
	ByLength   bool  // costs are the lengths of the lines, in km, for want of others
	Short      []int // the points at which no choice meets the targets
}

// A Row is the observations that are made together, or not at all.
type Row struct {
	Observations []int
	Cost         float64
}

// Plan plans the rows of n that are [network.Planned], beside those that are
// measured. It leaves n unchanged. If no choice meets the targets, the result is
// that of all rows, and comes with an error that names the points.
func Plan(ctx context.Context, n *network.Network, o Options) (*Result, error) {
	if !(o.Sigma >= 0) || !(o.Redundancy >= 0 && o.Redundancy < 1) {
		return nil, fmt.Errorf("%w: the target sigma must be above zero, and the target redundancy between 0 and 1, as in 0.25", adjustment.ErrOption)
	}
	if faults := n.Validate(); len(faults) > 0 {
		return nil, faults
	}
	d, err := newSketch(ctx, n, o)
	if err != nil {
		return nil, err
	}
	all, err := d.foresee(nil)
	if err != nil {
		return nil, err
	}
	r := &Result{Targets: o.Targets}
	if err := d.listRows(r, all.Network); err != nil {
		return nil, err
	}
	chosen := all
	if o.Targets != (Targets{}) {
		if chosen, err = d.choose(r, all); err != nil {
			return nil, err
		}
	}
	return r, d.conclude(r, chosen)
}

// A forecast is the adjustment of some of the rows.
type forecast struct {
	*adjustment.Result
	solution *solve.Solution
	// beyondReach marks the measured observations that only candidates which fail the target themselves would check.
	beyondReach map[int]bool
}

// foresee adjusts the sketch without some observations.
func (d *sketch) foresee(without []int) (*forecast, error) {
	o := d.Adjustment
	o = adjustment.Options{
		Alpha: o.Alpha, Power: o.Power, Confidence: o.Confidence, Variance: adjustment.APriori, Fix: o.Fix, Release: o.Release, Off: o.Off, Free: o.Free,
		DropUnsolvable: o.DropUnsolvable, Accept: o.Accept, Pairs: o.Pairs, RelativeTolerance: o.RelativeTolerance, Full: o.Full,
	}
	r, err := adjustment.Foresee(d.ctx, solve.Without(d.net, without...), o)
	if err != nil {
		return nil, err
	}
	s, faults, err := solve.Solver{Ctx: d.ctx}.Inspect(r.Network)
	if err == nil && len(faults) > 0 {
		err = faults
	}
	return &forecast{r, s, map[int]bool{}}, err
}

// choose leaves in r the cheapest rows that it finds, and returns their forecast.
// If none will do it sets r.Short.
func (d *sketch) choose(r *Result, all *forecast) (*forecast, error) {
	if len(r.Rows) > mostCandidates {
		return nil, network.Fault{Kind: network.BadInput, Cure: "plan the job in parts",
			Cause: fmt.Sprintf("there are %d rows to choose from, and the limit is %d", len(r.Rows), mostCandidates)}
	}
	d.begin("choosing rows")
	// The adjustment has the last word. Should it find a target just missed, the choice is made again with room to spare.
	for _, margin := range []float64{0, 1e-4, 1e-2} {
		l, err := newLedger(d.ctx, all, r.Rows, Targets{d.Sigma * (1 - margin), d.Redundancy * (1 + margin)})
		if err != nil {
			return nil, err
		}
		if r.Short = l.widest(all); r.Short != nil {
			return all, nil
		}
		taken, err := newSearch(l).run()
		if err != nil {
			return nil, err
		}
		var rows []Row
		var rest []int
		for k, row := range r.Rows {
			if taken[k] {
				rows = append(rows, row)
			} else {
				rest = append(rest, row.Observations...)
			}
		}
		chosen, err := d.foresee(rest)
		if err != nil {
			return nil, err
		}
		if d.meets(chosen, all) {
			r.Rows = rows
			return chosen, nil
		}
	}
	return nil, network.Fault{Kind: network.Undetermined, Cause: "no reliable choice of rows can be made, because the network is too weakly determined", Cure: "add rows, or control"}
}

// meets holds a forecast against the targets.
func (d *sketch) meets(f, all *forecast) bool {
	const rounding = 1e-7
	for p := range f.Points {
		if lost := all.Points[p].Adjusted &^ f.Points[p].Adjusted &^ all.Network.Points[p].Control(); lost != 0 || d.Sigma > 0 && Spread(f.Result, p) > d.Sigma*(1+rounding) {
			return false
		}
	}
	for i := range d.net.Observations {
		if !f.Network.Observations[i].Unused && d.binds(all, i) && f.Observations[i].Redundancy.Value < d.Redundancy-rounding {
			return false
		}
	}
	return true
}

// binds reports whether an observation has to meet the target redundancy. One that
// is already measured need not, if not even all the candidates bring it there.
func (t Targets) binds(all *forecast, i int) bool {
	o := &all.Network.Observations[i]
	return t.Redundancy > 0 && !o.Control && !o.Held && (o.Planned != nil || all.Observations[i].Redundancy.Value >= t.Redundancy && !all.beyondReach[i])
}

// Spread returns what the target sigma limits at a point: the larger of its
// semi-major axis and the sigma of its height. Control does not count.
func Spread(r *adjustment.Result, point int) (spread float64) {
	p, open := &r.Points[point], r.Points[point].Adjusted&^r.Network.Points[point].Control()
	if open&observations.Plane != 0 {
		spread = p.Ellipse.Major
	}
	if open.Has(observations.Height) {
		spread = max(spread, p.Sigma[observations.Height])
	}
	return spread
}

// conclude completes the result, and returns the error that goes with it, if any.
func (d *sketch) conclude(r *Result, f *forecast) error {
	r.Expected = f.Result
	for _, row := range r.Rows {
		r.Cost += row.Cost
	}
	o := f.Options
	assessed, err := assess.Solution(d.ctx, f.solution, assess.Options{Levels: critical.Levels{Alpha: o.Alpha, Power: o.Power, Confidence: o.Confidence}, TestScale: 1, APriori: true})
	if err != nil {
		return err
	}
	c := blame.Case{Solution: f.solution, Assessed: assessed, Free: o.Free}
	shortfall := d.shortfall(r)
	f.Add(slices.Concat(d.findings, c.Geometry(), d.review(r))...)
	if f.Verdict = Verdict; len(f.Findings.Of(network.DoubtLevel)) > 0 {
		f.Verdict = adjustment.Doubtful
	}
	for p := range f.Points {
		if !d.leveled[p] {
			f.Points[p].Known &^= observations.Vertical
		}
	}
	return cmp.Or(d.ctx.Err(), shortfall)
}
