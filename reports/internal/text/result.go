package text

import (
	"context"
	"io"
	"math"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/reports/internal/view"
)

// How much the short report lists.
const (
	fewFindings = 5
	fewRows     = 10
	fewPoints   = 40
	fewMarks    = 6
	allMarks    = 1 << 30
)

// Summary writes the short report, whose length does not grow with the network.
func Summary(w io.Writer, v *view.View) error {
	p := newPage(context.Background(), w)
	p.opening(v, fewFindings)
	p.facts(v.FiguresHeading(), v.Figures())
	if t := v.VarianceTable(); t.Rows > 0 {
		p.heading(t.Name)
		p.excerpt(t, 2*fewRows)
	}
	p.chosenPairs(v)
	if v.Plan != nil {
		p.toMeasure(view.Planner{View: v})
	}
	if m := (view.Monitor{View: v}); v.Movement != nil {
		p.movement(m)
	} else if len(v.Points) <= fewPoints {
		p.section(v.PointTable().Brief().Pick(v.SideShotsLast(view.Where(len(v.Points), func(int) bool { return true }))))
	} else if marks := v.NetworkPoints(); len(marks) <= fewPoints {
		p.section(v.PointTable().Brief().Pick(marks))
		p.sentences("The full report also has " + view.Counted(len(v.Points)-len(marks), "side shot") + ".")
	}
	p.heading("Every point and observation is in the full report: add -o report.xlsx, .html or .txt.")
	if n := len(v.Warnings); n > 0 {
		p.line("This run gave " + view.Counted(n, "warning") + ", which the full report repeats.")
	}
	return p.close()
}

// Full writes the whole report.
func Full(ctx context.Context, w io.Writer, v *view.View) error {
	p := newPage(ctx, w)
	p.opening(v, 4*fewFindings)
	p.group(v.Cautions(), math.MaxInt)
	p.facts(v.FiguresHeading(), v.Figures())
	for _, t := range v.Tables(allMarks) {
		p.section(t)
	}
	if len(v.Dropped) > 4*fewFindings {
		p.list("All that was left out", v.LeftOut())
	}
	if doubts := v.Doubts(); len(doubts.Sentences) > 4*fewFindings {
		p.list("All the doubts", doubts.Sentences)
	}
	p.group(v.Remarks(), math.MaxInt)
	p.facts("Settings", v.Provenance())
	p.inputs(v.Net)
	return p.close()
}

// opening writes the verdict, and then where to look.
func (p *page) opening(v *view.View, most int) {
	if v.Title != "" {
		p.line(v.Title)
	}
	for _, fact := range view.Stated([]view.Fact{{Name: "Client", Value: v.Client}, {Name: "Project", Value: v.Project}, {Name: "Datum", Value: v.Datum}}) {
		p.line(fact.Name + ": " + fact.Value)
	}
	if byline := v.Byline(); byline != "" {
		p.line(byline)
	}
	headline, _ := v.Headline()
	p.heading(headline)
	if doubts := v.Doubts(); len(doubts.Sentences) > 0 {
		p.group(doubts, most)
		p.heading("Tests")
	}
	p.sentences(v.Reasons()...)
	if findings, remark := v.Worst(most); len(findings) > 0 {
		p.heading("Worst observations")
		p.findings(findings)
		p.sentences(remark, v.BlunderNote(), v.Advice())
	} else {
		p.sentences(remark)
	}
	if findings := v.ControlFindings(most); len(findings) > 0 {
		p.heading("Control that disagrees")
		p.findings(findings)
	}
	p.faults("Left out", v.Dropped, most)
	p.closures(v.Survey, v.Closures, v.Options, most)
	if stage := v.Latest(); stage != nil {
		p.heading(view.StageName(stage))
		p.sentences(v.StageStory(stage)...)
		if t := v.ShiftTable(v.Stages[len(v.Stages)-1:]); t.Rows > 0 {
			p.sentences(t.Notes...)
			p.excerpt(t.Brief(), fewRows)
		}
		if len(v.Stages) > 1 {
			p.heading("Latest stages")
			p.table(view.StageTable(v.Stages[max(0, len(v.Stages)-fewRows):]).Brief())
		}
	}
	if t := v.PathTable(); t.Rows > 0 {
		p.heading("First outliers on Huber's path")
		p.sentences(t.Notes...)
		p.excerpt(t, fewRows)
	}
}

// closures sets out the traverses, and lists the other closures that fail.
func (p *page) closures(s view.Survey, closures *network.Closures, o adjustment.Options, most int) {
	failing, others := s.ClosureTables(closures, view.Failing(closures), o, fewMarks)
	traverses, rest := s.Traverses(closures, most)
	if rest > 0 { // too many to set out those that pass
		traverses = traverses[:min(failing.Rows, most)]
	}
	if len(traverses) > 0 {
		p.heading("Traverses")
		p.findings(traverses)
	}
	if failing.Rows > most {
		p.line(margin + "... and " + view.Grouped(failing.Rows-most) + " more that fail")
	}
	if others.Rows > 0 {
		p.heading("Failing closures")
		p.excerpt(others.Brief(), most)
	}
	for _, sentence := range s.CommonRuns(closures, (most+1)/2) {
		p.line(margin + sentence)
	}
}

// chosenPairs lists the pairs that the user asked for, or else those that fail
// the tolerance.
func (p *page) chosenPairs(v *view.View) {
	rows := view.Where(len(v.Relative), func(i int) bool {
		return v.Options.Pairs != nil || v.Relative[i].Limit.Valid && !v.Relative[i].Passed
	})
	if v.Options.Pairs == nil {
		v.WorstPairs(rows)
	}
	if len(rows) > 0 {
		t := v.RelativeTable().Pick(rows)
		p.heading(t.Name)
		p.sentences(t.Notes...)
		p.excerpt(t, fewRows)
	}
}

func (p *page) faults(heading string, faults []network.Fault, most int) {
	g := view.Group{Heading: heading}
	for _, f := range faults {
		g.Sentences = append(g.Sentences, f.Error())
	}
	p.group(g, most)
}

// group lists the first findings of a group, and counts the rest.
func (p *page) group(g view.Group, most int) {
	if rest := len(g.Sentences) - most; rest > 0 {
		g.Sentences = append(g.Sentences[:most:most], "and "+view.Grouped(rest)+" more")
	}
	p.list(g.Heading, g.Sentences)
}

func (p *page) inputs(net *network.Network) {
	p.facts("Input files (SHA-256)", view.Inputs(net.Inputs))
}
