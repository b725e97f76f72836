package transition

import (
	"cmp"
	"maps"
	"net/http"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/verbose"
)

// isEdit reports whether the method changes a resource that is there.
func (t *Transition) isEdit() bool { return t.Method == http.MethodPut || t.Method == http.MethodPatch }

// isEditTemplate reports whether the transition is a template that is filled from its target's properties.
func (t *Transition) isEditTemplate() bool { return t.Kind() == verbose.KindTemplate && t.isEdit() }

// isPrefilledAction reports whether the transition is an action that asks, by "prefill" in its extend,
// to be filled as a template is. The converters mark PUT forms so. It holds only for an edit of its own resource.
func (t *Transition) isPrefilledAction() bool {
	return t.Kind() != verbose.KindTemplate && t.isEdit() && t.Common().Extend.Get("prefill").String() == "true" && t.targetsOwnResource()
}

// targetsOwnResource reports whether the request goes to the resource that the transition is done from.
func (t *Transition) targetsOwnResource() bool {
	ref, hasHref := t.Href()
	d, err := t.declaration()
	switch {
	case err != nil:
		return false
	case d.template == nil && !hasHref:
		return true
	case d.template != nil:
		for _, v := range d.template.Variables() {
			if !inQuery(v) {
				return false
			}
		}
		ref, _ = d.template.Expand(func(string) jsontext.Text { return jsontext.Text{} }) // only a value can make it fail
	}
	target := comparableURL(uri.Resolve(t.base(), ref))
	own, known := t.On.URL()
	isServedFrom := t.On.Parent() == nil && t.base() != "" && target == comparableURL(t.base())
	return known && target == comparableURL(own) || isServedFrom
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
func (t *Transition) present(f *Field, in input) verbose.Value {
	if f.Source != "" && f.Source != Default {
		return f.Value
	}
	var property verbose.Value
	if isPartial := in.parts != nil || f.nests() && in.exists(); isPartial && t.isEdit() && t.targetsOwnResource() {
		property = t.properties(1, true)(f)
	}
	if t.patches(f) {
		return property // a default says nothing of what is there
	}
	return cmp.Or(property, f.Value)
}
