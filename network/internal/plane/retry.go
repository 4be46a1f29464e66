package plane

import (
	"context"
	"slices"
)

// A pair is the two ends of a line, the lower first.
type pair [2]int

func pairOf(p, q int) pair { return pair{min(p, q), max(p, q)} }

// retry looks for a solution that fewer lines contradict. A blunder in a step
// that nothing checked yet shows only later, and in good lines; so it solves
// again without each line nearby in turn.
func (s *solver) retry(ctx context.Context, survey Survey) (*solver, error) {
	const small, work = 50, 20000
	contradicted := slices.ContainsFunc(s.problems, func(p Problem) bool { return p.Kind == Contradicted })
	if !contradicted && len(s.marks) > small || len(s.world.order) == 0 {
		return s, nil
	}
	best, off := s, s.linesOff(s)
	guessed := s.guessed
	suspects := s.suspects(off)
	for _, line := range suspects[:min(len(suspects), small, work/len(s.marks))] {
		if len(off) <= 1 || guessed > work {
			break
		}
		other, err := solve(ctx, survey.without(pairOf(s.index[line[0]], s.index[line[1]])))
		if err != nil {
			return nil, err
		}
		guessed += other.guessed
		if !slices.Equal(other.index, s.index) || other.lost() > best.lost() {
			continue
		}
		if fewer := s.linesOff(other); len(fewer) < len(off) {
			best, off = other, fewer
		}
	}
	return best, nil
}

// lost counts the marks that were given up.
func (s *solver) lost() (count int) {
	for _, barred := range s.barred {
		if barred {
			count++
		}
	}
	return count
}

// linesOff lists the lines of this survey that are far from a solution.
func (s *solver) linesOff(solution *solver) []pair {
	f := *solution.world
	f.net = s.net
	a := f.newPatch(f.order)
	defer a.close()
	a.linearize()
	var off []pair
	for i, r := range a.rows {
		if a.misfit[i].beyond(loose) {
			off = append(off, pairOf(r.from, r.to))
		}
	}
	return sortedPairs(off)
}

func sortedPairs(pairs []pair) []pair {
	slices.SortFunc(pairs, func(a, b pair) int { return slices.Compare(a[:], b[:]) })
	return slices.Compact(pairs)
}

// suspects lists the lines at the ends of those that are off, beginning with the
// marks that have most of them.
func (s *solver) suspects(off []pair) []pair {
	blame := make([]int, len(s.marks))
	for _, line := range off {
		blame[line[0]]++
		blame[line[1]]++
	}
	var lines []pair
	for p, count := range blame {
		for _, q := range s.neighbours.Of(p) {
			if count > 0 {
				lines = append(lines, pairOf(p, q))
			}
		}
	}
	lines = sortedPairs(lines)
	slices.SortStableFunc(lines, func(a, b pair) int { return blame[b[0]] + blame[b[1]] - blame[a[0]] - blame[a[1]] })
	return lines
}

func (s Survey) without(line pair) Survey {
	s.Lengths = slices.DeleteFunc(slices.Clone(s.Lengths), func(l Length) bool { return pairOf(l.From, l.To) == line })
	s.Rays = slices.DeleteFunc(slices.Clone(s.Rays), func(r Ray) bool { return pairOf(r.From, r.To) == line })
	return s
}
