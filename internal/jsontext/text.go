package jsontext

import "math"

// Text is one JSON value, known to be valid and compact. Its zero value is no value.
// verbose.Value has it as its underlying type, so packages of this module convert
// between the two for free, while users can make a Value only from checked input.
type Text struct{ json string }

// Trust wraps text that the caller knows to be one valid, compact value.
func Trust(json string) Text { return Text{json} }

// String returns the JSON.
func (t Text) String() string { return t.json }

// Node returns the value for reading its first levels. It costs nothing, but each
// level scans all that is below it; to walk every level use [Text.Tree].
func (t Text) Node() Node { return Node{src: t.json, end: len(t.json)} }

// Tree returns the value indexed for a walk of any depth.
func (t Text) Tree() Node {
	if k := KindOf(t.json); k != Array && k != Object {
		return t.Node()
	}
	n, _ := Parse(t.json, math.MaxInt) // valid by construction
	return n
}

// Depth returns how deeply the value nests: 0 for a scalar.
func (t Text) Depth() int {
	depth, deepest := 0, 0
	for i := 0; i < len(t.json); i++ {
		switch t.json[i] {
		case '"':
			i = quoteEnd(t.json, i) - 1
		case '{', '[':
			depth++
			deepest = max(deepest, depth)
		case '}', ']':
			depth--
		}
	}
	return deepest
}

// CountObjects returns the number of objects in the value, at any depth.
func (t Text) CountObjects() (count int) {
	for i := 0; i < len(t.json); i++ {
		switch t.json[i] {
		case '"':
			i = quoteEnd(t.json, i) - 1
		case '{':
			count++
		}
	}
	return count
}

// Equal reports whether a and b are the same JSON value: members in any order,
// the last of a repeated key, strings by their text and numbers by their exact value.
func Equal(a, b Node) bool {
	switch kind := a.Kind(); {
	case kind != b.Kind():
		return false
	case kind == Number:
		return CompareNumbers(a.Raw(), b.Raw()) == 0
	case kind == Array:
		x, y := a.children(), b.children()
		for x.more() && y.more() {
			if !Equal(x.next(), y.next()) {
				return false
			}
		}
		return !x.more() && !y.more()
	case kind == Object:
		others := map[string]Node{}
		for key, value := range b.Pairs() {
			others[key.Text()] = value
		}
		members := a.Members()
		for _, m := range members {
			if !Equal(m.Value, others[m.Name]) {
				return false
			}
		}
		return len(members) == len(others)
	default:
		return a.Text() == b.Text()
	}
}
