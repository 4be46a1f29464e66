package input

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/tabular"
)

// A columnMap is a Table of the settings, and what became of it.
type columnMap struct {
	Table
	name    string
	part    tabular.Part
	renames []*tabular.Rename
	used    bool
}

func (c *checker) maps(o *Options) (maps []*columnMap) {
	for _, text := range o.Layout {
		maps = append(maps, &columnMap{Table: parseLayout(text), name: "the layout " + draft.Quote(text)})
	}
	for i, t := range o.Tables {
		maps = append(maps, &columnMap{Table: t, name: fmt.Sprintf("entry %d under tables", i+1)})
	}
	for _, m := range maps {
		m.part = c.rows(m.name, m.Rows)
		m.part.Columns = c.headers(m.name, m.Columns)
		for _, column := range m.Map {
			if column.Header == "" || !tabular.Known(column.As) {
				c.failf(m.name, "%q cannot be read as %q, which is not a header that the program knows", column.Header, column.As)
			}
			m.renames = append(m.renames, &tabular.Rename{Header: strings.TrimSpace(column.Header), As: column.As})
		}
	}
	return maps
}

// headers checks the headers given for a table that has none.
func (c *checker) headers(option string, given []string) (headers []string) {
	faults := len(c.faults)
	for _, header := range given {
		if header = strings.TrimSpace(header); header == "" {
			header = tabular.PassOver
		}
		headers = append(headers, header)
	}
	for i, known := range tabular.KnownAmong(headers) {
		if !known {
			c.failf(option, "%q is not a header that the program knows; write - for a column that is not to be read", headers[i])
		}
	}
	if headers != nil && len(c.faults) == faults && !(tabular.Map{}).Header(tabular.Spelled(headers)) {
		c.failf(option, "these columns do not form a table of points or observations: %s", tabular.HeadersNeeded)
	}
	return headers
}

// mapFor joins the column maps that cover a table, and says whether to skip it.
// Of two entries for the same rows, the first holds.
func (r *reader) mapFor(source network.Source) (columns tabular.Map, skip bool) {
	columns.Renames, columns.Planning = r.renamesFor(source), r.settings.Planning
	for _, m := range r.maps {
		if !m.covers(source) {
			continue
		}
		m.used, skip = true, skip || m.Skip && m.Rows == ""
		columns.Renames = append(columns.Renames, m.renames...)
		if !m.Skip && (m.Rows != "" || m.Columns != nil) && !slices.ContainsFunc(columns.Parts, m.part.Rivals) {
			columns.Parts = append(columns.Parts, m.part)
		}
	}
	slices.SortStableFunc(columns.Parts, func(a, b tabular.Part) int { return cmp.Compare(a.First, b.First) })
	if skip {
		r.draft.Notef(source, "passed-over", "skipped, as the settings say")
	}
	return columns, skip
}

// omitted returns the rows of a table that the settings skip.
func (r *reader) omitted(source network.Source) (parts []tabular.Part) {
	for _, m := range r.maps {
		if m.Skip && m.covers(source) {
			parts = append(parts, m.part)
		}
	}
	return parts
}

func (m *columnMap) covers(source network.Source) bool {
	plain := func(text string) string { return strings.ToLower(strings.ReplaceAll(text, `\`, "/")) }
	file, pattern := plain(source.File), path.Clean(plain(m.File))
	return (m.File == "" || draft.Match(pattern, file) || draft.Match("*/"+pattern, file)) &&
		(m.Sheet == "" || draft.Match(plain(m.Sheet), plain(source.Sheet)))
}

// reportIdleMaps warns of settings that matched nothing, which may be misspelt.
// A campaign's settings also serve its other stages, so there it is no surprise.
func (r *reader) reportIdleMaps() {
	r.reportIdleRenames()
	for _, m := range r.maps {
		if !m.used && r.settings.Earlier == nil {
			r.draft.Warnf(network.Source{}, "idle-setting", "%s matches no file or sheet", m.name)
		}
		for _, rename := range m.renames {
			if m.used && !rename.Used && !m.Skip {
				r.draft.Warnf(network.Source{}, "idle-setting", "%s maps the header %s, which was not found", m.name, draft.Quote(rename.Header))
			}
		}
	}
}
