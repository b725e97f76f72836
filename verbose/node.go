package verbose

import (
	"iter"
	"math"

	"github.com/verbose-go/hypermedia/limits"
)

// Node is an item or one of its members, seen as the JSON that it would be written as,
// but without writing it. It serves code that goes by member names, as Verbose Path does.
// The zero Node is absent.
type Node struct {
	moduleHandle
	item Item
	slot slot
}

// NodeOf returns the node of an item.
func NodeOf(item Item) Node { return Node{item: item} }

// Exists reports whether the node is present.
func (n Node) Exists() bool { return n.item != nil || n.slot != nil }

// Item returns the item that the node is, or nil.
func (n Node) Item() Item { return n.item }

// Kind returns the node's JSON type.
func (n Node) Kind() ValueKind {
	switch n.slot.(type) {
	case textSlot:
		return String
	case objectSlot, scalarSlot:
		return n.Value().Kind()
	case nil:
		if n.item == nil {
			return Absent
		}
		return Object
	default:
		return Array
	}
}

// FreeForm reports whether the node is held as a [Value], as properties are.
// Member and Index do not look inside such a node.
func (n Node) FreeForm() bool {
	switch n.slot.(type) {
	case objectSlot, scalarSlot:
		return true
	}
	return false
}

// Member returns a member that the format defines for an item. The others are in [Node.Unknown].
func (n Node) Member(name string) Node {
	if n.item == nil {
		return Node{}
	}
	return memberOf(n.item, memberNamed(name))
}

// Unknown returns an item's [Common.Unknown].
func (n Node) Unknown() Value {
	if n.item == nil {
		return Value{}
	}
	return n.item.common().Unknown
}

func memberOf(item Item, m member) Node {
	switch s := item.slot(m); held := s.(type) {
	case nil:
	case textSlot:
		if held.filled() || item.common().empty.has(m) {
			return Node{slot: s}
		}
	case resourceSlot:
		if held.filled() {
			return Node{item: *held.resource}
		}
	default:
		if s.filled() {
			return Node{slot: s}
		}
	}
	return Node{}
}

// Members yields the members that the format defines and the item has, in canonical order.
func (n Node) Members() iter.Seq2[string, Node] {
	return func(yield func(string, Node) bool) {
		if n.item == nil {
			return
		}
		for _, m := range n.item.Kind().info().members {
			if child := memberOf(n.item, m); child.Exists() && !yield(memberNames[m], child) {
				return
			}
		}
	}
}

// Len returns the length of a list of items or of strings, and otherwise 0.
func (n Node) Len() int {
	if list, ok := n.slot.(sequence); ok {
		return list.length()
	}
	return 0
}

// Index returns an element of a list of items or of strings.
func (n Node) Index(i int) Node {
	if list, ok := n.slot.(sequence); ok && i >= 0 && i < list.length() {
		return list.element(i)
	}
	return Node{}
}

// Text returns the text of a string, and any other node as JSON.
func (n Node) Text() string {
	if s, ok := n.slot.(textSlot); ok {
		return *s.text
	}
	return n.Value().Text()
}

// Value returns the node as JSON, writing it if need be. It is absent if the node cannot be written.
func (n Node) Value() Value {
	switch s := n.slot.(type) {
	case objectSlot:
		return *s.value
	case scalarSlot:
		return *s.value
	}
	return n.written()
}

func (n Node) written() Value {
	e := unlimited.newEncoder()
	defer e.release()
	e.lenient = true
	json := e.scratch[:0]
	if n.item != nil {
		json = e.item(json, n.item)
	} else if n.slot != nil {
		json = n.slot.appendValue(e, json)
	}
	e.scratch = json
	if e.err != nil {
		return Value{}
	}
	return trusted(string(json))
}

// unlimited serves work on a model that is in memory already, and was read under the
// caller's limits. Its depth only stops a model that contains itself.
var unlimited = Options{Limits: limits.Config{DocumentBytes: math.MaxInt, Items: math.MaxInt, Depth: 100_000}}
