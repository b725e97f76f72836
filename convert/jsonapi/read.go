package jsonapi

import (
	"cmp"
	"slices"

	"github.com/verbose-go/hypermedia/internal/foreign"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// deepest is how far included resources are embedded in each other. A longer chain goes on at the root.
const deepest = 8

type reader struct {
	*foreign.Reader
	known   map[identity]*object
	pending []*object // embedded, but with their relationships still to be read
}

// object is a resource object of the document.
type object struct {
	source   jsontext.Node
	resource *verbose.Resource
	depth    int
	placed   bool
}

func read(shared *foreign.Reader, top jsontext.Node, root *verbose.Resource) {
	r := &reader{Reader: shared, known: map[identity]*object{}}
	shape := r.primary(top, root)
	var included []*object
	for source := range r.Objects(top, "included") {
		included = append(included, r.object(source, new(verbose.Resource)))
	}
	r.links(top, root, shape, atTop)
	meta := top.Get("meta")
	if shape != asOne {
		r.fields(jsontext.Node{}, meta, root)
		r.relationships(meta.Get(ours), &object{resource: root})
	}
	if r.Is(meta, `"meta"`, jsontext.Object) && foreign.Properties(meta, ours).Exists() {
		r.meta(meta, root)
	} else if root.Meta != nil {
		r.Hint(&root.Meta.Common, "at", atResource)
	}
	r.errors(top, root)
	r.drain()
	for _, o := range included {
		if !o.placed {
			o.resource.Rels = []string{"related"}
			r.Hint(&o.resource.Common, "at", atIncluded)
			r.embed(o, &object{resource: root})
			r.drain()
		}
	}
	if shape != shapeOf(root) {
		r.Hint(&root.Common, "as", shape)
	}
}

func (r *reader) primary(top jsontext.Node, root *verbose.Resource) (shape string) {
	switch data := top.Get("data"); {
	case !r.Is(data, `"data"`, jsontext.Object, jsontext.Array):
		return asNone
	case data.Kind() == jsontext.Object:
		o := r.object(data, root)
		o.placed, r.pending = true, append(r.pending, o)
		return asOne
	}
	root.Includes = []*verbose.Resource{}
	for source := range r.Objects(top, "data") {
		r.embed(r.object(source, &verbose.Resource{Rels: []string{"item"}}), &object{resource: root})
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
		r.relationships(r.pending[i].source, r.pending[i])
	}
	r.pending = r.pending[:0]
}

func identityOf(source jsontext.Node) identity {
	return identity{foreign.Text(source, "type"), cmp.Or(source.Get("id").Text(), source.Get("lid").Text())}
}

// object reads a resource object, but for its relationships.
func (r *reader) object(source jsontext.Node, to *verbose.Resource) *object {
	o := &object{source: source, resource: to}
	if who := identityOf(source); who.id != "" && r.known[who] == nil {
		r.known[who] = o
	}
	r.identifier(source, to)
	r.links(source, to, asOne, atResource)
	return o
}

// identifier reads what a resource object and a reference to one have in common.
func (r *reader) identifier(source jsontext.Node, to *verbose.Resource) {
	r.From(to, source)
	if kind := foreign.Text(source, "type"); kind != "" {
		if to.TypesOf = []string{kind}; !isName(kind) {
			r.AsIs(&to.Common)
		}
	}
	meta := source.Get("meta")
	r.fields(source, meta, to)
	if meta.Kind() == jsontext.Object {
		r.meta(meta, to)
	}
}

// fields reads the id and the attributes as properties, with those that our writer had to put in meta.
func (r *reader) fields(source, meta jsontext.Node, to *verbose.Resource) {
	var properties jsontext.ObjectWriter
	var names jsontext.Names
	add := func(name string, value jsontext.Node) {
		if _, repeated := names.Add(name); !repeated {
			properties.Add(name, value.Compact())
		}
	}
	moved := meta.Get(ours).Get("properties")
	if id := source.Get("id"); (id.Kind() == jsontext.String || id.Kind() == jsontext.Number) && !moved.Get("id").Exists() {
		add("id", id)
	}
	for _, m := range r.Members(source, "attributes") {
		if add(m.Name, m.Value); !isField(m.Name) {
			r.AsIs(&to.Common)
		}
	}
	for _, m := range moved.Members() {
		add(m.Name, m.Value)
	}
	if !properties.Empty() {
		to.Properties = verbose.Value(properties.Text())
	}
}

func (r *reader) meta(source jsontext.Node, to *verbose.Resource) {
	properties := foreign.Properties(source, ours)
	if !properties.Exists() {
		return
	}
	to.Meta = &verbose.Resource{Contents: verbose.Contents{Properties: properties}}
	r.From(to.Meta, source)
	if slices.ContainsFunc(source.Members(), func(m jsontext.Member) bool { return !isName(m.Name) }) {
		r.AsIs(&to.Meta.Common)
	}
}

// links reads the links of the document or of a resource object.
func (r *reader) links(parent jsontext.Node, to *verbose.Resource, shape, at string) {
	for _, m := range r.Members(parent, "links") {
		for source := range r.Each(m.Value) {
			link := r.Link(source, []string{m.Name})
			if link == nil || m.Name == "self" && at == atTop && shape == asOne && to.Href != "" {
				continue // the address of the resource outranks that of the document
			}
			if r.AddLink(to, link, source) && (at != atTop || !isTopRel(link.Rels) || m.Value.Kind() == jsontext.Array) {
				r.Hint(&link.Common, "at", at)
			}
		}
	}
}

func (r *reader) relationships(parent jsontext.Node, of *object) {
	members := r.Members(parent, "relationships")
	var attributes jsontext.Names
	if len(members) > 0 {
		for key := range parent.Get("attributes").Pairs() {
			attributes.Add(key.Text())
		}
	}
	for _, m := range members {
		if _, clashes := attributes.Find(m.Name); clashes || !isField(m.Name) {
			r.AsIs(&of.resource.Common)
		}
		if r.Is(m.Value, "a relationship", jsontext.Object) {
			r.relationship(m.Name, m.Value, of)
		}
	}
}

func (r *reader) relationship(name string, source jsontext.Node, of *object) {
	rels, renamed := foreign.Strings(source.Get("meta").Get(ours).Get("rels")), name
	if rels == nil {
		rels, renamed = []string{name}, ""
	}
	linked := false
	data := source.Get("data")
	if r.Is(data, `the "data" of a relationship`, jsontext.Object, jsontext.Array) {
		for identifier := range r.Each(data) {
			if r.Is(identifier, "a resource identifier", jsontext.Object) {
				resource := r.linkage(identifier, of)
				resource.Rels, resource.Name, linked = slices.Clone(rels), renamed, true
			}
		}
	}
	links := source.Get("links")
	target, at := links.Get("related"), atRelationships
	if !target.Exists() && !linked {
		target, at = links.Get("self"), atLinkage
	}
	if link := r.Link(target, rels); link != nil {
		if link.Name = renamed; at == atLinkage || isTopRel(rels) && renamed == "" || slices.Contains(rels, "self") {
			r.Hint(&link.Common, "at", at)
		}
		r.From(link, target)
		of.resource.Links = append(of.resource.Links, link)
	}
}

// linkage embeds the resource that an identifier stands for, or if that is elsewhere a partial.
func (r *reader) linkage(identifier jsontext.Node, of *object) *verbose.Resource {
	o := r.known[identityOf(identifier)]
	if o != nil && !o.placed && of.depth < deepest {
		r.embed(o, of)
		return o.resource
	}
	partial := new(verbose.Resource)
	if r.identifier(identifier, partial); o != nil {
		partial.Href = o.resource.Href
	}
	of.resource.Partials = append(of.resource.Partials, partial)
	return partial
}
