package adjustment_test

import (
	"math"
	"testing"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/observations"
)

// A tally counts how often something happens in each of many networks.
type tally struct{ shares []float64 }

func (t *tally) add(hits, trials int) { t.shares = append(t.shares, float64(hits)/float64(trials)) }

// rate returns the mean share and its standard error. Networks are independent,
// though the points of one are not.
func (t *tally) rate() (mean, standardError float64) {
	count, squares := float64(len(t.shares)), 0.0
	for _, share := range t.shares {
		mean, squares = mean+share/count, squares+share*share/count
	}
	return mean, math.Sqrt((squares - mean*mean) / count)
}

func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// inside counts the points whose confidence region holds the truth.
func inside(r *adjustment.Result, truth []observations.Vector) (hits, trials int) {
	for p, point := range r.Points {
		e, n, h := point.Coordinates[0]-truth[p][0], point.Coordinates[1]-truth[p][1], point.Coordinates[2]-truth[p][2]
		if point.Adjusted.Has(observations.East) {
			sin, cos := math.Sincos(point.Ellipse.Azimuth)
			size := math.Hypot((e*sin+n*cos)/point.Ellipse.Major, (e*cos-n*sin)/point.Ellipse.Minor)
			hits, trials = hits+count(size <= r.Summary.EllipseFactor), trials+1
		}
		if point.Adjusted.Has(observations.Height) {
			hits, trials = hits+count(math.Abs(h) <= r.Summary.LineFactor*point.Sigma[2]), trials+1
		}
	}
	return hits, trials
}

var statedRates = map[string]float64{"inside-apriori": 0.95, "inside-aposteriori": 0.95, "global-alarms": 0.05, "w-alarms": 0.01, "tau-alarms": 0.01}

func simulateRates(t testing.TB, networks int) map[string]*tally {
	rates := map[string]*tally{}
	for name := range statedRates {
		rates[name] = &tally{}
	}
	for seed := range uint64(networks) {
		survey := simulate.Grid{Leveling: seed%3 == 0, Points: 16, Seed: seed}.Survey()
		if seed%3 == 2 {
			survey = simulate.Site{Points: 4, Fixed: 2, Types: totalStation, Correlated: true, Seed: seed}.Survey()
		}
		rates["inside-apriori"].add(inside(adjust(t, survey.Network, options{Variance: adjustment.APriori}), survey.Truth))
		r := adjust(t, survey.Network, options{Alpha: 0.01})
		rates["inside-aposteriori"].add(inside(r, survey.Truth))
		rates["global-alarms"].add(count(!r.Summary.GlobalTest.Passed), 1)
		w, tau := 0, 0
		for _, o := range r.Observations {
			w, tau = w+count(math.Abs(o.W.Value) > r.Summary.CriticalW), tau+count(math.Abs(o.Tau.Value) > r.Summary.CriticalTau.Value)
		}
		rates["w-alarms"].add(w, len(r.Observations))
		rates["tau-alarms"].add(tau, len(r.Observations))
	}
	return rates
}

func TestTheStatisticsAreHonest(t *testing.T) {
	for name, observed := range simulateRates(t, 900) {
		rate, standardError := observed.rate()
		near(t, name, rate, statedRates[name], 3*standardError)
	}
}

// BenchmarkHonesty is the long form of the test: it reports the rates, in per cent.
func BenchmarkHonesty(b *testing.B) {
	var rates map[string]*tally
	for b.Loop() {
		rates = simulateRates(b, 30000)
	}
	for name, observed := range rates {
		rate, _ := observed.rate()
		b.ReportMetric(100*rate, name)
	}
}
