package schemacheck

// bitSet is a set of small numbers. Its zero value is empty, and those below 64 need no allocation.
type bitSet struct {
	first uint64
	rest  []uint64
}

func (s *bitSet) add(n int) {
	if n < 64 {
		s.first |= 1 << n
		return
	}
	s.grow(n / 64)
	s.rest[n/64-1] |= 1 << (n % 64)
}

func (s *bitSet) grow(words int) {
	if words > len(s.rest) {
		s.rest = append(s.rest, make([]uint64, words-len(s.rest))...)
	}
}

func (s *bitSet) has(n int) bool {
	if n < 64 {
		return s.first>>n&1 != 0
	}
	return n/64 <= len(s.rest) && s.rest[n/64-1]>>(n%64)&1 != 0
}

// addAll does nothing if either set is nil.
func (s *bitSet) addAll(other *bitSet) {
	if s == nil || other == nil {
		return
	}
	s.first |= other.first
	s.grow(len(other.rest))
	for i, word := range other.rest {
		s.rest[i] |= word
	}
}

// offsetTable finds repeats among millions of keys or values of a text, in 12 bytes for each.
// A slot holds an offset above zero in its low bits, and part of the hash in the others.
type offsetTable []uint64

const offsetMask = 1<<40 - 1

// tableFor returns an empty table with room for so many entries. It uses the memory of spare if that is enough.
func tableFor(entries int, spare offsetTable) offsetTable {
	size := entries + entries/2 + 1
	if size > cap(spare) {
		return make(offsetTable, size)
	}
	clear(spare[:size])
	return spare[:size]
}

// put records an offset. If isSame holds for one that was recorded before, it replaces that one and returns it.
func (t offsetTable) put(hash uint64, offset int, isSame func(earlier int) bool) (earlier int, repeated bool) {
	entry := hash&^offsetMask | uint64(offset)
	for i := hash % uint64(len(t)); ; i = (i + 1) % uint64(len(t)) {
		earlier = int(t[i] & offsetMask)
		if earlier == 0 || t[i]&^offsetMask == hash&^offsetMask && isSame(earlier) {
			t[i] = entry
			return earlier, earlier != 0
		}
	}
}
