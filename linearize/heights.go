package linearize

import "github.com/netadjust/netadjust/observations"

// A Term is how far a unit of one parameter changes a quantity.
type Term struct {
	Parameter Parameter
	By        float64
}

// Heights gives the three heights that [Model.Place] reports, each as a sum of
// terms. A mark's height parameter is only one of them, and the others reach it
// through the estimated geoid. What a step sideways adds on the geoid's slope is
// left out: it is 0.1 mm in a metre where that is steep.
type Heights struct{ AboveGeoid, AboveEllipsoid, Geoid []Term }

// Heights returns nil if no part of the geoid is estimated, since either height is then
// the mark's parameter and a constant.
func (m *Model) Heights(point int) *Heights {
	g := &m.geoid
	if g.terms == nil {
		return nil
	}
	own, basis := Term{Coordinate(point, observations.Height), 1}, m.basis(point)
	h := &Heights{AboveGeoid: []Term{own}, AboveEllipsoid: []Term{own}}
	for k, term := range g.terms {
		parameter := g.first + Parameter(k)
		if h.Geoid = append(h.Geoid, Term{parameter, basis[term]}); m.ellipsoidal(point) {
			h.AboveGeoid = append(h.AboveGeoid, Term{parameter, -basis[term]})
		} else {
			h.AboveEllipsoid = append(h.AboveEllipsoid, Term{parameter, basis[term]})
		}
	}
	return h
}
