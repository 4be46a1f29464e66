package input

import (
	"cmp"
	"context"
	"slices"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/evidence"
	"github.com/netadjust/netadjust/network/input/internal/heading"
	"github.com/netadjust/netadjust/network/input/internal/table"
	"github.com/netadjust/netadjust/network/input/internal/tabular"
)

// A Sheet is a text file or a sheet of a workbook, and how it is read.
type Sheet struct {
	File, Name string
	Rows       []RowText // the first, and those at the ends of each layout
	Last       int       // the number of its last row
	Layouts    []Layout
}

// A Layout is how one range of a sheet's rows is read. To read it another way,
// change its Table, and put that among the [Options].Tables with those of the
// other layouts that are read. If it has a Header, use [Options].Column.
type Layout struct {
	Table            // its Columns have "-" for each column that is not read
	First, Last int  // the range of its Table
	Header      int  // the row of its own header; 0 if its Columns were given or worked out
	Read        bool // if not, its Columns are only the best guess
	Roles       []Role
}

// A Role is what a column is read as, in the words of the manual, and the unit
// that its header names. Either may be empty. The name "?" is for a column that
// is only ever read with another, as minutes are with degrees, or else is of no account.
type Role struct{ Name, Unit string }

// A RowText is the cells of one row, as they are written.
type RowText struct {
	Row   int
	Cells []string
}

// Sheets returns how [Read] takes text files and workbooks, in order. It returns
// them even if Read would refuse the files, with Read's error. Of a long table
// it gives the first rows, the ends of each range, and the rows around the places.
func Sheets(ctx context.Context, paths []string, options Options, places ...network.Source) (all []Sheet, err error) {
	r, err := newReader(ctx, options, draft.DefaultLimits)
	if err != nil {
		return nil, err
	}
	r.show, r.places = true, places
	_, err = r.readAll(paths, load)
	for _, t := range r.layouts.tables {
		all = append(all, t.shown)
	}
	return all, err
}

// describe records the sections that were read, and the blocks that were not.
func (t *layout) describe(whole table.Table, sections []tabular.Section, places []network.Source) {
	s := Sheet{File: t.source.File, Name: t.source.Sheet}
	add := func(part tabular.Part, read bool, fields []heading.Field) {
		l := Layout{Table: tableOf(t.source, part), First: part.First, Last: part.Last, Read: read}
		for k, header := range part.Columns {
			role := roleOf(header)
			if k < len(fields) && fields[k] != "" {
				role.Name = string(fields[k])
			}
			l.Roles = append(l.Roles, role)
		}
		s.Layouts = append(s.Layouts, l)
	}
	for _, section := range sections {
		if section.First > 0 {
			add(tabular.Part{First: section.First, Last: section.Last, Columns: section.Columns}, true, section.Fields)
			s.Layouts[len(s.Layouts)-1].Header = section.Header
		}
	}
	for _, b := range t.blocks {
		if b.Standing == evidence.Unread && b.Origin != evidence.Headed {
			add(guessOf(b), false, nil)
		}
	}
	slices.SortStableFunc(s.Layouts, func(a, b Layout) int { return cmp.Compare(a.First, b.First) })
	s.sample(whole, places)
	t.shown = s
}

// roleOf goes by the header alone.
func roleOf(header string) Role {
	h := heading.Parse(header)
	if len(h.Meanings) == 0 || tabular.IsConstant(header) || tabular.IsJoined(header) {
		return Role{header, h.Unit.Name}
	}
	own := slices.IndexFunc(h.Meanings, func(m heading.Meaning) bool { return h.Is(string(m.Field)) })
	return Role{string(h.Meanings[max(own, 0)].Field), h.Unit.Name}
}

func (s *Sheet) sample(whole table.Table, places []network.Source) {
	const first, around, most = 200, 5, 2000
	wanted := map[int]bool{}
	for _, l := range s.Layouts {
		for k := -around; k <= around; k++ {
			wanted[l.First+k], wanted[l.Last+k] = true, true
		}
	}
	for _, place := range places {
		for k := -2 * around; k <= 2*around && place.File == s.File && place.Sheet == s.Name; k++ {
			wanted[place.Row+k] = true
		}
	}
	for row := range whole.Rows {
		if row.Blank() {
			continue
		}
		if s.Last = row.Number; len(s.Rows) < first || wanted[row.Number] && len(s.Rows) < most {
			s.Rows = append(s.Rows, RowText{row.Number, row.Texts()})
		}
	}
}
