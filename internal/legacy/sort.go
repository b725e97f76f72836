package legacy

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsonedit"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/uritemplate"
)

// Sorting is a transition as an item of the array in which it belongs.
type Sorting struct {
	Array string // "" for an entry whose meaning is unclear
	Text  string
	Moves []Move // of its fields, with pointers from the transition
}

// Sort says in which of the five arrays a transition belongs, and makes it an item
// of that array. Older members that [Successor] covers there are left for it.
func Sort(entry jsontext.Node) Sorting {
	e := sorter{members: jsonedit.Members(entry)}
	method := e.members["method"].Value
	if e.members == nil || method.Exists() && method.Kind() != jsontext.String {
		return Sorting{}
	}
	verb := cmp.Or(strings.ToUpper(method.Text()), "GET")
	if verb == "GET" {
		e.removed = append(e.removed, "method")
	} else if verb != method.Text() {
		e.replace(method, verb)
	}
	var array string
	switch inURL := e.has("uriParams") || e.has("queryParams"); {
	case verb == "GET" && !e.has("hreft") && (inURL || e.has("fields")):
		array = "queries"
	case verb == "GET" && !e.has("hreft"):
		array = "links"
	case IsActionMethod(verb) && !e.has("hreft") && !inURL:
		array = "actions"
	case !e.toTemplate():
		return Sorting{}
	case verb == "GET":
		array = "templatedLinks"
	default:
		array = "templatedActions"
	}
	return Sorting{array, jsonedit.ApplyIn(entry, append(e.edits, jsonedit.RemoveMembers(entry, e.removed...)...)), e.moves}
}

type sorter struct {
	members map[string]jsontext.Entry
	removed []string
	edits   []jsonedit.Edit
	moves   []Move
}

func (e *sorter) has(name string) bool { return e.members[name].Value.Exists() }

func (e *sorter) replace(n jsontext.Node, with string) {
	e.edits = append(e.edits, jsonedit.Replace(n, jsontext.Quote(with)))
}

// toTemplate turns a plain href into hreft, and query parameters into variables of it.
func (e *sorter) toTemplate() bool {
	address, inQuery := e.members["hreft"], []string{"queryParams"}
	template := address.Value.Text()
	if !e.has("hreft") {
		address, inQuery = e.members["href"], []string{"uriParams", "queryParams"}
		template = uritemplate.Literal(address.Value.Text())
	}
	var names []string
	for _, member := range inQuery {
		for _, field := range e.members[member].Value.Elements() {
			names = append(names, field.Get("name").Text())
		}
	}
	if !address.Value.Exists() && len(names) == 0 {
		return true // its target is the resource that holds it
	}
	template, ok := uritemplate.AddQuery(template, names)
	if !ok || address.Value.Kind() != jsontext.String {
		return false
	}
	if !e.has("hreft") {
		e.replace(address.Key, "hreft")
	}
	if template != address.Value.Text() {
		e.replace(address.Value, template)
	}
	query, inURI := e.members["queryParams"], e.members["uriParams"].Value
	switch {
	case !query.Value.Exists():
	case !inURI.Exists():
		e.replace(query.Key, "uriParams")
	case inURI.Kind() != jsontext.Array || query.Value.Kind() != jsontext.Array:
		return false
	default:
		e.edits = append(e.edits, jsonedit.Append(inURI, jsonedit.Elements(query.Value)...))
		e.removed = append(e.removed, "queryParams")
	}
	first := len(jsonedit.Elements(inURI))
	for i := range query.Value.Elements() {
		e.moves = append(e.moves, Move{"/queryParams/" + strconv.Itoa(i), "uriParams", first + i})
	}
	return true
}
