package jsonapi

import (
	"cmp"
	"slices"

	"github.com/verbose-go/hypermedia/convert/internal/engine"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// deepest is how far included resources are embedded in each other. A longer chain goes on at the root.
const deepest = 8

type reader struct {
	*engine.Reader
	known   map[identity]*object
	pending []*object // embedded, but with their relationships still to be read
	scratch jsontext.ObjectWriter
}

// object is a resource object of the document.
type object struct {
	source           jsontext.Node
	resource         *verbose.Resource
	depth            int
	placed           bool
	hasRelationships bool
}

func read(shared *engine.Reader, source jsontext.Node, root *verbose.Resource) {
	top, holder := source.Map(), &object{resource: root}
	resources := min(length(top.Get("data"))+length(top.Get("included")), shared.Limits.Items)
	r := &reader{Reader: shared, known: make(map[identity]*object, resources), pending: make([]*object, 0, resources)}
	shape := r.primary(&top, holder)
	var included []*object
	for element := range r.Objects(&top, "included") {
		included = append(included, r.object(element, new(verbose.Resource)))
	}
	r.links(top.Get("links"), root, shape, atTop)
	meta := top.Get("meta")
	if shape != asOne {
		r.properties(new(jsontext.Map), meta, root)
		r.relationships(meta.Get(ours), holder)
	}
	r.Is(meta, `"meta"`, jsontext.Object)
	if !r.meta(meta, root) && root.Meta != nil {
		placedAt.Set(shared, &root.Meta.Common, atResource)
	}
	r.errors(&top, root)
	r.drain()
	for _, o := range included {
		if !o.placed {
			o.resource.Rels = []string{"related"}
			placedAt.Set(shared, &o.resource.Common, atIncluded)
			r.embed(o, holder)
			r.drain()
		}
	}
	if shape != shapeOf(root) {
		shapedAs.Set(shared, &root.Common, shape)
	}
}

func length(array jsontext.Node) (n int) {
	for range array.Elements() {
		n++
	}
	return n
}

func (r *reader) primary(top *jsontext.Map, root *object) shape {
	switch data := top.Get("data"); {
	case !r.Is(data, `"data"`, jsontext.Object, jsontext.Array):
		return asNone
	case data.Kind() == jsontext.Object:
		o := r.object(data, root.resource)
		o.placed = true
		r.pending = append(r.pending, o)
		return asOne
	}
	root.resource.Includes = []*verbose.Resource{}
	for source := range r.Objects(top, "data") {
		item := &verbose.Resource{Rels: []string{"item"}}
		r.embed(r.object(source, item), root)
	}
	return asMany
}

func (r *reader) embed(o, in *object) {
	o.placed, o.depth = true, in.depth+1
	in.resource.Includes = append(in.resource.Includes, o.resource)
	r.pending = append(r.pending, o)
}

// drain reads relationships breadth first, so that each resource is embedded as near to the root as it can be.
func (r *reader) drain() {
	for i := 0; i < len(r.pending); i++ {
		if o := r.pending[i]; o.hasRelationships {
			r.relationships(o.source, o)
		}
	}
	r.pending = r.pending[:0]
}

func identityOf(source *jsontext.Map) identity {
	return identity{source.String("type"), cmp.Or(source.Text("id"), source.Text("lid"))}
}

// object reads a resource object, but for its relationships.
func (r *reader) object(source jsontext.Node, to *verbose.Resource) *object {
	o, members := &object{source: source, resource: to}, source.Map()
	if who := identityOf(&members); who.id != "" && r.known[who] == nil {
		r.known[who] = o
	}
	r.identifier(&members, to)
	if members.Has("links") {
		r.links(members.Get("links"), to, asOne, atResource)
	}
	o.hasRelationships = members.Has("relationships")
	return o
}

// identifier reads what a resource object and a reference to one have in common.
func (r *reader) identifier(source *jsontext.Map, to *verbose.Resource) {
	r.Add(to, source.Node)
	if kind := source.String("type"); kind != "" {
		to.TypesOf = []string{kind}
		if !isName(kind) {
			r.SetAsIs(&to.Common)
		}
	}
	meta := source.Get("meta")
	r.properties(source, meta, to)
	r.meta(meta, to)
}

// properties reads the id and the attributes, with those that our writer had to put in meta.
func (r *reader) properties(source *jsontext.Map, meta jsontext.Node, to *verbose.Resource) {
	id, attributes := source.Get("id"), source.Get("attributes")
	var moved jsontext.Node
	if meta.Exists() {
		moved = meta.Get(ours).Get("properties")
	}
	r.Is(attributes, `"attributes"`, jsontext.Object)
	r.scratch.Reset()
	hasID := (id.Kind() == jsontext.String || id.Kind() == jsontext.Number) && !moved.Get("id").Exists()
	if hasID {
		r.scratch.Add("id", id.Compact())
	}
	members := attributes.Map()
	for name, value := range members.All() {
		if name != "id" || !hasID {
			r.scratch.Add(name, value.Compact())
		}
		if !isField(name) {
			r.SetAsIs(&to.Common)
		}
	}
	for name, value := range moved.All() {
		if !members.Has(name) {
			r.scratch.Add(name, value.Compact())
		}
	}
	if !r.scratch.Empty() {
		to.Properties = verbose.Value(r.scratch.Text())
	}
}

// meta reports whether it has found anything but what our writer put there.
func (r *reader) meta(source jsontext.Node, to *verbose.Resource) bool {
	if source.Kind() != jsontext.Object {
		return false
	}
	members := source.Map()
	properties := verbose.Value(members.Without(ours))
	if !properties.Exists() {
		return false
	}
	to.Meta = &verbose.Resource{Contents: verbose.Contents{Properties: properties}}
	r.Add(to.Meta, source)
	for name := range members.All() {
		if !isName(name) {
			r.SetAsIs(&to.Meta.Common)
		}
	}
	return true
}

// link is nil if there is none.
func (r *reader) link(source jsontext.Node, rels []string) *verbose.Link {
	members := source.Map()
	link := r.Link(&members)
	if link != nil {
		link.Rels = rels
	}
	return link
}

// links reads the links of the document or of a resource object.
func (r *reader) links(links jsontext.Node, to *verbose.Resource, shape shape, at place) {
	r.Is(links, `"links"`, jsontext.Object)
	for name, group := range links.All() {
		for source := range r.Each(group) {
			link := r.link(source, []string{name})
			if link == nil || name == "self" && at == atTop && shape == asOne && to.Href != "" {
				continue // the address of the resource outranks that of the document
			}
			if r.AddLink(to, link, source) && (at != atTop || !isTopRel(link.Rels) || group.Kind() == jsontext.Array) {
				placedAt.Set(r.Reader, &link.Common, at)
			}
		}
	}
}

func (r *reader) relationships(source jsontext.Node, of *object) {
	members := source.Map()
	relationships := members.Get("relationships")
	if !r.Is(relationships, `"relationships"`, jsontext.Object) {
		return
	}
	attributes := members.Get("attributes").Map()
	for name, relationship := range relationships.All() {
		if attributes.Has(name) || !isField(name) {
			r.SetAsIs(&of.resource.Common)
		}
		if r.Is(relationship, "a relationship", jsontext.Object) {
			r.relationship(name, relationship, of)
		}
	}
}

func (r *reader) relationship(name string, source jsontext.Node, of *object) {
	members := source.Map()
	rels, renamed := []string(nil), name
	if members.Has("meta") {
		rels = members.Get("meta").Get(ours).Get("rels").Strings()
	}
	if rels == nil {
		rels, renamed = []string{name}, ""
	}
	linked := false
	if data := members.Get("data"); r.Is(data, `the "data" of a relationship`, jsontext.Object, jsontext.Array) {
		for identifier := range r.Each(data) {
			if r.Is(identifier, "a resource identifier", jsontext.Object) {
				resource := r.linkage(identifier, of)
				resource.Rels, resource.Name = slices.Clone(rels), renamed
				linked = true
			}
		}
	}
	if !members.Has("links") {
		return
	}
	target, at := members.Get("links").Get("related"), atRelationships
	if !target.Exists() && !linked {
		target, at = members.Get("links").Get("self"), atLinkage
	}
	link := r.link(target, rels)
	if link == nil {
		return
	}
	link.Name = renamed
	if at == atLinkage || isTopRel(rels) && renamed == "" || slices.Contains(rels, "self") {
		placedAt.Set(r.Reader, &link.Common, at)
	}
	r.Add(link, target)
	of.resource.Links = append(of.resource.Links, link)
}

// linkage embeds the resource that an identifier stands for, or if that is elsewhere a partial.
func (r *reader) linkage(identifier jsontext.Node, of *object) *verbose.Resource {
	members := identifier.Map()
	o := r.known[identityOf(&members)]
	if o != nil && !o.placed && of.depth < deepest {
		r.embed(o, of)
		return o.resource
	}
	partial := new(verbose.Resource)
	r.identifier(&members, partial)
	if o != nil {
		partial.Href = o.resource.Href
	}
	of.resource.Partials = append(of.resource.Partials, partial)
	return partial
}

func count(r *engine.Reader, top jsontext.Node) {
	r.Count(top.Get("data"), nil)
	primary := r.Counted
	r.Count(top.Get("included"), nil)
	r.Counted = primary // an included resource may be one item together with a reference to it
	for _, name := range []string{"data", "included"} {
		for _, resource := range top.Get(name).Each() {
			for _, relationship := range resource.Get("relationships").Pairs() {
				r.Count(relationship.Get("data"), nil)
			}
		}
	}
}
