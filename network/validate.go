package network

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netadjust/netadjust/internal/dense"
	"github.com/netadjust/netadjust/internal/numeric"
	"github.com/netadjust/netadjust/internal/parallel"
	"github.com/netadjust/netadjust/observations"
)

// Validate lists all that makes the network unfit as data, or returns nil. The
// other methods take it for granted that there is nothing. An unused observation
// needs only a type and points that exist.
func (n *Network) Validate() Faults {
	v, rest := validator{Network: n}, validator{Network: n}
	parallel.Do(v.points, rest.rest)
	return append(v.faults, rest.faults...)
}

func (v *validator) points() {
	n, first := v.Network, make(map[string]int32, len(v.Points))
	for i := range n.Points {
		p := &n.Points[i]
		if strings.TrimSpace(p.ID) == "" {
			v.fault(p.Source, "give it one", "point %d has no name", i+1)
		} else if earlier, twice := first[p.ID]; twice {
			v.fault(p.Source, "remove or rename one", "point %s is listed twice%s", p.ID, alsoAt(n.Points[earlier].Source))
		} else {
			first[p.ID] = int32(i)
		}
		v.point(p)
	}
}

// rest checks all but the points.
func (v *validator) rest() {
	n := v.Network
	for i := range n.Observations {
		if v.marks(i) && !n.Observations[i].Unused {
			v.reading(i)
		}
	}
	inBlock := map[int]bool{}
	for i := range n.Blocks {
		v.block(i, inBlock)
	}
	v.settings()
}

type validator struct {
	*Network
	faults Faults
}

func (v *validator) fault(source Source, cure, format string, args ...any) {
	v.faults = append(v.faults, Fault{Kind: BadInput, Source: source, Cause: fmt.Sprintf(format, args...), Cure: cure})
}

func alsoAt(s Source) string {
	if s == (Source{}) {
		return ""
	}
	return ", first at " + s.String()
}

func (v *validator) point(p *Point) {
	if !numeric.Finite(p.Geoid.Value + p.Deflection.North + p.Deflection.East) {
		v.fault(p.Source, "", "the geoid height or the deflection of point %s is not a number", p.ID)
	}
	for axis := observations.East; axis <= observations.Height; axis++ {
		given, sigma := p.Given.Has(axis), p.Sigma[axis]
		switch {
		case given && !numeric.Finite(p.Coordinates[axis]):
			v.fault(p.Source, "", "the %s of point %s is %v", axis, p.ID, p.Coordinates[axis])
		case !given && p.Fixed.Has(axis):
			v.fault(p.Source, "give the value, or do not fix it", "the %s of point %s is fixed but has no value", axis, p.ID)
		case !numeric.Finite(sigma) || sigma < 0:
			v.fault(p.Source, "a sigma must be above zero", "the %s of point %s has the sigma %v", axis, p.ID, sigma)
		}
	}
}

// marks reports whether an observation has a type and points that exist.
func (v *validator) marks(i int) bool {
	o := &v.Observations[i]
	if o.Type == nil {
		v.fault(o.Source, "", "observation %d has no type", i+1)
		return false
	}
	marks, count := o.Marks()
	for _, p := range marks[:count] {
		if p < 0 || p >= len(v.Points) {
			v.fault(o.Source, "", "observation %d refers to point index %d, and there are %d points", i+1, p, len(v.Points))
			return false
		}
	}
	return true
}

func (v *validator) reading(i int) {
	o := &v.Observations[i]
	traits := o.Type.Traits()
	fault := func(cure, format string, args ...any) {
		v.fault(o.Source, cure, "observation %d (%s) %s", i+1, traits.Name, fmt.Sprintf(format, args...))
	}
	switch {
	case traits.Marks > 1 && o.From == o.To, traits.Marks > 2 && o.From == o.Back:
		fault("check the names", "goes from %s to itself", v.Points[o.From].ID)
	case traits.Marks > 2 && o.To == o.Back:
		fault("check the names", "has %s as both backsight and foresight", v.Points[o.To].ID)
	}
	switch {
	case !numeric.Finite(o.Value):
		fault("", "has the value %v", o.Value)
	case traits.Positive && o.Value <= 0:
		fault("it must be above zero", "has the value %v", o.Value)
	}
	if !numeric.Finite(o.Sigma) || o.Sigma <= 0 {
		fault("a sigma must be above zero", "has the sigma %v", o.Sigma)
	}
	if !numeric.Finite(o.InstrumentHeight) || !numeric.Finite(o.TargetHeight) {
		fault("", "has the instrument height %v and the target height %v", o.InstrumentHeight, o.TargetHeight)
	}
	if !numeric.Finite(o.Length) || o.Length < 0 || o.Setups < 0 {
		fault("neither can be below zero", "has the length %v and %d setups", o.Length, o.Setups)
	}
}

func (v *validator) block(i int, inBlock map[int]bool) {
	b := &v.Blocks[i]
	var source Source
	fault := func(format string, args ...any) {
		v.fault(source, "", "covariance block %d %s", i+1, fmt.Sprintf(format, args...))
	}
	for k, index := range b.Observations {
		if index < 0 || index >= len(v.Observations) {
			fault("refers to observation index %d, and there are %d observations", index, len(v.Observations))
			return
		}
		if k == 0 {
			source = v.Observations[index].Source
		}
		if inBlock[index] {
			fault("holds observation %d, which is in a block already", index+1)
		}
		inBlock[index] = true
	}
	size := len(b.Observations)
	if size == 0 || len(b.Covariance) != size*size {
		fault("has %d entries for %d observations", len(b.Covariance), size)
	} else if flaw := v.covarianceFlaw(b); flaw != "" {
		fault("%s", flaw)
	}
}

func (v *validator) covarianceFlaw(b *Block) string {
	const rounding = 1e-6
	size := len(b.Observations)
	at := func(row, col int) float64 { return b.Covariance[row*size+col] }
	for k, entry := range b.Covariance {
		row, col := k/size, k%size
		if !numeric.Finite(entry) {
			return fmt.Sprintf("holds %v", entry)
		}
		if math.Abs(entry-at(col, row)) > rounding*math.Sqrt(at(row, row)*at(col, col)) {
			return "is not symmetric"
		}
	}
	if engine := (dense.Engine{Workers: parallel.Workers()}); !engine.Definite(dense.NewBlock(slices.Clone(b.Covariance), size, size), 0) {
		return "is not positive definite"
	}
	for k, index := range b.Observations {
		if o, sigma := &v.Observations[index], math.Sqrt(at(k, k)); !o.Unused && math.Abs(o.Sigma-sigma) > rounding*sigma {
			return fmt.Sprintf("gives observation %d the sigma %v, but its own is %v", index+1, sigma, o.Sigma)
		}
	}
	return ""
}

func (v *validator) settings() {
	if g := v.Frame.Geoid; g != nil && (v.Frame.Projection == "" || !g.valid()) {
		v.fault(Source{}, "", "the geoid grid is damaged, or the network has no coordinate system to find it by")
	}
	if scale := v.Frame.ScaleFactor; !numeric.Finite(scale) || scale < 0 {
		v.fault(Source{}, "it must be above zero", "the scale factor is %v", scale)
	}
	if !numeric.Finite(v.Frame.Refraction) {
		v.fault(Source{}, "", "the coefficient of refraction is %v", v.Frame.Refraction)
	}
	if v.Units.Length > SurveyFoot || v.Units.Angle > Gon {
		v.fault(Source{}, "", "the unit of length (%d) or of angle (%d) is unknown", v.Units.Length, v.Units.Angle)
	}
}
