package plane

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/network/internal/graph"
)

// attemptScaling makes a trial in each hand from the shape that the shortest
// paths through a part suggest. It needs no triangle to start from.
func (s *solver) attemptScaling(ctx context.Context, part []int) ([]trial, error) {
	w, hinges := s.world, s.world.hinges(part)
	if len(hinges) < 2 {
		return nil, nil
	}
	marks := slices.Concat(hinges, part)
	node := make(map[int]int, len(marks))
	for k, p := range marks {
		node[p] = k
	}
	var edges []graph.Edge
	for _, p := range part {
		for _, l := range s.links.Of(p) {
			if k, inPart := node[l.to]; inPart && k < node[p] {
				edges = append(edges, graph.Edge{From: k, To: node[p], Length: l.length})
			}
		}
	}
	for j, p := range hinges {
		for i := max(0, j-landmarks); i < j; i++ {
			edges = append(edges, graph.Edge{From: i, To: j, Length: abs(w.at[p]-w.at[hinges[i]]) + 1e-9})
		}
	}
	shape := scale(graph.New(len(marks), edges), len(marks))
	if shape == nil {
		return nil, nil
	}
	matches := make([]match, len(hinges))
	for k, p := range hinges {
		matches[k] = match{shape[k], w.at[p]}
	}
	trials := make([]trial, 2)
	for k := range trials {
		first, o := len(w.order), helmert(matches, slices.Repeat([]float64{1}, len(matches)), k == 1, len(hinges) < 3)
		for _, p := range part {
			w.place(p, o.apply(shape[node[p]]))
		}
		trials[k].slidden = len(part)
		if err := s.finish(ctx, &trials[k], first, math.MaxInt); err != nil {
			return nil, err
		}
	}
	return trials, nil
}

const landmarks = 40

// scale is landmark multidimensional scaling, after de Silva and Tenenbaum:
// classical scaling of a few nodes far apart, with the others put in by their
// path lengths to those. It returns nil if the graph is in pieces or flat.
func scale(g *graph.Graph, nodes int) []complex128 {
	count := min(nodes, landmarks)
	chosen, squares := make([]int, count), make([][]float64, count)
	gap := slices.Repeat([]float64{math.Inf(1)}, nodes)
	for k := range chosen {
		chosen[k] = floats.MaxIdx(gap)
		squares[k] = g.Distances(chosen[k])
		floats.Mul(squares[k], squares[k])
		if math.IsInf(floats.Max(squares[k]), 1) {
			return nil
		}
		for node, square := range squares[k] {
			gap[node] = min(gap[node], square)
		}
	}
	means := make([]float64, count)
	for i := range chosen {
		for _, node := range chosen {
			means[i] += squares[i][node] / float64(count)
		}
	}
	gram, mean := mat.NewSymDense(count, nil), floats.Sum(means)/float64(count)
	for i := range chosen {
		for j, node := range chosen[:i+1] {
			gram.SetSym(i, j, (means[i]+means[j]-mean-squares[i][node])/2)
		}
	}
	var eigen mat.EigenSym
	var vectors mat.Dense
	if !eigen.Factorize(gram, true) || !(eigen.RawValues()[count-2] > 0) {
		return nil
	}
	eigen.VectorsTo(&vectors)
	values, shape := eigen.RawValues(), make([]complex128, nodes)
	for k := range chosen {
		axis := complex(vectors.At(k, count-1)/math.Sqrt(values[count-1]), vectors.At(k, count-2)/math.Sqrt(values[count-2]))
		for node, square := range squares[k] {
			shape[node] += times(axis, (means[k]-square)/2)
		}
	}
	return shape
}
