package adjustment

import (
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// Optional is a number that may not apply.
type Optional = observations.Optional

// A Result is plain data, in metres and radians. It holds no NaN or infinity.
// Every int named for a point or an observation indexes Points or Observations.
type Result struct {
	// Network is the network as adjusted: Options.Fix and Options.Free are
	// applied, it is [network.Network.Localized], and weighted control follows the
	// input's observations.
	Network *network.Network
	Options Options // with the defaults filled in

	Converged  bool
	Iterations int
	Verdict    Verdict
	Summary    Summary

	Points       []Point       // parallel to Network.Points
	Observations []Observation // parallel to Network.Observations
	Orientations []Orientation // one per direction set

	Suspects     []Suspect        // rejected and suspect observations, the worst first
	Control      []ControlFinding // control that disagrees with the survey, the worst first
	ControlTests []ControlFinding // every control point that is observed
	ByType       []VarianceFactor
	ByGroup      []VarianceFactor // empty if there are no groups

	Closures *network.Closures // nil if left out for size; see Options.Full
	Relative []Relative
	Lines    []Line  // those observed in the plane, and Options.Pairs
	Path     *Path   // HuberPath only
	Stages   []Stage // campaigns only

	Dropped  []network.Fault  // what Options.DropUnsolvable went on without
	Findings network.Findings // the most serious first; they include the network's own

	Notes    []string // the notes among the findings, as sentences
	Warnings []string // the doubts and the warnings
}

// A Verdict sums up a result. Its text appears in JSON.
type Verdict string

// The verdicts, from best to worst.
const (
	Passed       Verdict = "passed"        // the tests pass; a sigma0 that is too small is only warned of
	Cleaned      Verdict = "cleaned"       // they pass now that blunders are set aside
	Untested     Verdict = "untested"      // there is no redundancy, so nothing could be tested
	Doubtful     Verdict = "doubtful"      // something fails by little, or the blame is unsure
	Failed       Verdict = "failed"        // gross errors: the coordinates must not be used
	NotConverged Verdict = "not_converged" // iteration did not settle
)

// A Summary holds the figures of the whole network.
type Summary struct {
	Observations int // those adjusted, weighted control included
	Unknowns     int
	Defect       int
	DOF          int // Observations − Unknowns + Defect

	Suspect, Rejected, Unchecked, Unused int // observations by status

	Objective  float64     // the method's criterion
	Sigma0     Optional    // absent without redundancy; after a robust fit, a robust estimate
	GlobalTest *GlobalTest // nil without redundancy, and after a robust fit
	Variance   Variance    // what the reported precision is in fact scaled by
	// Approximate says that precision and tests follow a robust fit, for which
	// they are not exact. Every report must say so.
	Approximate bool

	Datum       []string // the motions that the observations leave open, such as "rotation"
	DatumPoints int      // the points that settle them

	// An observation is suspect when |w| exceeds CriticalW · TestScale.
	// TestScale is 1, or a robust sigma0 where the sigmas cannot be trusted.
	CriticalW   float64
	TestScale   float64
	CriticalTau Optional // Pope's, at the same alpha

	// A sigma times LineFactor, and an ellipse times EllipseFactor, hold the
	// truth with the chance Options.Confidence.
	LineFactor, EllipseFactor float64

	Gap       Optional    // L1: the duality gap
	NotUnique bool        // L1: other coordinates reach the same objective
	Scale     Optional    // M-estimates and tau: the scale, in sigmas
	Tuning    Optional    // M-estimates: the constant used
	Lambda    Optional    // tau: the regularization used
	GridScale *[2]float64 // least and greatest grid length per ground length; nil if none is applied
	// Convergence is the least and greatest true azimuth of grid north that was
	// applied to an azimuth; nil if none was.
	Convergence *[2]float64
}

// A GlobalTest compares sigma0 with its two-sided chi-square limits.
type GlobalTest struct {
	Passed       bool
	Lower, Upper float64
}

// A Point is a mark after adjustment. Sigmas and ellipses are standard (one
// sigma), scaled as Summary.Variance says.
type Point struct {
	Coordinates observations.Vector
	Known       observations.Axes // the coordinates that have a value
	Adjusted    observations.Axes // those that were estimated, and have a sigma
	Sigma       observations.Vector
	Ellipse     Ellipse  // valid if Adjusted holds east or north
	Lon, Lat    Optional // in degrees, if the network has a projection
	Dropped     bool     // it could not be determined; see Result.Dropped

	Earth *EarthPoint // nil unless its ellipsoidal height or the geoid's is known
}

// An EarthPoint relates a mark to the ellipsoid. If it has an ellipsoidal height
// and no geoid, that is also the height among the mark's coordinates.
type EarthPoint struct {
	EllipsoidalHeight Optional
	Geoid             Optional    // its height above the ellipsoid
	Centred           [3]Optional // X, Y and Z; absent on an older datum

	// Where part of the geoid is estimated, the two heights differ in precision, and
	// these are the sigmas of the ellipsoidal one, unless it is held, and of the geoid.
	SigmaEllipsoidal, SigmaGeoid Optional
}

// An Ellipse gives semi-axes, and the major one's azimuth in [0, π).
type Ellipse struct{ Major, Minor, Azimuth float64 }

// A Status is the outcome for one observation. Its text appears in JSON.
type Status string

// The statuses.
const (
	OK        Status = "ok"
	Suspected Status = "suspect"   // it fails its test, and is still in the adjustment
	Rejected  Status = "rejected"  // set aside as a blunder
	Unchecked Status = "unchecked" // no redundancy: a blunder in it would not show
	Unused    Status = "unused"    // switched off, or its points were dropped
)

// An Observation is a reading after adjustment.
type Observation struct {
	Status     Status
	Adjusted   Optional
	Residual   Optional // adjusted − observed
	Redundancy Optional
	W          Optional // Baarda's, from the a priori sigma; if rejected, what it would be if taken back
	Tau        Optional // Pope's
	MDB        Optional // minimal detectable blunder
	// Effect is the most that such a blunder shifts any coordinate, or any
	// function of them, in that coordinate's own sigmas (Baarda's external
	// reliability). Shift is how far it moves the observation's own marks.
	Effect Optional
	Shift  Optional
	Weight Optional // 1 is full; robust methods lower it
}

// An Orientation is the bearing of a direction set's zero.
type Orientation struct {
	Station      int
	Set          int
	Value, Sigma float64
}

// A VarianceFactor is sigma0 for one type or group.
type VarianceFactor struct {
	Name         string
	Observations int
	Redundancy   float64
	Sigma0       Optional
	Applied      Optional // what Options.VarianceFactors multiplied its sigmas by
}

// Relative is the precision of one point against another, at
// Options.Confidence and scaled as Summary.Variance says.
type Relative struct {
	From, To    int
	Distance    Optional // horizontal, or else the length of the run
	SigmaHeight Optional // of the height difference: one sigma
	Height      Optional // the same at the confidence level
	Ellipse     *Ellipse // at the confidence level
	PPM         Optional // the semi-major axis, or else Height, per Distance
	Limit       Optional // from Options.RelativeTolerance
	Passed      bool     // valid with Limit
}

// A Path shows how Huber's estimate depends on the tuning constant.
type Path struct {
	Events []PathEvent // as the constant falls
	Traces []PathTrace // for the first observations to turn into outliers
}

// A PathEvent is an observation crossing the bound.
type PathEvent struct {
	Tuning      float64
	Observation int
	Outlier     bool // it leaves the quadratic zone, rather than returns to it
}

// A PathTrace is one observation's residual, in sigmas, along the path.
type PathTrace struct {
	Observation      int
	Tuning, Residual []float64
}

// An Inspection is what can be said of a network without adjusting it.
type Inspection struct {
	Network  *network.Network
	Options  Options
	Summary  Summary // only the counts and the datum; with Faults, only Observations and Unused
	Faults   network.Faults
	Closures *network.Closures
	Findings network.Findings // the faults too

	Notes, Warnings []string // as in a Result
}
