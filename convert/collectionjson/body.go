package collectionjson

import (
	"github.com/verbose-go/hypermedia/convert/internal/engine"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// Encoding returns the encoding of request bodies: a template with a name and a value for each field.
// It is the only one that clients of the format have, so a server takes it for any transition.
func Encoding() transition.Encoding {
	encoding := transition.Encoding{MediaType: MediaType, Write: writeBody, Read: readBody, Implied: true}
	return private.Funcs[transition.View]().ForFormlessWrites(encoding, prepare)
}

func writeBody(body transition.Body) ([]byte, string, error) {
	var data jsontext.ArrayWriter
	for _, e := range body.Entries {
		for _, value := range scatter(e.Value) {
			var datum jsontext.ObjectWriter
			datum.Add("name", jsontext.Text(verbose.StringValue(e.Name)))
			datum.Add(memberFor(value), jsontext.Text(value))
			data.Add(datum.Text())
		}
	}
	return []byte(`{"template":{"data":` + data.Text().String() + "}}"), body.ContentType, nil
}

func readBody(body transition.Body, data []byte) ([]transition.Entry, error) {
	list, err := engine.Within(data, body.Limits, jsontext.Array, "template", "data")
	if err != nil {
		return nil, err
	}
	var all jsontext.Groups[verbose.Value]
	for _, element := range list.Elements() {
		datum := element.Map()
		if datum.Get("name").Kind() != jsontext.String {
			return nil, engine.Fault(element, "each element of the data must be an object with a name")
		}
		if value := valueOf(&datum); value.Exists() {
			all.Add(datum.String("name"), verbose.Value(value.Compact()))
		}
	}
	var entries []transition.Entry
	for name, values := range all.Drain {
		entries = append(entries, transition.Entry{Name: name, Value: gather(values)})
	}
	return entries, nil
}
