// Package legacy knows the members of earlier drafts of Verbose and what becomes of them.
// It works on text, so that verbose.Upgrade and the linter's fixes share one set of rules.
// Kinds of item are named as verbose.Kind prints them.
package legacy

import (
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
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
	hasPlainHref := (kind == "link" || kind == "action") && !object.Get("hreft").Exists()
	return hasPlainHref && object.Get("uriParams").Kind() == jsontext.Array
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

// Move says where an element of a list has gone. It stays in the item that holds the list.
type Move struct {
	From   string // its JSON Pointer before
	Member string
	Index  int
}
