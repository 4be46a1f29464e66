package campaign

import (
	"context"
	"math"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
)

// To adjust every stage takes time that grows with the square of their number.
// These limit what is spent on the stages that show only their figures.
const (
	fewStages  = 10     // up to so many are adjusted one by one
	followable = 100000 // observations summed over the stages, up to which a recursive method follows an outline
)

// A skimmer gives the first stages of a grouping their figures.
type skimmer struct {
	*grouping
	steps   *history // for the stages that are adjusted after all
	reached int      // the stage that steps has come to
}

// skim gives the stages up to last their figures, and brings the history to it.
// It returns what the reader must be told of those figures.
func (g *grouping) skim(ctx context.Context, last int) (found network.Findings, err error) {
	s := &skimmer{grouping: g, steps: g.history}
	if last <= fewStages {
		return nil, s.oneByOne(ctx, 0, last)
	}
	options := g.options
	if recursiveForm(options) == nil || summedRows(g.stages[:last]) > followable {
		options.Method, options.VarianceFactors = adjustment.LeastSquares, false
	}
	s.steps = newHistory(options)
	if err := s.oneByOne(ctx, 0, 1); err != nil {
		return nil, err
	}
	end := s.anchorAt(ctx, last)
	if err := s.between(ctx, s.anchorAt(ctx, 1), end); err != nil {
		return nil, err
	}
	for k := 0; k < last && g.options.VarianceFactors; k++ {
		g.stages[k].Test, g.stages[k].Excused = nil, nil // as for the later stages
	}
	if g.history.net = g.state(last); end.Result != nil && g.options.Reject && !g.options.VarianceFactors {
		g.last = &end.Handover
	} else if _, err := g.advance(ctx, g.history.net, &adjustment.Stage{Number: last}, false); err != nil {
		return nil, err
	}
	return s.caveat(last), nil
}

func (s *skimmer) caveat(last int) (found network.Findings) {
	var how string
	switch o := s.options; {
	case o.VarianceFactors:
		how = "by least squares with no variance factors, and "
	case o.Reject:
		how = "without the blunders that later stages show, and "
	case o.Method != s.steps.options.Method:
		how = "by least squares in place of " + string(o.Method) + ", and "
	}
	found.Notef("outlined", "to save time, stages 1 to %d are computed %sat the coordinates and the test scale of a later stage; "+
		"their figures and tests are approximate, and the final result is not", last, how).Offer("to adjust each of them", "full=true")
	return found
}

// oneByOne adjusts the stages after from, up to to.
func (s *skimmer) oneByOne(ctx context.Context, from, to int) error {
	if s.reached != from {
		s.steps.net, s.steps.last = nil, nil
		if _, err := s.steps.advance(ctx, s.state(from), &adjustment.Stage{Number: from}, false); err != nil {
			return err
		}
	}
	for s.reached = from; s.reached < to; s.reached++ {
		stage := &s.stages[s.reached]
		if _, err := s.steps.advance(ctx, s.state(s.reached+1), stage, false); err != nil {
			return err
		}
		stage.Shifts, stage.Residuals, stage.Statuses = nil, nil, nil
	}
	return nil
}

// An anchor is a stage adjusted by least squares without its blunders, so that
// none has bent its figure. Its Result is nil if it cannot be adjusted.
type anchor struct {
	adjustment.Sequel
	stage int
}

func (s *skimmer) anchorAt(ctx context.Context, stage int) *anchor {
	n := s.state(stage)
	options := s.steps.plainOptions(n)
	options.Reject = true
	next, err := adjustment.Resume(ctx, n, options, nil, false)
	if err != nil { // any real fault is met again when the stage is adjusted
		next = adjustment.Sequel{}
	}
	return &anchor{next, stage}
}

// between gives the stages after one anchor, up to another, their figures. One
// outline serves unless something changes on the way, such as the datum or the
// test scale. Then the change is closed in on, from the side where stages are cheap.
func (s *skimmer) between(ctx context.Context, from, to *anchor) error {
	const short = 3 // stages, for which more anchors would cost more than they save
	if outlineStages(ctx, s.steps.options, from, to, s.stageOf, s.stages) {
		return nil
	}
	if to.stage-from.stage <= short || ctx.Err() != nil {
		return s.oneByOne(ctx, from.stage, to.stage)
	}
	middle := s.anchorAt(ctx, int(math.Sqrt(float64(from.stage*to.stage))))
	if err := s.between(ctx, from, middle); err != nil {
		return err
	}
	return s.between(ctx, middle, to)
}
