package schemacheck

import (
	"encoding/json"
	"hash/maphash"
	"math"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
)

// valueSet is the values of an enum, or the one of a const.
type valueSet struct {
	seed    maphash.Seed
	byHash  map[uint64][]jsontext.Node
	kinds   bitSet
	bytes   int
	listing string // for a message
	rounded bool   // its numbers may have lost digits
}

// valueSetOf takes JSON texts in which no key is repeated.
func valueSetOf(values []string) *valueSet {
	listing := strings.Join(values, ", ")
	set := &valueSet{
		seed:    maphash.MakeSeed(),
		byHash:  map[uint64][]jsontext.Node{},
		bytes:   len(listing),
		listing: text.Shorten(listing, 200),
	}
	for _, source := range values {
		value, _ := jsontext.Parse(source, math.MaxInt)
		hash := new(Document).hash(set.seed, value)
		isRepeat := slices.ContainsFunc(set.byHash[hash], func(v jsontext.Node) bool { return equal(v, value) })
		if !isRepeat {
			set.byHash[hash] = append(set.byHash[hash], value)
		}
		set.kinds.add(int(value.Kind()))
	}
	return set
}

// roundedSetOf is for gojsonschema, which has rounded each number to a float64.
func roundedSetOf(values []string) *valueSet {
	set := valueSetOf(values)
	set.rounded = slices.ContainsFunc(values, hasLongNumber)
	return set
}

func hasLongNumber(source string) bool {
	const exactDigits = 14
	run := 0
	for _, c := range []byte(source) {
		if c != '.' && (c < '0' || c > '9') {
			run = 0
			continue
		}
		run++
		if run > exactDigits {
			return true
		}
	}
	return strings.Contains(source, "e+")
}

// mostRoundedBytes bounds a value that is decoded in order to round it. A larger one is compared as it is.
const mostRoundedBytes = 1 << 20

// round returns a value with its numbers as gojsonschema sees them.
func round(value jsontext.Node) jsontext.Node {
	var decoded any
	if json.Unmarshal([]byte(value.Raw()), &decoded) != nil {
		return value
	}
	rounded, _ := jsontext.Parse(encode(decoded), math.MaxInt)
	return rounded
}

func (w *walker) isAmong(set *valueSet, value jsontext.Node) bool {
	if !set.kinds.has(int(value.Kind())) || !w.spend(comparingSteps(value)) {
		return false
	}
	doc := w.doc
	if set.rounded && value.Kind() != jsontext.String && len(value.Raw()) <= mostRoundedBytes {
		w.spend(4 * comparingSteps(value))
		doc, value = new(Document), round(value)
	}
	candidates := set.byHash[doc.hash(set.seed, value)]
	return slices.ContainsFunc(candidates, func(v jsontext.Node) bool { return w.equal(v, value) })
}

// comparingSteps is the cost of a value's hash.
func comparingSteps(value jsontext.Node) int64 {
	if value.Kind() == jsontext.String {
		return int64(2 + len(value.Raw())/32)
	}
	return int64(2 + len(value.Raw())/2)
}

func equal(a, b jsontext.Node) bool { return a.Raw() == b.Raw() || jsontext.Equal(a, b) }

// equal also counts the work for values that are written in different ways.
func (w *walker) equal(a, b jsontext.Node) bool {
	return a.Raw() == b.Raw() || w.spend(5*(comparingSteps(a)+comparingSteps(b))) && jsontext.Equal(a, b)
}

// hash is the same for equal values, however they are written.
func (d *Document) hash(seed maphash.Seed, value jsontext.Node) uint64 {
	kind := value.Kind()
	sum := uint64(kind)
	switch kind {
	case jsontext.Object:
		for key, member := range value.Pairs() {
			if !d.overridden.has(key.Start()) {
				sum += maphash.Comparable(seed, [2]uint64{maphash.String(seed, key.Text()), d.hash(seed, member)})
			}
		}
	case jsontext.Array:
		for _, element := range value.Elements() {
			sum = maphash.Comparable(seed, [2]uint64{sum, d.hash(seed, element)})
		}
	case jsontext.Number:
		sum += maphash.String(seed, jsontext.NumberKey(value.Raw()))
	default:
		sum += maphash.String(seed, value.Text())
	}
	return sum
}
