package adjustment

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

func typeName(o *network.Observation) string {
	if o.Control {
		return "weighted control"
	}
	return o.Type.Traits().Name
}

func groupName(o *network.Observation) string { return o.Group }

func (j *job) hasGroups() bool {
	return slices.ContainsFunc(j.net.Observations, func(o network.Observation) bool { return o.Group != "" })
}

// varianceFactors splits Σt² and the redundancy by name, in order of first
// appearance. It leaves out the rows that skip names.
func (s *solution) varianceFactors(tests []rowTest, name func(*network.Observation) string, skip func(row int) bool) []VarianceFactor {
	var factors []VarianceFactor
	var squares []float64
	index := map[string]int{}
	k := 0
	for row, t := range s.y {
		if skip(row) {
			continue
		}
		if key := name(s.observation(row)); k == len(factors) || factors[k].Name != key {
			var seen bool
			if k, seen = index[key]; !seen {
				k, index[key] = len(factors), len(factors)
				factors, squares = append(factors, VarianceFactor{Name: key}), append(squares, 0)
			}
		}
		factors[k].Observations++
		factors[k].Redundancy += tests[row].redundancy
		squares[k] += t * t
	}
	for k := range factors {
		if factors[k].Redundancy > 0.01 {
			factors[k].Sigma0 = observations.Some(math.Sqrt(squares[k] / factors[k].Redundancy))
		}
	}
	return factors
}

func (j *job) describeVarianceFactors(s *solution) {
	r := j.result
	skip := func(row int) bool {
		status := r.Observations[s.model.Rows()[row]].Status
		return status == Rejected || status == Suspected && r.Summary.Approximate
	}
	r.ByType = s.varianceFactors(j.tests, typeName, skip)
	rescaled := r.ByType
	if j.hasGroups() {
		r.ByGroup = s.varianceFactors(j.tests, groupName, skip)
		rescaled = r.ByGroup
	}
	for k := range rescaled {
		if applied, ok := j.applied[rescaled[k].Name]; ok {
			rescaled[k].Applied = observations.Some(applied)
		}
	}
}

// weighGroups estimates the variance factors. Blunders must not count, or a
// factor would hide them. Finding them needs the factors, so the two take
// turns, starting from one robust scale for all.
func (j *job) weighGroups(s *solution) (*solution, error) {
	scale, err := j.testScale(s)
	if err != nil {
		return nil, err
	}
	j.applied = map[string]float64{}
	var before []bool
	for range 10 {
		if err := j.searchBlunders(s, affordable(s, scale)); err != nil {
			return nil, err
		}
		if slices.Equal(before, s.aside) {
			break
		}
		before, scale = s.aside, 1
		if s, err = j.rescale(s); err != nil {
			return nil, err
		}
	}
	j.warnOfFactors()
	return j.resolve(s, j.net, nil)
}

// warnOfFactors says how the sigmas were changed. A very large factor is more
// likely to hide blunders than to mend a sigma.
func (j *job) warnOfFactors() {
	factors := slices.Collect(maps.Values(j.applied))
	if len(factors) == 0 {
		return
	}
	size := fmt.Sprintf("%.2f", slices.Max(factors))
	if len(factors) > 1 {
		size = fmt.Sprintf("%.2f to %s", slices.Min(factors), size)
	}
	j.warn("the sigmas were multiplied by estimated factors of %s, which the tests and closures use; the global test no longer checks the sigmas", size)
	if slices.Max(factors) > 10 {
		j.findings.open = true
		j.warn("a variance factor above 10 may hide blunders; check without --variance-factors")
	}
}

// rescale estimates a variance factor for each group, or for each type if there
// are no groups, and readjusts until each has a sigma0 of one (Förstner's
// iteration).
func (j *job) rescale(s *solution) (*solution, error) {
	const leastRedundancy = 3 // with less, the estimate is mostly noise
	j.begin("estimating variance factors")
	name := typeName
	if j.hasGroups() {
		name = groupName
	}
	aside, worst := s.aside, math.Inf(1)
	for round := 0; round < 30 && worst > 1e-3; round++ {
		c, err := s.covariance(j.ctx)
		if err != nil {
			return nil, err
		}
		by := map[string]float64{}
		worst = 0
		for _, f := range s.varianceFactors(s.testRows(c), name, s.isAside) {
			if f.Redundancy >= leastRedundancy && f.Sigma0.Value > 1e-3 {
				by[f.Name], worst = f.Sigma0.Value, math.Max(worst, math.Abs(f.Sigma0.Value-1))
			} else if round == 0 {
				j.warn("%q has too little redundancy or misfit for a variance factor, and keeps its sigmas", cmp.Or(f.Name, "no group"))
			}
		}
		j.multiplySigmas(name, by)
		if s, err = j.resolve(s, j.net, aside); err != nil {
			return nil, err
		}
	}
	if worst > 1e-3 {
		j.warn("the variance factors were still changing by %.1f %% when their iteration stopped", 100*worst)
	}
	return s, nil
}

func (j *job) multiplySigmas(name func(*network.Observation) string, by map[string]float64) {
	for key, factor := range by {
		if earlier, ok := j.applied[key]; ok {
			factor *= earlier
		}
		j.applied[key] = factor
	}
	all := j.editObservations()
	factorOf := func(i int) float64 {
		if factor, ok := by[name(&all[i])]; ok {
			return factor
		}
		return 1
	}
	for i := range all {
		all[i].Sigma *= factorOf(i)
	}
	j.net.Blocks = slices.Clone(j.net.Blocks)
	for k, b := range j.net.Blocks {
		scaled := slices.Clone(b.Covariance)
		for entry := range scaled {
			scaled[entry] *= factorOf(b.Observations[entry/len(b.Observations)]) * factorOf(b.Observations[entry%len(b.Observations)])
		}
		j.net.Blocks[k].Covariance = scaled
	}
}

// resolve adjusts n, a variant of s's network with the same rows, by least
// squares from s's coordinates.
func (j *job) resolve(s *solution, n *network.Network, aside []bool) (*solution, error) {
	next, err := newSolution(n, s.coordinates())
	if err != nil {
		return nil, err
	}
	next.iterations = s.iterations
	next.setAside(aside)
	return next, next.iterate(j.ctx, j.options.MaxIterations)
}
