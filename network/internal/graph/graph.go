// Package graph holds the few graph algorithms that a network needs, on flat
// arrays, so that a million marks cost little.
package graph

import "slices"

// Lists holds a list of items for each of a number of keys.
type Lists[T any] struct {
	start []int32
	items []T
}

// NewLists collects what fill adds, in order. It calls fill twice, and fill must
// add the same both times.
func NewLists[T any](keys int, fill func(add func(key int, item T))) Lists[T] {
	start := make([]int32, keys+1)
	fill(func(key int, _ T) { start[key+1]++ })
	for key := range keys {
		start[key+1] += start[key]
	}
	items, next := make([]T, start[keys]), slices.Clone(start)
	fill(func(key int, item T) {
		items[next[key]] = item
		next[key]++
	})
	return Lists[T]{start, items}
}

// Of returns the list of a key, sharing its storage.
func (l Lists[T]) Of(key int) []T { return l.items[l.start[key]:l.start[key+1]] }

// Parts tracks which nodes have been joined (union-find).
type Parts []int32

// NewParts returns nodes that are all apart.
func NewParts(nodes int) Parts {
	parts := make(Parts, nodes)
	for i := range parts {
		parts[i] = -1 // a root holds its size, negated
	}
	return parts
}

// Root returns the node that stands for the part of a node.
func (p Parts) Root(node int) int {
	for p[node] >= 0 {
		if above := p[p[node]]; above >= 0 {
			p[node] = above
		}
		node = int(p[node])
	}
	return node
}

// Size returns the number of nodes in the part of a node.
func (p Parts) Size(node int) int { return int(-p[p.Root(node)]) }

// Join unites two parts, and reports whether they were apart.
func (p Parts) Join(a, b int) bool {
	a, b = p.Root(a), p.Root(b)
	if a == b {
		return false
	}
	if p[a] > p[b] {
		a, b = b, a
	}
	p[a], p[b] = p[a]+p[b], int32(a)
	return true
}

// Groups lists the nodes that pass keep, part by part, in ascending order.
func (p Parts) Groups(keep func(node int) bool) [][]int {
	var groups [][]int
	slot := map[int]int{}
	for node := range p {
		if !keep(node) {
			continue
		}
		root := p.Root(node)
		if _, seen := slot[root]; !seen {
			slot[root], groups = len(groups), append(groups, nil)
		}
		groups[slot[root]] = append(groups[slot[root]], node)
	}
	return groups
}
