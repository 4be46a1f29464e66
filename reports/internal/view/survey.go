// Package view puts a result into the surveyor's words and units. It holds the
// sentences and tables that the formats share, so that they all say the same.
package view

import (
	"fmt"
	"slices"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/reports/internal/table"
)

// A Survey names the points and observations of a network.
type Survey struct {
	Net           *network.Network
	Units         network.Units
	Length, Angle Gauge
}

// NewSurvey shows hundredths of a millimetre if some sigma is under one.
func NewSurvey(net *network.Network, units network.Units) Survey {
	fine := false
	for i := 0; i < len(net.Observations) && !fine; i++ {
		o := &net.Observations[i]
		fine = o.Sigma < 0.001 && !o.Type.Traits().Angular
	}
	return Survey{net, units, lengthGauge(units.Length, fine), angleGauge(units.Angle)}
}

// ID returns a point's name.
func (s Survey) ID(point int) string { return s.Net.Points[point].ID }

func (s Survey) kind(observation int) observations.Type { return s.Net.Observations[observation].Type }

func (s Survey) gauge(kind observations.Type) Gauge {
	if kind.Traits().Angular {
		return s.Angle
	}
	return s.Length
}

// Describe returns "dh from A to B", or the like for other types.
func (s Survey) Describe(observation int) string {
	o := &s.Net.Observations[observation]
	name := o.Type.Traits().Name
	if o.Control {
		name = "weighted control " + name
	}
	switch o.Type.Traits().Marks {
	case 1:
		return fmt.Sprintf("%s of %s", name, s.ID(o.From))
	case 2:
		return fmt.Sprintf("%s from %s to %s", name, s.ID(o.From), s.ID(o.To))
	}
	return fmt.Sprintf("%s at %s from %s to %s", name, s.ID(o.From), s.ID(o.Back), s.ID(o.To))
}

// Cite returns "7, dh from A to B (runs.csv:8)".
func (s Survey) Cite(observation int) string {
	text := number(observation) + ", " + s.Describe(observation)
	if source := s.Net.Observations[observation].Source.String(); source != "" {
		text += " (" + source + ")"
	}
	return text
}

// Marks returns an observation's points in the order of a line through them.
func (s Survey) Marks(observation int) []int {
	marks, count := s.Net.Observations[observation].Marks()
	if count == 3 {
		return []int{marks[2], marks[0], marks[1]} // an angle runs through its station
	}
	return marks[:count]
}

// identity returns the columns that say which observation a row is. Their rows
// are the network's observations.
func (s Survey) identity() []table.Column {
	all := s.Net.Observations
	mark := func(name string, place int) table.Column {
		return table.Column{Name: name, Cell: func(i int) table.Cell {
			if marks, count := all[i].Marks(); place < count {
				return table.Text(s.ID(marks[place]))
			}
			return table.Cell{}
		}}
	}
	return []table.Column{
		{Name: "No.", Cell: func(i int) table.Cell { return table.Count(i + 1) }},
		words("Type", func(i int) string { return all[i].Type.Traits().Name }),
		mark("From", 0), mark("Back", 2), mark("To", 1),
	}
}

func (s Survey) source() table.Column {
	return words("Source", func(i int) string { return s.Net.Observations[i].Source.String() })
}

// readings makes the columns of a table whose rows may be lengths or angles.
type readings struct {
	survey Survey
	kind   func(row int) observations.Type
	gauges []Gauge // those in use
}

func (s Survey) readings(rows int, kind func(row int) observations.Type) readings {
	r := readings{survey: s, kind: kind}
	for _, angular := range []bool{false, true} {
		for row := range rows {
			if kind(row).Traits().Angular == angular {
				r.gauges = append(r.gauges, s.gauge(kind(row)))
				break
			}
		}
	}
	return r
}

func (r readings) column(name string, pick func(Gauge) Measure, value func(row int) observations.Optional) table.Column {
	c := table.Column{Name: name, Cell: func(row int) table.Cell {
		return pick(r.survey.gauge(r.kind(row))).Optional(value(row))
	}}
	for i, g := range r.gauges {
		if i > 0 {
			c.Unit += " or "
		}
		c.Unit += pick(g).Unit
	}
	return c
}

func (r readings) value(name string, value func(row int) observations.Optional) table.Column {
	return r.column(name, func(g Gauge) Measure { return g.Value }, value)
}

func (r readings) small(name string, value func(row int) observations.Optional) table.Column {
	return r.column(name, func(g Gauge) Measure { return g.Small }, value)
}

// unit gives each row's units, and is empty where the headers say it all.
func (r readings) unit() table.Column {
	return words("Units", func(row int) string {
		if len(r.gauges) < 2 {
			return ""
		}
		g := r.survey.gauge(r.kind(row))
		if g.Value.Unit == g.Small.Unit {
			return g.Value.Unit
		}
		return g.Value.Unit + ", " + g.Small.Unit
	})
}

func (s Survey) observed(r readings) table.Column {
	return r.value("Observed", func(i int) observations.Optional { return some(s.Net.Observations[i].Value) })
}

// Inventory counts the observations of each type, as in "12 dh, 3 distance".
func (s Survey) Inventory() string {
	types := observations.All()
	counts := make([]int, len(types))
	for i := range s.Net.Observations {
		if at := slices.Index(types, s.kind(i)); at >= 0 && !s.Net.Observations[i].Control {
			counts[at]++
		}
	}
	present := Where(len(types), func(t int) bool { return counts[t] > 0 })
	return listed(present, len(types), func(t int) string { return Grouped(counts[t]) + " " + types[t].Traits().Name })
}

// Inputs lists the files that were read, with their hashes.
func Inputs(inputs []network.Input) []Fact {
	facts := make([]Fact, len(inputs))
	for i, in := range inputs {
		facts[i] = Fact{in.Name, in.SHA256}
	}
	return facts
}

func some(v float64) observations.Optional { return observations.Some(v) }

func when(applies bool, v float64) observations.Optional {
	return observations.Optional{Value: v, Valid: applies}
}

func words(name string, text func(row int) string) table.Column {
	return table.Column{Name: name, Cell: func(row int) table.Cell { return table.Text(text(row)) }}
}

func prose(name string, text func(row int) string) table.Column {
	c := words(name, text)
	c.Prose = true
	return c
}

func counts(name string, count func(row int) int) table.Column {
	return table.Column{Name: name, Cell: func(row int) table.Cell { return table.Count(count(row)) }}
}

func (m Measure) column(name string, value func(row int) observations.Optional) table.Column {
	return table.Column{Name: name, Unit: m.Unit, Cell: func(row int) table.Cell { return m.Optional(value(row)) }}
}

func detail(c table.Column) table.Column {
	c.Detail = true
	return c
}

func based(basis string, c table.Column) table.Column {
	c.Basis = basis
	return c
}
