package vpath

import (
	"github.com/tidwall/gjson"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// spot is a value that a walk stands on: part of the model, or else free-form JSON. The zero spot is absent.
type spot struct {
	node verbose.Node
	json string
}

func (s *spot) exists() bool { return s.json != "" || s.node.Exists() }

func (s *spot) kind() verbose.ValueKind {
	if s.json != "" {
		return verbose.ValueKind(jsontext.KindOf(s.json))
	}
	return s.node.Kind()
}

// known returns a member of the model, or else the free-form object in which to look for it.
// It returns the parts of a spot, which unlike the whole fit in registers.
func (s *spot) known(name string) (node verbose.Node, json, object string) {
	if s.json != "" {
		return verbose.Node{}, "", s.json
	}
	switch node = s.node.Member(name); {
	case !node.Exists():
		return node, "", s.node.Unknown().String()
	case node.FreeForm():
		return verbose.Node{}, node.Value().String(), ""
	}
	return node, "", ""
}

// descend moves to a member.
func (s *spot) descend(name string) {
	var object string
	if s.node, s.json, object = s.known(name); object != "" {
		s.json = lastMember(object, name)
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
func (s *spot) elements(yield func(int, spot) bool) bool {
	more := true
	if s.json == "" {
		for i, n := 0, s.node.Len(); i < n && more; i++ {
			more = yield(i, spot{node: s.node.Index(i)})
		}
		return more
	}
	i := -1
	gjson.Result{Type: gjson.JSON, Raw: s.json}.ForEach(func(_, value gjson.Result) bool {
		i++
		more = yield(i, spot{json: value.Raw})
		return more
	})
	return more
}

// scalars yields a scalar, or each scalar in an array at any depth, and reports whether it got to the end.
// The text of a string is its own, and that of any other scalar its spelling.
func (s *spot) scalars(yield func(text string, isNumber bool) bool) bool {
	switch kind := s.kind(); {
	case kind == verbose.Absent, kind == verbose.Object:
		return true
	case kind == verbose.Array:
		return s.elements(func(_ int, element spot) bool { return element.scalars(yield) })
	case s.json == "":
		return yield(s.node.Text(), false)
	case kind == verbose.String:
		return yield(jsontext.Unquote(s.json), false)
	default:
		return yield(s.json, kind == verbose.Number)
	}
}
