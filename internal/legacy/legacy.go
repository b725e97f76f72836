// Package legacy knows the members of earlier drafts of Verbose and what becomes of them.
// It works on text, so that verbose.Upgrade and the linter's fixes share one set of rules.
// Kinds of item are named as verbose.Kind prints them.
package legacy

import (
	"cmp"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/uritemplate"
)

// Sorted is the successor of "transitions", whose entries go where [Sort] says.
const Sorted = "*"

// Successor returns the array member that an older member of an item joins, or "" if it is not an older member.
func Successor(kind, name string) string {
	switch {
	case name == "type", name == "typeOf":
		return "typesOf"
	case name == "transitions" && (kind == "resource" || kind == "link" || kind == "query"):
		return Sorted
	case name == "fields" && (kind == "action" || kind == "templated action"):
		return "bodyParams"
	case (name == "uriParams" || name == "fields") && kind == "query":
		return "queryParams"
	}
	return ""
}

// Moves reports whether a link or action has uriParams beside a plain href, for which
// its kind has no room, so that it goes where [Sort] says. The object may be only its unknown members.
func Moves(kind string, object jsontext.Node) bool {
	return (kind == "link" || kind == "action") && object.Get("uriParams").Kind() == jsontext.Array && !object.Get("hreft").Exists()
}

// IsActionMethod reports whether the format allows an action to have the method, spelt as it is.
func IsActionMethod(method string) bool {
	return method == "POST" || method == "PUT" || method == "DELETE"
}

// NeedsTemplatedAction reports whether only a templated action can carry the method, as with PATCH.
func NeedsTemplatedAction(method string) bool {
	method = strings.ToUpper(method)
	return method != "" && method != "GET" && !IsActionMethod(method)
}

// Edit replaces the bytes from Start to End.
type Edit struct {
	Start, End int
	Text       string
}

// Apply makes edits that do not overlap.
func Apply(src string, edits []Edit) string {
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b Edit) int { return cmp.Compare(a.Start, b.Start) })
	var out strings.Builder
	kept := 0
	for _, e := range edits {
		out.WriteString(src[kept:e.Start])
		out.WriteString(e.Text)
		kept = e.End
	}
	out.WriteString(src[kept:])
	return out.String()
}

// Sort says in which of the five arrays a transition belongs, with the edits to its source that
// make it an item of that array. Older members that [Successor] covers there are left for it.
// The array is "" for an entry whose meaning is unclear.
func Sort(entry jsontext.Node) (array string, edits []Edit) {
	e := readEntry(entry)
	method := e.members["method"].value
	if entry.Kind() != jsontext.Object || e.repeated || method.Exists() && method.Kind() != jsontext.String {
		return "", nil
	}
	verb := cmp.Or(strings.ToUpper(method.Text()), "GET")
	if verb == "GET" && method.Exists() {
		e.remove("method")
	} else if verb != "GET" && verb != method.Text() {
		e.replace(method, verb)
	}
	inURL := e.has("uriParams") || e.has("queryParams")
	switch {
	case verb == "GET" && !e.has("hreft") && (inURL || e.has("fields")):
		array = "queries"
	case verb == "GET" && !e.has("hreft"):
		array = "links"
	case IsActionMethod(verb) && !e.has("hreft") && !inURL:
		array = "actions"
	case !e.toTemplate():
		return "", nil
	case verb == "GET":
		array = "templatedLinks"
	default:
		array = "templatedActions"
	}
	return array, e.finish()
}

type pair struct{ key, value jsontext.Node }

type entryEditor struct {
	node     jsontext.Node
	members  map[string]pair
	repeated bool
	removed  []string
	edits    []Edit
}

func readEntry(node jsontext.Node) *entryEditor {
	e := &entryEditor{node: node, members: map[string]pair{}}
	for key, value := range node.Pairs() {
		e.repeated = e.repeated || e.has(key.Text())
		e.members[key.Text()] = pair{key, value}
	}
	return e
}

func (e *entryEditor) has(name string) bool { return e.members[name].value.Exists() }

func (e *entryEditor) replace(n jsontext.Node, with string) {
	e.edits = append(e.edits, Edit{n.Start(), n.End(), jsontext.Quote(with)})
}

func (e *entryEditor) remove(name string) { e.removed = append(e.removed, name) }

// toTemplate turns a plain href into hreft, and query parameters into variables of it.
func (e *entryEditor) toTemplate() bool {
	address, inQuery := e.members["hreft"], []string{"queryParams"}
	template := address.value.Text()
	if !e.has("hreft") {
		address, inQuery = e.members["href"], []string{"uriParams", "queryParams"}
		template = uritemplate.Literal(address.value.Text())
	}
	var names []string
	for _, member := range inQuery {
		for _, field := range e.members[member].value.Elements() {
			names = append(names, field.Get("name").Text())
		}
	}
	if !address.value.Exists() && len(names) == 0 {
		return true // its target is the resource that holds it
	}
	template, ok := uritemplate.AddQuery(template, names)
	if !ok || address.value.Kind() != jsontext.String {
		return false
	}
	if !e.has("hreft") {
		e.replace(address.key, "hreft")
	}
	if template != address.value.Text() {
		e.replace(address.value, template)
	}
	query, inURI := e.members["queryParams"], e.members["uriParams"].value
	switch {
	case !query.value.Exists():
	case !inURI.Exists():
		e.replace(query.key, "uriParams")
	case inURI.Kind() != jsontext.Array || query.value.Kind() != jsontext.Array:
		return false
	default:
		e.edits = append(e.edits, Join(inURI, query.value))
		e.remove("queryParams")
	}
	return true
}

// Join returns the edit that adds the elements of the array from to the array onto.
func Join(onto, from jsontext.Node) Edit {
	inside := func(array jsontext.Node) string {
		return strings.TrimRight(array.Raw()[1:len(array.Raw())-1], " \t\r\n")
	}
	end, added := onto.Start()+1+len(inside(onto)), inside(from)
	if inside(onto) != "" && added != "" {
		added = "," + added
	}
	return Edit{end, end, added}
}

// finish adds the edits that take the removed members out, each with one comma.
func (e *entryEditor) finish() []Edit {
	keptEnd, leading := -1, -1 // the end of what precedes, once a member stays; the start of removed members before that
	for key, value := range e.node.Pairs() {
		switch remove := slices.Contains(e.removed, key.Text()); {
		case remove && keptEnd >= 0:
			e.edits = append(e.edits, Edit{keptEnd, value.End(), ""})
		case remove:
			if leading < 0 {
				leading = key.Start()
			}
			continue
		case leading >= 0:
			e.edits, leading = append(e.edits, Edit{leading, key.Start(), ""}), -1
		}
		keptEnd = value.End()
	}
	if leading >= 0 {
		e.edits = append(e.edits, Edit{leading, e.node.End() - 1, ""})
	}
	return e.edits
}
