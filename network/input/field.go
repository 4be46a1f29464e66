package input

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/charset"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/instrument"
	"github.com/netadjust/netadjust/network/input/internal/sights"
	"github.com/netadjust/netadjust/network/input/internal/starnet"
	"github.com/netadjust/netadjust/network/input/internal/table"
	"github.com/netadjust/netadjust/network/input/internal/vectors"
)

// fieldConfig is the checked options for the files of instruments and of STAR*NET.
type fieldConfig struct {
	stations []sights.Station
	starnet  starnet.Defaults
}

func (c *checker) field(o *Options) (f fieldConfig) {
	for _, text := range o.Station {
		station, err := sights.ParseStation(text)
		if f.stations = append(f.stations, station); err != nil {
			c.failf("station", "%q %v", text, err)
		}
	}
	for _, text := range o.Starnet {
		if err := f.starnet.Add(text); err != nil {
			c.failf("starnet", "the option %q %v", text, err)
		}
	}
	return f
}

func (c *checker) aliases(given []string) (aliases map[string]string) {
	for _, text := range given {
		other, known, _ := strings.Cut(text, "=")
		other, known = draft.Name(strings.TrimSpace(other)), draft.Name(strings.TrimSpace(known))
		if aliases == nil {
			aliases = map[string]string{}
		}
		if other == "" || known == "" || cmp.Or(aliases[other], known) != known {
			c.failf("alias", "%q is not an alias: give a name and the one name to read it as, as in 1093=104", text)
		}
		aliases[other] = known
	}
	for _, other := range slices.Sorted(maps.Keys(aliases)) {
		if known := aliases[other]; aliases[known] != "" {
			c.failf("alias", "%s stands for %s, which itself stands for %s", other, known, aliases[known])
		}
	}
	return aliases
}

// fieldFiles are those of instruments and of STAR*NET that have been read so far.
type fieldFiles struct {
	sights  *sights.Survey
	starnet *starnet.Job
}

func (r *reader) newFieldFiles() fieldFiles {
	return fieldFiles{sights.NewSurvey(r.draft, r.stations), starnet.NewJob(r.draft, r.starnet, r.openNamed)}
}

// readField reads a text if it is from a total station, a GNSS processor or STAR*NET.
func (r *reader) readField(source network.Source, text string) bool {
	switch start, format := text[:min(len(text), sniffed)], instrument.Recognise(text); {
	case format != nil:
		if log := format.Decode(r.draft, source, text); log != nil {
			r.field.sights.Take(log)
		}
	case vectors.IsTDEF(start):
		vectors.ReadTDEF(r.draft, source, text)
	case vectors.IsGFile(start):
		vectors.ReadGFile(r.draft, source, text)
	case starnet.IsProject(start):
		r.field.starnet.AddProject(source, text)
	case starnet.IsData(text):
		r.field.starnet.AddData(source, text)
	default:
		return false
	}
	return true
}

// openNamed returns the text of a file that another one names.
func (r *reader) openNamed(path string) (string, error) {
	data, err := load(path, r.draft.Limits.Bytes)
	if err != nil {
		return "", err
	}
	text, guess, err := charset.Decode(data, r.encoding)
	if guess != "" {
		r.draft.Warnf(network.Source{File: path}, "code-page", "is not UTF-8, and is read as %s, as in %s", guess, draft.Quote(charset.Sample(text))).
			Offer("if that is garbled", "encoding")
	}
	r.draft.Net.Inputs, r.sizes = append(r.draft.Net.Inputs, network.Input{Name: path, SHA256: checksum(data)}), append(r.sizes, len(data))
	return table.Newlines(text), err
}
