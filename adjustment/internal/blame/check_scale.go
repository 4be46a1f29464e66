package blame

import (
	"math"
	"slices"

	"github.com/netadjust/netadjust/observations"

	"github.com/netadjust/netadjust/adjustment/internal/suspect"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/adjustment/internal/assess"
	"github.com/netadjust/netadjust/adjustment/internal/solve"
	"github.com/netadjust/netadjust/network"
)

// A stretch is a common scale error. Its zero value is none.
type stretch struct {
	factor      float64
	column      []suspect.Entry // how it shows in the rows
	sure, gross bool
}

// scaleError reports measured lengths that are all too long or too short.
func scaleError(c *Case) (found network.Findings) {
	stretch, frame := c.Screening.stretch, c.Solution.Net.Frame
	if stretch.column == nil || len(c.Control.Wrong) > 0 && len(c.Control.Tests) > 2 { // the search preferred wrong control to it
		return nil
	}
	sense, cure := "longer", "check the units and the control"
	if stretch.factor < 0 {
		sense = "shorter"
	}
	onGrid := frame.Projection != "" || frame.ScaleFactor != 0
	if onGrid {
		cure = "check the coordinate system or scale factor, the heights, that the distances were not reduced already, the units and the control"
	}
	f := found.Warnf("scale-error", "the residuals look like a common scale error: measured distances are %.1f ppm %s than the control implies; %s",
		1e6*math.Abs(stretch.factor), sense, cure)
	if !onGrid {
		f.Offer("if the coordinates are on a map grid, name it", "crs").Offer("or give its combined factor", "scale-factor")
	}
	if stretch.sure {
		f.Level = network.DoubtLevel
	}
	if stretch.gross {
		f.Code = "gross-scale-error"
	}
	return found
}

// measureStretch tests whether all measured lengths are too long or too short
// by one factor, as ground distances are among grid coordinates.
func measureStretch(s *solve.Solution, bound float64) stretch {
	if s.Linear || !s.Converged || s.DOF() < 2 || s.A.Rows > solve.LargeNetwork && !s.Overfull() || !scaledOtherwise(s.Net) {
		return stretch{}
	}
	pattern := make([]float64, s.A.Rows)
	for row := range pattern {
		if o := s.Observation(row); o.Type.Traits().Positive {
			pattern[row] = o.Value/o.Sigma - s.Y[row] // the adjusted length, free of the errors under test
		}
	}
	left := unexplained(s, pattern)
	size := floats.Dot(left, left)
	if size <= 1e-12*floats.Dot(pattern, pattern) {
		return stretch{} // no control fixes the scale
	}
	factor := floats.Dot(left, s.Y) / size
	explained, total := factor*factor*size, s.Criterion()
	if math.Abs(factor) > 0.01 && explained < total/2 || explained < bound*bound*math.Max(1, (total-explained)/float64(s.DOF()-1)) {
		return stretch{}
	}
	// One blunder can mimic a scale error, but then explains more than it does.
	// Along a straight traverse the two cannot be told apart.
	lead := explained - largestSquaredW(s)
	if lead < -bound*bound {
		return stretch{}
	}
	sure := lead > bound*bound
	var column []suspect.Entry
	for row, value := range pattern {
		if value != 0 {
			column = append(column, suspect.Entry{Row: row, Value: value})
		}
	}
	return stretch{factor, column, sure, sure && explained > 10*bound*bound && explained > total/2}
}

// scaledOtherwise reports whether anything but the measured lengths gives the
// network its scale: two control points, or a vector. Instrument heights do so
// only in theory.
func scaledOtherwise(n *network.Network) bool {
	control := 0
	for p, observed := range n.ObservedAxes() {
		if n.Points[p].Fixed&observed&observations.Plane != 0 {
			control++
		}
	}
	return control > 1 || slices.ContainsFunc(n.Observations, func(o network.Observation) bool {
		traits := o.Type.Traits()
		return !o.Unused && !traits.Angular && !traits.Positive && traits.Axes&observations.Plane != 0
	})
}

// unexplained returns what the unknowns cannot absorb of a pattern of errors.
func unexplained(s *solve.Solution, pattern []float64) []float64 {
	x, _ := s.SolveFor(pattern)
	left := make([]float64, len(pattern))
	s.A.Residuals(left, pattern, x)
	return left
}

// largestSquaredW returns the most that one blunder explains, judged by the rows
// with the largest residuals.
func largestSquaredW(s *solve.Solution) (most float64) {
	sizes, rows := make([]float64, len(s.Y)), make([]int, len(s.Y))
	for row, t := range s.Y {
		sizes[row] = -math.Abs(t)
	}
	floats.Argsort(sizes, rows)
	for _, row := range rows[:min(len(rows), 200)] {
		if redundancy := 1 - s.Factor.Leverage(row); redundancy > assess.NoRedundancy {
			most = math.Max(most, s.Y[row]*s.Y[row]/redundancy)
		}
	}
	return most
}
