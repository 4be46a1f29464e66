// Package text writes reports as plain text.
package text

import (
	"bufio"
	"context"
	"io"
	"strings"

	"github.com/netadjust/netadjust/reports/internal/table"
	"github.com/netadjust/netadjust/reports/internal/view"
)

const (
	margin    = "  "
	lineWidth = 100
)

// A page is text being written. It keeps the first error for close.
type page struct {
	ctx     context.Context
	out     *bufio.Writer
	started bool
}

func newPage(ctx context.Context, w io.Writer) *page {
	return &page{ctx: ctx, out: bufio.NewWriterSize(w, 1<<16)}
}

func (p *page) close() error {
	if err := p.ctx.Err(); err != nil {
		return err
	}
	return p.out.Flush()
}

func (p *page) line(text string) {
	p.write([]byte(strings.TrimRight(table.Visible(text), " ") + "\n"))
}

func (p *page) write(line []byte) {
	_, _ = p.out.Write(line) // close returns any error
	p.started = true
}

// heading starts a section.
func (p *page) heading(text string) {
	if p.started {
		p.line("")
	}
	p.line(text)
}

// wrap folds a paragraph after the lead, indenting further lines as far.
func (p *page) wrap(lead, text string) {
	line, empty := lead, true
	for word := range strings.SplitSeq(table.Visible(text), " ") {
		if !empty && table.Width(line)+1+table.Width(word) > lineWidth {
			p.line(line)
			line, empty = strings.Repeat(" ", table.Width(lead)), true
		}
		if !empty {
			line += " "
		}
		line, empty = line+word, false
	}
	p.line(line)
}

func (p *page) sentences(sentences ...string) {
	for _, s := range sentences {
		if s != "" {
			p.wrap(margin, s)
		}
	}
}

// list writes a section with an item to a line, unbroken so that it can be searched.
func (p *page) list(heading string, items []string) {
	if len(items) > 0 {
		p.heading(heading)
	}
	for _, item := range items {
		p.line(margin + "- " + item)
	}
}

func (p *page) findings(findings []view.Finding) {
	for _, f := range findings {
		p.line(margin + f.Heading)
		for _, s := range f.Sentences {
			p.line(margin + margin + s)
		}
	}
}

func (p *page) facts(heading string, facts []view.Fact) {
	if len(facts) > 0 {
		p.heading(heading)
	}
	widest := 0
	for _, f := range facts {
		widest = max(widest, table.Width(f.Name))
	}
	for _, f := range facts {
		p.wrap(margin+f.Name+strings.Repeat(" ", widest-table.Width(f.Name)+2), f.Value)
	}
}

// section writes a table under its name and notes, unless it has no rows.
func (p *page) section(t table.Table) {
	if t.Rows > 0 {
		p.heading(t.Name)
		p.sentences(t.Notes...)
		p.table(t)
	}
}

// excerpt writes the first rows of a table, and counts the rest.
func (p *page) excerpt(t table.Table, most int) {
	p.table(t.Slice(0, most))
	if t.Rows > most {
		p.line(margin + "... and " + view.Grouped(t.Rows-most) + " more")
	}
}
