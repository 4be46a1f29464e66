package job

import (
	"math"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// A reading is one way to read a job's files, and how the survey fits it.
type reading struct {
	settings *Settings
	options  adjustment.Options
	net      *network.Network   // nil if the files were not read
	refused  bool               // they cannot be read this way
	result   *adjustment.Result // nil if the network cannot be adjusted
	// unfit is why the corrections do not fit this reading, which is then without them.
	unfit error
}

// An other is a reading that a doubt allows.
type other struct {
	network.Remedy
	*reading
}

// An outcome is what the trial of a doubt shows.
type outcome uint8

const (
	open       outcome = iota // nothing tells the readings apart
	harmless                  // they give the same coordinates
	confirmed                 // those that do not are ruled out
	leaning                   // another fits better
	overturned                // only another fits
)

type decision struct {
	outcome outcome
	best    other // if it is leaning or overturned
}

// weigh holds the reading that was chosen against the others.
func weigh(own *reading, others []other) decision {
	found := decision{outcome: standing(own, others, nil)}
	if found.outcome != open {
		return found
	}
	for _, o := range others {
		// A reading that gives up a check fits better for that alone.
		fair := o.Trial == network.Rival && o.result != nil && (own.result == nil || o.dof() >= own.dof())
		if fair && o.rulesOut(own) && (found.outcome == open || o.misfit() < found.best.misfit()) {
			found = decision{leaning, o}
		}
	}
	if best := found.best.reading; found.outcome == leaning && best.overwhelms(own) && standing(best, others, best) != open {
		found.outcome = overturned
	}
	return found
}

// standing says whether a reading is safe from all the others but one.
func standing(r *reading, others []other, but *reading) outcome {
	safe := harmless
	for _, o := range others {
		switch {
		case o.reading == but, r.agrees(o.reading):
		case o.Trial == network.Rival && r.rulesOut(o.reading):
			safe = confirmed
		default:
			return open
		}
	}
	return safe
}

func (r *reading) dof() float64 { return float64(r.result.Summary.DOF) }

// misfit returns the weighted sum of squares.
func (r *reading) misfit() float64 {
	if r.result == nil {
		return math.Inf(1)
	}
	sigma0 := r.result.Summary.Sigma0.Value
	return sigma0 * sigma0 * r.dof()
}

// variance returns sigma0², or 1 if that is more.
func (r *reading) variance() float64 { return max(1, r.misfit()/max(1, r.dof())) }

// sane reports whether the misfit is one that optimistic sigmas could explain.
func (r *reading) sane() bool { return r.result != nil && r.variance() < 10*10 }

// excess returns by how much another reading fits worse, in variances, beyond
// what its further checks may add by chance.
func (r *reading) excess(o *reading) float64 {
	return (o.misfit()-r.misfit())/r.variance() - 3*max(0, o.dof()-r.dof())
}

// clearly is the excess that no chance explains: five sigmas, squared.
const clearly = 25

// rulesOut reports whether the evidence is clearly for r and against another.
func (r *reading) rulesOut(o *reading) bool {
	switch {
	case r.result == nil:
		return false
	case o.result == nil:
		return o.refused || o.net != nil && r.sane()
	case r.excess(o) > clearly:
		return r.sane() || o.misfit() > 10*r.misfit()
	}
	return r.sane() && o.excess(r) < clearly && r.suitsRoughCoordinates(o)
}

// overwhelms reports whether r, which rules another out, can be taken in its
// place without asking.
func (r *reading) overwhelms(o *reading) bool {
	if o.result == nil {
		return r.sane() && r.dof() > 0
	}
	return r.sane() && (r.excess(o) > 100*clearly || r.suitsRoughCoordinates(o))
}

// suitsRoughCoordinates reports whether r ends near the approximate coordinates
// that were given, and another reading nowhere near.
func (r *reading) suitsRoughCoordinates(o *reading) bool {
	far := o.drift()
	return far > 0.1 && r.drift() < far/10
}

// drift returns how far the usual point ends from its approximate coordinates,
// as a part of the network's size; NaN if none are given.
func (r *reading) drift() float64 {
	var moves []float64
	inf := math.Inf(1)
	low, high := observations.Vector{inf, inf, inf}, observations.Vector{-inf, -inf, -inf}
	for i := range r.result.Points {
		p, given := &r.result.Points[i], &r.result.Network.Points[i]
		rough, move := p.Adjusted&given.Given&^given.Control(), 0.0
		for axis := range observations.Height + 1 {
			if (p.Adjusted | given.Fixed).Has(axis) {
				low[axis], high[axis] = min(low[axis], p.Coordinates[axis]), max(high[axis], p.Coordinates[axis])
			}
			if rough.Has(axis) {
				move = math.Hypot(move, p.Coordinates[axis]-given.Coordinates[axis])
			}
		}
		if rough != 0 {
			moves = append(moves, move)
		}
	}
	if moves == nil {
		return math.NaN()
	}
	return numeric.Median(moves) / max(high[0]-low[0], high[1]-low[1], high[2]-low[2])
}

// agrees reports whether another reading puts no point further from where r has
// it than its sigma, and leaves none out.
func (r *reading) agrees(o *reading) bool {
	const least = 1e-4 // metres, for a point that is held
	if r.result == nil || o.result == nil {
		return false
	}
	theirs := make(map[string]*adjustment.Point, len(o.result.Points))
	for i := range o.result.Points {
		theirs[o.result.Network.Points[i].ID] = &o.result.Points[i]
	}
	for i, observed := range r.result.Network.ObservedAxes() {
		p, q := &r.result.Points[i], theirs[r.result.Network.Points[i].ID]
		for axis := range observations.Height + 1 {
			if (observed & p.Known).Has(axis) && (q == nil || !q.Known.Has(axis) ||
				math.Abs(q.Coordinates[axis]-p.Coordinates[axis]) > max(least, p.Sigma[axis])) {
				return false
			}
		}
	}
	return true
}
