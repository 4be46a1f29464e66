package notation

import (
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/netadjust/netadjust/internal/property"
)

func TestPlainIsExact(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`-?[0-9]{1,7}\.?[0-9]{0,7}`).Draw(t, "text")
		want, _ := strconv.ParseFloat(text, 64)
		if got, ok := Plain(text); !ok || got != want {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestParseNumber(t *testing.T) {
	for text, want := range map[string]Number{
		"1,234": {1.234, Comma, false, true}, "0,234": {0.234, Comma, false, false}, "1234.567": {1234.567, Point, false, false},
		"1.234,5": {1234.5, Comma, true, false}, "1,234,567": {1234567, Point, true, false}, "12,34,567.5": {1234567.5, Point, true, false},
		"1 234": {Value: 1234}, "(1.5)": {-1.5, Point, false, false}, "1,5-": {-1.5, Comma, false, false}, "– 2": {Value: -2},
		"1,5E3": {1500, Comma, false, false}, "5708758.6410000001": {5708758.641, Point, false, false},
	} {
		if got, ok := ParseNumber(text); !ok || got != want {
			t.Errorf("%s is %+v, want %+v", text, got, want)
		}
	}
	for _, text := range []string{"", "-", ".", "NaN", "Inf", "0x10", "1_000", "1e", "1e999", "--1", "1.2.3", "1,23.4", "1 2", "0 123", "1-2", "12%"} {
		if got, ok := ParseNumber(text); ok {
			t.Errorf("%q is read as %v", text, got.Value)
		}
	}
}
