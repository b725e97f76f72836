package hal

import (
	"net/http"
	"slices"

	"github.com/verbose-go/hypermedia/internal/foreign"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/uritemplate"
	"github.com/verbose-go/hypermedia/verbose"
)

type writer struct {
	*foreign.Writer
	forms   bool
	inScope map[*verbose.Prefix]bool // the prefixes of this resource and of those around it
}

// parts are the reserved members of a resource.
type parts struct {
	href                       string
	links, embedded, templates *foreign.JSON
	names                      foreign.Unique // of the templates
}

func (w *writer) resource(at *verbose.Place) *foreign.JSON {
	p := parts{links: w.Object(nil), embedded: w.Object(nil), templates: w.Object(nil)}
	offers := w.Offers(at)
	w.self(at, offers, &p)
	for prefix := range w.Children(at, "prefixes") {
		declared := prefix.Item().(*verbose.Prefix)
		w.inScope[declared] = true
		defer delete(w.inScope, declared)
		w.Say(prefix, "prefix", "href")
		curie := w.Object(prefix).String("name", declared.Prefix).String("href", uritemplate.Literal(declared.Href)+"{rel}")
		p.links.Group("curies").Append(curie.Flag("templated", true))
	}
	for i := range offers {
		w.offer(&offers[i], &p)
	}
	for child := range w.Children(at, "includes", "partials") {
		w.embed(child, &p)
	}
	return w.Object(at).Put("_links", p.links).Spread(w.state(at)).Put("_embedded", p.embedded).Put("_templates", p.templates)
}

// state returns the properties of a resource, but for any whose name HAL reserves.
func (w *writer) state(at *verbose.Place) verbose.Value {
	w.Say(at, "properties")
	properties := at.Contents().Properties
	for _, name := range foreign.HAL.Members() {
		if properties.Get(name).Exists() {
			w.Lose(at, "properties/"+name, "HAL reserves this name")
			properties = properties.With(name, verbose.Value{})
		}
	}
	return properties
}

func (w *writer) self(at *verbose.Place, offers []foreign.Offer, p *parts) {
	href, ok := w.Address(at)
	p.href = href
	saidByTemplate := func(o foreign.Offer) bool {
		return o.At.Kind() == verbose.KindTemplatedLink && !o.Needy && o.Href == href && slices.Contains(o.Rels, "self")
	}
	if !ok || slices.ContainsFunc(offers, saidByTemplate) {
		return
	}
	self := w.Object(nil).Href(href, false)
	if link := w.SelfLink(at); link != nil {
		w.describe(self, link, link.Item().(*verbose.Link).ResponseTypes)
	} else {
		w.describe(self, at, nil)
	}
	p.links.Group("self").Short(true).KeyedBy(func(jsontext.Node) string { return "self" }).Keep("self", self)
}

func (w *writer) describe(link *foreign.JSON, at *verbose.Place, responseTypes []string) *foreign.JSON {
	return link.Text("title", w.Title(at)).Text("name", w.Name(at)).Text("type", w.First(at, "responseTypes", responseTypes))
}

func (w *writer) offer(o *foreign.Offer, p *parts) {
	kind := o.At.Kind()
	isForm := kind != verbose.KindLink && (kind != verbose.KindTemplatedLink || w.AsIs(o.At))
	switch {
	case w.forms && isForm:
		w.template(o, p)
	case o.Method != http.MethodGet:
		w.Lose(o.At, "", "HAL has no forms; HAL-FORMS has")
	default:
		href, templated := w.AsTemplatedLink(o)
		link := w.Object(o.At).Href(href, false).Flag("templated", templated)
		if len(o.Rels) == 0 && !o.Self {
			o.Rels = []string{w.FormName(o, "related")}
		}
		p.link(w.keys(o.At, o.Rels), w.describe(link, o.At, o.ResponseTypes))
	}
}

// link puts a link under each of its keys. One link stands alone, except where a client will expect more.
func (p *parts) link(keys []string, link *foreign.JSON) {
	for _, key := range keys {
		p.links.Group(key).Short(key != "item").Append(link)
	}
}

// keys says and returns the rels of an item. Each keeps its prefix where a CURIE for that is in scope.
func (w *writer) keys(at *verbose.Place, rels []string) []string {
	w.Say(at, "rels")
	var keys jsontext.Names
	expanded := w.Hint(at, "expanded")
	for i, rel := range rels {
		if prefix := at.PrefixOf(rel); prefix != nil && !w.inScope[prefix] {
			rel = at.Expand(rel)
		}
		if rel == "curies" {
			w.Lose(at, "rels", `HAL reserves the rel "curies"`)
		} else if i == 0 || rel != expanded {
			keys.Add(rel)
		}
	}
	return keys.List()
}

// embed writes a resource under its first rel and links to it under the others, so that the output cannot double at each level.
func (w *writer) embed(at *verbose.Place, p *parts) {
	keys := w.keys(at, at.Rels())
	if len(keys) == 0 {
		keys = []string{"item"}
	}
	href, hasHref := w.Address(at)
	if w.IsReference(at) {
		p.link(keys, w.describe(w.Object(at).String("href", href), at, nil))
		return
	}
	w.Embed(at)
	p.embedded.Group(keys[0]).Short(keys[0] != "item").Append(w.resource(at))
	if len(keys) > 1 && hasHref {
		p.link(keys[1:], w.Object(nil).String("href", href))
	} else if len(keys) > 1 {
		w.Only(at, "rels", len(at.Rels()), 0)
	}
}
