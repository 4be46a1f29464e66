package workbook

import (
	"bytes"
	"context"
	"io"
	"math"
	"strings"

	"github.com/xuri/excelize/v2"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/netadjust/netadjust/reports/internal/canvas"
	"github.com/netadjust/netadjust/reports/internal/plan"
	"github.com/netadjust/netadjust/reports/internal/table"
	"github.com/netadjust/netadjust/reports/internal/view"
)

// How much the sheets of text list.
const (
	fewFindings = 5
	fewWarnings = 10
	manyNotes   = 1000
	mostMarks   = 100 // of a closure, which keeps its cell within Excel's limits
)

// Report writes the workbook of a result.
func Report(ctx context.Context, w io.Writer, v *view.View) error {
	b := newBook(ctx, excelize.DocProperties{Title: v.Name(), Category: "report"}, v.Byline())
	b.letter = v.Letter
	b.summary(view.Cover{View: v})
	var own, short []table.Table
	var sheets []sheetTable
	for k, t := range v.Tables(mostMarks) {
		switch {
		case t.Rows == 0:
		case k > 0 && t.Observations == nil && t.Rows <= shortTable:
			short = append(short, t)
		default:
			own, sheets = append(own, t), append(sheets, b.prepare(t)...)
		}
	}
	b.checks(short)
	b.charts(v)
	b.notes(v, own)
	for _, sheet := range sheets {
		b.stream(sheet)
	}
	return b.save(w)
}

// summary is the page for the client.
func (b *book) summary(c view.Cover) {
	f := b.addForm("Summary", 18)
	f.title(c.Name())
	f.facts("", c.Job())
	f.next(6)
	headline, tone := c.Headline()
	f.across(headline, look{size: 12, bold: true, wrap: true, indent: 1, colour: view.Tints[tone].Text, fill: view.Tints[tone].Fill}, 14)
	f.next(6)
	f.group(c.View, c.Doubts(), fewWarnings)
	if len(c.Doubts().Sentences) > 0 {
		f.section("Tests")
	}
	f.paragraphs(c.Grounds()...)
	findings, remark := c.Worst(fewFindings)
	if len(findings) > 0 {
		f.section("Worst observations")
		f.findings(findings)
		f.across(strings.TrimSpace(remark+" "+c.BlunderNote()), labelLook, 0)
	} else {
		f.paragraphs(remark)
	}
	if findings := c.ControlFindings(fewFindings); len(findings) > 0 {
		f.section("Control that disagrees")
		f.findings(findings)
	}
	f.facts("The survey", append(c.Extent(), c.Reference()...))
	const signing = 44
	f.picture(c.View, signing)
	f.next(signing - lineHeight)
	f.dress(0, 1, look{line: view.Ink})
	f.across("Signature, licence and date", labelLook, -2)
}

// picture puts the map in one tall row, so that no page break can cut it. It
// takes what the page has left, less some points, if that is enough.
func (f *form) picture(v *view.View, reserve float64) {
	const width, margin, dpi, squeeze = 550.0, 8, 240, 0.85
	figure, err := plan.NewFigure(f.ctx, v)
	if f.check(err); !f.going() {
		return
	}
	needed, wished := figure.Heights(width)
	f.keep(min(squeeze*needed, excelize.MaxRowHeight) + reserve)
	size := r2.Vec{X: width, Y: math.Floor(min(wished, f.depth-f.used-reserve, excelize.MaxRowHeight))}
	var image bytes.Buffer
	f.tasks = append(f.tasks, func(*packer) {
		picture := canvas.PNG(size, dpi)
		if err = figure.Draw(f.ctx, picture, r2.NewBox(1, 0, size.X-1, size.Y-margin), ""); err == nil {
			err = picture.Encode(&image)
		}
	})
	f.next(size.Y)
	const scale = 0.99 * 96 / dpi // to the screen's pixels
	cell := cellName(0, f.row)
	f.lastSteps = append(f.lastSteps, func() {
		f.check(err)
		f.check(f.AddPictureFromBytes(f.name, cell, &excelize.Picture{Extension: ".png", File: image.Bytes(),
			Format: &excelize.GraphicOptions{AltText: "Map of the network", ScaleX: scale, ScaleY: scale, LockAspectRatio: true, Positioning: "oneCell"}}))
	})
}

// notes is the page for the surveyor.
func (b *book) notes(v *view.View, tables []table.Table) {
	f := b.addForm("Notes", 24)
	f.title("Notes")
	if len(v.Doubts().Sentences) > fewWarnings {
		f.group(v, v.Doubts(), manyNotes)
	}
	f.group(v, v.Cautions(), manyNotes)
	f.list("Left out", v.LeftOut(), manyNotes)
	f.list("Shared by the failing closures", v.CommonRuns(v.Closures, fewFindings), manyNotes)
	if stage := v.Latest(); stage != nil {
		f.list(view.StageName(stage), v.StageStory(stage), manyNotes)
	}
	f.facts(v.FiguresHeading(), view.Cover{View: v}.Statistics())
	f.legends(tables...)
	f.group(v, v.Remarks(), manyNotes)
	f.facts("How to repeat this run", v.Provenance())
	f.facts("Input files and their SHA-256", view.Inputs(v.Net.Inputs))
}

// legends says how to read each sheet.
func (f *form) legends(tables ...table.Table) {
	var facts []view.Fact
	for _, t := range tables {
		notes := strings.Join(t.Notes, " ")
		if last := len(facts) - 1; last >= 0 && facts[last].Value == notes {
			facts[last].Name += ", " + t.Name
		} else {
			facts = append(facts, view.Fact{Name: t.Name, Value: notes})
		}
	}
	f.facts("How to read the sheets", view.Stated(facts))
}

// Comparison writes the residuals of several methods side by side.
func Comparison(w io.Writer, c view.Comparison) error {
	const title = "Comparison of methods"
	b := newBook(context.Background(), excelize.DocProperties{Title: title, Category: "report"}, "")
	t := c.Table()
	sheets := b.prepare(t)
	f := b.addForm("Notes", 36)
	f.title(title)
	f.legends(t)
	f.facts("Input files and their SHA-256", view.Inputs(c.Net.Inputs))
	if len(sheets) > 0 {
		b.comparisonChart(sheets[0].Table, c)
	}
	for _, sheet := range sheets {
		b.stream(sheet)
	}
	return b.save(w)
}
