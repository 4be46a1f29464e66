package blame

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/adjustment/internal/solve"
	"github.com/netadjust/netadjust/network"
)

// closeCalls reports a blunder that another row would explain about as well, if
// choosing that row would move a point by more than its sigma.
func closeCalls(c *Case) (found network.Findings) {
	const mostTrials = 100 // each costs two solutions
	s, calls := c.Solution, slices.DeleteFunc(c.relied(), func(b solve.Blunder) bool { return len(b.Alternatives) == 0 })
	if len(calls) == 0 || s.Factorize(c.Ctx) != nil {
		return nil
	}
	slices.SortStableFunc(calls, func(a, b solve.Blunder) int { return cmp.Compare(math.Abs(b.Size/b.Sigma), math.Abs(a.Size/a.Sigma)) })
	rows, trials := s.Model.Rows(), 0
	for _, b := range calls {
		for _, other := range b.Alternatives {
			if trials++; trials > mostTrials {
				return nil
			}
			point, distance := c.furthestMoved(exchange(s, b.Row, other))
			if point < 0 {
				continue
			}
			first, second, unit := rows[b.Row]+1, rows[other]+1, s.Net.Units.Length
			text := fmt.Sprintf("the data cannot tell whether observation %d or observation %d is the blunder, and %s would move by %.4f %s if it were the second",
				first, second, s.Net.Points[point].ID, distance/unit.Metres(), unit)
			if len(calls) > 1 {
				text += fmt.Sprintf(" (%d blunders in all are uncertain in this way)", len(calls))
			}
			found.Doubtf("close-call", "%s; check the field notes, or measure again", text).About(s.Net, point).Citing(first-1, second-1).
				Offer("if the first is wrong", fmt.Sprint("off=", first)).Offer("if the second is", fmt.Sprint("off=", second))
			return found
		}
	}
	return nil
}

// exchange returns the correction that taking one row back, and setting another
// aside, would make.
func exchange(s *solve.Solution, back, aside int) []float64 {
	respond := func(row int) []float64 {
		x := make([]float64, s.A.Cols)
		s.A.DoRowNonZero(row, func(_, column int, value float64) { x[column] = value })
		s.Factor.Solve(x)
		return x
	}
	u, v := respond(back), respond(aside)
	a, b, d := s.A.Dot(back, u)+1, s.A.Dot(back, v), s.A.Dot(aside, v)-1
	determinant := a*d - b*b
	floats.Scale((d*s.Y[back]-b*s.Y[aside])/determinant, u)
	floats.AddScaled(u, (a*s.Y[aside]-b*s.Y[back])/determinant, v)
	return u
}

// furthestMoved returns the point that a correction moves furthest, among those
// that it moves by more than their sigma, or -1.
func (c *Case) furthestMoved(correction []float64) (point int, distance float64) {
	s, a := c.Solution, c.Assessed
	before := s.Coordinates()
	defer s.Model.Save()()
	s.Model.Move(correction, 1)
	point = -1
	for p, precision := range a.Points {
		at, scale := s.At(p), a.TestScale/a.Scale
		plane, height := math.Hypot(at[0]-before[p][0], at[1]-before[p][1]), math.Abs(at[2]-before[p][2])
		if moved := math.Hypot(plane, height); moved > distance && (plane > scale*precision.Ellipse.Major+1e-6 || height > scale*precision.Sigma[2]+1e-6) {
			point, distance = p, moved
		}
	}
	return point, distance
}
