package jsonapi

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/verbose-go/hypermedia/internal/foreign"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// errors reads the error objects. One alone is the errors resource, and so is the
// first of several if only the others have a source. The rest are its items.
func (r *reader) errors(top jsontext.Node, root *verbose.Resource) {
	sources := slices.Collect(r.Objects(top, "errors"))
	if len(sources) == 0 {
		return
	}
	root.Errors = new(verbose.Resource)
	r.From(root.Errors, sources[0])
	isGeneral := func(source jsontext.Node) bool { return !source.Get("source").Exists() }
	if len(sources) == 1 || isGeneral(sources[0]) && !slices.ContainsFunc(sources[1:], isGeneral) {
		r.error(sources[0], root.Errors)
		sources = sources[1:]
	}
	for _, source := range sources {
		e := &verbose.Resource{Rels: []string{"item"}}
		r.From(e, source)
		r.error(source, e)
		root.Errors.Includes = append(root.Errors.Includes, e)
	}
}

func (r *reader) error(source jsontext.Node, to *verbose.Resource) {
	var properties jsontext.ObjectWriter
	meta := source.Get("meta")
	for _, m := range source.Members() {
		if m.Name != "links" && m.Name != "meta" {
			if properties.Add(m.Name, m.Value.Compact()); errorMember(m.Name, foreign.ValueOf(m.Value)) != m.Name {
				r.AsIs(&to.Common)
			}
		}
	}
	for _, m := range meta.Get(ours).Get("properties").Members() {
		if !source.Get(m.Name).Exists() {
			properties.Add(m.Name, m.Value.Compact())
		}
	}
	to.Properties = verbose.Value(properties.Text())
	if meta.Kind() == jsontext.Object {
		r.meta(meta, to)
	}
	for _, m := range r.Members(source, "links") {
		if link := r.Link(m.Value, []string{m.Name}); link != nil {
			if r.From(link, m.Value); m.Name != "about" {
				r.AsIs(&link.Common)
			}
			to.Links = append(to.Links, link)
		}
	}
}

var jsonPointer = regexp.MustCompile(`^(?:/(?:[^~/]|~[01])*)*$`)

// errorMember returns the member of an error object that can hold a property, or "".
func errorMember(name string, value verbose.Value) string {
	isText := value.Kind() == verbose.String || value.Kind() == verbose.Number
	switch name {
	case "id", "status", "code", "title", "detail", "message", "rule", "field":
		if isText {
			return cmp.Or(map[string]string{"message": "detail", "rule": "code", "field": "source"}[name], name)
		}
	case "source":
		pointer, parameter := value.Get("pointer"), value.Get("parameter")
		if value.Kind() == verbose.Object && (!parameter.Exists() || parameter.Kind() == verbose.String) &&
			(!pointer.Exists() || pointer.Kind() == verbose.String && jsonPointer.MatchString(pointer.Text())) {
			return name
		}
	}
	return ""
}

func (w *writer) errors(at *verbose.Place) *foreign.JSON {
	list := w.List()
	var written jsontext.Names
	add := func(e *verbose.Place) {
		object := w.error(e)
		if _, repeated := written.Add(object.Plain()); !repeated || w.AsIs(e) { // the schema wants them distinct
			list.Append(object)
		}
	}
	if w.Say(at); at.Contents().Properties.Exists() || len(at.Contents().Includes) == 0 {
		add(at)
	}
	for e := range w.Children(at, "includes") {
		w.Item(e)
		add(e)
	}
	return list
}

func (w *writer) error(at *verbose.Place) *foreign.JSON {
	w.Say(at, "properties")
	object, moved, links := w.Object(at), w.Object(nil), w.Object(nil)
	properties, asIs := at.Contents().Properties, w.AsIs(at)
	for name, value := range properties.Members() {
		switch member := errorMember(name, value); {
		case asIs && name != "links" && name != "meta", member == "source" && name == member:
			object.Value(name, value)
		case member == "" || member != name && properties.Get(member).Exists():
			moved.Value(name, value)
		case name == "field":
			object.Keep(member, w.Object(nil).String("pointer", "/data/attributes/"+jsontext.EscapeToken(value.Text())))
		default:
			object.String(member, value.Text())
		}
	}
	if !properties.Get("title").Exists() {
		object.Text("title", w.Title(at))
	}
	var names jsontext.Names
	for _, o := range w.Links(at) {
		if len(o.Rels) == 1 && (o.Rels[0] == "about" || w.AsIs(o.At)) {
			if _, repeated := names.Add(o.Rels[0]); !repeated {
				links.Keep(o.Rels[0], w.link(&o))
			}
		}
	}
	return object.Put("links", links).Put("meta", w.meta(at.Child("meta", 0), w.Object(nil).Put("properties", moved)))
}
