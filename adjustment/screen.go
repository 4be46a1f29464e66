package adjustment

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// screen looks at the least-squares solution of all the observations for
// trouble that is no single observation's fault: wrong sigmas, a wrong scale
// and wrong control.
func (j *job) screen(s *solution) error {
	if err := s.factorize(j.ctx); err != nil {
		return err
	}
	j.plain = s.criterion()
	if j.warnOfWholesaleSlip(s) {
		j.findings.grave, j.findings.wholesale = true, true
		return nil
	}
	j.doubts = j.doubtedControl(s)
	j.warnOfScaleError(s)
	if j.scaleCanWait(s) {
		return nil
	}
	return j.chooseTestScale(s)
}

// scaleCanWait reports whether the test scale is costly and the fit has no use
// for it. The fit's own residuals then show whether one is needed at all.
func (j *job) scaleCanWait(s *solution) bool {
	return s.a.Rows > smallNetwork && j.options.Method != LeastSquares && j.options.Method != IRLS && !j.sigmasAssumed()
}

// manyFail reports whether more rows are past the critical value than blunders
// are likely to explain.
func (j *job) manyFail(s *solution) bool {
	critical, count := j.options.criticalW(), 0
	for _, t := range s.y {
		if math.Abs(t) > critical {
			count++
		}
	}
	return count > s.dof()/12
}

// overfull reports whether Σt² is larger than sound data leave it once in a
// thousand networks.
func (s *solution) overfull() bool { return s.dof() > 0 && s.criterion() > chiSquare(1e-3, s.dof()) }

// unexplained returns what the unknowns cannot absorb of a pattern of errors.
func (s *solution) unexplained(pattern []float64) []float64 {
	x, _ := s.solveFor(pattern)
	left := make([]float64, len(pattern))
	s.a.Residuals(left, pattern, x)
	return left
}

// warnOfScaleError tests whether all measured lengths are too long or too short
// by one factor, as ground distances are among grid coordinates.
func (j *job) warnOfScaleError(s *solution) {
	if s.linear || !s.converged || s.dof() < 2 || s.a.Rows > largeNetwork && !s.overfull() {
		return
	}
	pattern := make([]float64, s.a.Rows)
	for row := range pattern {
		if o := s.observation(row); o.Type.Traits().Positive {
			pattern[row] = o.Value/o.Sigma - s.y[row] // the adjusted length, free of the errors under test
		}
	}
	left := s.unexplained(pattern)
	size := floats.Dot(left, left)
	if size <= 1e-12*floats.Dot(pattern, pattern) {
		return // no control fixes the scale
	}
	factor := floats.Dot(left, s.y) / size
	explained, total := factor*factor*size, s.criterion()
	critical := j.options.criticalW()
	if math.Abs(factor) > 0.01 && explained < total/2 || explained < critical*critical*math.Max(1, (total-explained)/float64(s.dof()-1)) {
		return
	}
	// One blunder can mimic a scale error, but then explains more than it does.
	// Along a straight traverse the two cannot be told apart.
	lead := explained - s.largestSquaredW()
	if lead < -critical*critical {
		return
	}
	if j.stretched = explained; lead > critical*critical {
		j.findings.open, j.findings.grave = true, explained > 10*critical*critical && explained > total/2
	}
	sense, cure := "longer", "if the coordinates are on a map grid, give --crs or --scale-factor"
	if factor < 0 {
		sense = "shorter"
	}
	if frame := j.net.Frame; frame.Projection != "" || frame.ScaleFactor != 0 {
		cure = "check the coordinate system or scale factor, the heights, and that the distances were not reduced already"
	}
	j.warn("the residuals look like a common scale error: measured distances are %.1f ppm %s than the control has them; %s, "+
		"and check the units and the control", 1e6*math.Abs(factor), sense, cure)
}

// largestSquaredW returns the most that one blunder explains, judged by the rows
// with the largest residuals.
func (s *solution) largestSquaredW() (most float64) {
	sizes, rows := make([]float64, len(s.y)), make([]int, len(s.y))
	for row, t := range s.y {
		sizes[row] = -math.Abs(t)
	}
	floats.Argsort(sizes, rows)
	for _, row := range rows[:min(len(rows), 200)] {
		if redundancy := 1 - s.factor.Leverage(row); redundancy > noRedundancy {
			most = math.Max(most, s.y[row]*s.y[row]/redundancy)
		}
	}
	return most
}
