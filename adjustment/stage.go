package adjustment

import (
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// A Stage is the state of a campaign after one addition. Its indexes refer to
// the final Result.
type Stage struct {
	Number int // from 1
	Name   string
	Method Method
	Inputs []network.Input

	Added     int // observations that the stage brought
	DOF       int
	Objective float64
	Sigma0    Optional
	Test      *StageTest  // nil for the first stage, and for one that adds no redundancy
	Excused   []int       // earlier blunders, which Test leaves out
	Steps     *StageSteps // nil unless the method has a recursive form

	NewPoints   []int   // determined for the first time
	Waiting     []int   // points that cannot be determined yet
	Shifts      []Shift // of the points that the stage before had adjusted
	NewSuspects []int   // older observations that passed their test until now
	// Moved counts the significant shifts. It is absent if an old campaign file
	// did not record it.
	Moved Optional

	// Residuals and Statuses run over the observations known at this stage,
	// which are the first ones of the final Result. They are nil, and so are
	// Shifts, for the early stages of a long history.
	Residuals []Optional
	Statuses  []Status
}

// A StageTest asks whether the new observations fit the earlier ones.
type StageTest struct {
	Statistic float64 // the rise in Σt² per degree of freedom gained
	DOF       int     // gained
	Critical  float64 // at Options.Confidence
	Passed    bool
	// Alone means that the earlier observations are too poor to be tested against,
	// so that the test is of the new ones among themselves.
	Alone bool
}

// StageSteps tell what it took a recursive estimator to reach a stage's optimum.
type StageSteps struct {
	Count   int  // pivots, affine-scaling steps or Newton steps, over all linearizations
	Resumed bool // it went on from the optimum of the stage before
}

// A Shift is how one stage moved a point.
type Shift struct {
	Point       int
	Axes        observations.Axes
	Delta       observations.Vector
	Significant bool
	// SigmaBefore and SigmaAfter are the root of the sum of the point's
	// variances, a priori, so that they show the gain from geometry alone.
	SigmaBefore, SigmaAfter float64
}
