package observations_test

import (
	"math"
	"testing"

	"github.com/netadjust/netadjust/observations"
)

func TestSigmaModelCombinesItsTerms(t *testing.T) {
	for _, c := range []struct {
		kind   observations.Type
		model  observations.SigmaModel
		length float64
		setups int
		want   float64
	}{
		{observations.Distance{}, observations.SigmaModel{Constant: 0.002, PPM: 2}, 1500, 0, 0.005},
		{observations.Distance{}, observations.SigmaModel{Constant: 0.001, Centring: 0.002}, 100, 0, 0.003},
		{observations.HeightDifference{}, observations.SigmaModel{PerRootKm: 0.0015, PerRootSetup: 0.001, Centring: 1}, 4000, 16, 0.005},
		{observations.Direction{}, observations.SigmaModel{Constant: 1e-5, Centring: 0.002}, 100, 0, 3e-5},
		{observations.Direction{}, observations.SigmaModel{Constant: 1e-5, Centring: 0.002}, 0, 0, 1e-5},
	} {
		if got := c.model.Sigma(c.kind.Traits(), c.length, c.setups); math.Abs(got/c.want-1) > 1e-12 {
			t.Errorf("%+v gives %g, want %g", c.model, got, c.want)
		}
	}
}

func TestParsePPM(t *testing.T) {
	for text, want := range map[string][2]float64{
		"20mm+50ppm": {0.02, 50}, "0.07 ft + 50 PPM": {0.021336, 50}, "3": {0.003, 0}, "1,5ppm+2cm": {0.02, 1.5}, "±2mm": {0.002, 0},
	} {
		if constant, ppm, err := observations.ParsePPM(text); err != nil || math.Abs(constant-want[0]) > 1e-15 || ppm != want[1] {
			t.Errorf("%s: got %g, %g, %v", text, constant, ppm, err)
		}
	}
	for _, text := range []string{"", "2+2", "-2mm", "2mm+", "2 furlongs", "NaN", "1ppm+2ppm"} {
		if _, _, err := observations.ParsePPM(text); err == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}

func TestParseSmallAngle(t *testing.T) {
	for _, text := range []string{`3.24"`, "3.24 sec", "1mgon", "10cc", "0.0009°"} {
		if got, err := observations.ParseSmallAngle(text); err != nil || math.Abs(got-math.Pi/200e3) > 1e-18 {
			t.Errorf("%s: got %g, %v", text, got, err)
		}
	}
	if _, err := observations.ParseSmallAngle("3"); err == nil {
		t.Error("an angle with no unit is accepted")
	}
}
