package job

import (
	"slices"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input"
)

// Sheets returns the tables in the files of the settings, and how they are read.
// It gives them even if the job is refused, and has the rows around a place among them.
func (j *Job) Sheets(around network.Source) []input.Sheet {
	paths := slices.Clone(j.Settings.Inputs)
	for _, epoch := range j.Settings.Epochs {
		_, files := splitEpoch(epoch)
		paths = append(paths, files...)
	}
	if paths = slices.DeleteFunc(paths, IsCampaign); len(paths) == 0 {
		return nil
	}
	// This takes into the settings any other reading that the survey demands. Its
	// faults are those of the job, and are reported there.
	_, _ = j.readFiles(paths, nil)
	sheets, _ := input.Sheets(j.ctx, paths, j.Settings.Input, around)
	return sheets
}
