package input_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input"
)

const (
	flat  = ".2D\n.UNITS METERS DMS\n.ORDER NE ATFROMTO\n"
	solid = ".3D\n.UNITS METERS DMS\n.ORDER NE ATFROMTO\n.DELTA OFF\n"
)

func TestStarnetLines(t *testing.T) {
	try(t, []trial{
		{name: "coordinates and their marks", files: files(solid + "C A 1 2 3 !!* 'pin # note\nC1 4 5 6 0.01 0.02 !\nE A 3.5 !\nc B,7,8\n.order en\nC D 1 2 \\\n 3\n"),
			want: "A e=2 n=1 h=3.5 fixed enh; 1 e=5±20 n=4±10 h=6 fixed h; B e=8 n=7; D e=1 n=2 h=3", warns: "-"},
		{name: "control twice", files: files(flat + "C A 1 2 ! !\nC A 1 3 ! !\n"), faults: "a.txt:5: point A has another east at a.txt:4"},
		{name: "a height or a standard error", files: files(solid + "C A 1 2 3 !\n"), faults: "not clear"},
		{name: "angles, bearings and marks", files: files(flat + "A 1-2-3 -90-30-00 5\nA 1 2 3 10.3 *\nB 1-2 S10-30-00W !\nM 1-2-3 ? 50 & 0.004\n.ORDER FROMATTO\n.SEP :\nA A-1:B:C 1-0-0\n"),
			want: "angle 1>3>2 269.5±5; angle 1>3>2 10.5 unused=true; azimuth 1>2 190.5±0.01; distance 1>3 50±4; angle B>C>A-1 1"},
		{name: "gon and feet", files: files(".2D\n.UNITS FeetInt GONS\n.ORDER ATFROMTO\nM 1-2-3 100.5 100 1 0.01\n"), want: "angle 1>3>2 90.45±3.24; distance 1>3 30.48±3.048", warns: "-"},
		{name: "slope, delta and reduced", files: files(solid + "DV 1-2 100 275-0-0 1.5/1.8\n.DELTA ON\nBM 1-2 10-0-0 100 2 & & 0.01 1.5/1.8\n.DELTA OFF\n.3R\n.REF 0.5\nDV 1-2 100 30-0-0\n"),
			want: "slope_distance 1>2 100 hi 1.5 ht 1.8; zenith 1>2 85 hi 1.5 ht 1.8; azimuth 1>2 10; distance 1>2 100; dh 1>2 1.7±10; distance 1>2 50"},
		{name: "a traverse between bearings", files: files(flat + "TB N10-00-00W\nT 1 100-00-00 50\nD 1-9 4\nT 2 -170-00-00 60\nTE 3 30-00-00 N50-00-00E\n"),
			want: "distance 1>9 4; azimuth 1>2 90; distance 1>2 50; angle 2>3>1 190; distance 2>3 60; azimuth 3>2 20"},
		{name: "a traverse with no end", files: files(flat + "TB 9\nT 1 100-00-00 50\n"), faults: "a.txt:5: nothing names the station"},
		{name: "side shots move nothing", files: files(flat + "SS 1-2-8 1-0-0 5\nSS 2-1-8 2-0-0 6\nSS 1-2-3 3-0-0 7\nD 3-2 4\n"), warns: "8 (a.txt:5), 3 (a.txt:6)",
			want: "angle 1>8>2 1; distance 1>8 5; angle 2>8>1 2 unused=true; distance 2>8 6 unused=true; angle 1>3>2 3 unused=true; distance 1>3 7 unused=true; distance 3>2 4"},
		{name: "leveling", files: files(".UNITS METERS\nL A-B 1.5 250\n.LEVEL TURNS\nL B-C 2 4 0.002\n.DATA OFF\nany words\n.DATA ON\n.LEVEL KM\nL C-A 1 2\n.END\nmore words\n"),
			want: "dh A>B 1.5 over 250; dh B>C 2±2 in 4; dh C>A 1 over 2000"},
		{name: "a scale", files: files(flat + ".SCALE 0.9996\nD 1-2 1000\n.SCALE\nD 1-2 1000\n"), want: "distance 1>2 999.6; distance 1>2 1000"},
		{name: "options that are refused", files: files(flat + ".MULT 3.28\n.PRISM 0.03\n.MAP ON\n.GPS IGNORE 4\n.WHAT\n.REL 1-2\n.MAP OFF\nD 1-2 5\n"),
			faults: "a.txt:4: the option \".MULTIPLIER 3.28\"|.PRISM|.MAPMODE|.GPS IGNORE|.WHAT"},
		{name: "two coefficients of refraction", files: files(solid + "V 1-2 90-0-0\n.REF 0.1\nV 2-1 90-0-0\n"), faults: ".REFRACTION"},
		{name: "marks in place of values", files: files("M 1-2-3 10-0-0 !\n"), faults: "a M line has 2 values"},
		{name: "a decimal comma", files: files(flat + "D 1-2 100,25\n"), faults: "comma"},
		{name: "3D lines in 2D", files: files(flat + "M 1-2-3 1-0-0 50 90-0-0\n"), faults: "--starnet .3D"},
		{name: "antenna heights", files: files(solid + "G1 A-B 1 2 3 1.5/1.8\nG4 1 2 3\n"), faults: "antenna heights|G4"},

		{name: "what is not said", files: files("C 1 10 20 ! !\nM 1-2-3 10-0-0 50\n"), want: "1 e=20 n=10 fixed en; angle 1>3>2 10; distance 1>3 50",
			warns: "read as metres|north is assumed|read as at, from and to"},
		{name: "said by the settings", options: input.Options{Units: "ft", Axes: "en", Starnet: []string{".ORDER FromAtTo"}, SigmaAngle: "1sec", SigmaDistance: "1mm"},
			files: files("C 1 10 20 ! !\nM 1-2-3 10-0-0 50\n"), want: "1 e=3.048 n=6.096 fixed en; angle 2>3>1 10±1; distance 2>3 15.24±1", warns: "-"},
		{name: "feet, by the tripod", files: files("DV 1-2 3937 89-0-0 5.25/5.3\n"), want: "slope_distance 1>2 1200 hi 1.6002 ht 1.6154; zenith 1>2 89 hi 1.6002 ht 1.6154", warns: "US survey feet"},
		{name: "3D, by another file", options: input.Options{Units: "m"}, files: files("D 1-2 10\n", "V 1-2 89-0-0\n"), want: "slope_distance 1>2 10; zenith 1>2 89"},
		{name: "gon, by their digits", options: input.Options{Units: "m"}, files: files("A 1-2-3 100.8\n"), want: "angle 1>3>2 90.72", warns: "read as gon"},
		{name: "points named like codes", options: input.Options{Columns: []string{"from", "to", "dh", "length_m"}}, files: files("A B 1.5 200\nB C 2 300\nC A -3.5 100\n"),
			want: "dh A>B 1.5 over 200; dh B>C 2 over 300; dh C>A -3.5 over 100"},
	})
}

const starnetProject = `*STAR*NET 3
[Adjustment]
adjustment_type 3D
linear_units FeetInt
angle_output_units DMS
local_or_grid_adjustment 0
coordinate_order EN
3D_input_mode Slope/Zenith
index_of_refraction 0.06
[Instrument]
distance_std_err 0.002
edm_ppm 10
angle_std_err 4
direction_std_err 3
zenith_std_err 5
level_std_err 0.0001
[InstrumentLibrary]
instrument_name Loose
distance_std_err 0.003
angle_std_err 4
direction_std_err 3
zenith_std_err 5
instrument_centering_error 0.003
target_centering_error 0.004
vertical_centering_error 0.002
[DataFileList]
3 "Main.dat"
2 "not ticked.dat"
`

// readTree writes files into a folder named job, and reads the first.
func readTree(t *testing.T, options input.Options, tree ...string) (*network.Network, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	for pair := range slices.Chunk(tree, 2) {
		path := filepath.Join("job", pair[0])
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(pair[1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return input.Read(t.Context(), []string{filepath.Join("job", tree[0])}, options)
}

func TestStarnetProject(t *testing.T) {
	const data = "C 1 10 20 30 ! ! !\nL 1-2 1 1000\n.UNITS METERS\nD 1-2 100\n.INST loose\nM 1-2-3 90-0-0 100 60-0-0\nDB 1\nDN 2 0-0-0\nDN 3 90-0-0 7\nDE\n"
	n, err := readTree(t, input.Options{}, "p.snproj", starnetProject, "main.dat", data)
	if err != nil {
		t.Fatal(err)
	}
	// Each centring error is moved by itself, and the readings' changes are summed in squares.
	const second = math.Pi / 648000
	back, fore, sin, cos := 100.0, 100*math.Sqrt(3)/2, math.Sqrt(3)/2, 0.5
	sum := func(terms ...float64) (total float64) {
		for _, term := range terms {
			total = math.Hypot(total, term)
		}
		return total
	}
	for i, want := range []float64{
		0.0001 * math.Sqrt(304.8), 0.003,
		sum(4*second, 0.004/back, 0.004/fore, 0.003/back, 0.003/fore),
		sum(0.003, 0.003*sin, 0.004*sin, 0.002*cos, 0.002*cos),
		sum(5*second, 0.003*cos/100, 0.004*cos/100, 0.002*sin/100, 0.002*sin/100),
		sum(3*second, 0.005/back), 7 * second,
	} {
		if o := n.Observations[i]; math.Abs(o.Sigma/want-1) > 1e-9 {
			t.Errorf("the %s has the sigma %.6g, not %.6g", o.Type.Traits().Name, o.Sigma, want)
		}
	}
	if got := describePoint(n.Points[0]); got != "1 e=3.048 n=6.096 h=9.144 fixed enh" || n.Frame.Refraction != 0.12 || len(n.Inputs) != 2 || n.Warnings != nil {
		t.Errorf("%s, refraction %g, inputs %v, warnings %q", got, n.Frame.Refraction, n.Inputs, n.Warnings)
	}
	if n, err = readTree(t, input.Options{SigmaDistance: "9mm"}, "p.snproj", starnetProject, "main.dat", data); err != nil || math.Abs(n.Observations[1].Sigma-0.009) > 1e-12 {
		t.Errorf("the settings do not overrule the project: %v", err)
	}
	_, err = readTree(t, input.Options{}, "p.snproj", strings.Replace(starnetProject, "adjustment 0", "adjustment 1\ncoordinate_system_name UTM83-11N", 1), "main.dat", data)
	checkFaults(t, err, []string{"--crs UTM11N"})
}

func TestStarnetIncludes(t *testing.T) {
	n, err := readTree(t, input.Options{}, "a.dat", flat+".INCLUDE \"Sub\\B b.DAT\"\nD 1-2 10\n", "sub/b b.dat", ".UNITS FEETINT\n.INC ../c.dat\n", "c.dat", "D 2-3 10\n")
	if err != nil {
		t.Fatal(err)
	}
	if got := describe(n); got != "distance 2>3 3.048; distance 1>2 10" || len(n.Inputs) != 3 {
		t.Errorf("got %s from %v", got, n.Inputs)
	}
	for name, want := range map[string]string{
		"a.dat": "read already", "loop.dat": "read already", "../secret.dat": "outside", `C:\jobs\b.dat`: "outside", "none.dat": "no such file", ".": "not an ordinary file",
	} {
		_, err := readTree(t, input.Options{}, "a.dat", flat+".INCLUDE "+name+"\nD 1-2 10\n", "loop.dat", ".INCLUDE A.DAT\n", "../secret.dat", "D 7-8 9\n")
		checkFaults(t, err, []string{want})
	}
	if os.Symlink(filepath.Join("..", "secret.dat"), filepath.Join("job", "link.dat")) == nil && os.WriteFile(filepath.Join("job", "a.dat"), []byte(flat+".INCLUDE link.dat\n"), 0o600) == nil {
		_, err := input.Read(t.Context(), []string{filepath.Join("job", "a.dat")}, input.Options{})
		checkFaults(t, err, []string{"outside"})
	}
}

// On the equator at 90° east, up is Y.
const onTheEquator = "id,lat,lon,ellipsoidal_height,fixed\nA,0,90,0,enh\n"

func covariances(n *network.Network) string {
	var text []string
	for _, b := range n.Blocks {
		for _, c := range b.Covariance {
			text = append(text, fmt.Sprintf("%.4g", math.Round(c*1e12)/1e6+0))
		}
	}
	return strings.Join(text, " ")
}

const (
	tdefFile = "[General]\nGPSVectors=MarkToMark\nDistanceUnits=meters\nElevationHeightUnits=meters\n[Stations]\nStation=2:?:A:0.001S:90.0E:5:?\n[Keyed In Coordinates]\nLLCoord=1:?:A:0.0N:90.0E:7:?\n" +
		"[GPS]\nVector=1:?:A:B:100:2:300:4e-006:1e-006:2e-006:9e-006:3e-006:1.6e-005:1.8:0.1:\n"
	gSession = "B2026 1 1 0 02026 1 12359 2 page5                  27\n" +
		"C00010002    1000000   20      20000   30    3000000   40 W0016A   AW0016A   B\n" +
		"C00010003   -1000000   10      20000   10    3000000   10RW0016A   AW0016A   C\n" +
		"D  1  2  5000000  1  4 -2500000\n"
)

func TestVectorFiles(t *testing.T) {
	for name, c := range map[string]struct{ file, covariances string }{
		"STAR*NET":     {"G0 'V1\nG1 A-B 100 2 300\nG2 4E-06 9E-06 1.6E-05\nG3 1E-06 2E-06 3E-06\n", "4 1 2 1 9 3 2 3 16"},
		"correlations": {".GPS WEIGHT STDERRCORR\nG1 A-B 100 2 300\nG2 0.002 0.003 0.004\nG3 0.5 0.25 0\n", "4 3 2 3 9 0 2 0 16"},
		"factors":      {".GPS FACTOR 2 VERT 3\nG1 A-B 100 2 300\nG2 4E-06 9E-06 1.6E-05\nG3 1E-06 2E-06 3E-06\n", "16 6 8 6 81 18 8 18 64"},
		"centring":     {".GPS CENTERING 0.001 VERT 0.002\nG1 A-B 100 2 300\nG2 4E-06 9E-06 1.6E-05\nG3 1E-06 2E-06 3E-06\n", "6 1 2 1 17 3 2 3 18"},
		"TDEF":         {tdefFile, "4 1 2 1 9 3 2 3 16"},
		"G-file":       {gSession, "4 3 0 -0.5 0 0 3 9 0 0 0 0 0 0 16 0 0 0 -0.5 0 0 1 0 0 0 0 0 0 1 0 0 0 0 0 0 1"},
	} {
		t.Run(name, func(t *testing.T) {
			n := mustRead(t, input.Options{}, c.file, onTheEquator)
			if got := covariances(n); got != c.covariances {
				t.Errorf("the covariances are %s, not %s", got, c.covariances)
			}
			for k, want := range []float64{100, 2, 300} {
				if o := n.Observations[k]; o.Type.Traits().Name != "d"+"xyz"[k:k+1] || math.Abs(o.Value-want) > 1e-9 || n.Names([]int{o.From, o.To}) != "A, B" {
					t.Errorf("component %d is %s", k, describeObservation(n, o))
				}
			}
			if last := n.Observations[len(n.Observations)-1]; last.Unused != (name == "G-file") {
				t.Errorf("the last is %s", describeObservation(n, last))
			}
		})
	}
	if p := mustRead(t, input.Options{}, tdefFile).Points[0]; p.Coordinates[2] != 7 || !p.Ellipsoidal || p.Fixed != 0 {
		t.Errorf("the keyed-in position is read as %+v", p)
	}
	if n := mustRead(t, input.Options{}, ".UNITS METERS\n.LONG POS\nPH A 10-30-00 20-15-00 5 ! ! !\n"); !strings.Contains(n.Frame.Projection, "-20.25") || !n.Points[0].Ellipsoidal {
		t.Errorf("a position to the west is on the grid %s", n.Frame.Projection)
	}
	try(t, []trial{
		{name: "between antennas", files: files(strings.Replace(tdefFile, "MarkToMark", "APCToAPC", 1)), faults: "GPSVectors=MarkToMark"},
		{name: "a short session", files: files(gSession[:strings.LastIndex(gSession, "\nC")+1], onTheEquator), faults: "should have 2 vectors"},
		{name: "covariances", files: files(gSession+"E  1  2\n", onTheEquator), faults: "type E"},
		{name: "half a matrix", files: files("G1 A-B 1 2 3\nG2 1 1 1\n", onTheEquator), faults: "no G3"},
	})
}
