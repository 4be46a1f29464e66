package campaign

import (
	"context"
	"math"
	"slices"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/sparse"
	"github.com/netadjust/netadjust/network"
)

// testStage asks whether the observations that n has gained fit the earlier ones.
func (h *history) testStage(ctx context.Context, stage *adjustment.Stage, n *network.Network, next *adjustment.Sequel) error {
	if h.last == nil || h.options.VarianceFactors { // those make every Σt² fit
		return nil
	}
	before, ok := h.misfitBefore(ctx, n, &next.Handover)
	if !ok {
		return ctx.Err()
	}
	limit := limit{next.Result.Options.Confidence, h.last.TestScale}
	stage.Test = limit.testRise(before, misfitOf(&next.Handover))
	var err error
	if stage.Test != nil && !stage.Test.Passed && !h.options.Reject {
		err = h.excuse(ctx, stage, n, next, limit)
	}
	if err == nil && limit.tooLoose(stage.Test) {
		stage.Test, err = limit.tighten(ctx, stage.Test, h.newRows(next), next.Handover.TestScale)
	}
	return err
}

// misfitBefore returns the misfit of those earlier observations that are still
// used. If some have come to wait, the change in Σt² is no test of the new ones.
func (h *history) misfitBefore(ctx context.Context, n *network.Network, now *adjustment.Handover) (before misfit, ok bool) {
	var off []int
	gone := false
	for i, was := range h.last.Statuses {
		left := was != adjustment.Unused && now.Statuses[i] == adjustment.Unused
		if left && !n.Observations[i].Unused {
			return before, false
		}
		if gone = gone || left; left || was == adjustment.Rejected {
			off = append(off, i)
		}
	}
	if !gone {
		return misfitOf(h.last), true
	}
	rest := h.leastSquares(ctx, h.net, off)
	return misfitOfResult(rest), rest != nil
}

// excuse tests a stage again without the old blunders. They have bent the old
// solution, which sound new rows then seem not to fit.
func (h *history) excuse(ctx context.Context, stage *adjustment.Stage, n *network.Network, next *adjustment.Sequel, limit limit) error {
	blunders, err := h.oldBlunders(ctx, n, next)
	if blunders == nil {
		return err
	}
	var off []int
	for i, was := range h.last.Statuses {
		if was != adjustment.Unused && n.Observations[i].Unused {
			off = append(off, i)
		}
	}
	var before *adjustment.Result
	// A gross blunder makes sound rows fail too, which fit once it is gone.
	sound := func(i int) bool {
		return math.Abs(before.Observations[i].Residual.Value) <= before.Summary.CriticalW*limit.scale*before.Network.Observations[i].Sigma
	}
	for count := 0; count != len(blunders); {
		if count, before = len(blunders), h.leastSquares(ctx, h.net, slices.Concat(blunders, off)); before == nil {
			return ctx.Err()
		}
		if blunders = slices.DeleteFunc(blunders, sound); len(blunders) == 0 {
			return nil
		}
	}
	after := h.leastSquares(ctx, n, blunders)
	if after == nil {
		return ctx.Err()
	}
	if test := limit.testRise(misfitOfResult(before), misfitOfResult(after)); test != nil {
		stage.Test, stage.Excused = test, blunders
	}
	return nil
}

// newRows returns the observations that a stage has brought into the adjustment.
func (h *history) newRows(next *adjustment.Sequel) portion {
	model, before, now := next.Model.Unheld(), h.last.Statuses, next.Handover.Statuses
	var rows []int
	for row, i := range model.Rows() {
		if i < len(now) && now[i] != adjustment.Rejected && (i >= len(before) || before[i] == adjustment.Unused) {
			rows = append(rows, row)
		}
	}
	a, y := model.System()
	return newPortion(next.Result.Network, model, sparse.From(a), y, rows)
}

// oldBlunders returns the earlier observations that are to blame now, and that
// failed their test before the new ones came. Rows that only the new ones
// contradict are not among them: a mark that has moved looks like that.
func (h *history) oldBlunders(ctx context.Context, n *network.Network, next *adjustment.Sequel) (blunders []int, err error) {
	before, now := h.last.Statuses, next.Handover.Statuses
	robust := next.Result.Summary.Approximate
	if !robust && !slices.ContainsFunc(before, fails) {
		return nil, nil
	}
	blamed := func(i int) bool { return fails(now[i]) }
	if suspects := next.Result.Suspects; suspects != nil {
		primary := map[int]bool{}
		for _, s := range suspects {
			primary[s.Observation] = s.Primary
		}
		blamed = func(i int) bool { return primary[i] }
	} else if !robust { // least squares smears a blunder over its neighbours
		options := h.plainOptions(n)
		options.Reject = true
		searched, err := resume(ctx, n, options, h.last, false)
		if err != nil {
			return nil, ctx.Err() // the plain test stands
		}
		blamed = func(i int) bool { return searched.Handover.Statuses[i] == adjustment.Rejected }
	}
	for i := range before {
		if blamed(i) {
			blunders = append(blunders, i)
		}
	}
	passed := func(i int) bool { return !fails(before[i]) }
	if robust && slices.ContainsFunc(blunders, passed) { // of rows that could not be told apart, it may have taken another
		if plain := h.leastSquares(ctx, h.net, nil); plain != nil {
			limit := plain.Summary.CriticalW * h.last.TestScale
			passed = func(i int) bool { return !fails(before[i]) && math.Abs(plain.Observations[i].W.Value) <= limit }
		}
	}
	if blunders = slices.DeleteFunc(blunders, passed); len(blunders) == 0 {
		return nil, nil
	}
	return blunders, nil
}

// plainOptions are for adjusting an earlier state by least squares.
func (h *history) plainOptions(n *network.Network) adjustment.Options {
	options := h.optionsFor(n)
	options.Method, options.Tuning = adjustment.LeastSquares, adjustment.Optional{}
	return options
}

// leastSquares adjusts a state without some observations, or returns nil.
func (h *history) leastSquares(ctx context.Context, n *network.Network, without []int) *adjustment.Result {
	rest := *n
	rest.Observations = slices.Clone(n.Observations)
	for _, i := range without {
		rest.Observations[i].Unused = true
	}
	r, err := adjustment.Fit(ctx, &rest, h.plainOptions(n))
	if err != nil || !r.Converged {
		return nil
	}
	return r
}
