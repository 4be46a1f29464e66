package sparse

import "math"

// order chooses an order of elimination that keeps the factor sparse. Minimum
// degree suits small networks and those of long chains; large meshes do better
// with nested dissection. In doubt, the one that leaves less work wins, so a
// misleading position costs little more than the time to try it.
func order(g *graph, position [][2]float64) *elimination {
	const (
		mapFrom    = 1000 // vertices
		surveyFrom = 2000 // work per edge; below, dissecting without a map takes longer than it saves
	)
	g = g.permuted(g.breadthFirst())
	var best *elimination
	consider := func(order []int32) {
		if e := newElimination(g, order); best == nil || e.work < best.work {
			best = e
		}
	}
	if position != nil && g.size() >= mapFrom {
		if consider(dissect(g, position)); best.isLikeGrid() {
			return best
		}
	}
	consider(minimumDegree(g))
	if best.work > surveyFrom*float64(len(g.items)) {
		consider(dissect(g, nil))
	}
	return best
}

// isLikeGrid reports whether the work is about that of a well dissected square
// grid, on which no other order does much better.
func (e *elimination) isLikeGrid() bool {
	columns := 0.0
	for _, w := range e.weight {
		columns += float64(w)
	}
	ratio := e.work / math.Pow(columns*columns/float64(e.size()), 1.5)
	return ratio > 10 && ratio < 25
}
