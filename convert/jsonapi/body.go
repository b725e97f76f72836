package jsonapi

import (
	"cmp"
	"net/http"

	"github.com/verbose-go/hypermedia/convert/internal/engine"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// Encoding returns the encoding of request bodies: a resource object with the fields as its attributes.
// It is the only one that clients of the format have, so a server takes it for any transition.
//
// Fields named "type" and "id" give the identity. Without them it is that of the resource
// which the transition is done from or, for a POST, the type of that resource's items.
// In a body that is read, a relationship gives the id, or the list of ids, that it refers to.
func Encoding() transition.Encoding {
	return transition.Encoding{MediaType: MediaType, Write: writeBody, Read: readBody, Implied: true}
}

func writeBody(body transition.Body) ([]byte, string, error) {
	t := body.Transition
	who := identity{kind: typeOf(t.On.Common(), t.On.Rels())}
	first := t.On.Child("includes", 0)
	if t.Method != http.MethodPost {
		who.id = idOf(t.On.Contents().Property())
	} else if first != nil && engine.IsItem(first.Rels(), first.Expand) {
		who.kind = typeOf(first.Common(), first.Rels())
	}
	if declared := t.Common().TypesOf; len(declared) > 0 {
		who.kind = cmp.Or(nameFrom(declared[0]), who.kind)
	}
	var data, attributes jsontext.ObjectWriter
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
	data.Add("type", jsontext.Text(verbose.StringValue(who.kind)))
	if who.id != "" {
		data.Add("id", jsontext.Text(verbose.StringValue(who.id)))
	}
	data.Add("attributes", attributes.Text())
	return []byte(`{"data":` + data.Text().String() + "}"), body.ContentType, nil
}

func readBody(body transition.Body, data []byte) ([]transition.Entry, error) {
	resource, err := engine.Within(data, body.Limits, jsontext.Object, "data")
	if err != nil {
		return nil, err
	}
	var entries []transition.Entry
	for _, m := range resource.Members() {
		isFields := m.Name == "attributes" || m.Name == "relationships"
		if isFields && m.Value.Kind() != jsontext.Object {
			return nil, engine.Fault(m.Value, `"`+m.Name+`" must be an object`)
		} else if m.Name == "type" || m.Name == "id" {
			entries = append(entries, transition.Entry{Name: m.Name, Value: verbose.Value(m.Value.Compact())})
		}
	}
	for _, m := range resource.Get("relationships").Members() {
		entries = append(entries, transition.Entry{Name: m.Name, Value: idsOf(m.Value.Get("data"))})
	}
	for _, m := range resource.Get("attributes").Members() {
		entries = append(entries, transition.Entry{Name: m.Name, Value: verbose.Value(m.Value.Compact())})
	}
	return entries, nil
}

func idsOf(linkage jsontext.Node) verbose.Value {
	switch linkage.Kind() {
	case jsontext.Object:
		return verbose.Value(linkage.Get("id").Compact())
	case jsontext.Array:
		var ids []verbose.Value
		for _, identifier := range linkage.Elements() {
			ids = append(ids, verbose.Value(identifier.Get("id").Compact()))
		}
		return jsontext.ListOf(ids...)
	default:
		return verbose.Value(linkage.Compact())
	}
}
