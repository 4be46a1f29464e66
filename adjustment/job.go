package adjustment

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/network"
)

// A job is one call of Adjust: its own copy of the network, and the result as
// it grows.
type job struct {
	ctx     context.Context
	options Options
	net     *network.Network
	result  *Result

	ownsObservations bool // net.Observations is no longer the caller's slice

	tests     []rowTest                             // of the solution that the result describes
	applied   map[string]float64                    // variance factors, by group
	findings  struct{ open, grave, wholesale bool } // trouble that the tests of single rows do not show
	blanks    func() ([]Observation, []Point)
	doubts    []int   // fixed points that may be wrong
	plain     float64 // Σt² of least squares on all rows
	stretched float64 // the part of it that a common scale error explains, if that is significant
}

func newJob(ctx context.Context, n *network.Network, options Options) (*job, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	if n == nil {
		n = &network.Network{}
	}
	if faults := n.Validate(); len(faults) > 0 {
		return nil, faults
	}
	own := *n
	own.Points = slices.Clone(n.Points)
	j := &job{ctx: ctx, options: options.withDefaults(), net: &own}
	j.result = &Result{Network: j.net, Notes: slices.Clone(n.Notes), Warnings: slices.Clone(n.Warnings)}
	j.result.Summary.TestScale = 1
	if j.options.Reject && j.options.Method != LeastSquares {
		j.warn("--reject runs its own search and finishes with least squares, so --method %s has no effect", j.options.Method)
		j.options.Method = LeastSquares
	}
	var idle []string
	if j.options, idle = j.options.withoutIdle(); len(idle) > 0 {
		j.warn("--method %s makes no use of %s", j.options.Method, strings.Join(idle, " or "))
	}
	j.result.Options = j.options
	if faults := j.arrangeControl(); len(faults) > 0 {
		return nil, faults
	}
	return j, nil
}

func (j *job) warn(format string, args ...any) {
	j.result.Warnings = appendOnce(j.result.Warnings, fmt.Sprintf(format, args...))
}

func appendOnce(list []string, text string) []string {
	if slices.Contains(list, text) {
		return list
	}
	return append(list, text)
}

func (j *job) note(format string, args ...any) {
	j.result.Notes = appendOnce(j.result.Notes, fmt.Sprintf(format, args...))
}

func (j *job) begin(step string) {
	if j.options.Progress != nil {
		j.options.Progress(step)
	}
}

// editObservations returns the observations, made safe to change.
func (j *job) editObservations() []network.Observation {
	if !j.ownsObservations {
		j.net.Observations, j.ownsObservations = slices.Clone(j.net.Observations), true
	}
	return j.net.Observations
}

// without returns a copy of the network in which some observations are switched off.
func (j *job) without(indexes ...int) *network.Network {
	n := *j.net
	n.Observations = slices.Clone(n.Observations)
	for _, i := range indexes {
		n.Observations[i].Unused = true
	}
	return &n
}
