package plane

import (
	"context"
	"math/cmplx"
	"slices"
)

// startFree makes the largest local figure the world. It must have a scale and a
// hand if the survey has.
func (s *solver) startFree(ctx context.Context) error {
	var marks []int
	var at []complex128
	err := s.eachFigure(ctx, func() (bool, error) {
		f := s.local
		if len(f.order) > len(marks) && f.scaled == s.scaled && (f.handed || !s.handed) && (len(f.order) > 2 || s.handed || !s.scaled) {
			marks, at = slices.Clone(f.order), f.positions(f.order)
		}
		return 2*len(marks) <= len(s.marks), nil
	})
	if err != nil {
		return err
	}
	s.world.scaled, s.world.handed = s.scaled, true
	for p := 0; marks == nil && p < len(s.marks); p++ { // there is not even a triangle
		if links := s.links.Of(p); len(links) > 0 {
			marks, at = []int{p, links[0].to}, []complex128{0, complex(links[0].length, 0)}
		}
	}
	return s.world.adopt(ctx, marks, at)
}

// chooseFrame turns a free world to north, and moves it onto its one known mark
// or its first.
func (s *solver) chooseFrame(known []int) {
	w := s.world
	if len(w.order) < 2 {
		return
	}
	north, _ := w.orientation(North)
	s.chosen = Frame{Origin: len(known) == 0, Orientation: north == 0, Scale: !s.scaled, Hand: !s.handed && len(w.order) > 2}
	o := pose{from: w.at[slices.Min(w.order)], turn: cmplx.Conj(north)}
	if north == 0 {
		o.turn = unit(cmplx.Conj(w.at[w.order[1]] - w.at[w.order[0]]))
	}
	if len(known) == 1 {
		others := slices.DeleteFunc(slices.Clone(w.order), func(p int) bool { return p == known[0] })
		switch {
		case !w.has(known[0]) || s.barred[known[0]]:
			s.problems, s.chosen = nil, Frame{}
			s.giveUp(Unreached, slices.DeleteFunc(indexes(len(s.marks)), func(p int) bool { return p == known[0] }))
			return
		case s.chosen.Hand && north != 0:
			s.chosen.Hand = false
			s.giveUp(Mirrored, slices.DeleteFunc(others, func(p int) bool { return s.barred[p] || p == w.azimuths[0].from || p == w.azimuths[0].to }))
		}
		o.from, o.to = w.at[known[0]], s.marks[known[0]].At
	}
	w.move(o)
}

func indexes(count int) []int {
	all := make([]int, count)
	for k := range all {
		all[k] = k
	}
	return all
}
