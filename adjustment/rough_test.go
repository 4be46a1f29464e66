package adjustment_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// roughSurvey draws a small network with missing readings, missing
// approximations, any control and blunders of any size.
func roughSurvey(seed uint64) (*network.Network, options) {
	rng := rand.New(rand.NewPCG(seed, 1))
	type types = []observations.Type
	kinds := []types{
		{observations.HeightDifference{}}, {observations.Distance{}}, {observations.Distance{}, observations.HeightDifference{}},
		{observations.Direction{}, observations.Distance{}}, {observations.Angle{}, observations.Distance{}}, totalStation, vectors,
	}
	n := simulate.Site{Points: 4 + rng.IntN(5), Fixed: rng.IntN(4), Types: kinds[rng.IntN(len(kinds))], Correlated: rng.IntN(4) == 0, Seed: seed}.Survey().Network
	missing := 0.7 * rng.Float64()
	for i := range n.Observations {
		n.Observations[i].Unused = rng.Float64() < missing
	}
	for range rng.IntN(3) {
		o := &n.Observations[rng.IntN(len(n.Observations))]
		o.Value += o.Sigma * math.Pow(10, 1+3.7*rng.Float64())
	}
	for p := range n.Points {
		if n.Points[p].Fixed == 0 && rng.IntN(3) == 0 {
			n.Points[p].Given, n.Points[p].Coordinates = 0, observations.Vector{}
		}
	}
	o := options{Method: adjustment.Methods()[rng.IntN(8)], Free: rng.IntN(5) == 0, DropUnsolvable: rng.IntN(2) == 0, VarianceFactors: rng.IntN(8) == 0}
	o.Reject = rng.IntN(5) == 0
	o.Loss = []string{"l1", "huber", "tukey", "igg3"}[rng.IntN(4)]
	o.Scale = []string{"fixed", "fixed", "mad", "chi"}[rng.IntN(4)]
	return n, o
}

func finite(v reflect.Value) bool {
	var parts []reflect.Value
	switch v.Kind() {
	case reflect.Float64:
		return !math.IsNaN(0 * v.Float())
	case reflect.Pointer:
		return v.IsNil() || finite(v.Elem())
	case reflect.Struct:
		for i := range v.NumField() {
			parts = append(parts, v.Field(i))
		}
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			parts = append(parts, v.Index(i))
		}
	}
	return !slices.ContainsFunc(parts, func(part reflect.Value) bool { return !finite(part) })
}

// holdRough requires named faults or a sound result, and reports which it got.
func holdRough(t *testing.T, seed uint64) string {
	n, o := roughSurvey(seed)
	r, err := adjustment.Adjust(t.Context(), n, o)
	var faults network.Faults
	if err != nil && !errors.As(err, &faults) {
		t.Errorf("seed %d, %s: %v", seed, o.Method, err)
		return "error"
	}
	if r != nil && !finite(reflect.ValueOf(r)) {
		t.Errorf("seed %d, %s: the result is not finite", seed, o.Method)
	}
	if err != nil {
		return string(faults[0].Kind)
	}
	sum := 0.0
	for _, o := range r.Observations {
		sum += o.Redundancy.Value
	}
	if !r.Summary.Approximate {
		near(t, fmt.Sprint("seed ", seed, ": the sum of redundancies"), sum, float64(r.Summary.DOF), 1e-4)
	}
	return "adjusted"
}

func TestRoughSurveysGetAResultOrNamedFaults(t *testing.T) {
	const surveys = 400
	outcomes := map[string]int{}
	for seed := range uint64(surveys) {
		outcomes[holdRough(t, seed)]++
	}
	if outcomes["adjusted"] < surveys/2 || outcomes[string(network.Diverged)] > surveys/100 {
		t.Error(outcomes)
	}
}
