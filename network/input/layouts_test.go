package input_test

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input"
)

const (
	bareMarks = "M 20.000\nN 23.105\n"
	bareRuns  = "M R 2.310 1.5\nR N 0.797 0.6\nM S -0.642 1.1\nS R 2.949 0.9\n"
	heldMarks = "M h=20 fixed h; N h=23.105 fixed h; "
	fourRuns  = "dh M>R 2.31 over 1500; dh R>N 0.797 over 600; dh M>S -0.642 over 1100; dh S>R 2.949 over 900"
	fourRises = "dh M>R 2.31; dh R>N 0.797; dh M>S -0.642; dh S>R 2.949"
)

func doubtsOf(n *network.Network) string {
	var texts []string
	for _, f := range n.Findings.Of(network.DoubtLevel) {
		if f.Code == "layout" || f.Code == "skipped-rows" || f.Code == "column-meaning" {
			texts = append(texts, f.String())
		}
	}
	return strings.Join(texts, "\n")
}

func TestColumnsAreWorkedOut(t *testing.T) {
	for _, c := range []struct {
		name  string
		files []string
		want  string
		doubt string // a phrase of it, or "" for none
	}{
		{"sections", files("2 4\n" + bareMarks + bareRuns), heldMarks + fourRuns, ""},
		{"files", files(bareRuns, bareMarks), heldMarks + fourRuns, ""},
		{"tabs and spaces", files("M\t20.000\nN 23.105\nM\tR 2.310\t1.5\nR N\t0.797 0.6\nM\tS\t\t-0.642\t1.1\nS R 2.949 0.9\n"), heldMarks + fourRuns, ""},
		{"names with a space", files("BM 1\t20.000\nBM 2\t23.105\nBM 1\tR 1\t2.310\nR 1\tBM 2\t0.797\n"), "BM 1 h=20 fixed h; BM 2 h=23.105 fixed h; dh BM 1>R 1 2.31; dh R 1>BM 2 0.797", ""},
		{"wide commas", files(strings.ReplaceAll(bareMarks+bareRuns, " ", "，")), heldMarks + fourRuns, ""},
		{"minus as brackets", files(bareMarks, strings.Replace(bareRuns, "-0.642", "(0.642)", 1)), heldMarks + fourRuns, ""},
		{"names as a program saves numbers", files("1.0 20.000\n2.0 23.105\n1.0 3.0 2.310\n3.0 2.0 0.797\n"), "1.0 h=20 fixed h; 2.0 h=23.105 fixed h; dh 1.0>3.0 2.31; dh 3.0>2.0 0.797", ""},
		{"rows of a matrix", files(strings.ReplaceAll(bareMarks+bareRuns, "\n", ";\n")), heldMarks + fourRuns, ""},
		{"keywords", files("H M 20.000\nH N 23.105\nL M R 2.310 1.5\nL R N 0.797 0.6\nL M S -0.642 1.1\nL S R 2.949 0.9\n"), heldMarks + fourRuns, ""},
		{"control turns the runs round", files(bareMarks, "R M 2.310\nN R 0.797\nS M -0.642\nR S 2.949\n"), heldMarks + fourRises, ""},
		{"control tells millimetres", files(bareMarks, "M R 2310\nR N 797\nM S -642\nS R 2949\n"), heldMarks + fourRises, ""},
		{"units under a foreign header", files(bareMarks, "Нач;Кон;Длина;Превышение\n;;м;мм\nM;R;1500;2310\nR;N;600;797\nM;S;1100;-642\nS;R;900;2949\n"), heldMarks + fourRuns, ""},
		{"sigmas in metres", files(bareMarks, "M R 2.310 0.002\nR N 0.797 0.003\n"), heldMarks + "dh M>R 2.31±2; dh R>N 0.797±3", ""},
		{"both ways", files(bareMarks, "M R 2.310 -2.311\nR N 0.797 -0.796\n"), heldMarks + "dh M>R 2.31; dh R>M -2.311; dh R>N 0.797; dh N>R -0.796", ""},
		{"staff readings", files(bareMarks, "M R 2.815 0.505\nR N 1.903 1.106\n"), heldMarks + "dh M>R 2.31 in 1; dh R>N 0.797 in 1", ""},
		{"heights under their names", files("M,N,R,S\n20.000,23.105\n" + strings.ReplaceAll(bareRuns, " ", ",")), heldMarks + fourRuns, ""},
		{"heights under their numbers", files("2,2,3\n1,2,3,4\n20.000,81.105\n1,3,22.310\n3,4,20.000\n4,2,18.797\n"), "1 h=20 fixed h; 2 h=81.105 fixed h; dh 1>3 22.31; dh 3>4 20; dh 4>2 18.797", ""},
		{"zeros for new points", files("M 20.000\nR 0\nN 23.105\nS 0\n\n" + bareRuns), heldMarks + fourRuns, ""},
		{"approximations beside control", files(bareMarks + "\nR 22.3\nS 19.4\n\n" + bareRuns), heldMarks + "R h=22.3; S h=19.4; " + fourRuns, ""},
		{"control below a header", files("from to dh length_km\n" + bareRuns + "\n" + bareMarks), heldMarks + fourRuns, ""},
		{"control above a header", files(bareMarks + "from to dh length_km\n" + bareRuns), heldMarks + fourRuns, ""},
		{"no distances, though the header says so", files(bareMarks, "from to przew distance\n"+bareRuns), heldMarks + fourRuns, ""},
		{"lengths by their unit", files(bareMarks, "from to dh Panjang(km)\n"+bareRuns), heldMarks + fourRuns, ""},
		{"a vague header that closes", files("from to h length_km\n" + bareRuns), fourRuns, ""},
		{"places and distances of one shape", files("1 1000.000 2000.000\n2 1300.000 2000.000\n1 3 400.001\n2 3 499.998\n1 2 300.002\n"),
			"1 e=1000 n=2000 fixed en; 2 e=1300 n=2000 fixed en; distance 1>3 400.001; distance 2>3 499.998; distance 1>2 300.002", ""},
		{"joined names", files(bareMarks, "Line,Type,Value\nM - R,dh,2.310\nR - N,dh,0.797\n"), heldMarks + "dh M>R 2.31; dh R>N 0.797", ""},
		{"remarks after a sign", files(bareMarks, "M R 2.310 1.5 % 1.48 by tape\nR N 0.797 0.6 # 0.61\nM S -0.642 1.1\nS R 2.949 0.9 // wet\n"), heldMarks + fourRuns, ""},
		{"no word over the names", files("% x y H\n1 0 300\n2 400 300\n\n1 3 300.001\n2 3 499.998\n1 2 400.002\n"),
			"1 e=0 n=300 fixed en; 2 e=400 n=300 fixed en; distance 1>3 300.001; distance 2>3 499.998; distance 1>2 400.002", ""},
		{"numbers in a preface", files("From the 2. edition of the notes\n\n0.001 m\n\n" + bareRuns), fourRuns, ""},
		{"units in a sentence", files("Rises [m], then lengths [m], and sigmas [m] for 1km\n1 2 2.310 1500 0.002\n2 3 0.797 600 0.001\n1 3 3.106 900 0.001\n"),
			"dh 1>2 2.31±2 over 1500; dh 2>3 0.797±1 over 600; dh 1>3 3.106±1 over 900", ""},
		{"joined names under a second header", files(bareMarks, "from,to,dh\nM,R,2.310\nR,N,0.797\n\nLp,Ход,Ero\n3,M_S,-0.642\n4,S_R,2.949\n"), heldMarks + fourRises, ""},
		{"a second header as a comment", files(bareMarks, "from,to,dh,length_km\nM,R,2.310,1.5\nR,N,0.797,0.6\n# Od,Kuda,Jarak(km),Ero\nM,S,1.1,-0.642\nS,R,0.9,2.949\n"), heldMarks + fourRuns, ""},
		{"a note amid the rows", files(bareMarks, "from to dh\nM R 2.310\nR N 0.797\nwindy after lunch\nM S -0.642\nS R 2.949\n"), heldMarks + fourRises, ""},

		{"a second header that is not explained", files(bareMarks, "from,to,dh\nM,R,2.310\nR,N,0.797\n\nLp,Reper,Wysokość\n1,T,14.2\n2,U,17.9\n3,V,11.3\n"),
			heldMarks + "dh M>R 2.31; dh R>N 0.797; dh 1>T 14.2; dh 2>U 17.9; dh 3>V 11.3", "looks like a second header"},
		{"no loop", files("M 20.000\nM R 2.310 1.5\nR S -0.500 0.6\n"), "M h=20 fixed h; dh M>R 2.31 over 1500; dh R>S -0.5 over 600", "no loop and no control"},
		{"a vague header that nothing checks", files("from,to,h\nM,R,2.310\nR,S,0.500\n"), "dh M>R 2.31; dh R>S 0.5", `the column "h"`},
		{"every point is listed", files(bareMarks+"R 22.310\nS 19.358\n", bareRuns), "M h=20; N h=23.105; R h=22.31; S h=19.358; " + fourRuns, "nothing says which are control"},
		{"control that does not fit", files("M 20.000\nN 28.105\n", bareRuns), "M h=20 fixed h; N h=28.105 fixed h; " + fourRuns, "the runs do not agree"},
		{"a switch", files(bareMarks, "M R 2.310 1\nR N 0.797 1\nM S -0.642 0\nS R 2.949 1\n"), heldMarks + fourRises, "may switch rows off"},
		{"a height among words", files("H(M)=20.000\n" + bareRuns), fourRuns, "the control that the job lacks"},
		{"a height with no name", files("20.000\n" + bareRuns), fourRuns, `row 1 ("20.000")`},
	} {
		t.Run(c.name, func(t *testing.T) {
			n := mustRead(t, input.Options{}, c.files...)
			if got := describe(n); got != c.want {
				t.Errorf("\n got %s\nwant %s\n%s", got, c.want, strings.Join(n.Warnings, "\n"))
			}
			if got := doubtsOf(n); !strings.Contains(got, c.doubt) || c.doubt == "" && got != "" {
				t.Errorf("want the doubt %q, got %q", c.doubt, got)
			}
		})
	}
}

func TestAShortListThatTheRunsFitIsEvidentlyControl(t *testing.T) {
	for marks, want := range map[string]bool{bareMarks: true, "M 20.0\nN 23.0\n": false} {
		n := mustRead(t, input.Options{}, "id height\n"+marks, "from to dh length_km\n"+bareRuns)
		got := slices.ContainsFunc(n.Findings, func(f network.Finding) bool {
			return f.Code == "no-control" && f.Remedies[0].Trial == network.Evident && f.Remedies[0].Settings[1].Value == "N"
		})
		if got != want {
			t.Errorf("with %q the findings are %v", marks, n.Findings)
		}
	}
}

func TestSheetsAreWorkedOut(t *testing.T) {
	marks := sheet{"Réper", [][]any{{"M", 20}, {"N", 23.105}}}
	rows := [][]any{{"M", "R", 2.31}, {"R", "N", 0.797}, {"M", "S", -0.642}, {"S", "R", 2.949}}
	bare, headed := sheet{"Ходы", rows}, sheet{"Runs", append([][]any{{"from", "to", "dh"}}, rows...)}
	costs := sheet{"Costs", [][]any{{"Fuel", 120.5, 3}, {"Hotel", 410.25, 2}, {"Nails", 8.95, 40}, {"Paint", 12.5, 1}}}
	for name, sheets := range map[string][]sheet{
		"no header at all":      {marks, bare, costs},
		"control beside runs":   {marks, headed, costs},
		"a copy of what's read": {marks, headed, bare},
	} {
		n := mustRead(t, input.Options{}, book(nil, sheets...))
		if got := describe(n); got != heldMarks+fourRises || len(n.Findings.Of(network.DoubtLevel)) > 0 {
			t.Errorf("%s: got %s\n%s", name, got, strings.Join(n.Warnings, "\n"))
		}
	}
	n := mustRead(t, input.Options{Layout: []string{"a.txt:Réper:2=id,height,fixed=h", "a.txt:Runs=-"}}, book(nil, marks, headed, bare))
	if got := describe(n); got != "N h=23.105 fixed h; "+fourRises || n.Observations[0].Source.Sheet != bare.name {
		t.Errorf("with layouts for its sheets, got %s", got)
	}
}

func TestAFaultyRowIsNoOtherList(t *testing.T) {
	try(t, []trial{
		{name: "under a header", files: files("from to dh length_km\n" + bareRuns + "S 1.500\n"), faults: "a.txt:6"},
		{name: "the first", files: files(bareMarks + strings.Replace(bareRuns, "2.310", "#REF!", 1)), faults: "a.txt:3|to edit"},
		{name: "under none", files: files(bareMarks, strings.Replace(bareRuns, "0.797", "0.7g7", 1)), faults: "b.txt:2|to edit: --layout b.txt:1-4="},
	})
}

func TestGivenLayouts(t *testing.T) {
	layout := func(texts ...string) input.Options { return input.Options{Layout: texts} }
	sigmas := input.Options{Columns: []string{"from", "to", "dh", "sigma_mm"}}
	const weighted = "dh M>R 2.31±1.5; dh R>N 0.797±0.6; dh M>S -0.642±1.1; dh S>R 2.949±0.9"
	try(t, []trial{
		{name: "columns for the section that they fit", options: sigmas, files: files("2 4\n" + bareMarks + bareRuns), want: heldMarks + weighted},
		{name: "columns for the file that they fit", options: sigmas, files: files(bareMarks, bareRuns), want: heldMarks + weighted},
		{name: "columns for the points", options: input.Options{Columns: []string{"id", "height"}}, files: files(bareMarks, bareRuns), want: "M h=20; N h=23.105; " + fourRuns},
		{name: "columns for a book", options: input.Options{Columns: []string{"id", "bs", "fs"}}, files: files("M,1.500,\nTP1,1.250,0.500\nN,,2.000\n"), want: "dh M>TP1 1 in 1; dh TP1>N -0.75 in 1"},
		{name: "columns that fit nothing", options: sigmas, files: files("M,R,up,1.5\nR,N,up,0.6\n", "id,height\nR,1\n"), faults: "a.txt:1|a.txt:2"},
		{name: "ranges", options: layout("a.txt:2=id,height,fixed=h", "a.txt:4-5=to,from,dh,-"), files: files("2 4\n" + bareMarks + bareRuns), want: "M h=20 fixed h; dh R>M 2.31; dh N>R 0.797"},
		{name: "a range with its own header", options: input.Options{Tables: []input.Table{{Rows: "3-"}}}, files: files(bareMarks + cleanRuns), want: twoRuns, warns: "-"},
		{name: "rows left out", options: layout("a.txt:2=-"), files: files(bareMarks + bareRuns), want: "M h=20 fixed h; " + fourRuns},
		{name: "side by side", options: layout("a.txt:1=id,height,-,-,-", "a.txt=-,-,from,to,dh"), files: files("M,20,M,R,2.5\n,,R,S,1\n"), want: "M h=20; dh M>R 2.5; dh R>S 1"},
		{name: "names with the joint in them", options: layout("a.txt=from-to,dh,group=east"), files: files("BM-1-BM-2,1.5\n"), want: "dh BM-1>BM-2 1.5 group east"},
		{name: "bad ranges", options: layout("a.txt:9-4=from,to,dh", "a.txt:1-2=from,dh"), files: files(bareRuns), faults: "not a range of rows|do not form a table"},
	})
}

func TestATableThatCannotBeRead(t *testing.T) {
	for _, c := range []struct {
		name, text, says string
		remedies         int
	}{
		{"no names", "1.25 100.5\n2.50 200.5\n", "no column names the points", 0},
		{"names that stand once", "Alku Loppu Ero\nA B 1.250\nC D -0.500\n", "  best guess  from  to     dh\n  header      Alku  Loppu  Ero\n  row 2       A     B      1.250\n", 1},
		{"loops that miss", "A B 1.250 1\nB C 2.500 1\nC A -3.600 1\nB D 1.000 1\nD A -2.400 1\n", "most miss by more than 24 mm", 1},
		{"angles", "A B C 60-00-02\nB C A 59-59-57\nC A B 60-00-04\n", "nothing says which is the station", 1},
		{"angles with no unit", "A B C 60.0002\nB C A 59.5957\nC A B 60.0004\n", "for gon: --layout a.txt:1-3=at,back,to,angle --angle-units gon", 3},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, err := read(t, input.Options{}, c.text)
			var faults network.Faults
			if !errors.As(err, &faults) || len(faults) != 1 || !strings.Contains(err.Error(), c.says) || len(faults[0].Remedies) != c.remedies {
				t.Fatalf("want %q and %d remedies, got:\n%v", c.says, c.remedies, err)
			}
			for _, remedy := range faults[0].Remedies {
				var options input.Options
				for _, s := range remedy.Settings {
					if s.Name == "layout" {
						options.Layout = append(options.Layout, s.Value)
					} else {
						options.AngleUnits = s.Value
					}
				}
				if n := mustRead(t, options, c.text); len(n.Observations) < 2 {
					t.Errorf("%v reads %s", remedy, describe(n))
				}
			}
		})
	}
}

func TestLayoutsReadTheJobAgain(t *testing.T) {
	n := mustRead(t, input.Options{}, "2 4\n"+bareMarks+bareRuns, "Site\nVon;Nach;Farbe;dh (mm)\nS;N;rot;3745\n")
	sheets, err := input.Sheets(t.Context(), []string{"a.txt", "b.txt"}, input.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var options input.Options
	var got []string
	for _, s := range sheets {
		for _, l := range s.Layouts {
			options.Tables = append(options.Tables, l.Table)
			got = append(got, fmt.Sprint(l.File, ":", l.Rows, " ", l.Columns, " as ", l.Roles[:2], l.Roles[len(l.Roles)-1], " from ", s.Rows[l.First-1].Cells))
		}
	}
	want := []string{
		"a.txt:2-3 [id height fixed=yes] as [{id } {height }] {fixed=yes } from [M 20.000]",
		"a.txt:4-7 [from to dh length] as [{from } {to }] {length } from [M R 2.310 1.5]",
		"b.txt:3-3 [Von Nach - dh (mm)] as [{from } {to }] {dh mm} from [S N rot 3745]",
	}
	if !slices.Equal(got, want) {
		t.Errorf("the layouts are\n%s", strings.Join(got, "\n"))
	}
	if again, err := input.Read(t.Context(), []string{"a.txt", "b.txt"}, options); err != nil || describe(again) != describe(n) {
		t.Errorf("as settings they do not give the same: %v", err)
	}
	if err := os.WriteFile("c.txt", []byte("A B 1.250\nC D -0.500\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	sheets, err = input.Sheets(t.Context(), []string{"c.txt"}, input.Options{})
	if layouts := sheets[0].Layouts; err == nil || len(layouts) != 1 || layouts[0].Read || layouts[0].Columns[2] != "dh" {
		t.Errorf("a table that is refused gives %+v, %v", layouts, err)
	}
}

func TestColumnsThatOnlySeemAmiss(t *testing.T) {
	try(t, []trial{
		{name: "at_point", files: files("at_point,from_point,to_point,angle_deg\nS,B,F,90\n"), want: "angle S>F>B 90"},
		{name: "three columns with one stem", files: files("from,to,Az_d,Az_m,Az_s,HD\nA,B,12,30,36,50\n"), want: "azimuth A>B 12.51; distance A>B 50"},
		{name: "a lone latitude in leveling", files: files("id,height,lat\nA,1,55.1\n", "from,to,dh\nA,B,1\n"), want: "A h=1; dh A>B 1", warns: "leveling needs neither"},
		{name: "a lone latitude beside distances", files: files("id,height,lat\nA,1,55.1\n", "from,to,distance\nA,B,1\n"), faults: "no partner"},
		{name: "a line with no coordinates", files: files(collection(markA, markB, feature("LineString", "[ ]", `"from":"A","to":"B","distance":500`))), want: "A e=1000 n=2000 fixed en; B e=1300 n=2400; distance A>B 500"},
	})
}

func TestAdviceForRunsThatMissKeepsTheirControl(t *testing.T) {
	const runs = "M R 2.610 1.5\nM S -0.642 1.1\nS R 2.949 0.9\nR T 1.000 1.0\nM T 3.310 1.2\n"
	for _, texts := range [][]string{{"M 20.000\n" + runs}, {"M 20.000\n", runs}, {"M R S T\n20.000\n" + runs}} {
		_, err := input.ReadTexts(t.Context(), input.Options{}, texts...)
		var faults network.Faults
		if !errors.As(err, &faults) {
			t.Fatalf("%q is not refused: %v", texts, err)
		}
		var pasted input.Options
		for _, f := range faults {
			for _, remedy := range f.Remedies {
				for _, setting := range remedy.Settings {
					pasted.Layout = append(pasted.Layout, setting.Value)
				}
			}
		}
		if n, err := input.ReadTexts(t.Context(), pasted, texts...); err != nil || len(n.Observations) != 5 || !strings.HasPrefix(describe(n), "M h=20 fixed h;") {
			t.Errorf("%q does not read %q with its control: %v", pasted.Layout, texts, err)
		}
	}
}
