package engine

import (
	"maps"
	"slices"
	"strconv"

	"github.com/verbose-go/hypermedia/internal/jsontext"
)

// notes are how an object or a list of a source differs from its draft, while they are being taken.
// Each member is named as it is stored, and docs/notes.md says what it means.
type notes struct {
	members             jsontext.ObjectWriter
	spelling, in, keyed map[string]jsontext.Text
	strays              []jsontext.Text
	index, array, bare  string // as JSON, or ""
	nesting             string // likewise
}

func (n *notes) empty() bool {
	return n.members.Empty() && len(n.spelling)+len(n.in)+len(n.keyed)+len(n.strays) == 0 &&
		n.index == "" && n.array == "" && n.bare == "" && n.nesting == ""
}

// each yields the notes that there are, as JSON, in the order in which they are stored.
func (n *notes) each(add func(key, json string)) {
	if !n.members.Empty() {
		add("members", n.members.Text().String())
	}
	add("spelling", sortedObject(n.spelling))
	add("in", sortedObject(n.in))
	add("keyed", sortedObject(n.keyed))
	if len(n.strays) > 0 {
		add("strays", jsontext.ListOf(n.strays...).String())
	}
	add("index", n.index)
	add("array", n.array)
	add("bare", n.bare)
	add("nesting", n.nesting)
}

// nestIn stores the notes, if there are any, among those of what holds their part.
func (n *notes) nestIn(outer *map[string]jsontext.Text, name string) {
	if n.empty() {
		return
	}
	var object jsontext.ObjectWriter
	n.each(func(key, json string) { object.Add(key, jsontext.Trust(json)) })
	put(outer, name, object.Text())
}

// put sets an entry of a map, which it makes if need be.
func put[K comparable, V any](entries *map[K]V, key K, value V) {
	if *entries == nil {
		*entries = map[K]V{}
	}
	(*entries)[key] = value
}

// sortedObject returns "" if there are no members.
func sortedObject(members map[string]jsontext.Text) string {
	if len(members) == 0 {
		return ""
	}
	var object jsontext.ObjectWriter
	for _, name := range slices.Sorted(maps.Keys(members)) {
		object.Add(name, members[name])
	}
	return object.Text().String()
}

// The rest of this file reads stored notes. Anyone may have edited them, so what is malformed counts as absent.

// placed is an element of a list with its index there: a part of the draft, or else a stray.
type placed struct {
	index int
	part  int
	stray string
}

func straysIn(note jsontext.Node) (strays []placed) {
	for _, pair := range note.Elements() {
		position, json := pairOf(pair)
		if index, err := strconv.Atoi(position); err == nil && json != "" {
			strays = append(strays, placed{index: index, stray: json})
		}
	}
	return strays
}

func pairOf(array jsontext.Node) (first, second string) {
	for i, element := range array.Elements() {
		if i > 0 {
			return first, element.Raw()
		}
		first = element.Raw()
	}
	return first, ""
}

// hasContent reports whether notes hold something that a reader of their source could have used.
func hasContent(stored jsontext.Node) bool {
	for key, value := range stored.All() {
		for _, inner := range value.All() {
			if key == "members" && !isEmpty(inner) || (key == "in" || key == "keyed") && hasContent(inner) {
				return true
			}
		}
	}
	return slices.ContainsFunc(straysIn(stored.Get("strays")), func(p placed) bool { return !isBlank(p.stray) })
}

// isEmpty reports whether a value is blank, or is an object with nothing in it but empty lists.
func isEmpty(value jsontext.Node) bool {
	for _, member := range value.Pairs() {
		if member.Raw() != "[]" && (member.Kind() != jsontext.Object || !isEmpty(member)) {
			return false
		}
	}
	return value.Kind() == jsontext.Object || isBlank(value.Raw())
}

// isBlank reports whether compact JSON is one of the ways in which servers say "nothing".
func isBlank(json string) bool {
	return json == "" || json == "null" || json == "false" || json == `""` || json == "[]" || json == "{}"
}

// same reports whether a part of a draft is the value of a node, with numbers spelled alike.
func same(ours []byte, theirs jsontext.Node) bool {
	if string(ours) == theirs.Raw() {
		return true
	}
	node := jsontext.Trust(string(ours)).Tree()
	return node.Kind() >= jsontext.String && jsontext.Equal(node, theirs)
}
