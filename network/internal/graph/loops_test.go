package graph

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// Once the search budget is spent, loops follow the tree. Only a very large
// tangle gets there by itself.
func TestCloseByTreeGivesSimpleClosedPaths(t *testing.T) {
	const nodes = 60
	rng := rand.New(rand.NewPCG(1, 1))
	edges := make([]Edge, 150)
	for i := range edges {
		ends := rng.Perm(nodes)
		edges[i] = Edge{ends[0], ends[1], 1 + rng.Float64()}
	}
	b := newBasis(New(nodes, edges))
	for edge := range edges {
		if slices.ContainsFunc(b.parent, func(s Step) bool { return s.Edge() == edge }) {
			continue
		}
		loop, seen := b.closeByTree(edge), map[int]bool{}
		for k, step := range loop {
			_, end := b.Ends(step)
			if start, _ := b.Ends(loop[(k+1)%len(loop)]); start != end || seen[end] || b.rank[step.Edge()] > b.rank[edge] {
				t.Fatalf("edge %d gives %v", edge, loop)
			}
			seen[end] = true
		}
	}
}
