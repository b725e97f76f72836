// Package builder makes Verbose documents.
//
//	var customer = builder.Fields{
//		builder.Text("name").Label("Name").Required(),
//		builder.Text("email").Format("email"),
//	}
//	var update = builder.Template("update", "PUT", customer...).ForEach("#/includes[rel=item]")
//
//	page := builder.At("/customers").Link("next", "/customers?page=2").Add(update)
//	for _, c := range customers {
//		page.Include("item", builder.At("/customers/"+c.ID).Properties(c))
//	}
//	doc, err := page.Build()
//
// A [Transition] is a link or a form, and a [Field] is one input of a form. Their methods return a changed copy,
// so you can declare one once and use it in any number of documents and goroutines. The methods of a [Resource]
// change the resource itself, so that a loop can add to it.
//
// The chained methods return no errors. [Resource.Build] returns all the mistakes at once, each with its place
// in the document. A document that it does build is always valid by the JSON Schema of Verbose.
package builder

import "github.com/verbose-go/hypermedia/verbose"

// Resource gathers a resource. It must not be changed while another goroutine uses it.
type Resource struct {
	moduleHandle
	common
	href       string
	rels       words
	properties verbose.Value
	links      plainLinks // they come before all links in more
	more       *structure
}

// structure is what most resources in a collection do without.
type structure struct {
	transitions        []Transition
	hasLinks           bool // among transitions
	isCollection       bool
	lists              []string
	includeLists       []string
	prefixes           []Item[verbose.Prefix]
	semantics          Fields
	includes, partials []embedding
	meta, errors       *Resource
}

// embedding is a resource, or else a whole document, inside another.
type embedding struct {
	rel      string
	resource *Resource
	document *verbose.Document
}

// New starts a resource with no href.
func New() *Resource { return new(Resource) }

// At starts the resource with an href.
func At(href string) *Resource { return &Resource{href: href} }

func (r *Resource) structure() *structure {
	if r.more == nil {
		r.more = new(structure)
	}
	return r.more
}

// Href sets the resource's address.
func (r *Resource) Href(href string) *Resource { r.href = href; return r }

// Rel adds link relations.
func (r *Resource) Rel(rels ...string) *Resource { r.rels = r.rels.with(rels); return r }

// ID sets the id, which must be unique in the document.
func (r *Resource) ID(id string) *Resource { r.id = id; return r }

// Name sets the name.
func (r *Resource) Name(name string) *Resource { r.name = name; return r }

// Title sets the title.
func (r *Resource) Title(title string) *Resource { r.edit().title = title; return r }

// Description sets the description.
func (r *Resource) Description(text string) *Resource { r.edit().description = text; return r }

// Label sets the label.
func (r *Resource) Label(label string) *Resource { r.label = label; return r }

// Type adds to typesOf.
func (r *Resource) Type(types ...string) *Resource { r.types = r.types.with(types); return r }

// Extend sets a member of extend, as encoding/json writes the value.
func (r *Resource) Extend(name string, value any) *Resource { r.extend(name, value); return r }

// Properties sets the properties from a struct or a map, as encoding/json writes it at this moment.
func (r *Resource) Properties(properties any) *Resource {
	var c verbose.Contents
	r.note("properties", c.SetProperties(properties))
	r.properties = distinctFrom(properties, c.Properties)
	return r
}

// Property sets one property and keeps the others.
func (r *Resource) Property(name string, value any) *Resource {
	c := verbose.Contents{Properties: r.properties}
	r.note("properties", c.SetProperty(name, value))
	r.properties = distinctFrom(value, c.Properties)
	return r
}

// Describe adds a semantic for each field, so that one list both describes properties and edits them.
// A semantic has all of a field's members but its values and options.
func (r *Resource) Describe(fields ...Field) *Resource {
	r.structure().semantics = append(r.structure().semantics, fields...)
	return r
}

// Prefix declares that "name:rest" stands for href followed by rest.
func (r *Resource) Prefix(name, href string) *Resource { return r.Prefixes(Prefix(name, href)) }

// Prefixes is like Prefix, for declarations with more members.
func (r *Resource) Prefixes(prefixes ...Item[verbose.Prefix]) *Resource {
	r.structure().prefixes = append(r.structure().prefixes, prefixes...)
	return r
}

// Link adds a plain link. For one with more members, give a [Link] to Add.
func (r *Resource) Link(rel, href string) *Resource {
	if r.more != nil && r.more.hasLinks {
		return r.Add(Link(rel, href))
	}
	r.links.add(plainLink{rel: rel, href: href}, 1)
	return r
}

// Add adds transitions, each to the list of its kind.
func (r *Resource) Add(transitions ...Transition) *Resource {
	for i := range transitions {
		t := &transitions[i]
		if t.isPlainLink() && (r.more == nil || !r.more.hasLinks) {
			r.links.add(t.asPlainLink(), len(transitions)-i)
			continue
		}
		s := r.structure()
		s.transitions = append(roomFor(s.transitions, len(transitions)-i), *t)
		s.hasLinks = s.hasLinks || t.kind == verbose.KindLink
	}
	return r
}

// roomFor doubles a list that is full, which append stops doing for a long one, and expects n more.
func roomFor[T any](list []T, n int) []T {
	if len(list) < cap(list) {
		return list
	}
	return append(make([]T, 0, len(list)+max(n, len(list))), list...)
}

// Include embeds resources under a link relation, which may be "". They are read by Build, so they
// can still be filled in. Their paths stay as they are written: "#" is the root of the whole document.
func (r *Resource) Include(rel string, resources ...*Resource) *Resource {
	r.structure().includes = embed(r.structure().includes, rel, resources)
	return r
}

// Collection says that the resource is a list of its includes, so that "includes" is written even when there are none.
// That tells an empty page from a single resource, which Collection+JSON and JSON:API write in different ways.
// Its items are the includes with the rel "item", or else those of its [Resource.List], or else all.
// So a collection that also embeds something else should declare the rel of its items with List.
func (r *Resource) Collection() *Resource { r.structure().isCollection = true; return r }

// Partial is like Include, for resources that a client must fetch to have whole.
func (r *Resource) Partial(rel string, resources ...*Resource) *Resource {
	r.structure().partials = embed(r.structure().partials, rel, resources)
	return r
}

func embed(list []embedding, rel string, resources []*Resource) []embedding {
	const usualPage = 24
	for _, resource := range resources {
		expected := 4
		if len(list) >= expected {
			expected = usualPage - len(list)
		}
		list = append(roomFor(list, max(expected, len(resources))), embedding{rel: rel, resource: resource})
	}
	return list
}

// Embed includes a whole document, which Build copies. Its paths are rewritten, so that each selects what it did before.
func (r *Resource) Embed(rel string, doc *verbose.Document) *Resource {
	r.structure().includes = append(r.structure().includes, embedding{rel: rel, document: doc})
	return r
}

// Meta sets the resource that holds data about this one.
func (r *Resource) Meta(meta *Resource) *Resource { r.structure().meta = meta; return r }

// Errors sets the resource that tells what went wrong.
func (r *Resource) Errors(errors *Resource) *Resource { r.structure().errors = errors; return r }
