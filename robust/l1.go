package robust

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/internal/l1"
	"github.com/netadjust/netadjust/internal/sparse"
)

// L1Options are the options of [L1], [Simplex] and [Dikin].
type L1Options struct {
	// MaxIterations limits interior steps and simplex pivots together. Zero
	// sets a limit that grows with the system and is far above its needs.
	MaxIterations int

	// Warm is an earlier fit, by any of the three, whose X has since become the
	// origin: the system was linearized again there, or y was replaced by the
	// residuals. Rows and columns may have been appended. It is not changed, and
	// a poor one costs only time.
	Warm *L1Fit
	// Added counts new rows that stand among the old ones, where Warm has been
	// spread out to give each a dual of zero.
	Added int

	// Prefer lists rows, each once. Among equal optima, the fit is the one that
	// leaves them the least residuals. The Basis of an earlier fit thus keeps
	// that fit wherever it is still as good as any.
	Prefer []int32

	// Recentre spares [L1] a second fit where a and y are those of a linearize.Model
	// that is not linear. It may be called once, near the optimum, and must then move
	// the model by x and have it fill a and y anew. The fit's X starts from there.
	Recentre func(x []float64)
}

// An L1Fit minimizes Σ|y − Ax|, its Objective. It is a vertex: at least as many
// rows fit exactly as there are unknowns. Its Weights are min(1, 1/|residual|),
// which show how far each row is discounted and play no part in the solution.
type L1Fit struct {
	Fit

	// Dual proves the fit: AᵀDual = 0, no entry is beyond ±1, and at the
	// optimum an entry is the sign of its residual wherever that is not zero.
	Dual []float64
	// Gap is Objective − yᵀDual. No X has an objective lower by more than this.
	Gap float64
	// Unique is false if X can move without raising the objective (by more than
	// 1e-8 of the change in the rows that it frees), or if it is not optimal.
	// Here residuals under 1e-6 standard deviations count as zero.
	Unique bool
	// Basis lists the rows that define the vertex, one for each unknown. It is
	// nil if the fit is not optimal.
	Basis []int32
}

// L1 minimizes Σ|y − Ax| exactly, by the fastest route. If every row is a
// multiple of one unknown or of the difference of two, as in leveling, that is
// the network simplex method. Otherwise it is Mehrotra's interior-point method,
// followed by simplex pivots to a vertex.
//
// Columns that depend on each other give [ErrRank].
func L1(ctx context.Context, a mat.Matrix, y []float64, options L1Options) (*L1Fit, error) {
	return fitL1(ctx, l1.Fastest, a, y, options)
}

// Simplex is [L1] by a sparse form of the simplex method of Barrodale and
// Roberts (1973), which passes several vertices in each step.
func Simplex(ctx context.Context, a mat.Matrix, y []float64, options L1Options) (*L1Fit, error) {
	return fitL1(ctx, l1.Simplex, a, y, options)
}

// Dikin is [L1] by affine scaling, after Khodabandeh and Amiri-Simkooei (2011).
// It stops when the duality gap is 1e-8 of the objective or can fall no further,
// and simplex pivots then take the result to a vertex. With a warm fit of fewer
// rows it is their recursive algorithm; a warm fit of the same rows is mended by
// pivots alone, if few will do.
func Dikin(ctx context.Context, a mat.Matrix, y []float64, options L1Options) (*L1Fit, error) {
	return fitL1(ctx, l1.Dikin, a, y, options)
}

type l1Method func(context.Context, l1.Problem) (*l1.Solution, error)

func fitL1(ctx context.Context, method l1Method, a mat.Matrix, y []float64, options L1Options) (*L1Fit, error) {
	problem, err := l1Problem(a, y, options)
	if err != nil {
		return nil, err
	}
	s, err := method(ctx, problem)
	if err == nil {
		s, err = l1.Prefer(ctx, problem, s, options.Prefer)
	}
	switch {
	case errors.Is(err, l1.ErrRank):
		return nil, ErrRank
	case errors.Is(err, sparse.ErrNotFinite):
		return nil, fmt.Errorf("%w: %w", ErrArgument, err)
	case s == nil:
		return nil, err
	}
	fit := &L1Fit{
		Fit:  Fit{X: s.X, Residuals: s.Residuals, Weights: make([]float64, len(y)), Objective: s.Objective, Iterations: s.Iterations},
		Dual: s.Dual, Gap: s.Gap, Unique: s.Unique, Basis: s.Basis,
	}
	for i, r := range s.Residuals {
		fit.Weights[i] = 1 / max(1, math.Abs(r))
	}
	if err == nil {
		return fit, nil
	}
	if fit.Stop = Stalled; errors.Is(err, l1.ErrLimit) {
		fit.Stop = IterationLimit
	}
	return fit, fmt.Errorf("%w: %w, with a duality gap of %.3g after %d iterations", ErrNotConverged, err, s.Gap, s.Iterations)
}

func l1Problem(a mat.Matrix, y []float64, options L1Options) (l1.Problem, error) {
	m, err := design(a, y)
	if err != nil {
		return l1.Problem{}, err
	}
	p := l1.Problem{A: m, Y: y, Limit: options.MaxIterations, Added: max(options.Added, 0)}
	if _, shared := a.(*sparse.Matrix); shared {
		p.Recentre = options.Recentre
	}
	if p.Limit < 0 {
		return p, fmt.Errorf("%w: MaxIterations is %d", ErrArgument, p.Limit)
	}
	if slices.ContainsFunc(options.Prefer, func(i int32) bool { return i < 0 || int(i) >= m.Rows }) {
		return p, fmt.Errorf("%w: a preferred row is not among the %d", ErrArgument, m.Rows)
	}
	warm := options.Warm
	if warm == nil {
		return p, nil
	}
	if len(warm.Dual) > m.Rows || len(warm.X) > m.Cols {
		return p, fmt.Errorf("%w: the warm fit has %d rows and %d unknowns, the system only %d and %d",
			ErrArgument, len(warm.Dual), len(warm.X), m.Rows, m.Cols)
	}
	usable := len(warm.Basis) > 0 &&
		!slices.ContainsFunc(warm.Basis, func(i int32) bool { return i < 0 || int(i) >= len(warm.Dual) }) &&
		!slices.ContainsFunc(warm.Dual, func(d float64) bool { return math.Abs(d) > 1 || math.IsNaN(d) })
	if usable {
		p.Warm = &l1.Solution{X: warm.X, Dual: warm.Dual, Basis: warm.Basis}
	}
	return p, nil
}
