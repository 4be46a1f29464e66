package graph

import (
	"math/big"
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

func TestLoopsThroughCrowdedNodesStayShortAndComplete(t *testing.T) {
	const bases, rovers = 3, 400
	rng := rand.New(rand.NewPCG(2, 2))
	var edges []Edge
	for rover := bases; rover < bases+rovers; rover++ {
		for base := range 2 + rover%2 {
			edges = append(edges, Edge{base, rover, 1 + rng.Float64()})
		}
		if rover%7 == 0 {
			edges = append(edges, Edge{rover, rover - 1, 0.5})
		}
	}
	g := New(bases+rovers, edges)
	loops, err := g.Loops(t.Context())
	if want := len(edges) - (bases + rovers) + 1; err != nil || len(loops) != want {
		t.Fatalf("got %d loops and %v, want %d", len(loops), err, want)
	}
	filed := map[int]*big.Int{} // the loops modulo 2, by their last edge
	for _, loop := range loops {
		sum := new(big.Int)
		for k, step := range loop {
			_, end := g.Ends(step)
			if start, _ := g.Ends(loop[(k+1)%len(loop)]); start != end || len(loop) > 7 {
				t.Fatalf("%v is no short loop", loop)
			}
			sum.SetBit(sum, step.Edge(), 1)
		}
		for filed[sum.BitLen()] != nil {
			sum.Xor(sum, filed[sum.BitLen()])
		}
		if filed[sum.BitLen()] = sum; sum.Sign() == 0 {
			t.Fatalf("%v is a sum of other loops", loop)
		}
	}
}
