package foreign

import (
	"cmp"
	"net/http"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/uri"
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
	method := cmp.Or(strings.ToUpper(f.Method), http.MethodGet)
	body, query := f.Fields, []*verbose.Field(nil)
	if method != http.MethodGet && r.family.InQuery(method) && body != nil {
		body, query = nil, body
		r.AsIs(&f.Common)
	}
	if method == http.MethodPut && r.namesProperty(body, to) {
		f.Extend = f.Extend.With("prefill", Literal("true")) // or a PUT to the resource would erase what the form does not repeat
	}
	switch {
	case method == http.MethodGet && f.Templated:
		link := &verbose.TemplatedLink{Common: f.Common, Rels: f.Rels, Hreft: r.withQuery(f.Href, f.Fields), URIParams: f.Fields}
		item, to.TemplatedLinks = link, append(to.TemplatedLinks, link)
	case method == http.MethodGet:
		get := &verbose.Query{Common: f.Common, Rels: f.Rels, Href: f.Href, QueryParams: f.Fields}
		item, to.Queries = get, append(to.Queries, get)
	case !f.Templated && query == nil && (method == http.MethodPost || method == http.MethodPut || method == http.MethodDelete):
		action := &verbose.Action{Common: f.Common, Rels: f.Rels, Href: f.Href, Method: method, RequestTypes: f.RequestTypes, BodyParams: body}
		item, to.Actions = action, append(to.Actions, action)
	case f.Href == "" && to.Href == "": // only a template can go to an address that is not known yet
		template := &verbose.Template{Common: f.Common, Rels: f.Rels, Method: method, RequestTypes: f.RequestTypes, QueryParams: query, BodyParams: body}
		item, to.Templates = template, append(to.Templates, template)
	default:
		if !f.Templated {
			f.Href = uritemplate.Literal(cmp.Or(f.Href, to.Href))
		}
		action := &verbose.TemplatedAction{
			Common: f.Common, Rels: f.Rels, Hreft: r.withQuery(f.Href, query), Method: method, RequestTypes: f.RequestTypes, URIParams: query, BodyParams: body,
		}
		item, to.TemplatedActions = action, append(to.TemplatedActions, action)
	}
	r.From(item, source)
}

// namesProperty reports whether any of a form's fields is named after a property of its resource.
func (r *Reader) namesProperty(fields []*verbose.Field, resource *verbose.Resource) bool {
	if r.indexed != resource { // a resource may have many forms
		r.indexed = resource
		r.propertyNames.Reset()
		for name := range resource.Properties.Members() {
			r.propertyNames.Add(name)
		}
	}
	return slices.ContainsFunc(fields, func(field *verbose.Field) bool {
		_, found := r.propertyNames.Find(field.Name)
		return found
	})
}

// withQuery adds to a URI template a query parameter for each field that is not one of its variables.
func (r *Reader) withQuery(template string, fields []*verbose.Field) string {
	parsed, err := uritemplate.Parse(template, r.limits)
	if err != nil {
		return template
	}
	var known jsontext.Names
	for _, name := range parsed.Names() {
		known.Add(name)
	}
	var names []string
	for _, field := range fields {
		if _, repeated := known.Add(uritemplate.VariableName(field.Name)); !repeated {
			names = append(names, field.Name)
		}
	}
	if longer, ok := uritemplate.AddQuery(template, names); ok && len(names) > 0 {
		return longer
	}
	return template
}

// Variables returns a field for each variable of a URI template, if any has to spell its name with escapes, as in "page%2Dsize".
func (r *Reader) Variables(template string, source jsontext.Node) (fields []*verbose.Field) {
	if !strings.Contains(template, "%") {
		return nil
	}
	parsed, err := uritemplate.Parse(template, r.limits)
	if err != nil || !slices.ContainsFunc(parsed.Names(), func(name string) bool { return strings.Contains(name, "%") }) {
		return nil
	}
	for _, name := range parsed.Names() {
		field := &verbose.Field{Common: verbose.Common{Name: name}}
		if plain := uri.Unescape(name); utf8.ValidString(plain) && uritemplate.VariableName(plain) == name {
			field.Name = plain
		}
		r.From(field, source)
		fields = append(fields, field)
	}
	return fields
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

// WithoutQueryVariables returns the address of a self link such as "/items/1{?projection}", or "" if it needs a value.
func (r *Reader) WithoutQueryVariables(source string) string {
	template, err := uritemplate.Parse(source, r.limits)
	if err != nil || slices.ContainsFunc(template.Variables(), isNeeded) {
		return ""
	}
	href, _ := template.Expand(func(string) jsontext.Text { return jsontext.Text{} }) // only a value can make it fail
	return href
}
