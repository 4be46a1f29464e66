package geodesy

import (
	_ "embed" // for the table of grids
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// epsgTable has a line per grid: its codes, a tab, and its parameters.
//
//go:embed epsg.txt
var epsgTable string

var codePattern = regexp.MustCompile(`(?i)^(?:.*epsg[ :/]*(?:[\d.]+[:/])?)?(\d{4,6})$`)

// Code finds the EPSG code in "EPSG:25832", "25832", or an OGC URN or URL.
func Code(definition string) (int, bool) {
	parts := codePattern.FindStringSubmatch(strings.TrimSpace(definition))
	if parts == nil {
		return 0, false
	}
	code, err := strconv.Atoi(parts[1])
	return code, err == nil
}

// Geographic reports whether a definition names longitude and latitude on
// WGS 84 or one of the modern datums that follow it to a metre or two.
func Geographic(definition string) bool {
	text := strings.ToLower(strings.TrimSpace(definition))
	if strings.HasSuffix(text, "crs84") || text == "wgs84" || strings.Contains(text, "proj=longlat") {
		return true
	}
	code, _ := Code(text)
	return slices.Contains([]int{
		4326, 4979, 4258, 4937, 4269, 4152, 4759, 6318, 6319, 4617, 4283, 7844, 7843, 4167, 4171, 4490, 4619, 4674, 6668, 9000,
	}, code)
}

func lookUp(code int) (string, error) {
	want := strconv.Itoa(code)
	for line := range strings.Lines(epsgTable) {
		codes, definition, ok := strings.Cut(line, "\t")
		if ok && strings.Contains(codes, want) && slices.Contains(strings.Fields(codes), want) {
			return strings.ToLower(definition), nil
		}
	}
	if code == 3857 {
		return "", fmt.Errorf("EPSG:%d, Web Mercator, is for display and does not keep angles: export longitude and latitude instead", code)
	}
	return "", fmt.Errorf("EPSG:%d is not among the grids that are built in", code)
}
