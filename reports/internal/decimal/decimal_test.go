package decimal

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/netadjust/netadjust/internal/property"
)

func TestAppendAgreesWithStrconv(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		// A whole number of last places, so that no rounding is a matter of taste.
		decimals := rapid.IntRange(0, 15).Draw(t, "decimals")
		v := float64(rapid.Int64Range(-1e15, 1e15).Draw(t, "digits")) / math.Pow10(decimals)
		if got, want := String(v, decimals), strconv.FormatFloat(v, 'f', decimals, 64); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
		if back, err := strconv.ParseFloat(Short(v, decimals), 64); err != nil || back != v {
			t.Fatalf("%v came back as %v, %v", v, back, err)
		}
	})
}

func TestEveryGroupOfFourDigits(t *testing.T) {
	for n := range 10000 {
		if got, want := String(float64(n*10001), 0), strconv.Itoa(n*10001); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
}

func TestEdges(t *testing.T) {
	for _, c := range [][2]string{
		{String(-0.004, 2), "0.00"}, {String(-0.006, 2), "-0.01"}, {String(9.9996, 3), "10.000"}, {Short(100, 3), "100"},
		{Short(100, 0), "100"}, {Short(-1e-9, 3), "0"}, {Short(1e20, 8), "1" + strings.Repeat("0", 20)},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
	if math.Signbit(Round(-1e-9, 3)) {
		t.Error("Round gives -0")
	}
}
