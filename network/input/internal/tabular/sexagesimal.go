package tabular

import (
	"strings"

	"github.com/netadjust/netadjust/network/input/internal/heading"
	"github.com/netadjust/netadjust/network/input/internal/notation"
)

// joinSexagesimal makes one column of each three that hold degrees, minutes and
// seconds: "azimuth, min, sec", or "HzD, HzM, HzS".
func joinSexagesimal(columns []column) {
	unit := func(c *column) string {
		if bare, ok := notation.ParseUnit(c.header); ok {
			return bare.Name
		}
		return c.Unit.Name
	}
	for i := 0; i+2 < len(columns); i++ {
		degrees, minutes, seconds := &columns[i], &columns[i+1], &columns[i+2]
		if seconds.index != degrees.index+2 {
			continue
		}
		if angle := sharedStem(degrees.header, minutes.header, seconds.header); angle.Meanings != nil {
			degrees.Heading = angle
		} else if (unit(minutes) != "min" && !minutes.Is("m") && !minutes.Is("minutes")) || unit(seconds) != notation.Second.Name {
			continue
		} else if degrees.Meanings == nil || degrees.Is("d") {
			degrees.Heading = heading.Parse("value")
		}
		degrees.parts, degrees.Unit = true, notation.Unit{}
		*minutes, *seconds = column{index: minutes.index, header: PassOver, quiet: true}, column{index: seconds.index, header: PassOver, quiet: true}
	}
}

// AnglesInParts returns, for headers that stand over degrees, minutes and seconds,
// plain ones that mean the same. The others are left empty.
func AnglesInParts(headers []string) []string {
	plain := make([]string, len(headers))
	for _, c := range parseHeaders(headers) {
		if c.parts {
			copy(plain[c.index:], c.partHeaders())
		}
	}
	return plain
}

// partHeaders returns headers that a setting may hold, for a column that has parts.
func (c *column) partHeaders() []string {
	degrees := c.header
	if !Known(degrees) && c.Meanings != nil {
		degrees = string(c.Meanings[0].Field)
	}
	return []string{degrees, "min", "sec"}
}

// sharedStem returns the word for an angle that three headers begin with, if
// they end in the letters for degrees, minutes and seconds.
func sharedStem(degrees, minutes, seconds string) heading.Heading {
	degrees, minutes, seconds = strings.ToLower(degrees), strings.ToLower(minutes), strings.ToLower(seconds)
	for _, ends := range [][3]string{{"deg", "min", "sec"}, {"dd", "mm", "ss"}, {"d", "m", "s"}, {"g", "m", "s"}} {
		stem, found := strings.CutSuffix(degrees, ends[0])
		if !found || minutes != stem+ends[1] || seconds != stem+ends[2] {
			continue
		}
		angle := column{Heading: heading.Parse(stem)}
		for _, field := range append(fields{"lon", "lat", "value"}, angleFields...) {
			if angle.can(field) {
				return angle.Heading
			}
		}
	}
	return heading.Heading{}
}
