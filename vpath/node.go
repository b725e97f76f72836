package vpath

import (
	"github.com/tidwall/gjson"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/pathfilter"
	"github.com/verbose-go/hypermedia/verbose"
)

// node is one value in a document: part of the model, or else free-form JSON. The zero node is absent.
type node struct {
	model verbose.Node
	json  string
}

func (n *node) exists() bool { return n.json != "" || n.model.Exists() }

func (n *node) kind() verbose.ValueKind {
	if n.json != "" {
		return verbose.ValueKind(jsontext.KindOf(n.json))
	}
	return n.model.Kind()
}

// modelMember returns a member of the model, or else the free-form object in which to look for it.
// It returns the parts of a node, which unlike the whole fit in registers.
func (n *node) modelMember(name string) (member verbose.Node, json, object string) {
	if n.json != "" {
		return verbose.Node{}, "", n.json
	}
	member = n.model.Member(name)
	switch {
	case !member.Exists():
		return member, "", n.model.Unknown().String()
	case member.FreeForm():
		return verbose.Node{}, member.Value().String(), ""
	}
	return member, "", ""
}

// descend moves to a member.
func (n *node) descend(name string) {
	var object string
	n.model, n.json, object = n.modelMember(name)
	if object != "" {
		n.json = lastMember(object, name)
	}
}

// lastMember does not use gjson's own lookup, which takes the first of a repeated key.
func lastMember(object, name string) string { return jsontext.Trust(object).Member(name).String() }

func eachMember(object string, visit func(name, value string)) {
	if jsontext.KindOf(object) != jsontext.Object {
		return
	}
	gjson.Result{Type: gjson.JSON, Raw: object}.ForEach(func(key, value gjson.Result) bool {
		visit(jsontext.Unquote(key.Raw), value.Raw)
		return true
	})
}

// elements yields the elements of an array, and reports whether it got to the end.
func (n *node) elements(yield func(int, node) bool) bool {
	more := true
	if n.json == "" {
		for i, length := 0, n.model.Len(); i < length && more; i++ {
			more = yield(i, node{model: n.model.Index(i)})
		}
		return more
	}
	i := -1
	gjson.Result{Type: gjson.JSON, Raw: n.json}.ForEach(func(_, value gjson.Result) bool {
		i++
		more = yield(i, node{json: value.Raw})
		return more
	})
	return more
}

// scalars yields a scalar, or each scalar in an array at any depth, and reports whether it got to the end.
// The text of a string is its own, and that of any other scalar its spelling.
func (n *node) scalars(yield func(text string, comparison pathfilter.Comparison) bool) bool {
	switch kind := n.kind(); {
	case kind == verbose.Absent, kind == verbose.Object:
		return true
	case kind == verbose.Array:
		return n.elements(func(_ int, element node) bool { return element.scalars(yield) })
	case n.json == "":
		return yield(n.model.Text(), pathfilter.AsText)
	case kind == verbose.String:
		return yield(jsontext.Unquote(n.json), pathfilter.AsText)
	case kind == verbose.Number:
		return yield(n.json, pathfilter.AsNumber)
	default:
		return yield(n.json, pathfilter.AsText)
	}
}
