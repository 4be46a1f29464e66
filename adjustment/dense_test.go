package adjustment_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// A textbook adjustment is dense, differentiates numerically and borders the
// normal matrix with its datum conditions. It shares no method with ours.
type textbook struct {
	n       *network.Network
	rows    []int
	x       []float64 // three per point, then one orientation per point
	unknown []int
	datum   []bool // by unknown
}

func newTextbook(r *adjustment.Result) *textbook {
	n := r.Network
	b := &textbook{n: n, x: make([]float64, 4*len(n.Points))}
	for i, o := range r.Observations {
		if o.Status != adjustment.Rejected && o.Status != adjustment.Unused {
			b.rows = append(b.rows, i)
		}
	}
	chosen := observations.Axes(0)
	for _, p := range n.Points {
		chosen |= p.Datum
	}
	for p, point := range r.Points {
		copy(b.x[3*p:], point.Coordinates[:])
		for axis := range observations.Height + 1 {
			if point.Adjusted.Has(axis) {
				b.unknown, b.datum = append(b.unknown, 3*p+int(axis)), append(b.datum, chosen == 0 || n.Points[p].Datum.Has(axis))
			}
		}
	}
	for _, o := range r.Orientations {
		b.x[3*len(n.Points)+o.Station] = o.Value
		b.unknown, b.datum = append(b.unknown, 3*len(n.Points)+o.Station), append(b.datum, false)
	}
	return b
}

func (b *textbook) residual(row int) float64 {
	o := b.n.Observations[b.rows[row]]
	at := func(p int) observations.Vector { return observations.Vector(b.x[3*p:]) }
	reading, _ := o.Type.Evaluate(&observations.Geometry{From: at(o.From), To: at(o.To), Back: at(o.Back), Orientation: b.x[3*len(b.n.Points)+o.From]})
	return o.Type.Traits().Difference(reading, o.Value)
}

func (b *textbook) design() *mat.Dense {
	const step = 1e-3
	a := mat.NewDense(len(b.rows), len(b.unknown), nil)
	a.Apply(func(row, column int, _ float64) float64 {
		x := &b.x[b.unknown[column]]
		saved := *x
		*x = saved + step
		above := b.residual(row)
		*x = saved - step
		below := b.residual(row)
		*x = saved
		return (above - below) / (2 * step)
	}, a)
	return a
}

func (b *textbook) covariance() *mat.Dense {
	c, rowOf := mat.NewDense(len(b.rows), len(b.rows), nil), map[int]int{}
	for row, i := range b.rows {
		rowOf[i] = row
		c.Set(row, row, b.n.Observations[i].Sigma*b.n.Observations[i].Sigma)
	}
	for _, block := range b.n.Blocks {
		for k, v := range block.Covariance {
			i, iKept := rowOf[block.Observations[k/len(block.Observations)]]
			j, jKept := rowOf[block.Observations[k%len(block.Observations)]]
			if iKept && jKept {
				c.Set(i, j, v)
			}
		}
	}
	return c
}

// cofactor returns the covariance of the unknowns, and the datum conditions.
func (b *textbook) cofactor(t *testing.T, normal *mat.Dense, defect int) (mat.Matrix, *mat.Dense) {
	size := len(b.unknown)
	var svd mat.SVD
	var v mat.Dense
	svd.Factorize(normal, mat.SVDFull)
	svd.VTo(&v)
	if rank := svd.Rank(1e-13); rank != size-defect {
		t.Fatalf("the dense normal matrix has defect %d, not %d", size-rank, defect)
	}
	bordered := mat.NewDense(size+defect, size+defect, nil)
	bordered.Slice(0, size, 0, size).(*mat.Dense).Copy(normal)
	for i := range size {
		for k := 0; k < defect && b.datum[i]; k++ {
			bordered.Set(i, size+k, 1e6*v.At(i, size-1-k))
			bordered.Set(size+k, i, 1e6*v.At(i, size-1-k))
		}
	}
	return inverse(t, bordered).Slice(0, size, 0, size), bordered
}

func inverse(t *testing.T, m mat.Matrix) *mat.Dense {
	var out mat.Dense
	if err := out.Inverse(m); err != nil {
		t.Fatal(err)
	}
	return &out
}

func product(factors ...mat.Matrix) *mat.Dense {
	var out mat.Dense
	out.Product(factors...)
	return &out
}

func holdAgainstTextbook(t *testing.T, r *adjustment.Result) {
	b := newTextbook(r)
	a, c := b.design(), b.covariance()
	weight, v := inverse(t, c), mat.NewVecDense(len(b.rows), nil)
	for row := range b.rows {
		v.SetVec(row, b.residual(row))
	}
	q, bordered := b.cofactor(t, product(a.T(), weight, a), r.Summary.Defect)
	gain := product(q, a.T(), weight)
	near(t, "the step still to take", mat.Norm(product(gain, v), 1), 0, 1e-7)
	near(t, "the objective", r.Summary.Objective, product(v.T(), weight, v).At(0, 0), 1e-5)
	for k := range r.Summary.Defect {
		sum := 0.0
		for i, u := range b.unknown {
			if b.datum[i] {
				sum += bordered.At(len(b.unknown)+k, i) / 1e6 * (b.x[u] - b.n.Points[u/3].Coordinates[u%3])
			}
		}
		near(t, "a datum condition", sum, 0, 1e-7)
	}
	for i, u := range b.unknown {
		if u >= 3*len(r.Points) {
			near(t, "an orientation's sigma", r.Orientations[len(r.Orientations)-len(b.unknown)+i].Sigma, math.Sqrt(q.At(i, i)), 1e-10)
			continue
		}
		point := r.Points[u/3]
		near(t, "a sigma", point.Sigma[u%3], math.Sqrt(math.Abs(q.At(i, i))), 1e-8)
		if u%3 == 0 && point.Adjusted.Has(observations.North) {
			sin, cos := math.Sincos(point.Ellipse.Azimuth)
			along := sin*sin*q.At(i, i) + 2*sin*cos*q.At(i, i+1) + cos*cos*q.At(i+1, i+1)
			near(t, "a major axis", point.Ellipse.Major, math.Sqrt(along), 1e-8)
			near(t, "a minor axis", point.Ellipse.Minor, math.Sqrt(math.Abs(q.At(i, i)+q.At(i+1, i+1)-along)), 1e-7)
		}
	}
	var qvv mat.Dense
	qvv.Sub(c, product(a, q, a.T()))
	redundancy, spread, pull := product(&qvv, weight), product(weight, &qvv, weight), product(weight, v)
	for row, i := range b.rows {
		o, sigma := r.Observations[i], 1/math.Sqrt(spread.At(row, row))
		near(t, "a residual", o.Residual.Value, v.AtVec(row), 1e-9)
		near(t, "a redundancy", o.Redundancy.Value, redundancy.At(row, row), 1e-6)
		near(t, "a w", o.W.Value, pull.At(row, 0)*sigma, 1e-5)
		near(t, "an MDB in its sigmas", o.MDB.Value/sigma, 4.1321, 1e-4)
		moved := mat.NewVecDense(len(b.unknown), nil)
		moved.ScaleVec(o.MDB.Value, gain.ColView(row))
		near(t, "an effect", o.Effect.Value, math.Sqrt(math.Abs(product(moved.T(), a.T(), weight, a, moved).At(0, 0))), 1e-5)
		near(t, "a shift", o.Shift.Value, b.largestMove(moved, &b.n.Observations[i]), 1e-7)
	}
}

func (b *textbook) largestMove(moved *mat.VecDense, o *network.Observation) (most float64) {
	marks, count := o.Marks()
	for _, p := range marks[:count] {
		length := 0.0
		for i, u := range b.unknown {
			if u/3 == p && o.Type.Traits().Axes.Has(observations.Axis(u%3)) {
				length = math.Hypot(length, moved.AtVec(i))
			}
		}
		most = math.Max(most, length)
	}
	return most
}

func TestStatisticsMatchADenseAdjustment(t *testing.T) {
	type types = []observations.Type
	for name, c := range map[string]struct {
		types types
		open  string
	}{
		"leveling":       {types{observations.HeightDifference{}}, "[shift in height]"},
		"distances":      {types{observations.Distance{}}, "[shift east shift north rotation]"},
		"both":           {types{observations.Distance{}, observations.HeightDifference{}}, "[shift east shift north shift in height rotation]"},
		"directions":     {types{observations.Direction{}}, "[shift east shift north rotation scale]"},
		"azimuths":       {types{observations.Angle{}, observations.Azimuth{}}, "[shift east shift north scale]"},
		"total station":  {totalStation, "[shift east shift north shift in height rotation]"},
		"theodolite":     {types{observations.Direction{}, observations.Zenith{}}, "[shift east shift north shift in height rotation scale]"},
		"slope distance": {types{observations.SlopeDistance{}}, "[shift east shift north shift in height rotation tilt to the east tilt to the north]"},
		"vectors":        {vectors, "[shift east shift north shift in height]"},
	} {
		for _, control := range []string{"fixed", "weighted", "free", "datum"} {
			t.Run(name+" "+control, func(t *testing.T) {
				n := simulate.Site{Points: 6, Fixed: 3, Types: c.types, Correlated: len(c.types) > 2, Seed: 4}.Survey().Network
				for p := range 3 {
					switch point := &n.Points[p]; control {
					case "weighted":
						point.Fixed, point.Sigma = 0, observations.Vector{0.003, 0.004, 0.005}
					case "datum":
						point.Fixed, point.Datum = 0, observations.Space
					}
				}
				r := adjust(t, n, options{Free: control == "free", Variance: adjustment.APriori})
				if open := fmt.Sprint(r.Summary.Datum); (control == "free" || control == "datum") != (open == c.open) {
					t.Errorf("the open motions are %s", open)
				}
				holdAgainstTextbook(t, r)
			})
		}
	}
}

func TestRejectingFromACorrelatedBlock(t *testing.T) {
	n := simulate.Site{Points: 5, Fixed: 1, Types: vectors, Correlated: true, Seed: 2}.Survey().Network
	const wrong = 21 // first of its block, so that whitening alone would smear it over the others
	n.Observations[wrong].Value += 0.05
	plain := adjust(t, n, options{})
	r := adjust(t, n, options{Reject: true, Variance: adjustment.APriori})
	if rows := rejected(r); len(rows) != 1 || rows[0] != wrong {
		t.Fatalf("rejected %v", rows)
	}
	holdAgainstTextbook(t, r)
	near(t, "w as if taken back", r.Observations[wrong].W.Value, plain.Observations[wrong].W.Value, 1e-6)
	near(t, "the blunder", r.Suspects[0].Blunder, 0.05, 3*r.Suspects[0].Sigma)
}

// A block this large goes through the dense kernels in several bands.
func TestOneLargeBlockMatchesADenseAdjustment(t *testing.T) {
	n := simulate.Grid{Leveling: true, Points: 64, Seed: 3}.Survey().Network
	var block network.Block
	for i, a := range n.Observations {
		block.Observations = append(block.Observations, i)
		for k, b := range n.Observations {
			block.Covariance = append(block.Covariance, a.Sigma*b.Sigma*math.Pow(0.2, math.Abs(float64(i-k))))
		}
	}
	n.Blocks = []network.Block{block}
	holdAgainstTextbook(t, adjust(t, n, options{Variance: adjustment.APriori}))
	n.Observations[70].Value += 0.03
	r := adjust(t, n, options{Reject: true, Variance: adjustment.APriori})
	if !slices.Contains(rejected(r), 70) {
		t.Errorf("rejected %v", rejected(r))
	}
	holdAgainstTextbook(t, r)
}

func TestRelativePrecisionMatchesADenseAdjustment(t *testing.T) {
	n := simulate.Grid{Points: 36, Seed: 3}.Survey().Network
	for _, pairs := range [][][2]string{nil, {{"P1", "P2"}, {"P3", "P30"}, {"P9", "P17"}}} {
		r := adjust(t, n, options{Free: true, Variance: adjustment.APriori, Pairs: pairs, RelativeTolerance: adjustment.Tolerance{Constant: 0.005, PPM: 3}})
		if want := map[bool]int{true: len(n.Observations), false: 3}[pairs == nil]; len(r.Relative) != want {
			t.Fatalf("%d pairs, want %d", len(r.Relative), want)
		}
		b := newTextbook(r)
		a := b.design()
		q, _ := b.cofactor(t, product(a.T(), inverse(t, b.covariance()), a), 3)
		for _, pair := range r.Relative {
			d := mat.NewDense(2, len(b.unknown), nil)
			for axis := range 2 {
				d.Set(axis, 2*pair.To+axis, 1)
				d.Set(axis, 2*pair.From+axis, -1)
			}
			major := 2.44775 * math.Sqrt(largestEigenvalue(product(d, q, d.T())))
			near(t, "a relative ellipse", pair.Ellipse.Major, major, 1e-7)
			if pair.Passed != (major <= 0.005+3e-6*pair.Distance.Value) {
				t.Errorf("%+v is misjudged", pair)
			}
		}
	}
}

func largestEigenvalue(m mat.Matrix) float64 {
	var svd mat.SVD
	svd.Factorize(m, mat.SVDNone)
	return svd.Values(nil)[0]
}
