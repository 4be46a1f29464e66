package geodesy

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A Kind says what a system's coordinates are.
type Kind uint8

// The kinds of system.
const (
	Grid         Kind = iota // east and north
	Degrees                  // longitude and latitude
	EarthCentred             // X, Y and Z
)

// A System is a coordinate system of any kind.
type System struct {
	Kind  Kind
	Datum Datum
	Grid  *Projection // nil unless the kind is Grid

	// Name defines the system without its heights, as in "EPSG:2263".
	Name string
	// HeightUnit is the size in metres of the unit of heights, or 0 if the
	// definition does not say.
	HeightUnit float64
	// Ellipsoidal says that the definition has its heights above the ellipsoid.
	Ellipsoidal bool
}

var utmPattern = regexp.MustCompile(`^utm[ :_-]*(?:zone)?[ :_-]*(\d{1,2}) *([a-z]*)$`)

// Identify reads the definition of a coordinate system, which is one of
//
//	EPSG:25832        (or 25832, or an OGC URN or URL)
//	EPSG:2263+6360    (with a system of heights; or the pair's own code, 8767)
//	UTM32N            (on WGS 84; S is the southern hemisphere)
//	+proj=tmerc +lon_0=9 +k=0.9996 +x_0=500000 +ellps=GRS80
//
// Parameters are PROJ's. The plus signs may be left out.
func Identify(definition string) (System, error) {
	definition = strings.TrimSpace(definition)
	text := strings.ToLower(definition)
	if code, heights, ok := codes(text); ok {
		return fromCodes(code, heights)
	}
	switch zone := utmPattern.FindStringSubmatch(text); {
	case strings.HasSuffix(text, "crs84") || text == "wgs84":
		text = "proj=longlat"
	case zone != nil && (zone[2] == "n" || zone[2] == "north"):
		text = "proj=utm zone=" + zone[1]
	case zone != nil && (zone[2] == "s" || zone[2] == "south"):
		text = "proj=utm south zone=" + zone[1]
	case zone != nil:
		return System{}, fmt.Errorf("UTM zone %s needs its hemisphere: write UTM%[1]sN or UTM%[1]sS", zone[1])
	case !strings.Contains(text, "proj="):
		return System{}, fmt.Errorf("%q is not an EPSG code (EPSG:25832), UTM zone (UTM32N) or list of parameters (+proj=tmerc +lon_0=9 ...)", text)
	}
	s, err := fromParameters(text, nil)
	if err != nil {
		return System{}, fmt.Errorf("the system %q %w", definition, err)
	}
	s.Name = definition
	return s, nil
}

func fromCodes(code, heights int) (s System, err error) {
	if tag, fields, _ := find(heightTable, code); tag == "+" && heights == 0 {
		plane, vertical, _ := strings.Cut(fields[0], " ")
		whole := code
		code, _ = strconv.Atoi(plane)
		heights, _ = strconv.Atoi(vertical)
		defer func() {
			if err != nil {
				err = fmt.Errorf("EPSG:%d is made of EPSG:%d and EPSG:%d, and %w", whole, code, heights, err)
			}
		}()
	}
	if s, err = fromCode(code); err != nil || heights == 0 {
		return s, err
	}
	tag, fields, _ := find(heightTable, heights)
	if tag != "v" {
		return System{}, fmt.Errorf("EPSG:%d is not a system of heights in metres or feet", heights)
	}
	s.HeightUnit = units[fields[0]]
	return s, nil
}

func fromCode(code int) (System, error) {
	name := fmt.Sprintf("EPSG:%d", code)
	if tag, fields, ok := find(gridTable, code); ok {
		datumCode, _ := strconv.Atoi(tag)
		datum := datumOf(datumCode)
		s, err := fromParameters(fields[0], &datum)
		s.Name = name
		return s, err
	}
	switch tag, _, _ := find(datumTable, code); {
	case tag == "g" || tag == "h":
		return System{Kind: Degrees, Datum: datumOf(code), Name: name, Ellipsoidal: tag == "h"}, nil
	case tag == "c":
		return System{Kind: EarthCentred, Datum: datumOf(code), Name: name}, nil
	case code == 3857:
		return System{}, fmt.Errorf("%s, Web Mercator, is for display and does not keep angles: export longitude and latitude instead", name)
	}
	return System{}, fmt.Errorf("%s is not among the systems that are built in", name)
}

// Portable returns a name for the system that other programs read: an OGC URN if
// it has a code, and else PROJ's parameters.
func (s System) Portable() string {
	code, coded := Code(s.Name)
	if zone := utmPattern.FindStringSubmatch(strings.ToLower(s.Name)); zone != nil {
		number, _ := strconv.Atoi(zone[1])
		if code, coded = 32600+number, true; zone[2][0] == 's' {
			code += 100
		}
	}
	if coded {
		return fmt.Sprintf("urn:ogc:def:crs:EPSG::%d", code)
	}
	return "+" + strings.Join(strings.Fields(strings.ReplaceAll(" "+s.Name, " +", " ")), " +")
}

// Parse reads the definition of a grid, in any form that [Identify] takes.
func Parse(definition string) (*Projection, error) {
	s, err := Identify(definition)
	if err == nil && s.Kind != Grid {
		err = fmt.Errorf("%s is not a map grid", s.Name)
	}
	return s.Grid, err
}

// Geographic reports whether a definition names longitude and latitude on
// WGS 84 or one of the modern datums that follow it to a metre or two.
func Geographic(definition string) bool {
	s, err := Identify(definition)
	return err == nil && s.Kind == Degrees && !s.Datum.Older()
}

// Centred returns the definition of a transverse Mercator grid on WGS 84 whose
// origin is close to the given longitude and latitude, and has scale 1.
func Centred(lon, lat float64) string { return WGS84().Centred(lon, lat) }

// CentredThrough finds the grid, among those that Centred defines, on which a
// longitude and latitude have the given east and north.
func CentredThrough(lon, lat, east, north float64) (*Projection, bool) {
	const metresPerDegree = 111.2e3
	lon0, lat0 := lon, lat
	for range 12 {
		p, err := Parse(Centred(lon0, lat0))
		if err != nil {
			break
		}
		gotEast, gotNorth := p.Forward(lon, lat)
		if math.Hypot(gotEast-east, gotNorth-north) < 0.002 {
			return p, true
		}
		lon0 = math.Round(1e3*(lon0+(gotEast-east)/metresPerDegree/math.Cos(lat*degree))) / 1e3
		lat0 = math.Round(1e3*(lat0+(gotNorth-north)/metresPerDegree)) / 1e3
	}
	return nil, false
}
