package eva

import (
	"errors"
	"strconv"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/wire/edn"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
)

// Values do not carry their positions. After an error, the JSON is walked again to find one.

var errFound = errors.New("found")

// nthItem returns an item of a collection that has been read, counting a map's keys and values
// in turn. If there is no such item it returns the collection.
func nthItem(typ string, content jsontext.Node, n int) jsontext.Node {
	found := content
	visit := func(item jsontext.Node) error {
		if n--; n == -1 {
			found = item
			return errFound
		}
		return nil
	}
	if typ == "m" {
		_ = eachOfMap(content, visit) // errFound or nil
	} else {
		_ = eachElement(content, func(f form) error { return visit(f.node) })
	}
	return found
}

// seek returns the JSON of what a pointer into the EDN value names, or of the nearest value on the way.
func seek(doc document, pointer string) jsontext.Node {
	at, v := doc.data, doc.value
	for depth, step := range fault.Steps(pointer) {
		f := form{typ: "m", content: at}
		if depth > 0 || doc.transport != TransportFields {
			for f.typ = nested; f.typ == nested; {
				f, _ = formOf(f.content) // it has been read once
			}
		}
		n, child := childAt(v, step)
		if n < 0 || f.content.Kind() < jsontext.Array {
			break
		}
		at, v = nthItem(f.typ, f.content, n), child
	}
	return at
}

// childAt returns the child that a step names, and its number as nthItem counts, or -1.
func childAt(v edn.Value, step string) (int, edn.Value) {
	for t, ok := v.(edn.Tagged); ok; t, ok = v.(edn.Tagged) {
		v = t.Value
	}
	children, ok := childrenOf(v)
	if !ok {
		return -1, nil
	}
	_, isMap := v.(edn.Map)
	n := 0
	var key edn.Value
	for child := range children {
		if isMap && n%2 == 1 && fault.Step(stepOf(key)) == step || !isMap && strconv.Itoa(n) == step {
			return n, child
		}
		n, key = n+1, child
	}
	return -1, nil
}

func stepOf(key edn.Value) string {
	switch key := key.(type) {
	case nil:
		return "nil"
	case edn.String:
		return string(key)
	}
	return key.String()
}
