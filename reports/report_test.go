package reports_test

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"reflect"
	"regexp"
	"testing"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/reports"
)

func TestTheExtensionPicksTheFormat(t *testing.T) {
	if format, err := reports.FormatOf("job.v2/Report.XLSX"); format != reports.XLSX || err != nil {
		t.Errorf("got %q, %v", format, err)
	}
	_, err := sample().Files("report.doc")
	if err == nil {
		t.Fatal("a .doc was accepted")
	}
	for _, format := range formats {
		wantAll(t, err.Error(), "report.doc", string(format))
	}
	files, err := sample().Files("out.d/site.CSV")
	if err != nil || len(files) != 2 || files[0].Path != "out.d/site.CSV" || files[1].Path != "out.d/site-observations.CSV" {
		t.Errorf("got %v, %v", files, err)
	}
}

func TestTheSameReportGivesTheSameBytes(t *testing.T) {
	for _, format := range formats {
		if !reflect.DeepEqual(written(t, sample(), format), written(t, sample(), format)) {
			t.Errorf("%s differs from run to run", format)
		}
	}
}

type fullDisk struct{}

var errFull = errors.New("disk full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestFailuresAreReturned(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, format := range formats {
		files, _ := sample().Files("out" + string(format))
		if err := files[0].Write(t.Context(), fullDisk{}); !errors.Is(err, errFull) {
			t.Errorf("%s on a full disk: %v", format, err)
		}
		if err := files[0].Write(cancelled, io.Discard); !errors.Is(err, context.Canceled) {
			t.Errorf("%s when cancelled: %v", format, err)
		}
	}
	for what, err := range map[string]error{
		"no result":     new(reports.Report).WriteJSON(io.Discard),
		"no inspection": reports.WriteInspection(io.Discard, nil, reports.Text, network.Units{}),
		"no comparison": reports.WriteComparison(io.Discard, nil, reports.Text, network.Units{}),
		"stages as DXF": reports.WriteStageList(io.Discard, nil, reports.DXF),
	} {
		if err == nil {
			t.Errorf("%s was accepted", what)
		}
	}
}

// unzipped returns the XML of a workbook.
func unzipped(t *testing.T, data []byte) []byte {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	var all bytes.Buffer
	for _, file := range archive.File {
		part, err := file.Open()
		if err == nil && file.Name[len(file.Name)-4:] == ".xml" {
			_, err = all.ReadFrom(part)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return all.Bytes()
}

func TestNoNaNReachesAReport(t *testing.T) {
	r := sample()
	for i, bad := range []float64{math.NaN(), math.Inf(1)} {
		r.Result.Summary.Objective, r.Result.Summary.Sigma0 = bad, some(bad)
		r.Result.Points[2+i].Sigma[0], r.Result.Points[2+i].Ellipse.Major = bad, bad
		r.Result.Observations[i].Residual, r.Result.Observations[i].W = some(bad), some(bad)
		r.Result.Suspects[1+i].Blunder, r.Result.Stages[1].Residuals[i] = bad, some(bad)
	}
	r.Result.Stages[1].Shifts[0].SigmaBefore = 0
	for _, format := range formats {
		for _, data := range written(t, r, format) {
			if format == reports.XLSX {
				data = unzipped(t, data)
			}
			if found := regexp.MustCompile(`.{0,40}(NaN|[+-]Inf\b).{0,9}`).Find(data); found != nil && format != reports.PNG && format != reports.PDF {
				t.Errorf("%s holds %q", format, found)
			}
		}
	}
}

func TestBareResultsAreWrittenInEveryFormat(t *testing.T) {
	onePoint := sample()
	onePoint.Result = &adjustment.Result{Points: onePoint.Result.Points[:1], Network: &network.Network{Points: sampleNetwork().Points[:1]}}
	for _, r := range []*reports.Report{{Result: &adjustment.Result{Network: &network.Network{}}}, onePoint} {
		for _, format := range formats {
			if len(written(t, r, format)[0]) == 0 {
				t.Errorf("%s is empty", format)
			}
		}
	}
}
