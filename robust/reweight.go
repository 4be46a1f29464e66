package robust

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/internal/regress"
	"github.com/netadjust/netadjust/internal/sparse"
)

// A reweighter holds an iterate, and moves it by weighted least-squares steps
// on Σ wᵢrᵢ² plus a penalty.
type reweighter struct {
	m       *sparse.Matrix
	y       []float64
	factor  *sparse.Factor
	penalty regress.Penalty

	x, r       []float64 // the iterate and its residuals
	d, q       []float64 // the last direction, and Ad
	force      []float64 // each row's wᵢrᵢ, from which direct finds a direction
	iterations int

	lastGradient []float64 // of directConjugate
	lastFall     float64
}

func newReweighter(m *sparse.Matrix, y []float64) *reweighter {
	byRow := func() []float64 { return make([]float64, m.Rows) }
	byCol := func() []float64 { return make([]float64, m.Cols) }
	w := &reweighter{
		m: m, y: y, factor: m.NewFactor(),
		x: byCol(), r: byRow(), d: byCol(), q: byRow(), force: byRow(),
	}
	copy(w.r, y)
	return w
}

func (w *reweighter) moveTo(x []float64) {
	copy(w.x, x)
	w.m.Residuals(w.r, w.y, w.x)
}

func (w *reweighter) advance(length float64) {
	floats.AddScaled(w.x, length, w.d)
	w.m.Residuals(w.r, w.y, w.x)
}

// gradient sets dst to the direction of steepest descent that the forces give.
func (w *reweighter) gradient(dst []float64) {
	w.m.MulTransVec(dst, w.force)
	w.penalty.AddPull(dst, w.x)
}

// direct sets d and q from the forces and the present factor.
func (w *reweighter) direct() {
	w.gradient(w.d)
	w.factor.Solve(w.d)
	w.m.MulVec(w.q, w.d)
}

// directConjugate is direct, with as much of the last direction added as the
// rule of Polak and Ribière asks. Plain reweighting creeps where a loss is
// concave; this takes such slow modes in a few steps.
func (w *reweighter) directConjugate() {
	g := make([]float64, w.m.Cols)
	w.gradient(g)
	z := slices.Clone(g)
	w.factor.Solve(z)
	fall, keep := floats.Dot(g, z), 0.0
	if w.lastFall > 0 {
		keep = (fall - floats.Dot(w.lastGradient, z)) / w.lastFall
	}
	if !(keep > 0) || keep*math.Abs(floats.Dot(g, w.d)) > fall/2 {
		keep = 0
	}
	floats.AddScaledTo(w.d, z, keep, w.d)
	w.m.MulVec(w.q, w.d)
	w.lastGradient, w.lastFall = g, fall
}

// solve moves to the weighted least-squares solution. The second pass removes
// most of the rounding error of the normal equations.
func (w *reweighter) solve(ctx context.Context, weights []float64) error {
	if err := w.factor.Factorize(ctx, weights, w.penalty.Diagonal); err != nil {
		return err
	}
	w.refine(weights)
	w.refine(weights)
	return nil
}

// refine takes one full step, with the present factor and its weights.
func (w *reweighter) refine(weights []float64) {
	floats.MulTo(w.force, weights, w.r)
	w.direct()
	w.advance(1)
}

// respond sets d to N⁻¹aᵢ and q to Ad: how the fit answers a push on row i.
// It returns the row's leverage aᵢᵀN⁻¹aᵢ.
func (w *reweighter) respond(i int) float64 {
	clear(w.d)
	index, value := w.m.Row(i)
	for k, j := range index {
		w.d[j] = value[k]
	}
	w.factor.Solve(w.d)
	w.m.MulVec(w.q, w.d)
	return w.q[i]
}

// factorRank is the rank of the present factor.
func (w *reweighter) factorRank() int { return w.m.Cols - len(w.factor.Dependent()) }

// leverages returns aᵢᵀN⁻¹aᵢ for each row, from the present factor.
func (w *reweighter) leverages(ctx context.Context) ([]float64, error) {
	inverse, err := w.factor.Inverse(ctx)
	if err != nil {
		return nil, err
	}
	h := make([]float64, w.m.Rows)
	inverse.Leverages(h)
	return h, nil
}

// redundancies returns the redundancy number of each row, given the weights
// of the present factor. It is 0 for a row with no weight.
func (w *reweighter) redundancies(ctx context.Context, weights []float64) ([]float64, error) {
	h, err := w.leverages(ctx)
	for i := range h {
		if h[i] = max(0, 1-weights[i]*h[i]); weights[i] == 0 {
			h[i] = 0
		}
	}
	return h, err
}

// normalProduct returns (AᵀWA + penalty)v.
func (w *reweighter) normalProduct(weights, v []float64) []float64 {
	w.m.MulVec(w.q, v)
	floats.Mul(w.q, weights)
	product := make([]float64, len(v))
	w.m.MulTransVec(product, w.q)
	for j, p := range w.penalty.Diagonal {
		product[j] += p * v[j]
	}
	return product
}

// nullPart returns Zᵀu, where Z holds the null vectors of the dependent columns.
func (w *reweighter) nullPart(weights, u []float64) []float64 {
	solved := slices.Clone(u)
	w.factor.Solve(solved)
	seen := w.normalProduct(weights, solved)
	var part []float64
	for _, j := range w.factor.Dependent() {
		part = append(part, u[j]-seen[j])
	}
	return part
}

// shorten moves x to the point of least norm that the weighted rows cannot
// tell from it, by conjugate gradients on ZᵀZ. Z itself is never stored.
func (w *reweighter) shorten(ctx context.Context, weights []float64) error {
	if err := w.factor.Factorize(ctx, weights, w.penalty.Diagonal); err != nil {
		return err
	}
	gradient := w.nullPart(weights, w.x)
	direction := slices.Clone(gradient)
	size := floats.Dot(gradient, gradient)
	for k, enough := 0, 1e-24*size; size > enough && k < 10*len(gradient) && ctx.Err() == nil; k++ {
		z := w.factor.NullCombination(w.factor.Dependent(), direction)
		floats.AddScaled(w.x, -floats.Dot(z, w.x)/floats.Dot(z, z), z)
		gradient = w.nullPart(weights, w.x)
		previous := size
		size = floats.Dot(gradient, gradient)
		floats.AddScaledTo(direction, gradient, size/previous, direction)
	}
	w.m.Residuals(w.r, w.y, w.x)
	return ctx.Err()
}

// unsupported lists the unknowns that the rows with some weight left do not
// determine: those that a random null vector moves.
func (w *reweighter) unsupported(ctx context.Context, weights []float64) ([]int, error) {
	const noWeight = 1e-8
	kept := make([]float64, len(weights))
	for _, i := range indicesWhere(len(kept), func(i int) bool { return weights[i] > noWeight }) {
		kept[i] = 1
	}
	if err := w.factor.Factorize(ctx, kept, w.penalty.Diagonal); err != nil {
		return nil, err
	}
	z := w.factor.FreeMotion()
	return indicesWhere(len(z), func(j int) bool { return math.Abs(z[j]) > 1e-5 }), nil
}

// failure returns the error that goes with a reason to stop.
func (w *reweighter) failure(stop Stop) error {
	if stop == Converged {
		return nil
	}
	return fmt.Errorf("%w: %v after %d iterations", ErrNotConverged, stop, w.iterations)
}
