package collectionjson

import (
	"cmp"
	"net/http"
	"strings"

	"github.com/verbose-go/hypermedia/internal/foreign"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

type reader struct{ *foreign.Reader }

func (r reader) document(top jsontext.Node, root *verbose.Resource) {
	collection := top.Get("collection")
	if !r.Is(collection, `"collection"`, jsontext.Object) { // a request has the template alone
		r.Hint(&root.Common, "as", "template")
		r.template(top, root)
		return
	}
	root.Href, _ = r.Href(collection, "href")
	r.links(collection, root)
	if collection.Get("items").Kind() == jsontext.Array {
		root.Includes = []*verbose.Resource{}
	}
	first := true
	for source := range r.Objects(collection, "items") {
		if first && root.Href != "" && ownKey(source) != "" && foreign.Text(source, "href") == root.Href && isOnly(collection.Get("items"), source) {
			root.Includes = nil
			r.data(source, root)
			continue
		}
		first = false
		item := &verbose.Resource{Rels: []string{"item"}}
		r.From(item, source)
		item.Href, _ = r.Href(source, "href")
		r.data(source, item)
		r.links(source, item)
		root.Includes = append(root.Includes, item)
	}
	for source := range r.Objects(collection, "queries") {
		query := foreign.Form{Rels: rels(source), Fields: r.fields(source)}
		query.Name, query.Label = foreign.Text(source, "name"), foreign.Text(source, "prompt")
		query.Href, _ = r.Href(source, "href")
		r.AddForm(root, query, source)
	}
	r.template(collection, root)
	r.errors(collection, root)
}

// ownKey tells the item that stands for the collection's own properties: it has data, and no link but one to itself.
func ownKey(item jsontext.Node) string {
	for _, link := range item.Get("links").Elements() {
		if foreign.Text(link, "rel") == "self" && foreign.Text(link, "href") == foreign.Text(item, "href") &&
			isOnly(item.Get("links"), link) && item.Get("data").Kind() == jsontext.Array {
			return "self"
		}
		break
	}
	return ""
}

func isOnly(array, element jsontext.Node) bool {
	for _, other := range array.Elements() {
		if other.Start() != element.Start() {
			return false
		}
	}
	return true
}

func rels(source jsontext.Node) []string {
	if rels := strings.Fields(foreign.Text(source, "rel")); len(rels) > 0 {
		return rels
	}
	return nil
}

func (r reader) links(parent jsontext.Node, to *verbose.Resource) {
	for source := range r.Objects(parent, "links") {
		link := r.Link(source, rels(source))
		if link == nil {
			continue
		}
		link.Name, link.Label, link.Title, link.ResponseTypes = foreign.Text(source, "name"), foreign.Text(source, "prompt"), "", nil
		if foreign.Text(source, "render") == "image" {
			link.EmbedAs = "image"
		}
		r.From(link, source)
		to.Links = append(to.Links, link)
	}
}

// data reads the properties of an item. A datum with no value is null, and a repeated name is a list.
func (r reader) data(item jsontext.Node, to *verbose.Resource) {
	var all gathered
	nested := false
	for datum := range r.Objects(item, "data") {
		name, value := foreign.Text(datum, "name"), cmp.Or(foreign.ValueOf(valueOf(datum)), foreign.Literal("null"))
		if name == "" {
			continue
		}
		nested = nested || datum.Get("value").Kind() >= jsontext.Array
		if prompt := foreign.Text(datum, "prompt"); all.add(name, value) && prompt != "" {
			semantic := &verbose.Semantic{Common: verbose.Common{Name: name, Label: prompt}}
			r.From(semantic, datum)
			to.Semantics = append(to.Semantics, semantic)
		}
	}
	var properties jsontext.ObjectWriter
	for name, value := range all.each {
		properties.Add(name, jsontext.Text(value))
	}
	if item.Get("data").Kind() == jsontext.Array {
		to.Properties = verbose.Value(properties.Text())
	}
	if all.repeats {
		r.Hint(&to.Common, "as", "repeated")
	}
	if nested {
		r.AsIs(&to.Common)
	}
}

func (r reader) fields(form jsontext.Node) (fields []*verbose.Field) {
	for datum := range r.Objects(form, "data") {
		if field := r.Field(datum, "prompt", ""); field != nil {
			foreign.SetValue(field, foreign.ValueOf(valueOf(datum)), false)
			fields = append(fields, field)
		}
	}
	return fields
}

// template reads the one form of a collection, which serves both to add an item and to replace one.
func (r reader) template(parent jsontext.Node, root *verbose.Resource) {
	source := parent.Get("template")
	if !r.Is(source, `"template"`, jsontext.Object) {
		return
	}
	create := foreign.Form{Method: http.MethodPost, RequestTypes: []string{MediaType}, Fields: r.fields(source)}
	create.Name = createName
	r.AddForm(root, create, source)
	if len(root.Includes) == 0 && !root.Properties.Exists() {
		return
	}
	edit := &verbose.Template{Common: verbose.Common{Name: editName}, Method: http.MethodPut, RequestTypes: []string{MediaType}}
	if len(root.Includes) > 0 {
		edit.ForEach = []string{"#/includes[rel=item]"}
	}
	r.From(edit, source)
	for _, field := range create.Fields {
		// With no value of its own, the field is filled from the item that is edited.
		own := &verbose.Field{Common: verbose.Common{Name: field.Name, Label: field.Label}}
		r.From(own, source)
		edit.Fields = append(edit.Fields, own)
	}
	root.Templates = append(root.Templates, edit)
}

// errors reads the error of a collection, and the list of them that a registered extension adds.
func (r reader) errors(collection jsontext.Node, root *verbose.Resource) {
	read := func(source jsontext.Node) *verbose.Resource {
		var said jsontext.ObjectWriter
		for _, name := range []string{"title", "code", "message"} {
			if value := source.Get(name); value.Kind() > jsontext.Null && value.Kind() < jsontext.Array {
				said.Add(name, value.Compact())
			}
		}
		e := &verbose.Resource{Contents: verbose.Contents{Properties: verbose.Value(said.Text())}}
		r.From(e, source)
		return e
	}
	if source := collection.Get("error"); r.Is(source, `"error"`, jsontext.Object) {
		root.Errors = read(source)
	}
	for source := range r.Each(collection.Get("errors")) {
		if source.Kind() != jsontext.Object {
			continue
		}
		if root.Errors == nil {
			root.Errors = new(verbose.Resource)
			r.From(root.Errors, source)
		}
		e := read(source)
		e.Rels = []string{"item"}
		r.AsIs(&e.Common)
		root.Errors.Includes = append(root.Errors.Includes, e)
	}
}
