package plane

import (
	"math"
	"math/cmplx"
)

// A locus is what one reading to a placed mark says about where a point is.
type locus struct {
	kind     locusKind
	shaky    bool // its anchor is
	anchor   complex128
	aim      complex128 // of a sight or a backsight
	length   float64    // of a circle
	sigma    float64
	doubtful bool // a sight's orientation is
	set      int  // of a backsight
}

type locusKind uint8

const (
	circle    locusKind = iota // at a length from the anchor
	sight                      // on a bearing from the anchor
	backsight                  // sees the anchor in a set whose orientation is unknown
)

// gather lists the loci of p, with the backsights last and set by set. The list
// is good until the next call.
func (f *figure) gather(p int) []locus {
	loci := f.scratch.loci[:0]
	for _, l := range f.links.Of(p) {
		if f.scaled && f.has(l.to) {
			loci = append(loci, locus{kind: circle, shaky: f.shaky[l.to], anchor: f.at[l.to], length: l.length, sigma: l.sigma})
		}
	}
	addSight := func(r ray, anchor int, sense complex128) {
		if zero, sure := f.orientation(r.set); zero != 0 {
			loci = append(loci, locus{kind: sight, shaky: f.shaky[anchor], anchor: f.at[anchor], aim: sense * zero * r.aim, sigma: r.sigma, doubtful: !sure})
		}
	}
	if f.handed {
		for _, r := range f.in.Of(p) {
			if f.has(r.from) {
				addSight(r, r.from, 1)
			}
		}
		for _, r := range f.out.Of(p) { // the set North comes first
			switch {
			case !f.has(r.to):
			case r.set == North:
				addSight(r, r.to, -1)
			default:
				loci = append(loci, locus{kind: backsight, shaky: f.shaky[r.to], anchor: f.at[r.to], aim: r.aim, sigma: r.sigma, set: r.set})
			}
		}
	}
	f.scratch.loci = loci
	return loci
}

// misfits passes on each condition that the loci put on a position, with its
// gradient. A set of backsights gives one fewer than it has readings.
func (f *figure) misfits(loci []locus, at complex128, do func(m misfit, gradient complex128)) {
	for len(loci) > 0 && loci[0].kind != backsight {
		l := &loci[0]
		line := at - l.anchor
		if l.kind == circle {
			length := abs(line)
			do(misfit{length - l.length, l.sigma, l.length}, times(line, 1/max(length, 1e-150)))
		} else {
			do(misfit{turn(line, l.aim), l.sigma, 1}, swing(line))
		}
		loci = loci[1:]
	}
	eachRun(loci, func(a, b locus) bool { return a.set == b.set }, func(set []locus) {
		zeros := f.scratch.zeros[:0]
		for _, l := range set {
			zeros = append(zeros, unit(l.anchor-at)*cmplx.Conj(l.aim))
		}
		f.scratch.zeros = zeros
		first, _ := consensus(zeros)
		for k, l := range set {
			if k != first {
				do(misfit{turn(zeros[k], zeros[first]), l.sigma + set[first].sigma, 1}, swing(set[first].anchor-at)-swing(l.anchor-at))
			}
		}
	})
}

// A curve is a circle, or a straight line if it has a direction.
type curve struct {
	at        complex128
	radius    float64
	direction complex128
}

// curves draws a few of each kind of locus. Two backsights make a circle
// through both targets.
func curves(dst []curve, loci []locus) []curve {
	const most = 5
	var drawn [3]int
	for k, l := range loci {
		if drawn[l.kind] == most {
			continue
		}
		before := len(dst)
		switch l.kind {
		case circle:
			dst = append(dst, curve{at: l.anchor, radius: l.length})
		case sight:
			dst = append(dst, curve{at: l.anchor, direction: l.aim})
		case backsight:
			if k > 0 && loci[k-1].kind == backsight && loci[k-1].set == l.set && loci[k-1].anchor != l.anchor {
				dst = append(dst, arc(loci[k-1].anchor, l.anchor, l.aim*cmplx.Conj(loci[k-1].aim)))
			}
		}
		drawn[l.kind] += len(dst) - before
	}
	return dst
}

// arc returns the curve from which b is seen turned by angle from a.
func arc(a, b, angle complex128) curve {
	if math.Abs(imag(angle)) < 1e-5 {
		return curve{at: a, direction: unit(b - a)}
	}
	centre := (a+b)/2 + times(1i*(b-a), real(angle)/imag(angle)/2)
	return curve{at: centre, radius: abs(a - centre)}
}

// meet returns where two curves cross, or else come closest.
func meet(a, b curve) (points [2]complex128, count int) {
	if a.direction == 0 && (b.direction != 0 || b.radius < a.radius) {
		a, b = b, a
	}
	between := b.at - a.at
	var foot, across complex128
	var square float64
	switch {
	case b.direction != 0:
		sine := dot(1i*a.direction, b.direction)
		if math.Abs(sine) < 1e-9 {
			return points, 0
		}
		return [2]complex128{a.at + times(a.direction, dot(1i*between, b.direction)/sine)}, 1
	case a.direction != 0:
		foot, across = a.at+times(a.direction, dot(between, a.direction)), a.direction
		square = b.radius*b.radius - dot(b.at-foot, b.at-foot)
	default:
		base := abs(between)
		if base <= 1e-9*a.radius {
			return points, 0
		}
		along := (a.radius*a.radius + (base-b.radius)*(base+b.radius)) / (2 * base)
		along = max(-a.radius, min(along, a.radius))
		foot, across = a.at+times(between, along/base), times(1i*between, 1/base)
		square = a.radius*a.radius - along*along
	}
	if square <= 0 {
		return [2]complex128{foot}, 1
	}
	half := times(across, math.Sqrt(square))
	return [2]complex128{foot + half, foot - half}, 2
}
