package starnet

import (
	"math"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/notation"
)

// A settlement works out what the project would have said.
type settlement struct {
	*Job
	base scope
}

// settle returns the options that every file begins with: the user's, then the
// project's, and then what the lines themselves suggest.
func (j *Job) settle() scope {
	d := j.draft
	user := scope{linear: d.Units, angular: d.AngleUnits}
	if d.UnitsOf != "" && j.project != nil {
		user.linear = notation.Unit{}
	}
	if d.Axes == "ne" || d.Axes == "en" {
		user.northFirst = onIf(d.Axes == "ne")
	}
	s := &settlement{j, j.defaults.scope.or(user)}
	if j.project != nil {
		s.base = s.base.or(j.project.scope)
	}
	for _, guess := range []func(){s.dimension, s.angleUnit, s.delta, s.linearUnit, s.orders, s.longitude, s.sections} {
		guess()
	}
	return s.base
}

// open returns the records for which nothing gives an option.
func (s *settlement) open(unset func(scope) bool) (records []*record) {
	for k := range s.records {
		if r := &s.records[k]; unset(r.scope.or(s.base)) {
			records = append(records, r)
		}
	}
	return records
}

// doubt says what was guessed, at the first line that depends on it.
func (s *settlement) doubt(r *record, code network.Code, format string, args ...any) *network.Finding {
	return s.draft.Doubtf(r.source, code, format, args...)
}

func numbers(values []string) int {
	if k := slices.IndexFunc(values, func(v string) bool { return strings.Contains(marks, v) }); k >= 0 {
		return k
	}
	return len(values)
}

// dimensionOf returns On for a line that can only be 3D, Off for one that can only
// be 2D, and else zero.
func dimensionOf(r *record) draft.Switch {
	count, given := len(r.values), numbers(r.values)
	switch {
	case r.code == "C" || r.code == "CH" || r.code == "P" || r.code == "PH":
		return onIf(given > 2 && count != 4)
	case r.heights != "" || r.code == "V" || r.code == "DV" || r.code == "G1":
		return draft.On
	case len(parts[r.code]) < 3:
	case given <= 2:
		return draft.Off
	case dashed(r.values[2]) || count > 4 || strings.HasPrefix(r.values[2], "-"):
		return draft.On
	}
	return 0
}

func (s *settlement) dimension() {
	var votes [3]int // by their switch
	var first *record
	for _, r := range s.open(func(o scope) bool { return o.solid == 0 }) {
		vote, weight := dimensionOf(r), 1
		if parts[r.code] != nil {
			weight = 100 // a list of control may have heights that a 2D job never needed
		}
		if votes[vote] += weight; first == nil && vote == 0 && slices.Contains(parts[r.code], distance) {
			first = r
		}
	}
	solid := votes[draft.On] > votes[draft.Off]
	if s.base.solid != 0 {
		return
	}
	if s.base.solid = onIf(solid); first == nil {
		return
	}
	own, other := "2D", "3D"
	if solid {
		own, other = other, own
	}
	f := s.doubt(first, "starnet-assumed", "nothing says whether the job is in 2D or in 3D, where distances are slope distances; it is read as %s", own).
		Rival("if it is "+other, "starnet=."+other).Offer("to confirm", "starnet=."+own)
	if votes[s.base.solid] >= 100 || !solid && votes[draft.Off] > 0 {
		f.Level, f.Message, f.Remedies = network.NoteLevel, "the lines show that the job is in "+own, nil
	}
}

// valuesOf calls a function with each value of a record that measures.
func (s *settlement) valuesOf(r *record, visit func(part, string)) {
	for k, p := range r.scope.or(s.base).partsOf(r.code) {
		if k < len(r.values) && r.values[k] != "?" {
			visit(p, r.values[k])
		}
	}
}

// angleUnit tells gon from DDD.MMSS, of which only the second has no 60s.
func (s *settlement) angleUnit() {
	var first *record
	bare, unpackable, written := 0, 0, 0
	for _, r := range s.open(func(o scope) bool { return o.angular.Size == 0 }) {
		s.valuesOf(r, func(p part, text string) {
			value, number := notation.Machine(text)
			if _, err := notation.Unpack(value); p >= distance || number && value == 0 {
				return
			} else if !number {
				written++
				return
			} else if err != nil || value > 360 {
				unpackable++
			}
			if bare++; first == nil {
				first = r
			}
		})
	}
	if s.base.angular.Size > 0 {
		return
	}
	own, other := notation.DMS, notation.Gon
	if written == 0 && 5*unpackable > bare {
		own, other = other, own
	}
	names := map[notation.Unit]string{notation.DMS: "DDD.MMSS", notation.Gon: "gon"}
	if s.base.angular = own; first != nil && written == 0 {
		s.doubt(first, "angle-unit", "nothing says what unit the angles are in, and they are read as %s", names[own]).
			Rival("if they are "+names[other], "angle-units="+other.Name).Offer("to confirm", "angle-units="+own.Name)
	}
}

// delta tells zenith angles from height differences by how they are written, and else by their size.
func (s *settlement) delta() {
	var first *record
	written, level, other, angles := 0, 0, 0, 0
	for _, r := range s.open(func(o scope) bool { return o.delta == 0 && o.solid == draft.On }) {
		s.valuesOf(r, func(p part, text string) {
			value, _ := notation.Machine(text)
			switch {
			case p < distance:
				if dashed(text) {
					angles++
				}
				return
			case p == distance:
			case dashed(text):
				written++
			case value > 50 && value < 350:
				level++
			default:
				other++
			}
			if first == nil {
				first = r
			}
		})
	}
	if s.base.delta != 0 {
		return
	}
	if s.base.delta = onIf(other > written+level); first == nil || written > level+other {
		return
	}
	names, own, rival := map[string]string{"OFF": "slope distances and zenith angles", "ON": "horizontal distances and height differences"}, "OFF", "ON"
	if s.base.delta == draft.On {
		own, rival = rival, own
	}
	f := s.doubt(first, "starnet-assumed", "nothing says what the distances and vertical values are, and they are read as %s", names[own]).
		Rival("if they are "+names[rival], "starnet=.DELTA "+rival).Offer("to confirm", "starnet=.DELTA "+own)
	if own == "ON" && angles > 0 && written == 0 {
		f.Level = network.WarningLevel // zenith angles would be written like the others
	}
}

// linearUnit goes by the height of a tripod, or by vectors, which are always in
// metres. The fit of anything else is no evidence: it is always better in feet.
func (s *settlement) linearUnit() {
	var first *record
	var tripods []float64
	absolute := s.draft.Frame.Projection != ""
	for _, r := range s.open(func(o scope) bool { return o.linear.Size == 0 }) {
		if first == nil && (r.code[0] == 'C' || r.code[0] == 'E' || r.code == "L" || slices.Contains(parts[r.code], distance)) {
			first = r
		}
		text, _, _ := strings.Cut(r.heights, "/")
		if height, _ := notation.Machine(text); height > 1 {
			tripods = append(tripods, height)
		}
	}
	if s.base.linear.Size > 0 {
		return
	}
	if s.base.linear = notation.Metre; first == nil {
		return
	}
	const unsaid = "nothing says what unit the lengths are in, and they are read as "
	switch tripod := numeric.Median(tripods); {
	case tripod > 1 && tripod < 2:
		s.draft.Warnf(first.source, "unit-assumed", unsaid+"metres, which suits the heights of the instrument").Offer("to confirm", "units=m")
	case absolute:
		s.draft.Warnf(first.source, "unit-assumed", unsaid+"metres, like the grid").Offer("to confirm", "units=m").Offer("for US survey feet", "units=usft")
	case tripod > 3.5 && tripod < 7:
		s.base.linear = notation.SurveyFoot
		s.doubt(first, "unit-assumed", unsaid+"US survey feet, as the instrument heights are about %.1f", tripod).
			Offer("to confirm", "units=usft").Offer("for international feet", "units=ft")
	default:
		s.doubt(first, "unit-assumed", unsaid+"metres").
			Offer("to confirm", "units=m").Offer("for US survey feet", "units=usft").Offer("for international feet", "units=ft")
	}
}

// firstOf returns the first record with one of some codes, or nil.
func firstOf(records []*record, codes ...string) *record {
	if k := slices.IndexFunc(records, func(r *record) bool { return slices.Contains(codes, r.code) }); k >= 0 {
		return records[k]
	}
	return nil
}

func (s *settlement) orders() {
	if r := firstOf(s.open(func(o scope) bool { return o.northFirst == 0 }), "C", "CH"); r != nil {
		s.doubt(r, "axes-assumed", "nothing says which coordinate comes first, so north is assumed").
			Rival("if east comes first", "starnet=.ORDER EN").Offer("to confirm", "starnet=.ORDER NE")
	}
	if r := firstOf(s.open(func(o scope) bool { return o.atFirst == 0 }), "A", "M", "SS"); r != nil {
		s.doubt(r, "starnet-assumed", "nothing says in what order an angle names its stations, and they are read as at, from and to").
			Rival("if they are from, at and to", "starnet=.ORDER FromAtTo").Offer("to confirm", "starnet=.ORDER AtFromTo")
	}
	s.base = s.base.or(scope{northFirst: draft.On, atFirst: draft.On})
}

func (s *settlement) longitude() {
	if r := firstOf(s.open(func(o scope) bool { return o.west == 0 }), "P", "PH"); r != nil {
		s.doubt(r, "starnet-assumed", "nothing gives the sign of longitudes, and they are read as positive to the west").
			Rival("if they are negative to the west", "starnet=.LONGITUDE NEGATIVE").Offer("to confirm", "starnet=.LONGITUDE POSITIVE")
	}
	s.base = s.base.or(scope{west: draft.On})
}

// sections doubts lengths of runs that are all small whole numbers.
func (s *settlement) sections() {
	const most = 40
	runs := slices.DeleteFunc(s.open(func(o scope) bool { return o.section == notation.Unit{} }), func(r *record) bool { return r.code != "L" || len(r.values) < 2 })
	if len(runs) > 0 && !slices.ContainsFunc(runs, func(r *record) bool {
		value, _ := notation.Machine(r.values[1])
		return value > most || value != math.Trunc(value)
	}) {
		s.doubt(runs[0], "length-unit-assumed", "the runs have small whole numbers, which are read as lengths and not as counts of turns").
			Probe("if they are turns", "starnet=.LEVEL TURNS").Offer("to confirm", "starnet=.LEVEL "+map[bool]string{true: "FEET", false: "METERS"}[s.base.linear.IsFoot()])
	}
}
