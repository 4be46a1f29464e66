package sparse

import "slices"

// minimumDegree orders a graph by approximate minimum degree (Amestoy, Davis
// and Duff, 1996). An eliminated vertex becomes an element, which stands for
// the clique of its neighbours.
func minimumDegree(g *graph) []int32 {
	q := newQuotient(g)
	for q.remaining > 0 {
		q.eliminate(q.lowest())
	}
	for v := range int32(g.size()) {
		if g.isHub(v) {
			q.order = append(q.order, v)
		}
	}
	return q.order
}

// A quotient is the graph that remains during elimination.
type quotient struct {
	nodes     []quotientNode
	links     []int32 // the nodes' lists
	head      []int32 // by degree, the first variable that has it
	minimum   int32   // no degree is lower
	remaining int32   // columns
	clock     int
	bucket    []int32 // by hash, the first of the pivot's neighbours that has it
	order     []int32
}

// A quotientNode is a variable, whose list holds elements and then variables,
// or an element, whose list holds variables.
type quotientNode struct {
	start            int
	stamp            int // 0 for an absorbed element; see measureElements
	length, elements int32
	weight           int32 // 0 unless a variable; negated while next to the pivot
	degree           int32 // for an element, the weight of its variables
	previous, next   int32 // among those of the same degree; or the hash and the next with it
	twin             int32 // a ring of the variables merged into this one
}

func newQuotient(g *graph) *quotient {
	q := &quotient{
		nodes: make([]quotientNode, g.size()), links: append(make([]int32, 0, 3*len(g.items)), g.items...),
		bucket: filled(g.size(), none), order: make([]int32, 0, g.size()), clock: 2,
	}
	for v := range int32(g.size()) {
		q.nodes[v] = quotientNode{start: g.start[v], length: int32(len(g.at(v))), stamp: 1, twin: v}
		if !g.isHub(v) {
			q.nodes[v].weight = g.weight[v]
			q.remaining += g.weight[v]
		}
	}
	q.head = filled(int(q.remaining)+1, none)
	for v := range int32(g.size()) {
		if q.nodes[v].weight > 0 {
			for _, u := range g.at(v) {
				q.nodes[v].degree += q.nodes[u].weight
			}
			q.enqueue(v)
		}
	}
	return q
}

func (q *quotient) list(n *quotientNode) []int32 { return q.links[n.start:][:n.length] }

func (q *quotient) enqueue(v int32) {
	n := &q.nodes[v]
	n.previous, n.next = none, q.head[n.degree]
	if n.next != none {
		q.nodes[n.next].previous = v
	}
	q.head[n.degree], q.minimum = v, min(q.minimum, n.degree)
}

func (q *quotient) dequeue(n *quotientNode) {
	if n.next != none {
		q.nodes[n.next].previous = n.previous
	}
	if n.previous != none {
		q.nodes[n.previous].next = n.next
	} else {
		q.head[n.degree] = n.next
	}
}

func (q *quotient) lowest() int32 {
	for q.head[q.minimum] == none {
		q.minimum++
	}
	return q.head[q.minimum]
}

// emit puts a variable and its twins next in the order.
func (q *quotient) emit(v int32) {
	n := &q.nodes[v]
	q.remaining -= max(n.weight, -n.weight)
	n.weight = 0
	q.order = append(q.order, v)
	for u := n.twin; u != v; u = q.nodes[u].twin {
		q.order = append(q.order, u)
	}
}

func (q *quotient) eliminate(pivot int32) {
	p := &q.nodes[pivot]
	q.dequeue(p)
	q.emit(pivot)
	clique := q.formElement(p)
	q.measureElements(clique)
	for _, v := range clique {
		q.prune(v, pivot)
	}
	q.clock += len(q.head)
	q.mergeTwins(clique)
	clique = slices.DeleteFunc(clique, func(v int32) bool { return q.nodes[v].weight == 0 })
	p.length, p.degree = int32(len(clique)), 0
	q.links = q.links[:p.start+len(clique)]
	for _, v := range clique {
		p.degree -= q.nodes[v].weight
	}
	for _, v := range clique {
		n := &q.nodes[v]
		n.weight = -n.weight
		n.degree = min(n.degree+p.degree, q.remaining) - n.weight
		q.enqueue(v)
	}
}

// formElement turns the pivot into an element that absorbs those next to it,
// and returns its variables.
func (q *quotient) formElement(p *quotientNode) []int32 {
	start := len(q.links)
	take := func(variables []int32) {
		for _, v := range variables {
			if n := &q.nodes[v]; n.weight > 0 {
				n.weight = -n.weight
				q.dequeue(n)
				q.links = append(q.links, v)
			}
		}
	}
	list := q.list(p)
	for _, e := range list[:p.elements] {
		if element := &q.nodes[e]; element.stamp != 0 {
			take(q.list(element))
			element.stamp = 0
		}
	}
	take(list[p.elements:])
	p.start = start
	return q.links[start:]
}

// measureElements sets the stamp of each element that touches the clique to
// the clock plus the weight of its variables outside the clique.
func (q *quotient) measureElements(clique []int32) {
	for _, v := range clique {
		n := &q.nodes[v]
		for _, e := range q.list(n)[:n.elements] {
			if element := &q.nodes[e]; element.stamp >= q.clock {
				element.stamp += int(n.weight)
			} else if element.stamp != 0 {
				element.stamp = q.clock + int(element.degree+n.weight)
			}
		}
	}
}

// prune replaces all that the pivot covers in v's list by the pivot, bounds
// v's degree outside the clique, and files v under a hash of its list.
func (q *quotient) prune(v, pivot int32) {
	n := &q.nodes[v]
	list := q.list(n)
	kept, degree, hash := list[:0], 0, uint32(0)
	for _, e := range list[:n.elements] {
		if element := &q.nodes[e]; element.stamp > q.clock {
			kept, degree, hash = append(kept, e), degree+element.stamp-q.clock, hash+uint32(e)
		} else {
			element.stamp = 0
		}
	}
	elements := len(kept)
	for _, u := range list[n.elements:] {
		if weight := q.nodes[u].weight; weight > 0 {
			kept, degree, hash = append(kept, u), degree+int(weight), hash+uint32(u)
		}
	}
	if degree == 0 {
		q.emit(v)
		return
	}
	kept = append(kept, pivot) // fits: v lost either the pivot or an element that it absorbed
	kept[elements], kept[len(kept)-1] = pivot, kept[elements]
	n.length, n.elements, n.degree = int32(len(kept)), int32(elements+1), int32(min(int(n.degree), degree))
	n.previous = int32(hash % uint32(len(q.bucket)))
	n.next, q.bucket[n.previous] = q.bucket[n.previous], v
}

// mergeTwins merges the variables of the clique that have the same list.
func (q *quotient) mergeTwins(clique []int32) {
	for _, member := range clique {
		if q.nodes[member].weight == 0 {
			continue
		}
		hash := q.nodes[member].previous
		for v := q.bucket[hash]; v != none; v = q.nodes[v].next {
			if n := &q.nodes[v]; n.weight != 0 && n.next != none {
				q.absorbTwins(n)
			}
		}
		q.bucket[hash] = none
	}
}

func (q *quotient) absorbTwins(n *quotientNode) {
	for _, u := range q.list(n) {
		q.nodes[u].stamp = q.clock
	}
	differs := func(u int32) bool { return q.nodes[u].stamp != q.clock }
	for v := n.next; v != none; v = q.nodes[v].next {
		other := &q.nodes[v]
		if other.weight != 0 && other.length == n.length && !slices.ContainsFunc(q.list(other), differs) {
			n.weight, other.weight = n.weight+other.weight, 0
			n.twin, other.twin = other.twin, n.twin
		}
	}
	q.clock++
}
