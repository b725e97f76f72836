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
	site  site // the last item on the way
	tail  []op // the ops from there
	trail trail
	at    spot
}

// site is an item whose place has not been made yet: it is held by a place, or is that place itself.
type site struct {
	place  *verbose.Place
	member string // "" for the place itself
	index  int
}

func (s site) resolve() *verbose.Place {
	if s.member == "" {
		return s.place
	}
	return s.place.Child(s.member, s.index)
}

// trail holds the index that each pair of brackets took, or -1 where a filter tested an object.
type trail struct {
	count int
	first [3]int
	rest  []int
}

func (t trail) with(index int) trail {
	if t.count < len(t.first) {
		t.first[t.count] = index
	} else {
		t.rest = append(slices.Clip(t.rest), index)
	}
	t.count++
	return t
}

func (t *trail) at(i int) int {
	if i < len(t.first) {
		return t.first[i]
	}
	return t.rest[i-len(t.first)]
}

// Item returns the item that was selected, such as a *verbose.Link, or nil for any other value.
func (m Match) Item() verbose.Item { return m.at.node.Item() }

// Place returns the place of the item that was selected, or of the item that holds the value.
func (m Match) Place() *verbose.Place { return m.site.resolve() }

// Value returns what was selected as JSON. An item is written for it.
func (m Match) Value() verbose.Value {
	if m.at.json != "" {
		return verbose.Value(jsontext.Trust(m.at.json))
	}
	return m.at.node.Value()
}

// Pointer returns the JSON Pointer of what was selected, from the top of its document: "/verbose/…".
func (m Match) Pointer() string {
	if m.site.place == nil {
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
		if index := m.trail.at(brackets); index >= 0 {
			pointer.WriteString("/" + strconv.Itoa(index))
		}
		brackets++
	}
	return pointer.String()
}
