package tabular

import (
	"math"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/network/input/internal/table"
)

// runColumns are those that describe a leveling run.
type runColumns struct {
	rise, setups          *column
	length                lengthColumn
	foresight, back, fore lengthColumn // of a table with a setup to a row

	subtracted    bool // foresights are written with a minus
	borrowed      bool // beside a height difference, the distance is no observation
	alsoDistances bool // some distances are observations
}

func newRunColumns(s *section) runColumns {
	run := runColumns{rise: s.first("dh", "backsight"), alsoDistances: true}
	if run.rise == nil {
		if !s.has("value") {
			s.drop("length", "setups")
		}
		run.length = lengthColumn{s.first("length"), s.runUnit(s.first("length"))}
		return run
	}
	run.foresight = s.lengthColumn("foresight")
	if c := run.foresight.column; c != nil && c.census != nil {
		run.subtracted = s.subtracted(&c.census.signs)
	}
	run.back, run.fore = s.lengthColumn("backsight_length"), s.lengthColumn("foresight_length")
	run.length.column = s.first("length")
	if distance := s.first("distance"); distance != nil && !s.has(angleFields...) && !s.has("sigma_distance") {
		s.takeCensus()
		apart := distance.census.filled > distance.census.withRise && (distance.census.withRise == 0 || s.Features != 0 || s.has("length"))
		run.borrowed, run.alsoDistances = true, apart && distance.Unit != notation.Kilometre
		if run.length.column == nil && distance.census.withRise > 0 {
			run.length.column = distance
			s.Draft.DistancesAsLengths(s.Source, distance.header)
			s.Draft.Notef(s.Source, "column-meaning", "beside a height difference, %s is the length of the run", draft.Quote(distance.header))
		} else if distance.census.withRise > 0 {
			s.warnOnce("ignored-cells", "%s is ignored on rows with a height difference; put distances on rows of their own", draft.Quote(distance.header))
		}
	}
	run.length.unit = s.runUnit(run.length.column)
	return run
}

// lessForesight turns the backsight of a row that is one setup into its rise.
func (r *observationReader) lessForesight(row *table.Row, back float64, hasBack bool) (float64, bool) {
	fore, hasFore := r.quantity(row, r.run.foresight.column, r.run.foresight.unit)
	if hasBack != hasFore && len(r.problems) == 0 {
		r.problemf("", "the row has only one of backsight and foresight")
	}
	r.checkStaff(back)
	if r.checkStaff(fore); r.run.subtracted {
		fore = -fore
	}
	return back - fore, hasBack && hasFore
}

// checkStaff refuses the first reading that no staff is long enough for.
func (s *section) checkStaff(reading float64) {
	const longest = 30 // metres: a tape hung in a shaft
	if math.Abs(reading) > longest && s.firstTime("staff") {
		s.problemf("put the unit in the header, as in BS (mm)", "a staff reading of %.10g m is not possible", reading)
	}
}

// readRun reads the length and the setups of a row's height difference.
func (r *observationReader) readRun(row *table.Row, o *network.Observation) {
	run := &r.run
	if len(r.found) == 1 && r.found[0].field != "dh" {
		return
	}
	o.Length, _ = r.quantity(row, run.length.column, run.length.unit)
	if run.foresight.column != nil {
		back, _ := r.quantity(row, run.back.column, run.back.unit)
		fore, _ := r.quantity(row, run.fore.column, run.fore.unit)
		if o.Setups = 1; o.Length == 0 && back != 0 && fore != 0 {
			o.Length = back + fore
		}
	}
	if o.Length < 0 {
		r.problemf("", "the length of the run is below zero")
	}
	if setups, _, ok := r.number(row, run.setups); ok {
		if o.Setups = int(min(max(setups, 0), 1e6)); float64(o.Setups) != setups {
			r.problemf("", "%s is not a number of setups", draft.Quote(row.Cells[run.setups.index].Text))
		}
	}
}
