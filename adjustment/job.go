package adjustment

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// A job is one call of Adjust: its own copy of the network, and the result as
// it grows.
type job struct {
	ctx     context.Context
	options Options
	net     *network.Network
	result  *Result

	ownsObservations bool // net.Observations is no longer the caller's slice

	tests     []rowTest          // of the solution that the result describes
	applied   map[string]float64 // variance factors, by group
	doubts    []int              // fixed points that may be wrong
	plain     float64            // Σt² of least squares on all rows
	stretched float64            // the part of it that a common scale error explains, if that is significant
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

// arrangeControl applies Options.Free and then Options.Fix, and turns weighted
// control into observations.
func (j *job) arrangeControl() network.Faults {
	points := j.net.Points
	if j.options.Free {
		for p := range points {
			points[p].Fixed, points[p].Sigma = 0, observations.Vector{}
		}
		j.releaseObservedCoordinates()
	}
	observed := j.net.ObservedAxes()
	var faults network.Faults
	for _, id := range j.options.Fix {
		p := slices.IndexFunc(points, func(p network.Point) bool { return p.ID == id })
		switch {
		case p < 0:
			faults = append(faults, network.Fault{Kind: network.BadInput, Cause: fmt.Sprintf("--fix names %q, which is not a point of the network", id)})
		case points[p].Given == 0 || observed[p] != 0 && points[p].Given&observed[p] == 0:
			faults = append(faults, network.Fault{
				Kind: network.BadInput, Source: points[p].Source,
				Cause: fmt.Sprintf("--fix names %s, which has no coordinate to hold", id), Cure: "give its coordinates in a table of points",
			})
		default:
			points[p].Fixed = points[p].Given
		}
	}
	if !slices.ContainsFunc(observed, func(a observations.Axes) bool { return a != 0 }) && !j.options.DropUnsolvable {
		faults = append(faults, network.Fault{Kind: network.BadInput, Cause: "there are no observations to adjust", Cure: "add a table with from, to and a value"})
	}
	j.observeWeightedControl(observed)
	return faults
}

// releaseObservedCoordinates switches off the readings of a single mark, since
// they are control by another name.
func (j *job) releaseObservedCoordinates() {
	released := 0
	for i := range j.net.Observations {
		if o := &j.net.Observations[i]; !o.Unused && o.Type.Traits().Marks == 1 {
			j.editObservations()[i].Unused = true
			released++
		}
	}
	if released > 0 {
		j.warn("--free leaves out the %d observed coordinates, which are control", released)
	}
}

func (j *job) observeWeightedControl(observed []observations.Axes) {
	for p, point := range j.net.Points {
		for axis := range observations.Height + 1 {
			if point.Sigma[axis] > 0 && (point.Given & observed[p] &^ point.Fixed).Has(axis) {
				j.net.Observations = append(j.editObservations(), network.Observation{
					Type: observations.Coordinate{Axis: axis}, From: p, Value: point.Coordinates[axis], Sigma: point.Sigma[axis],
					Source: point.Source, Control: true,
				})
			}
		}
	}
}
