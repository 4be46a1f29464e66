package draft

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/netadjust/netadjust/internal/property"
)

func TestIndexAgreesWithAMap(t *testing.T) {
	name := rapid.StringOfN(rapid.RuneFrom([]rune("\x00\x01\x0aAö")), 0, 13, -1)
	property.Check(t, func(t *rapid.T) {
		x, want := newIndex(0), map[string]int{}
		for i, each := range rapid.SliceOf(name).Draw(t, "names") {
			if got, found := x.find(each); found != (want[each] > 0) || got != want[each] {
				t.Fatalf("%q is at %d, want %d", each, got, want[each])
			}
			x.set(each, i+1)
			want[each] = i + 1
		}
		for each, i := range want {
			if got, _ := x.find(each); got != i {
				t.Fatalf("%q is at %d, want %d", each, got, i)
			}
		}
	})
}

func TestMatch(t *testing.T) {
	for _, c := range []struct {
		pattern, name string
		want          bool
	}{
		{"TP*", "TP", true}, {"TP?", "TP点", true}, {"TP?", "TP12", false}, {"*a*b", "xaab", true}, {"*a*b", "xaba", false},
		{"[1]/2", "[1]/2", true}, {"*", "a/b", true}, {"", "a", false},
	} {
		if Match(c.pattern, c.name) != c.want {
			t.Errorf("%q against %q is not %v", c.pattern, c.name, c.want)
		}
	}
}
