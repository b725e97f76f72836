package legacy

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/pathfilter"
	"github.com/verbose-go/hypermedia/internal/pathsyntax"
)

// isReshaped reports whether a member is a list whose items can come or go.
func isReshaped(member string) bool {
	switch member {
	case "transitions", "links", "queries", "actions", "templatedLinks", "templatedActions",
		"fields", "uriParams", "queryParams", "bodyParams":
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
	indexes map[indexKey]map[pathfilter.Key][]int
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
	case v.keeps(o, n):
		next(n, -1)
	}
}

// filter returns the indexes of the elements that a filter keeps.
// It reads them from an index, so that many filters on one list stay linear.
func (v *version) filter(array jsontext.Node, o pathsyntax.Op) (kept []int) {
	id := indexKey{array.Start(), strings.Join(o.Key, "\x00")}
	index := v.indexes[id]
	if index == nil {
		index = map[pathfilter.Key][]int{}
		for i, element := range array.Elements() {
			for _, key := range v.keysOf(element, o.Key) {
				index[key] = append(index[key], i)
			}
		}
		v.indexes[id] = index
	}
	for _, key := range pathfilter.NewValue(o.Value).Keys(v.expand) {
		kept = append(kept, index[key]...)
	}
	slices.Sort(kept)
	return slices.Compact(kept)
}

// keeps reports whether a filter keeps one object.
func (v *version) keeps(o pathsyntax.Op, object jsontext.Node) bool {
	wanted := pathfilter.NewValue(o.Value).Keys(v.expand)
	isWanted := func(key pathfilter.Key) bool { return slices.Contains(wanted, key) }
	return slices.ContainsFunc(v.keysOf(object, o.Key), isWanted)
}

// keysOf returns the keys of the scalars that an item has under the dotted names of a filter.
func (v *version) keysOf(n jsontext.Node, names []string) []pathfilter.Key {
	route, name := names[:len(names)-1], names[len(names)-1]
	comparison := pathfilter.OnItem(name)
	for _, step := range route {
		n = v.child(n, step)
		if !holdsItems(step) {
			comparison = pathfilter.AsText
		}
	}
	members := []string{name}
	switch comparison {
	case pathfilter.AsRel:
		members = []string{"rels"}
	case pathfilter.AsType:
		members = []string{"typesOf", "type", "typeOf"}
	}
	var keys []pathfilter.Key
	for _, member := range members {
		keys = v.appendKeys(keys, v.child(n, member), comparison)
	}
	return keys
}

// appendKeys appends the key of a scalar, or of each scalar in an array at any depth.
func (v *version) appendKeys(keys []pathfilter.Key, n jsontext.Node, ofStrings pathfilter.Comparison) []pathfilter.Key {
	switch kind := n.Kind(); {
	case !v.spend(1) || !n.Exists() || kind == jsontext.Object:
	case kind == jsontext.Array:
		for _, element := range n.Elements() {
			keys = v.appendKeys(keys, element, ofStrings)
		}
	case kind == jsontext.Number:
		keys = append(keys, pathfilter.KeyOf(n.Raw(), pathfilter.AsNumber, v.expand))
	default:
		keys = append(keys, pathfilter.KeyOf(n.Text(), ofStrings, v.expand))
	}
	return keys
}
