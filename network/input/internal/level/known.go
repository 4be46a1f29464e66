package level

import (
	"math"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/observations"
)

// holdKnown makes control of the heights that the books state, if nothing else
// is, and checks those that it does not hold. Of opening levels one is held in
// each part of the network, since the others may only have been carried there.
func (s *Survey) holdKnown() {
	g := s.graph
	for _, pick := range []func(Known) bool{
		func(k Known) bool { return !k.Opening },
		func(k Known) bool { return k.Opening && !k.Round },
		func(k Known) bool { return k.Opening && k.Round },
	} {
		for _, b := range s.books {
			c := knownCheck{Survey: s, book: b}
			for _, k := range b.Known {
				if pick(k) && k.Station.node != 0 {
					_, grounded := g.rise(ground, k.Station.node)
					c.take(k, k.closing || !g.controlled && !g.held[k.Station.Name].Valid && (!k.Opening || !grounded && !g.given))
				}
			}
		}
	}
	for _, b := range s.books {
		if b.Mention != "" && len(g.held) == 0 && !g.controlled && !g.given {
			s.draft.Doubtf(b.Source, "book-control", "%s seems to give a level, but is not read, so the heights start from 0", draft.Quote(b.Mention)).
				Offer("to use it, put it in a column headed RL beside its mark")
		}
	}
}

type knownCheck struct {
	*Survey
	book  *Book
	first *Known // of the book's known heights that are not held
}

func (c *knownCheck) take(k Known, hold bool) {
	if !hold {
		c.check(k)
		return
	}
	d, at, height := c.draft, k.Station, observations.Height.Axes()
	at.keep = true
	p := &d.Net.Points[at.point(d)]
	p.Given &^= height // it was only approximate
	held := network.Point{ID: p.ID, Given: height, Fixed: height, Source: at.Source}
	said := "%s is held at %.4f m, the height that the book gives as known, since nothing else is control"
	switch held.Coordinates[observations.Height] = k.Height; {
	case k.closing:
		said = "%s is held at %.4f m, the known height on which the level closed the line"
	case c.book.digital: // whatever was last keyed in may have been left
		held.Fixed, held.Datum, said = 0, height, "heights start from %s at %.4f m, as they did in the level, since there is no control"
	case k.Opening:
		said = "%s is held at %.4f m, the level that its line opens on, since nothing else is control"
	}
	d.Define(&held, nil)
	d.Notef(at.Source, "book-control", said, held.ID, k.Height).Points = []string{held.ID}
	c.graph.tie(ground, at.node, k.Height)
	c.graph.held[held.ID] = observations.Some(k.Height)
}

// check holds a stated height against the runs. Beside other control, a book may
// well be on a datum of its own, so only its known heights' differences count.
func (c *knownCheck) check(k Known) {
	at, limit := k.Station, 0.001+0.002*math.Sqrt(float64(len(c.book.Legs)))
	if c.first != nil && (!c.graph.held[at.Name].Valid || !c.graph.held[c.first.Station.Name].Valid) {
		rise, joined := c.graph.rise(c.first.Station.node, at.node)
		if miss := rise - k.Height + c.first.Height; joined && math.Abs(miss) > limit {
			c.draft.Doubtf(at.Source, "book-control", "the runs from %s miss the known height of %s by %.1f mm; it is not held, since there is other control",
				c.first.Station.Name, at.Name, miss*1e3).Offer("to hold it, list it with the control")
		}
		return
	}
	if !k.Opening && c.first == nil && c.graph.controlled {
		c.first = &k
	}
	height, grounded := c.graph.rise(ground, at.node)
	if !grounded || math.Abs(height-k.Height) <= limit {
		return
	}
	f := c.draft.Warnf(at.Source, "book-control", "the book gives %s a height of %.4f m, which is not used: the control makes it about %.3f m", at.Name, k.Height, height)
	if !c.graph.controlled && !k.Round {
		f.Offer("to settle which is right, give a list of control").Level = network.DoubtLevel
	}
}
