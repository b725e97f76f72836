package jsontext

import (
	"iter"
	"slices"
)

// Names numbers distinct names in the order in which they are added. It searches
// a short list and hashes a long one. The zero value is ready.
type Names struct {
	list  []string
	index map[string]int
}

const shortList = 16

// Add returns the number of name, and whether it had been added before.
func (n *Names) Add(name string) (int, bool) {
	if i, ok := n.Find(name); ok {
		return i, true
	}
	n.list = append(n.list, name)
	if len(n.list) > shortList {
		if n.index == nil {
			n.index = map[string]int{}
		}
		for i := len(n.index); i < len(n.list); i++ {
			n.index[n.list[i]] = i
		}
	}
	return len(n.list) - 1, false
}

// Find returns the number of name.
func (n *Names) Find(name string) (int, bool) {
	if n.index != nil {
		i, ok := n.index[name]
		return i, ok
	}
	i := slices.Index(n.list, name)
	return i, i >= 0
}

// List returns the names in order.
func (n *Names) List() []string { return n.list }

// Reset forgets the names and keeps the memory.
func (n *Names) Reset() {
	clear(n.list)
	n.list, n.index = n.list[:0], nil
}

// Duplicates yields every key of a valid text that its object has had before.
func Duplicates(src string) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		var open []Names // one for each level, reused from object to object
		depth := 0
		for i := 0; i < len(src); i++ {
			switch src[i] {
			case '{':
				if depth++; depth > len(open) {
					open = append(open, Names{})
				}
				open[depth-1].Reset()
			case '}':
				depth--
			case '"':
				start, end := i, quoteEnd(src, i)
				for i = end; i < len(src) && src[i] <= ' '; {
					i++
				}
				if i == len(src) || src[i] != ':' {
					i--
				} else if _, repeated := open[depth-1].Add(Unquote(src[start:end])); repeated && !yield(Node{src: src, start: start, end: end}) {
					return
				}
			}
		}
	}
}
