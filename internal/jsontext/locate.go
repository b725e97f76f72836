package jsontext

import (
	"strconv"
	"strings"
)

// Locator turns JSON Pointers into places in a text, and offsets into pointers.
// It indexes a large container once, when first asked about it, so that many questions
// cost little more than their pointers' lengths. It is not safe for concurrent use.
type Locator struct {
	root     Node
	listings map[int]*listing // by the container's offset
	scratch  listing          // of a container that is not worth keeping
	glances  int
	distinct bool // it is known that no object repeats a key
}

// Entry is a value with its key. In an array and at the top, Key is the zero Node.
type Entry struct{ Key, Value Node }

// NewLocator returns a locator for a value that [Parse] returned.
func NewLocator(root Node) *Locator {
	return &Locator{root: root, listings: map[int]*listing{}, distinct: root.hasDistinctKeys()}
}

// Locator is [NewLocator] for the text's value. It does not look for repeated keys where there are known to be none.
func (s Source) Locator() *Locator {
	locator := NewLocator(s.top)
	locator.distinct = s.distinct
	return locator
}

// mostKeptNarrow is the number of listings from which only those of wide containers are kept.
// The first few are those near the top, which nearly every question passes through.
const mostKeptNarrow = 1024

// list returns the listing of a container. It is valid until the next call.
func (l *Locator) list(container Node) *listing {
	if known := l.listings[container.start]; known != nil {
		return known
	}
	l.scratch.read(container)
	if !l.scratch.wide && len(l.listings) >= mostKeptNarrow {
		return &l.scratch
	}
	kept := new(l.scratch)
	l.listings[container.start] = kept
	l.scratch = listing{}
	return kept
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
		if key, found := list.lastKey(token); found {
			s, _ := list.endingAfter(key)
			return l.entry(s), true
		}
	case Array:
		number, err := strconv.Atoi(token)
		if err != nil || number < 0 {
			break
		}
		if s, found := l.list(container).element(number); found {
			return l.entry(s), true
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
		s, found := list.endingAfter(offset)
		if !found || s.key > offset {
			break
		}
		path.WriteByte('/')
		at = l.entry(s)
		if !at.Key.Exists() {
			path.WriteString(strconv.Itoa(s.number))
			continue
		}
		name := at.Key.Text()
		path.WriteString(EscapeToken(name))
		if !shadowed && !l.distinct {
			last, _ := list.lastKey(name)
			shadowed = last != s.key
		}
	}
	return at, path.String(), shadowed
}
