package search

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/netadjust/netadjust/adjustment/internal/solve"
	"github.com/netadjust/netadjust/adjustment/internal/suspect"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// A controlSearch finds the control that disagrees with a survey. The position
// and the height of each control point are suspects beside the rows.
type controlSearch struct {
	Finder
	how   Way
	held  *solve.Solution
	parts []Part
}

// A trial is the survey with some control released, and without its blunders.
type trial struct {
	*solve.Solution
	released []bool // by part
}

// Suspects sets the blunders of s aside as [Finder.Blunders] does, and tests its
// control. Observations that only wrong control makes fail are kept, and s keeps
// its control as it was published.
func (f Finder) Suspects(s *solve.Solution, how Way) (Control, error) {
	c := &controlSearch{Finder: f, how: how, held: s, parts: controlParts(s.Net)}
	var doubted []int
	if s.Distorted() {
		doubted = c.hardestPulled()
	}
	if !how.ControlOnly {
		if err := f.Blunders(s, how); err != nil {
			return Control{}, err
		}
	}
	if c.how.Start = nil; len(c.parts) == 0 { // a trial has other rows
		return Control{}, nil
	}
	f.Begin("testing the control")
	now := trial{s, make([]bool, len(c.parts))}
	out, err := c.contest(now)
	if err != nil {
		return Control{}, err
	}
	if stretched := len(out.Released) > len(c.parts) && out.Released[len(c.parts)]; stretched {
		return c.describe(now, out), nil
	}
	if now, err = c.releaseGross(now, doubted); err == nil && now.Solution != s {
		out, err = c.contest(now)
	}
	// Blunders that wrong control hid come to light once it is released.
	for pass := 0; pass < 5 && err == nil && !slices.Equal(out.Released[:len(c.parts)], now.released); pass++ {
		var next trial
		if next, err = c.release(now, out.Released[:len(c.parts)]); err == nil {
			now = next
			out, err = c.contest(now)
		}
	}
	if err != nil && !errors.As(err, &network.Faults{}) {
		return Control{}, err
	}
	return c.describe(now, out), c.adopt(now, out)
}

func controlParts(n *network.Network) (parts []Part) {
	for p, observed := range n.ObservedAxes() {
		for _, dimension := range [...]observations.Axes{observations.Plane, observations.Vertical} {
			if axes := n.Points[p].Control() & observed & dimension; axes != 0 {
				parts = append(parts, Part{p, axes})
			}
		}
	}
	return parts
}

// blunders returns those of a trial, in the rows of the held solution.
func (c *controlSearch) blunders(t trial) []solve.Blunder {
	row := func(own int) int {
		row, _ := slices.BinarySearch(c.held.Model.Rows(), t.Model.Rows()[own])
		return row
	}
	blunders := make([]solve.Blunder, len(t.Rejection))
	for k, b := range t.Rejection {
		blunders[k] = solve.Blunder{Row: row(b.Row), Size: b.Size, Sigma: b.Sigma}
		for _, other := range b.Alternatives {
			blunders[k].Alternatives = append(blunders[k].Alternatives, row(other))
		}
	}
	return blunders
}

// contest searches the linear system about a trial's coordinates.
func (c *controlSearch) contest(t trial) (suspect.Outcome, error) {
	s, blunders := c.held, c.blunders(t)
	start := suspect.State{Released: slices.Clone(t.released), Aside: make([]bool, s.A.Rows)}
	for _, b := range blunders {
		start.Aside[b.Row] = !s.Observation(b.Row).Control // the point is the suspect, and not its row
	}
	if t.Solution != s {
		var err error
		if s, err = solve.At(s.Net, t.Coordinates(), start.Aside); err != nil {
			return suspect.Outcome{}, err
		}
		blunders = append(blunders, c.held.Rejection...)
	}
	marks, y := Marks(s, c.parts), slices.Clone(s.Y)
	for k, part := range c.parts {
		point, at := &s.Net.Points[part.Point], s.At(part.Point)
		for axis := range observations.Height + 1 {
			column := &marks[k].Columns[axis]
			if point.Fixed.Has(axis) {
				for _, e := range *column {
					y[e.Row] += e.Value * (at[axis] - point.Coordinates[axis])
				}
				continue
			}
			// A weighted coordinate is an unknown already. It is its published value that shifts.
			*column = slices.DeleteFunc(*column, func(e suspect.Entry) bool { return !s.Observation(e.Row).Control })
			for i := range *column {
				(*column)[i].Value *= -1
			}
		}
	}
	if c.how.Stretch != nil {
		// With two fixed points it is the same as either of them, which are then named.
		stretch := suspect.Mark{Columns: [3][]suspect.Entry{c.how.Stretch}, Surcharge: c.how.Scale * c.how.Scale}
		marks, start.Released = append(marks, stretch), append(start.Released, false)
	}
	return c.Contest(s, marks, y, start, blunders, c.how.Scale)
}

// release adjusts the survey without some of its control, and searches it afresh.
func (c *controlSearch) release(from trial, released []bool) (trial, error) {
	if !slices.Contains(released, true) {
		return trial{c.held, released}, nil
	}
	axes := make([]observations.Axes, len(c.held.Net.Points))
	for k, part := range c.parts {
		if released[k] {
			axes[part.Point] |= part.Axes
		}
	}
	s, err := c.Again(from.Solution, solve.Releasing(c.held.Net, axes), nil)
	if err == nil {
		err = c.Blunders(s, c.how)
	}
	return trial{s, released}, err
}

// hardestPulled returns the few fixed parts whose observations misfit most.
func (c *controlSearch) hardestPulled() []int {
	const most = 6
	s, pulls := c.held, make([]float64, len(c.parts))
	var doubted []int
	for k, mark := range Marks(s, c.parts) {
		entries := slices.Concat(mark.Columns[:]...)
		for _, e := range entries {
			pulls[k] += s.Y[e.Row] * s.Y[e.Row] / float64(len(entries))
		}
		// Each trial is an adjustment, so a large network gets one only for a point that stands out.
		if s.Net.Points[c.parts[k].Point].Fixed&c.parts[k].Axes != 0 && (s.A.Rows <= solve.SmallNetwork || pulls[k] > 9*s.Criterion()/float64(s.A.Rows)) {
			doubted = append(doubted, k)
		}
	}
	slices.SortStableFunc(doubted, func(a, b int) int { return cmp.Compare(pulls[b], pulls[a]) })
	return doubted[:min(len(doubted), most)]
}

// releaseGross serves control that is so far out that no linear system would
// show it. It releases the doubted parts one by one, while that pays.
func (c *controlSearch) releaseGross(now trial, doubted []int) (trial, error) {
	penalty := MarkLimits(c.Alpha, len(c.parts))[2] + 1
	for range doubted {
		best, least := now, c.Cost(now.Solution, c.how.Scale)-penalty
		for _, k := range doubted {
			if now.released[k] || now.Converged && !c.loses(now, c.parts[k].Point) {
				continue
			}
			released := slices.Clone(now.released)
			released[k] = true
			t, err := c.release(now, released)
			if err != nil && !errors.As(err, &network.Faults{}) {
				return now, err
			}
			if err == nil && t.Converged && t.A.Cols > now.A.Cols && c.Cost(t.Solution, c.how.Scale) < least {
				best, least = t, c.Cost(t.Solution, c.how.Scale)
			}
		}
		if best.Solution == now.Solution {
			break
		}
		now = best
	}
	return now, nil
}

// loses reports whether a trial has gross blunders enough for a point to be the cause.
func (c *controlSearch) loses(t trial, point int) bool {
	gross := 0
	for _, b := range t.Rejection {
		if math.Abs(t.Y[b.Row]) <= solve.Gross {
			continue
		}
		if marks, count := t.Observation(b.Row).Marks(); slices.Contains(marks[:count], point) {
			return true
		}
		gross++
	}
	return gross > 1
}

// adopt gives the held solution the blunders of a trial. Weighted control that
// was released is rejected with them, as any observation would be.
func (c *controlSearch) adopt(t trial, out suspect.Outcome) error {
	s := c.held
	if t.Solution == s {
		return nil
	}
	blunders, aside := c.blunders(t), make([]bool, s.A.Rows)
	for row, i := range s.Model.Rows() {
		if o := &s.Net.Observations[i]; o.Control && t.Net.Observations[i].Unused {
			axes := o.Type.Traits().Axes
			k := slices.IndexFunc(c.parts, func(p Part) bool { return p.Point == o.From && p.Axes&axes != 0 })
			e, axis := out.Estimates[k], slices.IndexFunc([]observations.Axis{0, 1, 2}, axes.Has)
			blunders = append(blunders, solve.Blunder{Row: row, Size: -e.Shift[axis], Sigma: c.how.Scale * math.Max(o.Sigma, math.Sqrt(e.Covariance[axis][axis]))})
		}
	}
	for _, b := range blunders {
		aside[b.Row] = true
	}
	s.Rejection = blunders
	s.SetAside(aside)
	return s.Iterate(c.Ctx, c.MaxIterations)
}
