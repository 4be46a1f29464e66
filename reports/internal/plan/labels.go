package plan

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/netadjust/netadjust/reports/internal/canvas"
	"github.com/netadjust/netadjust/reports/internal/layout"
	"github.com/netadjust/netadjust/reports/internal/table"
	"github.com/netadjust/netadjust/reports/internal/view"
)

// A label is text that has found its place.
type label struct {
	text string
	font canvas.Font
	at   r2.Vec
	box  r2.Box
}

func textBox(at r2.Vec, width, size float64) r2.Box {
	return r2.Box{Min: offset(at, -0.3, -0.2*size), Max: offset(at, width+0.3, 0.8*size)}
}

// sides are where a label may stand, as seen from its point, the best first.
var sides = [...]r2.Vec{{X: 1, Y: 1}, {X: -1, Y: 1}, {X: 1, Y: -1}, {X: -1, Y: -1}, {X: 1}, {X: -1}, {Y: 1}, {Y: -1}}

// place finds the free spot beside the anchor that hides the least.
func (s *sheet) place(text string, font canvas.Font, anchor r2.Vec, gap float64, barring uint8) (label, bool) {
	width, best, least := font.Width(text), label{}, math.MaxInt
	for ring, reach := range []float64{gap, gap + font.Size/2} {
		for _, side := range sides {
			away := reach / math.Sqrt(r2.Norm(side))
			at := offset(anchor, side.X*(away+width/2)-width/2, side.Y*(away+font.Size/2)-0.3*font.Size)
			box := textBox(at, width, font.Size)
			if s.clearance(box.Min) < 1 || s.clearance(box.Max) < 1 {
				continue
			}
			if cost, free := s.room.cost(box, barring); free && cost+8*ring < least {
				best, least = label{text, font, at, box}, cost+8*ring
			}
		}
	}
	if least == math.MaxInt {
		return label{}, false
	}
	s.room.take(best.box, lettered)
	return best, true
}

// chooseLabels names as many points as there is room for: control and the ends
// of blunders first. It numbers the worst observations too.
func (s *sheet) chooseLabels() (labels []label, unnamed int) {
	const mostUrgent, mostNumbered = 60, 20
	of, urgency := s.Symbols, make([]int, len(s.Points))
	blamed, _ := s.Blamed()
	blamed = blamed[:min(len(blamed), mostNumbered)]
	for _, suspect := range blamed {
		for _, p := range s.Marks(suspect.Observation) {
			urgency[p] = 1
		}
	}
	for p, kind := range of {
		if layout.Symbols[kind].Large {
			urgency[p] = kind
		}
	}
	order := slices.Clone(s.shown)
	slices.SortStableFunc(order, func(a, b int) int { return urgency[b] - urgency[a] })
	smallest := min(4.5+150/float64(len(order)+1), 7)
	for rank, p := range order {
		sym := layout.Symbols[of[p]]
		font, gap, barring := canvas.Font{Size: s.sized(0.22, smallest, 8.5), Colour: view.Ink, Bold: sym.Large}, s.radius(sym)+1.2, marked|lettered
		if sym.Large {
			gap *= 1.5
		}
		urgent := urgency[p] > 0 && rank < mostUrgent
		if urgent {
			font.Size = max(font.Size, 6.5)
		}
		l, placed := label{}, false
		if urgent || s.spacing >= crowded || len(order) < 2000 {
			l, placed = s.place(table.Visible(s.ID(p)), font, s.spots[p], gap, barring)
		}
		if urgent && !placed {
			l, placed = s.place(table.Visible(s.ID(p)), font, s.spots[p], gap, lettered)
		}
		if placed {
			labels = append(labels, l)
		} else {
			unnamed++
		}
		if rank == min(len(order), mostUrgent)-1 {
			for _, suspect := range blamed {
				labels = s.number(labels, suspect.Observation)
			}
		}
	}
	return labels, unnamed
}

// number adds an observation's number beside the middle of its line.
func (s *sheet) number(labels []label, observation int) []label {
	marks := s.Marks(observation)
	from, to := s.Net.Observations[observation].From, marks[len(marks)-1]
	if !s.Drawn(layout.Line{From: from, To: to}) {
		return labels
	}
	middle := r2.Scale(0.5, r2.Add(s.spots[from], s.spots[to]))
	font := canvas.Font{Size: 7.5, Bold: true, Colour: view.Vermilion}
	for _, gap := range []float64{3, 12} {
		if l, ok := s.place("No. "+strconv.Itoa(observation+1), font, middle, gap, lettered); ok {
			return append(labels, l)
		}
	}
	return labels
}

func (s *sheet) drawLabels() {
	labels, unnamed := s.chooseLabels()
	canvas.Draw(s, canvas.Style{Fill: view.White, Clear: 0.3}, func(p *canvas.Pen) {
		for _, l := range labels {
			p.Box(l.box)
		}
	})
	for _, l := range labels {
		s.Text(l.at, l.text, l.font)
	}
	if unnamed > 0 {
		s.notes = append(s.notes, "There is no room for the names of "+view.Counted(unnamed, "point")+".")
	}
}
