package job

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/sequential/campaign"
)

// ChooseInputs takes the arguments, or else the settings file's inputs. It
// expands wildcards, which the shells of Windows leave to the program.
func (j *Job) ChooseInputs(args []string) ([]string, error) {
	if len(args) == 0 {
		args = j.Settings.Inputs
	}
	if len(args) == 0 {
		return nil, Usagef("name the input files, or a settings file with %v", network.Setting{Name: "config"})
	}
	var paths []string
	for _, arg := range args {
		matches := []string{arg}
		if _, err := os.Stat(arg); err != nil && strings.ContainsAny(arg, "*?") {
			if found, _ := filepath.Glob(arg); len(found) > 0 {
				matches = found
			}
		}
		paths = append(paths, matches...)
	}
	j.Protect(paths...)
	return paths, nil
}

// IsCampaign reports whether a file is a campaign, by its name.
func IsCampaign(path string) bool { return strings.EqualFold(filepath.Ext(path), ".campaign") }

// openCampaign returns the campaign that the paths name, or nil if they name none.
func openCampaign(paths []string) (*campaign.Campaign, error) {
	if !slices.ContainsFunc(paths, IsCampaign) {
		return nil, nil
	}
	if len(paths) > 1 {
		return nil, Usagef("a campaign cannot be given together with other files; to try files against it, use: adjust stage add %v", network.Setting{Name: "dry-run"})
	}
	return campaign.Load(paths[0])
}

// read returns the network of some files, or all of one campaign.
func (j *Job) read(paths []string) (*network.Network, error) {
	j.listener.Step("reading")
	c, err := openCampaign(paths)
	switch {
	case err != nil:
		return nil, err
	case c == nil:
		return j.readFiles(paths, nil)
	}
	if err := j.adopt(c, c.Len()); err != nil {
		return nil, err
	}
	j.Options.DropUnsolvable = true // its points wait
	return c.Network()
}

// adopt prepares to adjust a campaign as it stands, with no file to read.
func (j *Job) adopt(c *campaign.Campaign, stage int) error {
	var reading []string
	flagSet(InputFlags).VisitAll(func(f *pflag.Flag) {
		if j.layers.flags.Changed(f.Name) {
			reading = append(reading, network.Setting{Name: f.Name}.String())
		}
	})
	if reading != nil {
		return Usagef("%s cannot change a campaign, whose files were read when they were added", strings.Join(reading, " and "))
	}
	j.setReadingAside(c.Settings(stage))
	return j.inherit(c, stage)
}

// setReadingAside keeps out of a campaign's report the settings for reading that
// come from a file or a variable, unless its stage was read with the same.
func (j *Job) setReadingAside(stored map[string][]string) {
	reading := flagSet(InputFlags)
	for name, values := range j.layers.chosen() {
		if (reading.Lookup(name) != nil || slices.Contains(nestedKeys, name)) && !slices.Equal(values, stored[name]) {
			j.layers.idle = append(j.layers.idle, name)
		}
	}
	if slices.Sort(j.layers.idle); j.layers.idle != nil {
		var found network.Findings
		found.Warnf("idle-setting", "a campaign's files were read when they were added, so these settings change nothing: %s", strings.Join(j.layers.idle, ", "))
		j.listener.Warn(found)
	}
}
