package gama

import (
	"strings"

	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/markup"
)

// largestBlock bounds the observations that may be correlated with one another,
// since their matrix is held in full.
const largestBlock = 4000

// covariance reads a cov-mat: the upper band of the matrix, by rows.
func (c *cluster) covariance(e markup.Element) {
	c.expect(e, "dim", "band")
	dim, band := int(c.required(e, "dim")), int(c.required(e, "band"))
	var entries []float64
	for text := range strings.FieldsSeq(c.xml.Text()) {
		value, ok := parse(text)
		if !ok {
			c.faultf(e, "<cov-mat> holds %s, which is not a number", draft.Quote(text))
			return
		}
		entries = append(entries, value)
	}
	switch want := dim*(band+1) - band*(band+1)/2; {
	case c.draft.Faults() > c.faults || c.xml.Err() != nil: // some members may be missing
	case dim != len(c.members):
		c.faultf(e, "<cov-mat> has dim=%d, but there are %s", dim, draft.Count(len(c.members), "observation"))
	case band < 0 || band >= dim:
		c.faultf(e, "<cov-mat> has band=%d, which must be from 0 to %d", band, dim-1)
	case len(entries) != want:
		c.faultf(e, "<cov-mat> holds %d numbers, where dim=%d and band=%d need %d", len(entries), dim, band, want)
	default:
		c.splitBand(e, entries, band)
	}
	c.members, c.scales = nil, nil
}

// splitBand cuts the matrix wherever no covariance crosses, so that a long list
// of vectors gives many small blocks.
func (c *cluster) splitBand(e markup.Element, entries []float64, band int) {
	var rows [][]float64 // of the block, each from the diagonal on
	reach := 0
	for i := range c.members {
		size := min(band+1, len(c.members)-i)
		row := entries[:size]
		for entries = entries[size:]; len(row) > 1 && row[len(row)-1] == 0; {
			row = row[:len(row)-1]
		}
		rows, reach = append(rows, row), max(reach, i+len(row))
		if len(rows) > largestBlock {
			c.faultf(e, "<cov-mat> correlates more than the limit of %d observations with one another", largestBlock)
			return
		}
		if reach == i+1 {
			c.correlate(e, reach-len(rows), rows)
			rows = rows[:0]
		}
	}
}

func (c *cluster) correlate(e markup.Element, first int, rows [][]float64) {
	n := len(rows)
	matrix, scales := make([]float64, n*n), c.scales[first:]
	for i, row := range rows {
		for k, entry := range row {
			j := i + k
			matrix[i*n+j] = entry * scales[i] * scales[j]
			matrix[j*n+i] = matrix[i*n+j]
		}
	}
	c.draft.Correlate(c.at(e), c.members[first:first+n:first+n], matrix)
}
