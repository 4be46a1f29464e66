package draft

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/observations"
)

// A Family is the types that can share a sigma model.
type Family uint8

// The families.
const (
	Leveling Family = 1 << iota
	Distances
	Angles
	Vectors // and observed coordinates
)

// FamilyOf returns the family of a type.
func FamilyOf(t observations.Type) Family {
	switch traits := t.Traits(); {
	case t == observations.HeightDifference{}:
		return Leveling
	case traits.Angular:
		return Angles
	case traits.Positive:
		return Distances
	}
	return Vectors
}

// A Model gives sigmas to the observations that it covers.
type Model struct {
	observations.SigmaModel
	Name     string // as the user wrote it
	Group    string // a pattern, or empty for all
	Families Family
	Type     observations.Type // nil for all of the families
	Standing bool              // it is a default, and so need not apply to anything
	setting  string            // overrides a default; empty for the user's own model
}

// defaults are the models of last resort. The second serves runs whose setups
// are known and whose length is not.
var defaults = []Model{
	{SigmaModel: observations.SigmaModel{PerRootKm: 1e-3}, Families: Leveling, Name: "1 mm per √km", setting: "sigma-km"},
	{SigmaModel: observations.SigmaModel{PerRootSetup: 0.3e-3}, Families: Leveling, Name: "0.3 mm per √setup", setting: "sigma-setup"},
	{SigmaModel: observations.SigmaModel{Constant: 2e-3, PPM: 2}, Families: Distances, Name: "2mm+2ppm", setting: "sigma-distance"},
	{SigmaModel: observations.SigmaModel{Constant: 3 * notation.Second.Size}, Families: Angles, Name: "3 seconds of arc", setting: "sigma-angle"},
	{SigmaModel: observations.SigmaModel{Constant: 10e-3, PPM: 1}, Families: Vectors, Name: "10mm+1ppm", setting: "sigma-vector"},
}

// modelUse is what became of one model.
type modelUse struct {
	rows               int
	first              network.Source
	noLength, noSetups Tally
}

// fillSigmas gives a sigma to each observation that has none, and checks all.
func (d *Draft) fillSigmas() {
	models := slices.Concat(d.Models, defaults)
	uses := make([]modelUse, len(models))
	lengths := lineLengths{draft: d}
	for i := range d.Net.Observations {
		o := &d.Net.Observations[i]
		if o.Sigma == 0 {
			k := chooseModel(models, o)
			d.applyModel(&models[k], &uses[k], i, &lengths)
		}
		if usable := o.Sigma >= 1e-12 && o.Sigma <= 1e6; !usable {
			d.Fault(o.Source, fmt.Sprintf("a sigma of %.3g is too far from any instrument's to compute with", o.Sigma), "check it, and its unit")
		}
	}
	for k := range models {
		d.reportModel(&models[k], &uses[k])
	}
}

// chooseModel returns the first model that covers an observation, passing over
// those with nothing to go on for a run whose length or setups are known.
func chooseModel(models []Model, o *network.Observation) int {
	family, kind := FamilyOf(o.Type), o.Type
	if kind == (observations.GridAzimuth{}) {
		kind = observations.Azimuth{}
	}
	for k := range models {
		m := &models[k]
		if m.Families&family == 0 || m.Type != nil && m.Type != o.Type && m.Type != kind ||
			m.Group != "" && m.Group != o.Group && !Match(strings.ToLower(m.Group), strings.ToLower(o.Group)) {
			continue
		}
		if family != Leveling || o.Length == 0 && o.Setups == 0 || m.Sigma(o.Type.Traits(), o.Length, o.Setups) > 0 {
			return k
		}
	}
	return len(models) - len(defaults) // a run too short to have a variance
}

func (d *Draft) applyModel(m *Model, use *modelUse, i int, lengths *lineLengths) {
	o := &d.Net.Observations[i]
	if use.rows++; use.rows == 1 {
		use.first = o.Source
	}
	model, length, setups := m.SigmaModel, o.Length, o.Setups
	if model.Centring == 0 {
		model.Centring = d.Centring
	}
	if o.Planned != nil {
		keepModel(o, model, m.setting != "")
		return
	}
	needsLength := model.PPM > 0 || model.PerRootKm > 0
	switch FamilyOf(o.Type) {
	case Leveling:
		if setups == 0 && model.PerRootSetup > 0 {
			use.noSetups.Add(o.Source.String)
		}
		if length == 0 && setups == 0 {
			if length = 1000; !needsLength {
				setups = 1
			}
		}
	case Distances:
		length, needsLength = o.Value, false
	case Angles:
		if needsLength = model.Centring > 0; needsLength {
			length = lengths.ofSights(o)
		}
	case Vectors:
		length, needsLength = vectorLength(d.Net.Observations, i), false
	}
	if needsLength && (length == 0 || FamilyOf(o.Type) == Leveling && o.Length == 0) {
		use.noLength.Add(o.Source.String)
	}
	o.Sigma, o.SigmaAssumed = model.Sigma(o.Type.Traits(), length, setups), m.setting != ""
}

func (d *Draft) reportModel(m *Model, use *modelUse) {
	var all network.Source
	rows := Count(use.rows, "observation")
	switch {
	case use.rows == 0 && m.setting == "" && !m.Standing && d.Earlier == nil && !d.awaitsProposals():
		d.Warnf(all, "idle-setting", "%s has no effect: no row that it applies to lacks a sigma", m.Name)
	case use.rows > 0 && m.setting == "":
		d.Notef(all, "sigma-model", "%s gives the sigma of %s", m.Name, rows)
	case use.rows > 0:
		cure := "; add a sigma column"
		if slices.Contains(d.Columnless, use.first.File) {
			cure = ""
		}
		d.Warnf(all, "sigma-assumed", "no sigma is given for %s, the first at %s: %s is assumed%s", rows, use.first, m.Name, cure).
			Offer("to give one for all", m.setting)
	}
	switch {
	case use.noLength.Count == 0:
	case m.Families == Angles:
		d.Warnf(all, "length-missing", "centring is left out of the sigma of sights whose length is not known: %s", use.noLength)
	case use.noLength.Count == use.rows:
		d.Warnf(all, "length-missing", "%s needs a length column: runs with neither length nor setups are taken to be 1 km long", m.Name)
	default:
		d.Warnf(all, "length-missing", "some runs have no length, and are taken to be 1 km long unless their setups give the sigma: %s", use.noLength)
	}
	if use.noSetups.Count > 0 {
		d.Warnf(all, "length-missing", "%s needs the number of setups, which is missing at %s", m.Name, use.noSetups)
	}
}

// vectorLength returns the length of the vector that an observation is a
// component of. Its other components are its neighbours.
func vectorLength(all []network.Observation, i int) float64 {
	var vector observations.Vector
	for j := max(0, i-2); j < min(len(all), i+3); j++ {
		if all[j].From != all[i].From || all[j].To != all[i].To {
			continue
		}
		switch c := all[j].Type.(type) {
		case observations.CoordinateDifference:
			vector[c.Axis] = all[j].Value
		case observations.Baseline:
			vector[c.Axis] = all[j].Value
		}
	}
	return math.Sqrt(vector[0]*vector[0] + vector[1]*vector[1] + vector[2]*vector[2])
}

// lineLengths finds rough lengths of lines, from distances or coordinates.
type lineLengths struct {
	draft    *Draft
	measured map[[2]int]float64
}

// ofSights returns the length of one sight that is as sensitive to centring as
// the sights of an angular observation together, or 0.
func (l *lineLengths) ofSights(o *network.Observation) float64 {
	fore := l.between(o.From, o.To)
	if o.Type.Traits().Marks < 3 {
		return fore
	}
	return observations.EquivalentSight(fore, l.between(o.From, o.Back), o.Value)
}

func (l *lineLengths) between(a, b int) float64 {
	if l.measured == nil {
		l.measured = map[[2]int]float64{}
		for i := range l.draft.Net.Observations {
			if o := &l.draft.Net.Observations[i]; FamilyOf(o.Type) == Distances && o.Planned == nil {
				l.measured[[2]int{min(o.From, o.To), max(o.From, o.To)}] = o.Value
			}
		}
	}
	if length, ok := l.measured[[2]int{min(a, b), max(a, b)}]; ok {
		return length
	}
	from, fromKnown := l.draft.position(a)
	to, toKnown := l.draft.position(b)
	if !fromKnown || !toKnown {
		return 0
	}
	return math.Hypot(to[0]-from[0], to[1]-from[1])
}

// position returns a point's coordinates, from these files or the campaign, if
// east and north are among them.
func (d *Draft) position(i int) (observations.Vector, bool) {
	p := &d.Net.Points[i]
	if j, ok := d.earlier.find(p.ID); ok && !placed(p) {
		p = &d.Earlier.Points[j]
	}
	return p.Coordinates, placed(p)
}

func placed(p *network.Point) bool { return p.Given&observations.Plane == observations.Plane }
