package jsonapi

import (
	"cmp"
	"net/http"

	"github.com/verbose-go/hypermedia/internal/foreign"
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
	who := identity{kind: typeOf(t.On.Place)}
	if t.Method != http.MethodPost {
		who.id = idOf(t.On.Place)
	} else if item := t.On.Child("includes", 0); item != nil && (len(item.Rels()) == 0 || item.HasRel("item")) {
		who.kind = typeOf(item)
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
	if data.Add("type", jsontext.Text(verbose.StringValue(who.kind))); who.id != "" {
		data.Add("id", jsontext.Text(verbose.StringValue(who.id)))
	}
	data.Add("attributes", attributes.Text())
	return []byte(`{"data":` + data.Text().String() + "}"), body.ContentType, nil
}

func readBody(body transition.Body, data []byte) ([]transition.Entry, error) {
	resource, err := foreign.Within(data, body.Limits, jsontext.Object, "data")
	if err != nil {
		return nil, err
	}
	var entries []transition.Entry
	for _, m := range resource.Members() {
		isFields := m.Name == "attributes" || m.Name == "relationships"
		if isFields && m.Value.Kind() != jsontext.Object {
			return nil, foreign.Fault(m.Value, `"`+m.Name+`" must be an object`)
		} else if m.Name == "type" || m.Name == "id" {
			entries = append(entries, transition.Entry{Name: m.Name, Value: foreign.ValueOf(m.Value)})
		}
	}
	for _, m := range resource.Get("relationships").Members() {
		entries = append(entries, transition.Entry{Name: m.Name, Value: idsOf(m.Value.Get("data"))})
	}
	for _, m := range resource.Get("attributes").Members() {
		entries = append(entries, transition.Entry{Name: m.Name, Value: foreign.ValueOf(m.Value)})
	}
	return entries, nil
}

func idsOf(linkage jsontext.Node) verbose.Value {
	switch linkage.Kind() {
	case jsontext.Object:
		return foreign.ValueOf(linkage.Get("id"))
	case jsontext.Array:
		var ids []verbose.Value
		for _, identifier := range linkage.Elements() {
			ids = append(ids, foreign.ValueOf(identifier.Get("id")))
		}
		return foreign.ListOf(ids)
	default:
		return foreign.ValueOf(linkage)
	}
}
