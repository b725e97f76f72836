package jsonapi

import (
	"cmp"
	"net/http"

	"github.com/verbose-go/hypermedia/convert/internal/engine"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// Encoding returns the encoding of request bodies: a resource object with the fields as its attributes.
// It is the only one that clients of the format have, so a server takes it for any transition.
//
// Fields named "type" and "id" give the identity. Without them it is that of the resource
// which the transition is done from or, for a POST, the type of that resource's items.
// In a body that is read, a relationship gives the id, or the list of ids, that it refers to.
// Read strictly, the resource's type fills no field: one named "type" is where the writer puts that property.
//
// A write that no form declares takes its identity and its relationships from the fetched document.
func Encoding() transition.Encoding {
	encoding := transition.Encoding{MediaType: MediaType, Write: writeBody, Read: readBody, Implied: true}
	return private.Funcs[transition.View]().ForFormlessWrites(encoding, prepare)
}

func writeBody(body transition.Body) ([]byte, string, error) {
	if private.Funcs[transition.View]().FormlessOf(body) != nil {
		data, err := writeFormless(body)
		return []byte(asData(data).String()), body.ContentType, err
	}
	t := body.Transition
	who := identity{kind: typeOf(t.On.Common(), t.On.Rels())}
	first := t.On.Child("includes", 0)
	if t.Method != http.MethodPost {
		who.id = cmp.Or(t.On.Common().Extend.Get(terms.Identity, "id").Text(), idOf(t.On.Contents().Property()))
	} else if first != nil && terms.IsItem(first.Rels(), first.Expand) {
		who.kind = typeOf(first.Common(), first.Rels())
	}
	if declared := t.Common().TypesOf; len(declared) > 0 {
		who.kind = cmp.Or(nameFrom(declared[0]), who.kind)
	}
	var attributes jsontext.ObjectWriter
	for _, e := range body.Entries {
		switch e.Name {
		case "type":
			who.kind = e.Value.Text()
		case "id":
			who.id = e.Value.Text()
		default:
			attributes.Add(e.Name, jsontext.Text(e.Value))
		}
	}
	data := who.members()
	data.Add("attributes", attributes.Text())
	return []byte(asData(data.Text()).String()), body.ContentType, nil
}

// members begins a resource object or an identifier.
func (who identity) members() *jsontext.ObjectWriter {
	object := new(jsontext.ObjectWriter)
	object.Add("type", jsontext.Text(verbose.StringValue(who.kind)))
	if who.id != "" {
		object.Add("id", jsontext.Text(verbose.StringValue(who.id)))
	}
	return object
}

// asData returns a document or a relationship object that has only its data.
func asData(data jsontext.Text) jsontext.Text {
	var object jsontext.ObjectWriter
	object.Add("data", data)
	return object.Text()
}

func readBody(body transition.Body, data []byte) ([]transition.Entry, error) {
	isStrict := private.Funcs[transition.View]().IsStrict(body)
	resource, err := engine.Within(data, body.Limits, jsontext.Object, "data")
	if err != nil {
		return nil, err
	}
	var entries []transition.Entry
	for _, m := range resource.Members() {
		isFields := m.Name == "attributes" || m.Name == "relationships"
		if isFields && m.Value.Kind() != jsontext.Object {
			return nil, engine.Fault(m.Value, `"`+m.Name+`" must be an object`)
		} else if m.Name == "type" && !isStrict || m.Name == "id" {
			entries = append(entries, transition.Entry{Name: m.Name, Value: verbose.Value(m.Value.Compact())})
		}
	}
	if isStrict {
		for _, m := range resource.Get("meta").Get("verbose").Get("properties").Members() {
			if m.Name == "type" {
				entries = append(entries, transition.Entry{Name: m.Name, Value: verbose.Value(m.Value.Compact())})
			}
		}
	}
	for _, m := range resource.Get("relationships").Members() {
		ids, err := idsOf(m.Value.Get("data"))
		if err != nil {
			return nil, err
		}
		entries = append(entries, transition.Entry{Name: m.Name, Value: ids})
	}
	for _, m := range resource.Get("attributes").Members() {
		entries = append(entries, transition.Entry{Name: m.Name, Value: verbose.Value(m.Value.Compact())})
	}
	return entries, nil
}

// idsOf refuses a list with an identifier that has no id, since leaving it out would take a member from the list.
func idsOf(linkage jsontext.Node) (verbose.Value, error) {
	if linkage.Kind() == jsontext.Object {
		return verbose.Value(linkage.Get("id").Compact()), nil
	}
	if linkage.Kind() != jsontext.Array {
		return verbose.Value(linkage.Compact()), nil
	}
	var ids jsontext.ArrayWriter
	for _, identifier := range linkage.Elements() {
		if !identifier.Get("id").Exists() {
			return verbose.Value{}, engine.Fault(identifier, `a resource identifier must be an object with an "id"`)
		}
		ids.Add(identifier.Get("id").Compact())
	}
	return verbose.Value(ids.Text()), nil
}
