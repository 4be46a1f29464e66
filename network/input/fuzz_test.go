package input_test

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input"
	"github.com/netadjust/netadjust/network/input/internal/draft"
)

// fuzzOptions are chosen among by a fuzzed byte.
var fuzzOptions = []input.Options{
	{},
	{AngleUnits: "dms", Units: "usft", Axes: "sw", Decimal: "comma", SigmaCentring: 1},
	{AngleUnits: "gon", CRS: "UTM32N", Columns: []string{"from", "to", "dh"}, TurningPoints: []string{"A*"}, SigmaSetup: 1},
	{Layout: []string{"file:2-3=from-to,dh,group=a", "file:5-", "file:7=-"}},
}

// fuzz checks that a reader either lists faults, or returns a sound network.
func fuzz(f *testing.F, wrap func(string) string, seeds ...string) {
	for i, seed := range seeds {
		f.Add(seed, uint8(i))
	}
	limits := draft.Limits{Points: 1000, Observations: 1000, Bytes: 1 << 22, Depth: 64}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		n, err := input.ReadWithin(t.Context(), limits, fuzzOptions[int(choice)%len(fuzzOptions)], wrap(text))
		if err == nil {
			checkSound(t, n)
		} else if faults := (network.Faults{}); !errors.As(err, &faults) || len(faults) == 0 {
			t.Fatalf("the error is no list of faults: %v", err)
		}
	})
}

func checkSound(t *testing.T, n *network.Network) {
	finite := func(values ...float64) bool {
		sum := 0.0
		for _, v := range values {
			sum += v * v
		}
		return !math.IsNaN(sum) && !math.IsInf(sum, 0)
	}
	names := map[string]bool{}
	for _, p := range n.Points {
		if p.ID == "" || names[p.ID] || !utf8.ValidString(p.ID) || p.Fixed&^p.Given != 0 || !finite(append(p.Coordinates[:], p.Sigma[:]...)...) {
			t.Fatalf("unsound point %+v", p)
		}
		names[p.ID] = true
	}
	for _, o := range n.Observations {
		marks, count := o.Marks()
		seen := map[int]bool{}
		for _, mark := range marks[:count] {
			if mark < 0 || mark >= len(n.Points) || seen[mark] {
				t.Fatalf("unsound points of %+v", o)
			}
			seen[mark] = true
		}
		if o.Sigma <= 0 || o.Length < 0 || !finite(o.Value, o.Sigma, o.Length, o.InstrumentHeight, o.TargetHeight) || o.Type.Traits().Oriented && o.Set == 0 {
			t.Fatalf("unsound observation %+v", o)
		}
	}
	for _, b := range n.Blocks {
		if size := len(b.Observations); len(b.Covariance) != size*size || !finite(b.Covariance...) {
			t.Fatalf("unsound block %+v", b)
		}
	}
}

func asItIs(text string) string { return text }

func FuzzTable(f *testing.F) {
	fuzz(f, asItIs, cleanRuns,
		"sep=;\nPunkt;x;y;Höhe [m];Fest;sigma_x\nA;1.000,5;2;3;en;1\n=\"007\";;;;datum\n",
		"Title\nFrom  To   dh (ft)  Distance\n           ft       km\nA     B    1.5      2\nTotal      1.5\n",
		"type,at,from,to,value,unit,sigma,set,use,hi\ndirection,S,,A,12-30-00,,3,1,yes,\nangle,S,B,A,12,gon,,,,\nzenith,S,,A,270°,,,,,1.5\n",
		"from,to,dE,dN,dH,sE,sN,sH,cov_en,corr_nh\nA,B,10,20,1,2,3,4,1,0.5\n",
		"id\tlon\tlat\t\tfrom\tto\tdistance\nA\t10°12'E\t56.2\t\tA\tB\t\"1,234\"\nB\t10.21\t56.21\n",
		"Point,BS,IS,FS,Dist\nA,1.5,,,0\n,0.9,,2.0,60\nS,,0.4,,\nB,,,1.0,90\n",
		"\xff\xfei\x00d\x00,\x00h\x00\n\x00A\x00,\x001\x00", "\xb5\xe3\xba\xc5,\xb8\xdf\xb3\xcc\nA,1\n")
}

// FuzzLayouts spells tables with no header out of names, numbers and gaps, a
// byte for each. If the first is odd, spaces separate the cells.
func FuzzLayouts(f *testing.F) {
	cells := strings.Split("A,|B,|C,|1,|2,|3,|0,|4,|10.000,|12.003,|1.204,|0.799,|-2.003,|1.5,|1200,|A-B,|B-C,|1.0,|12-30-0,|fixed,|from,|to,|dh,|h,|distance,|"+
		"type,|value,|id,|BS,|x,|Od,|(km),|H=1.25,|,|\n|\n|\n|\n|\n\n|#", "|")
	fuzz(f, func(text string) string {
		var table strings.Builder
		for _, c := range []byte(text) {
			table.WriteString(cells[int(c)%len(cells)])
		}
		if text != "" && text[0]%2 == 1 {
			return strings.NewReplacer(",", " ", "#", "% ").Replace(table.String())
		}
		return table.String()
	}, "\x04\x05\x22\x00\x08\x22\x02\x09\x22\x00\x01\x0a\x0d\x22\x01\x02\x0b\x0d\x22\x02\x00\x0c\x0d\x22",
		"\x14\x15\x1e\x18\x22\x00\x01\x0a\x0e\x22\x01\x02\x0b\x0e\x22\x02\x00\x0c\x0e\x26\x00\x08\x13\x22",
		"\x00\x02\x01\x22\x08\x09\x22\x0f\x0a\x22\x10\x0b\x22", "\x03\x08\x09\x22\x04\x0e\x09\x22\x03\x05\x0e\x22\x04\x05\x08\x22",
		"\x00\x06\x06\x22\x01\x06\x0e\x22\x02\x0e\x06\x26\x00\x01\x02\x12\x22\x01\x02\x00\x12\x22\x02\x00\x01\x12\x22")
}

// FuzzHeaders spells tables out of real headers and cells, a byte for each, to
// reach the combinations of columns that changing a text's bytes never would.
func FuzzHeaders(f *testing.F) {
	headers := strings.Split("id|east|north|height|x|y|lon|lat|fixed|sigma_east|sigma_x (gon)|sigma_height|from|to|station|at|back|BS|FS|IS|"+
		"type|value|value (gon)|unit|dh|dh (ft)|distance|length|km|setups|direction_deg|angle|azimuth|zenith_gon|SD|sigma|sigma_mm|sigma_sec|"+
		"sigma_distance|dE|dN|dz|dx|dy|var_e|var_n|cov_en|corr_eh|set|use|group|HI|HT|deg|min|sec|BS distance|Remarks|", "|")
	cells := strings.Split(`A|B|C|TP|1|2.5|0|-3|1,234|1.234|56.2|1e-9|300|12-30-0|5 mm|2ppm|||||h|en|n|yes|datum|dh|angle|zenith|direction|east|dx|m|gon|Total|〃`, "|")
	fuzz(f, func(text string) string { return spell(text, headers, cells) },
		"\x00\x01\x02\x03\x08\n\x00\x04\x05\x06\x14\x01\x0c\x0c\x04\x16", "\x0c\x0d\x14\x15\x23\x1a\n\x00\x01\x19\x05\x04\x04\x01\x02\x1c\x0d\x04\x10",
		"\x0c\x0d\x27\x28\x29\x24\x2e\n\x00\x01\x05\x05\x05\x05\x04", "\x00\x11\x13\x12\x1a\n\x00\x04\x10\x10\x05\x10\x04\x10\x05\x05\x01\x10\x10\x04\x05")
}

// spell makes a table of a header for each byte of the first line, and a cell for each after it.
func spell(text string, headers, cells []string) string {
	head, body, _ := strings.Cut(text, "\n")
	var table strings.Builder
	for i, c := range []byte(head + body) {
		words := cells
		if i < len(head) {
			words = headers
		}
		table.WriteString(words[int(c)%len(words)])
		table.WriteString(map[bool]string{true: "\n", false: ";"}[len(head) > 0 && (i+1)%len(head) == 0])
	}
	return table.String()
}

// FuzzSheet changes the XML of one part of a workbook, inside a sound container.
// The first byte chooses the part.
func FuzzSheet(f *testing.F) {
	names := []string{"xl/s", "xl/t", "xl/u", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"}
	sound := []string{
		`<w><sheetData><row r="1"><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="s"><v>2</v></c><c t="s"><v>3</v></c></row>` +
			`<row><c r="A2" t="inlineStr"><is><t>A</t></is></c><c s="1"><v>7</v></c><c><f>1</f><v>1.5</v></c><c s="2"><v>0.5</v></c></row><row/></sheetData>` +
			`<mergeCells><mergeCell ref="A2:A3"/></mergeCells></w>`,
		"<sst><si><t>" + strings.ReplaceAll("from to dh azimuth A Setting Value", " ", "</t></si><si><t>") + "</t></si></sst>",
		`<s><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="46"/></cellXfs></s>`,
		`<workbook><sheets><sheet name="S" r:id="1"/></sheets><calcPr fullCalcOnLoad="1"/></workbook>`,
		`<r><r Id="1" Type="worksheet" Target="s"/><r Id="2" Type="sharedStrings" Target="t"/><r Id="3" Type="styles" Target="u"/></r>`,
	}
	seeds := []string{"\x00" + `<w><sheetData><row><c t="s"><v>5</v></c><c t="s"><v>6</v></c></row>` +
		`<row><c t="inlineStr"><is><t>sigma-km</t></is></c><c><v>1.5</v></c></row></sheetData></w>`}
	for i, part := range sound {
		seeds = append(seeds, string(rune(i))+part)
	}
	fuzz(f, func(text string) string {
		parts := map[string]string{}
		for i, name := range names {
			if parts[name] = sound[i]; text != "" && int(text[0])%len(names) == i {
				parts[name] = text[1:]
			}
		}
		return zipOf(parts)
	}, seeds...)
}

// FuzzPlan reads a table as a plan, and as the workbench shows it.
func FuzzPlan(f *testing.F) {
	f.Add("id,east,north,fixed\nA,0,0,en\nB,0,90,\n\nfrom,to,type,cost,sigma\nA,B,distance,2,3\nB,A,,,\n", uint8(0))
	f.Add("from to dh dh_back length_km\nA B 1.5 -1.5 2\nB C\n", uint8(1))
	path := filepath.Join(f.TempDir(), "file")
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		options := fuzzOptions[choice%3] // the last names another file
		_, planErr := input.ReadPlan(t.Context(), []string{path}, options, "direction,distance")
		_, showErr := input.Sheets(t.Context(), []string{path}, options)
		for _, err := range []error{planErr, showErr} {
			if faults := (network.Faults{}); err != nil && (!errors.As(err, &faults) || len(faults) == 0) {
				t.Fatalf("the error is no list of faults: %v", err)
			}
		}
	})
}

func FuzzWorkbook(f *testing.F) {
	fuzz(f, asItIs, book(nil, runSheet), rezip(book(nil, runSheet), "", ""))
}

func FuzzGeoJSON(f *testing.F) {
	fuzz(f, asItIs,
		collection(markA, markB, feature("LineString", "[[1000,2000],[1300.1,2400]]", `"distance":500,"direction":"1-2-3"`)),
		withCRS("EPSG:4326", collection(feature("Point", "["+aarhus+",5]", `"id":1,"name":"A"`), feature("MultiLineString", "[[["+aarhus+"],["+northOfIt+"]]]", `"to":"B","type":"dh","value":1`))))
}

func FuzzGama(f *testing.F) {
	fuzz(f, asItIs, gamaFile(`axes-xy="sw" angles="right-handed"`, `<point id="A" x="1" y="2" z="3" fix="z" adj="XY"/>
<obs from="A"><direction to="B" val="1"/><angle bs="B" fs="C" val="1-2-3"/><z-angle to="B" val="300"/><cov-mat dim="3" band="1">4 1 4 1 4</cov-mat></obs>
<height-differences><dh from="A" to="B" val="1" dist="2"/></height-differences><coordinates><point id="B" z="1" adj="z"/></coordinates>
<vectors><vec from="A" to="B" dx="1" dy="2" dz="3"/></vectors>`))
}

var fuzzLine = append(levelLine("A 1 B", "331", "332", "336", "335"), record{"333", "7", 1}, record{"83", "7", 2})

func FuzzGSI(f *testing.F) { fuzz(f, asItIs, gsi(8, fuzzLine), gsi(16, bf("A 1 2", "2 1 B"))) }

func FuzzM5(f *testing.F) {
	fuzz(f, asItIs, m5(append(fuzzLine, record{"text", "End-Line", 0}, record{"text", "Cont-Line 1", 0})))
}
