package engine

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/detect"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/verbose"
)

// IsItem reports whether the rels of an embedded resource make it an item of a collection: it has the rel "item",
// or none. With expand they are compared as link relations are, and with nil letter by letter.
func IsItem(rels []string, expand func(string) string) bool {
	return len(rels) == 0 || slices.ContainsFunc(rels, func(rel string) bool {
		return rel == "item" || expand != nil && text.EqualFold(expand(rel), "item")
	})
}

func (at *Item) isItem() bool { return IsItem(at.Rels, at.expandShort) }

// SplitItems tells the items among some embedded resources from the others.
// If there is none, then with orAll every resource that is more than a reference counts as one.
func SplitItems(embedded []*Item, orAll bool) (items, others []*Item) {
	isItem := (*Item).isItem
	if orAll && !slices.ContainsFunc(embedded, isItem) {
		isItem = func(at *Item) bool { return !at.IsReference() }
	}
	for _, at := range embedded {
		if isItem(at) {
			items = append(items, at)
		} else {
			others = append(others, at)
		}
	}
	return items, others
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
	wasArray := func(format *detect.Signature) bool {
		note := r.Extend.Get(format.Key, "in", format.Embeds, "in", rel, "array")
		return format.Embeds != "" && note.String() == "true"
	}
	lacksRel := func(other *verbose.Resource) bool { return !slices.Contains(other.Rels, rel) }
	isList := len(r.Includes) > 1 || slices.ContainsFunc(detect.All(), wasArray)
	return isList && !slices.ContainsFunc(r.Includes, lacksRel)
}

// KeepEmbedded records that a resource is written inside another, where a partial one cannot be told from a whole one.
func (at *Item) KeepEmbedded() {
	if at.holder == inPartials && at.Properties().Exists() {
		at.Lose("", at.w.format.Title+" cannot say that an embedded resource is only a part")
	}
}

// KeepAsItem records that a resource is written as an item of a collection, which gives it the rel "item" and no other.
func (at *Item) KeepAsItem() {
	at.KeepEmbedded()
	if at.isItem() {
		at.KeepOne("rels", len(at.Rels), max(0, slices.Index(at.Rels, "item")))
	}
}

// BindLabels returns a way to find the label that the semantics of the document give a property of a resource.
// It keeps each semantic that gives one, but for what else that holds.
func (w *Writer) BindLabels() func(resource *Item, property string) string {
	type key struct {
		resource *Item
		property string
	}
	labels := map[key]string{}
	var visit func(at *Item)
	visit = func(at *Item) {
		for _, child := range at.children() {
			visit(child)
		}
		if at.Kind != verbose.KindSemantic || w.err != nil {
			return
		}
		for resource, property := range at.described {
			label := cmp.Or(at.Label, at.Title)
			labels[key{resource, property}] = cmp.Or(labels[key{resource, property}], label)
			at.keep(mName | mMapsTo)
			at.keepCaption(label)
			w.spend(1)
		}
	}
	visit(w.root)
	return func(resource *Item, property string) string { return labels[key{resource, property}] }
}

// described yields the properties that a semantic describes, each with its resource.
func (at *Item) described(yield func(resource *Item, property string) bool) {
	if at.has&mMapsTo == 0 {
		yield(at.Parent, at.Name)
		return
	}
	mapped, err := at.w.paths().MapsTo(context.Background(), at.place(), nil)
	at.w.stopOn(err)
	for _, m := range mapped.Matches {
		token, ok := strings.CutPrefix(m.Pointer(), m.Place().Pointer()+"/properties/")
		if ok && !strings.Contains(token, "/") && !yield(at.w.itemAt(m.Place()), jsontext.UnescapeToken(token)) {
			return
		}
	}
}
