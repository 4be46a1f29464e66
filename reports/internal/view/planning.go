package view

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/adjustment/design"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/reports/internal/decimal"
	"github.com/netadjust/netadjust/reports/internal/table"
)

// A Planner is the view of a plan.
type Planner struct{ *View }

// Foresee makes the view that of a plan, whose Expected is its result.
func (v *View) Foresee(plan *design.Result) {
	v.Plan, v.sideShots = plan, nil
	if v.Title == "" {
		v.Title = "Survey plan"
	}
}

func (p Planner) choosing() bool { return p.Plan.Targets != design.Targets{} }

func (p Planner) headline() (string, table.Tone) {
	const plain = "PLAN, not a survey: "
	rows, doubts := len(p.Plan.Rows), len(p.Findings.Of(network.DoubtLevel))
	text, tone := plain+"what "+Counted(rows, "row")+" would deliver, once measured.", table.Muted
	switch {
	case p.Plan.Short != nil:
		return plain + "NO CHOICE of rows meets the targets at " + listed(p.Plan.Short, 5, p.ID) + ".", table.Bad
	case p.choosing() && rows == 0:
		text = plain + "what is already measured needs no more rows."
	case p.choosing():
		text = fmt.Sprintf("%smeasure %s of the %s to meet the targets.", plain, Grouped(rows), Counted(p.Plan.Candidates, "row"))
	}
	switch {
	case doubts > 0:
		return fmt.Sprintf("%s But %s must be settled first.", text, Counted(doubts, "doubt")), table.Warning
	case slices.ContainsFunc(p.Relative, func(r adjustment.Relative) bool { return r.Limit.Valid && !r.Passed }):
		return text + " The relative precision would be OUT OF TOLERANCE.", table.Warning
	case p.Summary.Unchecked > 0:
		return fmt.Sprintf("%s NOTHING WOULD CHECK %s.", text, Counted(p.Summary.Unchecked, "observation")), table.Warning
	}
	return text, tone
}

func (p Planner) reasons() []string {
	return slices.DeleteFunc([]string{
		"The figures follow from the rough coordinates and the sigmas alone (a priori). They hold only if the survey keeps to those sigmas.",
		p.cost(), p.precision(), p.reliability(), p.unchecked(), p.toleranceReason(), p.droppedReason(),
	}, func(reason string) bool { return reason == "" })
}

func (p Planner) costText() string {
	if p.Plan.ByLength {
		return routeMeasure(p.Units.Length).Text(1000 * p.Plan.Cost)
	}
	return decimal.Short(p.Plan.Cost, 2)
}

func (p Planner) cost() string {
	switch {
	case p.Plan.Cost == 0:
		return ""
	case p.Plan.ByLength:
		return "The lines to measure are " + p.costText() + " long in all, and that length is taken as their cost."
	}
	return "The rows to measure cost " + p.costText() + " in all."
}

func (p Planner) precision() string {
	worst, most := 0, 0.0
	for point := range p.Points {
		if spread := design.Spread(p.Result, point); spread > most {
			worst, most = point, spread
		}
	}
	if most == 0 {
		return ""
	}
	small, target := p.Length.Small, ""
	if small.Decimals++; p.Plan.Sigma > 0 {
		target = ", against a target of " + small.Text(p.Plan.Sigma)
	}
	return fmt.Sprintf("The largest sigma of a height or semi-major axis is %s, at %s%s.", small.Text(most), p.ID(worst), target)
}

// Weakest returns the observations in use, those with the least redundancy first.
func (p Planner) Weakest() []int {
	rows := Where(len(p.Observations), func(i int) bool { return p.Observations[i].Status != adjustment.Unused && !p.Net.Observations[i].Held })
	slices.SortStableFunc(rows, func(a, b int) int {
		return cmp.Compare(p.Observations[a].Redundancy.Value, p.Observations[b].Redundancy.Value)
	})
	return rows
}

func (p Planner) reliability() string {
	rows := p.Weakest()
	at := slices.IndexFunc(rows, func(i int) bool { return p.Observations[i].MDB.Valid && !p.Net.Observations[i].Control })
	if at < 0 {
		return ""
	}
	i, target, but := rows[at], "", ""
	if p.Plan.Redundancy > 0 {
		target = ", against a target of " + decimal.Short(p.Plan.Redundancy, 4)
	}
	if p.Summary.Unchecked > 0 {
		but = " of those that are checked"
	}
	return fmt.Sprintf("The least redundancy%s is %s%s, in observation %s, where a blunder of %s would be found.", but,
		decimal.String(p.Observations[i].Redundancy.Value, 3), target, p.Cite(i), p.gauge(p.kind(i)).Small.Text(p.Observations[i].MDB.Value))
}

func (p Planner) unchecked() string {
	rows := Where(len(p.Observations), func(i int) bool {
		return p.Observations[i].Status == adjustment.Unchecked && !p.Net.Observations[i].Held
	})
	if len(rows) == 0 {
		return ""
	}
	return "Nothing would check " + agree(len(rows), "observation ", "observations ") + listed(rows, 5, func(i int) string { return number(i) + " (" + p.Describe(i) + ")" }) + "."
}

// The parts that an observation plays in a plan, as its tables word them.
const (
	toMeasure = "to measure"
	measured  = "measured"
	notChosen = "not chosen"
)

// Part says whether an observation is to be measured, or has been.
func (p Planner) Part(i int) string {
	switch o := &p.Net.Observations[i]; {
	case o.Control:
		return "control"
	case o.Planned == nil:
		return measured
	case o.Unused:
		return notChosen
	}
	return toMeasure
}

// Costs returns the cost of each row to measure, by its first observation.
func (p Planner) Costs() map[int]float64 {
	costs := map[int]float64{}
	for _, row := range p.Plan.Rows {
		costs[row.Observations[0]] = row.Cost
	}
	return costs
}

func (p Planner) tally() string {
	counts := map[string]int{}
	for i := range p.Observations {
		counts[p.Part(i)]++
	}
	parts := slices.DeleteFunc([]string{measured, toMeasure, notChosen}, func(part string) bool { return counts[part] == 0 })
	return listed(parts, len(parts), func(part string) string { return Grouped(counts[part]) + " " + part })
}

func (p Planner) figures() []Fact {
	return Stated(append([]Fact{
		{"Points", p.census()}, {"Observations", p.Inventory() + "; " + p.tally()}, {"Redundancy", redundancy(p.Summary)},
		{"Datum", p.anchorage()}, {"Grid", p.grid(p.Summary)},
	}, p.weakest()...))
}

// observationTable takes out of a table of observations all that only values can fill.
func (p Planner) observationTable(t table.Table) table.Table {
	t = t.Without("Observed", "Adjusted", "Residual", "w", "Tau", "Weight")
	for k := range t.Columns {
		if c := &t.Columns[k]; c.Name == "Redundancy" || c.Name == "MDB" {
			c.Spare = 0
		}
	}
	costs := p.Costs()
	t.Columns = slices.Insert(t.Columns, t.Index("Status"), words("Plan", p.Part), spare(3, ratio.column("Cost", func(i int) observations.Optional {
		cost, ok := costs[i]
		return when(ok && !p.Plan.ByLength, cost)
	})))
	t.Tones = []table.Rule{
		{Column: "Status", Text: string(adjustment.Unchecked), Tone: table.Bad}, {Column: "Status", Text: string(adjustment.Unused), Tone: table.Muted},
	}
	t.Notes = []string{
		"Redundancy is the share of an error that would show in the residual. Nothing would check a row that is unchecked.",
		fmt.Sprintf("MDB is the smallest blunder that the test would find (alpha %s, power %s); shift and effect are what it would do to the points.", Percent(p.Options.Alpha), Percent(p.Options.Power)),
	}
	return t
}

// ToMeasure lists the observations that are to be measured.
func (p Planner) ToMeasure() (rows []int) {
	for _, row := range p.Plan.Rows {
		rows = append(rows, row.Observations...)
	}
	return rows
}

func (p Planner) method() []string {
	how := "Nothing in this plan is a measured result. The rows were given the readings that the rough coordinates imply, and adjusted by least squares " +
		"as the survey will be, each weighted by its stated standard deviation (sigma)."
	if p.choosing() {
		how += " Rows were chosen by dropping the most costly and then trying exchanges, which finds a cheap choice but does not prove that none is cheaper."
	}
	return []string{how, fmt.Sprintf("A standard deviation (SD) is one sigma, a priori; ellipses and bounds would hold the truth with a chance of %s. "+
		"All are relative to the points that hold the network in place.", Percent(p.Options.Confidence))}
}

// Looks returns how each class is drawn and named.
func (v *View) Looks() []Look {
	looks := Looks
	if v.Plan != nil {
		looks[Unused].Label, looks[Unchecked].Label, looks[Passing].Label = notChosen, "already measured", toMeasure
		looks[Wrong].Label = "nothing would check it"
	}
	return looks[:]
}

// class puts what is measured in the background, and what nothing would check in front.
func (p Planner) class(i int) Class {
	switch status := p.Observations[i].Status; {
	case status == adjustment.Unused:
		return Unused
	case status == adjustment.Unchecked && !p.Net.Observations[i].Held:
		return Wrong
	case p.Part(i) == toMeasure:
		return Passing
	}
	return Unchecked
}
