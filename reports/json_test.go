package reports_test

import (
	"bytes"
	"encoding/json"
	"os"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/netadjust/netadjust/internal/property"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/reports"
)

// fields maps paths such as "points.0.id" to values; nil means left out.
type fields map[string]any

func decoded(t rapid.TB, data []byte) (document any) {
	t.Helper()
	if err := json.Unmarshal(data, &document); err != nil {
		t.Fatalf("%v in %.2000s", err, data)
	}
	return document
}

func wantFields(t rapid.TB, data []byte, want fields) {
	t.Helper()
	document := decoded(t, data)
	for path, value := range want {
		got := document
		for step := range strings.SplitSeq(path, ".") {
			list, _ := got.([]any)
			object, _ := got.(map[string]any)
			if i, err := strconv.Atoi(step); err == nil && i < len(list) {
				got = list[i]
			} else {
				got = object[step]
			}
		}
		if got != value {
			t.Errorf("%s is %v, want %v", path, got, value)
		}
	}
}

func TestJSONIsInMetresAndDegreesAndLeavesOutWhatDoesNotApply(t *testing.T) {
	r := sample()
	r.Units.Length, r.Result.Warnings = network.Foot, nil
	data := written(t, r, reports.JSON)[0]
	wantAll(t, string(data), `"warnings":[]`)
	wantFields(t, data, fields{
		"format": 1.0, "method": "ls", "verdict": "failed", "summary.objective": 123.456789012345, "summary.global_test.passed": false,
		"points.0.fixed": "enh", "points.0.sigma_east": nil, "points.0.ellipse": nil, "points.0.lon": nil,
		"points.1.sigma_north": nil, "points.1.sigma_height": 0.001, "points.2.fixed": nil,
		"points.2.ellipse.major": 0.004, "points.2.ellipse.azimuth": 30.0, "points.5.east": 1150.12345678, "points.5.dropped": true,
		"observations.0.source": "site.xlsx:Runs:2", "observations.0.back": nil, "observations.0.weight": 1.0,
		"observations.3.back": "=1+1", "observations.3.observed": 89.999999, "observations.3.residual": 0.000416666667,
		"observations.4.residual": 0.0, "observations.4.redundancy": 0.0, "observations.4.w": nil,
		"observations.5.status": "unused", "observations.5.residual": nil, "observations.6": nil,
		"control_observations.0.number": 7.0, "control_observations.0.to": nil, "control_observations.0.source": nil,
		"suspects.1.observation": 2.0, "suspects.1.alternatives.0": 5.0, "suspects.1.explanations.0.point": "Höhe 点",
		"suspects.2.explanations.0.point": nil, "suspects.2.explanations.0.value": 1.0,
		"control_findings.0.shift_north": -0.01, "control_findings.0.shift_height": nil,
		"stages.0.dof": 0.0, "stages.0.objective": 0.0, "stages.0.sigma0": nil, "stages.1.residuals.3": 0.000416666667, "stages.1.residuals.5": nil,
	})
}

func TestAnyNameSurvivesJSON(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		r, name := sample(), rapid.StringN(1, -1, -1).Draw(t, "name")
		r.Result.Network.Points[0].ID = name
		var out bytes.Buffer
		if err := r.WriteJSON(&out); err != nil {
			t.Fatal(err)
		}
		wantFields(t, out.Bytes(), fields{"points.0.id": name, "observations.0.from": name})
	})
}

func TestEveryJSONFieldIsInTheManual(t *testing.T) {
	manual, err := os.ReadFile("../docs/json.md")
	if err != nil {
		t.Fatal(err)
	}
	var check func(value any)
	check = func(value any) {
		list, _ := value.([]any)
		for _, element := range list {
			check(element)
		}
		object, _ := value.(map[string]any)
		for key, member := range object {
			if check(member); !bytes.Contains(manual, []byte("`"+key+"`")) {
				t.Errorf("the manual lacks %s", key)
			}
		}
	}
	r := sample()
	r.Result.Network.Frame = network.Frame{Projection: "EPSG:25832", ScaleFactor: 0.9996, Curvature: true}
	check(decoded(t, written(t, r, reports.JSON)[0]))
	check(decoded(t, written(t, r, reports.GeoJSON)[0]))
}

func TestGeoJSONIsInDegreesOnlyWhenThePointsAre(t *testing.T) {
	r := sample()
	plane := written(t, r, reports.GeoJSON)[0]
	wantAll(t, string(plane), `"crs"`, "LOCAL_CS")
	wantFields(t, plane, fields{"features.1.geometry.coordinates.0": 1300.0, "features.1.properties.status": "control disagrees",
		"features.2.properties.ellipse_major": 0.004, "features.2.properties.shift_north": -0.02, "features.7.properties.blunder": 0.09,
		"features.9.geometry.coordinates.1.1": 2200.0, "features.9.geometry.coordinates.2.1": 2320.0})
	for p := range r.Result.Points[:5] {
		r.Result.Points[p].Lon, r.Result.Points[p].Lat = some(12.123456789012), some(55+float64(p))
	}
	wantFields(t, written(t, r, reports.GeoJSON)[0], fields{"crs": nil, "features.1.geometry.coordinates.0": 12.123456789012,
		"features.1.geometry.coordinates.1": 56.0, "features.1.properties.east": 1300.0, "features.5.geometry": nil, "features.11.geometry": nil})
}

func TestAnEllipseAzimuthNeverRoundsUpTo180(t *testing.T) {
	r := sample()
	r.Result.Points[2].Ellipse.Azimuth = (180 - 1e-9) * degree
	wantFields(t, written(t, r, reports.JSON)[0], fields{"points.2.ellipse.azimuth": 0.0})
}
