package geojson

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// A feature is decoded here rather than by orb, which drops heights and would
// turn the name 10.10 into the number 10.1.
type feature struct {
	ID       json.RawMessage
	Geometry *struct {
		Type        string
		Coordinates json.RawMessage
		CRS         json.RawMessage
	}
	Properties map[string]json.RawMessage
	CRS        json.RawMessage
}

// crsName returns the system that a crs member names, "" if there is no member,
// or else the member's own text.
func crsName(member json.RawMessage) string {
	var name string
	if len(member) == 0 || json.Unmarshal(member, &name) == nil {
		return name
	}
	var crs struct {
		Properties struct {
			Name, URN, Href string
			Code            json.RawMessage
		}
	}
	_ = json.Unmarshal(member, &crs) // whatever fits is taken
	p := &crs.Properties
	return cmp.Or(p.Name, p.URN, strings.Trim(string(p.Code), `"`), p.Href, string(member))
}

// A document is a stream of features: a collection, a lone feature, an array,
// or one to a line.
type document struct {
	decoder *json.Decoder
	visit   func(*feature) bool
	crs     []string // the systems that it names, anywhere
	report  bool     // it is one of our own results
	found   bool     // it has the members of GeoJSON
}

var errStopped = errors.New("stopped")

func decode(text string, depth int, visit func(*feature) bool) (*document, error) {
	if tooDeep(text, depth) {
		return nil, fmt.Errorf("JSON is nested deeper than the limit of %d", depth)
	}
	text = strings.ReplaceAll(text, "\x1e", " ") // RFC 8142's record separator
	d := &document{decoder: json.NewDecoder(strings.NewReader(text)), visit: visit}
	var err error
	for err == nil && d.decoder.More() {
		err = d.value()
	}
	if err == nil {
		if _, err = d.decoder.Token(); errors.Is(err, io.EOF) {
			return d, nil
		}
	}
	line := 1 + strings.Count(text[:min(int(d.decoder.InputOffset()), len(text))], "\n")
	var mismatch *json.UnmarshalTypeError
	switch {
	case errors.Is(err, errStopped):
		return d, nil
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return nil, errors.New("the JSON is cut short")
	case errors.As(err, &mismatch):
		return nil, fmt.Errorf("is not GeoJSON: near line %d there is a misplaced %s", line, mismatch.Value)
	}
	return nil, fmt.Errorf("the JSON is damaged, at or after line %d: %w", line, err)
}

func tooDeep(text string, limit int) bool {
	depth, quoted := 0, false
	for i := 0; i < len(text) && depth <= limit; i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '{' || c == '[':
			depth++
		case c == '}' || c == ']':
			depth--
		}
	}
	return depth > limit
}

func (d *document) value() error {
	token, err := d.decoder.Token()
	switch {
	case err != nil || token == nil:
		return err
	case token == json.Delim('['):
		return d.features()
	case token == json.Delim('{'):
		return d.members()
	}
	return fmt.Errorf("%v stands outside any object", token)
}

// features reads to the end of an array.
func (d *document) features() error {
	for d.decoder.More() {
		var f feature
		if err := d.decoder.Decode(&f); err != nil {
			return err
		}
		if d.found = d.found || f.Geometry != nil || f.Properties != nil; !d.take(&f) {
			return errStopped
		}
	}
	_, err := d.decoder.Token()
	return err
}

// members reads to the end of an object, whose names may be in any case.
func (d *document) members() error {
	var lone feature
	var crs json.RawMessage
	targets := map[string]any{"id": &lone.ID, "geometry": &lone.Geometry, "properties": &lone.Properties, "crs": &crs}
	for d.decoder.More() {
		token, err := d.decoder.Token()
		name := strings.ToLower(fmt.Sprint(token))
		switch {
		case err != nil:
		case name == "features":
			if token, err = d.decoder.Token(); token == json.Delim('[') {
				d.found, err = true, d.features()
			} else if err == nil {
				err = errors.New("the features are not an array")
			}
		case targets[name] != nil:
			err = d.decoder.Decode(targets[name])
		default:
			d.report = d.report || name == "netadjust"
			err = d.decoder.Decode(new(json.RawMessage))
		}
		if err != nil {
			return err
		}
	}
	d.name(crs)
	if lone.Geometry != nil {
		if d.found = true; !d.take(&lone) {
			return errStopped
		}
	}
	_, err := d.decoder.Token()
	return err
}

func (d *document) take(f *feature) bool {
	if d.name(f.CRS); f.Geometry != nil {
		d.name(f.Geometry.CRS)
	}
	return d.visit(f)
}

func (d *document) name(member json.RawMessage) {
	const most = 8 // two that differ are refused, so more need not be kept
	if name := crsName(member); name != "" && len(d.crs) < most && !slices.Contains(d.crs, name) {
		d.crs = append(d.crs, name)
	}
}
