package eva

import (
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/wire/internal/jsonwire"
)

// form is a value in any of the three forms, with what the shorter ones leave out filled in.
type form struct {
	node    jsontext.Node // the whole of it
	tag     jsontext.Node // a string, or absent
	typ     string        // or nested
	content jsontext.Node
}

// nested is the type of a form whose content is another form, which lets a value have two tags.
const nested = "nested"

var (
	typeNames = []string{"nl", "bl", "st", "c", "sy", "kw", "in", "fl", "l", "v", "m", "s", "edn", "comment"}
	// contents has the kind of JSON that each of typeNames holds.
	contents = []jsontext.Kind{
		jsontext.Null, jsontext.Bool, jsontext.String, jsontext.String, jsontext.String, jsontext.String, jsontext.Number,
		jsontext.Number, jsontext.Array, jsontext.Array, jsontext.Array, jsontext.Array, jsontext.String, jsontext.String,
	}
	impliedTypes = [...]string{
		jsontext.Null: "nl", jsontext.Bool: "bl", jsontext.Number: "fl", jsontext.String: "st", jsontext.Array: "v", jsontext.Object: nested,
	}
)

func (f form) tagName() string { return strings.TrimPrefix(f.tag.Text(), "#") }

// dropped reports whether the form is a discard or a comment.
func (f form) dropped() bool { return f.typ == "comment" || f.tag.Exists() && f.tagName() == "_" }

// formOf checks the outermost level of a value. It does not look into a discard.
func formOf(n jsontext.Node) (form, error) {
	if n.Kind() != jsontext.Object {
		return form{node: n, typ: impliedTypes[n.Kind()], content: n}, nil
	}
	found, err := members(n, "a value", "tag", "type", "value")
	if err != nil {
		return form{}, err
	}
	f, typ := form{node: n, content: found[2]}, found[1]
	if tag := found[0]; tag.Exists() && tag.Kind() != jsontext.Null {
		if f.tag = tag; tag.Kind() != jsontext.String {
			return f, jsonwire.Want(tag, jsontext.String, "a tag")
		}
	}
	switch kind := f.content.Kind(); {
	case kind == jsontext.Invalid && typ.Text() == "nl":
		f.typ = "nl"
	case kind == jsontext.Invalid:
		err = jsonwire.Errorf(n, `the member "value" is missing: only the type nl may lack it`)
	case f.dropped():
	case typ.Exists():
		f.typ = typ.Text()
		err = f.checkType(typ)
	case kind == jsontext.Object && !f.tag.Exists():
		err = jsonwire.Errorf(f.content, `an object here needs the type "m"`)
	default:
		f.typ = impliedTypes[kind]
	}
	return f, err
}

func (f form) checkType(typ jsontext.Node) error {
	i := slices.Index(typeNames, f.typ)
	switch kind := f.content.Kind(); {
	case i < 0:
		return jsonwire.Errorf(typ, "%s is not a type: those are %s", text.Quote(f.typ), strings.Join(typeNames, ", "))
	case f.typ == "comment" && f.tag.Exists():
		return jsonwire.Errorf(f.tag, "a comment cannot have a tag")
	case kind == contents[i], f.typ == "m" && kind == jsontext.Object:
		return nil
	}
	return jsonwire.Want(f.content, contents[i], "the value of type "+f.typ)
}

// eachElement calls visit for each element of an array that is not dropped.
func eachElement(array jsontext.Node, visit func(form) error) error {
	for _, n := range array.Elements() {
		f, err := formOf(n)
		if err == nil && !f.dropped() {
			err = visit(f)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// eachOfMap calls visit for the keys and values of a map in turn. The map may be an object,
// pairs and key-value objects in any mix, or a flat list where that cannot be taken for those.
func eachOfMap(content jsontext.Node, visit func(jsontext.Node) error) error {
	pair := func(key, value jsontext.Node) error {
		if err := visit(key); err != nil {
			return err
		}
		return visit(value)
	}
	for key, value := range content.Pairs() {
		if err := pair(key, value); err != nil {
			return err
		}
	}
	entries, flat := 0, 0
	for _, n := range content.Elements() {
		key, value, isEntry, err := entryOf(n)
		if isEntry {
			entries++
		} else if f, bad := formOf(n); bad != nil {
			err = bad
		} else if f.dropped() {
			continue
		} else {
			flat++
		}
		switch {
		case err != nil:
		case entries > 0 && flat > 0:
			err = jsonwire.Errorf(n, `each entry of a map must be [key, value] or {"key":…,"value":…}`)
		case isEntry:
			err = pair(key, value)
		default:
			err = visit(n)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func entryOf(n jsontext.Node) (key, value jsontext.Node, isEntry bool, err error) {
	if n.Get("key").Exists() {
		key, value, err = both(n, "an entry", "key", "value")
		return key, value, true, err
	}
	if n.Kind() != jsontext.Array {
		return key, value, false, nil
	}
	count := 0
	for _, item := range n.Elements() {
		key, value, count = value, item, count+1
	}
	if count != 2 {
		err = jsonwire.Errorf(n, "a pair has exactly two items, not %d", count)
	}
	return key, value, true, err
}

// isLevel leaves out objects, which wrap a value, and the arrays that may be a map's pairs.
func isLevel(o jsonwire.Opening) bool { return o.IsArray && (o.Key != "" || o.OuterKey != "value") }
