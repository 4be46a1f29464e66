package reports_test

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/reports"
)

type svgMap struct {
	Texts []svgText `xml:"text"`
	Paths []struct {
		Stroke string `xml:"stroke,attr"`
		Dashes string `xml:"stroke-dasharray,attr"`
	} `xml:"path"`
}

type svgText struct {
	X    float64 `xml:"x,attr"`
	Y    float64 `xml:"y,attr"`
	Size float64 `xml:"font-size,attr"`
	Text string  `xml:",chardata"`
}

func drawn(t *testing.T, r *reports.Report) (m svgMap, words string) {
	t.Helper()
	if err := xml.Unmarshal(written(t, r, reports.SVG)[0], &m); err != nil {
		t.Fatal(err)
	}
	for _, text := range m.Texts {
		words += text.Text + "|"
	}
	return m, words
}

func TestTheMapNamesItsPointsAndExplainsItself(t *testing.T) {
	m, words := drawn(t, sample())
	for _, want := range slices.Concat(awkward, []string{"N", "No. 2", "rejected", "fixed control", "new point", "error ellipse",
		"significant shift", "Errors (95 % a posteriori)", "50 m", "20 mm"}) {
		wantAll(t, "|"+words, "|"+want+"|")
	}
	dashed := 0
	for _, path := range m.Paths {
		if path.Stroke == "#D55E00" && path.Dashes != "" {
			dashed++
		}
	}
	if dashed != 2 {
		t.Errorf("%d dashed red lines, want the rejected one and its key", dashed)
	}
}

func TestThePNGShowsAPointWhereTheSVGNamesIt(t *testing.T) {
	picture, err := png.Decode(bytes.NewReader(written(t, sample(), reports.PNG)[0]))
	if err != nil {
		t.Fatal(err)
	}
	m, _ := drawn(t, sample())
	label := m.Texts[slices.IndexFunc(m.Texts, func(text svgText) bool { return text.Text == "007" })]
	scale, dark := float64(picture.Bounds().Dx())/842, 0
	for y := (label.Y - label.Size) * scale; y < label.Y*scale; y++ {
		for x := label.X * scale; x < (label.X+1.6*label.Size)*scale; x++ {
			if red, _, _, _ := picture.At(int(x), int(y)).RGBA(); red < 0x4000 {
				dark++
			}
		}
	}
	if dark < 100 {
		t.Errorf("only %d dark pixels where the label should be", dark)
	}
}

// through saves a report and returns what another program, if it is installed,
// says of the file. The argument "FILE" stands for the file.
func through(t *testing.T, r *reports.Report, format reports.Format, program string, arguments ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skip(program, "is not installed")
	}
	arguments[slices.Index(arguments, "FILE")] = saved(t, "report"+string(format), written(t, r, format)[0])
	out, err := exec.Command(program, arguments...).CombinedOutput()
	if err != nil || bytes.Contains(bytes.ToLower(out), []byte("error:")) || bytes.Contains(out, []byte("Warning")) {
		t.Fatalf("%s: %v\n%s", program, err, out)
	}
	return string(out)
}

func saved(t testing.TB, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestNamesCanBeFoundInThePDF(t *testing.T) {
	text := through(t, sample(), reports.PDF, "pdftotext", "-enc", "UTF-8", "FILE", "-")
	for _, name := range awkward {
		wantAll(t, text, name)
	}
}

func TestGDALTakesPlaneGeoJSONForMetres(t *testing.T) {
	text := through(t, sample(), reports.GeoJSON, "ogrinfo", "-al", "FILE")
	wantAll(t, text, append([]string{"Feature Count: 13", "Local plane"}, awkward...)...)
	if strings.Contains(text, "WGS 84") {
		t.Error("GDAL takes the coordinates for degrees")
	}
}

func TestGDALReadsTheDrawing(t *testing.T) {
	r := sample()
	r.Units.Length, r.Result.Network.Points[4].ID = network.Foot, "水准点"
	wantAll(t, through(t, r, reports.DXF, "ogrinfo", "-al", "FILE"), "OBS_WRONG", "OBS_REJECTED", "CONTROL",
		"POINT Z (3280.839895 6561.67979 32.808399)", "= =1+1", "= 007", "= 1E5", "= </script>", "= 水准点", "ELLIPSES", "SHIFTS", "times their size")
}

func TestTheDrawingSpellsOutWhatItsCodePageLacks(t *testing.T) {
	r := sample()
	r.Result.Network.Points[0].ID = `5%%d^J\U+0041`
	wantAll(t, string(written(t, r, reports.DXF)[0]), "ANSI_1252", `5%%%%%%d^ J\U+005CU+0041`, "H\xf6he \\U+70B9")
}
