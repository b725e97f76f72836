package foreign

import (
	"context"
	"slices"

	"github.com/verbose-go/hypermedia/verbose"
)

// Members sorts the embedded resources of a root, for a format in which a document is a
// collection. Its members are those with the rel "item", or with none.
func (w *Writer) Members(root *verbose.Place) (members, others []*verbose.Place) {
	for at := range w.Children(root, "includes", "partials") {
		if len(at.Rels()) == 0 || at.HasRel("item") {
			members = append(members, at)
		} else {
			others = append(others, at)
		}
	}
	return members, others
}

// IsPage reports whether a resource has the marks of a page of a collection, although nothing that it embeds has
// the rel "item": links for paging, or a "page" object as Spring writes it, and a list of resources under one rel.
func IsPage(r *verbose.Resource) bool {
	isPaging := func(rel string) bool { return rel == "first" || rel == "last" || rel == "prev" || rel == "next" }
	paged := slices.ContainsFunc(r.Links, func(l *verbose.Link) bool { return slices.ContainsFunc(l.Rels, isPaging) }) ||
		r.Property("page").Kind() == verbose.Object
	if !paged || len(r.Includes) == 0 || len(r.Includes[0].Rels) == 0 {
		return paged && !r.Properties.Exists()
	}
	rel := r.Includes[0].Rels[0]
	isList := len(r.Includes) > 1 || r.Extend.Get(string(HAL), "in", "_embedded", "in", rel, "array").String() == "true"
	return isList && !slices.ContainsFunc(r.Includes, func(other *verbose.Resource) bool { return !slices.Contains(other.Rels, rel) })
}

// Embedded sorts resources into those that are embedded in earnest, and those that are only referred to.
func (w *Writer) Embedded(resources []*verbose.Place) (embedded, references []*verbose.Place) {
	for _, at := range resources {
		if w.IsReference(at) {
			references = append(references, at)
		} else {
			embedded = append(embedded, at)
		}
	}
	return embedded, references
}

// Item records that a resource is written as a member of a collection, which gives it the rel "item" and no other.
func (w *Writer) Item(at *verbose.Place) {
	w.Embed(at)
	if rels := at.Rels(); len(rels) == 0 || at.HasRel("item") {
		w.Only(at, "rels", len(rels), max(0, slices.Index(rels, "item")))
	}
}

// ItemTemplates returns the templates with a method that apply to any of some resources, each once, and with no resource's values.
func (w *Writer) ItemTemplates(items []*verbose.Place, method string) (offers []Offer) {
	seen := map[verbose.Item]bool{}
	for _, item := range items {
		templates, err := w.view.Paths().Templates(context.Background(), item, verbose.Selector{})
		w.stopOn(err)
		if w.spend(len(templates)); w.err != nil {
			return nil
		}
		if !slices.ContainsFunc(templates, func(at *verbose.Place) bool { return !seen[at.Item()] }) {
			continue
		}
		for _, o := range w.templatesOn(item) {
			if !seen[o.At.Item()] && o.Method == method && o.Template == "" && !slices.ContainsFunc(o.Inputs, Input.IsFile) {
				for i, in := range o.Inputs {
					if field := in.At.Item().(*verbose.Field); !in.Fixed && !field.CurrentValue.Exists() {
						o.Inputs[i].Value = field.DefaultValue
					}
				}
				offers = append(offers, o)
			}
		}
		for _, at := range templates {
			seen[at.Item()] = true
		}
	}
	return offers
}
