package sparse

// order chooses an order of elimination that keeps the factor sparse. Minimum
// degree suits small networks and those of long chains; large meshes do better
// with nested dissection. The one that leaves less work wins, so a misleading
// position costs only the time to try it.
func order(g *graph, position [][2]float64) *elimination {
	const dissectFrom = 2000 // work per edge; below, dissecting takes longer than it saves
	g = g.permuted(g.breadthFirst())
	best := newElimination(g, minimumDegree(g))
	for _, position := range [][][2]float64{position, nil} {
		if best.work() <= dissectFrom*float64(len(g.items)) {
			break
		}
		if e := newElimination(g, dissect(g, position)); e.work() < best.work() {
			return e
		}
		if position == nil {
			break
		}
	}
	return best
}
