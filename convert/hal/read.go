package hal

import (
	"strings"

	"github.com/verbose-go/hypermedia/internal/foreign"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/internal/uritemplate"
	"github.com/verbose-go/hypermedia/verbose"
)

type reader struct {
	*foreign.Reader
	// curies holds the templates, by name, of the CURIEs in scope that go on after {rel}, as no prefix can.
	curies   map[string]string
	hasForms bool
}

func (r *reader) resource(source jsontext.Node, to *verbose.Resource) {
	to.Properties = foreign.Properties(source, foreign.HAL.Members()...)
	links := r.Members(source, "_links")
	defer r.declare(source.Get("_links").Get("curies"), to)()
	for _, m := range links {
		if m.Name != "curies" {
			for link := range r.Each(m.Value) {
				r.link(m.Name, link, to)
			}
		}
	}
	for _, m := range r.Members(source, "_embedded") {
		for embedded := range r.Each(m.Value) {
			if embedded.Kind() == jsontext.Object { // Spring also embeds plain strings and numbers
				include := new(verbose.Resource)
				include.Rels = r.rels(m.Name, &include.Common)
				r.From(include, embedded)
				r.resource(embedded, include)
				to.Includes = append(to.Includes, include)
			}
		}
	}
	for _, m := range r.Members(source, "_templates") {
		if r.Is(m.Value, "a template", jsontext.Object) {
			r.template(m.Name, m.Value, to)
		}
	}
}

// declare reads the CURIEs of a resource. The function that it returns ends their scope.
func (r *reader) declare(curies jsontext.Node, to *verbose.Resource) func() {
	outer := map[string]string{}
	for curie := range r.Each(curies) {
		name := foreign.Text(curie, "name")
		template := foreign.Text(curie, "href")
		head, tail, found := strings.Cut(template, "{rel}")
		if _, repeated := outer[name]; repeated || name == "" || !found || uritemplate.Literal(head) != head {
			continue
		}
		if outer[name], r.curies[name] = r.curies[name], ""; tail != "" {
			r.curies[name] = template
		} else if head != "" {
			prefix := &verbose.Prefix{Prefix: name, Href: head}
			r.From(prefix, curie)
			to.Prefixes = append(to.Prefixes, prefix)
		}
	}
	return func() {
		for name, template := range outer {
			r.curies[name] = template
		}
	}
}

// rels returns the rels for a key. Where no prefix can stand for its CURIE, the URI follows the short form.
func (r *reader) rels(key string, item *verbose.Common) []string {
	name, rest, found := strings.Cut(key, ":")
	template := r.curies[name]
	if !found || template == "" || !r.Expands(template) {
		return []string{key}
	}
	expanded := strings.Replace(template, "{rel}", uri.Clean(rest), 1)
	r.Hint(item, "expanded", expanded)
	return []string{key, expanded}
}

func (r *reader) link(key string, source jsontext.Node, to *verbose.Resource) {
	link := r.Link(source, nil)
	if link == nil {
		return
	}
	link.Name, link.Rels = foreign.Text(source, "name"), r.rels(key, &link.Common)
	if source.Get("templated").Raw() != "true" {
		if !r.AddLink(to, link, source) {
			to.Title, to.Name = link.Title, link.Name
		}
		return
	}
	templated := &verbose.TemplatedLink{Common: link.Common, Rels: link.Rels, Hreft: link.Href, ResponseTypes: link.ResponseTypes}
	templated.URIParams = r.Variables(link.Href, source)
	templated.KeepEmpty("hreft")
	r.From(templated, source)
	to.TemplatedLinks = append(to.TemplatedLinks, templated)
	if key == "self" && to.Href == "" {
		to.Href = r.WithoutQueryVariables(link.Href)
	}
}
