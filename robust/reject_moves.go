package robust

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/internal/sparse"
)

// A search is a least-squares fit to the rows kept, with all that is needed to
// price and make a change of one row.
type search struct {
	*reweighter
	critical, scale float64
	keep            []bool
	weights         []float64 // 1 for a row kept, 0 for one rejected
	h               []float64 // aᵢᵀN⁻¹aᵢ, for rejected rows too
}

func newSearch(m *sparse.Matrix, y []float64, critical, scale float64, keep []bool) *search {
	if keep == nil {
		keep = make([]bool, m.Rows)
	}
	return &search{reweighter: newReweighter(m, y), critical: critical, scale: scale, keep: keep, weights: allOnes(m.Rows)}
}

func (s *search) isRejected(i int) bool { return s.weights[i] == 0 }

func (s *search) rejected() []int { return indicesWhere(s.m.Rows, s.isRejected) }

// misfit returns Σr² over the rows kept.
func (s *search) misfit() float64 {
	sum := 0.0
	for i, r := range s.r {
		sum += s.weights[i] * r * r
	}
	return sum
}

func (s *search) criterion() float64 {
	return s.misfit()/(s.scale*s.scale) + s.critical*s.critical*float64(len(s.rejected()))
}

// restart fits all rows but the given ones.
func (s *search) restart(ctx context.Context, rejected []int) error {
	for i := range s.weights {
		s.weights[i] = 1
	}
	for _, i := range rejected {
		if !s.keep[i] {
			s.weights[i] = 0
		}
	}
	return s.refit(ctx)
}

// refit factorizes afresh, and takes back rows until every unknown is determined.
func (s *search) refit(ctx context.Context) (err error) {
	for {
		if err := s.factor.Factorize(ctx, s.weights, nil); err != nil {
			return err
		}
		if len(s.factor.Dependent()) == 0 {
			break
		}
		if !s.takeBackNeeded() {
			return fmt.Errorf("%w: the rank is %d of %d", ErrRank, s.factorRank(), s.m.Cols)
		}
	}
	s.refine(s.weights)
	s.refine(s.weights)
	s.h, err = s.leverages(ctx)
	return err
}

// takeBackNeeded takes back, for each direction left free, the rejected row
// that holds it with the least change. It reports whether there was any.
func (s *search) takeBackNeeded() (found bool) {
	rejected, dependent := s.rejected(), s.factor.Dependent()
	if len(dependent) > fewMoves && s.m.Rows > wholeSearchRows && s.takeBackMany(rejected) {
		return true
	}
	for _, col := range dependent {
		free := s.factor.NullVector(col)
		reach := floats.Norm(free, math.Inf(1))
		best, least := -1, math.Inf(1)
		for _, i := range rejected {
			if grip, holds := s.grip(i, free, reach); holds && s.isRejected(i) && math.Abs(s.r[i])/grip < least {
				best, least = i, math.Abs(s.r[i])/grip
			}
		}
		if best >= 0 {
			s.weights[best], found = 1, true
		}
	}
	return found
}

// grip returns how much row i changes under a free motion whose largest entry is
// reach, and whether that is more than rounding.
func (s *search) grip(i int, free []float64, reach float64) (grip float64, holds bool) {
	_, values := s.m.Row(i)
	grip = math.Abs(s.m.Dot(i, free))
	return grip, grip > 1e-6*reach*floats.Norm(values, 1)
}

// blame returns w² for a residual whose variance is the redundancy number.
// Rows in series have equal w². A trace of the redundancy breaks the tie, for
// the row that needs the smallest blunder and whatever the order of the rows.
func (s *search) blame(r, redundancy float64) float64 {
	if redundancy < uncheckedRedundancy {
		return 0
	}
	return r*r/(redundancy*s.scale*s.scale) + 1e-4*redundancy
}

// standing returns the blame that a rejected row would get if it were taken back.
func (s *search) standing(i int) float64 { return s.blame(s.r[i]/(1+s.h[i]), 1/(1+s.h[i])) }

// gain returns how far the criterion falls if row i changes sides.
func (s *search) gain(i int) float64 {
	switch {
	case s.isRejected(i):
		return s.critical*s.critical - s.standing(i)
	case s.keep[i]:
		return 0
	}
	return s.blame(s.r[i], 1-s.h[i]) - s.critical*s.critical
}

// leastGain is the least fall in the criterion that is worth a move.
const leastGain = 1e-7

// toggle rejects or takes back row i, after respond(i), by a rank-one change.
// A row that proves indispensable stays, and its leverage then says so.
func (s *search) toggle(i int) error {
	change := 1 - 2*s.weights[i]
	s.h[i] = s.q[i]
	if change < 0 && 1-s.h[i] < uncheckedRedundancy {
		return nil
	}
	if err := s.factor.Update(i, change); errors.Is(err, sparse.ErrSingular) {
		s.h[i] = 1
		return nil
	} else if err != nil {
		return err
	}
	share := 1 / (s.h[i] + change)
	step := s.r[i] * share
	floats.AddScaled(s.x, step, s.d)
	for k, q := range s.q {
		s.r[k] -= q * step
		s.h[k] -= q * q * share
	}
	s.weights[i] += change
	s.iterations++
	return nil
}

// snoop makes the best single move while one gains more than least, at most limit times.
func (s *search) snoop(ctx context.Context, limit int, least float64) error {
	for range limit {
		best, most := -1, least
		for i := range s.r {
			if gain := s.gain(i); gain > most {
				best, most = i, gain
			}
		}
		if best < 0 || ctx.Err() != nil {
			break
		}
		s.respond(best)
		if err := s.toggle(best); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// rivals calls visit with each kept row whose blame would pass floor if the
// rejected row j were taken back, and with the squared correlation of their tests.
func (s *search) rivals(j int, floor float64, visit func(i int, blame, correlation float64)) {
	share := 1 / (1 + s.respond(j))
	for i, q := range s.q {
		r, redundancy := s.r[i]-q*s.r[j]*share, 1-s.h[i]+q*q*share
		if blame := s.blame(r, redundancy); blame > floor && !s.isRejected(i) && !s.keep[i] {
			visit(i, blame, q*q*share/redundancy)
		}
	}
}

// exchange puts the best kept row in the place of the rejected row j, if that helps.
func (s *search) exchange(j int) (bool, error) {
	best, most := -1, s.standing(j)*(1+1e-10)+leastGain
	s.rivals(j, most, func(i int, blame, _ float64) {
		if blame > most {
			best, most = i, blame
		}
	})
	if best < 0 {
		return false, nil
	}
	if err := s.toggle(j); err != nil {
		return false, err
	}
	s.respond(best)
	return true, s.toggle(best)
}

// alternatives lists the rows that could take the place of the rejected row j:
// their tests are closely correlated with its own, and the criterion would rise
// by less than the 95 % point of χ² with one degree of freedom.
func (s *search) alternatives(j int) []int {
	const margin, closely = 3.84, 0.5
	var rows []int
	blames := map[int]float64{}
	s.rivals(j, s.standing(j)*(1-1e-9)-margin, func(i int, blame, correlation float64) {
		if correlation >= closely {
			rows, blames[i] = append(rows, i), blame
		}
	})
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(blames[b], blames[a]) })
	return rows
}

// descend moves until no rejection, return or exchange helps. Every move
// lowers the criterion, so the limits only guard against rounding errors.
func (s *search) descend(ctx context.Context) error {
	const sweeps = 30
	for sweep, moved := 0, true; ; sweep++ {
		if err := s.snoop(ctx, 3*s.m.Rows, leastGain); err != nil || !moved || sweep == sweeps {
			return err
		}
		moved = false
		for _, j := range s.rejected() {
			exchanged, err := s.exchange(j)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
			moved = moved || exchanged
		}
	}
}

// improve descends from the given rejected rows and, if thorough, from none
// too. The lower criterion wins.
func (s *search) improve(ctx context.Context, start []int, thorough bool) error {
	if err := s.restart(ctx, start); err != nil {
		return err
	}
	if err := s.descend(ctx); err != nil || !thorough || len(start) == 0 {
		return err
	}
	other := newSearch(s.m, s.y, s.critical, s.scale, s.keep)
	if err := other.improve(ctx, nil, false); err != nil {
		return err
	}
	if other.criterion() < s.criterion()-1e-3 {
		other.iterations += s.iterations
		*s = *other
	}
	return nil
}
