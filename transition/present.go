package transition

import (
	"cmp"
	"maps"
	"net/http"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/internal/uritemplate"
	"github.com/verbose-go/hypermedia/verbose"
)

// isEdit reports whether the method changes a resource that is there.
func (t *Transition) isEdit() bool { return t.Method == http.MethodPut || t.Method == http.MethodPatch }

// isEditTemplate reports whether the transition is a template that is filled from its target's properties.
func (t *Transition) isEditTemplate() bool { return t.Kind() == verbose.KindTemplate && t.isEdit() }

// isPrefilledAction reports whether the transition is an action that asks, by "prefill" in its extend,
// to be filled as a template is. The converters mark PUT forms so. It holds only for an edit of its own resource.
func (t *Transition) isPrefilledAction() bool {
	asks := t.Kind() != verbose.KindTemplate && t.isEdit() && t.Common().Extend.Get("prefill").String() == "true"
	return asks && t.targetsOwnResource(new(target))
}

// targetsOwnResource reports whether the request goes to the resource that the transition is done from.
// address has the variables of the URI template, as far as they are known.
func (t *Transition) targetsOwnResource(address *target) bool {
	ref, hasHref := t.Href()
	d, err := t.declaration()
	switch {
	case err != nil:
		return false
	case d.template == nil && !hasHref:
		return true
	case d.template != nil:
		var known bool
		if ref, known = address.withoutOptions(d.template); !known {
			return false
		}
	}
	target := comparableURL(uri.Resolve(t.base(), ref))
	own, known := t.On.URL()
	isServedFrom := t.On.Parent() == nil && t.base() != "" && target == comparableURL(t.base())
	return known && target == comparableURL(own) || isServedFrom
}

// withoutOptions expands a template without its optional query parameters. It reports false if another variable has not just one value.
func (a *target) withoutOptions(template *uritemplate.Template) (string, bool) {
	values := map[string]jsontext.Text{}
	for _, use := range template.Variables() {
		switch v := a.variables[use.Name]; {
		case inQuery(use):
		case v == nil || len(v.values) != 1:
			return "", false
		default:
			values[use.Name] = jsontext.Text(v.values[0])
		}
	}
	ref, err := template.Expand(func(name string) jsontext.Text { return values[name] })
	return ref, err == nil
}

func comparableURL(url string) string {
	parts := uri.Split(url)
	parts.Fragment = ""
	if parts.IsHTTP() {
		return origin.Normal(parts.String())
	}
	return parts.String()
}

// properties returns a way to look up the property that fills a field, for so many fields.
func (t *Transition) properties(count int, wanted bool) func(*Field) verbose.Value {
	var properties verbose.Value
	if contents := t.On.Contents(); contents != nil && wanted {
		properties = contents.Properties
	}
	index := func() map[string]verbose.Value { return maps.Collect(properties.Members()) }
	var byName map[string]verbose.Value
	switch {
	case len(properties.String()) >= longValue:
		byName = t.On.view.properties.Get(t.On.Item(), index)
	case count > 4 && properties.Exists():
		byName = index()
	}
	return func(f *Field) verbose.Value {
		switch {
		case t.Kind() != verbose.KindTemplate && (f.In != InBody || f.Declared.Format == "file"):
			return verbose.Value{}
		case byName != nil:
			return byName[f.Name]
		}
		return properties.Get(f.Name)
	}
}

// present returns what the resource has for a field now, as far as the document tells. Input for
// a part of the value is laid over it, so that an edit of one member or element keeps the others.
//
// It reports false if the resource may well have a value that the document does not show:
// it is only a part or a link, or it has such a property while the request goes to another address.
func (t *Transition) present(f *Field, in input, address *target) (value verbose.Value, known bool) {
	if f.Source != "" && f.Source != Default {
		return f.Value, true
	}
	if !t.patches(f) { // in a PATCH, a default says nothing of what is there
		value = f.Value
	}
	isPartial := in.parts != nil || f.nests() && in.exists()
	if !isPartial || !t.isEdit() {
		return value, true
	}
	property := t.properties(1, true)(f)
	if !t.targetsOwnResource(address) {
		return value, isEmpty(property) || !t.patches(f)
	}
	list, _ := t.On.Member()
	isWhole := t.On.Kind() == verbose.KindResource && list != "partials"
	return cmp.Or(property, value), property.Exists() || isWhole
}
