package draft

import (
	"math/bits"
	"math/rand/v2"
)

// An index finds points by name. Looking names up is most of the work of
// reading a large table, and nearly all of that is waiting for memory. So short
// names lie in an open-addressed table, where a look-up touches one cache line;
// a map touches two or three.
type index struct {
	slots []slot // a power of two of them, at most half full
	count int
	seed  uint64
	long  map[string]int32
}

// A slot holds a name of up to eleven bytes with its length, and a point's
// index. Its tail is zero if it is free.
type slot struct {
	head  uint64
	tail  uint32
	point int32
}

func newIndex(size int) *index {
	return &index{slots: make([]slot, 2<<bits.Len(uint(size))), seed: rand.Uint64(), long: map[string]int32{}}
}

func shorten(name string) (key slot, ok bool) {
	if len(name) > 11 {
		return key, false
	}
	key.tail = uint32(len(name) + 1)
	for i := range len(name) {
		if i < 8 {
			key.head = key.head<<8 | uint64(name[i])
		} else {
			key.tail = key.tail<<8 | uint32(name[i])
		}
	}
	return key, true
}

// probe returns the slot that holds a key, or the free one where it belongs.
func (x *index) probe(key slot) *slot {
	const odd = 0x9e3779b97f4a7c15
	high, low := bits.Mul64(key.head^x.seed, odd)
	high, low = bits.Mul64(high^low^uint64(key.tail), odd)
	for at := high ^ low; ; at++ {
		if s := &x.slots[at&uint64(len(x.slots)-1)]; s.tail == 0 || s.head == key.head && s.tail == key.tail {
			return s
		}
	}
}

func (x *index) find(name string) (int, bool) {
	if key, ok := shorten(name); ok {
		s := x.probe(key)
		return int(s.point), s.tail != 0
	}
	i, found := x.long[name]
	return int(i), found
}

func (x *index) set(name string, i int) {
	key, ok := shorten(name)
	if !ok {
		x.long[name] = int32(i)
		return
	}
	s := x.probe(key)
	if s.tail == 0 {
		x.count++
	}
	key.point = int32(i)
	if *s = key; 2*x.count <= len(x.slots) {
		return
	}
	old := x.slots
	x.slots = make([]slot, 2*len(old))
	for _, s := range old {
		if s.tail != 0 {
			*x.probe(s) = s
		}
	}
}
