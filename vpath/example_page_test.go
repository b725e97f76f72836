package vpath_test

import (
	"fmt"
	"log"

	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

func ExampleMustParse() {
	doc, err := verbose.Parse([]byte(`{"verbose": {"includes": [
		{"rels": ["item"], "properties": {"state": "in stock"}},
		{"rels": ["item"], "properties": {"state": "sold out"}}
	]}}`))
	if err != nil {
		log.Panic(err)
	}

	states := vpath.MustParse("#/includes[rel=item].properties.state")
	for match := range states.Select(doc) {
		fmt.Println(match.Pointer(), match.Value())
	}
	// Output:
	// /verbose/includes/0/properties/state "in stock"
	// /verbose/includes/1/properties/state "sold out"
}
