package input

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/netadjust/netadjust/network/input/internal/draft"
)

var correctionForm = regexp.MustCompile(`^(.+?:(\d+)):(.+?)=(.+)$`)

// corrections parses the setting correct.
func (c *checker) corrections(given []string) (all []draft.Correction) {
	for _, text := range given {
		if parts := correctionForm.FindStringSubmatch(text); parts != nil {
			row, _ := strconv.Atoi(parts[2]) // one too large is no row, and is refused as such
			all = append(all, draft.Correction{Place: parts[1], Row: row, Old: strings.TrimSpace(parts[3]), New: strings.TrimSpace(parts[4])})
		} else {
			c.failf("correct", "%q is not a correction: give the row, the old text and the new text, as in runs.csv:7:P21=P12 or runs.csv:7:1.243m=1.234m", text)
		}
	}
	return all
}
