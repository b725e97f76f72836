package main

import (
	"slices"

	"github.com/ohler55/ojg/jp"
	"github.com/theory/jsonpath"
	"github.com/tidwall/gjson"

	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// pathSides has each side gather the customers' addresses.
func pathSides(in input) []side {
	const query = `$.verbose.includes[?(@.name == 'order')].properties.customer.email`
	data, doc, tree := in.page(), in.document(), decoded[any](in)
	path := vpath.MustParse("#/includes[name=order].properties.customer.email")
	ojg, theory := jp.MustParseString(query), jsonpath.MustParse(query)
	return []side{
		newSide(ours, func() (emails []verbose.Value, _ error) {
			for m := range path.Select(doc) {
				if len(emails) == cap(emails) {
					emails = slices.Grow(emails, max(4, len(emails))) // append's own steps would blur the growth of our memory
				}
				emails = append(emails, m.Value())
			}
			return emails, nil
		}, asJSON),
		newSide("ojg", func() ([]any, error) { return ojg.Get(tree()), nil }, asJSON),
		newSide("theory", func() ([]any, error) { return theory.Select(tree()), nil }, asJSON),
		newSide("gjson", func() (string, error) {
			return gjson.GetBytes(data, `verbose.includes.#(name=="order")#.properties.customer.email`).Raw, nil
		}, func(raw string) ([]byte, error) { return []byte(raw), nil }),
	}
}
