package jsontext

import "iter"

// The methods here serve readers that take what they can use of a value, and pass over the rest.

// AsString returns the text of a string, and "" for any other value.
func (n Node) AsString() string {
	return asString(n.src[n.start:n.end])
}

func asString(json string) string {
	if KindOf(json) != String {
		return ""
	}
	return Unquote(json)
}

// Each yields the elements of an array with their indexes, or any other value alone.
func (n Node) Each() iter.Seq2[int, Node] {
	return func(yield func(int, Node) bool) {
		if KindOf(n.src[n.start:n.end]) == Array {
			n.Elements()(yield)
		} else if n.end > 0 {
			yield(0, n)
		}
	}
}

// HasElements reports whether n is an array that is not empty.
func (n Node) HasElements() bool { return n.Kind() == Array && n.First().Exists() }

// IsEmptyArray reports whether n is an array with no elements.
func (n Node) IsEmptyArray() bool { return n.Kind() == Array && !n.First().Exists() }

// First returns the first value that [Node.Each] yields.
func (n Node) First() Node {
	for _, element := range n.Each() {
		return element
	}
	return Node{}
}

// Strings returns the strings in an array, or a string alone.
func (n Node) Strings() []string {
	var texts []string
	for _, element := range n.Each() {
		if element.Kind() == String {
			texts = append(texts, element.Text())
		}
	}
	return texts
}
