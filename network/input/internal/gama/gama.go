// Package gama reads the XML input of GNU Gama's gama-local.
package gama

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/markup"
	"github.com/netadjust/netadjust/network/input/internal/notation"
)

// millimetre is the unit of Gama's sigmas of lengths.
const millimetre = 1e-3

type reader struct {
	draft *draft.Draft
	file  string
	xml   *markup.Reader

	axes      draft.Compass
	turn      float64 // 1 for clockwise angles, −1 for the others
	perRootKm float64 // sigma-apr, in metres
	implicit  implicitSigmas

	points  map[string]*point
	order   []*point
	unknown draft.Tally // attributes
}

// implicitSigmas are those of points-observations, in Gama's units.
type implicitSigmas struct {
	angles   map[string]float64 // by element
	distance [3]float64         // a + b·km^c
}

// Read adds a gama-local document to the draft.
func Read(d *draft.Draft, source network.Source, text string) {
	r := &reader{
		draft: d, file: source.File, xml: markup.NewReader(strings.NewReader(text), d.Limits.Depth),
		axes: "ne", turn: 1, perRootKm: 10 * millimetre, points: map[string]*point{},
	}
	first, faults := len(d.Net.Observations), d.Faults()
	for root := range r.xml.Children() {
		if root.Name != "gama-local" && root.Name != "gama-xml" {
			r.xml.Fail(foreign(root.Name))
		}
		r.each(root, map[string]func(markup.Element){"network": r.network})
	}
	if err := r.xml.Err(); err != nil {
		if !errors.Is(err, errStopped) {
			d.Fault(source, err.Error(), "")
		}
		return
	}
	count := len(d.Net.Observations) - first
	if count+len(r.order) == 0 && d.Faults() == faults {
		d.Fault(source, "has no points or observations", "")
	}
	r.definePoints(source)
	d.Flat(source)
	d.Defer(func() { r.switchOffIdle(source, first, count) })
	sense := map[float64]string{1: "clockwise", -1: "counterclockwise"}[r.turn]
	d.Notef(source, "read", "GNU Gama network of %s and %s, reading %s, with %s angles",
		draft.Count(len(r.order), "point"), draft.Count(count, "observation"), r.axes, sense)
	if r.unknown.Count > 0 {
		d.Doubtf(source, "ignored-attribute", "ignored the unknown %s, which GNU Gama would refuse; check the spelling", r.unknown.Of("attribute"))
	}
}

var errStopped = errors.New("stopped")

func foreign(root string) error {
	switch strings.ToLower(root) {
	case "workbook", "html", "table", "document":
		return errors.New("is a spreadsheet saved as XML or HTML, which is not read; save it as .xlsx or CSV")
	case "gama-local-adjustment":
		return errors.New("holds GNU Gama's results, not its input")
	}
	return fmt.Errorf("is XML with the root <%s>; the only XML that is read is GNU Gama's <gama-local>", root)
}

func (r *reader) at(e markup.Element) network.Source {
	return network.Source{File: r.file, Row: e.Line}
}

func (r *reader) faultf(e markup.Element, format string, args ...any) {
	r.draft.Fault(r.at(e), fmt.Sprintf(format, args...), "")
}

// each hands the children of an element to their readers. One that is not
// known is refused, since it could hold observations.
func (r *reader) each(parent markup.Element, readers map[string]func(markup.Element)) {
	for e := range r.xml.Children() {
		if r.draft.Stopped() {
			r.xml.Fail(errStopped)
		} else if read := readers[e.Name]; read != nil {
			read(e)
		} else {
			r.faultf(e, "<%s> does not belong inside <%s>", e.Name, parent.Name)
		}
	}
}

// expect records the attributes that are not among the names.
func (r *reader) expect(e markup.Element, names ...string) {
	for _, a := range e.Attrs {
		if !slices.Contains(names, a.Name.Local) && a.Name.Local != "extern" && a.Name.Local != "xmlns" && a.Name.Space == "" {
			r.unknown.Add(func() string { return fmt.Sprintf("%s (line %d)", a.Name.Local, e.Line) })
		}
	}
}

// number returns an attribute's number, if it has one.
func (r *reader) number(e markup.Element, name string) (float64, bool) {
	text := strings.TrimSpace(e.Attr(name))
	if text == "" {
		return 0, false
	}
	value, ok := parse(text)
	if !ok || math.Abs(value) > draft.Farthest {
		r.faultf(e, "%s=%s is not a number, or is far too large or small for a survey", name, draft.Quote(text))
		return 1, true // so that no fault follows from this one
	}
	return value, true
}

func parse(text string) (float64, bool) {
	n, ok := notation.ParseNumber(text)
	return n.Value, ok && !n.Grouped && (n.Mark != notation.Comma || !n.Ambiguous)
}

// positive is number for a value that must be above zero. It is 0 if absent.
func (r *reader) positive(e markup.Element, name string) float64 {
	value, ok := r.number(e, name)
	if ok && value <= 0 {
		r.faultf(e, "the sigma %s=%s is not above zero", name, draft.Quote(e.Attr(name)))
	}
	return max(value, 0)
}

func (r *reader) network(e markup.Element) {
	r.expect(e, "axes-xy", "angles", "epoch")
	if axes := draft.Compass(strings.ToLower(strings.TrimSpace(e.Attr("axes-xy")))); axes.Valid() {
		r.axes = axes
	} else if axes != "" {
		r.faultf(e, "axes-xy=%s is none of ne, en, sw, ws, nw, wn, se and es", draft.Quote(string(axes)))
	}
	switch angles := strings.TrimSpace(e.Attr("angles")); angles {
	case "right-handed":
		r.turn = -1
	case "", "left-handed":
	default:
		r.faultf(e, "angles=%s is neither left-handed nor right-handed", draft.Quote(angles))
	}
	r.each(e, map[string]func(markup.Element){
		"description": func(markup.Element) {}, "parameters": r.parameters, "points-observations": r.contents,
	})
}

func (r *reader) parameters(e markup.Element) {
	r.expect(e, "sigma-apr", "sigma-act", "conf-pr", "tol-abs", "latitude", "ellipsoid",
		"algorithm", "language", "encoding", "angles", "angular", "cov-band", "update-constrained-coordinates")
	if sigma := r.positive(e, "sigma-apr"); sigma > 0 {
		r.perRootKm = sigma * millimetre
	}
	if e.Attr("sigma-act")+e.Attr("conf-pr")+e.Attr("tol-abs") != "" {
		r.draft.Notef(r.at(e), "ignored-attribute", "sigma-act, conf-pr and tol-abs are not used, and no observation is dropped for its size").
			Offer("to choose the scaling and the level", "variance", "confidence")
	}
	if e.Attr("latitude")+e.Attr("ellipsoid") != "" {
		r.draft.Warnf(r.at(e), "ignored-attribute", "latitude and ellipsoid are not used, and the earth is taken to be flat").
			Offer("to correct zenith angles", "curvature=on")
	}
}

func (r *reader) contents(e markup.Element) {
	r.expect(e, "distance-stdev", "direction-stdev", "angle-stdev", "zenith-angle-stdev", "azimuth-stdev")
	r.implicit = implicitSigmas{angles: map[string]float64{}, distance: [3]float64{0, 0, 1}}
	for _, pair := range [][2]string{{"direction", "direction"}, {"angle", "angle"}, {"z-angle", "zenith-angle"}, {"azimuth", "azimuth"}} {
		sigma, _ := r.number(e, pair[1]+"-stdev")
		r.implicit.angles[pair[0]] = sigma
	}
	for i, text := range strings.Fields(e.Attr("distance-stdev")) {
		value, ok := parse(text)
		if !ok || value < 0 || i > 2 {
			r.faultf(e, "distance-stdev=%s is not up to three numbers, as in a + b·km^c", draft.Quote(e.Attr("distance-stdev")))
			break
		}
		r.implicit.distance[i] = value
	}
	r.each(e, map[string]func(markup.Element){
		"point": func(e markup.Element) { r.point(e, false) },
		"obs":   r.cluster, "height-differences": r.cluster, "coordinates": r.cluster, "vectors": r.cluster,
	})
}
