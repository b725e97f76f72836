package hal

import (
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate/internal/check"
)

var (
	resourceShape = check.Shape{Noun: "resource", Members: []check.Member{
		{Name: "_links", Kind: jsontext.Object},
		{Name: "_embedded", Kind: jsontext.Object},
		{Name: "_templates", Kind: jsontext.Object},
	}}
	linkShape = check.Shape{Noun: "link", Members: []check.Member{
		{Name: "href", Kind: jsontext.String, Need: check.Required},
		{Name: "templated", Kind: jsontext.Bool},
		{Name: "type", Kind: jsontext.String, Check: (*check.Checker).MediaType},
		{Name: "deprecation", Kind: jsontext.String, Check: (*check.Checker).URI},
		{Name: "name", Kind: jsontext.String, Loose: true, Numeral: true},
		{Name: "profile", Kind: jsontext.String, Check: (*check.Checker).URI},
		{Name: "title", Kind: jsontext.String},
		{Name: "hreflang", Kind: jsontext.String, Check: (*check.Checker).LanguageTag},
	}}
)

// walker goes through the resources of one document.
type walker struct {
	*check.Checker
	curies       map[string]int // how often each name is declared by the resource and those around it
	hasTemplates bool           // some resource so far has a template, or a malformed member for them
}

// Check checks a HAL document. Where it has the templates of HAL-FORMS, those are checked too.
func Check(c *check.Checker, top jsontext.Node) {
	if top.Get("_templates").Exists() {
		CheckForms(c, top)
		return
	}
	w := walker{Checker: c}
	w.resource(top)
}

// CheckForms checks a HAL-FORMS document, which should have a template somewhere.
func CheckForms(c *check.Checker, top jsontext.Node) {
	w := walker{Checker: c}
	w.resource(top)
	if !w.hasTemplates && top.Kind() == jsontext.Object && !c.HasNearSpelling(top, "_templates") {
		at := top
		if empty := top.Get("_templates"); empty.Exists() {
			at = empty
		}
		c.Report(ruleTemplates, at, `the document has no template in "_templates"; add one, or serve it as HAL`)
	}
}

func (w *walker) resource(value jsontext.Node) {
	resource, ok := w.Object(value, &resourceShape)
	if !ok {
		return
	}
	links := resource.Get("_links")
	declared := w.declareCuries(links)
	lacksSelf := w.links(links)
	if lacksSelf && !links.Exists() && w.HasNearSpelling(value, "_links") {
		lacksSelf = false // it may stand in there
	}
	reportedTarget := w.templates(resource.Get("_templates"), lacksSelf)
	if lacksSelf && !reportedTarget {
		w.Report(check.MissingSelf, value, `the resource has no "self" link; add one`)
	}
	for rel, embedded := range w.Pairs(resource.Get("_embedded")) {
		w.rel(rel)
		w.each(rel, embedded, "resource", w.resource)
	}
	for _, name := range declared {
		w.curies[name]--
	}
}

// links checks the links of a resource, and reports whether it is sure that none has the rel "self".
func (w *walker) links(links jsontext.Node) (lacksSelf bool) {
	lacksSelf = !links.Exists() || links.Kind() == jsontext.Object
	for rel, value := range w.Pairs(links) {
		if rel.Text() != "curies" && !isOldCurie(rel, value) {
			w.rel(rel)
		}
		lacksSelf = lacksSelf && (value.IsEmptyArray() || !text.EqualFold(rel.Text(), "self"))
		w.each(rel, value, "link", w.link)
	}
	return lacksSelf
}

func (w *walker) link(value jsontext.Node) {
	if value.Kind() == jsontext.String {
		w.Report(check.WrongType, value, `the link must be an object, not a string; write {"href": …}`)
	} else if link, ok := w.Object(value, &linkShape); ok {
		w.TemplatedLink(&link)
	}
}

// each visits the value of a rel, which is one object or an array of them.
func (w *walker) each(rel, value jsontext.Node, noun string, visit func(jsontext.Node)) {
	switch value.Kind() {
	case jsontext.Null:
		w.Report(ruleNullLink, value, "some clients fail on null in place of a "+noun+"; leave "+text.Quote(rel.Text())+" out")
	case jsontext.Array:
		for element := range w.Elements(value) {
			visit(element)
		}
	default:
		visit(value)
	}
}
