package vpath

import (
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// Match is one thing that a path selected: an item, or a JSON value.
// Its pointer and place are worked out only when they are asked for.
type Match struct {
	holder  lazyPlace // the last item on the way
	tail    []op      // the ops from there
	indexes indexes
	value   node
}

// lazyPlace is an item whose place has not been made yet: it is held by a place, or is that place itself.
type lazyPlace struct {
	place  *verbose.Place
	member string // "" for the place itself
	index  int
}

func (l lazyPlace) resolve() *verbose.Place {
	if l.member == "" {
		return l.place
	}
	return l.place.Child(l.member, l.index)
}

// indexes holds the index that each pair of brackets took, or -1 where a filter tested an object.
type indexes struct {
	count int
	first [3]int
	rest  []int
}

func (x indexes) with(index int) indexes {
	if x.count < len(x.first) {
		x.first[x.count] = index
	} else {
		x.rest = append(slices.Clip(x.rest), index)
	}
	x.count++
	return x
}

func (x *indexes) at(i int) int {
	if i < len(x.first) {
		return x.first[i]
	}
	return x.rest[i-len(x.first)]
}

// Item returns the item that was selected, such as a *verbose.Link, or nil for any other value.
func (m Match) Item() verbose.Item { return m.value.model.Item() }

// Place returns the place of the item that was selected, or of the item that holds the value.
func (m Match) Place() *verbose.Place { return m.holder.resolve() }

// Value returns what was selected as JSON. An item is written for it.
func (m Match) Value() verbose.Value {
	if m.value.json != "" {
		return verbose.Value(jsontext.Trust(m.value.json))
	}
	return m.value.model.Value()
}

// Pointer returns the JSON Pointer of what was selected, from the top of its document: "/verbose/…".
func (m Match) Pointer() string {
	if m.holder.place == nil {
		return ""
	}
	return m.Place().Pointer() + m.suffix()
}

// suffix returns the pointer from the last item on.
func (m *Match) suffix() string {
	var pointer strings.Builder
	brackets := 0
	for _, o := range m.tail {
		if o.kind == opName {
			pointer.WriteString("/" + jsontext.EscapeToken(o.name))
			continue
		}
		if index := m.indexes.at(brackets); index >= 0 {
			pointer.WriteString("/" + strconv.Itoa(index))
		}
		brackets++
	}
	return pointer.String()
}
