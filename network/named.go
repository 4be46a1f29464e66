package network

import (
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/netadjust/netadjust/observations"
)

// rowAndWhat finds the row of a name, and what is said to stand there.
var rowAndWhat = regexp.MustCompile(`^(.*:(\d+))(?::([a-z_]+ .+))?$`)

// ObservationsNamed finds one by its number from 1, or all that one row of a file
// gives, as in "runs.csv:7". The file's folder may be left out. The name may go on
// to say which is meant, as in "runs.csv:7:dh B-D", and then finds no other if
// rows have been inserted since.
func (n *Network) ObservationsNamed(name string) (found []int) {
	name = strings.TrimSpace(name)
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= len(n.Observations) {
		return []int{number - 1}
	}
	parts := rowAndWhat.FindStringSubmatch(name)
	if parts == nil {
		return nil
	}
	row, _ := strconv.Atoi(parts[2])
	place, what := path.Clean(strings.ReplaceAll(parts[1], `\`, "/")), parts[3]
	for i := range n.Observations {
		if source := &n.Observations[i].Source; source.Row == row && row > 0 && (what == "" || what == n.what(i)) {
			if text := strings.ReplaceAll(source.String(), `\`, "/"); text == place || strings.HasSuffix(text, "/"+place) {
				found = append(found, i)
			}
		}
	}
	return found
}

// ObservationName returns a name under which [Network.ObservationsNamed] finds one
// observation alone, or the whole of its baseline: its place, type and points if
// they will do, or else its number.
func (n *Network) ObservationName(i int) string {
	name, parts := n.Observations[i].Source.String()+":"+n.what(i), 1
	if n.Observations[i].Type.Traits().Reference == observations.EarthCentre {
		parts = 3
	}
	// A list of names is split at its commas, and may quote.
	if found := n.ObservationsNamed(name); len(found) != parts || !slices.Contains(found, i) || strings.ContainsAny(name, `,"`) {
		return strconv.Itoa(i + 1)
	}
	return name
}

func (n *Network) what(i int) string {
	marks, count := n.Observations[i].Marks()
	ids := make([]string, count)
	for k := range ids {
		ids[k] = n.Points[marks[k]].ID
	}
	traits := n.Observations[i].Type.Traits()
	if traits.Reference == observations.EarthCentre {
		traits.Name = "baseline" // an adjustment turns its components, and names them anew
	}
	return traits.Name + " " + strings.Join(ids, "-")
}
