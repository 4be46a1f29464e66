package campaign

import (
	"context"
	"math"
	"slices"

	"github.com/netadjust/netadjust/adjustment"
)

// A replay adjusts a campaign up to some stage. It takes the earlier stages from
// their snapshots, and adjusts again only those that it needs and that have none.
type replay struct {
	*Campaign
	history *history
	key     string
	stages  []adjustment.Stage

	adding bool      // the final stage is new
	merged *merger   // up to the stage that history has reached
	made   snapshots // if adding
}

func (c *Campaign) newReplay(final int, options adjustment.Options, adding bool) *replay {
	options.Method, options.Accept = c.method(options, final), slices.Concat(options.Accept, c.stages[final-1].Accepted)
	return &replay{Campaign: c, history: newHistory(options), key: optionsKey(options), stages: c.Stages()[:final], adding: adding}
}

func (r *replay) run(ctx context.Context) (result *adjustment.Result, err error) {
	final, first := len(r.stages), r.firstInDetail()
	if r.merged, err = r.merge(final - 1); err != nil {
		return nil, err
	}
	points, rows := len(r.merged.net.Points), len(r.merged.net.Observations)
	for k := first; k <= final; k++ {
		if k < final {
			if kept := r.snapshots.detail(k, r.key, points, rows); kept != nil {
				r.stages[k-1] = *kept
				continue
			}
		}
		if err := r.reach(ctx, k-1); err != nil {
			return nil, err
		}
		if result, err = r.advance(ctx, k); err != nil {
			return result, err
		}
	}
	return withHistory(result, r.stages, first), nil
}

func (r *replay) firstInDetail() int {
	switch final := len(r.stages); {
	case r.history.options.Full:
		return firstInDetail(r.stages, math.MaxInt)
	case !r.adding:
		return firstInDetail(r.stages, longHistory)
	case r.snapshots.line(final-1, r.key) == nil:
		return firstInDetail(r.stages, 0)
	}
	// The last stage's snapshot is all that a new one needs, so no other is adjusted again.
	first, least := len(r.stages), firstInDetail(r.stages, 0)
	for first > least && r.snapshots.hasDetail(first-1, r.key) {
		first--
	}
	return first
}

// reach brings the history to a stage, which may be 0.
func (r *replay) reach(ctx context.Context, stage int) (err error) {
	if r.merged.stages != stage {
		r.merged, err = r.merge(stage)
	} else if r.history.last != nil {
		return nil
	}
	if err != nil || stage == 0 {
		return err
	}
	h, n := r.history, r.merged.network(false)
	if h.net, h.last = n, r.snapshots.handover(stage, r.key, len(n.Points), len(n.Observations)); h.last != nil {
		return nil
	}
	if _, err := h.advance(ctx, n, &adjustment.Stage{Number: stage}, false); err != nil {
		return err
	}
	return r.keep(stage, nil)
}

// advance adjusts the stage after the one that has been reached.
func (r *replay) advance(ctx context.Context, stage int) (*adjustment.Result, error) {
	if _, err := r.merged.add(r.Campaign.stages[stage-1]); err != nil {
		return nil, err
	}
	n, final := r.merged.network(r.adding), stage == len(r.stages)
	if err := checkOffNames(n, r.history.options.Off, r.Campaign.stages[:stage]); err != nil {
		return nil, err
	}
	if final && r.stages[stage-1].Added == 0 {
		n.Observations = slices.Clone(n.Observations) // they are still the campaign's own, and the result is the caller's
	}
	result, err := r.history.advance(ctx, n, &r.stages[stage-1], final)
	if err != nil {
		return result, err
	}
	return result, r.keep(stage, &r.stages[stage-1])
}

// keep makes a snapshot of the stage that the history has reached.
func (r *replay) keep(stage int, detail *adjustment.Stage) error {
	if !r.adding {
		return nil
	}
	s, err := newSnapshot(snapshotHead{stage, len(r.stages), len(r.history.net.Observations), r.key}, r.history.last, detail)
	r.made = append(r.made, s).recent()
	return err
}
