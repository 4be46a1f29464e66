package reports

import (
	"context"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/reports/internal/csvout"
	"github.com/netadjust/netadjust/reports/internal/dxf"
	"github.com/netadjust/netadjust/reports/internal/jsonout"
	"github.com/netadjust/netadjust/reports/internal/page"
	"github.com/netadjust/netadjust/reports/internal/plan"
	"github.com/netadjust/netadjust/reports/internal/table"
	"github.com/netadjust/netadjust/reports/internal/text"
	"github.com/netadjust/netadjust/reports/internal/view"
	"github.com/netadjust/netadjust/reports/internal/workbook"
)

// A Format is a kind of output. Its text is the file extension.
type Format string

// The formats.
const (
	Text    Format = ".txt"
	JSON    Format = ".json"
	XLSX    Format = ".xlsx"
	HTML    Format = ".html"
	SVG     Format = ".svg"
	PNG     Format = ".png"
	PDF     Format = ".pdf"
	GeoJSON Format = ".geojson"
	DXF     Format = ".dxf"
	CSV     Format = ".csv"
	PNT     Format = ".pnt"
)

type writer func(context.Context, io.Writer, *view.View) error

// A part is one of the files of a format.
type part struct {
	write  writer
	suffix string // goes before the extension
}

func (p part) path(named string) string {
	extension := filepath.Ext(named)
	return strings.TrimSuffix(named, extension) + p.suffix + extension
}

var writers = map[Format][]part{
	Text:    {{write: text.Full}},
	JSON:    {{write: jsonout.Result}},
	XLSX:    {{write: workbook.Report}},
	HTML:    {{write: page.Write}},
	SVG:     {{write: plan.SVG}},
	PNG:     {{write: plan.PNG}},
	PDF:     {{write: plan.PDF}},
	GeoJSON: {{write: jsonout.GeoJSON}},
	DXF:     {{write: dxf.Write}},
	PNT:     {{write: csvout.PNT}},
	CSV:     {{write: csvOf((*view.View).PointTable)}, {write: csvOf((*view.View).ObservationTable), suffix: "-observations"}},
}

func csvOf(tableOf func(*view.View) table.Table) writer {
	return func(ctx context.Context, w io.Writer, v *view.View) error { return csvout.Write(ctx, w, tableOf(v)) }
}

// FormatOf returns the format that a path's extension names, in any case.
func FormatOf(path string) (Format, error) {
	format := Format(strings.ToLower(filepath.Ext(path)))
	if writers[format] == nil {
		return "", fmt.Errorf("%s: the extension is not that of an output format; use %s", path, choices(slices.Sorted(maps.Keys(writers))...))
	}
	return format, nil
}

// choices returns ".a, .b or .c".
func choices(formats ...Format) string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = string(f)
	}
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " or " + names[last]
}
