package jsonapi

import (
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/foreign"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

type writer struct {
	*foreign.Writer
	claims  map[identity]*claim
	repeats map[identity]int // how often each was wanted in vain
	queue   []*claim         // of the included resources
	later   []reference
}

func write(shared *foreign.Writer, root *verbose.Place) *foreign.JSON {
	w := &writer{Writer: shared, claims: map[identity]*claim{}, repeats: map[identity]int{}}
	shape := w.Hint(root, "as")
	if shape == "" {
		shape = shapeOf(root.Item().(*verbose.Resource))
	}
	top, links, own := w.Object(root), w.Object(nil), w.Object(nil)
	if href, ok := w.Address(root); ok {
		w.self(root, href, links)
	}
	offers := w.topLinks(w.Links(root), links)
	embedded, loose := w.sort(root)
	meta := root.Child("meta", 0)
	switch errors := root.Child("errors", 0); {
	case shape == asOne:
		c := w.claim(root, true)
		w.claimAll(loose)
		var ownMeta *verbose.Place
		if meta != nil && w.Hint(meta, "at") == atResource {
			ownMeta, meta = meta, nil
		}
		top.Keep("data", w.resource(c, w.Object(nil), offers, embedded, ownMeta))
	case shape == asMany:
		top.Keep("data", w.collection(root, embedded, loose, offers, own))
	case errors != nil && len(loose) == 0:
		top.Keep("errors", w.errors(errors))
		w.ownFields(root, offers, nil, own)
	default:
		w.claimAll(loose)
		if w.ownFields(root, offers, nil, own); meta == nil && own.Len() == 0 || len(loose) > 0 {
			top.Value("data", foreign.Literal("null"))
		}
	}
	top.Put("included", w.included()).Put("links", links)
	if object := w.meta(meta, own); object.Len() > 0 || meta != nil && top.Len() <= min(1, links.Len()) {
		top.Keep("meta", object)
	}
	return top
}

// sort tells the resources that the root embeds from those that are only carried along in "included".
func (w *writer) sort(root *verbose.Place) (embedded, loose []*verbose.Place) {
	for at := range w.Children(root, "includes", "partials") {
		if w.Hint(at, "at") == atIncluded {
			w.Say(at, "rels")
			loose = append(loose, at)
		} else {
			embedded = append(embedded, at)
		}
	}
	return embedded, loose
}

func (w *writer) collection(root *verbose.Place, embedded, loose []*verbose.Place, offers []foreign.Offer, own *foreign.JSON) *foreign.JSON {
	isItem := func(at *verbose.Place) bool { return len(at.Rels()) == 0 || at.HasRel("item") }
	members := slices.DeleteFunc(slices.Clone(embedded), func(at *verbose.Place) bool { return !isItem(at) })
	others := slices.DeleteFunc(embedded, isItem)
	if len(members) == 0 {
		members, others = w.Embedded(others)
	}
	claims := make([]*claim, len(members))
	for i, at := range members {
		w.Item(at)
		claims[i] = w.claim(at, true)
	}
	w.claimAll(loose)
	data := w.List()
	for _, c := range claims {
		data.Append(w.embedded(c))
	}
	w.ownFields(root, offers, others, own)
	return data
}

// ownFields writes the properties and links of a root that is no resource object, for its meta.
// Nothing may be included that only meta refers to, so an embedded resource is just linked to.
func (w *writer) ownFields(root *verbose.Place, offers []foreign.Offer, others []*verbose.Place, own *foreign.JSON) {
	w.Say(root, "properties")
	if properties := root.Contents().Properties; properties.String() != "{}" {
		own.Value("properties", properties)
	}
	for _, at := range others {
		if _, ok := at.Address(); ok {
			href, _ := w.Address(at)
			offers = append(offers, foreign.Offer{At: at, Rels: at.Rels(), Href: href})
		}
	}
	own.Put("relationships", w.relationships(offers, nil, new(foreign.Unique), w.AsIs(root)))
}

func (w *writer) self(at *verbose.Place, href string, links *foreign.JSON) {
	self := w.Object(nil).Href(w.Absolute(href), true)
	if link := w.SelfLink(at); link != nil {
		w.describe(self, link, link.Item().(*verbose.Link).ResponseTypes)
	}
	links.Group("self").Short(true).KeyedBy(func(jsontext.Node) string { return "self" }).Keep("self", self)
}

func (w *writer) describe(link *foreign.JSON, at *verbose.Place, responseTypes []string) *foreign.JSON {
	return link.Text("title", w.Title(at)).Text("type", w.First(at, "responseTypes", responseTypes))
}

func (w *writer) link(o *foreign.Offer) *foreign.JSON {
	w.Use(o)
	w.Say(o.At, "rels")
	return w.describe(w.Object(o.At).Href(w.Absolute(o.Href), true), o.At, o.ResponseTypes)
}

// topLinks writes the links that have a name at the top of a document, and returns the others.
func (w *writer) topLinks(offers []foreign.Offer, links *foreign.JSON) []foreign.Offer {
	return slices.DeleteFunc(offers, func(o foreign.Offer) bool {
		at := w.Hint(o.At, "at")
		if at == "" && isTopRel(o.Rels) && links.Group(o.Rels[0]).Len() == 0 || at == atTop && len(o.Rels) == 1 {
			links.Group(o.Rels[0]).Short(true).Append(w.link(&o))
			return true
		}
		return false
	})
}

// meta writes a meta resource, or none, together with what has no other place.
func (w *writer) meta(at *verbose.Place, own *foreign.JSON) *foreign.JSON {
	meta := w.Object(nil)
	if at != nil {
		w.Say(at, "properties")
		asIs := w.AsIs(at)
		for name, value := range at.Contents().Properties.Members() {
			if name != ours && (asIs || isName(name)) {
				meta.Value(name, value)
			} else {
				w.Lose(at, "properties/"+jsontext.EscapeToken(name), "JSON:API does not allow this name")
			}
		}
	}
	return meta.Put(ours, own)
}

// embedded writes the resource object of anything but the root.
func (w *writer) embedded(c *claim) *foreign.JSON {
	return w.resource(c, w.Object(c.at), w.Links(c.at), slices.Collect(w.Children(c.at, "includes", "partials")), c.at.Child("meta", 0))
}

func (w *writer) resource(c *claim, object *foreign.JSON, offers []foreign.Offer, embedded []*verbose.Place, meta *verbose.Place) *foreign.JSON {
	at, asIs := c.at, w.AsIs(c.at)
	attributes, moved, links := w.Object(nil), w.Object(nil), w.Object(nil)
	var names foreign.Unique
	w.Say(at, "properties")
	for name, value := range at.Contents().Properties.Members() {
		switch {
		case name == "id" && idOf(at) == c.id:
		case asIs && name != "id":
			attributes.Value(name, value)
		case isField(name):
			attributes.Value(names.Name(name), value)
		default:
			moved.Value(name, value)
		}
	}
	if href, ok := w.Address(at); ok {
		w.self(at, href, links)
	}
	offers = slices.DeleteFunc(offers, func(o foreign.Offer) bool {
		if w.Hint(o.At, "at") != atResource || len(o.Rels) != 1 {
			return false
		}
		links.Group(o.Rels[0]).Short(true).Append(w.link(&o))
		return true
	})
	c.object = object.String("type", c.kind).String("id", c.id).Put("attributes", attributes)
	object.Put("relationships", w.relationships(offers, embedded, &names, asIs)).Put("links", links)
	return object.Put("meta", w.meta(meta, w.Object(nil).Put("properties", moved)))
}

// relationship gathers the link and the resources that share their rels.
type relationship struct {
	name  string
	rels  []string
	links *foreign.JSON
	data  *foreign.JSON
}

func (w *writer) relationships(offers []foreign.Offer, embedded []*verbose.Place, names *foreign.Unique, asIs bool) *foreign.JSON {
	var all []*relationship
	byRels := map[string]*relationship{}
	find := func(at *verbose.Place, rels []string, fallback string, forLink bool) *relationship {
		rels = w.Rels(at, rels, fallback)
		key := strings.Join(rels, "\x00")
		r := byRels[key]
		if r == nil || forLink && r.links.Len() > 0 { // a relationship has one related link
			r = &relationship{w.nameOf(at, rels, names, asIs), rels, w.Object(nil), w.List().Short(key != "item").KeyedBy(identifierKey)}
			all = append(all, r)
			if byRels[key] == nil {
				byRels[key] = r
			}
		}
		if at.Common().Name == r.name {
			w.Say(at, "name")
		}
		return r
	}
	for i := range offers {
		o, member := &offers[i], "related"
		if w.Hint(o.At, "at") == atLinkage {
			member = "self"
		}
		find(o.At, o.Rels, "related", true).links.Keep(member, w.link(o))
	}
	for _, at := range embedded {
		if href, _ := at.Address(); w.IsReference(at) && len(at.Common().TypesOf) == 0 {
			find(at, at.Rels(), "item", true).links.Keep("related", w.link(&foreign.Offer{At: at, Href: href}))
		} else {
			w.refer(at, find(at, at.Rels(), "item", false).data)
		}
	}
	relationships := w.Object(nil)
	for _, r := range all {
		object := w.Object(nil).Put("links", r.links).Put("data", r.data)
		if len(r.rels) > 1 || r.rels[0] != r.name {
			object.Keep("meta", w.Object(nil).Keep(ours, w.Object(nil).Texts("rels", r.rels)))
		}
		relationships.Keep(r.name, object)
	}
	return relationships
}

// nameOf returns a name for a relationship that no other field of its resource has: its rel, or else its name or the end of its rel.
func (w *writer) nameOf(at *verbose.Place, rels []string, names *foreign.Unique, asIs bool) string {
	name := rels[0]
	switch own := at.Common().Name; {
	case isField(name) && len(rels) == 1 && !names.Has(name), asIs && own == "":
	case isField(own):
		name = own
	case !isField(nameFrom(name)):
		name = "related"
	default:
		name = nameFrom(name)
	}
	return names.Name(name)
}
