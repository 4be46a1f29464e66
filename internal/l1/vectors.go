package l1

import "slices"

// An entry is one nonzero of a sparse vector.
type entry struct {
	at    int32
	value float64
}

// vectors is a list of sparse vectors, packed end to end.
type vectors struct {
	end   []int // vector k is from end[k] to end[k+1]
	index []int32
	value []float64
}

func (v *vectors) reset() { v.end, v.index, v.value = append(v.end[:0], 0), v.index[:0], v.value[:0] }

// push adds an entry to the vector that the next call of finish completes.
func (v *vectors) push(at int32, value float64) {
	v.index, v.value = append(v.index, at), append(v.value, value)
}

func (v *vectors) finish() { v.end = append(v.end, len(v.index)) }

func (v *vectors) len() int { return len(v.end) - 1 }

func (v *vectors) get(k int) ([]int32, []float64) {
	from, to := v.end[k], v.end[k+1]
	return v.index[from:to], v.value[from:to]
}

// addTo adds a multiple of vector k to dst.
func (v *vectors) addTo(dst []float64, k int, multiple float64) {
	index, value := v.get(k)
	for p, at := range index {
		dst[at] += multiple * value[p]
	}
}

func (v *vectors) dot(k int, x []float64) (sum float64) {
	index, value := v.get(k)
	for p, at := range index {
		sum += value[p] * x[at]
	}
	return sum
}

// renumber maps every index through to, dropping those that map below zero.
func (v *vectors) renumber(to []int32) {
	from, kept := 0, 0
	for k := 1; k < len(v.end); k++ {
		for p := from; p < v.end[k]; p++ {
			if at := to[v.index[p]]; at >= 0 {
				v.index[kept], v.value[kept] = at, v.value[p]
				kept++
			}
		}
		from, v.end[k] = v.end[k], kept
	}
	v.index, v.value = v.index[:kept], v.value[:kept]
}

// transpose sets v to the n vectors that cross those of src.
func (v *vectors) transpose(src *vectors, n int) {
	v.end, v.index, v.value = zeroed(v.end, n+2), zeroed(v.index, len(src.index)), zeroed(v.value, len(src.index))
	for _, at := range src.index {
		v.end[at+2]++
	}
	for k := range n {
		v.end[k+2] += v.end[k+1]
	}
	for k := range src.len() {
		index, value := src.get(k)
		for p, at := range index {
			v.index[v.end[at+1]], v.value[v.end[at+1]] = int32(k), value[p]
			v.end[at+1]++
		}
	}
	v.end = v.end[:n+1]
}

// zeroed returns n zeros, in the storage of s if they fit.
func zeroed[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// filled returns n copies of value, in the storage of s if they fit.
func filled(s []int32, n int, value int32) []int32 {
	s = zeroed(s, n)
	for i := range s {
		s[i] = value
	}
	return s
}

// sequence returns 0, 1, … n − 1.
func sequence(n int) []int32 {
	s := make([]int32, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}
