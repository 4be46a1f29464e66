// Package campaign adjusts a survey that grows day by day, and keeps it in one
// self-contained file.
//
// A campaign stores what was read, stage by stage, and each result is the
// adjustment of all the data so far, by whichever method is asked for. Snapshots
// of the latest stages spare a new one from adjusting the earlier ones again.
package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
)

// A Campaign is a list of stages. Its zero value is empty and ready for use.
type Campaign struct {
	stages    []stageRecord
	snapshots snapshots

	// These are kept so that a new stage does not cost the old ones again.
	lines [][]byte // of the first stages, as the file had them
	whole *merger  // of the first stages, or nil
}

// A Step is what makes a new stage.
type Step struct {
	Name    string           // default: its number
	Network *network.Network // new points and observations; may be nil
	// Off and On switch earlier observations, counted from 1 over the whole
	// campaign, out of the adjustment and back in.
	Off, On []int
	// Settings are kept with the stage, each name with its values.
	Settings map[string][]string
	// AllowRepeats accepts observations that look as if they were added before.
	AllowRepeats bool
}

// ErrNoStage is wrapped by the error for a stage that the campaign does not have.
var ErrNoStage = errors.New("no such stage")

// Len returns the number of stages.
func (c *Campaign) Len() int { return len(c.stages) }

// Add appends a stage and adjusts the campaign, as [Campaign.Adjust] does, but
// gives the shifts and residuals of only the latest stages unless Options.Full
// is set. Options.Off and Options.Release become part of the stage, and so last.
// The doubts in Options.Accept are settled for good, as far as the files up to
// this stage raised them. If there is an error, the campaign stays as it was.
func (c *Campaign) Add(ctx context.Context, step Step, options adjustment.Options) (*adjustment.Result, error) {
	record, err := c.newStage(step, options)
	if err != nil {
		return nil, err
	}
	options.Off, options.Release = nil, nil
	options.Fix = slices.DeleteFunc(slices.Clone(options.Fix), func(id string) bool { return slices.Contains(record.Release, id) })
	record.Method = string(c.method(options, c.Len()))
	grown := *c
	grown.stages = append(slices.Clip(c.stages), record)
	replay := grown.newReplay(grown.Len(), options, true)
	result, err := replay.run(ctx)
	if err != nil {
		return result, err
	}
	if found := stillOff(result, step.On); found != nil {
		result.Add(found...)
	}
	grown.stages[c.Len()].Outcome = newOutcome(result.Stages[c.Len()])
	grown.snapshots = slices.Concat(c.snapshots, replay.made).recent()
	*c = grown
	return result, nil
}

func (c *Campaign) newStage(step Step, options adjustment.Options) (stageRecord, error) {
	n := cmp.Or(step.Network, &network.Network{})
	if faults := n.Validate(); len(faults) > 0 {
		return stageRecord{}, faults
	}
	record := newStageRecord(n)
	record.Name, record.Settings, record.Off, record.On = cmp.Or(step.Name, strconv.Itoa(c.Len()+1)), step.Settings, step.Off, step.On
	record.Accepted = slices.Clone(options.Accept)
	if !step.AllowRepeats {
		found, err := c.findRepeats(record)
		if err != nil {
			return record, err
		}
		record.Findings = append(record.Findings, newFindingRecords(found)...)
	}
	if len(record.Observations) > 0 && len(options.Off)+len(options.Release) == 0 {
		return record, nil
	}
	merged, err := c.merge(c.Len())
	if err != nil {
		return record, err
	}
	changed, err := merged.add(record)
	if err != nil {
		return record, err
	}
	if err := checkOffNames(&merged.net, options.Off, append(slices.Clip(c.stages), record)); err != nil {
		return record, err
	}
	switched, err := record.takeSwitches(merged, options)
	if err == nil && !changed && !switched {
		err = errors.New("the stage brings nothing that the campaign does not already have")
	}
	return record, err
}

// method returns the one asked for, or else the campaign's own at a stage.
func (c *Campaign) method(options adjustment.Options, stage int) adjustment.Method {
	if options.Method == "" && stage > 0 {
		return adjustment.Method(c.stages[stage-1].Method)
	}
	return cmp.Or(options.Method, adjustment.LeastSquares)
}

// Undo removes the last stage.
func (c *Campaign) Undo() error {
	if c.Len() == 0 {
		return fmt.Errorf("%w: the campaign is empty", ErrNoStage)
	}
	left := c.Len() - 1
	c.stages, c.lines, c.whole = c.stages[:left], c.lines[:min(left, len(c.lines))], nil
	c.snapshots = slices.DeleteFunc(slices.Clone(c.snapshots), func(s snapshot) bool { return s.MadeBy > left })
	return nil
}

func (c *Campaign) has(stage int) error {
	if stage < 1 || stage > c.Len() {
		return fmt.Errorf("%w: %d was asked for, and the campaign has %d", ErrNoStage, stage, c.Len())
	}
	return nil
}

// Network returns all that the campaign holds.
func (c *Campaign) Network() (*network.Network, error) {
	merged := c.whole
	if merged == nil || merged.stages != c.Len() {
		var err error
		if merged, err = c.merge(c.Len()); err != nil {
			return nil, err
		}
	}
	n := merged.network(false)
	n.Observations = slices.Clone(n.Observations)
	return n, nil
}

// Settings returns those kept with a stage, counted from 1; nil if there is none.
func (c *Campaign) Settings(stage int) map[string][]string {
	if c.has(stage) != nil {
		return nil
	}
	return c.stages[stage-1].Settings
}

// Stages returns each stage as it came out when it was added, without its
// shifts and residuals.
func (c *Campaign) Stages() []adjustment.Stage {
	stages := make([]adjustment.Stage, c.Len())
	for k, record := range c.stages {
		stages[k] = record.stage(k + 1)
	}
	return stages
}

// Adjust adjusts the campaign as it stood after a stage, counted from 1, and
// compares each stage with the one before. An empty Options.Method means the
// campaign's own. Points that cannot be determined yet wait.
func (c *Campaign) Adjust(ctx context.Context, stage int, options adjustment.Options) (*adjustment.Result, error) {
	if err := c.has(stage); err != nil {
		return nil, err
	}
	return c.newReplay(stage, options, false).run(ctx)
}

// Extended returns a copy of the campaign with n as its next stage, not adjusted.
func (c *Campaign) Extended(n *network.Network) (*Campaign, error) {
	if faults := n.Validate(); len(faults) > 0 {
		return nil, faults
	}
	grown := *c
	grown.stages = append(slices.Clip(c.stages), newStageRecord(n))
	return &grown, nil
}

// With returns all that the campaign would hold if n were its next stage.
func (c *Campaign) With(n *network.Network) (*network.Network, error) {
	grown, err := c.Extended(n)
	if err != nil {
		return nil, err
	}
	return grown.Network()
}
