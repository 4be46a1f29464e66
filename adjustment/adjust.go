// Package adjustment adjusts a survey network, tests it and finds its blunders.
//
// [Adjust] is the front door: a network and options go in, and a plain result
// comes out. Lengths are metres, angles radians, and a residual is adjusted
// less observed.
package adjustment

import (
	"context"

	"github.com/netadjust/netadjust/network"
)

// Adjust adjusts n, which it leaves unchanged.
//
// A network that cannot be adjusted gives an error of type [network.Faults],
// and bad options one that wraps [ErrOption]. In two cases a result comes with
// the error: iteration did not converge, or Options.DropUnsolvable left nothing.
func Adjust(ctx context.Context, n *network.Network, options Options) (*Result, error) {
	j, err := newJob(ctx, n, options)
	if err != nil {
		return nil, err
	}
	j.blanks = startBlanks(len(j.net.Observations), len(j.net.Points))
	s, err := j.leastSquares()
	if err != nil {
		return nil, err
	}
	if j.options.VarianceFactors && s.dof() > 0 {
		if s, err = j.weighGroups(s); err != nil {
			return nil, err
		}
	}
	addClosures := j.startClosures()
	defer func() { _ = addClosures() }() // so that nothing reads n after an early return
	if err := j.estimate(s); err != nil {
		return nil, err
	}
	if err := j.describe(s); err != nil {
		return nil, err
	}
	unsettled := j.unsettled(s)
	if err := j.investigate(s); err != nil {
		return nil, err
	}
	if err := addClosures(); err != nil {
		return nil, err
	}
	j.judge()
	return j.result, unsettled
}

// Check reports what can be known of n without adjusting it: its counts, its
// faults and its closures. Faults are part of the answer, not an error.
func Check(ctx context.Context, n *network.Network, options Options) (*Inspection, error) {
	j, err := newJob(ctx, n, options)
	if err != nil {
		return nil, err
	}
	j.options.Full = true
	if err := j.startClosures()(); err != nil {
		return nil, err
	}
	r := j.result
	j.countObservations()
	s, faults, err := j.dropUntilSolvable(j.setUp)
	if err != nil {
		return nil, err
	}
	if len(faults) == 0 {
		j.describeDatum(s)
	}
	return &Inspection{
		Network: n, Options: r.Options, Summary: r.Summary, Faults: faults, Closures: r.Closures, Notes: r.Notes, Warnings: r.Warnings,
	}, nil
}
