package view

import (
	"slices"
	"strings"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// A Card is something to look into: what it says, what it is about, and what can
// be done.
type Card struct {
	Level        string // as a finding's, or a word such as "control" or "suspect"
	Heading      string
	Text         string
	Points       []int
	Observations []int
	Source       network.Source
	Remedies     []network.Remedy
}

// Cards sets the control and the observations that fail among the findings, the
// worst first. It takes at most that many of each.
func (v *View) Cards(most int) (cards []Card) {
	index, findings := map[string]int{}, v.AllFindings()
	for p := range v.Net.Points {
		index[v.ID(p)] = p
	}
	add := func(level network.Level) {
		of := findings.Of(level)
		for _, f := range of[:min(len(of), most)] {
			card := Card{Level: level.String(), Text: v.Plainly(f), Observations: f.Observations, Source: f.Source, Remedies: f.Remedies}
			for _, id := range f.Points {
				if p, known := index[id]; known {
					card.Points = append(card.Points, p)
				}
			}
			cards = append(cards, card)
		}
	}
	add(network.DoubtLevel)
	for _, f := range v.ControlFindings(most) {
		id := v.ID(f.Row)
		cards = append(cards, Card{Level: "control", Heading: f.Heading, Text: strings.Join(f.Sentences, " "), Points: []int{f.Row},
			Source: v.Net.Points[f.Row].Source, Remedies: []network.Remedy{network.NewRemedy("release "+id, "release="+id)}})
	}
	worst, _ := v.Worst(most)
	for _, f := range worst {
		s := v.Suspects[slices.IndexFunc(v.Suspects, func(s adjustment.Suspect) bool { return s.Observation == f.Row })]
		card := Card{Level: "suspect", Heading: f.Heading, Text: strings.Join(f.Sentences, " "), Observations: []int{f.Row},
			Source: v.Net.Observations[f.Row].Source, Remedies: v.corrections(s)}
		if v.Observations[f.Row].Status == adjustment.Rejected {
			card.Level = string(adjustment.Rejected)
		} else if v.byChance() {
			card.Level = "may be chance"
		}
		if name := v.RowName(f.Row); name != "" {
			card.Remedies = append(card.Remedies, network.NewRemedy("switch it off", "off="+name))
		}
		cards = append(cards, card)
	}
	add(network.WarningLevel)
	add(network.NoteLevel)
	return cards
}

// RowName returns what the setting off calls an observation. Weighted control has no such name.
func (v *View) RowName(i int) string {
	if v.Net.Observations[i].Control {
		return ""
	}
	return v.Net.ObservationName(i)
}

// firstOfLatest returns the first observation of a campaign's last stage.
func (v *View) firstOfLatest() (first int) {
	for _, stage := range v.Stages[:len(v.Stages)-1] {
		first += stage.Added
	}
	return first
}

// corrections returns the remedies that make a suspect fit. Those for the last
// stage of a campaign can be applied only while it is a trial.
func (v *View) corrections(s adjustment.Suspect) (remedies []network.Remedy) {
	o := &v.Net.Observations[s.Observation]
	if o.Source.Row == 0 || o.Control || v.Stages != nil && s.Observation < v.firstOfLatest() {
		return nil // there is no file to read again
	}
	value := v.gauge(o.Type).Value
	for _, e := range s.Explanations {
		old, instead := value.Text(o.Value), value.Text(e.Value)
		if end, named := map[adjustment.Cause]int{adjustment.WrongFrom: o.From, adjustment.WrongTo: o.To, adjustment.WrongBack: o.Back}[e.Cause]; named {
			old, instead = v.ID(end), v.ID(e.Point)
		} else if o.Type.Traits().Reference == observations.EarthCentre {
			continue // the file has its components along other axes
		}
		remedies = append(remedies, network.NewRemedy("read "+old+" as "+instead, "correct="+o.Source.String()+":"+old+"="+instead))
	}
	return remedies
}
