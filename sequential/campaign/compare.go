package campaign

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// describeStage says what changed from before, which is nil for the first stage.
func describeStage(stage *adjustment.Stage, n *network.Network, before, after *adjustment.Result) {
	stage.Method, stage.DOF = after.Options.Method, after.Summary.DOF
	stage.Objective, stage.Sigma0 = after.Summary.Objective, after.Summary.Sigma0
	stage.NewPoints, stage.Waiting, stage.NewSuspects = nil, nil, nil
	for p, point := range after.Points {
		existed := before != nil && p < len(before.Points) && before.Points[p].Adjusted != 0
		if point.Dropped {
			stage.Waiting = append(stage.Waiting, p)
		}
		switch {
		case existed:
			if shift := measureShift(p, before, after); shift.Axes != 0 {
				stage.Shifts = append(stage.Shifts, shift)
			}
		case point.Adjusted != 0:
			stage.NewPoints = append(stage.NewPoints, p)
		}
	}
	stage.Residuals = make([]adjustment.Optional, len(n.Observations))
	stage.Statuses = make([]adjustment.Status, len(n.Observations))
	for i := range n.Observations {
		o := &after.Observations[i]
		if stage.Statuses[i] = o.Status; o.Status != adjustment.Unused {
			stage.Residuals[i] = o.Residual
		}
		if before == nil || i >= len(before.Observations) || before.Network.Observations[i].Control {
			continue
		}
		was := before.Observations[i].Status
		if (was == adjustment.OK || was == adjustment.Unchecked) && (o.Status == adjustment.Suspected || o.Status == adjustment.Rejected) {
			stage.NewSuspects = append(stage.NewSuspects, i)
		}
	}
}

// testStage tests the rise in Σt². If the new observations fit the old, it is
// chi-square with the degrees of freedom gained.
func testStage(before, after adjustment.Summary, confidence float64) *adjustment.StageTest {
	gained := after.DOF - before.DOF
	if gained <= 0 {
		return nil
	}
	test := &adjustment.StageTest{
		Statistic: math.Max(after.Objective-before.Objective, 0) / float64(gained), DOF: gained,
		Critical: distuv.ChiSquared{K: float64(gained)}.Quantile(confidence) / float64(gained) * before.TestScale * before.TestScale,
	}
	test.Passed = test.Statistic <= test.Critical
	return test
}

// measureShift calls a shift significant if it leaves the confidence region
// that the point had before.
func measureShift(p int, before, after *adjustment.Result) adjustment.Shift {
	was, is := &before.Points[p], &after.Points[p]
	shift := adjustment.Shift{Point: p, Axes: was.Adjusted & (is.Adjusted | after.Network.Points[p].Fixed)}
	var sigmaBefore, sigmaAfter observations.Vector
	for axis := range observations.Height + 1 {
		if shift.Axes.Has(axis) {
			shift.Delta[axis] = is.Coordinates[axis] - was.Coordinates[axis]
			sigmaBefore[axis], sigmaAfter[axis] = was.Sigma[axis]/precisionScale(before), is.Sigma[axis]/precisionScale(after)
		}
	}
	shift.SigmaBefore, shift.SigmaAfter = floats.Norm(sigmaBefore[:], 2), floats.Norm(sigmaAfter[:], 2)

	const least = 1e-5 // metres: keeps a point that defines the datum, with no sigma, from dividing by zero
	unit := func(length, sigma float64) float64 {
		return length / math.Max(sigma/precisionScale(before)*before.Summary.TestScale, least)
	}
	sin, cos := math.Sincos(was.Ellipse.Azimuth)
	along := unit(shift.Delta[0]*sin+shift.Delta[1]*cos, was.Ellipse.Major)
	across := unit(shift.Delta[0]*cos-shift.Delta[1]*sin, was.Ellipse.Minor)
	up := unit(shift.Delta[2], was.Sigma[2])
	confidence := after.Options.Confidence
	shift.Significant = along*along+across*across > -2*math.Log(1-confidence) || math.Abs(up) > distuv.UnitNormal.Quantile((1+confidence)/2)
	return shift
}

// precisionScale is what a result's a priori sigmas were multiplied by.
func precisionScale(r *adjustment.Result) float64 {
	if r.Summary.Variance == adjustment.APriori {
		return 1
	}
	return r.Summary.Sigma0.Value
}

// extends reports whether after still uses every observation that before did.
// Otherwise the change in Σt² is no test of the new ones.
func extends(after, before *adjustment.Result) bool {
	for i, o := range before.Network.Observations {
		if !o.Unused && !o.Control && after.Network.Observations[i].Unused {
			return false
		}
	}
	return true
}
