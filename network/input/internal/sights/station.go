package sights

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/observations"
)

// A Station is the user's word on where the instrument stood.
type Station struct {
	text   string
	file   string // empty for any
	line   int    // of the first sight; 0 for the first setup that has no station
	name   string // leaveOut, if the sights are not wanted
	height observations.Optional
	used   bool
}

const leaveOut = "-"

var stationSetting = regexp.MustCompile(`^(?:(?:(.+):)?(\d{1,9})=)?([^=@]+)(?:@(.+))?$`)

// ParseStation reads "S1", "S1@1.552" with the instrument's height, "120=S2" from
// that line on, or "day1.gsi:120=S2" for one file.
func ParseStation(text string) (Station, error) {
	parts := stationSetting.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil || strings.TrimSpace(parts[3]) == "" {
		return Station{}, errors.New("is not a station such as S1, or 120=S2 for the sights from line 120 on")
	}
	s := Station{text: text, file: parts[1], name: draft.Name(strings.TrimSpace(parts[3]))}
	s.line, _ = strconv.Atoi(parts[2])
	if parts[4] != "" {
		height, ok := notation.Machine(parts[4])
		if s.height = observations.Some(height); !ok || height < -100 || height > 100 {
			return s, errors.New("has no height of the instrument after the @, as S1@1.552 has")
		}
	}
	return s, nil
}

// nameStations applies the settings to a log, and reports whether every sight then
// has a station.
func (s *Survey) nameStations(l *Log) bool {
	var own []*Station
	for k := range s.stations {
		if one := &s.stations[k]; one.file == "" || strings.EqualFold(draft.BaseName(one.file), draft.BaseName(l.Source.File)) {
			own = append(own, one)
		}
	}
	slices.SortStableFunc(own, func(a, b *Station) int { return cmp.Compare(a.line, b.line) })
	for _, one := range own {
		s.applyStation(l, one)
	}
	l.Setups = slices.DeleteFunc(l.Setups, func(setup *Setup) bool {
		if setup.Station == leaveOut && setup.Sights != nil {
			s.draft.Notef(l.Source, "passed-over", "the sights on %s are left out, as the settings say", span(setup))
		}
		return setup.Station == leaveOut
	})
	faults := s.draft.Faults()
	for _, setup := range l.Setups {
		if setup.Station == "" && setup.Sights != nil {
			where := fmt.Sprintf("station=%s:%d=", draft.BaseName(l.Source.File), setup.Sights[0].Row)
			cause := "nothing says where the total station stood for the sights on " + span(setup)
			if setup.moved {
				cause += ", though the coordinates that it computed show that it was moved"
			}
			s.draft.Fault(l.at(setup.Sights[0].Row), cause, "").
				Offer("to name it, with the instrument's height", where+"NAME@1.55").Offer("to leave them out", where+leaveOut)
		}
	}
	return s.draft.Faults() == faults
}

func span(setup *Setup) string {
	first, last := setup.Sights[0].Row, setup.Sights[len(setup.Sights)-1].Row
	if first == last {
		return fmt.Sprintf("line %d", first)
	}
	return fmt.Sprintf("lines %d to %d", first, last)
}

// applyStation begins a setup at the setting's line, which lasts to the next.
func (s *Survey) applyStation(l *Log, one *Station) {
	k := slices.IndexFunc(l.Setups, func(setup *Setup) bool {
		return setup.Sights != nil && (one.line == 0 && setup.Station == "" || one.line > 0 && setup.Sights[len(setup.Sights)-1].Row >= one.line)
	})
	if k < 0 {
		return
	}
	if one.used && one.file == "" {
		s.draft.Fault(l.Source, fmt.Sprintf("the setting %s of a station suits more than one file", draft.Quote(one.text)), "").
			Offer("to say which", fmt.Sprintf("station=%s:%d=%s", draft.BaseName(l.Source.File), max(one.line, 1), one.name))
	}
	one.used = true
	setup := l.Setups[k]
	if before := slices.IndexFunc(setup.Sights, func(sight Sight) bool { return sight.Row >= one.line }); before > 0 {
		later := &Setup{Row: one.line, Sights: setup.Sights[before:]}
		setup.Sights, setup, l.Setups = setup.Sights[:before], later, slices.Insert(l.Setups, k+1, later)
		later.borrowFrom(l.Setups[k])
	}
	if setup.Station = one.name; setup.at != nil && !slices.ContainsFunc(l.Marks, func(m Mark) bool { return m.Name == one.name && !m.Computed }) {
		setup.at.Name = one.name
		l.Marks = append(l.Marks, *setup.at)
	}
	for i := range setup.Sights {
		if sight := &setup.Sights[i]; one.height.Valid {
			sight.Instrument, sight.borrowed = observations.Some(one.height.Value*cmp.Or(s.draft.Units.Size, 1)), false
		}
	}
}
