package adjustment

import (
	"context"
	"slices"

	"github.com/netadjust/netadjust/adjustment/internal/assess"
	"github.com/netadjust/netadjust/adjustment/internal/search"
	"github.com/netadjust/netadjust/adjustment/internal/solve"
	"github.com/netadjust/netadjust/linearize"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/sequential"
)

// A Handover is what one stage of a growing survey leaves for the next: where to
// start from, and what to be compared with. It is plain data.
type Handover struct {
	Points   []Point             // with a priori precision
	Datum    []observations.Axes // by point: the coordinates that settle a free network; nil for any other
	Defect   int
	Statuses []Status // of the input's observations, by their own tests alone

	Squares   float64 // Σt² of least squares on the rows kept, whatever the method
	DOF       int
	TestScale float64

	// Memory is that of a recursive estimator. Its Rows are the input's
	// observations, and negative numbers for weighted control.
	Memory sequential.Memory

	// These serve only a brief stage, and are not stored.
	start    []observations.Vector // as the model has them
	scaledAt int                   // the redundancy from which TestScale was chosen
}

// A Sequel is the adjustment of one stage.
type Sequel struct {
	Result   *Result
	Handover Handover
	Steps    *StageSteps // nil unless the method has a recursive form
	// Comparable holds the points, with a priori precision, in the datum of the
	// stage before. It is nil if they cannot be put there.
	Comparable []Point
	// Model is that of Result.Network, at the estimate or, after a diagnosis, where
	// the search for blunders left it.
	Model *linearize.Model
}

// Resume is [Adjust] for a network that has grown since last, which may be nil.
// Its old points and observations must have kept their places. The methods
// Simplex, Dikin, L1 and Huber go on from the last optimum, and of several
// equally good L1 optima the nearest to it is taken.
//
// Without diagnose, the result has the estimate, its precision and the test of
// each row, but no suspects, closures, pairs or verdict. That is much quicker.
func Resume(ctx context.Context, n *network.Network, options Options, last *Handover, diagnose bool) (Sequel, error) {
	link := &relay{last: last, brief: !diagnose, inputs: len(n.Observations)}
	r, err := adjust(ctx, n, options, link)
	link.Result = r
	return link.Sequel, err
}

// A relay joins an adjustment to the stage before and to the next. A nil one
// stands for an adjustment on its own.
type relay struct {
	Sequel
	last   *Handover
	brief  bool
	inputs int // observations; any past them are weighted control
}

func (l *relay) isBrief() bool { return l != nil && l.brief }

// leastSquares starts a brief stage at the last one's coordinates. A stage that
// is diagnosed starts as any adjustment does, so that no mirror image or
// blunder of an earlier day can lead it elsewhere.
func (l *relay) leastSquares(f search.Finder, n *network.Network, o Options) (s *solve.Solution, factors search.Factors, err error) {
	if l.isBrief() && l.last != nil && l.last.start != nil && o.DropUnsolvable && !o.VarianceFactors {
		known := make([]observations.Axes, len(l.last.Points))
		for p := range known {
			known[p] = l.last.Points[p].Adjusted
		}
		s = f.Near(n, l.last.start, known)
	}
	if s == nil {
		s, factors, err = leastSquares(f, n, o)
	}
	if l == nil || err != nil {
		return s, factors, err
	}
	l.Handover.Squares = s.Criterion()
	if l.last != nil && len(l.last.Memory.Rows) > 0 {
		s.Fit.Earlier = l.recall(s)
	}
	return s, factors, nil
}

// estimate lets a brief stage keep the last test scale, which is costly to choose,
// until the redundancy has grown by a quarter.
func (l *relay) estimate(f search.Finder, s *solve.Solution, o Options, rescaled bool) (estimation, error) {
	const ample = 100 // degrees of freedom, with fewer of which it is cheap and unsteady
	if l == nil {
		return estimate(f, s, o, rescaled)
	}
	last, needed := l.last, o.Reject || o.Method == IRLS // those fit with the scale
	if !l.brief || last == nil || last.scaledAt < ample || 4*s.DOF() > 5*last.scaledAt || needed && last.TestScale != 1 {
		l.Handover.scaledAt = s.DOF()
		return estimate(f, s, o, rescaled)
	}
	e, err := estimate(f, s, o, true)
	e.testScale, l.Handover.scaledAt = last.TestScale, last.scaledAt
	return e, err
}

// assessing spares a brief stage the precision of pairs.
func (l *relay) assessing(o Options, n *network.Network, testScale float64) assess.Options {
	options := o.assessing(n, testScale)
	if l.isBrief() {
		options.Pairs = assess.Pairs{}
	}
	return options
}

// keys names the rows of s in a way that outlasts the stage.
func (l *relay) keys(s *solve.Solution) []int {
	keys := slices.Clone(s.Model.Rows())
	for row, i := range keys {
		if o := s.Observation(row); i >= l.inputs {
			keys[row] = -1 - (o.From<<3 | int(o.Type.Traits().Axes))
		}
	}
	return keys
}

// recall returns the last stage's memory, about the rows of s.
func (l *relay) recall(s *solve.Solution) *sequential.Memory {
	rowOf := make(map[int]int, s.A.Rows) // from 1
	for row, key := range l.keys(s) {
		rowOf[key] = row + 1
	}
	memory := l.last.Memory
	memory.Rows = make([]int, len(memory.Rows))
	for k, key := range l.last.Memory.Rows {
		memory.Rows[k] = rowOf[key] - 1
	}
	return &memory
}

// handOver notes what the next stage needs, before the diagnosis moves s.
func (l *relay) handOver(f search.Finder, s *solve.Solution, a *assess.Assessment, r *Result) {
	if l == nil {
		return
	}
	h := &l.Handover
	l.Model = s.Model
	h.Points, h.Defect, h.DOF, h.TestScale = aPriori(r.Points, a), r.Summary.Defect, a.DOF, a.TestScale
	if s.Fit.Method == "" {
		h.Squares = a.Objective
	}
	h.Statuses = make([]Status, l.inputs)
	for i := range h.Statuses {
		h.Statuses[i] = r.Observations[i].Status
	}
	if memory, recursive := s.Memory(); recursive {
		l.Steps = &StageSteps{Count: s.Fit.Steps, Resumed: s.Fit.Earlier != nil}
		if h.Memory = memory; memory.Residuals != nil {
			h.Memory.Rows = l.keys(s)
		}
	}
	l.Comparable = h.Points
	if h.Defect == 0 {
		if !s.Distorted() {
			h.start = s.Coordinates()
		}
		return
	}
	h.Datum = make([]observations.Axes, len(h.Points))
	for _, parameter := range s.Model.Datum().Coordinates {
		p, axis, _ := s.Model.Locate(parameter)
		h.Datum[p] |= axis.Axes()
	}
	if l.last != nil && l.last.Defect == h.Defect {
		l.Comparable = l.inLastDatum(f, s)
	}
}

// aPriori returns the points with the precision that the sigmas alone give them.
func aPriori(points []Point, a *assess.Assessment) []Point {
	plain := make([]Point, len(points))
	for p := range plain {
		precision, out := &a.Points[p], &plain[p]
		out.Coordinates, out.Adjusted, out.Dropped = points[p].Coordinates, precision.Adjusted, points[p].Dropped
		out.Ellipse = Ellipse{precision.Ellipse.Major / a.Scale, precision.Ellipse.Minor / a.Scale, precision.Ellipse.Azimuth}
		for axis, sigma := range precision.Sigma {
			out.Sigma[axis] = sigma / a.Scale
		}
	}
	return plain
}

// inLastDatum returns a free network's points in the datum that it had before.
// New points join the datum, or move an arbitrary origin, and that alone would
// seem to move the old ones.
func (l *relay) inLastDatum(f search.Finder, s *solve.Solution) []Point {
	own, marks := l.Handover.Points, slices.Clone(s.Net.Points)
	for p := range marks {
		mark := &marks[p]
		if mark.Datum = 0; p >= len(l.last.Points) {
			continue
		}
		was, at := &l.last.Points[p], s.Position(p)
		mark.Datum = l.last.Datum[p]
		for axis := range observations.Height + 1 {
			if (was.Adjusted &^ mark.Control()).Has(axis) {
				// The model's height may be of another kind than the one reported.
				mark.Coordinates[axis], mark.Given = was.Coordinates[axis]+(at[axis]-own[p].Coordinates[axis]), mark.Given|axis.Axes()
			}
		}
	}
	other := f.Reframed(s, marks)
	if other == nil {
		return nil
	}
	a, err := assess.Solution(f.Ctx, other, assess.Options{Levels: f.Levels, TestScale: 1, APriori: true})
	if err != nil {
		return nil
	}
	points := aPriori(own, a)
	for p := range points {
		from, to := s.Position(p), other.Position(p)
		for axis := range from {
			points[p].Coordinates[axis] += to[axis] - from[axis]
		}
	}
	return points
}
