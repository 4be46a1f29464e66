package l1

import (
	"math"
	"slices"
)

const (
	threshold = 0.1   // the least pivot, relative to the largest entry of its row
	vanished  = 1e-10 // a row, at first of order 1, that has shrunk to this is dependent
	searched  = 3     // rows, and columns, examined for each pivot

	// Rows that no basis needs would fill for ever. While there are crowded
	// times as many rows as columns, a row longer than longRow is given up.
	crowded = 4
	longRow = 48
)

// An elimination is the part of a matrix that Gaussian elimination has yet to
// reach. Pivots are chosen by Markowitz's rule with a threshold.
type elimination struct {
	rows              [][]entry
	largest           []float64 // by row
	columns           [][]int32 // the rows that reach each column
	byLength, byCount buckets   // the rows, and the columns
	where             []int32   // by column: 1 + its position in the pivot row
	met               []bool    // by position in the pivot row

	entries []entry // first storage of rows
	members []int32 // first storage of columns
}

// load starts on the chosen rows, which it numbers from 0.
func (e *elimination) load(rows *vectors, n int, chosen []int32) {
	const room = 4 // for fill, in every row and column
	e.rows, e.largest = zeroed(e.rows, len(chosen)), zeroed(e.largest, len(chosen))
	e.columns, e.where, e.met = zeroed(e.columns, n), zeroed(e.where, n), zeroed(e.met, n)
	e.byLength.reset(len(chosen), n)
	e.byCount.reset(n, len(chosen))

	total := 0
	for _, i := range chosen {
		index, _ := rows.get(int(i))
		total += len(index)
		for _, j := range index {
			e.where[j]++
		}
	}
	e.entries, e.members = zeroed(e.entries, total+room*len(chosen)), zeroed(e.members, total+room*n)
	entries, members := e.entries, e.members
	for j, count := range e.where {
		e.columns[j], members = members[:0:count+room], members[count+room:]
	}
	clear(e.where)
	for k, i := range chosen {
		index, value := rows.get(int(i))
		e.rows[k], entries = entries[:0:len(index)+room], entries[len(index)+room:]
		for p, j := range index {
			e.rows[k], e.columns[j] = append(e.rows[k], entry{j, value[p]}), append(e.columns[j], int32(k))
			e.largest[k] = max(e.largest[k], math.Abs(value[p]))
		}
		e.byLength.put(int32(k), len(index))
	}
	for j, column := range e.columns {
		e.byCount.put(int32(j), len(column))
	}
}

// choose returns a stable pivot that causes little fill, or −1 if none is left.
func (e *elimination) choose() (row, column int32) {
	row, column = -1, -1
	least, best := math.MaxInt, 0.0
	consider := func(i int32, a entry) {
		fill := (len(e.rows[i]) - 1) * (len(e.columns[a.at]) - 1)
		if size := math.Abs(a.value); size >= threshold*e.largest[i] && (fill < least || fill == least && size > best) {
			row, column, least, best = i, a.at, fill, size
		}
	}
	var few [searched]int32
	for _, j := range e.byCount.smallest(few[:0]) {
		for _, i := range e.columns[j] {
			if (len(e.rows[i])-1)*(len(e.columns[j])-1) <= least {
				consider(i, e.rows[i][find(e.rows[i], j)])
			}
		}
		if least == 0 {
			return row, column
		}
	}
	for _, i := range e.byLength.smallest(few[:0]) {
		for _, a := range e.rows[i] {
			consider(i, a)
		}
	}
	return row, column
}

func find(row []entry, column int32) int {
	return slices.IndexFunc(row, func(a entry) bool { return a.at == column })
}

// take removes a column's entry from a row and returns its value.
func (e *elimination) take(i, j int32) float64 {
	row := e.rows[i]
	p := find(row, j)
	value := row[p].value
	row[p], e.rows[i] = row[len(row)-1], row[:len(row)-1]
	return value
}

// eliminate clears column j by row i and returns the pivot. It pushes the rest
// of the row, divided by the pivot, on l and the rest of the column on u.
func (e *elimination) eliminate(i, j int32, l, u *vectors) float64 {
	pivot := e.take(i, j)
	row := e.rows[i]
	for p := range row {
		row[p].value /= pivot
		l.push(row[p].at, row[p].value)
		e.where[row[p].at] = int32(p + 1)
	}
	for _, k := range e.columns[j] {
		if k != i {
			value := e.take(k, j)
			u.push(k, value)
			e.subtract(k, value, row)
		}
	}
	for _, a := range row {
		e.where[a.at] = 0
	}
	e.byCount.put(j, 0)
	e.retire(i)
	return pivot
}

// subtract takes a multiple of the pivot row from row k.
func (e *elimination) subtract(k int32, multiple float64, pivotRow []entry) {
	row, largest := e.rows[k], 0.0
	for q := range row {
		if p := e.where[row[q].at] - 1; p >= 0 {
			row[q].value -= multiple * pivotRow[p].value
			e.met[p] = true
		}
		if size := math.Abs(row[q].value); size > largest {
			largest = size
		}
	}
	for p, a := range pivotRow {
		if !e.met[p] {
			row, e.columns[a.at] = append(row, entry{a.at, -multiple * a.value}), append(e.columns[a.at], k)
			largest = max(largest, math.Abs(multiple*a.value))
		}
		e.met[p] = false
	}
	e.rows[k], e.largest[k] = row, largest
	if largest < vanished || len(row) > longRow && e.byLength.held > crowded*e.byCount.held+longRow {
		e.retire(k)
		return
	}
	e.byLength.put(k, len(row))
}

// retire takes row i out of the matrix.
func (e *elimination) retire(i int32) {
	for _, a := range e.rows[i] {
		column := e.columns[a.at]
		column[slices.Index(column, i)] = column[len(column)-1]
		e.columns[a.at] = column[:len(column)-1]
		e.byCount.put(a.at, len(column)-1)
	}
	e.byLength.put(i, 0)
}

// buckets keeps items sorted by a small positive key, in a ring for each key.
// The ring of key k is headed by the link items + k.
type buckets struct {
	links  []struct{ previous, next int32 }
	items  int
	held   int
	lowest int // no ring below this one holds an item
}

func (b *buckets) reset(items, largestKey int) {
	b.links, b.items, b.held, b.lowest = zeroed(b.links, items+largestKey+1), items, 0, 1
	for k := range b.links {
		b.links[k].previous, b.links[k].next = int32(k), int32(k)
	}
}

// put gives an item a new key, or removes it if the key is 0.
func (b *buckets) put(item int32, key int) {
	link := &b.links[item]
	if link.next != item {
		b.links[link.previous].next, b.links[link.next].previous = link.next, link.previous
		link.previous, link.next = item, item
		b.held--
	}
	if key > 0 {
		head := int32(b.items + key)
		link.previous, link.next = head, b.links[head].next
		b.links[link.next].previous, b.links[head].next = item, item
		b.held, b.lowest = b.held+1, min(b.lowest, key)
	}
}

// smallest fills the capacity of dst with the items of the smallest keys.
func (b *buckets) smallest(dst []int32) []int32 {
	want := min(cap(dst), b.held)
	for key := b.lowest; len(dst) < want; key++ {
		if len(dst) == 0 {
			b.lowest = key
		}
		head := int32(b.items + key)
		for item := b.links[head].next; item != head && len(dst) < want; item = b.links[item].next {
			dst = append(dst, item)
		}
	}
	return dst
}
