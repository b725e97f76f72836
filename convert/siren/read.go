package siren

import (
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/foreign"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

type reader struct{ *foreign.Reader }

func describe(source jsontext.Node, item *verbose.Common) {
	item.Title, item.TypesOf = foreign.Text(source, "title"), foreign.Strings(source.Get("class"))
}

func (r reader) entity(source jsontext.Node, to *verbose.Resource) {
	describe(source, &to.Common)
	to.Rels = readRels(source)
	if properties := source.Get("properties"); r.Is(properties, `"properties"`, jsontext.Object) {
		to.Properties = foreign.ValueOf(properties)
	}
	for element := range r.Objects(source, "links") {
		if link := r.Link(element, readRels(element)); link != nil {
			describe(element, &link.Common)
			r.AddLink(to, link, element)
		}
	}
	for element := range r.Objects(source, "entities") {
		sub := new(verbose.Resource)
		r.From(sub, element)
		r.entity(element, sub)
		href, _ := r.Href(element, "href")
		isLink := href != "" && !slices.ContainsFunc([]string{"properties", "links", "actions", "entities"}, func(name string) bool { return element.Get(name).Exists() })
		if sub.Href == "" && href != "" {
			if sub.Href = href; !isLink {
				r.Hint(&sub.Common, "at", "href")
			}
		}
		if isLink {
			to.Partials = append(to.Partials, sub)
		} else {
			to.Includes = append(to.Includes, sub)
		}
	}
	for element := range r.Objects(source, "actions") {
		r.action(element, to)
	}
}

func (r reader) action(source jsontext.Node, to *verbose.Resource) {
	form := foreign.Form{Method: strings.ToUpper(foreign.Text(source, "method")), RequestTypes: foreign.MediaTypes(source, "type")}
	describe(source, &form.Common)
	form.Name = foreign.Text(source, "name")
	form.Href, _ = r.Href(source, "href")
	if form.Method != "" && !isMethod(form.Method) {
		r.AsIs(&form.Common)
	}
	for element := range r.Objects(source, "fields") {
		if field := r.Field(element, "title", foreign.Text(element, "type")); field != nil {
			r.value(element.Get("value"), field)
			form.Fields = append(form.Fields, field)
		}
	}
	if form.RequestTypes == nil && form.Fields != nil {
		form.RequestTypes = []string{transition.Form}
	}
	r.AddForm(to, form, source)
}

// value reads a field's value, which is a scalar or else a list of choices.
func (r reader) value(source jsontext.Node, field *verbose.Field) {
	var chosen []verbose.Value
	for _, choice := range source.Elements() {
		before := len(field.Options)
		r.AddOption(field, foreign.Text(choice, "title"), choice.Get("value"), choice)
		if len(field.Options) > before && choice.Get("selected").Raw() == "true" {
			chosen = append(chosen, field.Options[before].Value)
		}
	}
	if len(field.Options) > 0 {
		foreign.SetChosen(field, chosen, field.Format == "checkbox", false)
	} else {
		foreign.SetValue(field, foreign.ValueOf(source), false)
	}
}
