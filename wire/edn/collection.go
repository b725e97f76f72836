package edn

import (
	"errors"
	"iter"
	"slices"

	"github.com/verbose-go/hypermedia/internal/text"
)

// Map is a map with keys of any kind, in the order in which they were given. It cannot
// be changed, and is safe for concurrent use. Its zero value is empty.
type Map struct{ table *table }

// Set is a set of values of any kind, in the order in which they were given. It cannot
// be changed, and is safe for concurrent use. Its zero value is empty.
type Set struct{ table *table }

// DuplicateError is a key that a map has already, or an element that a set has.
type DuplicateError struct {
	Index int // of the entry or element that repeats an earlier one
	Value Value
}

// Error shows the value.
func (e *DuplicateError) Error() string {
	return "duplicate: " + text.Printable(text.Shorten(show(e.Value), 60)) + " equals an earlier key or element"
}

var errOddMap = errors.New("the map has a key with no value")

// NewMap makes a map from keys and values in turn. Equal keys are a [*DuplicateError].
func NewMap(pairs ...Value) (Map, error) { return ownMap(slices.Clone(pairs)) }

// NewSet makes a set. Equal elements are a [*DuplicateError].
func NewSet(elements ...Value) (Set, error) { return ownSet(slices.Clone(elements)) }

func ownMap(pairs []Value) (Map, error) {
	if len(pairs)%2 != 0 {
		return Map{}, errOddMap
	}
	t, repeated := newTable(pairs, 2)
	if repeated >= 0 {
		return Map{}, &DuplicateError{repeated, t.key(repeated)}
	}
	return Map{t}, nil
}

func ownSet(elements []Value) (Set, error) {
	t, repeated := newTable(elements, 1)
	if repeated >= 0 {
		return Set{}, &DuplicateError{repeated, t.key(repeated)}
	}
	return Set{t}, nil
}

// Len returns the number of entries.
func (v Map) Len() int { return v.table.len() }

// Get returns the value of the key that equals key.
func (v Map) Get(key Value) (Value, bool) {
	if i := v.table.find(key); i >= 0 {
		return v.table.items[2*i+1], true
	}
	return nil, false
}

// All yields the keys and values in order.
func (v Map) All() iter.Seq2[Value, Value] {
	return func(yield func(Value, Value) bool) {
		for pairs := v.table.all(); len(pairs) > 0 && yield(pairs[0], pairs[1]); {
			pairs = pairs[2:]
		}
	}
}

// Len returns the number of elements.
func (v Set) Len() int { return v.table.len() }

// Has reports whether an element equals element.
func (v Set) Has(element Value) bool { return v.table.find(element) >= 0 }

// All yields the elements in order.
func (v Set) All() iter.Seq[Value] { return slices.Values(v.table.all()) }
