package collectionjson

import (
	"fmt"
	"net/http"

	"github.com/verbose-go/hypermedia/internal/formless"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/verbose"
)

// prepare completes a write that no form declares. A POST starts from the values that the template
// proposes, and a PUT from the data of the item (sections 1.1.2 and 1.1.4 of the specification).
func prepare(write *formless.Write[verbose.Value]) error {
	if !write.Document.Exists() {
		return nil
	}
	collection := jsontext.Text(write.Document).Tree().Get("collection")
	if write.Method == http.MethodPut || write.Method == http.MethodPatch {
		item := itemAt(collection, write.URL)
		if !item.Exists() {
			return fmt.Errorf("a %s needs the URL of one item, and this has a collection", write.Method)
		}
		write.Present = dataOf(item)
		write.Examples = []verbose.Value{write.Present}
		if write.Method == http.MethodPut {
			write.Kept = write.Present
		}
		return nil
	}
	var proposed jsontext.ObjectWriter
	for name, value := range dataOf(collection.Get("template")).Members() {
		if value.Kind() != verbose.Null && value.String() != `""` {
			proposed.Add(name, jsontext.Text(value))
		}
	}
	write.Examples = []verbose.Value{verbose.Value(proposed.Text())}
	for _, item := range collection.Get("items").Elements() {
		write.Examples = append(write.Examples, dataOf(item))
	}
	if write.Method == http.MethodPost {
		write.Kept = verbose.Value(proposed.Text())
	}
	return nil
}

// itemAt returns the item that a URL stands for. An item is served as a collection of one (section 1.1.3).
func itemAt(collection jsontext.Node, url string) jsontext.Node {
	item := onlyElement(collection.Get("items"))
	isAtURL := func(holder jsontext.Node) bool {
		href := holder.Get("href")
		return href.Exists() && withoutQuery(uri.Resolve(url, href.AsString())) == withoutQuery(url)
	}
	if isAtURL(collection) && !isAtURL(item) {
		return jsontext.Node{} // a list that happens to have one item
	}
	return item
}

func withoutQuery(url string) string {
	parts := uri.Split(url)
	parts.Query = ""
	return origin.Normal(parts.String())
}

// dataOf returns the data of an item or a template as an object. A datum with no value is null.
func dataOf(holder jsontext.Node) verbose.Value {
	var all jsontext.Groups[verbose.Value]
	for _, source := range holder.Get("data").Elements() {
		datum := source.Map()
		if name := datum.String("name"); name != "" {
			all.Add(name, propertyOf(&datum))
		}
	}
	var object jsontext.ObjectWriter
	for name, values := range all.Drain {
		object.Add(name, jsontext.Text(gather(values)))
	}
	return verbose.Value(object.Text())
}
