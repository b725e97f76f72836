package jsontext

import (
	"iter"
	"slices"
)

// Names numbers distinct names in the order in which they are added. It searches
// a short list and hashes a long one. The zero value is ready.
type Names struct {
	list  []string
	index nameTable
}

const shortList = 16

// Add returns the number of name, and whether it had been added before.
func (n *Names) Add(name string) (int, bool) {
	if len(n.list) < shortList {
		if i := slices.Index(n.list, name); i >= 0 {
			return i, true
		}
		n.list = append(n.list, name)
		return len(n.list) - 1, false
	}
	for i := n.index.count; i < len(n.list); i++ {
		n.index.add(n.list[i], i, n.nameOf)
	}
	number, repeated := n.index.add(name, len(n.list), n.nameOf)
	if !repeated {
		n.list = appendDoubling(n.list, name)
	}
	return number, repeated
}

// Find returns the number of name.
func (n *Names) Find(name string) (int, bool) {
	if n.index.count > 0 {
		return n.index.find(name, n.nameOf)
	}
	i := slices.Index(n.list, name)
	return i, i >= 0
}

func (n *Names) nameOf(number int) string { return n.list[number] }

// List returns the names in order.
func (n *Names) List() []string { return n.list }

// Reset forgets the names and keeps the memory.
func (n *Names) Reset() {
	clear(n.list)
	n.list, n.index = n.list[:0], nameTable{}
}

// appendDoubling is append for a list that may get very long. That grows one by a quarter at a time,
// and so allocates five times its final size.
func appendDoubling[T any](list []T, element T) []T {
	if len(list) == cap(list) {
		list = append(make([]T, 0, max(2*len(list), 2)), list...)
	}
	return append(list, element)
}

// keySet is the keys that one object has had so far.
type keySet struct {
	few  []string
	many nameTable // the offsets of the keys that came once few was full
}

// add reports whether the object has had a key before.
func (k *keySet) add(key Node) (repeated bool) {
	name := key.Text()
	switch {
	case slices.Contains(k.few, name):
		return true
	case len(k.few) < shortList:
		k.few = append(k.few, name)
		return false
	}
	_, repeated = k.many.add(name, key.start, key.keyAt)
	return repeated
}

// RepeatsKey reports whether an object has one of its own keys twice. It does not look into the values.
func (n Node) RepeatsKey() bool {
	keys := keySet{few: make([]string, 0, shortList)}
	for key := range keys.many.warming(n) {
		if keys.add(key) {
			return true
		}
	}
	return false
}

// Duplicates yields every key of a valid text that its object has had before.
func Duplicates(src string) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		var open []keySet // one for each level, reused from object to object
		depth := 0
		for i := 0; i < len(src); i++ {
			switch src[i] {
			case '{':
				if depth == len(open) {
					open = append(open, keySet{})
				}
				open[depth] = keySet{few: open[depth].few[:0]}
				depth++
			case '}':
				depth--
			case '"':
				text := Node{src: src, start: i, end: quoteEnd(src, i)}
				isKey := isAt(src, skipSpace(src, text.end), ':')
				if isKey && open[depth-1].add(text) && !yield(text) {
					return
				}
				i = text.end - 1
			}
		}
	}
}
