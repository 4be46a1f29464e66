package input

import (
	"fmt"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/heading"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/network/input/internal/table"
)

// A jobSheet is what a sheet of settings and values says.
type jobSheet struct {
	heading network.Heading
	sigmas  Options
}

// readJob reads a sheet that is headed Setting and Value, and reports whether
// it is one. The options overrule its sigmas, and an earlier file its heading.
func (r *reader) readJob(source network.Source, sheet table.Table) (found bool) {
	var job jobSheet
	for row := range sheet.Rows {
		name, value := row.Cell(0).Text, row.Cell(1)
		switch {
		case row.Blank():
		case !found:
			if found = heading.Same(name, "setting") && heading.Same(value.Text, "value"); !found {
				return false
			}
		case value.Text != "" || value.Kind == table.Uncached:
			at := source
			at.Row = row.Number
			if cause := job.set(name, value); cause != "" {
				r.draft.Fault(at, cause, "")
			}
		}
	}
	if !found {
		return false
	}
	d := r.draft
	d.Net.Heading = d.Net.Heading.Or(job.heading)
	for _, model := range new(checker).models(&job.sigmas) {
		model.Name, model.Standing = fmt.Sprintf("%s (%s)", model.Name, source), true
		d.Models = append(d.Models[:len(d.Models):len(d.Models)], model)
	}
	d.Notef(source, "read", "the heading of the report and the default sigmas, as far as they are filled in")
	return true
}

// set takes one row, and returns what is wrong with it.
func (j *jobSheet) set(name string, value table.Cell) (cause string) {
	if value.Kind == table.Uncached || value.Kind == table.Failed {
		return fmt.Sprintf("%s holds a formula with no usable value", draft.Quote(name))
	}
	h, s := &j.heading, &j.sigmas
	texts := map[string]*string{
		"title": &h.Title, "client": &h.Client, "project": &h.Project, "surveyor": &h.Surveyor, "date": &h.Date, "datum": &h.Datum,
		"sigma distance": &s.SigmaDistance, "sigma angle": &s.SigmaAngle, "sigma vector": &s.SigmaVector,
	}
	numbers := map[string]*float64{"sigma km": &s.SigmaKm, "sigma setup": &s.SigmaSetup}
	key := strings.Join(strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return strings.ContainsRune(" -_:", r) }), " ")
	switch text, number := texts[key], numbers[key]; {
	case text != nil:
		*text = strings.Clone(value.Text)
	case number != nil:
		n, ok := notation.ParseNumber(strings.TrimSpace(strings.TrimSuffix(value.Text, "mm")))
		if *number = n.Value; !ok || n.Value <= 0 {
			*number = 0
			return fmt.Sprintf("%s is %s, which is not a sigma in mm", draft.Quote(name), draft.Quote(value.Text))
		}
	default:
		return fmt.Sprintf("%s cannot be set here; the sheet takes title, client, project, surveyor, date, datum, and sigma km, setup, distance, angle and vector", draft.Quote(name))
	}
	var c checker
	if c.models(s); len(c.faults) > 0 {
		*s = Options{} // so that no later row is blamed for it
		return c.faults[0].Cause
	}
	return ""
}
