package input_test

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/netadjust/netadjust/internal/property"
	"github.com/netadjust/netadjust/network/input"
)

const (
	cleanRuns = "from,to,dh,sigma_mm\nA,B,1.2345,2\nB,C,-0.5,3\n"
	twoRuns   = "dh A>B 1.2345±2; dh B>C -0.5±3"
)

func encode(e encoding.Encoding, text string) string {
	data, err := e.NewEncoder().String(text)
	if err != nil {
		panic(err)
	}
	return data
}

func TestOrdinaryTextsReadAsTheCleanOne(t *testing.T) {
	var trials []trial
	for name, text := range map[string]string{
		"clean":              cleanRuns,
		"mark":               "\uFEFF" + cleanRuns,
		"CRLF":               strings.ReplaceAll(cleanRuns, "\n", "\r\n"),
		"CR":                 strings.ReplaceAll(cleanRuns, "\n", "\r"),
		"CR CR LF":           strings.ReplaceAll(cleanRuns, "\n", "\r\r\n"),
		"Ctrl-Z":             cleanRuns + "\x1a",
		"no last newline":    strings.TrimSpace(cleanRuns),
		"UTF-16":             encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), cleanRuns),
		"UTF-16 unmarked":    encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), cleanRuns),
		"sep line":           "sep=:\r\n" + strings.ReplaceAll(cleanRuns, ",", ":"),
		"tabs":               strings.ReplaceAll(cleanRuns, ",", "\t"),
		"ragged tabs":        "from\t\tto\tdh\t\tsigma_mm\nA\t\tB\t1.2345\t2\nB\tC\t-0.5\t\t\t3\n",
		"bars":               "| from | to | dh | sigma_mm |\n|---|---|---|---|\n| A | B | 1.2345 | 2 |\n| B | C | -0.5 | 3 |\n",
		"spaces after":       strings.ReplaceAll(cleanRuns, ",", ", "),
		"single spaces":      strings.ReplaceAll(cleanRuns, ",", " "),
		"quoted":             "\"from\",\"to\",\"dh\",\"sigma_mm\"\r\n\"A\", \"B\" ,\"1.2345\",\"2\"\r\n\"B\",\"C\",\"-0.5\",\"3\"",
		"quoted commas":      "from,to,dh,sigma_mm\nA,B,\"1,2345\",2\nB,C,\"-0,5\",3\n",
		"typographic":        "from;to;dh;sigma_mm\n\u00a0A\u200b;B\u00a0;+1,2345;±2\nB;C;−0,5;３\n",
		"exponents":          "from,to,dh,sigma_m\nA,B,1.2345E0,2e-3\nB,C,-5E-01,.003\n",
		"aligned":            "Job 12, day 3\n\nFrom Station  To Station   Height diff (m)  Std Dev (mm)  Remarks\n------------  ----------   ---------------  ------------  -------\nA             B                     1.2345             2  very windy\nB             C                    -0.5                3\n",
		"aligned commas":     "Von  Nach  dh [m]   Sigma [mm]\nA    B      1,2345  2\nB    C     -0,5     3\n",
		"commented header":   "# from to dh sigma_mm\nA B 1.2345 2\n# second day\nB C -0.5 3\n",
		"titles":             "Site 12;;;\nObserver;JS;;\n;;;\n;from;to;dh;sigma_mm;\n;A;B;1.2345;2;\n;;;;;\n;B;C;-0.5;3;\n",
		"unit row":           "from,to,dh,sigma\n,,mm,[cm]\nA,B,1234.5,0.2\nB,C,-500,0.3\n",
		"unit row of dashes": "from,to,dh,sigma\n-,-,(m),(mm)\nA,B,1.2345,2\nB,C,-0.5,3\n",
		"two header rows":    "Station,,Height,Standard\nFrom,To,difference,deviation (mm)\nA,B,1.2345,2\nB,C,-0.5,3\n",
		"repeated header":    "from,to,dh,sigma\n,,m,mm\nA,B,1.2345,2\nPage 2\nfrom,to,dh,sigma\n,,m,mm\nB,C,-0.5,3\n",
		"units in cells":     "from,to,dh,sigma\nA,B,1.2345 m,2 mm\nB,C,-500mm,0.003 m\n",
		"unit column":        "type,from,to,value,unit,sigma_mm\ndh,A,B,1.2345,m,2\nHeight difference,B,C,-50,cm,3\n",
		"totals and notes":   cleanRuns + "Total,,0.7345,\n,,0.7345,\nChecked by J. Smith, 3 March\nNumber of runs:,,2\nSum,2,0.7345\n",
		"note in spaces":     "from to dh sigma_mm\nA B 1.2345 2\nB C -0.5 3\nChecked by JS on 3 March\n",
		"sentence that fits": "from to sigma_mm dh\nA B 2 1.2345\nB C 3 -0.5\nChecked on 3 4 by JS\n",
		"units beside words": "Punkt;;Ablesung;;Höhenunterschied;Sigma\nvon;nach;Rück;Vor;mm;mm\nA;B;9;1;1234,5;2\nB;C;9;1;-500;3\n",
		"wide commas":        "起点，终点，高差，中误差(mm)\nA，B，1.2345，2\nB，C，-0.5，3\n",
		"sights as names":    "Backsight,Foresight,dH,Sigma mm\nA,B,1.2345,2\nB,C,-0.5,3\n",
		"stations as names":  "BS Station,FS Station,dH,Sigma mm\nA,B,1.2345,2\nB,C,-0.5,3\n",
		"closures below":     cleanRuns + "\nLoop,Misclosure,Limit\nL1,3,4\n",
		"note like a header": "from to dh sigma_mm\nA B 1.2345 2\n# distance from A to B\nWe took the distance from there to here by tape\nB C -0.5 3\n",
		"unit said twice":    "from,to,dh_m,sigma_mm\n,,m,mm\nA,B,１．２３４５,2\nB,C,-0.5,3\n",
		"longer words":       "Punto origen;Punto destino;Desnivel observado (en m);Std error (1 sigma, mm)\nA;B;1,2345;2\nB;C;-0,5;3\n",
		"remark of lines":    "from,to,dh,sigma_mm,note\nA,B,1.2345,2,\"wind, then\nrain, \"\"heavy\"\"\"\nB,C,-0.5,3,6\" nail\n",
		"row numbers":        "No.,ID,FROM,TO,DH,SIGMA MM\n1,7,A,B,1.2345,2\n2,8,B,C,-0.5,3\n",
		"German":             "Von;Nach;Hoehenunterschied in m;Standardabweichung/mm\nA;B;1,2345;2\nB;C;-0,5;3\n",
		"French":             "De;À;Dénivelée (m);Écart-type (mm)\nA;B;1,2345;2\nB;C;-0,5;3\n",
		"Spanish":            "Desde;Hasta;Desnivel;Desviación típica (mm)\nA;B;1,2345;2\nB;C;-0,5;3\n",
		"Danish":             "Fra;Til;Højdeforskel [m];Spredning [mm]\nA;B;1,2345;2\nB;C;-0,5;3\n",
		"Chinese":            "起点,终点,高差（米）,中误差/mm\nA,B,1.2345,2\nB,C,-0.5,3\n",
		"camel case":         "FromStation,ToStation,DeltaH,StdDevMM\nA,B,1.2345,2\nB,C,-0.5,3\n",
		"protected names":    "from,to,dh,sigma_mm\n=\"A\",\"=\"\"B\"\"\",1.2345,2\nB,=\"C\",-0.5,3\n",
	} {
		trials = append(trials, trial{name: name, files: files(text), want: twoRuns})
	}
	try(t, trials)
}

func TestEncodings(t *testing.T) {
	const czech = "id,height\nPříčná,1\n"
	try(t, []trial{
		{name: "western", files: files(encode(charmap.Windows1252, "Punkt;Höhe\nGröße;1\n")), want: "Größe h=1", warns: "Windows-1252|--encoding"},
		{name: "GBK", files: files(encode(simplifiedchinese.GBK, "点号,高程\n水准A,1\n")), want: "水准A h=1", warns: "GBK"},
		{name: "Cyrillic", files: files(encode(charmap.Windows1251, "id,height\nРепер1,1\nМост,2\n")), want: "Репер1 h=1; Мост h=2", warns: "Windows-1251"},
		{name: "only in the header", files: files(encode(charmap.Windows1252, "Punkt;Höhe\nA;1\n")), want: "A h=1", warns: "-"},
		{name: "DOS", files: files(encode(charmap.CodePage850, "Von;Nach;Höhendiff\nA;B;1\n")), faults: "--encoding"},
		{name: "DOS, named", options: input.Options{Encoding: "850"}, files: files(encode(charmap.CodePage850, "Punkt;Höhe\nA;1\n")), want: "A h=1"},
		{name: "named", options: input.Options{Encoding: "cp1250"}, files: files(encode(charmap.Windows1250, czech), "id,height\nØ,2\n"), want: "Příčná h=1; Ø h=2", warns: "-"},
		{name: "decomposed", files: files("id,height\nHo\u0308he,1\nHöhe,1\n"), want: "Höhe h=1"},
		{name: "mixed", files: files("id,height\nHöhe,1\nÖl,2\nH\xf6he,3\n"), faults: "line 4"},
		{name: "binary", files: files("\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR"), faults: "binary"},
		{name: "xls", files: files("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00\x00"), faults: "cut short"},
		{name: "HTML", files: files("<html><table><tr><td>from</td></tr></table></html>"), faults: "save it as .xlsx"},
		{name: "empty", files: files("", " \n\n"), faults: "a.txt: is empty|b.txt: is empty"},
	})
}

func TestDecimalMarks(t *testing.T) {
	const ambiguous = "from\tto\tdistance\nA\tB\t12,345\nB\tC\t23,456\n"
	try(t, []trial{
		{name: "thousands", files: files("id,east,north\nA,\"1,234.5\",\"1,234,567.8\"\nB,\"2,345\",7.125\n"), want: "A e=1234.5 n=1234567.8; B e=2345 n=7.125"},
		{name: "German thousands", files: files("id;east;north\nA;1.234,5;1 234 567,8\nB;2.345;7,125\n"), want: "A e=1234.5 n=1234567.8; B e=2345 n=7.125"},
		{name: "Swiss", files: files("id;east;north\nA;2'600'000.5;1\u202f200\u202f000.25\n"), want: "A e=2600000.5 n=1200000.25"},
		{name: "semicolons", files: files(strings.ReplaceAll(ambiguous, "\t", ";")), want: "distance A>B 12.345; distance B>C 23.456", warns: "--decimal point"},
		{name: "long lines", files: files("from\tto\tdistance\nA\tB\t152,345\nB\tC\t12,345.6\n"), want: "distance A>B 152345; distance B>C 12345.6"},
		{name: "settled for another file", options: input.Options{Decimal: "comma"}, files: files("from;to;distance\nA;B;203.237\nB;C;12.345\n"), want: "distance A>B 203.237; distance B>C 12.345"},
		{name: "no run rises a kilometre", options: input.Options{Decimal: "comma"}, files: files("from;to;dh\nA;B;1.506\n"), want: "dh A>B 1.506"},
		{name: "too long for thousands", files: files(ambiguous + "C\tA\t203,237\n"), want: "distance A>B 12.345; distance B>C 23.456; distance C>A 203.237"},
		{name: "ambiguous", files: files(ambiguous), faults: `a.txt:2: "12,345" under "distance" could be 12.345 or 12345; if decimals follow a comma: --decimal comma; if a point: --decimal point`},
		{name: "settled", options: input.Options{Decimal: "point"}, files: files(ambiguous), want: "distance A>B 12345; distance B>C 23456"},
		{name: "point among commas", files: files("from;to;distance\nA;B;12,3456\nB;C;1.234\n"), faults: "--decimal"},
		{name: "both, each plain", files: files("from;to;dh\nA;B;1,2345\nB;C;1.234\n"), want: "dh A>B 1.2345; dh B>C 1.234"},
		{name: "split by its comma", files: files("from,to,dh,sigma_mm\nA,B,1,2345,2\n"), faults: "more cells than the header"},
		{name: "split into a remark", files: files("from,to,dh,remark\nA,B,1,2345\nB,C,0.5,\n"), want: "dh A>B 1; dh B>C 0.5", warns: "if 1,2345 is one number"},
		{name: "split by its space", files: files("from to distance\nA B 1 234.5\n"), faults: "more cells than the header"},
		{name: "bad groups", files: files("id;east;north\nA;1.23.4;12 34\n"), faults: "1.23.4|12 34"},
	})
}

func TestRowsAreAccountedFor(t *testing.T) {
	try(t, []trial{
		{name: "all faults at once", files: files("from,to,dh,sigma_mm\nA,B,1.5O62,2\nA,A,1,2\nA,B,1,0\nA,B,NaN,2\nA,B,,2\nA,,1,2\n", "id,height\nA,1\nA,2\nB,Inf\n"),
			faults: "a.txt:2|a.txt:3: the dh runs from A to itself|a.txt:4: a sigma|a.txt:5|a.txt:6: the row has no value|a.txt:7: the row names no point under to|b.txt:3: point A has another height|b.txt:4"},
		{name: "word for a value", files: files("from,to,dh\nA,B,lost\nB,C,1\n"), faults: `a.txt:2: "dh" holds "lost"`},
		{name: "no from", files: files("from,to,dh\nA,B,1\n,C,2\nC,A,1\n"), faults: "a.txt:3: the row names no point under from"},
		{name: "no from to a new point", files: files("from,to,dh\nA,B,1\n,C,2\n"), want: "dh A>B 1", warns: "row 3"},
		{name: "commented out", files: files(cleanRuns + "#C,A,1,2\n"), want: twoRuns, warns: "row 4"},
		{name: "switched off", files: files("from,to,dh,use\nA,B,1,no\nA,B,2,yes\nA,B,?,0\n"), want: "dh A>B 1 unused=true; dh A>B 2", warns: "row 4"},
		{name: "open quote", files: files("from,to,dh,note\nA,B,1,\"nail\nB,C,2,\n"), faults: "a.txt:2: a quotation mark"},
		{name: "dittos", files: files("from,to,dh,note\nA,B,1,\"\nB,C,2,\"\nC,A,3,\n"), faults: "a.txt:2: a quotation mark|a.txt:3"},
		{name: "near miss", files: files("from,to,dh,sgima,colour\nA,B,1,2,red\n"), want: "dh A>B 1", warns: `"sgima": did you mean sigma?|ignored the column "colour"`},
		{name: "misspelt value", files: files("from,to,distnace\nA,B,1\n"), faults: `did you mean distance for "distnace"?`},
		{name: "misspelt rise", files: files("from,to,heigt diff,distance\nA,B,1,400\n"), want: "dh A>B 1 over 400", warns: `as "from,to,dh,distance", but`},
		{name: "two of a kind", files: files("from,to,dh,Δh\nA,B,1,2\n"), faults: "mean the same"},
		{name: "no header", files: files("A B 1.5 0.8\nB C 2.5 0.8\n"), want: "dh A>B 1.5 over 800; dh B>C 2.5 over 800", warns: "no loop and no control confirms"},
		{name: "data above the header", files: files("A,B,1,2\n" + cleanRuns), want: twoRuns, warns: `row 1 ("A B 1 2"), under no header`},
		{name: "one list below another", files: files("Control\nid,height,fixed\nA,1,h\n\nRuns\n" + cleanRuns), want: "A h=1 fixed h; Runs; " + twoRuns},
		{name: "side by side", files: files("id,height,,from,to,dh,sigma_mm\nA,1,,A,B,1.2345,2\n,,,B,C,-0.5,3\n"), want: "A h=1; " + twoRuns, warns: "-"},
		{name: "a ditto for a name", files: files("from,to,dh\nA,B,1\n〃,C,2\n"), want: "dh A>B 1; dh A>C 2"},
		{name: "a copy", files: files(cleanRuns+"C,A,1,2\n", cleanRuns+"C,A,1.0,2\n"), want: twoRuns + "; dh C>A 1±2; " + twoRuns + "; dh C>A 1±2", warns: "b.txt: repeats the observations of a.txt"},
		{name: "a vague word", files: files("from,to,diff\nA,B,1\n"), want: "dh A>B 1", warns: `"diff" is read as dh`},
		{name: "a word in brackets", files: files("from,to,\"Distance (slope, m)\",sigma\nA,B,1500,2mm+2ppm\n"), want: "slope_distance A>B 1500±5"},
		{name: "typed and untyped rows", files: files("type,from,to,value,d_east,d_north\ndh,A,B,1,,\ngnss,A,B,,2,3\n"), want: "dh A>B 1; d_east A>B 2; d_north A>B 3"},
		{name: "the same file twice", files: files(cleanRuns, cleanRuns), want: twoRuns, warns: "read only once"},
		{name: "empty aligned cells", files: files("Point    East    North  Height  Fixed\nBM 1                   100.000  h\nB      2000.5   3000.5\n"), want: "BM 1 h=100 fixed h; B e=2000.5 n=3000.5"},
	})
}

func TestColumnMaps(t *testing.T) {
	mapped := input.Options{Tables: []input.Table{
		{File: "A.*", Map: []input.Column{{Header: "Anfang", As: "from"}, {Header: "ende", As: "to"}, {Header: "Fall", As: "dh"}, {Header: "σ", As: "-"}, {Header: "Gone", As: "group"}}},
		{File: "b.txt", Columns: []string{"-", "id", "height (ft)"}},
		{File: "c.txt", Skip: true},
		{Sheet: "Nowhere", Skip: true},
	}}
	try(t, []trial{
		{name: "maps", options: mapped, files: files("Anfang;Ende;Fall (mm);σ\nA;B;1500;7\n", "1 A 100\n", "rubbish"),
			want: "A h=30.48; dh A>B 1.5", warns: `"Gone", which was not found|entry 4 under tables matches no file`},
		{name: "fallback", options: input.Options{Columns: []string{"from", "to", "dh", "length_km"}}, files: files("A B 1,5 0,8\nB C 2,5 0,9\n", "id,height\nA,1\n"),
			want: "A h=1; dh A>B 1.5 over 800; dh B>C 2.5 over 900"},
		{name: "bad options", files: files(cleanRuns), options: input.Options{Units: "cubit", Axes: "nn", Columns: []string{"from", "too"}, CRS: "EPSG:99999", SigmaAngle: "3", SigmaKm: -1, Encoding: "klingon"},
			faults: "--units|--sigma-km|--sigma-angle|--axes|--crs|--columns|--encoding"},
	})
}

func TestOptionsAreCheckedWithoutFiles(t *testing.T) {
	if err := (input.Options{Units: "usft", Curvature: "off"}).Validate(); err != nil {
		t.Error(err)
	}
	bad := input.Options{Curvature: "round", SigmaModels: []input.SigmaModel{{Type: "direction", RootKm: 1}, {Group: "a"}}}
	checkFaults(t, bad.Validate(), []string{"neither on nor off", "sigma model 1: its terms do not suit", "sigma model 2: it needs"})
}

// Whatever the names and values, and however the table is written, they come back.
func TestAnyTableSurvivesItsDialect(t *testing.T) {
	property.Check(t, func(r *rapid.T) {
		separator := rapid.SampledFrom([]string{",", ";", "\t", "|"}).Draw(r, "separator")
		mark := rapid.SampledFrom([]string{".", ","}).Draw(r, "mark")
		ending := rapid.SampledFrom([]string{"\n", "\r\n", "\r"}).Draw(r, "ending")
		names := rapid.SliceOfNDistinct(rapid.StringMatching(`[0-9=#ö点"][0-9A-Z,;."' -]{0,5}[0-9]`), 2, 6, rapid.ID).Draw(r, "names")
		quote := func(cell string) string { return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"` }
		text, want := strings.Join([]string{"From", "To", "Δh (m)"}, separator)+ending, []string{}
		for i := range len(names) - 1 {
			value := float64(rapid.IntRange(-9999999, 9999999).Draw(r, "value")) / 1e4
			text += strings.Join([]string{quote(names[i]), "=" + quote(names[i+1]), quote(strings.Replace(fmt.Sprintf("%.4f", value), ".", mark, 1))}, separator) + ending
			want = append(want, fmt.Sprintf("%s %s %g", names[i], names[i+1], value))
		}
		n, err := read(t, input.Options{}, text)
		if err != nil || len(n.Observations) != len(want) {
			r.Fatalf("%v in %q", err, text)
		}
		for i, o := range n.Observations {
			if got := fmt.Sprintf("%s %s %g", n.Points[o.From].ID, n.Points[o.To].ID, o.Value); got != want[i] || o.Source.Row != i+2 {
				r.Fatalf("got %s at %s, want %s", got, o.Source, want[i])
			}
		}
	})
}
