package input_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/network/input"
)

// twoSetups is what most books here reduce to.
const twoSetups = "dh BM1>TP1 -0.5 in 1; dh TP1>BM2 0.499 in 1"

// opened is the control of a book that opens on a level of 100.
const opened = "BM1 h=100 fixed h; "

func TestReadingsShareAUnit(t *testing.T) {
	const rows, inFeet = "\nA,4.5,104.5,,100\nB,,,2.5,102\n", "A h=30.48 fixed h; dh A>B 0.6096 in 1"
	try(t, []trial{
		{name: "levels in feet", files: files("Sta,BS,HI,FS,Elev (ft)" + rows), want: inFeet, warns: `in ft, like "Elev (ft)"`},
		{name: "collimation in feet", files: files("Sta,BS,HPC (ft),FS,RL" + rows), want: inFeet},
		{name: "sight lengths too", files: files("Sta,BS,FS,BS dist,FS dist,Elev (ft)\nA,4.5,,50,,\nB,,2.5,,50,\n"), want: "dh A>B 0.6096 over 30.48 in 1"},
		{name: "overruled", options: input.Options{Units: "m"}, files: files("Sta,BS,HI,FS,Elev (ft)" + rows), want: "A h=30.48 fixed h; dh A>B 2 in 1", warns: "disagree"},
		{name: "metres on a grid in feet", options: input.Options{CRS: colorado}, files: files("Sta,BS,HI,FS,Elev (m)" + rows), want: "A h=100 fixed h; dh A>B 2 in 1"},
		{name: "one header", files: files("Station,BS (cm),IS,FS\nBM1,150,,\nA,,11,\nBM2,,,9\n"), want: "dh BM1>A 1.39 in 1; dh BM1>BM2 1.41 in 1", warns: `in cm, like "BS (cm)"`},
		{name: "a row to each setup", files: files("from,to,BS,FS (cm)\nA,B,15,9\n"), want: "dh A>B 0.06 in 1"},
	})
}

func TestPageTotalsAreNoSetups(t *testing.T) {
	const head, top, end = "Station,BS,FS\n", "Station,BS,FS\nBM1,1.500,\nTP1,0.9,2.0\n", "BM2,,0.401\n"
	var trials []trial
	for _, label := range []string{"Page total", "Total page 1", "Carried forward", "Übertrag", "Übertrag von Seite 1", "c/f", "B/F", "Siirto", ""} {
		trials = append(trials,
			trial{name: label, files: files(top + label + ",2.4,2.0\n" + end), want: twoSetups, warns: "totals or switched off: row 4"},
			trial{name: label + " twice", files: files(top + label + ",2.4,2.0\n" + head + label + ",2.4,2.0\n" + end), want: twoSetups, warns: "rows 4 (|, 6 ("})
	}
	try(t, append(trials, []trial{
		{name: "each page", files: files(top + ",2.4,2.0\n,1.1,1.2\n,1.3,1.7\n,2.4,2.9\n" + end), want: "dh BM1>TP1 -0.5 in 1; dh TP1>BM2 -0.001 in 3", warns: "rows 4 (|, 7 ("},
		{name: "longer than a staff", files: files(head + "A,3,\n" + strings.Repeat("TP,3,2.9\n", 11) + ",36,31.9\nB,,3\n"), want: "dh A>B 1.1 in 12", warns: "row 14"},
		{name: "with intermediates", files: files("Station,BS,IS,FS\nBM1,1.5,,\nA,,1.1,\nTP1,0.9,,2\n,2.4,1.1,2\nBM2,,,0.401\n"), want: "dh BM1>A 0.4 in 1; " + twoSetups},
		{name: "badly added", files: files(top + "c/f,2.5,2.0\n" + end), want: twoSetups, warns: "row 4 are not the sums"},
		{name: "a real backsight", files: files(head + "BM1,1.5,\nTP1,,2\nb/f,0.9,\n" + end), want: twoSetups, warns: "row 4 is read as a sight"},
		{name: "points", files: files(head + "A,1,\nCF,1,2\nCheck 2,,1\n"), want: "dh A>CF -1 in 1; dh CF>Check 2 0 in 1"},
		{name: "by chance", files: files(top + "TP2,2.4,2.0\n" + end), want: "dh BM1>TP1 -0.5 in 1; dh TP1>TP2 -1.1 in 1; dh TP2>BM2 1.999 in 1", warns: "the sums of those above: row 4"},
		{name: "the levels say so", files: files("Station,BS,FS,RL\nA,1.5,,100\n,0.9,2,99.5\n,2.4,2,98.4\nB,,0.4,100.4\n"), want: "A h=100 fixed h; dh A>B 0.4 in 3"},
	}...))
}

func TestSignedBooks(t *testing.T) {
	const said = "not as an inverted staff"
	try(t, []trial{
		{name: "signed", files: files("Sta,BS,HI,FS,Elev\nBM1,+1.500,101.5,,100\nTP1,+0.900,100.4,-2.000,99.5\nBM2,,,-0.401,99.999\n"), want: opened + twoSetups, warns: said},
		{name: "headers", files: files("Sta,+S,HI,-S,Elev\nBM1,1.5,,,\nTP1,0.9,,2,\nBM2,,,0.401,\n"), want: twoSetups},
		{name: "no plus, and sums", files: files("Sta,BS,IS,FS\nBM1,1.5,,\nA,,−1.1,\nTP1,0.9,,−2\n,2.4,,2\nBM2,,,−0.401\n"), want: "dh BM1>A 0.4 in 1; " + twoSetups, warns: said},
		{name: "a row to each setup", files: files("from,to,bs,fs\nBM1,TP1,1.5,-2\nTP1,BM2,0.9,-0.401\n"), want: twoSetups, warns: said},
		{name: "by the levels", files: files("Sta,BS,FS,RL\nA,1.5,,10\nB,,-2,9.5\n"), want: "A h=10 fixed h; dh A>B -0.5 in 1", warns: said},
		{name: "a roof", files: files("Sta,BS,FS\nA,1.5,\nB,,-2\n"), want: "dh A>B 3.5 in 1", warns: "are read as an inverted staff"},
		{name: "a roof by the levels", files: files("Sta,BS,FS,RL\nA,+1.5,,10\nB,,-2,13.5\n"), want: "A h=10 fixed h; dh A>B 3.5 in 1"},
		{name: "past a roof", files: files("Sta,BS,FS\nA,1.5,\nR,-1,-2\nB,,1\n"), want: "dh A>R 3.5 in 1; dh R>B -2 in 1"},
		{name: "signed past a roof", files: files("Sta,BS,FS\nA,+1.5,\n,-1,+2\n,+1,-1\nB,,-1\n"), want: "dh A>B 1.5 in 3", warns: "inverted staff, in row 3"},
	})
}

func TestABookIsHeldAgainstItsLevels(t *testing.T) {
	quiet, want := input.Options{SigmaSetup: 1}, strings.ReplaceAll(twoSetups, " in", "±1 in")
	try(t, []trial{
		{name: "agree", options: quiet, files: files("Sta,BS,FS,RL\nBM1,1.5,,100\nTP1,0.9,2,99.50\nBM2,,0.401,100.00\n"), want: opened + want, warns: "-"},
		{name: "agree in metres", options: quiet, files: files("Sta,BS (mm),FS (mm),RL\nBM1,1500,,100\nTP1,900,2000,see p. 2\nBM2,,401,99.999\n"), want: opened + want, warns: "-"},
		{name: "one slip", files: files("Sta,BS,FS,RL\nBM1,1.5,,100\nTP1,0.9,2,99.6\nBM2,,0.401,100.099\n"), want: opened + twoSetups, warns: `"RL" in row 3 (99.500, not 99.600);`},
		{name: "at the end only", files: files("Sta,BS,FS,RL\nBM1,1.5,,100\nTP1,0.9,2,\nBM2,,0.401,100.999\n"), want: opened + twoSetups, warns: "row 4 (99.999, not 100.999)"},
	})
}

func TestLayoutsOfBooks(t *testing.T) {
	try(t, []trial{
		{name: "backsights between", files: files("Sta,BS,HI,FS,Elev\nBM1,,,,100\n,1.500,101.5,,\nTP1,,,2.000,99.5\n,0.900,100.4,,\nBM2,,,0.401,99.999\n"), want: opened + twoSetups},
		{name: "setups between", files: files("Sta,BS,FS\nBM1,,\n,1.5,2\nTP1,,\n,0.9,0.401\nBM2,,\n"), want: twoSetups, warns: "between the stations"},
		{name: "a line to each", files: files("Sta,BS,FS\nBM1,,\n,1.5,\n,,2\nTP1,,\n,0.9,\n,,0.401\nBM2,,\n"), want: twoSetups},
		{name: "a station is missing", files: files("Sta,BS,FS\nBM1,,\n,1.5,2\n,0.9,0.401\nBM2,,\n"), faults: "a.txt:3: the setup does not stand|a.txt:4"},
		{name: "side shots", files: files("Sta,BS,FS,Elev\nBM1,1.5,,100\nA,,1.1,100.4\nTP1,0.9,2,99.5\nBM2,,0.401,\n"), want: opened + "dh BM1>A 0.4 in 1; " + twoSetups},
		{name: "side shot or slip", files: files("Sta,BS,FS\nBM1,1.5,\nA,,1.1\nTP1,0.9,2\nBM2,,0.401\n"), faults: "if row 3 is a side shot"},
		{name: "mean error", files: files("from;to;dh;mittl. Fehler [mm]\nA;B;-23,24106;0,772\n"), want: "dh A>B -23.24106±0.772"},
	})
}

func TestLinesLeveledBothWays(t *testing.T) {
	const want = "dh A>B 1.234 over 1000; dh B>A -1.235 over 1000"
	try(t, []trial{
		{name: "opposed", files: files("from,to,dh forward,dh back,length_km\nA,B,1.234,-1.235,1\nB,C,0.5,,2\n"), want: want + "; dh B>C 0.5 over 2000", warns: "a run of its own"},
		{name: "alike", files: files("von;nach;dh hin;dh rück;Länge (km)\nA;B;1,2340;1,2350;1\n"), want: want, warns: "in the forward direction"},
		{name: "one unit", files: files("from,to,dh forward (mm),dh back,length_km\nA,B,1234,-1235,1\n"), want: want},
		{name: "in words", files: files("from,to,dh,direction\nA,B,1.234,forward\nA,B,-1.235,back\n"), faults: "the sign of the back runs is not clear"},
	})
}

func TestRowsPastedTwice(t *testing.T) {
	runs := func(from, to, times int) string {
		var text strings.Builder
		for i := from; i < to; i++ {
			text.WriteString(strings.Repeat(fmt.Sprintf("P%d,P%d,%.4f,1\n", i, i+1, float64(i*37%101)/7), times))
		}
		return text.String()
	}
	for name, c := range map[string]struct{ rows, want string }{
		"all":            {runs(0, 3, 1) + runs(0, 3, 1), "rows 5 to 7 repeat rows 2 to 4"},
		"thrice":         {strings.Repeat(runs(0, 10, 1), 3), "rows 12 to 31 repeat rows 2 to 11"},
		"a block":        {runs(0, 50, 1) + runs(20, 30, 1) + runs(50, 60, 1), "rows 52 to 61 repeat rows 22 to 31"},
		"far down":       {runs(0, 12000, 1) + runs(11000, 11300, 1), "rows 12002 to 12301 repeat rows 11002 to 11301"},
		"sorted":         {runs(0, 20, 2), "nearly every row stands twice (row 3 repeats 2"},
		"honest":         {runs(0, 20, 1) + runs(3, 7, 1) + runs(20, 24, 2), ""},
		"read ten times": {runs(0, 1, 10), ""},
	} {
		got := strings.Join(mustRead(t, input.Options{}, "from,to,dh_m,sigma_mm\n"+c.rows).Warnings, "\n")
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s: want %q, got %q", name, c.want, got)
		}
	}
}
