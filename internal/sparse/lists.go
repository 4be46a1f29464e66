package sparse

import "slices"

// lists holds many lists of indices in one array.
type lists struct {
	start []int
	items []int32
}

func newLists(count, items int) lists {
	return lists{make([]int, 1, count+1), make([]int32, 0, items)}
}

func (l *lists) at(i int32) []int32 { return l.items[l.start[i]:l.start[i+1]] }

// end closes the list to which items were being appended.
func (l *lists) end() { l.start = append(l.start, len(l.items)) }

// joined appends the other parts to the first.
func joined(parts []lists) lists {
	all := parts[0]
	for _, part := range parts[1:] {
		for _, end := range part.start[1:] {
			all.start = append(all.start, len(all.items)+end)
		}
		all.items = append(all.items, part.items...)
	}
	return all
}

// transposed returns, for each value below n, the lists that hold it, ascending.
func (l *lists) transposed(n int) lists {
	t := lists{make([]int, n+2), make([]int32, len(l.items))}
	for _, v := range l.items {
		t.start[v+2]++
	}
	for v := range n {
		t.start[v+2] += t.start[v+1]
	}
	for i := range int32(len(l.start) - 1) {
		for _, v := range l.at(i) {
			t.items[t.start[v+1]] = i
			t.start[v+1]++
		}
	}
	t.start = t.start[:n+1]
	return t
}

// groupBy returns, for each value below n, the indices that have it as their
// key, ascending. Those whose key is none are left out.
func groupBy(keys []int32, n int) lists {
	l := newLists(len(keys), len(keys))
	for _, key := range keys {
		if key != none {
			l.items = append(l.items, key)
		}
		l.end()
	}
	return l.transposed(n)
}

// none stands for a missing index.
const none = -1

func filled(n int, value int32) []int32 { return slices.Repeat([]int32{value}, n) }

// inverted returns the inverse of a permutation.
func inverted(order []int32) []int32 {
	rank := make([]int32, len(order))
	for k, v := range order {
		rank[v] = int32(k)
	}
	return rank
}
