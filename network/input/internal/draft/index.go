package draft

// An index finds points by name. Most names are short enough to lie in the
// map's own memory, which halves the time that a large table takes to read.
type index struct {
	short map[shortName]int32
	long  map[string]int32
}

// A shortName is a name's bytes, with their number in the last.
type shortName [12]byte

func shorten(name string) (key shortName, ok bool) {
	key[len(key)-1] = byte(copy(key[:], name))
	return key, len(name) < len(key)
}

func newIndex(size int) index { return index{make(map[shortName]int32, size), map[string]int32{}} }

func (x index) find(name string) (int, bool) {
	if key, ok := shorten(name); ok {
		i, found := x.short[key]
		return int(i), found
	}
	i, found := x.long[name]
	return int(i), found
}

func (x index) set(name string, i int) {
	if key, ok := shorten(name); ok {
		x.short[key] = int32(i)
	} else {
		x.long[name] = int32(i)
	}
}
