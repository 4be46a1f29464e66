package graph

import (
	"cmp"
	"slices"

	"github.com/netadjust/netadjust/internal/disjoint"
)

// Lines returns short paths that tie the given nodes together: one fewer than
// there are such nodes in each part, and none through a third one. It is
// Mehlhorn's construction: each node goes to its nearest end, and the edges
// between those regions are taken in order of the path that they complete.
func (g *Graph) Lines(ends []int) [][]Step {
	if len(ends) < 2 {
		return nil
	}
	nearest := make([]int, len(g.visits))
	g.explore(ends, nil, func(node int) bool {
		nearest[node] = node
		if via := g.visits[node].via; via != noStep {
			previous, _ := g.Ends(via)
			nearest[node] = nearest[previous]
		}
		return true
	})
	var borders []int
	for i, e := range g.edges {
		if nearest[e.From] != nearest[e.To] {
			borders = append(borders, i)
		}
	}
	length := func(i int) float64 {
		e := g.edges[i]
		return g.visits[e.From].distance + e.Length + g.visits[e.To].distance
	}
	slices.SortStableFunc(borders, func(a, b int) int { return cmp.Compare(length(a), length(b)) })

	var lines [][]Step
	tied := disjoint.New(len(g.visits))
	for _, i := range borders {
		if e := g.edges[i]; tied.Join(nearest[e.From], nearest[e.To]) {
			lines = append(lines, g.back(append(Reverse(g.back(nil, e.From)), Step(2*i)), e.To))
		}
	}
	return lines
}

// Reverse turns a path round in place, and returns it.
func Reverse(path []Step) []Step {
	slices.Reverse(path)
	for i, s := range path {
		path[i] = s.Reversed()
	}
	return path
}
