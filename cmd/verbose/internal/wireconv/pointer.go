package wireconv

import (
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/wire/conjure"
	"github.com/verbose-go/hypermedia/wire/edn"
	"github.com/verbose-go/hypermedia/wire/hayson"
)

// Converting renames keys and turns a grid into its rows. The functions here take a pointer
// into the converted value, and return the pointer to the same place in the original.

// pointerTo returns the pointer of one step. A long key is shortened, as the formats do it.
func pointerTo(step string) string { return "/" + jsontext.EscapeToken(text.Shorten(step, 200)) }

// pointerInEDN is given a pointer into the JSON that appendJSON made of v, for the converter's type.
func (c *converter) pointerInEDN(v edn.Value, pointer string) string {
	var original strings.Builder
	t := c.typ
	for _, token := range strings.Split(pointer, "/")[1:] {
		step := jsontext.UnescapeToken(token)
		if kindOf(t) == conjure.KindOptional {
			t = t.Elem()
		}
		v = untagged(v)
		if m, isMap := v.(edn.Map); isMap {
			key := c.keyNamed(m, t, step)
			original.WriteString(pointerTo(stepOf(key)))
			v, _ = m.Get(key)
			t = memberType(t, step)
			continue
		}
		original.WriteString(pointerTo(step))
		v = elementAt(elementsOf(v), step)
		if t != nil {
			t = t.Elem()
		}
	}
	return original.String()
}

func untagged(v edn.Value) edn.Value {
	if tagged, ok := v.(edn.Tagged); ok {
		return untagged(tagged.Value)
	}
	return v
}

// keyNamed returns the last key that has a name in JSON, since of two that collide the later is at fault.
func (c *converter) keyNamed(m edn.Map, t *conjure.Type, name string) edn.Value {
	var found edn.Value = edn.String(name)
	for key := range m.All() {
		if written, _ := c.memberName(key, t); written == name {
			found = key
		}
	}
	return found
}

func elementsOf(v edn.Value) []edn.Value {
	switch v := v.(type) {
	case edn.Vector:
		return v
	case edn.List:
		return v
	case edn.Set:
		return slices.Collect(v.All())
	}
	return nil
}

// elementAt returns the element that a step of a pointer names, or the zero value.
func elementAt[T any](elements []T, step string) (element T) {
	if i, err := strconv.Atoi(step); err == nil && i >= 0 && i < len(elements) {
		return elements[i]
	}
	return element
}

// pointerInHayson is given a pointer into the EDN that fromHayson made of v.
func pointerInHayson(v hayson.Value, pointer string) string {
	var original strings.Builder
	for _, token := range strings.Split(pointer, "/")[1:] {
		switch parent := v.(type) {
		case hayson.Grid:
			original.WriteString("/rows")
			v = elementAt(parent.Rows, token)
		case hayson.List:
			v = elementAt(parent, token)
		case hayson.Dict:
			v = parent.Get(token) // a tag name needs no escapes
		}
		original.WriteString("/" + token)
	}
	return original.String()
}
