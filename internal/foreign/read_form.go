package foreign

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/uritemplate"
	"github.com/verbose-go/hypermedia/verbose"
)

// Form is a foreign form, before it is known which kind of transition carries it.
type Form struct {
	verbose.Common
	Rels         []string
	Method       string // in any case; GET if empty
	Href         string // if empty, the form goes to its resource
	Templated    bool   // Href is a URI template
	RequestTypes []string
	Fields       []*verbose.Field
}

// AddForm gives a resource the transition that carries a form. Verbose allows an action
// only POST, PUT and DELETE, so any other method takes a templated action.
func (r *Reader) AddForm(to *verbose.Resource, f Form, source jsontext.Node) {
	var item verbose.Item
	switch method := cmp.Or(strings.ToUpper(f.Method), http.MethodGet); {
	case method == http.MethodGet && f.Templated:
		var names []string
		for _, field := range f.Fields {
			names = append(names, field.Name)
		}
		link := &verbose.TemplatedLink{Common: f.Common, Rels: f.Rels, Hreft: r.withQuery(f.Href, names), URIParams: f.Fields}
		item, to.TemplatedLinks = link, append(to.TemplatedLinks, link)
	case method == http.MethodGet:
		query := &verbose.Query{Common: f.Common, Rels: f.Rels, Href: f.Href, QueryParams: f.Fields}
		item, to.Queries = query, append(to.Queries, query)
	case !f.Templated && (method == http.MethodPost || method == http.MethodPut || method == http.MethodDelete):
		action := &verbose.Action{Common: f.Common, Rels: f.Rels, Href: f.Href, Method: method, RequestTypes: f.RequestTypes, BodyParams: f.Fields}
		item, to.Actions = action, append(to.Actions, action)
	case f.Href == "" && to.Href == "": // only a template can go to an address that is not known yet
		template := &verbose.Template{Common: f.Common, Rels: f.Rels, Method: method, RequestTypes: f.RequestTypes, BodyParams: f.Fields}
		item, to.Templates = template, append(to.Templates, template)
	default:
		action := &verbose.TemplatedAction{Common: f.Common, Rels: f.Rels, Hreft: f.Href, Method: method, RequestTypes: f.RequestTypes, BodyParams: f.Fields}
		if !f.Templated {
			action.Hreft = uritemplate.Literal(cmp.Or(f.Href, to.Href))
		}
		item, to.TemplatedActions = action, append(to.TemplatedActions, action)
	}
	r.From(item, source)
}

// withQuery adds to a URI template a query parameter for each name that is not one of its variables.
func (r *Reader) withQuery(template string, names []string) string {
	parsed, err := uritemplate.Parse(template, r.limits)
	if err != nil {
		return template
	}
	var known jsontext.Names
	for _, name := range parsed.Names() {
		known.Add(name)
	}
	names = slices.DeleteFunc(names, func(name string) bool {
		_, repeated := known.Add(uritemplate.VariableName(name))
		return repeated
	})
	if longer, ok := uritemplate.AddQuery(template, names); ok && len(names) > 0 {
		return longer
	}
	return template
}

// Field returns a field with the name, the label and the input type of a source. It is nil if there is no name.
func (r *Reader) Field(source jsontext.Node, label, inputType string) *verbose.Field {
	field := &verbose.Field{Format: inputType}
	if field.Name, field.Label = Text(source, "name"), Text(source, label); field.Name == "" {
		return nil
	}
	r.From(field, source)
	return field
}

// AddOption gives a field a choice, if its value is a scalar.
func (r *Reader) AddOption(to *verbose.Field, label string, value, source jsontext.Node) {
	if kind := value.Kind(); kind > jsontext.Null && kind < jsontext.Array {
		option := &verbose.Option{Common: verbose.Common{Name: label}, Value: ValueOf(value)}
		r.From(option, source)
		to.Options = append(to.Options, option)
	}
}

// SetValue gives a field, whose format and options are set, its value and its type.
// A foreign value can be edited unless it is hidden or read-only, while the "value" of Verbose never can.
func SetValue(field *verbose.Field, value verbose.Value, readOnly bool) {
	if name := typeOf(field.Format, value, field.Options); name != "" {
		field.TypesOf = []string{name}
	}
	switch text := verbose.StringValue(value.Text()); {
	case value.Kind() <= verbose.Null:
	case readOnly || field.Format == "hidden":
		field.Value = text
	default:
		field.CurrentValue = text
	}
}

// SetChosen is SetValue for the values that are chosen among a field's options, of which there may be many.
func SetChosen(field *verbose.Field, chosen []verbose.Value, many, readOnly bool) {
	var value verbose.Value
	if many = many || len(chosen) > 1; many && len(chosen) > 0 {
		value = ListOf(chosen)
	} else if len(chosen) > 0 {
		value = chosen[0]
	}
	if SetValue(field, value, readOnly); many {
		field.TypesOf = []string{"array"}
	}
}

// ListOf returns an array.
func ListOf(values []verbose.Value) verbose.Value {
	var list jsontext.ArrayWriter
	for _, value := range values {
		list.Add(jsontext.Text(value))
	}
	return verbose.Value(list.Text())
}

// typeOf returns the JSON type that an input's type, value and options point to, or "" for text.
func typeOf(inputType string, value verbose.Value, options []*verbose.Option) string {
	kind := value.Kind()
	switch {
	case kind >= verbose.Array:
	case len(options) > 0:
		if kind = options[0].Value.Kind(); slices.ContainsFunc(options, func(o *verbose.Option) bool { return o.Value.Kind() != kind }) {
			return ""
		}
	case inputType == "number" || inputType == "range":
		return "number"
	case inputType == "checkbox" && (kind <= verbose.Null || slices.Contains([]string{"true", "false", ""}, value.Text())):
		return "boolean"
	}
	if kind <= verbose.Null || kind == verbose.String {
		return ""
	}
	return kind.String()
}
