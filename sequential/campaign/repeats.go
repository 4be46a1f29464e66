package campaign

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/netadjust/netadjust/network"
)

// ErrRepeated is wrapped by the error for data that the campaign already holds.
var ErrRepeated = errors.New("already in the campaign")

// A reading identifies an observation by its content, which survives saving the
// file again, renaming it or sorting its rows.
type reading struct {
	kind, from, to, back string
	value                float64
}

func (r *observationRecord) reading() reading {
	return reading{r.Type, r.From, r.To, r.Back, math.Round(r.Value * 1e9)}
}

// findRepeats refuses a file whose readings the campaign already has. A few
// equal readings can be honest remeasurements, and earn only a warning.
func (c *Campaign) findRepeats(next stageRecord) (findings network.Findings, err error) {
	type origin struct {
		stage int
		file  string
	}
	wanted, values := map[reading]bool{}, map[float64]bool{} // most old readings are told apart by their value alone
	for i := range next.Observations {
		r := next.Observations[i].reading()
		wanted[r], values[r.value] = true, true
	}
	seen, more := map[reading]origin{}, map[origin]bool{} // more: it has readings that the new files lack
	for k, stage := range c.stages {
		var marked *observationRecord
		for i := range stage.Observations {
			o := &stage.Observations[i]
			r, from := o.reading(), origin{k + 1, o.File}
			if values[r.value] && wanted[r] {
				seen[r] = cmp.Or(seen[r], from)
			} else if marked == nil || marked.File != o.File {
				more[from], marked = true, o
			}
		}
	}
	rows, repeats, matched := map[string]int{}, map[string]int{}, map[origin]int{}
	var found []*observationRecord
	for i := range next.Observations {
		o := &next.Observations[i]
		rows[o.File]++
		if from, repeated := seen[o.reading()]; repeated {
			repeats[o.File]++
			matched[from]++
			found = append(found, o)
		}
	}
	for _, o := range found {
		from, count := seen[o.reading()], repeats[o.File]
		if count == rows[o.File] || count >= 5 && 2*count > rows[o.File] || matched[from] >= 2 && !more[from] {
			return nil, fmt.Errorf("%s: %d of its %d observations are %w, from stage %d (%s); add only the new rows; %v",
				o.File, count, rows[o.File], ErrRepeated, from.stage, from.file, network.NewRemedy("if they were really measured again", "allow-repeats=true"))
		}
	}
	if err := c.findRepeatedFile(next, rows); err != nil {
		return nil, err
	}
	if len(found) > 0 {
		findings.Warnf("rows-repeated", "exact repeats of earlier readings (%d in all, the first at %s) are taken as measured again",
			len(found), network.Source(found[0].sourceRecord))
	}
	return findings, nil
}

// findRepeatedFile refuses a file of observations that has given some before.
// Read with other names or units, its readings would not be recognized.
func (c *Campaign) findRepeatedFile(next stageRecord, rows map[string]int) error {
	for _, input := range next.Inputs {
		for k := 0; k < c.Len() && rows[input.Name] > 0 && input.SHA256 != ""; k++ {
			stage := &c.stages[k]
			for _, old := range stage.Inputs {
				if old.SHA256 == input.SHA256 && slices.ContainsFunc(stage.Observations, func(o observationRecord) bool { return o.File == old.Name }) {
					return fmt.Errorf("%s: the same file is %w, from stage %d (%s); to read it another way, undo that stage first; %v",
						input.Name, ErrRepeated, k+1, old.Name, network.NewRemedy("if other rows of it are meant", "allow-repeats=true"))
				}
			}
		}
	}
	return nil
}
