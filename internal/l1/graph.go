package l1

import (
	"cmp"
	"math"
	"slices"

	"github.com/netadjust/netadjust/internal/disjoint"
	"github.com/netadjust/netadjust/internal/sparse"
)

// An arc is the row capacity · (height[to] − height[from] ≈ rise). Node j is
// unknown j, and one more node, the ground, has the height zero.
type arc struct {
	from, to int32
	rise     float64
	capacity float64
	flow     float64 // the row's dual times its capacity
	misfit   float64 // the rise less that of the heights
	basic    bool    // it is in the tree
	listed   bool    // among the overloaded
}

// toward returns 1 for the end that the arc points to, and −1 for the other.
func (a *arc) toward(node int32) float64 {
	if a.to == node {
		return 1
	}
	return -1
}

func (a *arc) overloaded() bool { return math.Abs(a.flow) > (1+overload)*a.capacity && a.basic }

// incidence lists the arcs at each node v, as ends[first[v]:first[v+1]].
func incidence(arcs []arc, nodes int) (first []int32, ends []end) {
	first, ends = make([]int32, nodes+1), make([]end, 2*len(arcs))
	for i := range arcs {
		first[arcs[i].from]++
		first[arcs[i].to]++
	}
	for v := range nodes {
		first[v+1] += first[v]
	}
	for i := range arcs {
		from, to := arcs[i].from, arcs[i].to
		first[from]--
		ends[first[from]] = end{to, int32(i)}
		first[to]--
		ends[first[to]] = end{from, int32(i)}
	}
	return first, ends
}

// asGraph returns the rows as arcs, if each is a multiple of one unknown or of
// the difference of two. An empty row is an arc of no capacity.
func asGraph(a *sparse.Matrix, y []float64) ([]arc, bool) {
	ground := int32(a.Cols)
	arcs := make([]arc, a.Rows)
	for i := range arcs {
		c := arc{from: ground, to: ground}
		index, value := a.Row(i)
		for k, v := range value {
			if v == 0 {
				continue
			}
			end := &c.to
			if v < 0 {
				end = &c.from
			}
			if *end != ground || c.capacity != 0 && c.capacity != math.Abs(v) {
				return nil, false
			}
			*end, c.capacity, c.rise = index[k], math.Abs(v), y[i]/math.Abs(v)
		}
		arcs[i] = c
	}
	return arcs, true
}

// spanningArcs returns a tree that takes the preferred arcs first and then those
// that fit best. It is short of nodes − 1 arcs if the graph is in pieces.
func spanningArcs(arcs []arc, nodes int, preferred []int32) []int32 {
	parts, chosen := disjoint.New(nodes), make([]int32, 0, nodes)
	offer := func(i int32) {
		if parts.Join(int(arcs[i].from), int(arcs[i].to)) {
			chosen = append(chosen, i)
		}
	}
	for _, i := range preferred {
		offer(i)
	}
	var others []entry
	for i, a := range arcs {
		if parts.Root(int(a.from)) != parts.Root(int(a.to)) {
			others = append(others, entry{int32(i), math.Abs(a.rise) / a.capacity})
		}
	}
	slices.SortFunc(others, func(a, b entry) int { return cmp.Compare(a.value, b.value) })
	for _, e := range others {
		offer(e.at)
	}
	return chosen
}

// walk visits every node that links lead to from the start, each after the node
// and with the link that led to it, and returns how many it reached.
func walk(nodes int, start int32, links []link, visit func(link)) int {
	first, next := filled(nil, nodes, -1), make([]int32, len(links))
	for k, l := range links {
		first[l.from], next[k] = int32(k), first[l.from]
	}
	seen := make([]bool, nodes)
	seen[start] = true
	reached := 1
	for stack := []int32{start}; len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for k := first[v]; k >= 0; k = next[k] {
			if l := links[k]; !seen[l.to] {
				visit(l)
				seen[l.to], stack, reached = true, append(stack, l.to), reached+1
			}
		}
	}
	return reached
}

// A link is an arc taken in one direction.
type link struct{ from, to, arc int32 }
