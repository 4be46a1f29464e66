package geodesy

import (
	_ "embed" // for the tables
	"regexp"
	"strconv"
	"strings"
)

// The tables are written by epsg.py. Each line begins with its keys, such as
// "25832/4258", whose first part is an EPSG code. Tabs part the other fields.
var (
	// gridTable has the code of the datum in each key, and then the parameters.
	//go:embed grids.txt
	gridTable string
	// datumTable has a line per datum: its name, its ellipsoid, its shifts, and
	// the name of each one's area.
	// The keys end in d for the datum itself, and in g, h or c for its systems
	// of longitude and latitude, of those with a height, and earth-centred.
	//go:embed datums.txt
	datumTable string
	// heightTable has the unit of each system of heights (v), and the two parts
	// of each compound system (+).
	//go:embed heights.txt
	heightTable string
)

// find returns the rest of the last key that has the code on its line, and that
// line's other fields.
func find(table string, code int) (tag string, fields []string, ok bool) {
	key := strconv.Itoa(code) + "/"
	for line := range strings.Lines(table) {
		keys, rest, _ := strings.Cut(line, "\t")
		if !strings.Contains(keys, key) {
			continue
		}
		for word := range strings.FieldsSeq(keys) {
			if after, found := strings.CutPrefix(word, key); found {
				tag, ok = after, true
			}
		}
		if ok {
			return tag, strings.Split(strings.TrimSpace(rest), "\t"), true
		}
	}
	return "", nil, false
}

var (
	plainCodes = regexp.MustCompile(`(?i)^(?:epsg[ :]*)?(\d{4,6})(?: *\+ *(?:epsg[ :]*)?(\d{4,6}))?$`)
	namedCode  = regexp.MustCompile(`(?i)epsg(?:\.xml#|[ :/]*(?:[\d.]+[:/])?)(\d{4,6})(?:$|[,&])`)
)

// codes finds the code of a system, and that of its heights or else 0.
func codes(definition string) (code, heights int, ok bool) {
	definition = strings.TrimSpace(definition)
	var found [2]int
	if parts := plainCodes.FindStringSubmatch(definition); parts != nil {
		found[0], _ = strconv.Atoi(parts[1])
		found[1], _ = strconv.Atoi(parts[2])
	} else if all := namedCode.FindAllStringSubmatch(definition, 3); len(all) <= 2 {
		for k, parts := range all {
			found[k], _ = strconv.Atoi(parts[1])
		}
	}
	return found[0], found[1], found[0] != 0
}

// Code finds the EPSG code in "EPSG:25832", "25832", or an OGC URN or URL. Of
// two that are joined, as in "EPSG:2263+6360", it returns the first.
func Code(definition string) (int, bool) {
	code, _, ok := codes(definition)
	return code, ok
}
