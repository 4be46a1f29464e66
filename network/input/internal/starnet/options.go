package starnet

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/observations"
)

// A scope is the options in force at a line. A zero value is one that the file
// leaves to the project.
type scope struct {
	linear, angular, small notation.Unit // the last is that of sigmas in gon
	section                notation.Unit // of the lengths of leveling runs; turns for a count
	separator, instrument  string

	solid, reduced       draft.Switch // lines are 3D; they are reduced to 2D
	northFirst, atFirst  draft.Switch
	delta, curved        draft.Switch // vertical values are height differences; these lack curvature
	west, ellipsoidal    draft.Switch // longitudes are positive to the west
	centring, propagated draft.Switch // of sigmas on a line; of the distance meter's terms
	scale                float64
	refraction           observations.Optional // as a part of the central angle, which is half our coefficient

	correlations, sideVectors draft.Switch
	factor, setup             spread // of the sigmas of vectors; their centring
}

// A spread is a value for east and north, and one for up.
type spread struct {
	level, up float64
	given     bool
}

var turns = notation.Unit{Name: "turns", Size: 1}

// or fills in what s leaves open.
func (s scope) or(t scope) scope {
	return scope{
		cmp.Or(s.linear, t.linear), cmp.Or(s.angular, t.angular), cmp.Or(s.small, t.small), cmp.Or(s.section, t.section),
		cmp.Or(s.separator, t.separator), cmp.Or(s.instrument, t.instrument),
		cmp.Or(s.solid, t.solid), cmp.Or(s.reduced, t.reduced), cmp.Or(s.northFirst, t.northFirst), cmp.Or(s.atFirst, t.atFirst),
		cmp.Or(s.delta, t.delta), cmp.Or(s.curved, t.curved), cmp.Or(s.west, t.west), cmp.Or(s.ellipsoidal, t.ellipsoidal),
		cmp.Or(s.centring, t.centring), cmp.Or(s.propagated, t.propagated), cmp.Or(s.scale, t.scale), cmp.Or(s.refraction, t.refraction),
		cmp.Or(s.correlations, t.correlations), cmp.Or(s.sideVectors, t.sideVectors), cmp.Or(s.factor, t.factor), cmp.Or(s.setup, t.setup),
	}
}

func onIf(on bool) draft.Switch {
	if on {
		return draft.On
	}
	return draft.Off
}

// Defaults are options that the user gives in place of a project.
type Defaults struct{ scope scope }

// Add takes an option as a data file would write it, such as ".ORDER EN".
func (d *Defaults) Add(text string) error {
	for l := range lines("." + strings.TrimPrefix(strings.TrimSpace(text), ".")) {
		return d.scope.set(l)
	}
	return errUnknown
}

var (
	// listing are the options that change no value.
	listing = []string{".RELATIVE", ".PTOLERANCE", ".ELLIPSE", ".COPYINPUT", ".LOSTSTATIONS", ".NORMALIZE"}
	// refused are those that change values in a way that is not followed.
	refused = []string{".MULTIPLIER", ".PRISM", ".GRID", ".MEASURED", ".MAPMODE", ".ALIAS", ".LWEIGHT"}
	options = slices.Concat(listing, refused, []string{
		".2D", ".3D", ".3REDUCE", ".ORDER", ".UNITS", ".DELTA", ".INSTRUMENT", ".GPS", ".SCALE", ".INCLUDE", ".DATA", ".END", ".REFRACTION",
		".CURVE", ".LEVEL", ".EDM", ".ADDCENTERING", ".SEPARATOR", ".LONGITUDE", ".ELEVATION",
	})
)

// complete returns the one word that a text is, or is short for, or "".
func complete(text string, words ...string) (found string) {
	for _, word := range words {
		switch upper := strings.ToUpper(text); {
		case upper == word:
			return word
		case !strings.HasPrefix(word, upper):
		case found != "":
			found = "?"
		default:
			found = word
		}
	}
	return strings.TrimPrefix(found, "?")
}

func optionName(code string) string {
	if len(code) < 3 || code[0] != '.' {
		return ""
	}
	return complete(code, options...)
}

var (
	errUnknown = errors.New("is not known")
	errRefused = errors.New("changes the meaning of the values after it, and is not supported")
	errWords   = errors.New("is not understood with these words")
)

// option follows a line of a file, or refuses it by its name.
func (j *Job) option(at network.Source, l line, s *scope) {
	name, err := optionName(l.code), error(nil)
	if !slices.Contains(listing, name) {
		err = s.set(l)
	} else if j.once(name) {
		j.draft.Notef(at, "passed-over", "passed over the option %s, which changes no result", name)
	}
	if err == nil {
		return
	}
	fault := j.draft.Fault(at, fmt.Sprintf("the option %s %v", draft.Quote(strings.TrimSpace(cmp.Or(name, l.code)+" "+l.text)), err),
		"apply it to the values, if it matters, and put # before it")
	if name == ".ALIAS" {
		fault.Offer("to give a point a second name", "alias")
	}
}

// set follows an option. One with no words goes back to the project's setting.
func (s *scope) set(l line) error {
	words := l.fields
	switch name := optionName(l.code); name {
	case ".2D", ".3D", ".3REDUCE":
		s.solid, s.reduced = onIf(name != ".2D"), 0
		if name == ".3REDUCE" {
			s.reduced = draft.On
		}
	case ".ORDER":
		return s.setOrder(words)
	case ".UNITS":
		return s.setUnits(words)
	case ".GPS":
		return s.setVectors(words)
	case ".DELTA":
		return choose(&s.delta, words, "ON", "OFF")
	case ".CURVE":
		return choose(&s.curved, words, "ON", "OFF")
	case ".ADDCENTERING":
		return choose(&s.centring, words, "ON", "OFF")
	case ".EDM":
		return choose(&s.propagated, words, "PROPAGATED", "ADDITIVE")
	case ".LONGITUDE":
		return choose(&s.west, words, "POSITIVEWEST", "NEGATIVEWEST")
	case ".ELEVATION":
		return choose(&s.ellipsoidal, words, "ELLIPSOIDAL", "ORTHOMETRIC")
	case ".INSTRUMENT":
		s.instrument = strings.ToUpper(draft.Name(l.text))
	case ".SEPARATOR":
		if s.separator = l.text; len([]rune(l.text)) > 1 || l.text == "/" {
			return errWords
		}
	case ".LEVEL":
		return s.setSection(words)
	case ".REFRACTION":
		value, ok := notation.Machine(l.text)
		if s.refraction = (observations.Optional{Value: value, Valid: ok}); l.text != "" && (!ok || math.Abs(value) > 5) {
			return errWords
		}
	case ".SCALE":
		value, ok := notation.Machine(l.text)
		if s.scale = value; l.text != "" && (!ok || value < 0.9 || value > 1.1) {
			return errWords
		}
	case "":
		return errUnknown
	default:
		return neutral(name, l.text)
	}
	return nil
}

// neutral lets an option pass that is only switched off.
func neutral(name, text string) error {
	value, number := notation.Machine(text)
	switch {
	case !slices.Contains(refused, name):
		return errors.New("belongs in a data file")
	case name == ".MULTIPLIER" && (text == "" || value == 1), name == ".PRISM" && number && value == 0,
		(name == ".PRISM" || name == ".MAPMODE") && strings.EqualFold(text, "OFF"):
		return nil
	}
	return errRefused
}

func choose(s *draft.Switch, words []string, on, off string) error {
	if *s = 0; len(words) == 0 {
		return nil
	}
	word := complete(words[0], on, off)
	if *s = onIf(word == on); word == "" || len(words) > 1 {
		return errWords
	}
	return nil
}

func (s *scope) setOrder(words []string) error {
	if len(words) == 0 {
		s.northFirst, s.atFirst = 0, 0
	}
	for _, word := range words {
		switch word = complete(strings.ReplaceAll(word, "-", ""), "NE", "EN", "ATFROMTO", "FROMATTO"); word {
		case "NE", "EN":
			s.northFirst = onIf(word == "NE")
		case "":
			return errWords
		default:
			s.atFirst = onIf(word == "ATFROMTO")
		}
	}
	return nil
}

var linearUnits = map[string]notation.Unit{"METERS": notation.Metre, "FEETUS": notation.SurveyFoot, "FEETINT": notation.InternationalFoot}

func (s *scope) setUnits(words []string) error {
	if len(words) == 0 {
		s.linear, s.angular, s.small = notation.Unit{}, notation.Unit{}, notation.Unit{}
	}
	for _, text := range words {
		word := complete(text, "METERS", "FEETUS", "FEETINT", "DMS", "GONS")
		switch unit, _ := notation.ParseUnit(text); {
		case word == "DMS":
			s.angular = notation.DMS
		case word == "GONS" || unit == notation.Gon:
			s.angular = notation.Gon
		case word != "":
			s.linear = linearUnits[word]
		case unit == notation.Metre || unit.IsFoot():
			s.linear = unit
		case complete(text, "MILLIGONS") != "":
			s.small = notation.Milligon
		case unit == notation.CC:
			s.small = unit
		default:
			return errWords
		}
	}
	return nil
}

func (s *scope) setSection(words []string) error {
	if s.section = (notation.Unit{}); len(words) == 0 {
		return nil
	}
	if s.section, _ = notation.ParseUnit(words[0]); complete(words[0], "TURNS") != "" {
		s.section = turns
	}
	if len(words) > 1 || s.section != turns && s.section.Dimension != notation.Length {
		return errWords
	}
	return nil
}

func (s *scope) setVectors(words []string) error {
	if len(words) == 0 {
		return errWords
	}
	switch complete(words[0], "WEIGHT", "FACTOR", "CENTERING", "NETWORK", "SIDESHOT") {
	case "WEIGHT":
		return choose(&s.correlations, words[1:], "STDERRCORRELATION", "COVARIANCE")
	case "FACTOR":
		return s.factor.set(words[1:], 1, 1e-3)
	case "CENTERING":
		return s.setup.set(words[1:], 0, 0)
	case "NETWORK":
		s.sideVectors = draft.Off
	case "SIDESHOT":
		s.sideVectors = draft.On
	default:
		return errRefused
	}
	return nil
}

// set reads "2", "2 VERT 3" or "OFF".
func (s *spread) set(words []string, off, least float64) error {
	*s = spread{off, off, len(words) > 0}
	if len(words) == 0 || len(words) == 1 && strings.EqualFold(words[0], "OFF") {
		return nil
	}
	level, first := notation.Machine(words[0])
	up, second := notation.Machine(words[len(words)-1])
	if s.level, s.up = level, up; !first || !second || min(level, up) < least || len(words) != 1 && (len(words) != 3 || complete(words[1], "VERTICAL") == "") {
		return errWords
	}
	return nil
}
