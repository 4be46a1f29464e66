package adjustment

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/linearize"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// doubtedControl returns the few fixed points whose observations pull hardest
// at them. Whether they are wrong is for testControl to say.
func (j *job) doubtedControl(s *solution) []int {
	const most = 6
	type pull struct{ squares, count float64 }
	pulls := map[int]pull{}
	for row, t := range s.y {
		o := s.observation(row)
		traits, marks := o.Type.Traits(), [3]int{o.From, o.To, o.Back}
		for _, p := range marks[:traits.Marks] {
			if j.net.Points[p].Fixed&traits.Axes != 0 {
				pulls[p] = pull{pulls[p].squares + t*t, pulls[p].count + 1}
			}
		}
	}
	mean := func(p int) float64 { return pulls[p].squares / pulls[p].count }
	points := slices.SortedFunc(maps.Keys(pulls), func(a, b int) int {
		return cmp.Or(cmp.Compare(mean(b), mean(a)), strings.Compare(j.net.Points[a].ID, j.net.Points[b].ID))
	})
	if len(points) < 2 {
		return nil // one point cannot disagree with anything
	}
	if s.a.Rows > smallNetwork {
		// Each trial is an adjustment, so a large network gets one only for a
		// point that stands out.
		typical := math.Max(1, s.criterion()/float64(s.a.Rows))
		points = slices.DeleteFunc(points, func(p int) bool { return mean(p) < 9*typical })
	}
	return points[:min(len(points), most)]
}

// A trial is the survey with one fixed point released.
type trial struct {
	ControlFinding
	cost     float64
	blunders int // that remain
}

// testControl asks of each doubted point whether releasing it explains the
// survey better than rejecting observations does. Both are judged by the
// blunder search's criterion, in which a released point costs its critical
// value. cleaned is the outcome of that search with all control held.
func (j *job) testControl(cleaned *solution) error {
	var trials []trial
	for _, p := range j.doubts {
		t, err := j.release(cleaned, p)
		if err != nil && !errors.As(err, &network.Faults{}) {
			return err
		}
		if err == nil && t.Statistic > t.Critical {
			trials = append(trials, t)
		}
	}
	if len(trials) == 0 {
		return nil
	}
	slices.SortStableFunc(trials, func(a, b trial) int { return cmp.Compare(a.cost, b.cost) })
	best, held := trials[0], j.searchCost(cleaned, j.result.Summary.TestScale)
	const tie = 2 // in Σt²: a likelihood ratio of e
	if best.cost > held+tie/2 {
		return nil
	}
	for _, other := range trials[1:] {
		if other.cost < best.cost+tie {
			best.Alternatives = append(best.Alternatives, other.Point)
		}
	}
	id := j.net.Points[best.Point].ID
	margin := tie / 2.0
	if best.blunders > 2 && best.blunders > cleaned.a.Rows/50 {
		margin = best.Critical // among many blunders, two at one point are no wonder
	}
	if len(cleaned.rejection) > 0 && best.cost > held-margin {
		j.warn("an error in the given coordinates of fixed point %s would explain the misfit there about as well as blunders do", id)
		return nil
	}
	j.result.Control = []ControlFinding{best.ControlFinding}
	rivals := ""
	if len(best.Alternatives) > 0 {
		rivals = fmt.Sprintf(" (or else %s does; the survey cannot tell which)", j.net.Names(best.Alternatives))
	}
	j.warn("fixed point %s disagrees with the survey by %.4f m%s: the control, not its observations, is probably wrong; "+
		"check its coordinates, or adjust without holding it", id, math.Hypot(math.Hypot(best.Shift[0], best.Shift[1]), best.Shift[2]), rivals)
	return nil
}

func (j *job) release(cleaned *solution, p int) (trial, error) {
	variant := *j.net
	variant.Points = slices.Clone(j.net.Points)
	point := &variant.Points[p]
	// Where releasing it opens the datum, the point itself settles that.
	point.Fixed, point.Datum = 0, point.Fixed
	s, err := j.resolve(cleaned, &variant, nil)
	if err != nil {
		return trial{}, err
	}
	released, gain := s.a.Cols-cleaned.a.Cols, j.plain-s.criterion()
	if released < 1 || j.stretched > 1.05*gain {
		return trial{}, nil
	}
	// Wrong control can itself be what made the sigmas look too optimistic.
	heldScale := j.result.Summary.TestScale
	scale := heldScale
	if heldScale > 1 {
		if scale, err = j.testScale(s); err != nil {
			return trial{}, err
		}
	}
	t := trial{ControlFinding: ControlFinding{Point: p, Statistic: gain / (scale * scale), Critical: chiSquare(j.options.Alpha, released)}}
	if t.Statistic <= t.Critical {
		return t, nil
	}
	if err := j.searchBlunders(s, affordable(s, scale)); err != nil {
		return t, err
	}
	t.cost = j.searchCost(s, scale) + t.Critical + 2*float64(s.dof())*math.Log(scale/heldScale)
	t.blunders = len(s.rejection)
	c, err := s.covariance(j.ctx)
	if err != nil {
		return t, err
	}
	for axis := range observations.Height + 1 {
		if parameter := linearize.Coordinate(p, axis); point.Datum.Has(axis) && s.model.Estimated(parameter) {
			t.Axes |= axis.Axes()
			t.Shift[axis], t.Sigma[axis] = s.model.Value(parameter)-point.Coordinates[axis], scale*c.sigma(parameter)
		}
	}
	return t, nil
}
