package sparse

// order chooses an order of elimination that keeps the factor sparse.
func order(g *graph, _ [][2]float64) *elimination {
	g = g.permuted(g.breadthFirst())
	return newElimination(g, minimumDegree(g))
}
