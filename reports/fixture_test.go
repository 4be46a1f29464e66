package reports_test

import (
	"bytes"
	"context"
	"math"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/reports"
)

var (
	some = observations.Some

	// awkward are names that some format would like to run, reformat or choke on.
	awkward = []string{"=1+1", "007", "1E5", "</script>", "Höhe 点", `a"b,c&d`}

	formats = []reports.Format{reports.Text, reports.JSON, reports.XLSX, reports.HTML, reports.SVG,
		reports.PNG, reports.PDF, reports.GeoJSON, reports.DXF, reports.CSV}
)

const degree = math.Pi / 180

// sampleNetwork has five lengths, an angle, and one weighted coordinate.
func sampleNetwork() *network.Network {
	net := &network.Network{Inputs: []network.Input{{Name: "site.xlsx", SHA256: "c0ffee"}}}
	for i, at := range []observations.Vector{{1000, 2000, 10}, {1300, 2000, 11}, {1300, 2200, 12}, {1000, 2200, 13}, {1150, 2320, 14}, {1150.12345678, 2090, 15}} {
		net.Points = append(net.Points, network.Point{ID: awkward[i], Coordinates: at, Given: observations.Space})
	}
	net.Points[0].Fixed, net.Points[1].Fixed, net.Points[2].Sigma[observations.Height] = observations.Space, observations.Plane, 0.005
	distance := observations.Distance{}
	net.Observations = []network.Observation{
		{Type: distance, From: 0, To: 3, Value: 200.003, Sigma: 0.002, Group: "day 1"},
		{Type: distance, From: 1, To: 2, Value: 200.09, Sigma: 0.002, Group: "day 1"},
		{Type: observations.HeightDifference{}, From: 2, To: 3, Value: -1, Sigma: 0.001},
		{Type: observations.Angle{}, From: 3, Back: 0, To: 4, Value: 89.999999 * degree, Sigma: degree / 3600},
		{Type: distance, From: 4, To: 2, Value: 192.1, Sigma: 0.002},
		{Type: distance, From: 5, To: 0, Value: 175, Sigma: 0.002, Unused: true},
		{Type: observations.Coordinate{Axis: observations.Height}, From: 2, Value: 12, Sigma: 0.005, Control: true},
	}
	for i := range 6 {
		net.Observations[i].Source = network.Source{File: "site.xlsx", Sheet: "Runs", Row: i + 2}
	}
	return net
}

// sample is a made-up result in which every field is set, to values that the
// tests know.
func sample() *reports.Report {
	net := sampleNetwork()
	r := &adjustment.Result{
		Network: net, Converged: true, Iterations: 3, Verdict: adjustment.Failed,
		Options: adjustment.Options{Method: adjustment.LeastSquares, Alpha: 0.001, Power: 0.8, Confidence: 0.95,
			RelativeTolerance: adjustment.Tolerance{Constant: 0.02, PPM: 50}},
		Summary: adjustment.Summary{Observations: 5, Unknowns: 3, DOF: 2, Suspect: 2, Rejected: 1, Unchecked: 1, Unused: 1,
			Objective: 123.456789012345, Sigma0: some(7.86), GlobalTest: &adjustment.GlobalTest{Lower: 0.16, Upper: 1.92},
			Variance: adjustment.APosteriori, CriticalW: 3.29, TestScale: 1, CriticalTau: some(1.41), LineFactor: 2, EllipseFactor: 2.5,
			Datum: []string{"rotation"}, Defect: 1, DatumPoints: 2, GridScale: &[2]float64{0.9996, 0.9997},
			Gap: some(1e-9), Scale: some(1.1), Tuning: some(1.345), Lambda: some(0)},
		Orientations: []adjustment.Orientation{{Station: 3, Set: 1, Value: 45 * degree, Sigma: degree / 3600}},
		Suspects: []adjustment.Suspect{
			{Observation: 0, Blunder: 0.004, Sigma: 0.001},
			{Observation: 1, Blunder: 0.09, Sigma: 0.003, Primary: true, Alternatives: []int{4},
				Explanations: []adjustment.Explanation{{Cause: adjustment.WrongFrom, Point: 4, Residual: 0.0004}}},
			{Observation: 2, Blunder: -2, Sigma: 0.002, Primary: true,
				Explanations: []adjustment.Explanation{{Cause: adjustment.ReversedSign, Value: 1}}},
		},
		Control: []adjustment.ControlFinding{{Point: 1, Axes: observations.Plane, Shift: observations.Vector{0.05, -0.01},
			Sigma: observations.Vector{0.002, 0.003}, Statistic: 80, Critical: 13.8, Alternatives: []int{0}}},
		ByType:  []adjustment.VarianceFactor{{Name: "distance", Observations: 3, Redundancy: 1.5, Sigma0: some(9)}, {Name: "angle", Observations: 1}},
		ByGroup: []adjustment.VarianceFactor{{Name: "day 1", Observations: 2, Redundancy: 1, Sigma0: some(1), Applied: some(2)}},
		Closures: &network.Closures{
			Checks: []network.Closure{{Kind: network.Loop, Type: observations.HeightDifference{}, Route: []int{2, 3, 0, 2},
				Observations: []int{2}, Length: some(860), Misclosure: -2, Limit: 0.006}},
			Common: []network.CommonRun{{Observation: 2, Failed: 1}}},
		Relative: []adjustment.Relative{{From: 2, To: 3, Distance: some(300), SigmaHeight: some(0.001), Height: some(0.002),
			Ellipse: &adjustment.Ellipse{Major: 0.04, Minor: 0.01}, PPM: some(133.3), Limit: some(0.035)}},
		Path: &adjustment.Path{Events: []adjustment.PathEvent{{Tuning: 9, Observation: 1, Outlier: true}},
			Traces: []adjustment.PathTrace{{Observation: 1, Tuning: []float64{9, 1}, Residual: []float64{-9, -40}}}},
		Dropped: []network.Fault{{Kind: network.Undetermined, Cause: "one distance cannot fix a point", Cure: "measure another", Points: []int{5}, Axes: observations.Plane}},
		Notes:   []string{"site.xlsx: read 6 rows"}, Warnings: []string{"sigmas were assumed"},
	}
	samplePoints(r)
	sampleObservations(r)
	return &reports.Report{Result: r, Title: "Quay <b> & wall", Surveyor: "Survey office", Date: "2026-05-04", Version: "1.2.3",
		Settings: []reports.Setting{{Name: "method", Value: "ls"}}}
}

func samplePoints(r *adjustment.Result) {
	for _, p := range r.Network.Points {
		r.Points = append(r.Points, adjustment.Point{Coordinates: p.Coordinates, Known: p.Given, Adjusted: observations.Space &^ p.Fixed,
			Sigma: observations.Vector{0.003, 0.004, 0.001}, Ellipse: adjustment.Ellipse{Major: 0.004, Minor: 0.002, Azimuth: 30 * degree}})
	}
	r.Points[5].Adjusted, r.Points[5].Dropped = 0, true
}

func sampleObservations(r *adjustment.Result) {
	statuses := []adjustment.Status{adjustment.Suspected, adjustment.Suspected, adjustment.Rejected, adjustment.OK, adjustment.Unchecked, adjustment.Unused, adjustment.OK}
	residuals := []observations.Optional{some(-0.003), some(-0.05), some(2), some(1.5 * degree / 3600), some(0), {}, some(0.001)}
	for i, given := range r.Network.Observations {
		o := adjustment.Observation{Status: statuses[i], Residual: residuals[i]}
		if o.Residual.Valid {
			o.Adjusted, o.Redundancy, o.Weight = some(given.Value+o.Residual.Value), some(0), some(1)
		}
		if o.Residual.Value != 0 {
			o.Redundancy, o.W, o.Tau = some(0.25), some(2*o.Residual.Value/given.Sigma), some(1)
			o.MDB, o.Effect, o.Shift = some(8*given.Sigma), some(7), some(0.01)
		}
		r.Observations = append(r.Observations, o)
	}
	r.Stages = []adjustment.Stage{
		{Number: 1, Name: "Monday", Method: adjustment.LeastSquares, Added: 2, NewPoints: []int{2, 3},
			Residuals: []observations.Optional{some(0.0007), some(0)}, Statuses: []adjustment.Status{adjustment.OK, adjustment.Unchecked}},
		{Number: 2, Name: "Tuesday", Method: adjustment.LeastSquares, Inputs: r.Network.Inputs, Added: 4, DOF: 2, Objective: 123, Sigma0: some(7.86),
			Test: &adjustment.StageTest{Statistic: 61, DOF: 2, Critical: 3}, NewPoints: []int{4}, Waiting: []int{5}, NewSuspects: []int{0},
			Shifts: []adjustment.Shift{{Point: 2, Axes: observations.Space, Delta: observations.Vector{0.01, -0.02, 0.001},
				Significant: true, SigmaBefore: 0.008, SigmaAfter: 0.006}},
			Residuals: residuals[:6], Statuses: statuses[:6]},
	}
}

// written returns the files of a format.
func written(t testing.TB, r *reports.Report, format reports.Format) [][]byte {
	t.Helper()
	files, err := r.Files("out" + string(format))
	if err != nil {
		t.Fatal(err)
	}
	var contents [][]byte
	for _, file := range files {
		var out bytes.Buffer
		if err := file.Write(context.Background(), &out); err != nil {
			t.Fatalf("%s: %v", file.Path, err)
		}
		contents = append(contents, out.Bytes())
	}
	return contents
}

// wantAll checks that the text holds each part, in that order.
func wantAll(t *testing.T, text string, parts ...string) {
	t.Helper()
	rest := text
	for _, part := range parts {
		_, after, found := strings.Cut(rest, part)
		if !found {
			t.Fatalf("%q is missing or out of order in:\n%.6000s", part, text)
		}
		rest = after
	}
}
