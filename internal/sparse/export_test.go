package sparse

// Work returns the work that each ordering leaves, and the one that is chosen.
func Work(m *Matrix) (byDegree, byDissection, chosen float64) {
	g := newGraph(m)
	local := g.permuted(g.breadthFirst())
	return newElimination(local, minimumDegree(local)).work, newElimination(local, dissect(local, m.Position)).work, order(g, m.Position).work
}
