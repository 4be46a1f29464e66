package geodesy

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// A Datum is an ellipsoid, and what is known of where it lies in WGS 84.
type Datum struct {
	// Name is empty for a datum that is known only by its parameters.
	Name string

	ellipsoid ellipsoid
	older     bool
	shift     *datumShift // nil unless the datum is older, and a shift is known
	accuracy  float64
	published []areaShift
	chosen    *areaShift // by Near
	place     [2]float64 // for which it was chosen
}

// An areaShift is a shift with the accuracy that EPSG states for it, and the box
// around its area: west, east, south and north.
type areaShift struct {
	shift    datumShift
	accuracy float64
	box      [4]float64
	name     string // of the area
}

// WGS84 returns the datum of GNSS.
func WGS84() Datum { return Datum{Name: "WGS 84", ellipsoid: wgs84} }

// datumOf returns the datum of a code in the table. Until Near chooses, it has
// the shift whose area is the largest.
func datumOf(code int) Datum {
	_, fields, _ := find(datumTable, code)
	size := numbers(fields[1])
	d := Datum{Name: fields[0], ellipsoid: newEllipsoid(size[0], 1/size[1]), older: fields[2] != "follows"}
	if !d.older {
		return d
	}
	d.accuracy = math.Inf(1)
	widest := 0.0
	for i, entry := range strings.Fields(fields[2]) {
		parts := strings.Split(entry, ";")
		if len(parts) < 3 {
			break
		}
		s := areaShift{accuracy: numbers(parts[0])[0], box: [4]float64(numbers(parts[1])), name: fields[3+i]}
		copy(s.shift[:], numbers(parts[2]))
		d.published = append(d.published, s)
		if area := s.area(); area > widest || area == widest && s.accuracy < d.accuracy {
			widest, d.shift, d.accuracy = area, &s.shift, s.accuracy
		}
	}
	return d
}

// numbers reads a list with commas. What is no number becomes NaN.
func numbers(text string) (values []float64) {
	for field := range strings.SplitSeq(text, ",") {
		value, err := strconv.ParseFloat(field, 64)
		if err != nil {
			value = math.NaN()
		}
		values = append(values, value)
	}
	return values
}

func (s *areaShift) width() float64 { return math.Mod(s.box[1]-s.box[0]+359.999, 360) }
func (s *areaShift) area() float64  { return s.width() * (s.box[3] - s.box[2]) }

// outside returns how many degrees a place lies outside the box.
func (s *areaShift) outside(lon, lat float64) float64 {
	half := s.width() / 2
	return max(math.Abs(math.Remainder(lon-s.box[0]-half, 360))-half, s.box[2]-lat, lat-s.box[3], 0)
}

// Near returns the datum with the shift that is best at a longitude and latitude.
//
// That is the most accurate of those whose box holds the place. A box is wider
// than the area that it stands for, so where another such shift disagrees by
// more than its own accuracy, the excess counts against the one chosen. Outside
// every box the nearest shift serves, with no known accuracy.
func (d Datum) Near(lon, lat float64) Datum {
	var best *areaShift
	for i := range d.published {
		s := &d.published[i]
		if best == nil || s.outside(lon, lat) < best.outside(lon, lat) || s.outside(lon, lat) == best.outside(lon, lat) &&
			(s.accuracy < best.accuracy || s.accuracy == best.accuracy && s.area() > best.area()) {
			best = s
		}
	}
	if best == nil {
		return d
	}
	d.shift, d.accuracy, d.chosen, d.place = &best.shift, best.accuracy, best, [2]float64{lon, lat}
	if best.outside(lon, lat) > 0.05 {
		d.accuracy = math.Inf(1)
	}
	for i := range d.published {
		if s := &d.published[i]; s.outside(lon, lat) == 0 {
			d.accuracy = max(d.accuracy, d.apart(s)-s.accuracy)
		}
	}
	return d
}

// apart returns how far from the chosen shift another puts the place, in metres.
func (d Datum) apart(other *areaShift) float64 {
	lands := func(s *areaShift) r3.Vec {
		lon, lat := s.shift.toWGS84(d.ellipsoid, d.place[0]*degree, d.place[1]*degree)
		return wgs84.geocentric(lon, lat, 0)
	}
	return r3.Norm(r3.Sub(lands(other), lands(d.chosen)))
}

// Area names the area that the shift which Near chose was made for, or is empty.
func (d Datum) Area() string {
	if d.chosen == nil {
		return ""
	}
	return d.chosen.name
}

// A Neighbour is a shift for another area, in which a place may lie instead.
type Neighbour struct {
	Area  string
	Apart float64 // how far it puts the place from where the chosen shift does, in metres
	Datum Datum   // with that shift
}

// Neighbours returns the best shift of each other area whose box holds the place
// that Near was given, if the two shifts part by more than the accuracy of either.
// No border is known, so only the user can tell. An area around the whole of the
// chosen one is no neighbour. The smallest areas come first.
func (d Datum) Neighbours() (found []Neighbour) {
	if d.chosen == nil {
		return nil
	}
	others := slices.Clone(d.published)
	slices.SortStableFunc(others, func(a, b areaShift) int {
		return cmp.Or(cmp.Compare(a.area(), b.area()), cmp.Compare(a.accuracy, b.accuracy))
	})
	seen := map[string]bool{d.chosen.name: true}
	for i := range others {
		s := &others[i]
		box := d.chosen.box
		if around := s.outside(box[0], box[2])+s.outside(box[1], box[3]) < 0.01; around || seen[s.name] || s.outside(d.place[0], d.place[1]) > 0 {
			continue
		}
		if seen[s.name] = true; d.apart(s) > max(d.chosen.accuracy, s.accuracy) {
			found = append(found, Neighbour{s.name, d.apart(s), Datum{ellipsoid: d.ellipsoid, older: true, shift: &s.shift, accuracy: s.accuracy}})
		}
	}
	return found
}

// Geographic returns the definition of longitude and latitude on the datum, with its shift.
func (d Datum) Geographic() string { return "+proj=longlat " + d.parameters() }

// Older reports whether the datum lies more than a metre or two from WGS 84.
func (d Datum) Older() bool { return d.older }

// Shifts reports whether the datum is an older one whose shift to WGS 84 is known.
func (d Datum) Shifts() bool { return d.shift != nil }

// Accuracy returns how far, in metres, the shift may leave a longitude and
// latitude from those on WGS 84. It is 0 for a datum that is not older, NaN for
// a shift that the definition itself gave, and infinite where none is known to hold.
func (d Datum) Accuracy() float64 { return d.accuracy }

// Same reports whether two datums are one. If either has no name, it goes by
// their ellipsoids and by what is known of their shifts.
func (d Datum) Same(other Datum) bool {
	switch {
	case d.Name != "" && other.Name != "":
		return d.Name == other.Name
	case d.older != other.older || !d.ellipsoid.like(other.ellipsoid):
		return false
	case d.shift == nil || other.shift == nil || d.Name != "" || other.Name != "":
		return true // one of a datum's many shifts says nothing against it
	}
	return *d.shift == *other.shift
}

// Centred returns the definition of a transverse Mercator grid on the datum,
// whose origin is close to the given longitude and latitude, and has scale 1.
func (d Datum) Centred(lon, lat float64) string {
	grid := fmt.Sprintf("+proj=tmerc +lat_0=%.3f +lon_0=%.3f +k=1 ", lat, lon)
	if !d.older {
		return grid + "+ellps=WGS84"
	}
	return grid + d.Near(lon, lat).parameters()
}

// parameters spells the datum out as PROJ does.
func (d Datum) parameters() string {
	text := fmt.Sprintf("+a=%.12g +rf=%.13g", d.ellipsoid.a, d.ellipsoid.inverseFlattening())
	if d.shift == nil {
		return text
	}
	values := make([]string, len(d.shift))
	for i, value := range d.shift {
		values[i] = strconv.FormatFloat(value, 'f', -1, 64)
	}
	return text + " +towgs84=" + strings.Join(values, ",")
}
