package workbench

import (
	"errors"
	"strings"

	"github.com/spf13/pflag"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/job"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/sequential/campaign"
)

// An edit changes the campaign's file, and returns the choices to go on with.
type edit func(*job.Job) (choices, error)

// keepStage adds the job's files to its campaign, or starts one with them.
func (b *Bench) keepStage() error {
	return b.edit(func(c choices) (edit, error) {
		path, files := c.parted()
		if files == nil {
			return nil, errors.New("add the day's files first")
		} else if path == "" {
			path = b.folder.unused("site.campaign")
		}
		return func(j *job.Job) (choices, error) {
			_, err := j.AddStage(path, files, func(*adjustment.Result) error { return nil })
			return c.kept(path), err
		}, nil
	})
}

// removeStage takes the last stage off the campaign.
func (b *Bench) removeStage() error {
	return b.edit(func(c choices) (edit, error) {
		path, _ := c.parted()
		if path == "" {
			return nil, errors.New("the job has no campaign")
		}
		return func(*job.Job) (choices, error) {
			after := c.clone()
			err := campaign.Edit(b.ctx, path, func(site *campaign.Campaign) error {
				if site.Len() == 1 { // with no stage it has nothing to show
					after.remove(network.Setting{Name: "inputs", Value: path})
				}
				return site.Undo()
			})
			return after, err
		}, nil
	})
}

func (b *Bench) edit(prepare func(choices) (edit, error)) error {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.keeping() {
		return errKeeping
	}
	e, err := prepare(b.now)
	if err == nil {
		b.notice = notice{}
		b.start(e)
	}
	return err
}

// kept returns the choices without what a stage has taken into the campaign.
func (c choices) kept(campaign string) choices {
	c = c.clone()
	taken := pflag.NewFlagSet("", pflag.ContinueOnError)
	job.InputFlags(taken)
	taken.VisitAll(func(f *pflag.Flag) { delete(c.values, f.Name) })
	for name := range strings.FieldsSeq("off release accept name allow-repeats stage") {
		delete(c.values, name)
	}
	c.values["inputs"], c.nested = []string{campaign}, nil
	return c
}
