package campaign

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/sparse"
	"github.com/netadjust/netadjust/linearize"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/robust"
)

// A misfit is the Σt² of least squares, with its degrees of freedom. A robust
// criterion has no distribution to be tested against.
type misfit struct {
	squares float64
	dof     int
}

func misfitOf(h *adjustment.Handover) misfit { return misfit{h.Squares, h.DOF} }

func misfitOfResult(r *adjustment.Result) misfit {
	if r == nil {
		return misfit{}
	}
	return misfit{r.Summary.Objective, r.Summary.DOF}
}

// A limit is what a stage is tested against.
type limit struct {
	confidence float64
	scale      float64 // of the sigmas, as the earlier stages gave it
}

// testRise tests the rise in the misfit. If the new observations fit the old, it
// is chi-square with the degrees of freedom gained.
func (l limit) testRise(before, after misfit) *adjustment.StageTest {
	gained := after.dof - before.dof
	if gained <= 0 {
		return nil
	}
	test := &adjustment.StageTest{
		Statistic: max(after.squares-before.squares, 0) / float64(gained), DOF: gained,
		Critical: distuv.ChiSquared{K: float64(gained)}.Quantile(l.confidence) / float64(gained) * l.scale * l.scale,
	}
	test.Passed = test.Statistic <= test.Critical
	return test
}

// optimism is the largest scale that is put down to the sigmas, and so granted
// to a new stage too. A larger one may be due to a bad day.
const optimism = 3

// tooLoose reports whether a test may have passed only because the earlier stages are bad.
func (l limit) tooLoose(test *adjustment.StageTest) bool {
	return test != nil && test.Passed && l.scale > optimism
}

// tighten replaces such a test by one that owes nothing to the earlier scale.
// The new rows are tested among themselves, since sound ones would not fit bad
// old ones. If they do not check one another, nothing vouches for them. It is told
// the scale that the old and the new rows give together.
func (l limit) tighten(ctx context.Context, joint *adjustment.StageTest, rows portion, together float64) (*adjustment.StageTest, error) {
	const (
		ample  = 10 // degrees of freedom, with fewer of which the rows give no scale of their own
		absurd = 50 // a scale that not even assumed sigmas explain
	)
	sum := newRunningSum(rows.a, rows.y)
	all := make([]int, rows.a.Rows)
	for row := range all {
		all[row] = row
	}
	if err := sum.add(ctx, all, rows.a.Cols); err != nil {
		return nil, err
	}
	dependent := sum.factor.Dependent()
	own, strict := misfit{sum.squares, sum.dof + len(dependent)}, limit{l.confidence, 1}
	if rows.assumed { // then only the data can say what is good
		scale := together
		if own.dof >= ample {
			regular, _ := submatrix(rows.a, all, func(c int32) bool { return !slices.Contains(dependent, int(c)) })
			alone, _ := robust.NetworkScale(ctx, regular, rows.y) // 0 if they agree exactly
			scale = min(scale, alone)
		}
		if scale <= absurd {
			strict.scale = max(scale, 1)
		}
		if l.scale <= optimism*strict.scale {
			return joint, ctx.Err()
		}
	}
	if own.dof == 0 {
		return strict.testRise(misfit{}, misfit{joint.Statistic * float64(joint.DOF), joint.DOF}), nil
	}
	test := strict.testRise(misfit{}, own)
	test.Alone = true
	return test, ctx.Err()
}

// A portion is some rows of a system, in the columns that they touch.
type portion struct {
	a       *sparse.Matrix
	y       []float64
	assumed bool // most of their sigmas are
}

func newPortion(n *network.Network, model *linearize.Model, a *sparse.Matrix, y []float64, rows []int) (p portion) {
	assumed := 0
	for _, row := range rows {
		if p.y = append(p.y, y[row]); n.Observations[model.Rows()[row]].SigmaAssumed {
			assumed++
		}
	}
	p.a, _ = submatrix(a, rows, func(int32) bool { return true })
	p.assumed = 2*assumed > len(rows)
	return p
}

// submatrix returns some rows in those of their columns that are wanted, which it lists.
func submatrix(a *sparse.Matrix, rows []int, wanted func(column int32) bool) (part *sparse.Matrix, columns []int32) {
	part, local := sparse.New(0), map[int32]int32{}
	for _, row := range rows {
		index, values := a.Row(row)
		for k, c := range index {
			if !wanted(c) {
				continue
			}
			if _, listed := local[c]; !listed {
				local[c], columns = int32(len(columns)), append(columns, c)
			}
			part.Index, part.Value = append(part.Index, local[c]), append(part.Value, values[k])
		}
		part.AppendRow(nil, nil)
	}
	part.Cols = len(columns)
	return part, columns
}
