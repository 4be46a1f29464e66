package plane

import (
	"context"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
)

// A trial is one way to complete a part of the network, by guessing where no
// reading decides.
type trial struct {
	marks   []int // in the order placed
	at      []complex128
	forks   []int // the marks for which one of two positions was picked
	slidden int   // how many marks were put somewhere along one locus
	gaps    int   // gross misfits before it was adjusted
	movable bool  // it fits, and would still if some marks moved a little
	score
}

// A guesser makes the guesses of one trial.
type guesser struct {
	other func(fork int) bool // whether to take the less likely side
	rng   *rand.Rand
	gaps  int // a trial with more is not worth adjusting
}

// tryTheRest settles each part that no sure step reaches.
func (s *solver) tryTheRest(ctx context.Context) error {
	parts := s.leftovers()
	s.part = make([]bool, len(s.marks))
	s.world.rewind(len(s.world.order))
	for _, p := range s.world.order {
		s.world.depth[p] = 0
	}
	s.world.refined = len(s.world.order)
	for _, part := range parts {
		for _, p := range part {
			s.part[p] = true
		}
		if err := s.try(ctx, part); err != nil {
			return err
		}
		for _, p := range part {
			s.part[p] = false
		}
	}
	return nil
}

// exhaustive is the number of forks up to which every way is tried.
const exhaustive = 6

// try completes a part in many ways. The first unfolds it, the next differ from
// that in a few forks, and the rest are random.
func (s *solver) try(ctx context.Context, part []int) error {
	if s.tooSlack(part) {
		s.giveUp(Movable, part)
		return nil
	}
	budget := min(128, 2+100000/len(part))
	var trials []trial
	movable, forks, slidden, fits, gaps := 0, 0, false, false, math.MaxInt
	for k := range budget {
		g := guesser{rng: rand.New(rand.NewPCG(uint64(k), 1)), gaps: gaps}
		switch {
		case forks <= exhaustive:
			g.other = func(fork int) bool { return k>>min(fork, 30)&1 == 1 }
		case k <= min(forks, budget/2):
			g.other = func(fork int) bool { return fork == k-1 }
		default:
			g.other = func(int) bool { return g.rng.IntN(forks) < 3 }
		}
		t, err := s.attempt(ctx, part, g)
		if err != nil {
			return err
		}
		trials, forks, slidden, fits = append(trials, t), max(forks, len(t.forks)), slidden || t.slidden > 0, fits || t.dissent == 0
		if t.dissent == 0 && t.slidden == 0 && len(part) > horizon {
			gaps = min(gaps, t.gaps)
		}
		if k == 0 && (len(t.marks) == 0 || t.dissent == 0 && len(slices.Concat(s.flaps(t)...)) == len(part)) {
			break
		}
		if slidden && k*len(part) > 15000 { // such trials are slow to adjust
			break
		}
		if t.movable {
			if movable++; movable == 4 {
				return s.conclude(ctx, part, trials)
			}
		}
		if !slidden && (forks <= exhaustive && k+1 >= 1<<forks || forks > exhaustive && fits && k >= min(forks, 16)) {
			break
		}
	}
	if slidden || forks > exhaustive && !fits {
		scaled, err := s.attemptScaling(ctx, part)
		if err != nil {
			return err
		}
		trials = append(trials, scaled...)
	}
	return s.conclude(ctx, part, trials)
}

// tooSlack reports whether a large part has fewer readings than coordinates.
// Finding out just which of its marks can move would take too long.
func (s *solver) tooSlack(part []int) bool {
	const large = 200
	twice := 0
	for _, p := range part {
		twice += 2*s.world.readings(p, s.world.has) + s.world.readings(p, func(q int) bool { return s.part[q] })
	}
	return len(part) > large && twice < 4*len(part)
}

// attempt makes one trial, and leaves the world as it was.
func (s *solver) attempt(ctx context.Context, part []int, g guesser) (t trial, err error) {
	w := s.world
	first := len(w.order)
	s.guessed += len(part)
	for _, p := range part {
		if hint := w.hint(p); !isNowhere(hint) {
			w.plant(p, hint)
		}
	}
	for _, p := range part {
		if slices.ContainsFunc(s.neighbours.Of(p), w.has) {
			w.woken.push(p)
		}
	}
	front := slices.Clone(w.woken.marks)
	for seen := first; ; {
		if err := w.grow(ctx); err != nil {
			return t, err
		}
		for ; seen < len(w.order); seen++ {
			front = append(front, s.neighbours.Of(w.order[seen])...)
		}
		if front = s.guess(&t, front, g); len(w.order) == seen {
			break
		}
	}
	err = s.finish(ctx, &t, first, g.gaps)
	return t, err
}

// finish adjusts and scores the marks placed since first, and takes them back.
// Gaps from a lucky guess need a lenient start, and blunders a strict one.
func (s *solver) finish(ctx context.Context, t *trial, first, gaps int) error {
	w := s.world
	defer w.rewind(first)
	t.marks = slices.Clone(w.order[first:])
	start := w.positions(t.marks)
	t.score, t.at = w.assess(t.marks), start
	if t.gaps = t.gross; t.gaps > gaps {
		return nil
	}
	for _, scales := range [][]float64{{strict}, {blind, lenient, strict}} {
		for k, p := range t.marks {
			w.at[p] = start[k]
		}
		for round := 0; round == 0 || round < 3 && w.mend(t.marks); round++ {
			if err := w.refine(ctx, t.marks, 25, scales...); err != nil {
				return err
			}
		}
		if score := w.assess(t.marks); score.cost < t.cost || score.dissent < t.dissent && score.gross <= t.gross {
			t.score, t.at = score, w.positions(t.marks)
		}
		if t.dissent == 0 {
			break
		}
	}
	if t.slidden == 0 || t.dissent > 0 {
		return nil
	}
	var err error
	t.movable, err = w.movable(ctx, t.marks)
	return err
}

// guess places one mark of the front if it can, and returns what is left of the
// front. It goes on from the latest marks, so that one guess does not meet
// another head on.
func (s *solver) guess(t *trial, front []int, g guesser) []int {
	w := s.world
	open := func(p int) bool { return !w.has(p) && w.admits(p) }
	const most = 100
	var recent []int
	chosen, choice := -1, fix{grade: unreachable}
	for len(front) > 0 && len(recent) < most && choice.grade > twofold {
		p := front[len(front)-1]
		if front = front[:len(front)-1]; !open(p) || slices.Contains(recent, p) {
			continue
		}
		recent = append(recent, p)
		if x := w.fix(p); x.grade < choice.grade {
			chosen, choice = p, x
		}
	}
	switch {
	case chosen >= 0:
		w.place(chosen, s.pick(t, chosen, choice, g))
	case len(recent) > 0:
		t.slidden++
		w.place(recent[0], w.somewhere(recent[0], g.rng))
	}
	slices.Reverse(recent)
	return append(front, recent...)
}

// pick chooses between the two positions of a fix.
func (s *solver) pick(t *trial, p int, x fix, g guesser) complex128 {
	if isNowhere(x.rival.at) {
		return x.best.at
	}
	if x.grade == twofold && s.world.crowding(p, x.rival.at) < s.world.crowding(p, x.best.at) {
		x.best, x.rival = x.rival, x.best
	}
	if s.handFree() {
		return x.best.at
	}
	if t.forks = append(t.forks, p); g.other(len(t.forks) - 1) {
		return x.rival.at
	}
	return x.best.at
}

// crowding measures how near a position of p is to marks that have no line to
// it. Surveyors observe between neighbours, so a folded figure is crowded.
func (f *figure) crowding(p int, at complex128) float64 {
	sum, near := 0.0, f.neighbours.Of(p)
	for _, q := range near {
		if !f.has(q) {
			continue
		}
		for _, r := range f.neighbours.Of(q) {
			if _, tied := slices.BinarySearch(near, r); f.has(r) && !tied {
				sum += 1 / (dot(f.at[r]-at, f.at[r]-at) + 1e-6)
			}
		}
	}
	return sum
}

// somewhere returns a random position on the one locus of p, or near a neighbour.
func (f *figure) somewhere(p int, rng *rand.Rand) complex128 {
	near := f.neighbours.Of(p)
	q := near[slices.IndexFunc(near, f.has)]
	length, aim := f.reach(q, f.at[q])*math.Exp(rng.NormFloat64()/2), cmplx.Rect(1, 2*math.Pi*rng.Float64())
	drawn := curves(nil, f.gather(p))
	switch {
	case len(drawn) == 0:
		return f.at[q] + times(aim, length)
	case drawn[0].direction != 0:
		return drawn[0].at + times(drawn[0].direction, length)
	}
	return drawn[0].at + times(aim, drawn[0].radius)
}
