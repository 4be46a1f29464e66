package view

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/reports/internal/table"
)

// A series is one column of residuals: a method's, or a stage's.
type series struct {
	name      string
	objective float64
	sigma0    observations.Optional
	residual  func(observation int) observations.Optional
}

// AbsoluteSum adds up the sizes of the residuals that are lengths, or of those
// that are angles. Observations that are switched off do not count.
func (s *Survey) AbsoluteSum(angular bool, residual func(observation int) observations.Optional) observations.Optional {
	var sum observations.Optional
	for i := range s.Net.Observations {
		if r := residual(i); r.Valid && !s.Net.Observations[i].Unused && s.kind(i).Traits().Angular == angular {
			sum = some(sum.Value + math.Abs(r.Value))
		}
	}
	return sum
}

// sideBySide sets columns of residuals beside the observations, with their
// absolute sums, objectives and sigma0 below.
func (s *Survey) sideBySide(name string, all []series) table.Table {
	n := len(s.Net.Observations)
	r := s.readings(n, s.kind)
	var labels []string
	for _, g := range r.gauges {
		labels = append(labels, "Absolute sum ("+g.Small.Unit+")")
	}
	labels = append(labels, "Objective", "Sigma0")
	t := table.Table{Name: name, Rows: n, Columns: append(s.identity(), s.observed(r), r.unit())}.Compact()
	t.Keys = t.Index("Observed")
	t.Columns = table.Through(t.Columns, func(row int) int {
		if row >= n {
			return -1
		}
		return row
	})
	t.Rows, t.Totals = n+len(labels), len(labels)
	t.Notes = []string{"Residuals are adjusted minus observed."}
	t.Marks = func(row int) []int {
		if row >= n {
			return nil
		}
		return s.Marks(row)
	}
	below := func(c table.Column, totals []table.Cell) table.Column {
		cell := c.Cell
		c.Cell = func(row int) table.Cell {
			if row >= n {
				return totals[row-n]
			}
			return cell(row)
		}
		return c
	}
	if at := t.Index("Type"); at >= 0 {
		cells := make([]table.Cell, len(labels))
		for i, label := range labels {
			cells[i] = table.Text(label)
		}
		t.Columns[at] = below(t.Columns[at], cells)
	}
	for _, one := range all {
		var totals []table.Cell
		for _, g := range r.gauges {
			totals = append(totals, g.Small.Optional(s.AbsoluteSum(g == s.Angle, one.residual)))
		}
		totals = append(totals, fineRatio.Cell(one.objective), fineRatio.Optional(one.sigma0))
		t.Columns = append(t.Columns, below(r.small(one.name, one.residual), totals))
	}
	return t
}

// A Comparison is one network adjusted by several methods.
type Comparison struct {
	Survey
	Results []*adjustment.Result
}

// NewComparison checks that the results belong together.
func NewComparison(results []*adjustment.Result, units network.Units) (Comparison, error) {
	if len(results) == 0 || slices.ContainsFunc(results, func(r *adjustment.Result) bool { return r == nil || r.Network == nil }) {
		return Comparison{}, errors.New("there is no result to compare")
	}
	for _, r := range results {
		if got, want := len(r.Observations), len(results[0].Observations); got != want {
			return Comparison{}, fmt.Errorf("results with %d and %d observations cannot be compared", want, got)
		}
	}
	return Comparison{NewSurvey(results[0].Network, units), results}, nil
}

// Label names the method of one result, briefly.
func (c *Comparison) Label(k int) string {
	o := c.Results[k].Options
	label := string(o.Method)
	if o.Method == adjustment.IRLS && o.Loss != "" {
		label += " " + o.Loss
	}
	if o.Reject {
		label += " reject"
	}
	return label
}

// Residual returns the residuals of one result.
func (c *Comparison) Residual(k int) func(observation int) observations.Optional {
	return func(i int) observations.Optional { return c.Results[k].Observations[i].Residual }
}

// doubts returns the first doubts of all the methods, each once.
func (c *Comparison) doubts() (sentences []string) {
	const most = 10
	for _, r := range c.Results {
		for _, f := range r.AllFindings().Of(network.DoubtLevel) {
			if sentence := "DOUBT: " + c.Plainly(f); len(sentences) < most && !slices.Contains(sentences, sentence) {
				sentences = append(sentences, sentence)
			}
		}
	}
	return sentences
}

const flaggedBy = "Suspect or rejected by"

// Table sets the residuals side by side.
func (c *Comparison) Table() table.Table {
	all := make([]series, len(c.Results))
	for k, r := range c.Results {
		all[k] = series{c.Label(k), r.Summary.Objective, r.Summary.Sigma0, c.Residual(k)}
	}
	t := c.sideBySide("Comparison", all)
	t.Columns = append(t.Columns, words(flaggedBy, func(i int) string {
		if i >= len(c.Net.Observations) {
			return ""
		}
		by := Where(len(c.Results), func(k int) bool {
			status := c.Results[k].Observations[i].Status
			return status == adjustment.Suspected || status == adjustment.Rejected
		})
		if len(by) > 1 && len(by) == len(c.Results) {
			return "all"
		}
		return listed(by, len(by), c.Label)
	}))
	t.Notes = append(t.Notes, "Each method has its own objective: squares for ls, absolute values for L1, both of residuals over their sigmas.")
	t.Notes = append(c.doubts(), t.Notes...)
	for k, r := range c.Results {
		if !r.Converged {
			t.Notes = append(t.Notes, c.Label(k)+" DID NOT CONVERGE.")
		}
		if r.Summary.NotUnique {
			t.Notes = append(t.Notes, "The optimum of "+c.Label(k)+" is not unique: other residuals reach the same objective.")
		}
	}
	return t.Compact()
}
