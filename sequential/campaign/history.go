package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
)

// A history adjusts one state of a survey after another, all with the same
// options, so that what differs between two results is due to the data alone.
type history struct {
	options adjustment.Options
	net     *network.Network     // the latest state; nil before the first
	last    *adjustment.Handover // what it left
}

func newHistory(options adjustment.Options) *history {
	options.Method, options.DropUnsolvable = cmp.Or(options.Method, adjustment.LeastSquares), true
	return &history{options: options}
}

// advance adjusts the next state, and fills in how it differs from the last.
// Only the final state is diagnosed.
func (h *history) advance(ctx context.Context, n *network.Network, stage *adjustment.Stage, final bool) (*adjustment.Result, error) {
	options := h.options
	if !final {
		options = h.optionsFor(n)
	} else if _, err := namedOff(n, options.Off); err != nil {
		return nil, err
	}
	if report := h.options.Progress; report != nil {
		options.Progress = func(step string) { report(fmt.Sprintf("stage %d: %s", stage.Number, step)) }
	}
	next, err := resume(ctx, n, options, h.last, final)
	if err != nil {
		return next.Result, err
	}
	describeStage(stage, h.last, &next)
	if err := h.testStage(ctx, stage, n, &next); err != nil {
		return nil, err
	}
	h.net, h.last = n, &next.Handover
	r := next.Result
	if final && stage.Test != nil && !stage.Test.Passed && (r.Verdict == adjustment.Passed || r.Verdict == adjustment.Cleaned) {
		var found network.Findings
		against := map[bool]string{false: "the earlier ones", true: "one another"}[stage.Test.Alone]
		r.Add(*found.Doubtf("stage-misfit", "the observations of stage %d do not fit %s", stage.Number, against))
	}
	return r, nil
}

// optionsFor returns the options for an earlier state, which may lack points
// that they name.
func (h *history) optionsFor(n *network.Network) adjustment.Options {
	options := h.options
	options.Pairs, options.Full, options.Progress = nil, false, nil
	options.Fix = slices.DeleteFunc(slices.Clone(options.Fix), func(id string) bool {
		return !slices.ContainsFunc(n.Points, func(p network.Point) bool { return p.ID == id && p.Given != 0 })
	})
	return options
}

// resume accepts a state in which every point still waits. It also passes over
// an earlier state that does not converge, which a later stage may have mended.
func resume(ctx context.Context, n *network.Network, options adjustment.Options, last *adjustment.Handover, final bool) (adjustment.Sequel, error) {
	next, err := adjustment.Resume(ctx, n, options, last, final)
	var faults network.Faults
	if next.Result != nil && errors.As(err, &faults) && (!final || next.Result.Summary.Observations == 0) {
		return next, nil
	}
	return next, err
}

// The shifts and residuals of all stages grow with the square of their number.
// These limit the observations, summed over the stages that show them.
const (
	longHistory  = 300000 // up to this, a run of a campaign shows every stage
	shortHistory = 10000  // and up to this, a run by groups
	recentRows   = 4000   // otherwise, and when a stage is added: the stages before the last
)

// summedRows counts each stage with all the observations known by then.
func summedRows(stages []adjustment.Stage) (sum int) {
	for k := range stages {
		sum += stages[k].Added * (len(stages) - k)
	}
	return sum
}

// firstInDetail returns the first stage whose shifts and residuals are shown,
// given how many observations each stage added. It is 1 if all the stages
// together hold no more than whole.
func firstInDetail(stages []adjustment.Stage, whole int) int {
	if summedRows(stages) <= whole {
		return 1
	}
	first, known := len(stages), 0
	for k := range stages {
		known += stages[k].Added
	}
	for work := 0; first > 1; first-- {
		known -= stages[first-1].Added
		if work += known; work > recentRows {
			break
		}
	}
	return first
}

// withHistory gives a result its stages, of which those before first are only figures.
func withHistory(r *adjustment.Result, stages []adjustment.Stage, first int) *adjustment.Result {
	if r.Stages = stages; first > 1 {
		var found network.Findings
		r.Add(*found.Notef("abridged", "the stages before stage %d are shown only in summary, without their shifts and residuals", first).
			Offer("to adjust each again and show those too", "full=true"))
	}
	return r
}
