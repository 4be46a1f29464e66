package sights

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/observations"
)

// A Survey adds the logs of a job to its network.
type Survey struct {
	draft    *draft.Draft
	stations []Station
	logs     []*Log
}

// NewSurvey returns a survey with no logs.
func NewSurvey(d *draft.Draft, stations []Station) *Survey {
	s := &Survey{draft: d, stations: slices.Clone(stations)}
	d.Check(s.defineMarks)
	d.Check(func() {
		for _, one := range s.stations {
			if !one.used && d.Earlier == nil {
				d.Warnf(network.Source{}, "idle-setting", "the station %s matches no sights in any instrument's file", draft.Quote(one.text))
			}
		}
	})
	return s
}

// A taking is one log on its way into the network.
type taking struct {
	*Log
	draft *draft.Draft
	sets  Sets
	named map[string]int // how often each point is a station, a target or stored

	nameless, own, keyed             []int // the lines of sights that are left out, wholly or in part
	noInstrument, noTarget, borrowed draft.Tally
	raised                           bool // some height of instrument or target is not 0
}

// Take adds a log's sights to the network. Its coordinates follow once all files
// are read.
func (s *Survey) Take(l *Log) {
	d := s.draft
	if l.findMoves(); !l.holdsData(d) || !s.nameStations(l) {
		return
	}
	s.logs, d.Columnless = append(s.logs, l), append(d.Columnless, l.Source.File)
	l.Marks = slices.DeleteFunc(l.Marks, func(m Mark) bool { return d.Resolve(m.Name) != m.Name })
	t := &taking{Log: l, draft: d, sets: Sets{Draft: d, Source: l.Source, Setups: true}, named: map[string]int{}}
	for _, m := range l.Marks {
		t.named[m.Name]++
	}
	for _, setup := range l.Setups {
		setup.Station, setup.Backsight.Name = d.Resolve(setup.Station), d.Resolve(setup.Backsight.Name)
		for i := range setup.Sights {
			sight := &setup.Sights[i]
			sight.Target = d.Resolve(sight.Target)
			t.named[setup.Station]++
			t.named[sight.Target]++
		}
	}
	for k, setup := range l.Setups {
		if setup.Sights != nil && !d.Stopped() {
			t.takeSetup(setup, strconv.Itoa(k))
		}
	}
	t.describe()
	t.sets.Close()
	t.reportOmissions()
	t.reportHeights()
	t.checkZeniths()
	t.reportScale()
}

// holdsData refuses a file that has little or nothing to read.
func (l *Log) holdsData(d *draft.Draft) bool {
	sights := 0
	for _, setup := range l.Setups {
		sights += len(setup.Sights)
	}
	switch {
	case len(l.damaged) > sights:
		d.Fault(l.at(l.damaged[0]), fmt.Sprintf("most records cannot be read as %s, on %s", l.Format, lines(l.damaged)), "export the raw data again, with angles and distances")
	case sights == 0 && l.Marks == nil:
		d.Fault(l.Source, fmt.Sprintf("is a %s file, but holds no sights and no coordinates", l.Format), "")
	default:
		return true
	}
	return false
}

func (t *taking) takeSetup(setup *Setup, label string) {
	station := t.draft.Point(setup.Station)
	// An instrument's height may be keyed in after the backsight was read.
	if k := slices.IndexFunc(setup.Sights, func(s Sight) bool { return s.Instrument.Valid }); k > 0 {
		for i := range k {
			setup.Sights[i].Instrument = setup.Sights[k].Instrument
		}
	}
	// A backsight with no distance that is never seen again is of use only if it has coordinates.
	if s := &setup.Sights[0]; (s.Orienting || s.Target == setup.Backsight.Name) && s.Target != "" && s.Length() == 0 && !s.Apart && t.named[s.Target] == 1 && FaceOf(s.Zenith.Value) == FaceOne {
		setup.Backsight.Row, setup.Backsight.Name, setup.Backsight.Circle = s.Row, s.Target, s.Direction
		t.named[s.Target], s.taken = 0, true
	}
	t.takeBacksight(setup, station, label)
	for i := range setup.Sights {
		switch sight := &setup.Sights[i]; {
		case sight.taken:
		case sight.Target == "":
			t.nameless = append(t.nameless, sight.Row)
		case sight.Target == setup.Station:
			t.own = append(t.own, sight.Row)
		case sight.Apart:
			t.takeSight(sight, station, label+" apart")
		default:
			t.takeSight(sight, station, label)
		}
	}
}

// takeBacksight adds the direction that the circle was set to, unless a sight has
// it or the backsight is no point of the survey.
func (t *taking) takeBacksight(setup *Setup, station int, label string) {
	d, b := t.draft, setup.Backsight
	first := slices.IndexFunc(setup.Sights, func(s Sight) bool {
		return s.Direction.Valid && !s.Apart && !s.taken && s.Target != "" && s.Target != setup.Station
	})
	if b.Name == "" || !b.Circle.Valid || b.Name == setup.Station || first < 0 || setup.Sights[first].Target == b.Name {
		return
	}
	o := network.Observation{Type: observations.Direction{}, From: station, Value: numeric.OnCircle(b.Circle.Value), Source: t.at(b.Row)}
	if t.named[b.Name] > 0 {
		o.To = d.Point(b.Name)
		t.sets.Add(&o, 0, label)
		return
	}
	// Whether the point has coordinates is known only when all files are read.
	next, fellow := len(d.Net.Observations), t.at(setup.Sights[first].Row)
	d.Defer(func() {
		k := slices.IndexFunc(d.Net.Observations[next:], func(o network.Observation) bool { return o.Source == fellow || o.From != station })
		if k < 0 || d.Net.Observations[next+k].Source != fellow {
			return
		}
		if o.Set = d.Net.Observations[next+k].Set; !d.Knows(b.Name) {
			d.Notef(o.Source, "passed-over", "the backsight %s has no coordinates and no other sights, so it orients nothing", b.Name)
			return
		}
		o.To = d.Point(b.Name)
		d.Add(&o)
	})
}

func (t *taking) takeSight(s *Sight, station int, label string) {
	shared := network.Observation{
		From: station, To: t.draft.Point(s.Target), Source: t.at(s.Row), InstrumentHeight: s.Instrument.Value, TargetHeight: s.Height.Value,
	}
	face, zenith, horizontal := Face(0), s.Zenith, s.Horizontal
	if zenith.Valid {
		face = FaceOf(zenith.Value)
	}
	// With no distance, a zenith angle of exactly 0° or 90° was typed and not measured.
	if zenith.Valid && s.Length() == 0 && (s.Orienting || math.Abs(math.Remainder(zenith.Value, math.Pi/2)) < 1e-10) {
		zenith.Valid, t.keyed = false, append(t.keyed, s.Row)
	}
	horizontal.Valid = horizontal.Valid && (!s.Slope.Valid || !zenith.Valid)
	slope := s.Slope
	slope.Valid = slope.Valid && !horizontal.Valid
	for k, value := range [...]observations.Optional{s.Direction, slope, horizontal, zenith} {
		if value.Valid {
			o := shared
			o.Type = [...]observations.Type{observations.Direction{}, observations.SlopeDistance{}, observations.Distance{}, observations.Zenith{}}[k]
			o.Value = value.Value
			t.sets.Add(&o, face, label)
		}
	}
	t.draft.Describe(shared.To, s.Description)
	if zenith.Valid {
		t.raised = t.raised || s.Instrument.Value != 0 || s.Height.Value != 0
		for tally, counts := range map[*draft.Tally]bool{&t.noInstrument: !s.Instrument.Valid, &t.noTarget: !s.Height.Valid, &t.borrowed: s.borrowed} {
			if counts {
				tally.AddRow(s.Row)
			}
		}
	}
}

// describe says what the file holds.
func (t *taking) describe() {
	setups, sights, faceTwo, unranged, sum := 0, 0, 0, 0, 0.0
	stations := map[string]bool{}
	for _, setup := range t.Setups {
		if setup.Station != "" {
			setups, stations[setup.Station] = setups+1, true
		}
		for _, s := range setup.Sights {
			if sights, sum = sights+1, sum+s.Length(); FaceOf(s.Zenith.Value) == FaceTwo {
				faceTwo++
			}
			if s.Length() == 0 {
				unranged++
			}
		}
	}
	if sights == 0 {
		t.draft.Notef(t.Source, "read", "%s: the coordinates of %s, and no sights", t.Format, draft.Count(len(t.Marks), "point"))
		return
	}
	t.draft.Notef(t.Source, "read", "%s: %s on %s, with %s (%d in face two, %d with no distance) over %.4f m", t.Format,
		draft.Count(setups, "setup"), draft.Count(len(stations), "station"), draft.Count(sights, "sight"), faceTwo, unranged, sum)
}

func (t *taking) reportOmissions() {
	d := t.draft
	if t.damaged != nil {
		d.Doubtf(t.Source, "skipped-rows", "what is on %s is damaged or of an unknown kind, and is not used", lines(t.damaged))
	}
	if strays := t.strays(); strays != nil {
		d.Doubtf(t.Source, "station-moved", "the coordinates that the instrument computed on %s do not follow from its station; it may have been moved, or have measured with an offset", lines(strays)).
			Offer("to begin a new setup", fmt.Sprintf("station=%s:%d=NAME", draft.BaseName(t.Source.File), strays[0]))
	}
	if t.own != nil {
		d.Warnf(t.Source, "skipped-rows", "a target has the name of its own station, and is left out, on %s; give it another", lines(t.own))
	}
	if t.nameless != nil {
		d.Warnf(t.Source, "skipped-rows", "a target has no name, and is left out, on %s", lines(t.nameless))
	}
	if t.keyed != nil {
		d.Notef(t.Source, "passed-over", "a zenith angle with no distance was keyed in or only served to orient, and is not used, on %s", lines(t.keyed))
	}
	if t.passed.Count > 0 {
		d.Notef(t.Source, "passed-over", "passed over codes, withdrawn sights and other records, on %s", t.passed.Of("line"))
	}
}

// reportHeights doubts a height that is missing where others are given.
func (t *taking) reportHeights() {
	say := t.draft.Warnf
	if t.raised {
		say = t.draft.Doubtf
	}
	if t.noInstrument.Count > 0 {
		say(t.Source, "height-missing", "no height of the instrument is recorded for %s, and 0 is taken", t.noInstrument.Of("line"))
	}
	if t.noTarget.Count > 0 {
		say(t.Source, "height-missing", "no height of the target is recorded for %s, and 0 is taken", t.noTarget.Of("line"))
	}
	if t.borrowed.Count > 0 {
		t.draft.Warnf(t.Source, "carried-down", "the instrument height is taken from the previous station, on %s", t.borrowed.Of("line"))
	}
}

// checkZeniths doubts a vertical circle that seems to count from the horizon.
func (t *taking) checkZeniths() {
	count, steep := 0, 0
	for _, setup := range t.Setups {
		for _, s := range setup.Sights {
			if s.Zenith.Valid && s.Length() > 0 {
				if count++; math.Abs(math.Sin(s.Zenith.Value)) < 0.5 {
					steep++
				}
			}
		}
	}
	if 2*steep > count {
		t.draft.Doubtf(t.Source, "zenith-origin", "most sights are steeper than 60°, if the vertical angles are from the zenith; if they are from the horizon, export them again as zenith angles")
	}
}

func (t *taking) reportScale() {
	d := t.draft
	frame := d.Frame
	if d.Earlier != nil {
		frame = cmp.Or(frame, d.Earlier.Frame)
	}
	if t.Scale > 0.9 && t.Scale < 1.1 && t.Scale != 1 && frame.Projection == "" && frame.ScaleFactor == 0 {
		d.Doubtf(t.Source, "grid-not-applied", "the instrument had the scale factor %.9g, but distances are taken as they were measured", t.Scale).
			Rival("if the control is on its grid", fmt.Sprintf("scale-factor=%.9g", t.Scale)).Offer("to confirm", "scale-factor=1")
	}
}
