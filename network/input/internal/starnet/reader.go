package starnet

import (
	"fmt"
	"slices"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/sights"
	"github.com/netadjust/netadjust/observations"
)

// A reader interprets the records of a job, in order.
type reader struct {
	base scope
	cursor

	sets     *sights.Sets // of the file that is being read
	set      *record      // that began the open set of directions
	setCount int
	traverse traverse
	vector   *vector

	points    []network.Point // as the lines give them
	pointAt   map[string]int
	degrees   map[string]bool // the points that have longitude and latitude
	inNetwork map[string]bool // the names that some line other than a side shot measures to
	shots     map[string]bool
	repeats   draft.Tally // side shots that are not used
	weights   []weight
	vectors   []*vector
	bending   []observations.Optional // the coefficients of refraction in use
	used      map[int]bool            // the job's points
}

func newReader(j *Job, base scope) *reader {
	r := &reader{cursor: cursor{Job: j}, base: base, pointAt: map[string]int{}, degrees: map[string]bool{}, inNetwork: map[string]bool{}, shots: map[string]bool{}, used: map[int]bool{}}
	for k := range j.records {
		one := &j.records[k]
		for i, name := range one.names {
			side := one.code == "SS" || one.code == "G1" && one.scope.or(base).sideVectors == draft.On
			r.inNetwork[name] = r.inNetwork[name] || !side || i < len(one.names)-1
		}
	}
	for name := range r.inNetwork {
		r.inNetwork[name] = r.inNetwork[name] || j.draft.Knows(name)
	}
	return r
}

func (r *reader) moveTo(one *record) {
	r.cursor = cursor{Job: r.Job, record: one, scope: one.scope.or(r.base)}
}

func (r *reader) read(one *record) {
	if file := (network.Source{File: one.source.File}); r.sets == nil || r.sets.Source != file && r.set == nil {
		r.closeSets()
		r.sets = &sights.Sets{Draft: r.draft, Source: file, AsRead: true}
	}
	if one.code != "G2" && one.code != "G3" {
		r.closeVector()
	}
	switch r.moveTo(one); one.code {
	case "C", "CH", "P", "PH", "E", "EH":
		r.point()
	case "L":
		r.level()
	case "DB":
		r.set, r.setCount = one, r.setCount+1
		r.describe(one.names[0])
	case "DE":
		r.set = nil
	case "DN", "DM":
		if r.set == nil {
			r.faultf("", "a %s line stands outside any set, which DB begins", one.code)
		} else {
			r.measure(ends{at: r.set.names[0], to: one.names[0]})
			r.describe(one.names[0])
		}
	case "TB", "T", "TE":
		r.followTraverse()
	case "G0":
	case "G1", "G2", "G3", "G4":
		r.followVector()
	default:
		e := ends{at: one.names[0], to: one.names[len(one.names)-1]}
		if len(one.names) == 3 {
			if e.back = one.names[1]; r.atFirst == draft.Off {
				e.at, e.back = e.back, e.at
			}
		}
		e.unused = one.code == "SS" && r.repeatsShot(e.to)
		r.measure(e)
		r.describe(e.to)
	}
}

func (r *reader) closeSets() {
	if r.sets != nil {
		r.sets.Close()
	}
}

// repeatsShot reports whether a side shot is to a point that is placed already. It
// must then move nothing.
func (r *reader) repeatsShot(name string) bool {
	again := r.inNetwork[name] || r.shots[name]
	if r.shots[name] = true; again {
		r.repeats.Add(func() string { return fmt.Sprintf("%s (%s)", name, r.source) })
	}
	return again
}

func (r *reader) describe(name string) {
	if r.description != "" {
		r.draft.Describe(r.index(name), r.description)
	}
}

func (r *reader) index(name string) int {
	i := r.draft.Point(name)
	r.used[i] = true
	return i
}

func (r *reader) close() {
	d := r.draft
	r.closeVector()
	r.closeTraverse()
	r.closeSets()
	r.definePoints()
	if r.repeats.Count > 0 {
		d.Warnf(network.Source{}, "side-shot", "side shots to points that other observations determine are compared, but not adjusted: %s", r.repeats)
	}
	r.settleRefraction()
	d.Defer(r.weigh)
	d.Defer(r.weighVectors)
}

// coefficient returns ours for one of STAR*NET's, or for its default.
func coefficient(theirs observations.Optional) float64 {
	const usual = 0.07
	if !theirs.Valid {
		return 2 * usual
	}
	return 2 * theirs.Value
}

// settleRefraction gives the network the job's coefficient. It can have only one.
func (r *reader) settleRefraction() {
	d := r.draft
	if r.bending == nil || d.Refraction.Valid || d.Earlier != nil && d.Earlier.Frame.Curvature {
		return
	}
	first := coefficient(r.bending[0])
	d.Refraction = observations.Some(first)
	if k := slices.IndexFunc(r.bending, func(other observations.Optional) bool { return coefficient(other) != first }); k >= 0 {
		d.Fault(network.Source{File: r.source.File}, "the option .REFRACTION gives some zenith angles another coefficient than others, and a job can have only one", "").
			Offer("to use the first for all", fmt.Sprintf("refraction=%g", first))
	}
}
