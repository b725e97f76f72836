package jsontext

import (
	"hash/maphash"
	"iter"
)

// nameTable finds a number by a name. It does not hold the names: its user says which name a number stands for.
// A slot takes eight bytes and no pointer, so an object with millions of keys costs a fraction of what a map would.
// The zero value is ready.
type nameTable struct {
	slots  []uint64 // 0 is free; any other has the high bits of a hash, and below them a number plus one
	shift  int      // from a hash to the index of its first slot
	count  int
	seed   maphash.Seed
	warmed uint64 // of no use, but to keep the compiler from dropping the reads of warm
}

const (
	numberBits = 36 // enough for an offset in a text of 64 GiB
	numberMask = 1<<numberBits - 1
)

// find returns the number of a name.
func (t *nameTable) find(name string, nameOf func(number int) string) (int, bool) {
	if t.count == 0 {
		return 0, false
	}
	slot, _ := t.slotOf(name, nameOf)
	return numberIn(*slot), *slot != 0
}

// add gives a name a number, unless it has one. It returns the number that the name then has.
func (t *nameTable) add(name string, number int, nameOf func(number int) string) (kept int, repeated bool) {
	t.makeRoom()
	slot, hash := t.slotOf(name, nameOf)
	if *slot != 0 {
		return numberIn(*slot), true
	}
	*slot = hash | uint64(number+1)
	t.count++
	return number, false
}

// set gives a name a number, in place of any that it had.
func (t *nameTable) set(name string, number int, nameOf func(number int) string) {
	t.makeRoom()
	slot, hash := t.slotOf(name, nameOf)
	if *slot == 0 {
		t.count++
	}
	*slot = hash | uint64(number+1)
}

func numberIn(slot uint64) int { return int(slot&numberMask) - 1 }

// slotOf returns the slot that holds a name, or else the free one where it belongs.
func (t *nameTable) slotOf(name string, nameOf func(number int) string) (slot *uint64, hash uint64) {
	hash = maphash.String(t.seed, name) &^ numberMask
	for i := int(hash >> t.shift); ; i = (i + 1) & (len(t.slots) - 1) {
		slot = &t.slots[i]
		if *slot == 0 || *slot&^numberMask == hash && nameOf(numberIn(*slot)) == name {
			return slot, hash
		}
	}
}

// makeRoom keeps a quarter of the slots free.
func (t *nameTable) makeRoom() {
	if t.count < len(t.slots)/4*3 {
		return
	}
	if t.slots == nil {
		const bits = 6
		*t = nameTable{slots: make([]uint64, 1<<bits), shift: 64 - bits, seed: maphash.MakeSeed()}
		return
	}
	old := t.slots
	t.slots = make([]uint64, 2*len(old))
	t.shift--
	for _, slot := range old {
		if slot == 0 {
			continue
		}
		i := int(slot &^ numberMask >> t.shift)
		for t.slots[i] != 0 {
			i = (i + 1) & (len(t.slots) - 1)
		}
		t.slots[i] = slot
	}
}

// warming yields the pairs of an object, for a caller that looks up each key in the table. A large table is not in
// the processor's cache, and to read the slots of many keys at once takes little longer than to wait for one.
func (t *nameTable) warming(object Node) iter.Seq2[Node, Node] {
	return func(yield func(key, value Node) bool) {
		const leastWarmed = 1 << 15
		ahead, left := object.children(), 0
		for key, value := range object.Pairs() {
			if left == 0 && len(t.slots) >= leastWarmed {
				ahead.pos, ahead.index = key.start, key.index
				left = t.warm(&ahead)
			}
			left = max(left-1, 0)
			if !yield(key, value) {
				return
			}
		}
	}
}

// warm reads the slots of the next keys, and returns how many those are.
func (t *nameTable) warm(c *cursor) (count int) {
	var hashes [32]uint64
	for ; count < len(hashes) && c.more(); count++ {
		hashes[count] = maphash.String(t.seed, c.next().Text()) &^ numberMask
		c.more()
		c.next()
	}
	var sum uint64
	for _, hash := range hashes[:count] {
		sum += t.slots[hash>>t.shift]
	}
	t.warmed = sum
	return count
}

// keyAt returns the text of the key that starts at an offset of the source.
// It lets a nameTable have offsets for its numbers.
func (n *Node) keyAt(offset int) string { return Unquote(n.src[offset:quoteEnd(n.src, offset)]) }
