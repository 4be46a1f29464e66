package input

import (
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/tabular"
)

// A rename is one value of the setting column: "Class=fixed", or for one file or
// sheet only, "marks.csv:Class=fixed".
type rename struct {
	text           string
	table          string
	anywhere, only *tabular.Rename // a header may itself hold a colon, so both are tried
}

func (c *checker) renames(given []string) (renames []rename) {
	for _, text := range given {
		at := strings.LastIndex(text, "=")
		header, as := strings.TrimSpace(text[:max(at, 0)]), strings.TrimSpace(text[at+1:])
		switch {
		case header == "":
			c.failf("column", "%q is not a header and what to read it as, as in Class=fixed", text).Offer("to name all the columns of a table with no header", "columns")
		case !tabular.Known(as):
			c.failf("column", "%q is not a header that the program knows; write - for a column that is not to be read", as)
		}
		table, own, _ := strings.Cut(header, ":")
		renames = append(renames, rename{text, table, &tabular.Rename{Header: header, As: as}, &tabular.Rename{Header: strings.TrimSpace(own), As: as}})
	}
	return renames
}

// renamesFor returns those that apply to a table, the most particular first.
func (r *reader) renamesFor(source network.Source) (renames []*tabular.Rename) {
	for _, one := range r.renames {
		if one.only.Header != "" && (strings.EqualFold(one.table, source.Sheet) || strings.EqualFold(one.table, draft.BaseName(source.File))) {
			renames = append(renames, one.only)
		}
	}
	for _, one := range r.renames {
		renames = append(renames, one.anywhere)
	}
	return renames
}

func (r *reader) reportIdleRenames() {
	for _, one := range r.renames {
		if !one.anywhere.Used && !one.only.Used {
			r.draft.Warnf(network.Source{}, "idle-setting", "no table has the column that is named in the setting %s", draft.Quote(one.text))
		}
	}
}
