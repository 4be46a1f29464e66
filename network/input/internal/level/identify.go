package level

import (
	"math"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
)

// Two stations of one name are one mark unless they are farther apart in
// height, in metres, than a misclosure is. Where an instrument gave the name,
// they must be as close as two levelings of one mark are.
const (
	apart = 0.1
	alike = 0.005
)

// A visit is a station whose name may or may not be a mark's.
type visit struct {
	*Station
	book *Book
}

// identify decides which stations of one name are one mark. The ends of lines
// come first, since joining them gives heights by which to judge the rest.
func (s *Survey) identify() {
	var ends, inner, counts []visit
	for _, b := range s.books {
		for at := range b.stations {
			switch {
			case at.Trust == Turning || at.Trust == Mark:
			case at.End:
				ends = append(ends, visit{at, b})
			case at.Trust == Reused:
				inner = append(inner, visit{at, b})
			default:
				counts = append(counts, visit{at, b})
			}
		}
	}
	first := map[string]*Station{} // of the names that no sure mark has
	for _, v := range append(ends, inner...) {
		if v.keep = true; s.graph.names[v.Name] == 0 {
			s.graph.names[v.Name], first[v.Name], v.mark = v.node, v.Station, true
		} else {
			s.compare(v, first[v.Name])
		}
	}
	s.identifyCounts(counts)
}

// stations yields each station of a book once.
func (b *Book) stations(yield func(*Station) bool) {
	seen := map[*Station]bool{}
	for _, leg := range b.Legs {
		for _, at := range []*Station{leg.From, leg.To} {
			if !seen[at] && !yield(at) {
				return
			}
			seen[at] = true
		}
	}
}

func (s *Survey) join(v visit) {
	v.mark = true
	s.graph.tie(s.graph.names[v.Name], v.node, 0)
}

// compare joins a station to the mark of its name, or parts them. That mark is
// a sure one, unless it is only the first station to have had the name.
func (s *Survey) compare(v visit, first *Station) {
	rise, joined := s.graph.rise(s.graph.names[v.Name], v.node)
	bothCounted := first != nil && first.Trust == counted && v.Trust == counted
	switch turn, _ := TurnName(v.Name); {
	case joined && math.Abs(rise) <= apart+s.graph.worst(v.node):
		s.join(v)
	case joined:
		unsure := []*Station{v.Station}
		if bothCounted {
			unsure = nil
		}
		offerBoth(v.book.Suspect(v.Source, unsure, "turning-points", "%s is %.3f m %s the other point of that name, so it is taken for a different one",
			v.Name, math.Abs(rise), map[bool]string{true: "above", false: "below"}[rise > 0]), v.Name)
	case bothCounted:
		offerBoth(v.book.Suspect(v.Source, nil, "turning-points", "two lines end on %s, which is only the instrument's running number, so they are not joined there", v.Name), v.Name)
	case turn && !v.End && first != nil && !first.End:
		s.join(v)
		offerBoth(v.book.Suspect(v.Source, nil, "turning-points", "%s is taken for the same mark as at %s, which no other run confirms", v.Name, first.Source), v.Name).
			Level = network.DoubtLevel
	default:
		s.join(v)
	}
}

func offerBoth(f *network.Finding, name string) *network.Finding {
	return f.Offer("if it is one mark", "benchmarks="+name).Offer("if it is a turning point", "turning-points="+name)
}

// identifyCounts joins the numbers of an instrument's count that come again at
// the same height, as when marks are numbered in order. On level ground some do
// so by chance, so most of those that come again must.
func (s *Survey) identifyCounts(counts []visit) {
	first, agree := map[string]*Station{}, map[string]bool{}
	shared := map[*Book]*draft.Tally{}
	for _, v := range counts {
		switch {
		case s.graph.names[v.Name] != 0:
			s.compareCount(v, shared)
		case first[v.Name] == nil:
			first[v.Name] = v.Station
		default:
			rise, joined := s.graph.rise(first[v.Name].node, v.node)
			before, again := agree[v.Name]
			agree[v.Name] = joined && math.Abs(rise) <= alike && (before || !again)
		}
	}
	votes := 0
	for _, yes := range agree {
		votes += map[bool]int{true: 1, false: -1}[yes]
	}
	for _, v := range counts {
		switch yes, again := agree[v.Name]; {
		case first[v.Name] == nil:
		case !again:
			v.mark = v.keep
		case !yes || votes <= 0 && !v.keep:
			v.keep = false
		case s.graph.names[v.Name] == 0:
			s.graph.names[v.Name], v.mark = v.node, true
		default:
			s.join(v)
		}
	}
	for _, b := range s.books {
		if names := shared[b]; names != nil {
			b.Suspect(b.Source, nil, "turning-points", "these are taken for turning points, though a benchmark has the same name: %s", names).
				Offer("to name any that is a benchmark", "benchmarks")
		}
	}
}

// compareCount judges a number of the count that is also a mark's name.
func (s *Survey) compareCount(v visit, shared map[*Book]*draft.Tally) {
	rise, joined := s.graph.rise(s.graph.names[v.Name], v.node)
	switch v.keep = false; {
	case joined && math.Abs(rise) <= alike:
		s.join(v)
	case s.graph.held[v.Name].Valid && (!joined || math.Abs(rise) <= apart):
		offerBoth(v.book.Suspect(v.Source, nil, "turning-points", "%s is the instrument's next running number, so it is taken for a turning point, but control of that name may be meant", v.Name), v.Name).
			Level = network.DoubtLevel
	case shared[v.book] == nil:
		shared[v.book] = &draft.Tally{}
		fallthrough
	default:
		shared[v.book].AddText(v.Name)
	}
}
