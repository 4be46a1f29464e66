package workbench

import (
	"cmp"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/internal/job"
	"github.com/netadjust/netadjust/network"
)

// begin starts the work. Files that the job does not have make a new one, which
// can be undone, unless they are a day for its campaign.
func (b *Bench) begin(files []string) error {
	known := append(b.now.files(), settingsName)
	if !slices.ContainsFunc(files, func(file string) bool { return !slices.Contains(known, file) }) {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		b.start(nil)
		return nil
	}
	return b.choose(func(c choices) (choices, error) {
		campaign, _ := c.parted()
		if extends := !slices.ContainsFunc(c.files(), func(file string) bool { return !slices.Contains(files, file) }); !extends && campaign == "" {
			b.notice.add("These files start a new job.")
			var err error
			if c, err = b.anew(c); err != nil {
				return c, err
			}
		}
		return b.taking(c, files)
	})
}

// taking returns the choices with some files in the parts that their names suggest.
func (b *Bench) taking(c choices, files []string) (choices, error) {
	isSettings := func(file string) bool {
		return slices.Contains([]string{".yaml", ".yml"}, strings.ToLower(path.Ext(file)))
	}
	if k := slices.IndexFunc(files, isSettings); k >= 0 {
		loaded, err := b.folder.load(files[k])
		if err == nil && files[k] != settingsName {
			_, err = b.anew(c)
		}
		if c = loaded; err != nil {
			return c, err
		}
	}
	var add change
	// A doubt is accepted by its kind, and so would be in files that nobody has looked at.
	if c.values["accept"] != nil && !slices.ContainsFunc(files, isSettings) && slices.ContainsFunc(files, func(file string) bool { return !slices.Contains(b.now.files(), file) }) {
		add.Remove = []network.Setting{{Name: "accept"}}
		b.notice.add("With new files, the doubts that you had accepted are asked again.")
	}
	for _, file := range files {
		switch campaign, _ := c.parted(); {
		case isSettings(file), slices.Contains(c.files(), file):
		case slices.Contains([]string{".gtx", ".tif", ".tiff"}, strings.ToLower(path.Ext(file))):
			add.Add = append(add.Add, network.Setting{Name: "geoid", Value: file})
		default:
			if campaign != "" && job.IsCampaign(file) {
				add.Remove = append(add.Remove, network.Setting{Name: "inputs", Value: campaign})
			}
			add.Add = append(add.Add, network.Setting{Name: "inputs", Value: file})
		}
	}
	return c.with(add)
}

// anew returns the choices of a new job. Those of the last are kept in a file, if
// they were more than a list of files or an example.
func (b *Bench) anew(last choices) (choices, error) {
	own := slices.ContainsFunc(last.files(), func(file string) bool { return !strings.HasPrefix(file, examplePrefix) })
	if own && len(last.values)+len(last.nested) > 1 {
		name, err := b.folder.keepSettings("netadjust-earlier.yaml")
		if err != nil {
			return last, err
		}
		b.notice.add("The last job's choices are kept in %s, which you can drop here to go back to it.", name)
	}
	return choices{task: adjusting}, nil
}

// receive copies in a file that is dropped on the window, and returns its name.
func (b *Bench) receive(name string, contents io.Reader) (string, error) {
	kept, err := b.folder.receive(name, contents)
	if b.mutex.Lock(); err == nil && kept != name {
		b.dropped[kept] = name
	}
	b.mutex.Unlock()
	return kept, err
}

// replacing returns the choices with each file in the place of an input that was
// dropped under the same name, since it is most likely that file, mended.
func (b *Bench) replacing(c choices, files []string) choices {
	own := func(file string) string { return cmp.Or(b.dropped[file], file) }
	c = c.clone()
	for _, file := range files {
		k := slices.IndexFunc(c.values["inputs"], func(old string) bool { return own(old) == own(file) && !slices.Contains(files, old) })
		if k < 0 || slices.Contains(c.files(), file) || job.IsCampaign(file) {
			continue
		}
		old := c.values["inputs"][k]
		c.rename(old, file)
		b.notice.add("%s, copied in as %s, takes the place of %s.", own(file), file, old)
		if b.notice.Offer == nil {
			b.notice.Offer = &network.Remedy{Label: "Use both"}
		}
		b.notice.Offer.Settings = append(b.notice.Offer.Settings, network.Setting{Name: "inputs", Value: old})
	}
	return c
}
