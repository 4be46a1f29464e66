package network_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// book makes a network of runs written as "A B 1.25 400": from, to, value and
// length. Each has a sigma of 1 mm.
func book(kind observations.Type, runs string) *site {
	s := newSite(0)
	for _, text := range strings.Split(runs, ",") {
		var from, to string
		o := network.Observation{Type: kind, Sigma: 0.001}
		_, _ = fmt.Sscan(text, &from, &to, &o.Value, &o.Length) // the length is optional
		for _, id := range []string{from, to} {
			if _, known := s.index[id]; !known {
				s.mark(id, 0, 0, 0)
			}
		}
		o.From, o.To = s.index[from], s.index[to]
		s.Observations = append(s.Observations, o)
	}
	return s
}

func (s *site) with(change func(s *site)) *site {
	change(s)
	return s
}

func closures(t testing.TB, n *network.Network, options network.ClosureOptions) *network.Closures {
	t.Helper()
	c, err := n.Closures(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestClosuresByHand(t *testing.T) {
	control := func(sigma float64) func(*site) {
		return func(s *site) {
			for id, height := range map[string]float64{"A": 10, "C": 13} {
				p := &s.Points[s.index[id]]
				if p.Coordinates[2], p.Given, p.Sigma[2] = height, vertical, sigma; sigma == 0 {
					p.Fixed = vertical
				}
			}
		}
	}
	for _, c := range []struct {
		name      string
		site      *site
		tolerance float64
		want      []string // kind, route, observations, length, misclosure and limit in mm, verdict
	}{
		{"forward and back", book(dh, "A B 1.250 400, B A -1.247 420"), 0, []string{"forward_back A, B [0 1] 410 3.0 4.7 true"}},
		{"by tolerance", book(dh, "A B 1.250 250, B A -1.247 250"), 0.004, []string{"forward_back A, B [0 1] 250 3.0 2.0 false"}},
		{"just on the limit", book(dh, "A B 1.1 1000, B A -1.097 1000"), 0.003, []string{"forward_back A, B [0 1] 1000 3.0 3.0 true"}},
		{"no length for the tolerance", book(dh, "A B 1.250, B A -1.247"), 0.004, []string{"forward_back A, B [0 1] 0 3.0 4.7 true"}},
		{"repeats", book(dh, "A B 1.250, A B 1.260, B A -1.251"), 0, []string{"forward_back A, B [0 2] 0 -1.0 4.7 true", "repeat A, B [0 1] 0 10.0 4.7 false"}},
		{"distances", book(distance, "A B 100.000, B A 100.002, B A 100.009, B C 50, C A 80"), 0.004,
			[]string{"forward_back A, B [0 1] 100 2.0 4.7 true", "repeat B, A [1 2] 100 7.0 4.7 false"}},
		{"slopes along the same line only", book(slope, "A B 100.000, B A 100.002, A B 100.3").with(func(s *site) {
			s.Observations[0].TargetHeight, s.Observations[1].InstrumentHeight = 1.3, 1.3
		}), 0, []string{"forward_back A, B [0 1] 100 2.0 4.7 true"}},
		{"a loop", book(dh, "A B 1 100, C B -2 200, C A -3.004 700, C D 5 50"), 0.003, []string{"loop A, B, C, A [0 1 2] 1000 -4.0 3.0 false"}},
		{"a loop takes means", book(dh, "A B 1.002, B A -1, B C 2, C A -3"), 0, []string{"forward_back A, B [0 1] 0 2.0 4.7 true", "loop A, B, C, A [0 1 2 3] 0 1.0 5.2 true"}},
		{"a loop of vectors", book(dNorth, "A B 1, B C 2, C A -2.99"), 0, []string{"loop A, B, C, A [0 1 2] 0 10.0 5.7 false"}},
		{"an unused run", book(dh, "A B 1, B C 2, C A -3").with(func(s *site) { s.Observations[1].Unused = true }), 0, nil},
		{"a line", book(dh, "A B 1 300, B C 2.005 600").with(control(0)), 0, []string{"line A, B, C [0 1] 900 5.0 4.7 false"}},
		{"a line between weighted marks", book(dh, "A B 1 300, B C 2.005 600").with(control(0.001)), 0, []string{"line A, B, C [0 1] 900 5.0 6.6 true"}},
		{"correlated runs", book(dh, "A B 1.250, A B 1.252").with(func(s *site) {
			s.Blocks = []network.Block{{Observations: []int{0, 1}, Covariance: []float64{1e-6, 0.875e-6, 0.875e-6, 1e-6}}}
		}), 0, []string{"repeat A, B [0 1] 0 2.0 1.6 false"}},
	} {
		var got []string
		for _, k := range closures(t, c.site.Network, network.ClosureOptions{Tolerance: c.tolerance}).Checks {
			got = append(got, fmt.Sprintf("%s %s %v %.0f %.1f %.1f %v", k.Kind, c.site.Names(k.Route), k.Observations, k.Length.Value, 1000*k.Misclosure, 1000*k.Limit, k.Passed))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestClosuresRefuseBadLimits(t *testing.T) {
	for _, options := range []network.ClosureOptions{{Critical: -1}, {Tolerance: math.NaN()}} {
		if _, err := book(dh, "A B 1").Closures(t.Context(), options); err == nil {
			t.Errorf("%+v was accepted", options)
		}
	}
}

// The checks must be a basis of the conditions: independent, and as many as the
// degrees of freedom.
func TestClosuresSpanTheRedundancy(t *testing.T) {
	for seed := range uint64(200) {
		s := newSite(seed)
		size := 2 + s.rng.IntN(25)
		for p := range size {
			s.mark(fmt.Sprint("P", p), 0, 0, s.within(50))
		}
		s.hold(vertical, s.rng.Perm(size)[:s.rng.IntN(size/2+1)]...)
		design := mat.NewDense(1+s.rng.IntN(2*size), size, nil)
		for i := range design.RawMatrix().Rows {
			o := s.observe(dh, s.rng.Perm(size)[:2]...)
			o.Length = float64(seed%2) * (500 + s.within(400))
			for sign, p := range []int{o.From, o.To} {
				if s.Points[p].Fixed == 0 {
					design.Set(i, p, float64(2*sign-1))
				}
			}
		}
		checks := closures(t, s.Network, network.ClosureOptions{Critical: 6}).Checks
		if dof := len(s.Observations) - rank(design); len(checks) != dof {
			t.Fatalf("seed %d: %d checks for %d degrees of freedom", seed, len(checks), dof)
		}
		// How each misclosure answers to each run gives the conditions.
		conditions := mat.NewDense(len(checks)+1, len(s.Observations), nil)
		for i := range s.Observations {
			s.Observations[i].Value++
			for k, moved := range closures(t, s.Network, network.ClosureOptions{}).Checks {
				conditions.Set(k, i, moved.Misclosure-checks[k].Misclosure)
			}
			s.Observations[i].Value--
		}
		if got := rank(conditions); got != len(checks) || slices.ContainsFunc(checks, func(c network.Closure) bool { return !c.Passed }) {
			t.Fatalf("seed %d: rank %d of %v", seed, got, checks)
		}
	}
}

func rank(a mat.Matrix) int {
	var svd mat.SVD
	svd.Factorize(a, mat.SVDNone)
	return len(slices.DeleteFunc(svd.Values(nil), func(value float64) bool { return value < 1e-9 }))
}

func TestLoopsAreTheMeshesOfAGrid(t *testing.T) {
	s := mesh(1, 15, 15, 0)
	lake := func(p int) bool { return p/15 >= 5 && p/15 < 9 && p%15 >= 4 && p%15 < 10 }
	for i := range s.Observations {
		o := &s.Observations[i]
		o.Type, o.Length, o.Value, o.Unused = dh, o.Value, 0, lake(o.From) || lake(o.To)
	}
	sides := map[int]int{}
	for _, c := range closures(t, s.shuffled().Network, network.ClosureOptions{}).Checks {
		sides[len(c.Observations)]++
	}
	if len(sides) != 2 || sides[4] != 14*14-5*7 || sides[2*(5+7)] != 1 {
		t.Errorf("the loops, by their number of sides, are %v", sides)
	}
}

func TestTheBlunderLeadsTheCommonRuns(t *testing.T) {
	led := 0
	for seed := range uint64(40) {
		n := simulate.Grid{Leveling: true, Points: 100, Seed: seed}.Survey().Network
		n.Observations[seed].Value += 0.1
		common := closures(t, n, network.ClosureOptions{}).Common
		k := slices.IndexFunc(common, func(r network.CommonRun) bool { return r.Observation == int(seed) })
		if k < 0 || k > 2 || common[k].Passed != 0 { // runs in series cannot be told apart
			t.Errorf("seed %d: %v", seed, common)
		}
		if k == 0 {
			led++
		}
	}
	if led < 36 {
		t.Errorf("the blunder led %d times in 40", led)
	}
}

func TestClosuresFailAtTheStatedRate(t *testing.T) {
	n := simulate.Grid{Leveling: true, Points: 4900, Seed: 1}.Survey().Network
	checks, failed := closures(t, n, network.ClosureOptions{Critical: 1.96}).Checks, 0.0
	for _, c := range checks {
		if !c.Passed {
			failed++
		}
	}
	if rate := failed / float64(len(checks)); math.Abs(rate-0.05) > 0.01 {
		t.Errorf("%.3f of the closures fail at 1.96 sigma", rate)
	}
}
