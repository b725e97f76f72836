package vpath_test

import (
	"context"
	"fmt"
	"log"

	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

func ExampleParse() {
	doc, err := verbose.Parse([]byte(`{"verbose": {"properties": {"lines": [{"sku": "tea"}, {"sku": "cup"}]}}}`))
	if err != nil {
		log.Fatal(err)
	}
	path, err := vpath.Parse("#/properties.lines[].sku")
	if err != nil {
		log.Fatal(err)
	}
	for match := range path.Select(doc) {
		fmt.Println(match.Pointer(), match.Value().Text())
	}
	// Output:
	// /verbose/properties/lines/0/sku tea
	// /verbose/properties/lines/1/sku cup
}

// A path with a URI before its "#" leads into another document, which a Loader gets.
func ExamplePath_Resolve() {
	load := func(_ context.Context, url string) (*verbose.Document, string, error) {
		fmt.Println("loading", url)
		doc, err := verbose.Parse([]byte(`{"verbose": {"properties": {"currency": "EUR"}}}`))
		return doc, url, err
	}
	options := vpath.Options{Base: "https://shop.example/orders/7", Loader: load}

	path := vpath.MustParse("/settings#/properties.currency")
	fmt.Println("leads into", path.Reference())
	matches, err := path.Resolve(context.Background(), new(verbose.Document), options)
	if err != nil {
		log.Fatal(err)
	}
	for match := range matches {
		fmt.Println(match.Value().Text())
	}
	// Output:
	// leads into /settings
	// loading https://shop.example/settings
	// EUR
}

// A Resolver answers many questions about one document.
func ExampleNewResolver() {
	doc, err := verbose.Parse([]byte(`{"verbose": {"includes": [
		{"rels": ["item"], "properties": {"name": "Ada"}},
		{"rels": ["author"], "properties": {"name": "Björn"}}]}}`))
	if err != nil {
		log.Fatal(err)
	}
	resolver := vpath.NewResolver(doc, vpath.Options{})
	for _, rel := range []string{"author", "item"} {
		for match := range resolver.Select(vpath.MustParse("#/includes[rel=" + rel + "].properties.name")) {
			fmt.Println(rel, match.Value().Text())
		}
	}
	// Output:
	// author Björn
	// item Ada
}
