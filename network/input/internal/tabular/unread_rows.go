package tabular

import (
	"regexp"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/observations"
)

// couldBeSwitch doubts a column of yes and no, or of ticks, beside observations.
func (q *inquiry) couldBeSwitch() bool {
	yes, _ := q.where(means("yes"))
	no, _ := q.where(means("no"))
	if q.remarks() || q.has("use", "skip") || yes+no < q.filled || yes == q.rows || no == q.rows {
		return false
	}
	// A switch takes out the few rows that stand apart.
	read := &network.Finding{}
	switch {
	case no > 0 && (no <= yes || yes == 0):
		read.Probe("if it says which rows to use", q.as("use"))
	case 2*yes <= q.rows:
		read.Probe("if it says which rows to skip", q.as("skip"))
	}
	return q.raise("switch rows on or off", read)
}

// dropIdleSigmas leaves unread a column of sigmas for a type that the table lacks.
func (r *observationReader) dropIdleSigmas() {
	for _, c := range r.columns {
		serves := func(m *measure) bool { return m.sigma == c }
		if strings.HasPrefix(string(c.field), "sigma_") && r.typeColumn == nil && !slices.ContainsFunc(r.measures, serves) {
			r.drop(c.field)
		}
	}
}

var (
	signWord = regexp.MustCompile(`(?i)^(?:[+−]|plus|minus|rise|fall|up|down|[rf])$`)
	sideWord = regexp.MustCompile(`(?i)^(?:left|right|[lr]|lt|rt|c?cw)$`)
)

// couldBeSense doubts a column that says which way each value goes.
func (q *inquiry) couldBeSense() bool {
	signs, _ := q.where(signWord.MatchString)
	sides, _ := q.where(sideWord.MatchString)
	signed := func(o network.Observation) bool {
		return o.Value < 0 && o.Source.File == q.Source.File && o.Source.Sheet == q.Source.Sheet
	}
	switch {
	case q.has("dh") && signs == q.filled && !slices.ContainsFunc(q.Draft.Net.Observations, signed):
		return q.raise("give the sign of the height differences, which must stand in the numbers", &network.Finding{})
	case q.has("angle") && sides == q.filled && !q.headed("face") && slices.ContainsFunc(q.values, func(v cellValue) bool { return !strings.ContainsAny(v.text[:1], "rR") }):
		return q.raise("say that angles are turned to the left; they are all read clockwise", &network.Finding{})
	}
	return false
}

// couldBeOffset doubts a column by which the readings may still have to be changed.
func (q *inquiry) couldBeOffset() bool {
	return q.measures() && (q.least != 0 || q.most != 0) && q.headed("offset", "eccen", "exzen") &&
		q.raise("hold offsets, which are not applied", &network.Finding{})
}

// couldBeHeight doubts a column of the size of a tripod or a pole, beside sights
// that lack such a height.
func (q *inquiry) couldBeHeight() bool {
	const tallest = 20 // in feet too
	if !q.has("zenith", "slope_distance") || !q.measures() || q.least < 0 || q.most > tallest || q.most < 0.1 || q.looksLikeSigma() {
		return false
	}
	read := &network.Finding{}
	if !q.has("target_height") {
		read.Rival("if it holds the target heights", q.as("target_height"))
	}
	if !q.has("instrument_height") {
		read.Rival("if it holds the instrument heights", q.as("instrument_height"))
	}
	return read.Remedies != nil && q.raise("hold instrument or target heights", read)
}

// couldBeKnownValue doubts heights beside the runs of a network that has none.
func (q *inquiry) couldBeKnownValue() bool {
	if q.whole.Free&observations.Vertical == 0 || !q.measures() || !q.can("height") && !q.headed("elev", "height", "known", "fix", "contr") && 2*q.filled > q.rows {
		return false
	}
	q.whole.MissedControl(q.Source, []network.Remedy{network.NewRemedy("if it does not", q.as(PassOver))},
		"the column %s could give known heights, which belong in a list of points", q.quoted())
	return true
}

func (q *inquiry) looksLikeSigma() bool {
	return q.can("sigma") || q.slip(fields{"sigma"}) != "" || q.headed("sig", "σ", "std", "dev", "err", "acc", "prec", "uncert", "rms", "fehler", "genau")
}

// circumstances are stems of the headers of small numbers that weight nothing.
var circumstances = []string{"temp", "press", "humid", "wind", "shot", "face", "crew", "day", "month", "hour", "rod", "staff", "page", "line", "const", "offset"}

// couldBeSigma doubts a column of small numbers beside observations whose sigmas
// are assumed. Where lengths weight them, it must also move a point.
func (q *inquiry) couldBeSigma() bool {
	const largest = 100
	weighting, named := q.whole.Weighting(q.Source), q.looksLikeSigma()
	weights := q.headed("weight", "gewicht", "poids", "peso", "vægt", "权") || q.Is("p") || q.Is("w") || q.Is("wt")
	numbers := q.measures() || (named || weights) && q.numerals > 0
	if weighting == draft.BySigma || !numbers || q.least <= 0 || !named && !weights && (q.most > largest || q.Meanings != nil || q.headed(circumstances...)) {
		return false
	}
	read := &network.Finding{}
	switch {
	case weights:
		return q.least < q.most && q.raise("hold weights, which must be given as sigmas", read)
	case q.least == q.most && !named:
		return false
	case named || weighting == draft.Unweighted:
		read.Offer("if it holds sigmas", q.as("sigma"))
	default:
		read.Probe("if it holds sigmas", q.as("sigma"))
	}
	if weighting == draft.Unweighted && q.has("dh") && !q.has("length") && !named {
		read.Offer("if the lengths of the runs", q.as("length"))
	}
	return q.raise("weight the rows, whose sigmas are assumed", read)
}
