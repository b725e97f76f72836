package legacy

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/pathsyntax"
	"github.com/verbose-go/hypermedia/internal/text"
)

// isReshaped reports whether a member is a list whose items can come or go.
func isReshaped(member string) bool {
	switch member {
	case "transitions", "links", "queries", "actions", "templatedLinks", "templatedActions", "fields", "uriParams", "queryParams", "bodyParams":
		return true
	}
	return false
}

func holdsItems(member string) bool {
	switch member {
	case "options", "prefixes", "meta", "semantics", "templates", "includes", "partials", "errors":
		return true
	}
	return isReshaped(member)
}

func isOlderType(member string) bool { return member == "type" || member == "typeOf" }

// members yields the members of an item and of all below it, the entries of transitions too.
func members(n jsontext.Node, yield func(item jsontext.Node, m jsontext.Member) bool) bool {
	for _, element := range n.Elements() {
		if !members(element, yield) {
			return false
		}
	}
	for _, m := range n.Members() {
		if !yield(n, m) || holdsItems(m.Name) && !members(m.Value, yield) {
			return false
		}
	}
	return true
}

// PathLists yields the value of each forEach and mapsTo in a document.
func PathLists(top jsontext.Node) iter.Seq[jsontext.Node] {
	return func(yield func(jsontext.Node) bool) {
		members(top.Get("verbose"), func(_ jsontext.Node, m jsontext.Member) bool {
			return m.Name != "forEach" && m.Name != "mapsTo" || yield(m.Value)
		})
	}
}

// Strings returns a lone string, or the strings of an array.
func Strings(n jsontext.Node) (all []jsontext.Node) {
	if n.Kind() == jsontext.String {
		return []jsontext.Node{n}
	}
	for _, element := range n.Elements() {
		if element.Kind() == jsontext.String {
			all = append(all, element)
		}
	}
	return all
}

// version is a document's text, before or after a change. Paths run on it only as far as
// they go through items, and they take an entry of transitions for an item like any other.
type version struct {
	root    jsontext.Node
	locator *jsontext.Locator
	ids     map[string]jsontext.Node
	indexes map[indexKey]map[string][]int
	*budget
	expand func(string) string
}

type indexKey struct {
	array int
	key   string
}

// budget is the work that is left, in steps.
type budget struct{ left int }

func (b *budget) spend(steps int) bool {
	b.left = max(b.left-steps, -1)
	return b.left >= 0
}

// hop is what one op selected.
type hop struct {
	node  jsontext.Node
	index int // in the array, or -1
}

func (v *version) child(n jsontext.Node, name string) jsontext.Node {
	if n.Kind() != jsontext.Object {
		return jsontext.Node{}
	}
	entry, _ := v.locator.Child(n, name)
	return entry.Value
}

func (v *version) element(n jsontext.Node, i int) jsontext.Node {
	if n.Kind() != jsontext.Array {
		return jsontext.Node{}
	}
	entry, _ := v.locator.Child(n, strconv.Itoa(i))
	return entry.Value
}

func (v *version) start(id string) jsontext.Node {
	if id == "" {
		return v.root
	}
	if v.ids == nil {
		v.ids = map[string]jsontext.Node{}
		members(v.root, func(item jsontext.Node, m jsontext.Member) bool {
			if m.Name == "id" && !v.ids[m.Value.Text()].Exists() {
				v.ids[m.Value.Text()] = item
			}
			return true
		})
	}
	return v.ids[id]
}

// run calls found with the hops to each match, which it must not keep.
func (v *version) run(n jsontext.Node, ops []pathsyntax.Op, route []hop, found func([]hop)) {
	if !n.Exists() || !v.spend(1) {
		return
	} else if len(ops) == 0 {
		found(route)
		return
	}
	next := func(child jsontext.Node, index int) { v.run(child, ops[1:], append(route, hop{child, index}), found) }
	switch o := ops[0]; {
	case o.Kind == pathsyntax.Name:
		next(v.child(n, o.Name), -1)
	case o.Kind == pathsyntax.Index:
		next(v.element(n, o.Index), o.Index)
	case o.Kind == pathsyntax.Each:
		for i, element := range n.Elements() {
			next(element, i)
			if v.left < 0 {
				return
			}
		}
	case n.Kind() == jsontext.Array:
		for _, i := range v.filter(n, o) {
			next(v.element(n, i), i)
		}
	case slices.ContainsFunc(v.values(n, o.Key), func(value string) bool { return slices.Contains(v.wanted(o), value) }):
		next(n, -1)
	}
}

// filter returns the indexes of the elements that a filter keeps, from an index, so that many filters on one list stay linear.
func (v *version) filter(array jsontext.Node, o pathsyntax.Op) (kept []int) {
	key := indexKey{array.Start(), strings.Join(o.Key, "\x00")}
	index := v.indexes[key]
	if index == nil {
		index = map[string][]int{}
		for i, element := range array.Elements() {
			for _, value := range v.values(element, o.Key) {
				index[value] = append(index[value], i)
			}
		}
		v.indexes[key] = index
	}
	for _, value := range v.wanted(o) {
		kept = append(kept, index[value]...)
	}
	slices.Sort(kept)
	return slices.Compact(kept)
}

// wanted and values spell a filter's value and an item's so that they are equal just when the filter keeps the item.
func (v *version) wanted(o pathsyntax.Op) []string {
	all := []string{"text " + o.Value, "rel " + text.Lower(v.expand(o.Value)), "type " + v.expand(o.Value)}
	if jsontext.IsNumber(o.Value) {
		all = append(all, "number "+jsontext.NumberKey(o.Value))
	}
	return all
}

func (v *version) values(n jsontext.Node, key []string) (all []string) {
	isItem, name := true, key[len(key)-1]
	for _, step := range key[:len(key)-1] {
		n, isItem = v.child(n, step), isItem && holdsItems(step)
	}
	var add func(n jsontext.Node, spell func(string) string)
	add = func(n jsontext.Node, spell func(string) string) {
		switch kind := n.Kind(); {
		case !v.spend(1) || !n.Exists() || kind == jsontext.Object:
		case kind == jsontext.Array:
			for _, element := range n.Elements() {
				add(element, spell)
			}
		case kind == jsontext.Number:
			all = append(all, "number "+jsontext.NumberKey(n.Raw()))
		default:
			all = append(all, spell(n.Text()))
		}
	}
	switch {
	case isItem && (name == "rel" || name == "rels"):
		add(v.child(n, "rels"), func(s string) string { return "rel " + text.Lower(v.expand(s)) })
	case isItem && name == "typesOf":
		for _, member := range []string{"typesOf", "type", "typeOf"} {
			add(v.child(n, member), func(s string) string { return "type " + v.expand(s) })
		}
	default:
		add(v.child(n, name), func(s string) string { return "text " + s })
	}
	return all
}
