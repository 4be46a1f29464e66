package plane

import (
	"context"
	"slices"

	"github.com/netadjust/netadjust/internal/disjoint"
)

// A Result gives the positions, and says which cannot be relied on. Its indexes
// are those of the Survey's marks.
type Result struct {
	At       []complex128 // NaN if none was found; a rough position may have moved
	Problems []Problem
	Chosen   Frame // what nothing defined
}

// A Frame lists properties of a coordinate system.
type Frame struct{ Origin, Orientation, Scale, Hand bool }

// A Problem concerns marks whose position was missing.
type Problem struct {
	Kind  ProblemKind
	Marks []int
}

// A ProblemKind says what is the matter.
type ProblemKind uint8

// The kinds of problem. Only Contradicted marks have a position.
const (
	Mirrored     ProblemKind = iota // two positions fit
	Movable                         // a range of positions fits
	Unreached                       // no position was found that fits
	Contradicted                    // placed where most readings agree, but some are far off
)

type solver struct {
	*net
	world, local *figure
	part         []bool // the marks being tried; nil for all
	barred       []bool // marks given up
	problems     []Problem
	chosen       Frame
	guessed      int // marks placed on trial, summed over the trials
}

// Solve places the missing marks.
func Solve(ctx context.Context, survey Survey) (Result, error) {
	s, err := solve(ctx, survey)
	if err == nil {
		s, err = s.retry(ctx, survey)
	}
	if err != nil {
		return Result{}, err
	}
	return s.result(len(survey.Marks)), nil
}

func solve(ctx context.Context, survey Survey) (*solver, error) {
	s := &solver{net: newNet(survey)}
	s.barred = make([]bool, len(s.marks))
	s.world = newFigure(s.net, func(p int) bool { return !s.barred[p] && (s.part == nil || s.part[p]) })
	s.local = newFigure(s.net, func(p int) bool {
		return s.lacks(p) || !s.barred[p] && slices.ContainsFunc(s.neighbours.Of(p), s.lacks)
	})
	var known []int
	for p, m := range s.marks {
		if m.Known != Missing {
			known = append(known, p)
		}
	}
	start := s.startFree
	if len(known) > 1 {
		start = s.startGiven
	}
	for _, stage := range []func(context.Context) error{start, s.growWorld, s.fitFigures, s.tryTheRest} {
		if err := stage(ctx); err != nil {
			return nil, err
		}
		if s.done() {
			break
		}
	}
	s.audit()
	if !s.world.given {
		s.chooseFrame(known)
	}
	return s, nil
}

// lacks reports whether a mark is neither in the world nor given up.
func (s *solver) lacks(p int) bool { return !s.world.has(p) && !s.barred[p] }

func (s *solver) done() bool {
	for p, m := range s.marks {
		if m.Known == Missing && s.lacks(p) {
			return false
		}
	}
	return true
}

// startGiven places the control, and the rough marks that their readings to one
// another bear out.
func (s *solver) startGiven(context.Context) error {
	w := s.world
	w.scaled, w.handed, w.north, w.given = true, true, true, true
	for p, m := range s.marks {
		if m.Known != Missing {
			w.at[p] = m.At
		}
	}
	var trusted []int
	for p, m := range s.marks {
		switch m.Known {
		case Rough:
			w.at[p] = nowhere
			if c := w.candidate(w.gather(p), m.At); c.count-c.dissent >= max(3, c.dissent+1) {
				trusted = append(trusted, p)
			}
			w.at[p] = m.At
		case Exact:
			trusted = append(trusted, p)
		}
	}
	for p := range w.at {
		w.at[p] = nowhere
	}
	for _, p := range trusted {
		w.plant(p, s.marks[p].At)
	}
	w.refined = len(w.order)
	return nil
}

// growWorld grows from the known marks, and gives up at once the large parts
// that are sure to have a mirror image.
func (s *solver) growWorld(ctx context.Context) error {
	if err := s.world.grow(ctx); err != nil {
		return err
	}
	for _, part := range s.leftovers() {
		if len(part) > horizon && !s.handFree() && len(s.world.hinges(part)) == 2 && !slices.ContainsFunc(part, s.world.tellsSides) {
			s.giveUp(Mirrored, part)
		}
	}
	return nil
}

// handFree reports whether the world's mirror image is still as good as itself.
func (s *solver) handFree() bool { return !s.world.given && !s.handed && len(s.world.order) < 3 }

// tellsSides reports whether anything at p would change in a mirror.
func (f *figure) tellsSides(p int) bool { return f.hasRays(p) || !isNowhere(f.hint(p)) }

// leftovers lists the connected parts that the world lacks and needs.
func (s *solver) leftovers() [][]int {
	parts := disjoint.New(len(s.marks))
	for p := range s.marks {
		if s.lacks(p) {
			for _, q := range s.neighbours.Of(p) {
				if s.lacks(q) {
					parts.Join(p, q)
				}
			}
		}
		// The targets of a set that has no orientation yet hang together.
		eachRun(s.out.Of(p), func(a, b ray) bool { return a.set == b.set }, func(set []ray) {
			if _, sure := s.world.orientation(set[0].set); !sure && !slices.ContainsFunc(set, func(r ray) bool { return s.barred[r.to] }) {
				first := slices.IndexFunc(set, func(r ray) bool { return s.lacks(r.to) })
				for _, r := range set {
					if s.lacks(r.to) {
						parts.Join(set[first].to, r.to)
					}
				}
			}
		})
	}
	return slices.DeleteFunc(parts.Groups(s.lacks), func(part []int) bool { return len(s.missing(part)) == 0 })
}

func (s *solver) missing(marks []int) []int {
	return slices.DeleteFunc(slices.Clone(marks), func(p int) bool { return s.marks[p].Known != Missing && s.world.given })
}

func (s *solver) giveUp(kind ProblemKind, marks []int) {
	s.report(kind, marks)
	for _, p := range marks {
		s.barred[p] = true
	}
}

func (s *solver) report(kind ProblemKind, marks []int) {
	if marks = s.missing(marks); len(marks) > 0 {
		slices.Sort(marks)
		s.problems = append(s.problems, Problem{kind, marks})
	}
}

// fitFigures builds local figures and fits them to the world. When none has
// enough marks in common with it, the largest goes by its rough positions.
func (s *solver) fitFigures(ctx context.Context) error {
	adopt := func(marks []int, at []complex128) error {
		if err := s.world.adopt(ctx, marks, at); err != nil {
			return err
		}
		return s.world.grow(ctx)
	}
	for roughFits := 0; roughFits < 3 && !s.done(); {
		var marks []int
		var at []complex128
		before, f := len(s.world.order), s.local
		err := s.eachFigure(ctx, func() (bool, error) {
			if o, ok := f.poseIn(s.world, false); ok {
				f.move(o)
				return true, adopt(f.order, f.positions(f.order))
			}
			if o, ok := f.poseIn(s.world, true); ok && len(f.order) > max(len(marks), 2) {
				f.move(o)
				marks, at = slices.Clone(f.order), f.positions(f.order)
			}
			return true, nil
		})
		if err == nil && len(s.world.order) == before && marks != nil {
			roughFits++
			err = adopt(marks, at)
		}
		if err != nil || len(s.world.order) == before {
			return err
		}
	}
	return nil
}

// audit reports the marks that some readings put far from where they are, unless
// enough others bear them out.
func (s *solver) audit() {
	var contradicted []int
	for _, p := range s.missing(s.world.order) {
		at := s.world.at[p]
		s.world.at[p] = nowhere
		count, gross := s.world.countGross(p, at)
		if s.world.at[p] = at; !s.barred[p] && isShaky(count, gross) {
			contradicted = append(contradicted, p)
		}
	}
	s.report(Contradicted, contradicted)
}

func (s *solver) result(count int) Result {
	r := Result{At: slices.Repeat([]complex128{nowhere}, count), Problems: s.problems, Chosen: s.chosen}
	for p, i := range s.index {
		if !s.barred[p] {
			r.At[i] = s.world.at[p]
		}
	}
	for _, problem := range r.Problems {
		for k, p := range problem.Marks {
			problem.Marks[k] = s.index[p]
		}
	}
	return r
}
