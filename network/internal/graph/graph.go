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
