package jsontext

import (
	"sort"
	"strconv"
	"strings"
)

// Locator turns JSON Pointers into places in a text, and offsets into pointers.
// It lists each container once, when first asked about it, so that many questions
// cost no more than their pointers' lengths. It is not safe for concurrent use.
type Locator struct {
	root     Node
	listings map[int]*listing // by the container's offset
	glances  int
}

// Entry is a value with its key. In an array and at the top, Key is the zero Node.
type Entry struct{ Key, Value Node }

type listing struct {
	spans []span
	names Names
	last  []int // for each name, its last index in spans
}

// span is an Entry without what all entries share.
type span struct{ key, start, end, index int }

// NewLocator returns a locator for a value that [Parse] returned.
func NewLocator(root Node) *Locator {
	return &Locator{root: root, listings: map[int]*listing{}}
}

func (l *Locator) list(container Node) *listing {
	if known := l.listings[container.start]; known != nil {
		return known
	}
	list := new(listing)
	for _, v := range container.Elements() {
		list.spans = append(list.spans, span{v.start, v.start, v.end, v.index})
	}
	for k, v := range container.Pairs() {
		if i, repeated := list.names.Add(k.Text()); repeated {
			list.last[i] = len(list.spans)
		} else {
			list.last = append(list.last, len(list.spans))
		}
		list.spans = append(list.spans, span{k.start, v.start, v.end, v.index})
	}
	l.listings[container.start] = list
	return list
}

func (l *Locator) entry(s span) Entry {
	src := l.root.src
	e := Entry{Value: Node{src, l.root.tree, s.start, s.end, s.index}}
	if s.key != s.start {
		e.Key = Node{src: src, start: s.key, end: quoteEnd(src, s.key)}
	}
	return e
}

// Child returns the member or element of a container that an unescaped pointer token names.
func (l *Locator) Child(container Node, token string) (Entry, bool) {
	if l.glances < mostGlances && l.listings[container.start] == nil {
		l.glances++
		if e, sure := glance(container, token); sure {
			return e, e.Value.Exists()
		}
	}
	switch container.Kind() {
	case Object:
		list := l.list(container)
		if i, ok := list.names.Find(token); ok {
			return l.entry(list.spans[list.last[i]]), true
		}
	case Array:
		list := l.list(container)
		if i, err := strconv.Atoi(token); err == nil && i >= 0 && i < len(list.spans) {
			return l.entry(list.spans[i]), true
		}
	}
	return Entry{}, false
}

// A few questions about the first entries of containers do not pay for listing them.
const mostGlances, glanceLength = 64, 32

// glance is Child with no listing. It is not sure if it would have to read far.
func glance(container Node, token string) (found Entry, sure bool) {
	kind, index := container.Kind(), -1
	if kind < Array {
		return found, true
	} else if kind == Array {
		var err error
		if index, err = strconv.Atoi(token); err != nil || index >= glanceLength {
			return found, false
		}
	}
	c := container.children()
	for i := 0; c.more(); i++ {
		switch entry := c.next(); {
		case i == glanceLength:
			return found, false
		case i == index:
			return Entry{Value: entry}, true
		case kind == Object:
			c.more()
			if value := c.next(); entry.Text() == token {
				found = Entry{entry, value}
			}
		}
	}
	return found, true
}

// Find returns what a pointer names. If that is absent it reports false, with the deepest value on the way.
func (l *Locator) Find(pointer string) (Entry, bool) {
	at := Entry{Value: l.root}
	if pointer == "" {
		return at, true
	}
	for token := range strings.SplitSeq(pointer[1:], "/") {
		child, ok := l.Child(at.Value, UnescapeToken(token))
		if !ok {
			return at, false
		}
		at = child
	}
	return at, true
}

// At returns the innermost entry whose key or value covers an offset, and its pointer.
// It is shadowed if a repeated key overrides it or something around it.
func (l *Locator) At(offset int) (at Entry, pointer string, shadowed bool) {
	at = Entry{Value: l.root}
	var path strings.Builder
	for offset > at.Value.start && at.Value.Kind() >= Array {
		list := l.list(at.Value)
		i := sort.Search(len(list.spans), func(i int) bool { return list.spans[i].end > offset })
		if i == len(list.spans) || list.spans[i].key > offset {
			break
		}
		path.WriteByte('/')
		if at = l.entry(list.spans[i]); !at.Key.Exists() {
			path.WriteString(strconv.Itoa(i))
			continue
		}
		name := at.Key.Text()
		path.WriteString(EscapeToken(name))
		number, _ := list.names.Find(name)
		shadowed = shadowed || list.last[number] != i
	}
	return at, path.String(), shadowed
}
