package conjure

import (
	"errors"
	"hash/maphash"
	"math/bits"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
)

var (
	errRepeatedElement = errors.New("duplicate: the set has an equal element already")
	errRepeatedKey     = errors.New("duplicate: the map has an equal key already")
)

// addKey returns a key's canonical text, and refuses one that the map has had.
func addKey(keys *jsontext.Names, key Value) (string, error) {
	canonical, err := formatPlain(key, true)
	if _, repeated := keys.Add(canonical); err == nil && repeated {
		err = errRepeatedKey
	}
	return canonical, err
}

// seed differs from run to run, so that input cannot be made to collide.
var seed = maphash.MakeSeed()

func mix(a, b uint64) uint64 { return maphash.Comparable(seed, [2]uint64{a, b}) }

func hashText(s string) uint64 { return maphash.String(seed, s) }

// distinct finds repeated elements in sets, innermost first, whose elements are known to be well formed.
// It remembers the hash of a set until the set around it asks, so nested sets are hashed once, not once for each level.
type distinct struct{ hashes map[setIdentity]uint64 }

type setIdentity struct {
	first *Value
	n     int
}

// repeated returns the index of the first element that equals an earlier one, or -1.
func (d *distinct) repeated(set []Value) int {
	if len(set) < 2 {
		return -1
	}
	// Open addressing: a slot holds the top half of a hash and, below it, the element's index plus one.
	const indexBits = 1<<32 - 1
	slots := make([]uint64, 1<<bits.Len(uint(len(set)+len(set)/2)))
	mask, sum := uint64(len(slots)-1), uint64(0)
	for i, v := range set {
		h := d.hash(v)
		at := h & mask
		for ; slots[at] != 0; at = (at + 1) & mask {
			if (slots[at]^h)&^indexBits == 0 && Equal(set[slots[at]&indexBits-1], v) {
				return i
			}
		}
		slots[at], sum = h&^indexBits|uint64(i+1), sum+mix(h, 0)
	}
	if d.hashes == nil {
		d.hashes = map[setIdentity]uint64{}
	}
	d.hashes[setIdentity{&set[0], len(set)}] = sum
	return -1
}

// hash gives values with the same canonical form the same number. Where order plays no part it is a sum.
func (d *distinct) hash(v Value) (h uint64) {
	switch v := v.(type) {
	case nil:
	case List:
		for _, item := range v {
			h = mix(h+1, d.hash(item))
		}
		return mix(h, 1)
	case Set:
		return mix(d.hashSet(v), 2)
	case Map:
		for _, e := range v {
			if e.Value != nil {
				h += mix(d.hash(e.Key), d.hash(e.Value))
			}
		}
		return mix(h, 3)
	case Object:
		for _, f := range v {
			h += mix(hashText(f.Name), d.hash(f.Value))
		}
		return mix(h, 4)
	case Union:
		if v.Value == Any("null") {
			v.Value = nil
		}
		return mix(hashText(v.Variant), d.hash(v.Value))
	case Any:
		return hashJSON(jsontext.Trust(strings.TrimSpace(string(v))).Tree())
	default:
		canonical, _ := formatPlain(v, true)
		return hashText(canonical)
	}
	return 0
}

func (d *distinct) hashSet(set Set) (sum uint64) {
	if len(set) == 0 {
		return 0
	}
	id := setIdentity{&set[0], len(set)}
	if sum, ok := d.hashes[id]; ok {
		delete(d.hashes, id)
		return sum
	}
	for _, v := range set {
		sum += mix(d.hash(v), 0)
	}
	return sum
}

func hashJSON(n jsontext.Node) (h uint64) {
	if n.Kind() < jsontext.Array {
		return mix(hashText(n.Text()), uint64(n.Kind()))
	}
	for _, element := range n.Elements() {
		h = mix(h+1, hashJSON(element))
	}
	for key, member := range n.Pairs() {
		h += mix(hashText(key.Text()), hashJSON(member))
	}
	return mix(h, uint64(n.Kind()))
}
