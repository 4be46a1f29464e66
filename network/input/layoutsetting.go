package input

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/tabular"
)

var (
	rowRange = regexp.MustCompile(`^(\d{1,9})(-(\d{1,9})?)?$`)
	// A sheet's name has no slash or colon, and a drive's has one letter.
	sheetOfFile = regexp.MustCompile(`^(.{2,}):([^:/\\]+)$`)
)

// parseLayout reads FILE:SHEET:ROWS=HEADERS, in which all but the file may be left out.
func parseLayout(text string) (t Table) {
	place, headers, given := strings.Cut(text, "=")
	if i := strings.LastIndexByte(place, ':'); i >= 0 && rowRange.MatchString(place[i+1:]) {
		place, t.Rows = place[:i], place[i+1:]
	}
	if t.File = place; sheetOfFile.MatchString(place) {
		match := sheetOfFile.FindStringSubmatch(place)
		t.File, t.Sheet = match[1], match[2]
	}
	if t.Skip = headers == tabular.PassOver; given && !t.Skip {
		t.Columns = strings.Split(headers, ",")
	}
	return t
}

// rows checks a range such as 4-9, or 4- for all from the fourth on.
func (c *checker) rows(option, text string) (part tabular.Part) {
	match := rowRange.FindStringSubmatch(strings.ReplaceAll(text, " ", ""))
	if match != nil {
		part.First, _ = strconv.Atoi(match[1])
		if part.Last, _ = strconv.Atoi(match[3]); match[2] == "" {
			part.Last = part.First
		}
	}
	if text != "" && (part.First == 0 || match[3] != "" && part.Last < part.First) {
		c.failf(option, "%q is not a range of rows such as 4-9 or 4-", text)
	}
	return part
}

// tableOf returns the setting that reads a part of a table.
func tableOf(source network.Source, part tabular.Part) Table {
	wild := strings.NewReplacer("=", "?")
	t := Table{File: wild.Replace(source.File), Sheet: wild.Replace(source.Sheet), Columns: part.Columns}
	switch {
	case part.Last > 0:
		t.Rows = fmt.Sprintf("%d-%d", part.First, part.Last)
	case part.First > 0:
		t.Rows = fmt.Sprintf("%d-", part.First)
	}
	return t
}

// layoutSettings spells parts of a table for a remedy.
func layoutSettings(source network.Source, parts ...tabular.Part) (settings []string) {
	for _, part := range parts {
		t := tableOf(source, part)
		text := "layout=" + strings.Join(slices.DeleteFunc([]string{t.File, t.Sheet, t.Rows}, func(text string) bool { return text == "" }), ":")
		if t.Columns != nil {
			text += "=" + strings.Join(t.Columns, ",")
		}
		settings = append(settings, text)
	}
	return settings
}

// leaveOut spells the setting by which some rows of a table, or all, are not read.
func leaveOut(source network.Source, first, last int) string {
	return layoutSettings(source, tabular.Part{First: first, Last: last, Columns: []string{tabular.PassOver}})[0]
}
