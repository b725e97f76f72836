package edn

import (
	"math/bits"
	"sync/atomic"
)

// table is an ordered hash table that never changes. A nil one is empty.
type table struct {
	items []Value // a set's elements, or a map's keys and values in turn
	width int     // items to an entry
	index *index  // nil when the keys are few and simple
	sum   atomic.Uint64
}

// index is open addressing. A slot holds the top half of a key's hash and, below it, the entry's number plus one.
type index struct{ slots []uint64 }

const (
	fewKeys    = 24
	numberBits = 1<<32 - 1
)

// newTable takes over items. It returns the number of the first entry whose key is repeated, or -1.
func newTable(items []Value, width int) (*table, int) {
	if len(items) == 0 {
		return nil, -1
	}
	t := &table{items: items, width: width}
	if t.len() == 1 {
		return t, -1
	}
	if repeated, simple := t.checkFew(); simple {
		return t, repeated
	}
	t.index = &index{make([]uint64, 1<<bits.Len(uint(t.len()+t.len()/2)))}
	for i := range t.len() {
		h := hash(t.key(i))
		slot, found := t.probe(t.key(i), h)
		if found >= 0 {
			return t, i
		}
		*slot = h&^numberBits | uint64(i+1)
	}
	return t, -1
}

// checkFew checks a short run of names and integers, as in a record, without hashing.
// Each key sets a bit, and only a key whose bit is taken is compared with the others.
func (t *table) checkFew() (repeated int, simple bool) {
	if t.len() > fewKeys {
		return -1, false
	}
	var seen uint64
	for i := range t.len() {
		var bit uint64
		switch key := t.key(i).(type) {
		case Keyword:
			bit = fingerprint(string(key))
		case String:
			bit = fingerprint(string(key))
		case Symbol:
			bit = fingerprint(string(key))
		case Int:
			bit = uint64(key)
		default:
			return -1, false
		}
		if bit = 1 << (bit % 64); seen&bit != 0 && t.find(t.key(i)) < i {
			return i, true
		}
		seen |= bit
	}
	return -1, true
}

// fingerprint is a cheap and weak hash.
func fingerprint(s string) uint64 {
	if s == "" {
		return 0
	}
	return uint64(len(s))*37 + uint64(s[0])*11 + uint64(s[len(s)/2])*5 + uint64(s[len(s)-1])
}

func (t *table) len() int {
	if t == nil {
		return 0
	}
	return len(t.items) >> (t.width - 1)
}

func (t *table) all() []Value {
	if t == nil {
		return nil
	}
	return t.items
}

func (t *table) key(i int) Value { return t.items[i*t.width] }

// probe returns the slot of a key with the number of its entry, or a free slot and -1.
func (t *table) probe(key Value, h uint64) (*uint64, int) {
	slots := t.index.slots
	for at := h; ; at++ {
		slot := &slots[at&uint64(len(slots)-1)]
		i := int(*slot&numberBits) - 1
		if i < 0 || (*slot^h)&^numberBits == 0 && Equal(t.key(i), key) {
			return slot, i
		}
	}
}

// find returns the number of the entry with that key, or -1.
func (t *table) find(key Value) int {
	if t != nil && t.index != nil {
		_, i := t.probe(key, hash(key))
		return i
	}
	for i := range t.len() {
		if Equal(t.key(i), key) {
			return i
		}
	}
	return -1
}

func (t *table) equal(u *table) bool {
	if t == u || t.len() != u.len() {
		return t == u
	}
	for i := range t.len() {
		j := u.find(t.key(i))
		if j < 0 || t.width == 2 && !Equal(t.items[2*i+1], u.items[2*j+1]) {
			return false
		}
	}
	return true
}

// hash is a sum, so that order plays no part.
func (t *table) hash() uint64 {
	if t == nil {
		return 0
	}
	sum := t.sum.Load()
	if sum == 0 {
		for i := range t.len() {
			var value uint64
			if t.width == 2 {
				value = hash(t.items[2*i+1])
			}
			sum += mix(hash(t.key(i)), value)
		}
		t.sum.Store(sum)
	}
	return sum
}
