package view

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/reports/internal/table"
)

// verdict returns the word of one method's verdict, and how alarming it is.
func (c *Comparison) verdict(k int) (string, table.Tone) {
	headline, tone := (&View{Survey: c.Survey, Result: c.Results[k]}).verdict()
	word, _, _ := strings.Cut(headline, ":")
	if strings.HasPrefix(word, "PASSED") {
		word = "PASSED"
	}
	return word, tone
}

// Headline gives each method's verdict. It is as alarming as the worst.
func (c *Comparison) Headline() (string, table.Tone) {
	var parts []string
	worst := table.Plain
	for k := range c.Results {
		word, tone := c.verdict(k)
		parts, worst = append(parts, c.Label(k)+" "+word), max(worst, tone)
	}
	return "Methods side by side: " + strings.Join(parts, ", ") + ".", worst
}

// Reasons says how to read a comparison that is shown beside one method's map.
func (c *Comparison) Reasons() []string {
	return []string{fmt.Sprintf("The map, the findings and the summary are those of %s. Least squares spreads a blunder over its neighbours, "+
		"and a robust method leaves it in one residual.", c.Label(0))}
}

// Tables sets side by side the residuals, the coordinates and the methods' figures.
func (c *Comparison) Tables() []table.Table {
	residuals := c.Table().Slice(0, len(c.Net.Observations)) // the table of methods sums them up
	for k := range residuals.Columns {
		residuals.Columns[k].Spare = map[string]int{"Type": 2, "Observed": 1}[residuals.Columns[k].Name]
	}
	if slices.ContainsFunc(c.Net.Observations, func(o network.Observation) bool { return o.Type != c.kind(0) }) {
		residuals.Columns[residuals.Index("Type")].Spare = 0
	}
	residuals.Name, residuals.Observations = "Residuals", Where(len(c.Net.Observations), func(int) bool { return true })
	if at := residuals.Index(flaggedBy); at >= 0 {
		for _, i := range residuals.Observations {
			rule := table.Rule{Column: flaggedBy, Text: residuals.Columns[at].Cell(i).Text, Tone: table.Warning}
			if rule.Text != "" && !slices.Contains(residuals.Tones, rule) {
				residuals.Tones = append(residuals.Tones, rule)
			}
		}
	}
	return []table.Table{residuals, c.pointTable(), c.methodTable()}
}

// apart returns how far a method puts a point from where the first has it.
func (c *Comparison) apart(k, p int, axis observations.Axis) observations.Optional {
	first, other := &c.Results[0].Points[p], &c.Results[k].Points[p]
	return when((first.Adjusted & other.Adjusted).Has(axis), other.Coordinates[axis]-first.Coordinates[axis])
}

func (c *Comparison) pointTable() table.Table {
	columns, first := []table.Column{words("Point", c.ID)}, c.Results[0].Points
	for _, axis := range Axes {
		name := capital(axis.String())
		columns = append(columns, c.along(axis).Value.column(name+" "+c.Label(0), func(p int) observations.Optional {
			return when(first[p].Known.Has(axis), first[p].Coordinates[axis])
		}))
		for k := 1; k < len(c.Results); k++ {
			columns = append(columns, c.along(axis).Small.column(c.Label(k)+" less "+c.Label(0), func(p int) observations.Optional { return c.apart(k, p, axis) }))
		}
	}
	return table.Table{Name: "Points", Rows: len(first), Keys: 1, Columns: columns, Marks: func(p int) []int { return []int{p} },
		Notes: []string{"After each coordinate stands how far every other method puts the point from it."}}.Compact()
}

func (c *Comparison) methodTable() table.Table {
	summary := func(k int) *adjustment.Summary { return &c.Results[k].Summary }
	return table.Table{Name: "Methods", Rows: len(c.Results), Keys: 1, Columns: []table.Column{
		words("Method", c.Label),
		words("Verdict", func(k int) string { word, _ := c.verdict(k); return word }),
		fineRatio.column("Sigma0", func(k int) observations.Optional { return summary(k).Sigma0 }),
		counts("Suspect", func(k int) int { return summary(k).Suspect }),
		counts("Rejected", func(k int) int { return summary(k).Rejected }),
		c.Length.Small.column("Furthest from "+c.Label(0), func(k int) observations.Optional {
			furthest := 0.0
			for p := range c.Results[k].Points {
				var gap observations.Vector
				for _, axis := range Axes {
					if along := c.apart(k, p, axis); along.Valid {
						gap[axis] = along.Value
					}
				}
				furthest = max(furthest, floats.Norm(gap[:], 2))
			}
			return when(k > 0, furthest)
		}),
	}}.Compact()
}
