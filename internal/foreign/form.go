package foreign

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/internal/uritemplate"
	"github.com/verbose-go/hypermedia/transition"
)

// Use says the members of an offer that make up its address and its method.
func (w *Writer) Use(o *Offer) { w.Say(o.At, "href", "hreft", "method", "forEach", "extend/prefill") }

// InQuery reports whether the forms of a format put their fields in the query for a method, and not in a body.
func (f Family) InQuery(method string) bool {
	return method == http.MethodGet || f == HAL && (method == http.MethodHead || method == http.MethodDelete)
}

// AsForm makes an offer fit a format with no URI templates, and uses it. Open variables become inputs
// where those go in the query. It reports false, and loses the offer, if that would give a request which is not meant.
func (w *Writer) AsForm(o *Offer) bool {
	switch inQuery := w.family.InQuery(o.Method); {
	case o.Needy:
		w.Lose(o.At, "", w.family.Title()+" has no URI templates for forms")
		return false
	case inQuery && o.Method != http.MethodGet:
		if slices.ContainsFunc(o.Inputs, func(in Input) bool { return in.isNeeded() || in.Value.Exists() }) {
			w.Lose(o.At, "", w.family.Title()+" sends no body with "+o.Method)
			return false
		}
		o.Inputs = o.Variables
	case inQuery:
		o.Inputs = slices.Concat(o.Variables, o.Inputs)
	case slices.ContainsFunc(o.Variables, func(in Input) bool { return in.At == nil }):
		w.Lose(o.At, "hreft", w.family.Title()+" has no URI templates for forms, so the variables are left out")
	}
	w.Use(o)
	return true
}

// AsTemplatedLink makes a GET fit a format with no forms, and uses it. Fixed fields
// go into its address, and the others become variables. It reports whether there are any.
func (w *Writer) AsTemplatedLink(o *Offer) (href string, templated bool) {
	w.Use(o)
	href = cmp.Or(o.Template, o.Href)
	if len(o.Inputs) > 0 {
		if without := withoutParameters(href, namesOf(o.Inputs)); without != href {
			href = without
			w.Lose(o.At, "href", "a URI template cannot replace a parameter that the address has, so that is left out")
		}
		href, _ = uritemplate.AddQuery(uritemplate.Literal(href), namesOf(o.Inputs))
		if offers := w.fill(*o, href, o.Inputs); len(offers) == 1 {
			o = &offers[0]
			href = cmp.Or(o.Template, o.Href)
		}
	}
	for _, in := range Declared(o.Variables) {
		w.Say(in.At, "name")
	}
	return href, o.Template != ""
}

func withoutParameters(href string, names []string) string {
	var replaced jsontext.Names
	for _, name := range names {
		replaced.Add(name)
	}
	parts := uri.Split(href)
	pairs := strings.Split(strings.TrimPrefix(parts.Query, "?"), "&")
	kept := slices.DeleteFunc(slices.Clone(pairs), func(pair string) bool {
		_, found := replaced.Find(uri.ParameterName(pair))
		return found
	})
	if len(kept) == 0 {
		parts.Query = ""
	} else if len(kept) < len(pairs) {
		parts.Query = "?" + strings.Join(kept, "&")
	}
	return parts.String()
}

// Declared returns the inputs that a field declares.
func Declared(inputs []Input) []Input {
	return slices.DeleteFunc(slices.Clone(inputs), func(in Input) bool { return in.At == nil })
}

// FormName says and returns what a form is called: its name, or else its first rel, its id or the fallback.
func (w *Writer) FormName(o *Offer, fallback string) string {
	name := w.Name(o.At)
	if len(o.Rels) > 0 && (name == "" || name == o.Rels[0]) {
		if name = w.First(o.At, "rels", o.Rels); w.family == HAL { // which alone keeps the prefixes
			return name
		}
		return o.At.Expand(name)
	}
	if id := o.At.Common().ID; id != "" && (name == "" || name == id) {
		return w.either(o.At, "id")
	}
	return cmp.Or(name, fallback)
}

// RequestType says and returns the type in which a form's body is sent, or "" if it declares none.
// Of several it takes multipart if there is a file, and otherwise the first that every client can write.
func (w *Writer) RequestType(o *Offer) string {
	if len(o.RequestTypes) == 0 || o.Method == http.MethodGet {
		return ""
	}
	wanted := []string{transition.JSON, transition.Form}
	if slices.ContainsFunc(o.Inputs, Input.IsFile) {
		wanted = []string{transition.Multipart}
	}
	i := max(0, slices.IndexFunc(o.RequestTypes, func(declared string) bool { return slices.Contains(wanted, declared) }))
	w.Only(o.At, "requestTypes", len(o.RequestTypes), i)
	return o.RequestTypes[i]
}
