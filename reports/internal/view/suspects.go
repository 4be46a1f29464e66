package view

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/reports/internal/table"
)

// Blamed splits the suspects into those that are probably wrong and those that
// only suffer from a neighbour's blunder. Both keep the worst first.
func (v *View) Blamed() (blamed, smeared []adjustment.Suspect) {
	for _, s := range v.Suspects {
		if s.Primary || v.Observations[s.Observation].Status == adjustment.Rejected {
			blamed = append(blamed, s)
		} else {
			smeared = append(smeared, s)
		}
	}
	return blamed, smeared
}

// A Finding is a heading and the sentences under it.
type Finding struct {
	Heading   string
	Sentences []string
	Table     string // where it is listed
	Row       int
}

// Worst describes the observations to look at first, at most that many, and
// accounts for the other suspects in a closing remark.
func (v *View) Worst(most int) (findings []Finding, remark string) {
	shown, smeared := v.Blamed()
	if len(shown) == 0 && len(v.Control) == 0 {
		shown, smeared = smeared, nil
	}
	for _, s := range shown[:min(len(shown), most)] {
		findings = append(findings, v.finding(s))
	}
	var remarks []string
	if rest := len(shown) - most; rest > 0 {
		remarks = append(remarks, fmt.Sprintf("%s more %s in the table of suspects.", Grouped(rest), agree(rest, "is", "are")))
	}
	if n := len(smeared); n > 0 {
		culprit := "a blunder nearby"
		if len(shown) == 0 {
			culprit = "the control"
		}
		remarks = append(remarks, fmt.Sprintf("%s probably %s only through %s.", Counted(n, "other observation"), agree(n, "fails", "fail"), culprit))
	}
	return findings, strings.Join(remarks, " ")
}

func (v *View) finding(s adjustment.Suspect) Finding {
	i := s.Observation
	g, out := v.gauge(v.kind(i)), v.Observations[i]
	state := capital(string(out.Status))
	if out.W.Valid {
		state += ", w = " + figure(out.W.Value)
		if out.Status == adjustment.Suspected && math.Abs(out.W.Value) <= v.Limit() {
			state += " (masked by another blunder or by the fit)"
		}
	}
	sentences := []string{fmt.Sprintf("%s. Observed %s; estimated blunder %s.", state,
		g.Value.Text(v.Net.Observations[i].Value), g.Small.Estimate(s.Blunder, s.Sigma))}
	sentences = append(sentences, v.explanations(s)...)
	if n := len(s.Alternatives); n > 0 {
		sentences = append(sentences, fmt.Sprintf("A blunder in %s %s would explain it about as well.",
			agree(n, "observation", "one of observations"), v.alternatives(s, 4)))
	}
	return Finding{"Observation " + v.Cite(i), sentences, "Observations", i}
}

func (v *View) alternatives(s adjustment.Suspect, most int) string {
	return listed(s.Alternatives, most, func(i int) string { return v.sourced(number(i), v.Net.Observations[i].Source) })
}

func (v *View) explanations(s adjustment.Suspect) []string {
	sentences := make([]string, len(s.Explanations))
	for i, e := range s.Explanations {
		sentences[i] = "Probable cause: " + v.Explain(s.Observation, e) + "."
		if i > 0 {
			sentences[i] = "Or: " + v.Explain(s.Observation, e) + "."
		}
	}
	return sentences
}

var (
	wrongNames = map[adjustment.Cause]string{adjustment.WrongFrom: "from", adjustment.WrongTo: "to", adjustment.WrongBack: "back"}
	slips      = map[adjustment.Cause]string{
		adjustment.ReversedSign:  "its sign reversed",
		adjustment.SwappedDigits: "two digits swapped",
		adjustment.WholeUnit:     "a slip of whole units",
		adjustment.FeetForMetres: "feet taken for metres",
		adjustment.MetresForFeet: "metres taken for feet",
		adjustment.OtherFace:     "read in the other face",
	}
)

// WrongName reports whether the cause is a mistaken point rather than a value.
func WrongName(cause adjustment.Cause) bool { return wrongNames[cause] != "" }

// Explain says in a clause which correction makes an observation fit.
func (s *Survey) Explain(observation int, e adjustment.Explanation) string {
	g := s.gauge(s.kind(observation))
	change := fmt.Sprintf("it were %s (%s)", g.Value.Text(e.Value), slips[e.Cause])
	if WrongName(e.Cause) {
		change = fmt.Sprintf("its %s were %s", wrongNames[e.Cause], s.ID(e.Point))
	}
	return fmt.Sprintf("observation %s would fit if %s, leaving %s", number(observation), change, g.Small.Text(e.Residual))
}

// Story says what probably happened to an observation, if anything is known.
func (s *Survey) Story(suspect *adjustment.Suspect) string {
	clauses := make([]string, len(suspect.Explanations))
	for i, e := range suspect.Explanations {
		clauses[i] = s.Explain(suspect.Observation, e)
	}
	return capital(strings.Join(clauses, "; or "))
}

// BlunderNote says how to read an estimated blunder.
func (v *View) BlunderNote() string {
	return "A blunder is the observed value minus the value computed from the other observations, ± " + v.blunderBasis() + "."
}

func (v *View) blunderBasis() string {
	if v.testScale() != 1 {
		return "1 sigma at the robust scale"
	}
	return givenBasis
}

// SuspectTable lists the rejected and suspect observations, the blamed first.
func (v *View) SuspectTable() table.Table {
	blamed, smeared := v.Blamed()
	all := slices.Concat(blamed, smeared)
	observation := func(row int) int { return all[row].Observation }
	r := v.readings(len(all), func(row int) observations.Type { return v.kind(observation(row)) })
	const culprit = "probably wrong"
	columns := slices.Concat(
		table.Through(v.identity(), observation),
		[]table.Column{
			words("Finding", func(row int) string {
				switch {
				case row >= len(blamed):
					return "side effect"
				case v.byChance():
					return "may be chance"
				}
				return culprit
			}),
			r.small("Blunder", func(row int) observations.Optional { return some(all[row].Blunder) }),
			spare(2, based(v.blunderBasis(), r.small("SD of blunder", func(row int) observations.Optional { return some(all[row].Sigma) }))),
			r.unit(),
			prose("What probably happened", func(row int) string { return v.Story(&all[row]) }),
			spare(1, prose("Or a blunder in No.", func(row int) string { return listed(all[row].Alternatives, 20, number) })),
			spare(3, r.value("Observed", func(row int) observations.Optional { return some(v.Net.Observations[observation(row)].Value) })),
		},
		table.Through([]table.Column{spare(3, v.w()), spare(1, v.status()), spare(2, v.source())}, observation))
	return table.Table{
		Name: "Suspects", Rows: len(all), Keys: 1, Columns: columns, Marks: func(row int) []int { return v.Marks(observation(row)) },
		Notes: []string{v.BlunderNote(), "A side effect probably fails its test only through a fault nearby."},
		Tones: []table.Rule{{Column: "Finding", Text: culprit, Tone: table.Bad}},
	}.Compact()
}
