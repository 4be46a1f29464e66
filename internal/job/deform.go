package job

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/netadjust/netadjust/adjustment/deform"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/sequential/campaign"
)

func epochFlags(f *pflag.FlagSet) {
	f.StringArray("epoch", nil, "the `FILES` of one epoch, with commas between, and perhaps its date in front, as in 2026-05-31=may.csv; repeatable")
	f.StringArray("reference", nil, "the `ID` of a mark on firm ground: only such marks are taken as stable; repeatable")
}

// DeformFlags name the epochs of a comparison, and say how to test them.
func DeformFlags(f *pflag.FlagSet) {
	epochFlags(f)
	shared := flagSet(EstimatorFlags, ControlFlags, PrecisionFlags)
	for _, name := range []string{"variance-factors", "off", "accept", "alpha", "power", "confidence", "variance", "max-iterations"} {
		f.AddFlag(shared.Lookup(name))
	}
}

// Deform compares epochs: those of the settings, or else the stages of a
// campaign, or else the groups of the files. Beside epochs of the settings, the
// paths give the points that all of them share.
func (j *Job) Deform(paths []string) (*deform.Result, error) {
	read := j.epochsOfFiles
	if len(j.Settings.Epochs) == 0 {
		read = j.epochsWithin
	}
	n, epochs, err := read(paths)
	if err != nil {
		return nil, err
	}
	result, err := deform.Compare(j.ctx, n, epochs, deform.Options{Adjustment: j.Options, Reference: j.Settings.References})
	if err != nil {
		j.listener.Warn(n.Findings)
	}
	return result, err
}

var datedEpoch = regexp.MustCompile(`^(\d[\d./:T -]*)=(.*)$`)

// splitEpoch parts the setting of one epoch into its date, if any, and its files.
func splitEpoch(text string) (date string, files []string) {
	if parts := datedEpoch.FindStringSubmatch(text); parts != nil {
		date, text = parts[1], parts[2]
	}
	for file := range strings.SplitSeq(text, ",") {
		if file = strings.TrimSpace(file); file != "" {
			files = append(files, file)
		}
	}
	return date, files
}

// parseDate reads only forms in which day and month cannot be confused.
func parseDate(text string) (time.Time, bool) {
	for _, layout := range []string{time.DateOnly, "2006-01-02T15:04", "2006-01-02 15:04", time.DateTime, "2006-01-02T15:04:05"} {
		if date, err := time.Parse(layout, strings.TrimSpace(text)); err == nil {
			return date, true
		}
	}
	return time.Time{}, false
}

// epochsOfFiles reads each epoch as a campaign would read its stages.
func (j *Job) epochsOfFiles(shared []string) (n *network.Network, epochs []deform.Epoch, err error) {
	if slices.ContainsFunc(shared, IsCampaign) {
		return nil, nil, Usagef("a campaign's stages are its epochs, so it takes no %v", network.Setting{Name: "epoch"})
	}
	c, known := &campaign.Campaign{}, 0
	var findings network.Findings
	var read []string
	j.epochal = true
	for k, setting := range j.Settings.Epochs {
		date, files := splitEpoch(setting)
		if files == nil {
			return nil, nil, Usagef("the epoch %q names no file", setting)
		}
		e, ok := deform.Epoch{Name: cmp.Or(date, strconv.Itoa(k+1))}, false
		if e.Date, ok = parseDate(date); date != "" && !ok {
			return nil, nil, Usagef("the date of the epoch %q must be written as 2026-05-31", setting)
		}
		if files, err = j.ChooseInputs(files); err != nil {
			return nil, nil, err
		}
		read = slices.Concat(read, shared, files)
		own, err := j.readFiles(slices.Concat(shared, files), c)
		if err != nil {
			return nil, nil, err
		}
		for i := range own.Observations {
			if source := own.Observations[i].Source; slices.Contains(shared, source.File) {
				return nil, nil, network.Fault{Kind: network.BadInput, Source: source, Cause: "holds an observation, but belongs to no epoch",
					Remedies: []network.Remedy{network.NewRemedy("to make it one", "epoch="+source.File)}}
			}
			e.Observations = append(e.Observations, known+i)
		}
		for _, f := range own.Findings {
			f.Observations = slices.Clone(f.Observations)
			for i := range f.Observations {
				f.Observations[i] += known
			}
			findings = append(findings, f)
		}
		if c, err = c.Extended(own); err != nil {
			return nil, nil, err
		}
		shared, known, epochs = nil, known+len(own.Observations), append(epochs, e)
	}
	for _, correction := range j.Settings.Input.Correct {
		if !corrects(correction, read) {
			return nil, nil, Usagef("the correction %q is for a file of no epoch", correction)
		}
	}
	if n, err = c.Network(); err == nil {
		n.Findings, n.Notes, n.Warnings = findings, nil, nil // no epoch's are older news than another's
	}
	return n, epochs, err
}

// corrects reports whether a correction is for one of some files, whose folder it may leave out.
func corrects(correction string, files []string) bool {
	correction = strings.TrimPrefix(filepath.ToSlash(correction), "./")
	return slices.ContainsFunc(files, func(file string) bool {
		for rest, more := filepath.ToSlash(file), true; more; _, rest, more = strings.Cut(rest, "/") {
			if strings.HasPrefix(correction, rest+":") {
				return true
			}
		}
		return false
	})
}

// epochsWithin takes a campaign's stages, or the groups of some files.
func (j *Job) epochsWithin(paths []string) (n *network.Network, epochs []deform.Epoch, err error) {
	if n, err = j.read(paths); err != nil {
		return nil, nil, err
	}
	c, err := openCampaign(paths)
	if err != nil {
		return nil, nil, err
	}
	if c == nil {
		groups, members := campaign.Groups(n)
		for _, group := range groups {
			date, _ := parseDate(group)
			epochs = append(epochs, deform.Epoch{Name: cmp.Or(group, "no group"), Date: date, Observations: members[group]})
		}
		return n, epochs, nil
	}
	known := 0
	for _, stage := range c.Stages() {
		e, ok := deform.Epoch{Name: stage.Name}, false
		if e.Date, ok = parseDate(strings.Join(c.Settings(stage.Number)["date"], "")); !ok {
			e.Date, _ = parseDate(stage.Name)
		}
		for range stage.Added {
			e.Observations, known = append(e.Observations, known), known+1
		}
		if stage.Added > 0 {
			epochs = append(epochs, e)
		}
	}
	return n, epochs, nil
}

// epochsFrom takes the files of a settings file's epochs from its own folder.
func epochsFrom(settingsPath string, epochs []string) []string {
	for k, setting := range epochs {
		epochs[k] = MapEpoch(setting, func(file string) string {
			if filepath.IsAbs(file) {
				return file
			}
			return filepath.Join(filepath.Dir(settingsPath), file)
		})
	}
	return epochs
}

// MapEpoch replaces each file in the setting of one epoch.
func MapEpoch(setting string, replace func(file string) string) string {
	date, files := splitEpoch(setting)
	for i, file := range files {
		files[i] = replace(file)
	}
	if date != "" {
		date += "="
	}
	return date + strings.Join(files, ",")
}
