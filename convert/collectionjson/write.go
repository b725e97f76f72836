package collectionjson

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/foreign"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

type writer struct {
	*foreign.Writer
	labels map[verbose.Item]map[string]string
}

func (w writer) document(root *verbose.Place) *foreign.JSON {
	href, hasHref := w.Address(root)
	offers := w.Offers(root)
	members, others := w.Members(root)
	if len(members) == 0 && (!root.Contents().Properties.Exists() || foreign.IsPage(root.Item().(*verbose.Resource))) {
		members, others = w.Embedded(others)
	}
	top, template := w.Object(root), w.template(root, offers, members)
	if w.Hint(root, "as") == "template" {
		if template != nil {
			top.Keep("template", template)
		}
		return top
	}
	collection := w.Object(nil).String("version", "1.0")
	if href = w.Absolute(href); hasHref || href != "" {
		collection.String("href", href)
	}
	collection.Put("links", w.links(root, offers, others))
	items := w.List().KeyedBy(ownKey)
	isEmptyPage := root.Contents().Includes != nil && len(root.Contents().Includes) == 0
	if root.Contents().Properties.Exists() && len(members) == 0 && !isEmptyPage {
		items.Keep("self", w.ownItem(root, href))
	}
	for _, at := range members {
		items.Append(w.item(at))
	}
	if items.Len() > 0 || isEmptyPage {
		collection.Keep("items", items)
	}
	if collection.Put("queries", w.queries(offers)); template != nil {
		collection.Keep("template", template)
	}
	for at := range w.Children(root, "errors") {
		w.errors(at, collection)
	}
	return top.Keep("collection", collection)
}

// ownItem holds the properties of the root, since a collection has none. Its link tells a reader so.
func (w writer) ownItem(root *verbose.Place, href string) *foreign.JSON {
	item := w.Object(nil).Text("href", href).Keep("data", w.data(root))
	if href != "" {
		self := w.Object(nil).String("rel", "self").String("href", href)
		item.Keep("links", w.List().KeyedBy(func(jsontext.Node) string { return "self" }).Keep("self", self))
	}
	return item
}

func (w writer) item(at *verbose.Place) *foreign.JSON {
	item := w.Object(at)
	w.Item(at)
	if href, ok := w.Address(at); ok {
		item.String("href", w.Absolute(href))
	}
	if at.Contents().Properties.Exists() {
		item.Keep("data", w.data(at))
	}
	return item.Put("links", w.links(at, w.Links(at), slices.Collect(w.Children(at, "includes", "partials"))))
}

func (w writer) data(at *verbose.Place) *foreign.JSON {
	w.Say(at, "properties")
	data, labels := w.List().KeyedBy(datumKeys()), w.labels[at.Item()]
	asIs, repeated := w.AsIs(at), w.Hint(at, "as") == "repeated"
	for name, whole := range at.Contents().Properties.Members() {
		values := []verbose.Value{whole}
		if repeated {
			values = scatter(whole)
		}
		for i, value := range values {
			member := memberFor(value)
			if asIs {
				member = "value"
			}
			data.Keep(datumKey(name, i), w.Object(nil).String("name", name).Value(member, value).Text("prompt", labels[name]))
		}
	}
	return data
}

// links writes the links of a resource, and one to each embedded resource that is not an item.
func (w writer) links(at *verbose.Place, offers []foreign.Offer, embedded []*verbose.Place) *foreign.JSON {
	links := w.List()
	if self := w.SelfLink(at); self != nil {
		href, _ := self.Href()
		links.Append(w.link(self, self.Rels(), href))
	}
	for i := range offers {
		if o := &offers[i]; o.IsLink() {
			if w.Use(o); o.Self {
				o.Rels = o.At.Rels()
			}
			links.Append(w.link(o.At, o.Rels, o.Href))
		}
	}
	for _, child := range embedded {
		if _, ok := child.Address(); ok {
			href, _ := w.Address(child)
			links.Append(w.link(child, child.Rels(), href))
		}
	}
	return links
}

func (w writer) link(at *verbose.Place, rels []string, href string) *foreign.JSON {
	link := w.named(at, rels, "related", href)
	if declared, ok := at.Item().(*verbose.Link); ok && declared.EmbedAs == "image" {
		w.Say(at, "embedAs")
		link.String("render", "image")
	}
	return link
}

// named returns an object with what links and queries both have.
func (w writer) named(at *verbose.Place, rels []string, fallback, href string) *foreign.JSON {
	name := w.Name(at)
	rels = w.Rels(at, rels, cmp.Or(name, fallback))
	for i, rel := range rels {
		rels[i] = strings.ReplaceAll(rel, " ", "%20") // spaces stand between rels
	}
	return w.Object(at).String("rel", strings.Join(rels, " ")).String("href", w.Absolute(href)).Text("name", name).Text("prompt", w.Label(at))
}

func (w writer) queries(offers []foreign.Offer) *foreign.JSON {
	queries := w.List()
	for i := range offers {
		if o := &offers[i]; o.Method == http.MethodGet && !o.IsLink() && w.AsForm(o) {
			queries.Append(w.named(o.At, o.Rels, "search", o.Href).Put("data", w.fields(o.Inputs)))
		}
	}
	return queries
}

func (w writer) fields(inputs []foreign.Input) *foreign.JSON {
	data := w.List()
	for _, in := range inputs {
		value := w.Typed(in)
		if w.SayType(in, "", value, nil); in.Fixed {
			w.Lose(in.At, "value", "Collection+JSON cannot say that a value is fixed")
		}
		data.Append(w.Field(in, "prompt").Value(memberFor(value), value))
	}
	return data
}

func (w writer) errors(at *verbose.Place, collection *foreign.JSON) {
	if w.Say(at); at.Contents().Properties.Exists() || len(at.Contents().Includes) == 0 {
		collection.Keep("error", w.error(at))
	}
	list := w.List()
	for e := range w.Children(at, "includes") {
		if w.AsIs(e) { // few clients know the extension, so only what came in it goes out in it
			w.Item(e)
			list.Append(w.error(e))
		}
	}
	if collection.Put("errors", list); list.Len() == 0 && len(at.Contents().Includes) > 0 && !at.Contents().Properties.Exists() {
		first := at.Child("includes", 0)
		w.Item(first)
		collection.Keep("error", w.error(first))
	}
}

// error writes the three strings that an error has, from the properties that have their names or those of a problem.
func (w writer) error(at *verbose.Place) *foreign.JSON {
	w.Say(at, "properties")
	properties, said := at.Contents().Properties, map[string]string{}
	for name, value := range properties.Members() {
		as := cmp.Or(map[string]string{"status": "code", "detail": "message"}[name], name)
		if as != name && properties.Get(as).Exists() || !slices.Contains([]string{"title", "code", "message"}, as) ||
			value.Kind() == verbose.Null || value.Kind() >= verbose.Array {
			w.Lose(at, "properties/"+jsontext.EscapeToken(name), "an error of Collection+JSON has only a title, a code and a message")
		} else {
			said[as] = value.Text()
		}
	}
	if said["title"] == "" {
		said["title"] = w.Title(at)
	}
	return w.Object(at).Text("title", said["title"]).Text("code", said["code"]).Text("message", said["message"])
}
