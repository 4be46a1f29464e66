package input_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/network/input"
)

func TestHeldValuesAreRead(t *testing.T) {
	for _, c := range []struct{ table, held, warns string }{
		{"type,from,to,value,sigma\nazimuth,A,B,10-00-00,held\ndistance,A,B,50,!\ndistance,B,C,50,2mm\n", "[0 1]", ""},
		{"from,to,bearing,distance (m),fixed\nA,B,10-00-00,50,bearing\nB,C,20-00-00,50,\nC,D,30-00-00,50,yes\n", "[0 4 5]", ""},
		{"station,bs,fs,angle,distance (m),fixed\nA,Z,B,10-00-00,50,yes\nB,A,C,20-00-00,50,distance\n", "[3]", "does not say what to hold"},
		{"from,to,distance (m),status\nA,B,50,fixed\n", "[]", "ignored"},
	} {
		n := mustRead(t, input.Options{}, c.table)
		var held []int
		for i, o := range n.Observations {
			if o.Held {
				held = append(held, i)
			}
		}
		if warnings := strings.Join(n.Warnings, "\n"); fmt.Sprint(held) != c.held || !strings.Contains(warnings, c.warns) {
			t.Errorf("%q holds %v, not %s: %s", c.table, held, c.held, warnings)
		}
	}
}

func TestDescriptionsAreRead(t *testing.T) {
	book := "station,bs,fs,angle,distance (m),description\nA,Z,B,10-00-00,50,nail\nB,A,C,20-00-00,50,\"1/2\"\" PIN, capped\"\n"
	points := "point,east (m),north (m),code,description\nA,0,0,17,NGS  DISK\nB,1,1,18,MAG NAIL\n"
	levels := "from,to,dh (m),description\nA,D,1.2,along the road\n"
	for _, order := range [][]string{{book, points, levels}, {levels, points, book}} {
		got := map[string]string{}
		for _, p := range mustRead(t, input.Options{}, order...).Points {
			got[p.ID] = p.Description
		}
		if want := `map[A:NGS DISK B:MAG NAIL C:1/2" PIN, capped D: Z:]`; fmt.Sprint(got) != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}

func TestALevelBookDescribesItsMarks(t *testing.T) {
	n := mustRead(t, input.Options{}, "point,bs,fs,description\nBM1,1.5,,Bolt in wall\nTP1,1.4,1.2,Peg\nBM2,,1.1,Brass cap\n")
	got := map[string]string{}
	for _, p := range n.Points {
		got[p.ID] = p.Description
	}
	if want := "map[BM1:Bolt in wall BM2:Brass cap TP1:Peg]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}
