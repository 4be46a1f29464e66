package campaign

import (
	"context"
	"math"
	"slices"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/sparse"
	"github.com/netadjust/netadjust/linearize"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/robust"
	"github.com/netadjust/netadjust/sequential"
)

// An outline gives the figures of the stages between two anchors, without setting
// up an adjustment for each. The rows are linearized once, where the later anchor
// has put the points, and one factor takes them in stage by stage.
type outline struct {
	*intake
	options adjustment.Options
	later   *anchor
	model   *linearize.Model
	arrives [][]int // by stage from 0: its rows
	known   []bool  // by point: it has been determined

	// The later anchor's blunders leave kept as soon as the rows so far show them.
	kept     *runningSum
	all      *runningSum // the same as kept, if there are none or they are to be rejected
	blunders []int       // rows
	excused  []int       // the observations of those that have left

	method estimator // nil for least squares
}

type estimator interface {
	Add(context.Context, sequential.Group) (*robust.Fit, error)
}

// recursiveForm returns the estimator for some options, or nil.
func recursiveForm(o adjustment.Options) estimator {
	switch {
	case o.Reject || o.VarianceFactors:
	case o.Method == adjustment.Simplex:
		return sequential.NewL1(robust.Simplex)
	case o.Method == adjustment.Dikin:
		return sequential.NewDikin()
	case o.Method == adjustment.L1:
		return sequential.NewSimplex()
	case o.Method == adjustment.Huber:
		return sequential.NewHuber(sequential.HuberOptions{Tuning: o.Tuning.Value})
	}
	return nil
}

// outlineStages fills in the stages after one anchor, up to another, and reports
// whether it could. It changes none unless it reproduces both anchors. It is told
// each observation's stage, from 0.
func outlineStages(ctx context.Context, options adjustment.Options, from, to *anchor, stageOf []int, stages []adjustment.Stage) bool {
	if !alike(from, to) {
		return false
	}
	o := newOutline(options, to, stageOf)
	if !o.start(ctx, from) {
		return false
	}
	figures := slices.Clone(stages[from.stage:to.stage])
	for k := range figures {
		if o.add(ctx, o.arrives[from.stage+k], &figures[k]) != nil {
			return false
		}
	}
	if o.kept.reject(o.blunders, 0); !to.reproducedBy(o.kept.misfit) {
		return false
	}
	copy(stages[from.stage:], figures)
	return true
}

// alike reports whether two anchors have the same datum, and nearly the same test scale.
func alike(from, to *anchor) bool {
	return from.Result != nil && to.Result != nil && from.Result.Summary.Observations > 0 &&
		from.Handover.Defect == to.Handover.Defect && math.Abs(math.Log(from.Handover.TestScale/to.Handover.TestScale)) < 0.1
}

func (a *anchor) reproducedBy(got misfit) bool {
	want, scale := misfitOf(&a.Handover), a.Handover.TestScale
	return got.dof == want.dof && math.Abs(got.squares-want.squares) <= 0.05*scale*scale+1e-3*want.squares
}

// status returns that of an observation of the input, or else OK.
func (a *anchor) status(i int) adjustment.Status {
	if i < len(a.Handover.Statuses) {
		return a.Handover.Statuses[i]
	}
	return adjustment.OK
}

func newOutline(options adjustment.Options, later *anchor, stageOf []int) *outline {
	o := &outline{options: options, later: later, model: later.Model.Unheld(), known: make([]bool, len(later.Result.Points))}
	a, y := o.model.System()
	o.intake = newIntake(sparse.From(a), y)
	o.schedule(stageOf, later.stage)
	for row, i := range o.model.Rows() {
		if later.status(i) == adjustment.Rejected {
			o.blunders = append(o.blunders, row)
		}
	}
	o.kept = newRunningSum(o.a, o.y)
	if o.all = o.kept; o.blunders != nil && !options.Reject {
		o.all = newRunningSum(o.a, o.y)
	}
	return o
}

// schedule has weighted control arrive with the first observation of its coordinate.
func (o *outline) schedule(stageOf []int, stages int) {
	o.arrives = make([][]int, stages)
	first := slices.Repeat([]int{stages - 1}, o.a.Cols)
	for row, i := range o.model.Rows() { // the control comes last
		columns, _ := o.a.Row(row)
		stage := stages - 1
		if i < len(stageOf) {
			stage = stageOf[i]
		}
		for _, c := range columns {
			if i < len(stageOf) {
				first[c] = min(first[c], stage)
			} else {
				stage = min(stage, first[c])
			}
		}
		o.arrives[stage] = append(o.arrives[stage], row)
	}
}

// start takes in the rows of the earlier anchor, and reports whether they reproduce it.
func (o *outline) start(ctx context.Context, from *anchor) bool {
	without := func(rows []int, status adjustment.Status) []int {
		return slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return from.status(o.model.Rows()[row]) == status })
	}
	rows := slices.Concat(o.arrives[:from.stage]...)
	if from.Handover.Defect > 0 && o.hold(ctx, without(rows, adjustment.Unused)) != nil {
		return false
	}
	ready, _, err := o.take(ctx, rows)
	if err != nil || o.kept.add(ctx, without(ready, adjustment.Rejected), o.columns) != nil || !from.reproducedBy(o.kept.misfit) {
		return false
	}
	for p := range o.known {
		o.known[p] = from.Handover.Points[p].Adjusted != 0
	}
	// Of the rows that it rejected, the later anchor has cleared some.
	var cleared []int
	for _, row := range ready {
		switch i := o.model.Rows()[row]; {
		case from.status(i) != adjustment.Rejected:
		case o.later.status(i) == adjustment.Rejected:
			o.excused = append(o.excused, i)
		default:
			cleared = append(cleared, row)
		}
	}
	if o.kept.add(ctx, cleared, o.columns) != nil || o.all != o.kept && o.all.add(ctx, ready, o.columns) != nil {
		return false
	}
	o.dropBlunders()
	if o.method = recursiveForm(o.options); o.method != nil {
		_, err = o.method.Add(ctx, o.group(ready))
	}
	return err == nil
}

// add takes in the rows of one stage. It tests them as [history.testStage] does.
func (o *outline) add(ctx context.Context, rows []int, stage *adjustment.Stage) error {
	ready, fresh, err := o.take(ctx, rows)
	if err != nil {
		return err
	}
	o.describePoints(stage, fresh)
	allBefore, keptBefore := o.all.misfit, o.kept.misfit
	if err := o.kept.add(ctx, ready, o.columns); err != nil {
		return err
	}
	if o.all != o.kept {
		if err := o.all.add(ctx, ready, o.columns); err != nil {
			return err
		}
	} else {
		o.dropBlunders()
	}
	limit := limit{o.later.Result.Options.Confidence, o.later.Handover.TestScale}
	stage.Test = limit.testRise(allBefore, o.all.misfit)
	if stage.Test != nil && !stage.Test.Passed && o.all != o.kept && o.excused != nil {
		stage.Test, stage.Excused = limit.testRise(keptBefore, o.kept.misfit), slices.Sorted(slices.Values(o.excused))
	}
	if limit.tooLoose(stage.Test) {
		used := slices.DeleteFunc(slices.Clone(ready), func(row int) bool { return o.all.weights[row] == 0 })
		if stage.Test, err = limit.tighten(ctx, stage.Test, newPortion(o.later.Result.Network, o.model, o.a, o.y, used), limit.scale); err != nil {
			return err
		}
	}
	o.dropBlunders()
	return o.estimate(ctx, ready, stage)
}

// dropBlunders takes those out of kept that the rows so far show.
func (o *outline) dropBlunders() {
	for _, row := range o.kept.reject(o.blunders, o.later.Result.Summary.CriticalW*o.later.Handover.TestScale) {
		o.excused = append(o.excused, o.model.Rows()[row])
	}
}

func (o *outline) estimate(ctx context.Context, rows []int, stage *adjustment.Stage) error {
	stage.Method, stage.DOF = adjustment.LeastSquares, o.all.dof
	if o.method == nil {
		if stage.Objective = o.all.squares; stage.DOF > 0 {
			stage.Sigma0 = observations.Some(math.Sqrt(stage.Objective / float64(stage.DOF)))
		}
		return nil
	}
	fit, err := o.method.Add(ctx, o.group(rows))
	if err == nil {
		stage.Method, stage.Objective, stage.Steps = o.options.Method, fit.Objective, &adjustment.StageSteps{Count: fit.Iterations, Resumed: true}
	}
	return err
}

func (o *outline) describePoints(stage *adjustment.Stage, fresh []int32) {
	points := func(columns []int32) (found []int) {
		for _, c := range columns {
			if p, _, isCoordinate := o.model.Locate(o.model.Columns()[c]); isCoordinate {
				found = append(found, p)
			}
		}
		slices.Sort(found)
		return slices.Compact(found)
	}
	for _, p := range points(fresh) {
		if !o.known[p] {
			o.known[p], stage.NewPoints = true, append(stage.NewPoints, p)
		}
	}
	var loose []int32
	for _, row := range o.waiting {
		columns, _ := o.a.Row(row)
		loose = append(loose, columns...)
	}
	stage.Waiting = points(slices.DeleteFunc(loose, func(c int32) bool { return o.column[c] != open }))
}
