package starnet

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/observations"
)

var projectStart = regexp.MustCompile(`^\s*\*STAR\*NET|(?m)^\[Adjustment\]\s*$[^\[]*^adjustment_type\s`)

// IsProject reports whether the start of a text is that of a project file.
func IsProject(start string) bool { return projectStart.MatchString(start) }

// A project holds a job's settings. Its lengths are metres, whatever the job's are.
type project struct {
	source      network.Source
	settings    settings
	instruments map[string]settings // by name in upper case; the project's own has none
	listed      []listed
	scope       scope // the options that its files begin with
}

type settings map[string]string

func (s settings) number(key string) float64 {
	value, _ := notation.Machine(s[key])
	return value
}

func (s settings) on(key string) bool { return s.number(key) != 0 }

type listed struct {
	row  int
	name string
}

var (
	listedFile = regexp.MustCompile(`^(\d*[13579])\s+"?([^"]+)`) // an odd number is a tick in the list
)

// AddProject takes the settings of a project, and its data files unless the user names some.
func (j *Job) AddProject(source network.Source, text string) {
	if j.project != nil {
		j.draft.Fault(source, fmt.Sprintf("is a second project, after %s", j.project.source), "name only one")
		return
	}
	p := &project{source: source, settings: settings{}, instruments: map[string]settings{"": {}}}
	section, instrument, row := "", p.instruments[""], 0
	for text := range strings.Lines(text) {
		row++
		text = strings.TrimFunc(text, isBlank)
		key := text[:strings.IndexFunc(text+" ", isBlank)]
		value := strings.TrimSpace(text[len(key):])
		switch key = strings.ToLower(key); {
		case text == "" || text[0] == '#':
		case text[0] == '[':
			section = strings.ToLower(text)
		case section == "[adjustment]":
			p.settings[key] = value
		case section == "[datafilelist]":
			if parts := listedFile.FindStringSubmatch(text); parts != nil {
				p.listed = append(p.listed, listed{row, parts[2]})
			}
		case section == "[instrumentlibrary]" && key == "instrument_name":
			instrument = settings{}
			p.instruments[strings.ToUpper(value)] = instrument
		case strings.HasPrefix(section, "[instrument"):
			if number, ok := notation.Machine(value); (!ok || number < 0) && strings.Contains(key, "err") {
				j.draft.Fault(network.Source{File: source.File, Row: row}, fmt.Sprintf("%s is not a standard error", draft.Quote(value)), "")
			}
			instrument[key] = value
		}
	}
	if j.project, p.scope = p, p.options(); p.scope.linear.Size == 0 {
		j.draft.Fault(source, fmt.Sprintf("the project's unit of length, %s, is not known", draft.Quote(p.settings["linear_units"])), "")
	}
	j.draft.Notef(source, "read", "a STAR*NET project, with %s", draft.Count(len(p.instruments), "instrument"))
}

func (j *Job) gatherListed() {
	p := j.project
	if p.listed == nil {
		j.draft.Fault(p.source, "the project has no data file that is ticked", "name the data files after it")
	}
	for _, f := range p.listed {
		j.draft.BeginFile()
		j.include(network.Source{File: p.source.File, Row: f.row}, f.name, filepath.Dir(p.source.File), scope{})
	}
}

func (p *project) options() (s scope) {
	word := func(key string) string { return strings.ToUpper(p.settings[key]) }
	s.linear, s.angular = linearUnits[word("linear_units")], notation.DMS
	if strings.HasPrefix(word("angle_output_units"), "GON") {
		s.angular = notation.Gon
	}
	s.solid, s.reduced = onIf(word("adjustment_type") != "2D"), onIf(word("adjustment_type") == "2D")
	s.northFirst, s.atFirst = onIf(word("coordinate_order") != "EN"), onIf(!strings.HasPrefix(word("angle_station_order"), "FROM"))
	s.delta = onIf(word("3d_input_mode") != "" && !strings.HasPrefix(word("3d_input_mode"), "SLOPE"))
	s.west = onIf(!p.settings.on("longitude_convention"))
	if value, ok := notation.Machine(p.settings["index_of_refraction"]); ok {
		s.refraction = observations.Some(value)
	}
	if s.section = lengths; strings.EqualFold(p.instruments[""]["level_section_type"], "TURNS") {
		s.section = turns
	}
	s.factor, s.setup = p.spread("gps_factor", 1), p.spread("gps_centering", s.linear.Size)
	return s
}

// lengths says that leveling runs have lengths, in the unit of all others.
var lengths = notation.Unit{Name: "lengths"}

func (p *project) spread(key string, unit float64) (s spread) {
	if !p.settings.on(key) {
		return s
	}
	s = spread{p.settings.number(key+"_horiz") / unit, p.settings.number(key+"_vert") / unit, true}
	if !p.settings.on(key + "_alt_vert") {
		s.up = s.level
	}
	return s
}

var utmZone = regexp.MustCompile(`^UTM.*-(\d\d?[NS])$`)

// applyFrame follows what the project says of the earth, or asks for what is needed to.
func (p *project) applyFrame(d *draft.Draft, plane bool) {
	s, frame := p.settings, d.Frame
	if d.Earlier != nil && frame == (network.Frame{}) {
		frame = d.Earlier.Frame
	}
	switch grid := s.on("local_or_grid_adjustment"); {
	case !plane || frame.Projection != "" || frame.ScaleFactor != 0:
	case grid:
		crs := "crs"
		if zone := utmZone.FindStringSubmatch(s["coordinate_system_name"]); zone != nil {
			crs += "=UTM" + zone[1]
		}
		d.Fault(p.source, fmt.Sprintf("the project is on the grid %s, and STAR*NET's names of grids are not known", draft.Quote(s["coordinate_system_name"])), "").
			Offer("to name it by its EPSG code or zone", crs)
	case s["local_default_datum"] == "0":
		d.Doubtf(p.source, "grid-not-applied", "the project seems to reduce distances to the height %.3f m, which is not done", s.number("common_datum_reduction")).
			Offer("to give the factor for that", "scale-factor")
	case s.number("scale_factor") > 0.9 && s.number("scale_factor") < 1.1 && s.number("scale_factor") != 1:
		d.Frame.ScaleFactor = s.number("scale_factor")
	}
	if !plane || !s.on("local_or_grid_adjustment") {
		return
	}
	if s.on("geoid_modeling") && d.Geoid == "" {
		d.Doubtf(p.source, "ignored-attribute", "the project uses a geoid model, which is not among these files").Offer("to name a grid of it", "geoid")
	}
	if s.on("vert_defl_modeling") {
		d.Doubtf(p.source, "ignored-attribute", "the project's model of deflections is not used")
	}
	if s.on("gps_transformations") {
		d.Doubtf(p.source, "ignored-attribute", "the project scales and rotates its vectors, which is not done here")
	}
}

// applyEarth gives the points the project's one geoid height and deflection, and in
// 2D the height at which distances are reduced to the grid.
func (p *project) applyEarth(d *draft.Draft, points []int) {
	s := p.settings
	if !s.on("local_or_grid_adjustment") || d.Frame.Projection == "" {
		return
	}
	for _, i := range points {
		point := &d.Net.Points[i]
		if s.on("geoid_height") && d.Geoid == "" && !point.Geoid.Valid {
			point.Geoid = observations.Some(s.number("geoid_height"))
		}
		if north, east := s.number("vert_defl_north"), s.number("vert_defl_east"); (north != 0 || east != 0) && !point.Deflection.Valid {
			point.Deflection = network.Deflection{North: north * notation.Second.Size, East: east * notation.Second.Size, Valid: true}
		}
		if p.scope.reduced == draft.On && point.Given == observations.Plane {
			point.Coordinates[observations.Height], point.Given = s.number("project_elevation"), observations.Space
		}
	}
}
