// Package signed writes the report that a surveyor signs, as PDF.
package signed

import (
	"context"
	"io"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/reports/internal/canvas"
	"github.com/netadjust/netadjust/reports/internal/document"
	"github.com/netadjust/netadjust/reports/internal/plan"
	"github.com/netadjust/netadjust/reports/internal/table"
	"github.com/netadjust/netadjust/reports/internal/view"
)

// How much is listed, unless everything is asked for.
const (
	fewFindings  = 5
	fewRows      = 20  // of a table that is cut short
	manyRows     = 300 // above which it is
	manyReadings = 1000
	manyPoints   = 20000
	fewMarks     = 10 // of a route
)

type report struct {
	*document.Document
	view.Cover
}

// Write writes the report.
func Write(ctx context.Context, w io.Writer, v *view.View) error {
	figure, err := plan.NewFigure(ctx, v)
	if err != nil {
		return err
	}
	paper, paperName := canvas.A4, "A4"
	if v.Letter {
		paper, paperName = canvas.Letter, "Letter"
	}
	r := report{document.New(ctx, paper, running(v)), view.Cover{View: v}}
	r.front()
	r.blunders()
	drawMap := func() {
		r.Section("Map")
		least, wished := figure.Heights(r.Width())
		r.Figure(least, wished, func(c canvas.Canvas, box r2.Box) error { return figure.Draw(ctx, c, box, paperName) })
	}
	sections := []func(){r.coordinates, drawMap, r.closures, r.lines, r.stages, r.observations, r.method, r.signatures}
	if len(v.Points) > manyRows { // pages of coordinates would bury the rest
		sections = []func(){drawMap, r.closures, r.stages, r.observations, r.coordinates, r.lines, r.method, r.signatures}
	}
	if v.Movement != nil {
		sections = []func(){drawMap, r.shifts, r.histories, r.method, r.signatures}
	}
	if v.Plan != nil {
		sections = []func(){drawMap, r.expected, r.toMeasure, r.relative, r.method}
	}
	for _, section := range sections {
		section()
	}
	return r.Write(w)
}

// running puts a verdict that is no pass on every page, so that none can travel without it.
func running(v *view.View) document.Running {
	r := document.Running{Title: v.Name(), Subtitle: v.Project, Footer: v.Byline()}
	if v.Plan != nil {
		r.Subtitle = "A PLAN: nothing here is a measured result"
	} else if v.InDoubt() {
		r.Subtitle = "NOT FOR USE: see the verdict on page 1"
	}
	return r
}

func (r report) front() {
	kind := "Network adjustment report"
	if r.View.Title == "" || r.Plan != nil {
		kind = ""
	}
	r.Title(kind, r.Name())
	r.Facts(r.Job()...)
	r.Banner(r.Headline())
	r.Bullets(r.some(r.plainly(network.DoubtLevel), 2*fewFindings)...)
	r.Paragraphs(r.Grounds()...)
	r.Section("The survey")
	r.Facts(r.Extent()...)
	r.Section("Datum and coordinate system")
	r.Facts(r.Reference()...)
	if r.Movement == nil {
		r.control()
	}
}

func (r report) control() {
	r.Section("Control")
	r.Findings(r.ControlFindings(fewFindings)...)
	r.table(r.HeldTable(), manyRows)
	t := r.ControlTable()
	if t.Index("Test") < 0 {
		return // it would only repeat the published values
	}
	for k := range t.Columns {
		switch c := &t.Columns[k]; {
		case strings.HasPrefix(c.Name, "Published"): // they stand just above
			c.Spare = 1
		case strings.HasPrefix(c.Name, "Surveyed"):
			c.Spare, c.Detail = 0, false
		}
	}
	t.Notes = []string{"The surveyed value is computed from the observations and the other control. The shift is the surveyed value minus the published one."}
	if r.HeldTable().Index("Longitude") >= 0 { // the grid is then only the program's
		t = t.Without("Published east", "Surveyed east", "Published north", "Surveyed north")
	}
	r.Subheading("The control against the survey")
	r.table(r.Customary(t), manyRows)
}

func (r report) plainly(level network.Level) (sentences []string) {
	for _, f := range r.AllFindings().Of(level) {
		sentences = append(sentences, r.Plainly(f))
	}
	return sentences
}

func (r report) some(sentences []string, most int) []string {
	if rest := len(sentences) - most; rest > 0 && !r.Options.Full {
		return append(sentences[:most], "There are "+view.Grouped(rest)+" more, which the workbook lists.")
	}
	return sentences
}

// long reports whether so many rows are too many to print.
func (r report) long(rows, most int) bool { return rows > most && !r.Options.Full }

// table sets a table, or only the first rows of one that has more than the most.
func (r report) table(t table.Table, most int) {
	if r.long(t.Rows, most) {
		t.Notes = append(slices.Clone(t.Notes), "These are the first "+view.Grouped(fewRows)+" of "+view.Grouped(t.Rows)+"; the workbook lists them all.")
		t = t.Slice(0, fewRows)
	}
	r.Table(t)
}

func (r report) blunders() {
	findings, remark := r.Worst(fewFindings)
	r.Section("Rejected and suspect observations")
	if blamed, _ := r.Blamed(); len(blamed) > fewFindings {
		t := r.SuspectTable().Slice(0, len(blamed)).Compact().Without("Finding")
		t.Notes = []string{r.BlunderNote()}
		r.table(t, manyRows)
	} else if len(findings) > 0 {
		r.Note(r.BlunderNote())
		r.Findings(findings...)
		r.Paragraphs(remark)
	}
	r.Section("Points that could not be determined")
	var causes []string
	for _, fault := range r.Dropped {
		causes = append(causes, r.Plainly(fault.Finding(r.Net)))
	}
	r.Bullets(r.some(causes, fewRows)...)
}

// coordinates lists the points by name. A long list keeps one figure of
// precision for each, so that it can stand in two columns.
func (r report) coordinates() {
	t, title := r.Customary(r.PointTable()).Pick(r.SideShotsLast(r.ByName())), "Adjusted coordinates"
	if t.Index("Ellipse major") < 0 {
		t, title = t.Without("East", "North", "Longitude", "Latitude"), "Adjusted heights"
	}
	if r.long(t.Rows, manyRows) {
		t = t.Without("SD east", "SD north", "Ellipse minor", "Ellipse azimuth")
		t.Notes = append(t.Notes, "The workbook has more about each point.")
	}
	if t.Index("Fixed") >= 0 {
		t.Notes = append(t.Notes, "Fixed says what was held: east (e), north (n) or height (h).")
	}
	if inPlane := t.Index("Ellipse major") >= 0; view.Where(t.Rows, func(p int) bool { return r.asGiven(p, inPlane) }) != nil {
		t.Notes = append(t.Notes, "A value that is neither fixed nor has a precision was not adjusted, and stands as it was given.")
	}
	r.Section(title)
	r.table(t, manyPoints)
}

// asGiven reports whether a point shows a coordinate that the survey says nothing of.
func (r report) asGiven(p int, inPlane bool) bool {
	idle := r.Points[p].Known &^ r.Points[p].Adjusted &^ r.Net.Points[p].Fixed
	return idle.Has(observations.Height) || inPlane && idle != 0
}

func (r report) closures() {
	r.Section("Closures")
	rows := view.AllClosures(r.Closures)
	if all := len(rows); r.long(all, manyRows) {
		rows = view.WorstClosures(r.Closures, rows)[:min(max(fewRows, len(view.Failing(r.Closures))), manyRows)]
		r.Note("Of " + view.Counted(all, "closure") + ", these " + view.Grouped(len(rows)) + " are the largest in proportion to their limits; the workbook lists them all.")
	}
	traverses, others := r.ClosureTables(r.Closures, rows, r.Options, fewMarks)
	if at := others.Index("Type"); at >= 0 && len(r.ByType) > 1 {
		others.Columns[at].Detail = false
	}
	r.Table(others)
	if traverses.Rows > 0 && others.Rows > 0 {
		r.Subheading("Traverses")
	}
	if findings, rest := r.Traverses(r.Closures, fewFindings); rest == 0 && len(findings) > 0 {
		r.Note(traverses.Notes[0])
		r.Findings(findings...)
	} else {
		r.Table(traverses)
	}
	if r.Summary.Rejected > 0 && len(view.Failing(r.Closures)) > 0 {
		r.Paragraphs("Closures are of the observations as they were read, the rejected ones included.")
	}
}

func (r report) lines() {
	r.Section("Adjusted bearings and distances")
	if t := r.LineTable(); r.long(t.Rows, manyRows) {
		r.Paragraphs("The workbook lists those of all " + view.Counted(t.Rows, "observed line") + ".")
	} else {
		r.Table(t)
	}
	r.relative()
}

func (r report) relative() {
	if r.Options.Pairs == nil && r.Options.RelativeTolerance == (adjustment.Tolerance{}) {
		return
	}
	r.Section("Relative precision")
	t := r.RelativeTable()
	if r.long(t.Rows, manyRows) {
		t = t.Pick(r.WorstPairs(view.Where(t.Rows, func(int) bool { return true })))
		t.Notes = append(t.Notes, "Those that are largest in proportion to their limits come first.")
	}
	r.table(t, manyRows)
}

func (r report) stages() {
	if len(r.Stages) < 2 {
		return
	}
	r.Section("Stages of the survey")
	r.table(view.StageTable(r.Stages), manyRows)
	r.Findings(view.Finding{Heading: view.StageName(r.Latest()), Sentences: r.StageStory(r.Latest())})
}

func (r report) observations() {
	r.Section("Observations")
	var rows []int
	if all := len(r.Observations); r.long(all, manyReadings) {
		rows = r.LargestTests(2 * fewRows)
		r.Note("Of " + view.Counted(all, "observation") + ", these " + view.Grouped(len(rows)) + " have the largest w of those in use; the workbook lists them all.")
	}
	r.Note("A residual is adjusted minus observed, and sigma the standard deviation that was stated. Redundancy is the share of an error that shows in the residual, " +
		"w the residual over its own sigma, and MDB the smallest blunder that the test would find. Nothing else in the survey checks a row that is unchecked.")
	for _, t := range r.TypeTables(rows) {
		r.Subheading(t.Name)
		if t.Notes = nil; len(r.ByGroup) < 2 {
			t = t.Without("Group")
		}
		r.Table(t)
	}
}

func (r report) method() {
	r.Section("Method")
	r.Paragraphs(r.Method()...)
	r.Facts(append(r.Statistics(), view.Fact{Name: "Program", Value: r.Program()})...)
	for _, in := range r.Net.Inputs[:min(len(r.Net.Inputs), fewRows)] {
		const fingerprint = 16
		r.Facts(view.Fact{Name: "Input file", Value: r.FileName(in.Name) + " (SHA-256 " + in.SHA256[:min(len(in.SHA256), fingerprint)] + "…)"})
	}
	if rest := len(r.Net.Inputs) - fewRows; rest > 0 {
		r.Paragraphs("The workbook lists " + view.Counted(rest, "more input file") + ".")
	}
	if t := r.VarianceTable(); t.Rows > 1 {
		r.Subheading(t.Name)
		r.table(t, manyRows)
	}
	if warnings := r.plainly(network.WarningLevel); warnings != nil {
		r.Subheading("Assumptions and cautions")
		r.Bullets(r.some(warnings, fewRows)...)
	}
}

func (r report) signatures() {
	r.Section("Signatures")
	statement := "The coordinates in this report were computed from the observations and the control that it names, by the method that it describes."
	if r.Movement != nil {
		statement = "The shifts in this report were computed from the observations that it names, by the method that it describes."
	}
	if r.InDoubt() {
		statement = "This adjustment has not passed its tests. Settle what the first page says before signing it."
	}
	row := func(role, name string) []view.Fact {
		return []view.Fact{{Name: role, Value: name}, {Name: "Licence or title"}, {Name: "Signature"}, {Name: "Date"}}
	}
	r.Signatures(statement, row("Surveyor", r.Surveyor), row("Checked by", ""))
}
