package geodesy

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/netadjust/netadjust/internal/numeric"
)

// parameters are taken one by one, so that any left over can be refused.
type parameters struct {
	left map[string]string
	err  error // the first
}

func (ps *parameters) failf(format string, args ...any) {
	if ps.err == nil {
		ps.err = fmt.Errorf(format, args...)
	}
}

func (ps *parameters) has(key string) bool {
	_, ok := ps.left[key]
	return ok
}

func (ps *parameters) take(key string) (string, bool) {
	value, ok := ps.left[key]
	delete(ps.left, key)
	return value, ok
}

// number takes a parameter, which is required if the fallback is NaN.
func (ps *parameters) number(key string, fallback, least, most float64) float64 {
	text, ok := ps.take(key)
	if !ok {
		if math.IsNaN(fallback) {
			ps.failf("needs +%s", key)
		}
		return fallback
	}
	value, err := strconv.ParseFloat(text, 64)
	if inRange := value >= least && value <= most; err != nil || !inRange {
		ps.failf("has +%s=%s, which is not a number from %g to %g", key, text, least, most)
	}
	return value
}

// fromParameters reads PROJ's parameters. Unless a datum is given, they name it.
func fromParameters(text string, datum *Datum) (System, error) {
	ps := &parameters{left: map[string]string{}}
	for field := range strings.FieldsSeq(text) {
		key, value, _ := strings.Cut(strings.TrimPrefix(field, "+"), "=")
		ps.left[key] = value
	}
	for _, harmless := range []string{"no_defs", "type", "wktext"} {
		ps.take(harmless)
	}
	var s System
	if datum != nil {
		s.Datum = *datum
	} else {
		s.Datum = ps.datum()
	}
	if ps.has("vunits") {
		s.HeightUnit = ps.unit("vunits")
	}
	switch kind := ps.left["proj"]; kind {
	case "longlat", "latlong", "lonlat", "latlon":
		s.Kind = Degrees
	case "geocent":
		if s.Kind = EarthCentred; ps.unit("units") != 1 {
			ps.failf("is earth-centred, and must be in metres")
		}
	case "utm", "tmerc", "etmerc", "lcc", "sterea", "somerc", "omerc", "krovak":
		s.Grid = ps.grid(kind, s.Datum)
		s.Grid.twoWay = kind == "krovak" || datum != nil && s.Grid.axis != "enu"
	default:
		return s, errors.New("is none of longlat, geocent and the projections tmerc, utm, lcc, sterea, somerc, omerc and krovak")
	}
	if ps.take("proj"); len(ps.left) > 0 {
		ps.failf("has +%s, which is not supported", slices.Min(slices.Collect(maps.Keys(ps.left))))
	}
	if ps.err != nil {
		return System{}, ps.err
	}
	return s, nil
}

func (ps *parameters) grid(kind string, datum Datum) *Projection {
	p := &Projection{datum: datum, axis: ps.axis(kind)}
	for _, key := range slices.Sorted(maps.Keys(ps.left)) {
		p.spelt = append(p.spelt, strings.TrimSuffix(key+"="+ps.left[key], "="))
	}
	if p.unit = ps.unit("units"); kind == "utm" {
		ps.utm(p)
	} else {
		ps.general(p, kind)
	}
	if p.meridian += ps.primeMeridian() * degree; p.axis != "enu" {
		p.mapping, p.origin = halfTurned{p.mapping}, -p.origin
	}
	return p
}

func (ps *parameters) axis(kind string) string {
	axis, given := ps.take("axis")
	switch {
	case kind == "krovak" && ps.has("czech") && !given:
		ps.take("czech")
		return "wsu"
	case !given:
		return "enu"
	case axis != "enu" && axis != "wsu" && axis != "swu":
		ps.failf("has +axis=%s, not enu, wsu or swu", axis)
	}
	return axis
}

// meridians holds degrees, minutes and seconds east of Greenwich, by PROJ's names.
var meridians = map[string][3]float64{
	"greenwich": {}, "lisbon": {-9, -7, -54.862}, "paris": {2, 20, 14.025}, "bogota": {-74, -4, -51.3},
	"madrid": {-3, -41, -16.58}, "rome": {12, 27, 8.4}, "bern": {7, 26, 22.5}, "jakarta": {106, 48, 27.79},
	"ferro": {-17, -40}, "brussels": {4, 22, 4.71}, "stockholm": {18, 3, 29.8}, "athens": {23, 42, 58.815},
	"oslo": {10, 43, 22.5}, "copenhagen": {12, 34, 40.35},
}

func (ps *parameters) primeMeridian() float64 {
	if m, named := meridians[ps.left["pm"]]; named {
		ps.take("pm")
		return m[0] + m[1]/60 + m[2]/3600
	}
	return ps.number("pm", 0, -180, 180)
}

func (ps *parameters) utm(p *Projection) {
	zone := ps.number("zone", math.NaN(), 1, 60)
	if zone != math.Floor(zone) {
		ps.failf("has a zone that is not a whole number")
	}
	p.meridian, p.origin = (6*zone-183)*degree, complex(0, 500e3)
	if _, south := ps.take("south"); south {
		p.origin += 10e6
	}
	p.mapping = newTransverseMercator(p.datum.ellipsoid, 0, 0.9996)
}

func (ps *parameters) general(p *Projection, kind string) {
	e, meridianKey, meridian, scale := p.datum.ellipsoid, "lon_0", math.NaN(), 1.0
	switch kind {
	case "omerc":
		meridianKey = "lonc"
	case "krovak":
		meridian, scale = 24+50.0/60, 0.9999
	}
	p.meridian = ps.number(meridianKey, meridian, -360, 360) * degree
	p.origin = complex(ps.number("y_0", 0, -1e9, 1e9), ps.number("x_0", 0, -1e9, 1e9))
	scale = ps.number("k_0", ps.number("k", scale, 0.9, 1.1), 0.9, 1.1)
	latitude := func(fallback float64) float64 { return ps.number("lat_0", fallback, -89, 89) * degree }
	switch kind {
	case "lcc":
		p.mapping = ps.lambert(e, scale)
	case "sterea":
		p.mapping = newStereographic(e, latitude(math.NaN()), scale)
	case "somerc":
		p.mapping = newObliqueMercator(e, latitude(math.NaN()), scale, math.Pi/2, math.Pi/2, false)
	case "omerc":
		azimuth := ps.number("alpha", math.NaN(), -360, 360)
		if math.Abs(math.Remainder(azimuth, 360)) > 90 {
			ps.failf("has an +alpha that points south: turn it, and +gamma, by 180 degrees")
		}
		_, natural := ps.take("no_uoff")
		p.mapping = newObliqueMercator(e, latitude(math.NaN()), scale, azimuth*degree, ps.number("gamma", azimuth, -360, 360)*degree, natural)
	case "krovak":
		p.mapping = newKrovak(e, latitude(49.5), scale, ps.number("alpha", 30.2881397527778, 30.28, 30.29)*degree)
	default:
		p.mapping = newTransverseMercator(e, ps.number("lat_0", 0, -90, 90)*degree, scale)
	}
}

func (ps *parameters) lambert(e ellipsoid, scale float64) *lambert {
	lat1 := ps.number("lat_1", math.NaN(), -89.99, 89.99)
	lat0 := lat1 // as in PROJ: a tangent cone's origin is on its parallel
	if ps.has("lat_2") {
		lat0 = 0
	}
	lat0, lat2 := ps.number("lat_0", lat0, -90, 90), ps.number("lat_2", lat1, -89.99, 89.99)
	if math.Abs(lat1+lat2) < 1e-6 {
		ps.failf("has parallels that mirror each other, and make no cone")
	}
	return newLambert(e, lat0*degree, lat1*degree, lat2*degree, scale)
}

// ellipsoids holds the semi-major axis and the inverse flattening, by PROJ's names.
var ellipsoids = map[string][2]float64{
	"wgs84": {6378137, 298.257223563}, "grs80": {6378137, 298.257222101}, "wgs72": {6378135, 298.26},
	"airy": {6377563.396, 299.3249646}, "mod_airy": {6377340.189, 299.3249646},
	"bessel": {6377397.155, 299.1528128}, "intl": {6378388, 297}, "krass": {6378245, 298.3},
	"clrk66": {6378206.4, 294.9786982138982}, "clrk80": {6378249.145, 293.4663}, "clrk80ign": {6378249.2, 293.4660212936269},
	"grs67": {6378160, 298.247167427}, "aust_sa": {6378160, 298.25}, "iau76": {6378140, 298.257},
	"helmert": {6378200, 298.3}, "evrstss": {6377298.556, 300.8017}, "evrst69": {6377295.664, 300.8017},
}

// namedDatums gives the EPSG codes of those that +datum can name.
var namedDatums = map[string]int{
	"wgs84": 4326, "nad83": 4269, "nad27": 4267, "osgb36": 4277, "potsdam": 4314, "hermannskogel": 4312,
	"ggrs87": 4121, "ire65": 4299, "nzgd49": 4272, "carthage": 4223,
}

func (ps *parameters) datum() Datum {
	d := Datum{ellipsoid: wgs84}
	if ps.left["proj"] == "krovak" {
		d.ellipsoid = newEllipsoid(ellipsoids["bessel"][0], 1/ellipsoids["bessel"][1])
	}
	if name, given := ps.take("datum"); namedDatums[name] != 0 {
		d = datumOf(namedDatums[name])
	} else if given {
		ps.failf("has +datum=%s, which is not known: give +ellps and +towgs84", name)
	}
	e, shift := ps.ellipsoid(d.ellipsoid), ps.shift()
	switch {
	case shift != nil:
		return Datum{ellipsoid: e, older: true, shift: shift, accuracy: math.NaN()}
	case d.Name != "" && e.like(d.ellipsoid):
		return d
	case e.like(wgs84):
		return Datum{ellipsoid: e}
	}
	return Datum{ellipsoid: e, older: true, accuracy: math.Inf(1)}
}

func (ps *parameters) ellipsoid(fallback ellipsoid) ellipsoid {
	size := [2]float64{fallback.a, fallback.inverseFlattening()}
	if name, given := ps.take("ellps"); given {
		if size = ellipsoids[name]; size[0] == 0 {
			ps.failf("has +ellps=%s, which is not known: give +a and +rf", name)
		}
	}
	a := ps.number("a", size[0], 6.3e6, 6.4e6)
	flattening := 1 / ps.number("rf", size[1], 250, 350)
	if b := ps.number("b", 0, 6.3e6, a); b > 0 {
		flattening = 1 - b/a
	}
	return newEllipsoid(a, flattening)
}

// units holds sizes in metres, by PROJ's names.
var units = map[string]float64{"": 1, "m": 1, "ft": numeric.Foot, "us-ft": numeric.SurveyFoot}

func (ps *parameters) unit(key string) float64 {
	name, _ := ps.take(key)
	if units[name] == 0 {
		ps.failf("has +%s=%s, not m, ft or us-ft", key, name)
	}
	return units[name]
}

// shift returns nil for zeros, which programs write where they know no shift.
func (ps *parameters) shift() *datumShift {
	text, ok := ps.take("towgs84")
	if !ok {
		return nil
	}
	var shift datumShift
	values := numbers(text)
	if len(values) != 3 && len(values) != 7 || slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || math.Abs(v) > 1e4 }) {
		ps.failf("needs 3 or 7 numbers in +towgs84")
	}
	if copy(shift[:], values); shift == (datumShift{}) {
		return nil
	}
	return &shift
}
