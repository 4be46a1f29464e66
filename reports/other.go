package reports

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/reports/internal/jsonout"
	"github.com/netadjust/netadjust/reports/internal/text"
	"github.com/netadjust/netadjust/reports/internal/view"
	"github.com/netadjust/netadjust/reports/internal/workbook"
)

// WriteInspection writes what was read and assumed, the warnings, the faults
// with their cures, and the closures, as Text or JSON.
func WriteInspection(w io.Writer, in *adjustment.Inspection, format Format, units network.Units) error {
	if in == nil {
		return errors.New("there is no inspection to report")
	}
	survey := view.NewSurvey(cmp.Or(in.Network, &network.Network{}), units)
	switch format {
	case Text:
		return text.Inspection(w, survey, in)
	case JSON:
		return jsonout.Inspection(w, survey, in)
	}
	return unsuited("a check", format, Text, JSON)
}

// WriteComparison sets the residuals of several adjustments of one network
// side by side, as Text, XLSX or JSON.
func WriteComparison(w io.Writer, results []*adjustment.Result, format Format, units network.Units) error {
	comparison, err := view.NewComparison(results, units)
	if err != nil {
		return err
	}
	switch format {
	case Text:
		return text.Comparison(w, comparison)
	case XLSX:
		return workbook.Comparison(w, comparison)
	case JSON:
		return jsonout.Comparison(w, comparison)
	}
	return unsuited("a comparison", format, Text, XLSX, JSON)
}

// WriteStageList lists the stages of a campaign, as Text or JSON.
func WriteStageList(w io.Writer, stages []adjustment.Stage, format Format) error {
	switch format {
	case Text:
		return text.Stages(w, stages)
	case JSON:
		return jsonout.Stages(w, stages)
	}
	return unsuited("a list of stages", format, Text, JSON)
}

// WriteTemplate writes a workbook to fill in, with notes and sample rows.
func WriteTemplate(w io.Writer) error { return workbook.Template(w) }

func unsuited(what string, format Format, formats ...Format) error {
	return fmt.Errorf("%s cannot be written as %s; use %s", what, format, choices(formats...))
}
