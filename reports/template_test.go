package reports_test

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input"
	"github.com/netadjust/netadjust/reports"
)

// filledIn saves the template with some cells changed, each given as sheet, cell and text.
func filledIn(t *testing.T, changes ...[3]string) string {
	t.Helper()
	var blank bytes.Buffer
	if err := reports.WriteTemplate(&blank); err != nil {
		t.Fatal(err)
	}
	book := opened(t, blank.Bytes())
	for _, c := range changes {
		if err := book.SetCellStr(c[0], c[1], c[2]); err != nil {
			t.Fatal(err)
		}
	}
	out, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return saved(t, "site.xlsx", out.Bytes())
}

func TestTheTemplatesSheetJobIsRead(t *testing.T) {
	path := filledIn(t, [3]string{"Job", "B2", "Quay"}, [3]string{"Job", "B3", "Port"}, [3]string{"Job", "B10", "4mm"}, [3]string{"Job", "B11", "5sec"},
		[3]string{"Observations", "E6", ""})
	for flag, want := range map[string]float64{"": 0.004, "7mm": 0.007} {
		net, err := input.Read(t.Context(), []string{path}, input.Options{SigmaDistance: flag})
		if err != nil {
			t.Fatal(err)
		}
		if o := net.Observations[4]; net.Heading != (network.Heading{Title: "Quay", Client: "Port"}) || math.Abs(o.Sigma-want) > 1e-12 || o.SigmaAssumed || len(net.Warnings) > 0 {
			t.Errorf("with %q: %+v, sigma %v, %q", flag, net.Heading, o.Sigma, net.Warnings)
		}
	}
}

func TestAMistakeOnTheSheetJobIsRefused(t *testing.T) {
	_, err := input.Read(t.Context(), []string{filledIn(t, [3]string{"Job", "B8", "fine"}, [3]string{"Job", "B11", "5"}, [3]string{"Job", "A12", "Units"}, [3]string{"Job", "B12", "ft"})}, input.Options{})
	if err == nil || strings.Count(err.Error(), "site.xlsx:Job:") != 3 {
		t.Fatalf("got %v", err)
	}
	wantAll(t, err.Error(), "Job:8", "not a sigma in mm", "Job:11", "with its unit", "Job:12", "cannot be set here")
}
