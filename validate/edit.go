package validate

import (
	"cmp"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/legacy"
)

type edit = legacy.Edit

func replace(n jsontext.Node, with string) []edit {
	return []edit{{Start: n.Start(), End: n.End(), Text: with}}
}

func wrap(n jsontext.Node, before, after string) []edit { return replace(n, before+n.Raw()+after) }

func hasRepeatedKey(object jsontext.Node) bool {
	var names jsontext.Names
	for key := range object.Pairs() {
		if _, again := names.Add(key.Text()); again {
			return true
		}
	}
	return false
}

// gapBefore returns the white space before a node.
func gapBefore(n jsontext.Node) string {
	before := n.Source()[:n.Start()]
	return before[len(strings.TrimRight(before, " \t\r\n")):]
}

// appendTo adds text after the last entry of a container, spaced as that entry is.
func appendTo(container, lastStart, last jsontext.Node, added string) edit {
	if !last.Exists() {
		return edit{Start: container.Start() + 1, End: container.Start() + 1, Text: added}
	}
	gap := gapBefore(lastStart)
	if gap == "" {
		gap = " "
	}
	return edit{Start: last.End(), End: last.End(), Text: "," + gap + added}
}

func appendElements(array jsontext.Node, added string) edit {
	var last jsontext.Node
	for _, element := range array.Elements() {
		last = element
	}
	return appendTo(array, last, last, added)
}

func appendMember(object jsontext.Node, added string) edit {
	var lastKey, last jsontext.Node
	for key, value := range object.Pairs() {
		lastKey, last = key, value
	}
	return appendTo(object, lastKey, last, added)
}

// memberOf returns a member's key and value, and the edit that takes it out with one comma.
func memberOf(object jsontext.Node, name string) (key, value jsontext.Node, removal edit) {
	previousEnd := -1
	for k, v := range object.Pairs() {
		switch {
		case key.Exists() && previousEnd < 0:
			return key, value, edit{Start: key.Start(), End: k.Start()}
		case key.Exists():
			return key, value, removal
		case k.Text() == name && previousEnd < 0:
			key, value, removal = k, v, edit{Start: k.Start(), End: v.End()}
		case k.Text() == name:
			key, value, removal = k, v, edit{Start: previousEnd, End: v.End()}
		default:
			previousEnd = v.End()
		}
	}
	return key, value, removal
}

// mergeMember moves an older member into the array that succeeds it, if both are of the right type.
func mergeMember(object jsontext.Node, name, successor string) []edit {
	key, value, removal := memberOf(object, name)
	wanted, elements := jsontext.Object, []jsontext.Node{value}
	if successor == "typesOf" {
		wanted = jsontext.String
	}
	if value.Kind() == jsontext.Array {
		elements = nil
		for _, element := range value.Elements() {
			elements = append(elements, element)
		}
	} else if wanted != jsontext.String {
		return nil
	}
	onto := object.Get(successor)
	switch {
	case hasRepeatedKey(object), slices.ContainsFunc(elements, func(n jsontext.Node) bool { return n.Kind() != wanted }):
		return nil
	case !onto.Exists() && name == "typeOf" && object.Get("type").Exists():
		return nil // that one makes the array, and this one joins it in the next round
	case !onto.Exists() && value.Kind() == jsontext.Array:
		return replace(key, jsontext.Quote(successor))
	case !onto.Exists():
		return append(replace(key, jsontext.Quote(successor)), wrap(value, "[", "]")...)
	case onto.Kind() != jsontext.Array:
		return nil
	}
	identity := func(n jsontext.Node) string { return cmp.Or(n.Get("name").Text(), n.Text()) }
	var present jsontext.Names
	for _, element := range onto.Elements() {
		present.Add(identity(element))
	}
	var added []string
	for _, element := range elements {
		if _, again := present.Add(identity(element)); !again {
			added = append(added, element.Raw())
		} else if wanted == jsontext.Object {
			return nil // which of two fields with one name to keep would be a guess
		}
	}
	if added == nil {
		return []edit{removal}
	}
	return []edit{appendElements(onto, strings.Join(added, ", ")), removal}
}

// sortTransitions moves the entries of "transitions" to their arrays, if the place of every one is clear.
func sortTransitions(object jsontext.Node) []edit {
	key, list, removal := memberOf(object, "transitions")
	if list.Kind() != jsontext.Array || hasRepeatedKey(object) {
		return nil
	}
	var arrays jsontext.Names
	var entries [][]string
	opening := list.Raw()[1 : len(list.Raw())-len(strings.TrimLeft(list.Raw()[1:], " \t\r\n"))]
	for _, entry := range list.Elements() {
		array, edits := legacy.Sort(entry)
		if onto := object.Get(array); array == "" || onto.Exists() && onto.Kind() != jsontext.Array {
			return nil
		}
		for i := range edits {
			edits[i].Start -= entry.Start()
			edits[i].End -= entry.Start()
		}
		i, known := arrays.Add(array)
		gap := gapBefore(entry)
		if !known {
			entries, gap = append(entries, nil), opening
		}
		entries[i] = append(entries[i], gap+legacy.Apply(entry.Raw(), edits))
	}
	var fix []edit
	var members []string
	src, inside := list.Source(), list.Raw()[:len(list.Raw())-1]
	for i, array := range arrays.List() {
		joined := strings.Join(entries[i], ",")
		if onto := object.Get(array); onto.Exists() {
			fix = append(fix, appendElements(onto, strings.TrimSpace(joined)))
		} else {
			closing := inside[len(strings.TrimRight(inside, " \t\r\n")):] + "]"
			members = append(members, jsontext.Quote(array)+src[key.End():list.Start()]+"["+joined+closing)
		}
	}
	if members != nil {
		removal = edit{Start: key.Start(), End: list.End(), Text: strings.Join(members, ","+cmp.Or(gapBefore(key), " "))}
	}
	return append(fix, removal)
}
